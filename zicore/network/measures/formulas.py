"""One function for each measure. NaN stands for one that is undefined."""

import numpy as np
from scipy import sparse

from zicore._types import Ints
from zicore.network import Links, Network
from zicore.network.links import add_up

ALL_SOURCES_UP_TO = 4_096
"""Nodes with links. Past this, path length is estimated from `SAMPLED_SOURCES` of them."""
SAMPLED_SOURCES = 256

_GROUPS = 16  # of the sampled sources, whose spread gives the standard error
_DENSE = 48  # one pair in so many is a link, and rows of bits beat lists
_LANCZOS_WORK = 3_000_000_000  # entries visited, after which the gap is given as a bound
_ROUNDS = 3  # of an outbreak, after which its reach is counted
_WORK_FOR_AN_OUTBREAK = 20_000  # links tried, on average; past this, fewer outbreaks are run


class Graph:
    """The links of a network or of a realisation of it, in the forms that the measures share.

    `exact` asks for the effort that the data deserve. A measure that has to approximate says so
    in `notes`.
    """

    def __init__(
        self, network: Network, links: Links, random: np.random.Generator, exact: bool
    ) -> None:
        from zicore.network.measures import kernels  # loads numba

        self.kernels, self.network, self.space, self.links = kernels, network, network.space, links
        self.random, self.exact = random, exact
        self.notes: list[str] = []
        # One signature for every caller, so that the kernels are compiled once.
        both_ways = add_up(*links, network.nodes, False) if network.directed else links
        arrays = (np.require(array, np.int64, ["C", "W"]) for array in both_ways)
        start, other, self.weight = kernels.adjacency(network.nodes, *arrays)
        self.rows = start, other
        """Each node's neighbours, without direction or loops."""
        self.neighbours = np.diff(start)


def spectral_gap(graph: Graph) -> float:
    """Of the largest component."""
    if not len(graph.weight):
        return np.nan
    members = np.sort(graph.kernels.largest_component(*graph.rows))
    work_of_step = len(graph.weight) + 4 * graph.space.nodes
    most_steps = max(300, min(_LANCZOS_WORK // work_of_step, 10 * len(members)))
    tolerance = 1e-8 if graph.exact else 1e-3  # the gap's relative error is about its square
    gap, settled = graph.kernels.spectral_gap(
        *graph.rows, graph.weight, members, tolerance, most_steps
    )
    if not settled:
        graph.notes.append("Some spectral gaps are upper bounds, since their search was cut short.")
    return float(gap)


def clustering(graph: Graph) -> float:
    if graph.space.two_mode:
        return float(graph.kernels.square_clustering(*graph.rows))
    dense = graph.space.nodes**2 < _DENSE * len(graph.weight)
    closed = (graph.kernels.closed_pairs_by_bits if dense else graph.kernels.closed_pairs)(
        *graph.rows
    )
    return float(np.mean(closed / np.maximum(graph.neighbours * (graph.neighbours - 1), 1)))


def path_length(graph: Graph) -> float:
    """The mean number of hops, over the pairs that some path joins."""
    if not len(sources := np.flatnonzero(graph.neighbours)):
        return np.nan
    if sampled := len(sources) > ALL_SOURCES_UP_TO:
        sources = graph.random.choice(sources, SAMPLED_SOURCES, replace=False)
    groups = np.split(sources, _GROUPS if sampled and graph.exact else 1)
    paths, hops = np.transpose([graph.kernels.distances(*graph.rows, own) for own in groups])
    path = float(hops.sum() / paths.sum())
    if groups[1:]:
        error = np.std(hops - path * paths, ddof=1) / paths.mean() / _GROUPS**0.5
        graph.notes.append(
            f"Path length is estimated from {SAMPLED_SOURCES} random sources: {path:.3f} in the "
            f"data, with standard error {error:.3f}."
        )
    return path


def excess_kurtosis(count: Ints, pairs: int) -> float:
    """Of the counts of all pairs, zeros included; NaN where they are all equal."""
    mean, zeros = count.sum(dtype=float) / pairs, pairs - len(count)
    squares = (count - mean) ** 2
    second = squares.sum() + zeros * mean**2
    fourth = (squares * squares).sum() + zeros * mean**4
    return float(pairs * fourth / second**2 - 3) if second > 0 else np.nan


def neighbour_spread(graph: Graph) -> float:
    """The standard deviation of the number of neighbours, around the mean of the node's side."""
    sides = np.split(graph.neighbours, [graph.space.first_side] if graph.space.two_mode else [])
    return float(np.sqrt(sum(side.var() * len(side) for side in sides) / graph.space.nodes))


def spreading(graph: Graph) -> float:
    """The mean share of nodes that an outbreak from one node reaches, that node included.

    Each contact passes it on with the chance at which an average node of the data infects about
    1.5 others in a round.
    """
    nodes, outbreaks = graph.space.nodes, 40_000 if graph.exact else 200
    (start, other), count, contacts = graph.rows, graph.weight, 2 * graph.network.edges / nodes
    if graph.space.directed:
        arcs = sparse.csr_array((graph.links.count, graph.links[:2]), shape=(nodes, nodes))
        start, other = arcs.indptr.astype(np.int64), arcs.indices.astype(np.uint32)
        count, contacts = arcs.data, contacts / 2
    passing = -np.expm1(count * np.log1p(-min(1.5 / contacts, 0.5)))
    # Every node takes its turn as the start, which leaves less to chance.
    origins = np.resize(graph.random.permutation(nodes), outbreaks)
    most_work = outbreaks * _WORK_FOR_AN_OUTBREAK
    reached = graph.kernels.mean_outbreak(
        start, other, passing, origins, _ROUNDS, most_work, graph.random
    )
    return float(reached / nodes)


def reciprocity(graph: Graph) -> float:
    """The share of links between two nodes that are returned, and so make one neighbour of two."""
    arcs = np.count_nonzero(graph.links.source != graph.links.target)
    return float(2 - len(graph.weight) / arcs) if arcs else np.nan


def nestedness(graph: Graph) -> float:
    """NODF (Almeida-Neto and others 2008), from 0 to 100.

    Two nodes of one side score the share of the less connected one's neighbours that the other
    has too, or 0 if they have equally many. NODF is the mean over all such pairs.
    """
    nodes, first, neighbours = graph.space.nodes, graph.space.first_side, graph.neighbours
    partner, own = np.repeat(np.arange(nodes), neighbours), neighbours[graph.rows[1]]
    # Link by link: how many of the partner's neighbours are better connected than this node.
    rank = partner * nodes + own
    better = np.cumsum(neighbours)[partner] - np.searchsorted(np.sort(rank), rank, "right")
    pairs = sum(size * (size - 1) / 2 for size in (first, nodes - first))
    return float(100 * (better / own).sum() / pairs) if pairs else np.nan


def assortativity(graph: Graph) -> float:
    """Pearson's correlation of the numbers of neighbours at a link's two ends (Newman 2002)."""
    own, other = np.repeat(graph.neighbours, graph.neighbours), graph.neighbours[graph.rows[1]]
    return float(np.corrcoef(own, other)[0, 1]) if len(own) and np.ptp(own) else np.nan


def shared_links(graph: Graph) -> float:
    shared = graph.network.counts_of(*graph.links[:2]) > 0
    return float(shared.mean()) if len(shared) else np.nan
