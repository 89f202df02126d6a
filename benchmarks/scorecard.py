"""The scorecard's processor time as a command, and its conclusion, beside another checkout's.

python -m benchmarks.scorecard [--beside CHECKOUT] [--runs N] [SOURCE …]

A source is a dataset's code or a file, with any flags in the same quotes. HS12 is the default.
"""

import argparse
import json
import os
import resource
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]


def run(folder, source):
    """The seconds of processor time, and the scorecard."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    printed = subprocess.check_output(
        [sys.executable, "-P", "-m", "zicore", "scorecard", *shlex.split(source), "--json"],
        env=os.environ | {"PYTHONPATH": str(folder)},
        stderr=subprocess.DEVNULL,
    )
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, json.loads(printed)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="*", default=["HS12"], metavar="SOURCE")
    parser.add_argument("--beside", type=Path, action="append", default=[], metavar="CHECKOUT")
    parser.add_argument("--runs", type=int, default=3)
    given = parser.parse_args()
    folders = [ROOT, *(folder.resolve() for folder in given.beside)]
    for folder in folders:  # so that none waits for its kernels to be compiled
        run(folder, "karate --models gnp,latent --realisations 2")
    print("| network | checkout | seconds | best | can stand in |\n|---|---|--:|---|---|")
    for source in given.sources:
        turns = [[run(folder, source) for folder in folders] for _ in range(given.runs)]
        for folder, own in zip(folders, zip(*turns, strict=True), strict=True):
            seconds, card = np.median([seconds for seconds, _ in own]), own[0][1]
            good = card["models"][card["best"]]["good_enough"]
            print(f"| {source} | {folder.name} | {seconds:.1f} | {card['best']} | {good} |")


if __name__ == "__main__":
    main()
