"""How often the zero-inflation test rejects, on simulated networks whose truth is known.

    python -m benchmarks.calibration [CASE ...] [--runs N]

Each run draws a network with NumPy alone, writes it as a CSV file, and takes the default path:
`read_network`, Leiden blocks, 199 replicates, the 5% level.
"""

import argparse
import math
import zlib
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from zicore._choices import DEFAULT_REPLICATES
from zicore.inference import inflation
from zicore.models.block_model import BlockModel
from zicore.readers.reading import read_network

NODES = 60
QUESTIONS = ("Poisson", "negative binomial")


@dataclass(frozen=True)
class Case:
    runs: int
    mean: float
    """The mean count of a pair that can meet."""
    r: float = math.inf
    q: float = 1.0
    planted: bool = False
    """Three blocks with five times the rate inside, and log-normal θ with σ = 0.5."""

    def questions(self) -> tuple[int, ...]:
        """Over-dispersed counts are neither the first question's null nor its alternative."""
        return (0, 1) if self.r == math.inf else (1,)


CASES = {
    "nb": Case(400, mean=4, r=0.2),
    "poisson": Case(100, mean=1),
    "planted-poisson": Case(150, mean=2, planted=True),
    "planted-nb": Case(100, mean=4, r=0.5, planted=True),
    "zi-poisson": Case(20, mean=2, q=0.9),
    "zi-nb": Case(20, mean=4, r=1, q=0.7),
    "zi-nb-wide": Case(20, mean=4, r=0.2, q=0.5),
    "planted-zi-nb": Case(20, mean=8, r=1, q=0.7, planted=True),
}


def simulated_csv(case: Case, random: np.random.Generator) -> bytes:
    source, target = np.triu_indices(NODES, 1)
    rate = np.ones(len(source))
    if case.planted:
        theta = random.lognormal(0, 0.5, NODES)
        rate = theta[source] * theta[target] * np.where(source % 3 == target % 3, 5, 1)
    rate *= case.mean / rate.mean()
    if case.r < math.inf:
        rate *= random.gamma(case.r, 1 / case.r, len(rate))
    count = random.poisson(rate) * (random.random(len(rate)) < case.q)
    rows = [f"n{i},n{j},{k}" for i, j, k in zip(source, target, count, strict=True) if k]
    return "\n".join(["source,target,count", *rows]).encode()


def rejects(null: BlockModel, seed: int, executor: Executor) -> bool:
    """The test's verdict, without the replicates that can no longer change it."""
    ratio = inflation.likelihood_ratio(
        null, DEFAULT_REPLICATES, seed, executor, stop_above=inflation.LEVEL
    )
    return ratio.p_value <= inflation.LEVEL


def measure(name: str, runs: int, executor: Executor) -> None:
    case = CASES[name]
    rejected = dict.fromkeys(case.questions(), 0)
    for run in range(runs):
        random = np.random.default_rng([zlib.crc32(name.encode()), run])
        network = read_network(simulated_csv(case, random))
        nulls = inflation.null_fits(network, "leiden", seed=0)
        for question in rejected:
            rejected[question] += rejects(nulls[question], 0, executor)
    for question, times in rejected.items():
        share = times / runs
        print(
            f"{name:<16}{'size' if case.q == 1 else 'power':<7}{QUESTIONS[question]:<19}"
            f"{times:>4} of {runs:<5}{share:7.1%} ± {math.sqrt(share * (1 - share) / runs):.1%}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--runs", type=int, help="for every case, in place of its own number")
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"There is no case {min(unknown)!r}. Choose from {', '.join(CASES)}.")
    with ThreadPoolExecutor(1) as executor:
        for name in given.cases or CASES:
            measure(name, given.runs or CASES[name].runs, executor)


if __name__ == "__main__":
    main()
