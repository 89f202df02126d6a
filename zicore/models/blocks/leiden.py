"""Blocks of highest weighted modularity, by the Leiden algorithm."""

import math
from typing import Any

import numpy as np

from zicore._checks import positive
from zicore._seeds import generator, seeded_igraph
from zicore._types import Ints, Progress, no_progress
from zicore.models.blocks.partition import Blocks, Search, make_blocks, modularity
from zicore.network import Links, Network, require_network

_MOST_RUNS = 10
_IGRAPH_UP_TO = 1_000_000  # links, in all runs together
_MOST_ITERATIONS = 20


def leiden_blocks(
    network: Network, *, resolution: float = 1.0, seed: int = 0, progress: Progress = no_progress
) -> Blocks:
    """Find the blocks of highest weighted modularity, by the Leiden algorithm.

    It takes the best of ten runs, and of fewer above 100,000 links. Modularity is the directed one
    for a directed network, and Barber's for a two-mode one. Isolated nodes share one block.

    Parameters
    ----------
    network : Network
    resolution : float, default 1.0
        A higher one gives more and smaller blocks.
    seed : int, default 0
    progress : callable, optional

    Returns
    -------
    Blocks

    Examples
    --------
    >>> net = Network.from_matrix([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 9], [0, 0, 9, 0]])
    >>> dict(leiden_blocks(net))
    {'0': 0, '1': 0, '2': 1, '3': 1}

    References
    ----------
    Traag, Waltman and van Eck, Scientific Reports 9, 5233 (2019).
    """
    resolution = positive(resolution, "resolution", 1)
    search, ordered = Search("leiden", resolution), require_network(network).space.ordered
    if not network.links:
        return make_blocks(network, np.zeros(network.nodes, int), search)
    links = network.links_by_name()
    if network.links > _IGRAPH_UP_TO:
        from zicore.models.blocks.leiden_large import large_leiden  # loads numba

        found = large_leiden(links, network.nodes, ordered, resolution, generator(seed), progress)
    else:
        found = _best_run(links, network.nodes, ordered, resolution, seed, progress)
    best = found[np.argsort(network.order)]
    best[network.degree == 0] = -1
    return make_blocks(network, best, search)


def _best_run(
    links: Links, nodes: int, ordered: bool, resolution: float, seed: int, progress: Progress
) -> Ints:
    import igraph

    source, target, count = links
    graph = igraph.Graph(nodes, np.column_stack([source, target]), ordered)
    out, into = (np.bincount(end, count, nodes) for end in (source, target))
    # The degrees are spelled out, since igraph's defaults differ from the paper's modularity
    # for directed networks and for loops.
    settings = {
        "weights": count.astype(float).tolist(),
        "node_weights": (out if ordered else out + into).tolist(),
        "node_in_weights": into.tolist() if ordered else None,
        "resolution": resolution / int(count.sum()) / (1 if ordered else 2),
    }
    runs, found = max(1, min(_MOST_RUNS, _IGRAPH_UP_TO // len(count))), []
    with seeded_igraph(seed) as random:
        for run in range(runs):
            progress(run / runs)
            random.seed(generator(seed, run).random())
            found.append(_run(graph, settings))
    return max(found, key=lambda block: round(modularity(links, block, ordered, resolution), 12))


def _run(graph: Any, settings: dict[str, Any]) -> Ints:
    """Iterate until the quality stands still. igraph's own "until stable" has no upper bound."""
    membership, quality = None, -math.inf
    for _ in range(_MOST_ITERATIONS):
        step = graph.community_leiden(initial_membership=membership, n_iterations=1, **settings)
        membership, gain, quality = step.membership, step.quality - quality, step.quality
        if gain < 1e-5:
            break
    return np.array(membership)
