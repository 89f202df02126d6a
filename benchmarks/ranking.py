"""How often `rank` puts a model with blocks first, on networks with none and with three.

    python -m benchmarks.ranking [--runs N] [--criterion bic|aic|held-out]

Each run draws a network with NumPy alone, and ranks the default models on Leiden's blocks.
"""

import argparse
import zlib

import numpy as np

import zicore
from zicore._choices import CRITERIA

# The nodes, the mean count of a pair, and how many times as high the rate is inside a block.
CASES = {
    "G(N,p), mean degree 3": (100, 0.03, 1),
    "G(N,p), dense": (40, 1.0, 1),
    "planted, mean degree 8": (90, 0.09, 10),
    "planted, dense": (45, 1.0, 3),
}


def simulated(nodes, mean, inside, random):
    block = np.arange(nodes) % 3
    rates = np.where(block[:, None] == block, inside, 1)
    counts = random.poisson(rates * mean / rates.mean())
    return zicore.Network.from_matrix(np.triu(counts, 1), directed=False)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--criterion", choices=CRITERIA, action="append")
    given = parser.parse_args()
    for name, case in CASES.items():
        seeds = [[zlib.crc32(name.encode()), run] for run in range(given.runs)]
        networks = [simulated(*case, np.random.default_rng(seed)) for seed in seeds]
        for criterion in given.criterion or CRITERIA:
            best = [zicore.rank(network, criterion=criterion).best for network in networks]
            found = sum(fit.blocks.count > 1 for fit in best)
            print(f"{name:<25}{criterion:<10}blocks in {found} of {given.runs}", flush=True)


if __name__ == "__main__":
    main()
