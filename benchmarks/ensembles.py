"""1,000 realisations of HS13 with all four measures, beside NumPy, igraph and a dense eigensolver.

python -m benchmarks.ensembles
"""

from functools import partial

import igraph
import numpy as np
from scipy import linalg
from threadpoolctl import threadpool_limits

import zicore
from benchmarks.common import timed
from tests import dense

REALISATIONS = 1_000


def plain_ensemble(fit, realisations):
    nodes, random, rows = fit.network.nodes, np.random.default_rng(0), []
    upper = np.triu_indices(nodes, 1)
    rate, q = (matrix[upper] for matrix in dense.matrices(fit))
    for _ in range(realisations):
        counts = random.poisson(rate) * (random.random(len(q)) < q)
        graph = igraph.Graph(nodes, np.column_stack(upper)[counts > 0].tolist())
        matrix = np.zeros((nodes, nodes))
        matrix[upper] = counts
        giant = max(graph.connected_components(), key=len)
        part = (matrix + matrix.T)[np.ix_(giant, giant)]
        scale = part.sum(axis=0) ** -0.5
        gap = 1 - linalg.eigvalsh(part * np.outer(scale, scale))[-2]
        squares = (counts - counts.mean()) ** 2
        kurtosis = (squares**2).mean() / squares.mean() ** 2 - 3
        clustering = graph.transitivity_avglocal_undirected(mode="zero")
        rows.append((gap, clustering, graph.average_path_length(), kurtosis))
    return np.array(rows)


def main():
    network = zicore.load_dataset("HS13")
    blocks = zicore.leiden_blocks(network)
    print("| model | plain, one thread | zicore | ratio | largest difference of means |")
    print("|---|---|---|---|---|")
    for model in ("dcsbm", "zi-dcsbm"):
        work = partial(zicore.compare, network, [model], blocks=blocks)
        fit = work(realisations=50).fits[model]
        with threadpool_limits(1):
            plain_ensemble(fit, 5)
            theirs, rows = timed(partial(plain_ensemble, fit, REALISATIONS))
        ours, result = timed(partial(work, realisations=REALISATIONS), 5)
        difference = result.ensemble(model).mean().to_numpy(float) - rows.mean(axis=0)
        errors = np.abs(difference / rows.std(axis=0)).max() * (REALISATIONS / 2) ** 0.5
        print(
            f"| {model} | {theirs:.1f} s | {ours:.2f} s | {theirs / ours:.1f} | {errors:.1f} "
            "standard errors |"
        )


if __name__ == "__main__":
    main()
