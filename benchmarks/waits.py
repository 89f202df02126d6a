"""The dashboard's waits, beside those of a release in the same run.

python -m benchmarks.waits [figure] [models] [class] [--commit d3ede20]

The release is taken from git, and each server is started on loopback. The first figure and the
Models page are medians of starts in which the two take turns.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import classroom, first_figure, models_page
from benchmarks.release import unpack
from tests.browser import ROOT, chromium

WAITS = ("figure", "models", "class")
COMPILE = (
    "import zicore; net = zicore.load_dataset('karate'); zicore.infer_blocks(net); "
    "zicore.compare(net, ['zinb-dcsbm', 'latent'], realisations=2, measures='all')"
)


def in_turns(measure, trees, starts):
    with chromium() as browser:
        times = [[measure(browser, tree) for tree in trees] for _ in range(starts)]
    print(np.round(times, 1).tolist(), file=sys.stderr)
    return np.median(times, axis=0)


def models_complete(browser, tree):
    return float(models_page.times(browser, tree)["complete"].split()[0])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("waits", nargs="*", metavar="WAIT", help=", ".join(WAITS))
    parser.add_argument("--commit", default="d3ede20")
    given, rows = parser.parse_args(), {}
    waits = given.waits or WAITS
    with tempfile.TemporaryDirectory() as folder:
        unpack(given.commit, folder)
        trees = ROOT, Path(folder)
        for tree in trees:  # so that neither waits for its code or its kernels to be compiled
            run = {"cwd": tree, "env": os.environ | {"PYTHONPATH": str(tree)}, "check": True}
            subprocess.run([sys.executable, "-m", "compileall", "-q", "zicore"], **run)
            subprocess.run([sys.executable, "-c", COMPILE], **run)
        if "figure" in waits:
            rows["the first figure"] = in_turns(first_figure.seconds, trees, 5)
        if "models" in waits:
            rows["the Models page"] = in_turns(models_complete, trees, 3)
        if "class" in waits:
            (first,) = classroom.classes(ROOT, 1, prepared=True)
            _, second = classroom.classes(trees[1], 2)
            rows["95% of a first class's clicks, and of the release's second"] = first, second
    print(f"\n| wait | now | {given.commit} | ratio |\n|---|--:|--:|--:|")
    for wait, (now, before) in rows.items():
        print(f"| {wait} | {now:.2f} s | {before:.2f} s | {now / before:.2f} |")


if __name__ == "__main__":
    main()
