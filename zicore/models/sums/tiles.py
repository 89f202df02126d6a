"""Sums over all pairs of a network, without listing them all.

A *tile* is all pairs between two groups of ends: nearly always a whole cell. Small or dense
tiles are listed pair by pair. In the others an empty pair matters only through
log θ_i + log θ_j, so the ends are interpolated onto a grid, and the pairs become a convolution.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from zicore._arrays import positions, spans
from zicore._types import Bools, Ints
from zicore.errors import LimitError
from zicore.models.pairs import PairList, Pairs, joined
from zicore.models.sums.grid import GridTiles

LIST_ALL_UP_TO = 300_000
"""A network with no more pairs than this in its cells is never interpolated."""

KINDS = 16
"""The most groups into which a `Tiling` cuts a side."""

_TERMS_IN_A_GRID = 200
_MOST_TERMS = 25_000_000


class Tiles:
    """The fitted pairs that can hold an edge: `links`, and the empty ones as `zeros` and `grid`.

    The grid covers whole tiles, so `zeros` takes their links out again with weight −1.
    """

    def __init__(
        self, links: PairList, zeros: list[PairList], active: Bools, grid: GridTiles | None = None
    ) -> None:
        self.listed, empty = joined(*zeros, links), sum(map(len, zeros))
        self.zeros, self.links = self.listed[:empty], self.listed[empty:]
        self.active = active
        """The ends whose rate is above 0."""
        self.grid = grid

    def live(self, some: PairList) -> PairList:
        """Those of these pairs whose rate is above 0."""
        return some[self.active[some.first] & self.active[some.second]]


def uniform_tiles(pairs: Pairs) -> Tiles:
    """For models without node parameters, where pairs of one cell and count are alike."""
    links, cells = pairs.links, np.arange(pairs.cells)
    counts, rank = np.unique(links.count, return_inverse=True)
    kinds, weight = np.unique(
        (rank * pairs.cells + links.cell) * 2 + links.halved, return_counts=True
    )
    rank, cell = np.divmod(kinds // 2, max(pairs.cells, 1))
    nobody = np.zeros(len(kinds), int)
    alike = PairList(nobody, nobody, cell, counts[rank], weight * 1.0, kinds % 2 == 1)

    halved = pairs.cell_halved - pairs.by_cell(links, links.halved * 1.0)
    empty = np.concatenate([pairs.cell_pairs - pairs.cell_links - halved, halved])
    nobody = np.zeros(2 * pairs.cells, int)
    is_halved = np.arange(2 * pairs.cells) >= pairs.cells
    zeros = PairList(nobody, nobody, np.tile(cells, 2), nobody * 0.0, empty, is_halved)
    return Tiles(alike, [zeros[empty > 0]], np.ones(pairs.ends, bool))


def listed_tiles(pairs: Pairs, degrees: bool) -> Tiles:
    """For models with covariates or exposure, in which every pair is a case of its own."""
    assert pairs.table is not None
    active = pairs.degree > 0 if degrees else np.ones(pairs.ends, bool)
    empty = np.isin(pairs.table.keys, pairs.keys(pairs.links + pairs.held_out), invert=True)
    zeros = pairs.listed(*pairs.space.from_keys(pairs.table.keys[empty]))
    live = (zeros.cell >= 0) & active[zeros.first] & active[zeros.second]
    return Tiles(pairs.links, [zeros[live]], active)


def node_tiles(pairs: Pairs, exact: bool, idle: bool = False) -> Tiles:
    """For models with a θ or a q for each node.

    `exact` lists every pair, and `idle` keeps the ends without edges.
    """
    active = (pairs.degree > 0) | idle
    exact = exact or pairs.cell_size.sum() + len(pairs.unobserved) <= LIST_ALL_UP_TO
    apart = _dominant(pairs) & (not exact and not pairs.space.two_mode)
    tiling = Tiling(pairs, np.flatnonzero(active), apart[active])
    cell, area, plain = tiling.cell, tiling.area, ~apart[tiling.members[tiling.start]]
    gridded = (area > np.maximum(_TERMS_IN_A_GRID, 10 * pairs.cell_links[cell])) & (not exact)
    gridded &= plain[tiling.row] & plain[tiling.column]
    if area[~gridded].sum() + _TERMS_IN_A_GRID * gridded.sum() > _MOST_TERMS:
        raise LimitError(
            f"{pairs.cells:,} block pairs hold an edge, which is too many for a network of this "
            "size. Use fewer blocks (a lower resolution), or a model without degrees, such as sbm."
        )

    zeros = tiling.pairs_at(*spans(area * ~gridded))[1]
    taken = pairs.links + pairs.hidden[active[pairs.hidden.first] & active[pairs.hidden.second]]
    zeros = zeros[positions(np.sort(pairs.keys(taken), kind="stable"), pairs.keys(zeros)) < 0]
    if not gridded.any():
        return Tiles(pairs.links, [zeros], active)

    on_grid = np.zeros(pairs.cells + 1, bool)
    on_grid[cell[gridded]] = True

    def covered(some: PairList) -> PairList:
        inside = on_grid[some.cell] & (active & ~apart)[some.first] & (active & ~apart)[some.second]
        return some if inside.all() else some[inside]

    lists = [zeros, covered(taken).as_zeros(-1)]
    everyone = np.arange(pairs.nodes)
    own = covered(pairs.listed(everyone, everyone))[: 0 if pairs.space.two_mode else None]
    if not pairs.space.directed:
        # The convolution holds half of each i = j term at the full rate, which no model has.
        lists.append(replace(own, halved=~own.halved).as_zeros(-0.5))
        lists += [own.as_zeros(1)] if pairs.space.loops else []
    elif not pairs.space.loops:
        lists.append(own.as_zeros(-1))
    row, column = tiling.row[gridded], tiling.column[gridded]
    grid = GridTiles(tiling.members, tiling.group, row, column, cell[gridded])
    return Tiles(pairs.links, lists, active, grid)


class Tiling:
    """Some ends in groups, by side and `kind`, and the tiles that the groups make in each cell."""

    def __init__(self, pairs: Pairs, ends: Ints, kind: Ints | Bools) -> None:
        key = pairs.side[ends] * KINDS + kind
        self._pairs, self.members = pairs, ends[np.argsort(key, kind="stable")]
        keys, self.start, self.group, self.sizes = np.unique(
            np.sort(key), return_index=True, return_inverse=True, return_counts=True
        )
        in_side = np.bincount(keys // KINDS, minlength=pairs.sides)
        cell, place = spans(in_side[pairs.row] * in_side[pairs.column_side])
        row, column = _crossed(in_side, pairs.row[cell], pairs.column_side[cell], place)
        self.cell, self.row, self.column = (one[row <= column] for one in (cell, row, column))
        self.area = self.sizes[self.row] * self.sizes[self.column]

    def pairs_at(self, tile: Ints, place: Ints) -> tuple[Ints, PairList]:
        """The tiles and pairs at these places. An undirected pair has only one of its two."""
        pairs, row, column = self._pairs, self.row[tile], self.column[tile]
        first, second = (self.members[at] for at in _crossed(self.sizes, row, column, place))
        real = (row != column) | (first <= second)
        real &= (first + pairs.shift != second) | pairs.space.loops
        return tile[real], pairs.listed(first[real], second[real] - pairs.shift)


def _crossed(sizes: Ints, row: Ints, column: Ints, place: Ints) -> tuple[Ints, Ints]:
    """The two members at a place of the table that crosses two groups, laid out group by group."""
    start = np.cumsum(sizes) - sizes
    down, across = np.divmod(place, sizes[column])
    return start[row] + down, start[column] + across


def _dominant(pairs: Pairs) -> Bools:
    """The ends of nodes that hold much of their block's degree.

    Such a node's θ can run to infinity, and its i = j term would then drown the grid's sum.
    """
    degree = pairs.node_degree
    dominant = np.zeros(pairs.nodes, bool)
    dominant[pairs.hubs] = degree[pairs.hubs] > 0.2 * np.bincount(pairs.block, degree)
    return np.tile(dominant, 1 + pairs.space.directed)
