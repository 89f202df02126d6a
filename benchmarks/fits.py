"""Maximum-likelihood fits beside statsmodels and, where it is installed, R's pscl.

python -m benchmarks.fits [CODE ...]
"""

import shutil
import subprocess
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import statsmodels.api as sm

import zicore
from benchmarks.common import timed
from tests import dense

PSCL = """
suppressMessages(library(pscl))
folder <- commandArgs(TRUE)[1]
read <- function(name) as.matrix(read.table(file.path(folder, name)))
y <- read("y")[, 1]; X <- read("X"); Z <- read("Z")
law <- commandArgs(TRUE)[2]
time <- system.time(fit <- suppressWarnings(zeroinfl(y ~ X - 1 | Z - 1, dist = law)))
cat(time[["elapsed"]], sprintf("%.4f", fit$loglik))
"""


def dummies(network, blocks):
    """Counts, a full-rank design of nodes and block pairs, and the block pairs alone."""
    block = np.array(list(blocks.values()))
    counts, design, _, cell = dense.design(network, block)
    cells = cell.max() + 1
    baselines = cells + np.unique(block, return_index=True)[1]
    return counts, np.delete(design, baselines, axis=1), design[:, :cells]


def with_statsmodels(counts, design, cells):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = sm.ZeroInflatedPoisson(counts, design, exog_infl=cells)
        seconds, fit = timed(partial(model.fit, method="bfgs", maxiter=5000, disp=False))
    return seconds, fit.llf


def with_pscl(law, *tables):
    with tempfile.TemporaryDirectory() as folder:
        for name, table in zip("yXZ", tables, strict=True):
            np.savetxt(Path(folder) / name, table, fmt="%d")
        (script := Path(folder) / "fit.R").write_text(PSCL)
        done = subprocess.run(["Rscript", script, folder, law], capture_output=True, text=True)
    if done.returncode:
        print(f"pscl gave no result: {done.stderr.strip()[-200:]}", file=sys.stderr)
        return None
    return tuple(map(float, done.stdout.split()))


def main(codes):
    print("| network | model | zicore | beside | its time | its log-likelihood less ours | ratio |")
    print("|---|---|---|---|---|---|---|")
    for code in codes:
        network = zicore.load_dataset(code)
        blocks = zicore.leiden_blocks(network)
        tables = dummies(network, blocks)
        for model, law in (("zi-dcsbm", "poisson"), ("zinb-dcsbm", "negbin")):
            work = partial(zicore.fit, network, model, blocks=blocks, method="mle")
            work()
            ours, fit = timed(work, 21)
            others = {"statsmodels": with_statsmodels(*tables)} if law == "poisson" else {}
            if shutil.which("Rscript"):
                others["pscl"] = with_pscl(law, *tables)
            for name, (theirs, value) in filter(lambda item: item[1], others.items()):
                print(
                    f"| {code} | {model} | {1000 * ours:.1f} ms | {name} | {theirs:.1f} s | "
                    f"{value - fit.log_likelihood:+.2f} | {theirs / ours:,.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(sys.argv[1:] or ["HO", "HT09"])
