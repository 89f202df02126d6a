"""Does the test's answer depend on the seed or on the nodes' names, and how long does it take?

    python -m benchmarks.seeds SOURCE ... [--runs N] [--by COLUMN] [--directed]

A source is a dataset's code or a file. Every run but the first takes another seed, and deals the
names to the nodes anew. A star marks a borderline answer. The time is that of one processor.
"""

import argparse
import time
from dataclasses import replace

import numpy as np

import zicore
from benchmarks.common import Inline


def measure(network: zicore.Network, runs: int) -> None:
    for seed in range(runs):
        names = np.random.default_rng(seed).permutation(network.names).tolist()
        renamed = replace(network, names=tuple(names)) if seed else network
        moves = {0: time.process_time()}

        def progress(share, moves=moves):
            moves.setdefault(int(100 * share), time.process_time())

        test = zicore.zero_inflation_test(renamed, seed=seed, executor=Inline(), progress=progress)
        answers = (
            f"{ratio.statistic:9.1f}  p = {ratio.p_value:.3f}{'*' if ratio.borderline else ' '}"
            for ratio in (test.poisson, test.negative_binomial)
        )
        times = list(moves.values())
        taken = f"{times[-1] - times[0]:6.1f} s, longest pause {np.diff(times).max():.1f} s"
        print(f"{network.name[:20]:<20}{seed:>3}", *answers, taken, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="+", metavar="SOURCE")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--by")
    parser.add_argument("--directed", action="store_true", default=None)
    given = parser.parse_args()
    for source in given.sources:
        measure(zicore.Study(source, by=given.by, directed=given.directed).network, given.runs)


if __name__ == "__main__":
    main()
