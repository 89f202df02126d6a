"""The data and one realisation of each model, reduced to what a screen can show."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zicore._seeds import seeded_igraph
from zicore._types import Bools, Floats, Ints
from zicore._words import counted, listing
from zicore.analyses.compare.comparison import Comparison
from zicore.models.blocks.contents import block_titles
from zicore.models.blocks.partition import Blocks
from zicore.network import Links, Network
from zicore.network.links import add_up
from zicore.output.theme import DATA_STYLE, Style, styles

DATA = "Data"
MATRIX_NODES = 420
"""Past this, a matrix is binned and a drawing shows a part."""

_BINS = 240
_MOST_LINES = 40_000


class Axis(NamedTuple):
    """The rows of a matrix, or its columns. Each is a node or, among many, a run of nodes."""

    nodes: Ints
    membership: Ints
    """The blocks of `nodes`."""

    @property
    def bins(self) -> int:
        return len(self.nodes) if len(self.nodes) <= MATRIX_NODES else _BINS

    @property
    def bin_of_place(self) -> Ints:
        return np.arange(len(self.nodes)) * self.bins // len(self.nodes)

    @property
    def block(self) -> Ints:
        """Each bin's block: that of its middle node."""
        return self.membership[(2 * np.arange(self.bins) + 1) * len(self.nodes) // (2 * self.bins)]

    def bin_of(self, nodes: Ints) -> Ints:
        bins = np.zeros(self.nodes.max() + 1, np.int64)
        bins[self.nodes] = self.bin_of_place
        return bins[nodes]


class Picture(NamedTuple):
    """What is shown of one network."""

    links: int
    matrix: Ints
    """The counts by row and column, added up by bin where the network is large."""
    lines: tuple[Ints, Ints, Ints]
    """The two places and the number of parallel lines of each link among the drawn nodes."""


@dataclass(frozen=True, eq=False)
class Pictures:
    """`panels` holds the data first, and then a realisation under each model's name."""

    data: Network
    panels: dict[str, Picture]
    blocks: Blocks
    block_titles: list[str]
    rows: Axis
    columns: Axis
    drawn: Ints
    drawable: int
    """How many would be drawn, if there were room."""
    positions: Floats
    """Of the drawn nodes, inside the unit square."""

    @property
    def headings(self) -> list[tuple[str, Style]]:
        first, *models = self.panels
        looks = {first: replace(DATA_STYLE, title=first)} | styles(models)
        return [
            (f"{looks[name].title}: {counted(one.links, 'link')}", looks[name])
            for name, one in self.panels.items()
        ]

    @property
    def said(self) -> str:
        return listing([words for words, _ in self.headings])

    @property
    def binned(self) -> bool:
        return any(axis.bins < len(axis.nodes) for axis in (self.rows, self.columns))

    @property
    def on_grey(self) -> str:
        return f"Grey cells were {'mostly ' if self.binned else ''}not observed."

    def unobserved(self, panel: str) -> Bools:
        """The cells of a panel in which most pairs were not observed, here the same in all."""
        space = self.data.space
        source, target = space.from_keys(space.unobserved)
        pairs = Links(source, target, np.ones_like(source))
        missing = matrix_of(pairs, self.rows, self.columns, space.ordered)
        sizes = (np.bincount(axis.bin_of_place) for axis in (self.rows, self.columns))
        return np.asarray(2 * missing > np.outer(*sizes))


def pictures_of(comparison: Comparison, blocks: Blocks, draw: int = 0) -> Pictures:
    """The realisations are `fit.sample(seed + draw)`, and the layout follows the data alone."""
    seed = comparison.seed
    samples = {name: fit.sample(seed + draw) for name, fit in comparison.fits.items()}
    titles = list(block_titles(comparison.network, blocks).values())
    return arrange({DATA: comparison.network} | samples, blocks, titles, seed)


def arrange(
    networks: dict[str, Network], blocks: Blocks, titles: list[str], seed: int, loose: bool = True
) -> Pictures:
    """Networks on the same nodes, laid out by the first. `loose` draws nodes without links too."""
    network = next(iter(networks.values()))
    order = np.lexsort((-network.degree, blocks.membership))
    drawable = order if loose else order[network.degree[order] > 0]
    most = MATRIX_NODES
    while True:
        drawn = _first_of_each_side(network, drawable, most)
        lines = {name: _lines(one, drawn) for name, one in networks.items()}
        if max(own[2].sum() for own in lines.values()) <= _MOST_LINES:
            break
        most = len(drawn) * 3 // 4
    second = network.space.second[order]
    rows, columns = (
        Axis(nodes, blocks.membership[nodes])
        for nodes in (order[~second], order[second == network.two_mode])
    )
    panels = {
        name: Picture(
            one.links, matrix_of(one.linked, rows, columns, one.space.ordered), lines[name]
        )
        for name, one in networks.items()
    }
    positions = _layout(network, drawn, blocks.membership, seed)
    return Pictures(network, panels, blocks, titles, rows, columns, drawn, len(drawable), positions)


def matrix_of(links: Links, rows: Axis, columns: Axis, ordered: bool) -> Ints:
    """The counts of `links`, added up by the bins of the rows and columns."""
    flat = rows.bin_of(links.source) * columns.bins + columns.bin_of(links.target)
    sums = np.bincount(flat, links.count, rows.bins * columns.bins)
    counts = sums.astype(np.int64).reshape(rows.bins, columns.bins)
    return counts if ordered else counts + counts.T - np.diag(counts.diagonal())


def _first_of_each_side(network: Network, nodes: Ints, most: int) -> Ints:
    """Up to `most` of `nodes`. Each side has a claim to half, and may use what the other leaves."""
    second = network.space.second[nodes]
    place = np.where(second, np.cumsum(second), np.cumsum(~second))
    return nodes[np.sort(np.argsort(place, kind="stable")[:most])]


def _layout(network: Network, nodes: Ints, block: Ints, seed: int) -> Floats:
    """Force-directed positions, in which heavy links and shared blocks pull harder."""
    import igraph

    first, second, lines = _lines(network, nodes)
    pull = lines**2.0 * np.where(block[nodes[first]] == block[nodes[second]], 4, 1)
    # A weak tie to a centre that is not drawn keeps loose nodes and components in view.
    centre = len(nodes)
    ties = [*np.column_stack([first, second]).tolist(), *([n, centre] for n in range(centre))]
    weights = [*(pull * (2 * centre / max(pull.sum(), 1))).tolist(), *[0.04] * centre]
    with seeded_igraph(seed):
        found = igraph.Graph(centre + 1, ties).layout_fruchterman_reingold(weights, niter=300)
    points = np.array(found.coords)[:centre]
    points -= points.min(axis=0)
    return np.asarray(points / np.maximum(points.max(axis=0), 1e-9))


def _lines(network: Network, nodes: Ints) -> tuple[Ints, Ints, Ints]:
    """One line for 1 to 9 edges, two for 10 to 99, and so on; without direction or loops."""
    place = np.full(network.nodes, -1)
    place[nodes] = np.arange(len(nodes))
    first, second = place[network.linked.source], place[network.linked.target]
    kept = (first >= 0) & (second >= 0) & (first != second)
    both = add_up(first[kept], second[kept], network.linked.count[kept], len(nodes), False)
    return both.source, both.target, 1 + np.log10(both.count).astype(int)
