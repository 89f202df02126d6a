"""Blocks of highest weighted modularity, by the Leiden algorithm."""

import numpy as np

from zicore._checks import positive
from zicore._seeds import generator, seeded_igraph
from zicore._types import Progress, no_progress
from zicore.models.blocks.partition import Blocks, Search, make_blocks, modularity
from zicore.network import Network, links_by_name, require_network

_MOST_RUNS = 10
_LINKS_IN_ALL_RUNS = 1_000_000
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
    import igraph

    source, target, count = links = links_by_name(network)
    # From an iterator, igraph needs less time and memory than from an array.
    graph = igraph.Graph(network.nodes, directed=ordered)
    graph.add_edges(zip(map(int, source), map(int, target), strict=True))
    out, into = (np.bincount(end, count, network.nodes) for end in (source, target))
    # The degrees are spelled out, since igraph's defaults differ from the paper's modularity
    # for directed networks and for loops.
    settings = {
        "weights": count.tolist(),
        "node_weights": (out if ordered else out + into).tolist(),
        "node_in_weights": into.tolist() if ordered else None,
        "resolution": resolution / count.sum() / (1 if ordered else 2),
    }
    runs, found = min(_MOST_RUNS, _LINKS_IN_ALL_RUNS // len(count)), []
    # Past that many links an iteration takes seconds, so there is one run, which stops sooner.
    runs, least_gain = (runs, 1e-5) if runs else (1, 1e-3)
    with seeded_igraph(seed) as random:
        for run in range(runs):
            random.seed(generator(seed, run).random())
            membership, quality = None, -np.inf
            # igraph's own "until stable" has no upper bound.
            for done in range(_MOST_ITERATIONS):
                progress((run + done / (done + 2)) / runs)
                step = graph.community_leiden(
                    initial_membership=membership, n_iterations=1, **settings
                )
                membership, gain, quality = step.membership, step.quality - quality, step.quality
                if gain < least_gain:
                    break
            found.append(np.array(membership))
    best = max(found, key=lambda block: round(modularity(links, block, ordered, resolution), 12))
    best = best[np.argsort(network.order)]
    best[network.degree == 0] = -1
    return make_blocks(network, best, search)
