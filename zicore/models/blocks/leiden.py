"""Blocks of highest weighted modularity, by the Leiden algorithm."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from zicore._arrays import total
from zicore._checks import positive
from zicore._seeds import generator, seeded_igraph
from zicore._types import Floats, Ints, Progress, no_progress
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
    links, nodes = network.links_by_name(), network.nodes
    # Each node's edges out and in. Where the ends have no order, half of them are either.
    mass = np.column_stack([total(end, links.count * 1.0, nodes) for end in links[:2]])
    if not ordered:
        mass[:] = mass.mean(axis=1, keepdims=True)

    def settled(partitions: Iterator[Ints], least_gain: float) -> tuple[float, Ints]:
        """Iterate until the modularity stands still. igraph's "until stable" has no upper bound."""
        quality = -np.inf
        for done, block in enumerate(islice(partitions, _MOST_ITERATIONS), 1):
            before, quality = quality, round(modularity(links, block, ordered, resolution), 12)
            if quality - before < least_gain:
                break
            progress((len(found) + done / (done + 2)) / max(runs, 1))
        return quality, block

    runs = min(_MOST_RUNS, _IGRAPH_UP_TO // network.links)
    found: list[tuple[float, Ints]] = []
    if runs:
        import igraph

        graph = igraph.Graph(nodes, np.column_stack(links[:2]).tolist(), ordered)
        with seeded_igraph(seed) as random:
            for run in range(runs):
                random.seed(generator(seed, run).random())
                found.append(settled(_iterations(graph, links, mass, resolution), 1e-5))
    else:
        from zicore.models.blocks.leiden_large import iterations  # loads numba

        found.append(settled(iterations(links, mass, resolution, generator(seed)), 1e-3))
    best = max(found, key=lambda run: run[0])[1][np.argsort(network.order)]
    best[network.degree == 0] = -1
    return make_blocks(network, best, search)


def _iterations(graph: Any, links: Links, mass: Floats, resolution: float) -> Iterator[Ints]:
    # The degrees are spelled out, since igraph's defaults differ from the paper's modularity
    # for directed networks and for loops.
    directed, membership = graph.is_directed(), None
    while True:
        membership = graph.community_leiden(
            initial_membership=membership,
            n_iterations=1,
            weights=links.count.tolist(),
            node_weights=mass[:, 0].tolist(),
            node_in_weights=mass[:, 1].tolist() if directed else None,
            resolution=resolution / links.count.sum() * (1 if directed else 2),
        ).membership
        yield np.array(membership)
