"""The measures that `measures="all"` adds to the paper's four."""

import numpy as np
from scipy import sparse

from zicore._arrays import positions
from zicore.network import Links, Network, PairSpace

ROUNDS = 3
"""Of an outbreak, after which its reach is counted."""

_WORK_FOR_AN_OUTBREAK = 20_000  # links tried, on average; past this, fewer outbreaks are run


def further_names(network: Network) -> tuple[str, ...]:
    """Those that apply to this kind of network."""
    own = ["reciprocity"] if network.directed else ["nestedness"] if network.two_mode else []
    return ("links", "neighbour_spread", "spreading", *own, "shared_links")


def further_measures(
    network: Network, links: Links, outbreaks: int, random: np.random.Generator
) -> list[float]:
    """Of the network's own links or a realisation's, in the order of `further_names`."""
    space = network.space
    found = [
        float(len(links.count)),
        neighbour_spread(space, links),
        reach(space, links, contact_chance(network), outbreaks, random),
    ]
    if space.directed:
        found.append(reciprocity(space, links))
    elif space.two_mode:
        found.append(nestedness(space, links))
    shared = network.counts_of(links.source, links.target) > 0
    return [*found, float(shared.mean()) if len(shared) else np.nan]


def neighbour_spread(space: PairSpace, links: Links) -> float:
    """The standard deviation of the number of neighbours, around the mean of the node's side."""
    apart = links.source != links.target
    ends = links.source[apart], links.target[apart]
    if space.directed:
        ends = PairSpace(space.nodes).in_order(*ends)
    neighbours = np.bincount(np.append(*ends), minlength=space.nodes)
    sides = np.split(neighbours, [space.first_side] if space.two_mode else [])
    return float(np.sqrt(sum(side.var() * len(side) for side in sides) / space.nodes))


def contact_chance(network: Network) -> float:
    """The chance for each contact at which an average node infects about 1.5 others a round."""
    contacts = network.edges * (1 if network.directed else 2) / network.nodes
    return min(1.5 / contacts, 0.5)


def reach(
    space: PairSpace, links: Links, chance: float, outbreaks: int, random: np.random.Generator
) -> float:
    """The mean share of nodes that an outbreak from one node reaches, that node included."""
    from zicore.network.measures import kernels

    passing = -np.expm1(links.count * np.log1p(-chance))
    source, target = links.source, links.target
    if not space.directed:
        source, target = np.append(source, target), np.append(target, source)
        passing = np.tile(passing, 2)
    arcs = sparse.csr_array((passing, (source, target)), shape=(space.nodes,) * 2)
    # Every node takes its turn as the start, which leaves less to chance.
    starts = np.resize(random.permutation(space.nodes), outbreaks)
    rows = arcs.indptr.astype(np.int64), arcs.indices.astype(np.int64), arcs.data
    most_work = outbreaks * _WORK_FOR_AN_OUTBREAK
    return kernels.mean_outbreak(*rows, starts, ROUNDS, most_work, random) / space.nodes


def reciprocity(space: PairSpace, links: Links) -> float:
    """The share of links between two nodes that are returned."""
    apart = links.source != links.target
    source, target = links.source[apart], links.target[apart]
    returned = positions(np.sort(space.key(source, target)), space.key(target, source)) >= 0
    return float(returned.mean()) if len(returned) else np.nan


def nestedness(space: PairSpace, links: Links) -> float:
    """NODF (Almeida-Neto and others 2008), from 0 to 100.

    Two nodes of one side score the share of the less connected one's neighbours that the other
    has too, or 0 if they have equally many. NODF is the mean over all such pairs.
    """
    node = np.append(links.source, links.target).astype(np.int64)
    partner = np.append(links.target, links.source).astype(np.int64)
    neighbours = np.bincount(node, minlength=space.nodes)
    # Link by link: how many of the partner's neighbours are better connected than this node.
    rank = partner * space.nodes + neighbours[node]
    better = np.cumsum(neighbours)[partner] - np.searchsorted(np.sort(rank), rank, "right")
    pairs = sum(
        size * (size - 1) / 2 for size in (space.first_side, space.nodes - space.first_side)
    )
    return float(100 * (better / neighbours[node]).sum() / pairs) if pairs else np.nan
