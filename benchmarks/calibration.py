"""How often the zero-inflation test rejects, on simulated networks whose truth is known.

    python -m benchmarks.calibration [CASE ...] [--runs N]

Each run draws a network with NumPy alone, writes it as a CSV file, and takes the default path:
`read_network`, Leiden blocks, 199 replicates, the 5% level.
"""

import argparse
import math
import zlib
from dataclasses import dataclass, replace

import numpy as np

import zicore
from benchmarks.common import Inline, share_with_error
from zicore.analyses.test.bootstrap import LEVEL

QUESTIONS = ("Poisson", "negative binomial")


@dataclass(frozen=True)
class Case:
    runs: int
    mean: float
    """The mean count of a pair that draws one."""
    r: float = math.inf
    q: float = 1.0
    planted: bool = False
    """Three blocks with five times the rate inside, and log-normal θ with σ = 0.5."""
    nodes: int = 60
    directed: bool = False
    two_mode: bool = False
    """With two fifths of the nodes on the first side."""

    def questions(self) -> tuple[int, ...]:
        """Over-dispersed counts are neither the first question's null nor its alternative."""
        return (0, 1) if self.r == math.inf else (1,)


POISSON, NB = Case(400, mean=2, planted=True), Case(100, mean=4, r=0.5, planted=True)
SHAPES = {
    "30": {"nodes": 30},
    "200": {"nodes": 200, "runs": 60},
    "directed": {"directed": True},
    "two-mode": {"two_mode": True},
}
CASES = {
    "nb": Case(200, mean=4, r=0.2),
    "poisson": Case(100, mean=1),
    "planted-poisson": POISSON,
    "planted-nb": NB,
    **{f"poisson-{name}": replace(POISSON, **{"runs": 150} | how) for name, how in SHAPES.items()},
    **{f"nb-{name}": replace(NB, **how) for name, how in SHAPES.items()},
    "poisson-sparse": Case(60, mean=0.035, planted=True, nodes=100),
    "nb-sparse": Case(60, mean=0.1, r=0.05, nodes=100),
    "zi-poisson": Case(20, mean=2, q=0.9),
    "zi-sparse": Case(20, mean=3, q=0.04, nodes=100),
    "zi-nb": Case(20, mean=4, r=1, q=0.7),
    "zi-nb-wide": Case(20, mean=4, r=0.2, q=0.5),
    "planted-zi-nb": Case(20, mean=8, r=1, q=0.7, planted=True),
}


def simulated_csv(case: Case, random: np.random.Generator) -> bytes:
    source, target = np.triu_indices(case.nodes, 1)
    if case.directed:
        source, target = np.append(source, target), np.append(target, source)
    if case.two_mode:
        across = (source < 0.4 * case.nodes) & (target >= 0.4 * case.nodes)
        source, target = source[across], target[across]
    rate = np.ones(len(source))
    if case.planted:
        theta = random.lognormal(0, 0.5, case.nodes)
        rate = theta[source] * theta[target] * np.where(source % 3 == target % 3, 5, 1)
    rate *= case.mean / rate.mean()
    if case.r < math.inf:
        rate *= random.gamma(case.r, 1 / case.r, len(rate))
    count = random.poisson(rate) * (random.random(len(rate)) < case.q)
    rows = [f"n{i},n{j},{k}" for i, j, k in zip(source, target, count, strict=True) if k]
    return "\n".join(["source,target,count", *rows]).encode()


def measure(name: str, runs: int) -> None:
    case, ratios = CASES[name], []
    for run in range(runs):
        data = simulated_csv(case, np.random.default_rng([zlib.crc32(name.encode()), run]))
        network = zicore.read_network(data, directed=case.directed, two_mode=case.two_mode)
        test = zicore.zero_inflation_test(network, executor=Inline())
        ratios.append((test.poisson, test.negative_binomial))
    for question in case.questions():
        what = "size" if case.q == 1 else "power"
        rejected = share_with_error([both[question].p_value <= LEVEL for both in ratios])
        borderline = sum(both[question].borderline for both in ratios)
        print(
            f"{name:<18}{what:<7}{QUESTIONS[question]:<19}{runs:>4}  {rejected}  "
            f"{borderline} borderline",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--runs", type=int, help="for every case, in place of its own number")
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"There is no case {min(unknown)!r}. Choose from {', '.join(CASES)}.")
    for name in given.cases or CASES:
        measure(name, given.runs or CASES[name].runs)


if __name__ == "__main__":
    main()
