"""How often the 90% intervals of `Fit.intervals` hold the planted value.

    python -m benchmarks.coverage [--runs N] [--nodes N]

Each run draws two blocks with NumPy alone, with q = 0.7 inside and 0.4 between, and takes 99
replicates.
"""

import argparse

import numpy as np

import zicore
from benchmarks.common import Inline, share_with_error
from tests import dense


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--nodes", type=int, default=40)
    given = parser.parse_args()
    print("| model | q inside | q between | rate between | r |\n|---|--:|--:|--:|--:|")
    for model, r in (("zi-dcsbm:mle", None), ("zinb-dcsbm", 3), ("zinb-dcsbm", 0.7)):
        covered = []
        for run in range(given.runs):
            network, block, rates = dense.planted(run, given.nodes, rate=(9, 6), r=r)
            fit = zicore.fit(network, model, blocks=block)
            table = fit.intervals(0.9, replicates=99, seed=run, executor=Inline())
            truth = {("q", "0", "0"): 0.7, ("q", "0", "1"): 0.4}
            truth["rate", "0", "1"] = rates[::2, 1::2].mean()
            truth |= {("r", "", ""): r} if r else {}
            covered.append(
                [table["low"][key] <= x <= table["high"][key] for key, x in truth.items()]
            )
        shares = " | ".join(map(share_with_error, np.transpose(covered)))
        print(f"| {model}{f', r = {r}' if r else ''} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
