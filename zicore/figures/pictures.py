"""The data and one realisation of each model, reduced to what a screen can show."""

from dataclasses import dataclass

import numpy as np

from zicore._seeds import seeded_igraph
from zicore._types import Floats, Ints
from zicore.blocks.partition import Blocks, block_order
from zicore.diagnostics.comparison import Comparison
from zicore.network import Network

DATA = "Data"
MATRIX_NODES = 420
"""Past this, a matrix is binned and a drawing shows a part."""

_BINS = 240
_MOST_LINES = 40_000


@dataclass(frozen=True, eq=False)
class Pictures:
    """`networks` holds the data, under `DATA`, and then a realisation for each model's name."""

    networks: dict[str, Network]
    blocks: Blocks
    order: Ints
    positions: Floats
    """Of the nodes that are drawn, which are the first of `order`; inside the unit square."""

    @property
    def bins(self) -> int:
        """The rows of a matrix."""
        return len(self.order) if len(self.order) <= MATRIX_NODES else _BINS

    @property
    def bin_of_place(self) -> Ints:
        return np.arange(len(self.order)) * self.bins // len(self.order)

    def matrix(self, name: str) -> Ints:
        """The counts in `order`, added up by bin where the network is large."""
        network, size = self.networks[name], self.bins
        row = self.bin_of_place[np.argsort(self.order)]
        flat = row[network.linked.source] * size + row[network.linked.target]
        counts = (
            np.bincount(flat, network.linked.count, size * size)
            .astype(np.int64)
            .reshape(size, size)
        )
        return counts if network.directed else counts + counts.T - np.diag(counts.diagonal())

    def drawn_links(self, name: str) -> tuple[Ints, Ints, Ints]:
        """The two places and the number of parallel lines of each link among the drawn nodes."""
        return _lines(self.networks[name], self.order[: len(self.positions)])

    @property
    def matrix_note(self) -> str:
        if self.bins == len(self.order):
            return ""
        each = len(self.order) / self.bins
        return f"Binned: a cell adds up the edges between two runs of about {each:,.0f} nodes."

    @property
    def drawing_note(self) -> str:
        if len(self.positions) == len(self.order):
            return ""
        return (
            f"A part: {len(self.positions):,} of the {len(self.order):,} nodes, taken from the "
            "largest block on, the most active first."
        )


def pictures_of(comparison: Comparison, blocks: Blocks, draw: int = 0) -> Pictures:
    """The realisations are `fit.sample(seed + draw)`, and the layout follows the data alone."""
    network, seed = comparison.network, comparison.seed
    samples = {name: fit.sample(seed + draw) for name, fit in comparison.fits.items()}
    networks = {DATA: network} | samples
    order = block_order(network, blocks)
    drawn = order[:MATRIX_NODES]
    while max(_lines(one, drawn)[2].sum() for one in networks.values()) > _MOST_LINES:
        drawn = drawn[: len(drawn) * 3 // 4]
    return Pictures(networks, blocks, order, _layout(network, drawn, blocks.membership, seed))


def _layout(network: Network, nodes: Ints, block: Ints, seed: int) -> Floats:
    """Force-directed positions, in which heavy links and shared blocks pull harder."""
    import igraph

    first, second, lines = _lines(network, nodes)
    pull = lines**2.0 * np.where(block[nodes[first]] == block[nodes[second]], 4, 1)
    # A weak tie to a centre that is not drawn keeps loose nodes and components in view.
    centre = len(nodes)
    ties = [
        *zip(first.tolist(), second.tolist(), strict=True),
        *((n, centre) for n in range(centre)),
    ]
    weights = [*(pull * (2 * centre / max(pull.sum(), 1))).tolist(), *[0.04] * centre]
    with seeded_igraph(seed):
        found = igraph.Graph(centre + 1, ties).layout_fruchterman_reingold(weights, niter=300)
    points = np.array(found.coords)[:centre]
    points -= points.min(axis=0)
    return np.asarray(points / np.maximum(points.max(axis=0), 1e-9))


def _lines(network: Network, nodes: Ints) -> tuple[Ints, Ints, Ints]:
    """One line for 1 to 9 edges, two for 10 to 99, and so on; without direction or loops."""
    part = network.to_matrix()[nodes][:, nodes]
    both = (part + part.T if network.directed else part).tocoo()
    upper = both.row < both.col
    return both.row[upper], both.col[upper], 1 + np.log10(both.data[upper]).astype(int)
