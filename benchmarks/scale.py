"""From a CSV of 100,000 nodes and a million links to fitted models, beside a tenth of that.

python -m benchmarks.scale

Each row runs in a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import resource
import sys
import tempfile
from functools import partial
from pathlib import Path

import zicore
from benchmarks.common import planted_links, timed


def main_job(path):
    steps = {}
    steps["read"], network = timed(partial(zicore.read_network, path))
    steps["Leiden"], blocks = timed(partial(zicore.leiden_blocks, network))
    fits = []
    for model in ("dcsbm", "zi-dcsbm"):
        steps[model], fit = timed(partial(zicore.fit, network, model, blocks=blocks))
        fits.append(fit)
    steps["count distributions"], _ = timed(lambda: [fit.count_distribution() for fit in fits])
    details = ", ".join(f"{name} {seconds:.1f} s" for name, seconds in steps.items())
    return sum(steps.values()), f"{blocks.count} blocks; {details}"


def one_fit(model, path):
    network = zicore.read_network(path)
    seconds, fit = timed(partial(zicore.fit, network, model, blocks=zicore.leiden_blocks(network)))
    return seconds, "converged" if fit.converged else "NOT converged"


def measured(work, path):
    zicore.compare(zicore.read_network(b"a,b,2\nb,c,3\nc,d,1"), realisations=0)  # warm-up
    seconds, details = work(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    return seconds, peak, details


def write(path, *size):
    planted_links(*size).to_csv(path, index=False)


def main():
    sizes = {
        "tenth": (10_000, 100_000, 40),
        "whole": (100_000, 1_000_000, 40),
        "node": (2_000, 100_000, 8),
    }
    rows = [("read to count distribution", main_job, size) for size in ("tenth", "whole")]
    rows += [(model, partial(one_fit, model), "whole") for model in ("zi-dcsbm:mle", "zinb-dcsbm")]
    node_models = ("zi-clcm-node", "zi-dcsbm-node", "zi-dcsbm-node:mle", "zinb-dcsbm-node")
    rows += [(model, partial(one_fit, model), "node") for model in node_models]
    print("| work | nodes | links | time | peak memory | |\n|---|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool,
    ):
        for name, size in sizes.items():
            pool.apply(write, (Path(folder) / name, *size))
        times = []
        for title, work, size in rows:
            seconds, peak, details = pool.apply(measured, (work, Path(folder) / size))
            times.append(seconds)
            nodes, links, _ = sizes[size]
            print(
                f"| {title} | {nodes:,} | {links:,} | {seconds:.1f} s | {peak / 1e9:.2f} GB | "
                f"{details} |",
                flush=True,
            )
    print(f"\nTen times the size takes {times[1] / times[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
