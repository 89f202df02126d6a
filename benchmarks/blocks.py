"""Blocks by likelihood beside Leiden's: on planted blocks, on held-out pairs, and in time.

    python -m benchmarks.blocks [planted] [datasets] [size]

The datasets that are not bundled are read from the folder `$ZICORE_DATA` or the user's cache.
"""

import argparse
import time
from collections.abc import Callable

import numpy as np

from tests.agreement import normalised_mutual_information
from zicore import Blocks, Network, leiden_blocks, rank
from zicore.datasets.loading import load_dataset
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.search.infer import MOST_NODES, infer_blocks

SPARSE = ["HS13", "SFHH", "HS12", "WP", "WP15", "HS11", "LyonSchool", "HT09", "HO", "KH"]
SCHOOLS = {"HS13", "HS12", "HS11", "LyonSchool"}
DRAWS = 20


def simulated(
    seed: int, nodes: int, blocks: int, inside: float, between: float, spread: float, r: float
) -> tuple[Network, Blocks]:
    """q is `inside` or `between`, and the expected count is 4 θ_i θ_j in every block pair."""
    random = np.random.default_rng(seed)
    block = random.permutation(nodes) % blocks
    q = np.where(block[:, None] == block, inside, between)
    theta = random.lognormal(-(spread**2) / 2, spread, nodes)
    rate = 4 * np.outer(theta, theta) / q
    if r < np.inf:
        rate *= random.gamma(r, 1 / r, rate.shape)
    counts = np.triu(random.poisson(rate) * (random.random(rate.shape) < q), 1)
    network = Network.from_matrix(counts)
    return network, choose_blocks(network, block)


def planted() -> None:
    print(f"150 nodes, {DRAWS} draws each")
    for spread, r in ((0.0, np.inf), (0.7, 0.5)):
        drawn = [simulated(seed, 150, 3, 0.8, 0.2, spread, r) for seed in range(DRAWS)]
        for search in (infer_blocks, leiden_blocks):
            scores = [normalised_mutual_information(search(net), truth) for net, truth in drawn]
            print(
                f"three blocks, σ = {spread}, r = {r}: {search.__name__} has "
                f"NMI {np.mean(scores):.3f}, lowest {min(scores):.3f}"
            )
    for q, spread, r in ((0.4, 0.0, np.inf), (1, 0.0, 0.2), (0.4, 1.0, np.inf), (0.4, 1.0, 0.3)):
        networks = (simulated(seed, 150, 1, q, q, spread, r)[0] for seed in range(DRAWS))
        whole = sum(infer_blocks(network).count == 1 for network in networks)
        print(f"no blocks, q = {q}, σ = {spread}, r = {r}: one block in {whole}")


def datasets() -> None:
    print("Each pair of figures is likelihood, then Leiden.")
    print(f"{'':<11}{'seconds':>8}{'blocks':>8}{'held-out log-likelihood':>26}  NMI with classes")
    for code in SPARSE:
        network = load_dataset(code)
        inferred, seconds, _ = timed(network)
        both = inferred, leiden_blocks(network)
        line = f"{code:<11}{seconds:8.1f}" + "".join(f"{blocks.count:4}" for blocks in both)
        for blocks in both:
            ranking = rank(network, ["zinb-dcsbm"], blocks=blocks, criterion="held-out")
            line += f"{ranking.to_pandas()['held_out'].item():13,.0f}"
        if code in SCHOOLS:
            classes = choose_blocks(network, "class")
            line += "".join(f"{normalised_mutual_information(b, classes):6.2f}" for b in both)
            line += "  purity" + "".join(f"{purity(b, classes):6.1%}" for b in both)
        print(line, flush=True)


def purity(blocks: Blocks, classes: Blocks) -> float:
    """The share of nodes that are of the commonest class in their block."""
    table = blocks.to_pandas().assign(group=list(classes.values()))
    return table.value_counts(["block", "group"]).groupby("block").max().sum() / len(table)


def size() -> None:
    network, truth = simulated(0, MOST_NODES, 20, 0.6, 0.02, 0.5, 0.5)
    found, seconds, silence = timed(network)
    print(
        f"{network.nodes:,} nodes, {network.links:,} links, 20 blocks planted: {found.count} found "
        f"in {seconds:.0f} s, NMI {normalised_mutual_information(found, truth):.3f}; "
        f"at most {silence:.2f} s between reports of progress"
    )


def timed(network: Network) -> tuple[Blocks, float, float]:
    """The blocks, the processor seconds that they took, and the longest wait for progress."""
    times = [time.process_time()]
    found = infer_blocks(network, progress=lambda _: times.append(time.process_time()))
    return found, times[-1] - times[0], float(np.diff(times).max())


def main() -> None:
    parts: dict[str, Callable[[], None]] = {f.__name__: f for f in (planted, datasets, size)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    wanted = parser.parse_args().parts or list(parts)
    if unknown := set(wanted) - set(parts):
        parser.error(f"There is no part {min(unknown)!r}. Choose from {', '.join(parts)}.")
    for name in wanted:
        parts[name]()


if __name__ == "__main__":
    main()
