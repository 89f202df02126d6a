"""Size, power and time of `contrast`, and of the test with `exposure="together"`.

python -m benchmarks.contrast [contrast | together | time] [RUNS]
"""

import sys
import time

import numpy as np
import pandas as pd

import zicore
from benchmarks.common import Inline, share_with_error
from zicore.analyses.contrast.comparing import contrast


def planted_rates(random, nodes, q):
    """Each pair's share of the edges: unequal nodes, two blocks, and a share q of pairs."""
    source, target = np.triu_indices(nodes, 1)
    activity = random.lognormal(0, 0.5, nodes)
    rate = activity[source] * activity[target] * np.where(source % 2 == target % 2, 3, 1)
    rate *= random.random(len(rate)) < q
    return source, target, rate / rate.sum()


def draw(random, rates, edges, burst=None, span=1.0):
    """Without `burst`, plain counts. Otherwise a log, with bursts of that mean length."""
    source, target, share = rates
    if burst is None:
        rows = {"source": source, "target": target, "count": random.poisson(edges * share)}
        return zicore.Network.from_pandas(pd.DataFrame(rows).query("count > 0"))
    pair = random.choice(len(share), random.poisson(edges / burst), p=share)
    length = random.geometric(1 / burst, len(pair))
    start = random.integers(int(span * 4_000), size=len(pair))
    step = np.arange(length.sum()) - np.repeat(np.cumsum(length) - length, length)
    pair, moment = np.repeat(pair, length), np.repeat(start, length) + step
    rows = pd.DataFrame({"source": source[pair], "target": target[pair], "time": 20 * moment})
    return zicore.Network.from_pandas(rows, time="time")


# nodes, the smaller draw's edges, the mean burst, the larger draw's span of time, and the two q
CASES = {
    "no times": (40, 1_500, None, 1, 0.7, None),
    "no times, mean degree 3": (200, 360, None, 1, 0.1, None),
    "bursts, three times as long": (40, 4_000, 6, 3, 0.7, None),
    "bursts, three times as busy": (40, 4_000, 6, 1, 0.7, None),
    "few long bursts, three times as busy": (30, 2_000, 25, 1, 0.7, None),
    "q = 0.9 against 0.5, no times": (40, 1_500, None, 1, 0.9, 0.5),
    "q = 0.9 against 0.5, bursts": (40, 4_000, 6, 3, 0.9, 0.5),
}


def size_and_power(runs):
    for case, (nodes, edges, burst, span, q, other_q) in CASES.items():
        found = []
        for run in range(runs):
            rates = planted_rates(np.random.default_rng([1, run]), nodes, q)
            other = planted_rates(np.random.default_rng([1, run]), nodes, other_q or q)
            random = np.random.default_rng([2, run])
            parts = draw(random, rates, edges, burst), draw(random, other, 3 * edges, burst, span)
            tests = contrast(parts, seed=run).differences().set_index("measure")
            found.append({**(tests["p_value"] <= 0.05), "verdict": tests["real"].any()})
        shares = (f"{key} {share_with_error(one)}" for key, one in pd.DataFrame(found).items())
        print(f"{case}: {', '.join(shares)}", flush=True)


def pooled_sites(random, q):
    """Three sites, each with about 60% of 14 plants and 22 insects, and Poisson visits."""
    rate = np.outer(random.lognormal(0, 0.5, 14), random.lognormal(0, 0.5, 22)) * 1.5
    rate *= random.random(rate.shape) < q
    sites = []
    for site in "ABC":
        present = np.outer(*(random.random(size) < 0.6 for size in rate.shape))
        visits = random.poisson(rate * present)
        plant, insect = np.nonzero(visits)
        rows = {"plant": plant, "insect": insect, "count": visits[plant, insect], "site": site}
        sites.append(pd.DataFrame(rows))
    return zicore.Network.from_pandas(pd.concat(sites), "plant", "insect", two_mode=True, by="site")


def together(runs):
    for q, exposure, count in (
        (1, "together", runs),
        (0.6, "together", runs),
        (1, None, runs // 5),
    ):
        found = []
        for run in range(count):
            network = pooled_sites(np.random.default_rng([3, run]), q)
            test = zicore.zero_inflation_test(
                network, exposure=exposure, replicates=99, seed=run, executor=Inline()
            )
            found.append([test.poisson.p_value <= 0.05, test.negative_binomial.p_value <= 0.05])
        poisson, dispersed = map(share_with_error, np.transpose(found))
        print(
            f"q = {q}, exposure {exposure}, {count} runs: rejects against Poisson {poisson}, "
            f"against the negative binomial {dispersed}",
            flush=True,
        )


def hs12_by_day(_):
    start, processor = time.perf_counter(), time.process_time()
    contrast(zicore.load_dataset("HS12").divided("day").parts)
    print(
        f"HS12 by day: {time.perf_counter() - start:.1f} s, "
        f"{time.process_time() - processor:.1f} s of processor time"
    )


if __name__ == "__main__":
    every = {"time": hs12_by_day, "contrast": size_and_power, "together": together}
    for name in sys.argv[1:2] or every:
        every[name](int(sys.argv[2]) if len(sys.argv) > 2 else 200)
