"""The pairs of a network as a model sees them: by block pair, and less any that are left out.

Two words are used throughout the models. An *end* is a node in an undirected network, and a
node's out side (0 … N−1) or in side (N … 2N−1) in a directed one; each end has its own θ.
A *cell* is a block pair that holds an edge. The others have rate 0 and are never stored. In a
two-mode network a cell is the first side of one block and the second side of one block.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from zicore._arrays import distinct, positions, total
from zicore._types import Bools, Floats, Ints
from zicore.network import Network, NodePairs
from zicore.network.space import pair_key

_LONG = 4_000_000  # pairs; shorter lists keep 64 bits, with which NumPy indexes faster


class PairValues(NamedTuple):
    """The covariates and the log exposure of every observed pair, in order of their keys."""

    keys: Ints
    values: Floats


@dataclass(frozen=True)
class PairList:
    """Some pairs, each by its two ends and its cell, standing for `weight` pairs alike."""

    first: Ints
    second: Ints
    cell: Ints
    count: Floats
    weight: Floats
    halved: Bools
    """Marks undirected loops, which have half the rate."""
    columns: Floats | None = None
    """By pair, its row of the `PairValues`."""

    def __len__(self) -> int:
        return len(self.cell)

    def __getitem__(self, which: Bools | Ints | slice) -> PairList:
        parts: list[Any] = [part if part is None else part[which] for part in vars(self).values()]
        return PairList(*parts)

    def __add__(self, other: PairList) -> PairList:
        return joined(self, other) if len(other) else self

    def products(self, theta: Floats) -> Floats:
        return theta[self.first] * theta[self.second] * np.where(self.halved, 0.5, 1.0)

    def as_zeros(self, weight: float) -> PairList:
        """The same pairs with count 0 and the given weight."""
        return replace(self, count=_all(0.0, len(self)), weight=_all(weight, len(self)))


def joined(*lists: PairList) -> PairList:
    """One list after the other. A very long one keeps its positions in half the space."""
    short = np.int32 if sum(map(len, lists)) > _LONG else None
    parts: list[Any] = []
    for same in zip(*(vars(one).values() for one in lists), strict=True):
        if any(part is None for part in same):
            parts.append(None)
        else:
            parts.append(np.concatenate(same, dtype=short if same[0].dtype.kind == "i" else None))
    return PairList(*parts)


class Pairs:
    """A network's links, degrees and totals by cell, under one partition."""

    def __init__(
        self,
        network: Network,
        block: Ints,
        held_out: NodePairs | None = None,
        table: PairValues | None = None,
    ) -> None:
        self.space = space = network.space
        self.table = table
        self.nodes, self.block, self.blocks = space.nodes, block, int(block.max()) + 1
        self.shift = self.nodes * space.directed
        """What turns a node into its in end."""
        self.ends = self.nodes + self.shift
        receives = np.arange(self.ends) >= self.nodes if space.directed else space.second
        self.side: Ints = np.tile(block, 1 + space.directed) + self.blocks * receives
        """Each end's block; in ends and the second side follow the others, as blocks B … 2B−1."""
        self.sides = self.blocks * (1 + space.ordered)
        self.lacks_diagonal = not (space.loops or space.two_mode)
        """Whether a block faces itself, less the pairs of a node with itself."""

        source, target, count = network.linked
        if held_out is not None:
            kept = positions(space.key(*held_out), space.key(source, target)) < 0
            source, target, count = source[kept], target[kept], count[kept]
        self.cell_keys = distinct(self._cell_key(source, target))
        self.row, self.column = np.divmod(self.cell_keys, self.blocks)
        self.cells = len(self.row)
        self.links = self.listed(source, target, count)
        self.degree = self.by_end(self.links, self.links.count)
        self.cell_links = self.by_cell(self.links, self.links.weight)
        self.cell_edges = self.by_cell(self.links, self.links.count)

        held = self.listed(*(held_out or (source[:0], target[:0])))
        unseen = self.listed(*space.from_keys(space.unobserved))
        self.held_out, self.unobserved = held[held.cell >= 0], unseen[unseen.cell >= 0]
        self.hidden = self.held_out + self.unobserved
        """The pairs of the cells that are not fitted."""

    def listed(self, source: Ints, target: Ints, count: Ints | None = None) -> PairList:
        """Pairs of nodes as a `PairList`. The cell is −1 where the block pair holds no edge."""
        if self.space.two_mode:
            source, target = np.minimum(source, target), np.maximum(source, target)
        columns = None
        if self.table is not None:
            columns = self.table.values[positions(self.table.keys, self.space.key(source, target))]
        return PairList(
            source,
            target + self.shift if self.shift else target,
            positions(self.cell_keys, self._cell_key(source, target)),
            _all(0.0, len(source)) if count is None else count.astype(float),
            _all(1.0, len(source)),
            (source == target) & (not self.space.directed),
            columns,
        )

    def keys(self, pairs: PairList) -> Ints:
        return self.space.key(pairs.first, pairs.second - self.shift)

    def by_end(self, pairs: PairList, values: Floats) -> Floats:
        """The sum of `values` over each end's pairs. An undirected loop counts twice."""
        return total(pairs.first, values, self.ends) + total(pairs.second, values, self.ends)

    def by_cell(self, pairs: PairList, values: Floats) -> Floats:
        return total(pairs.cell, values, self.cells)

    def products(self, theta: Floats, without: PairList) -> Floats:
        """By cell, the sum of θ_i θ_j over its pairs but for some. An undirected loop has half."""
        mass = total(self.side, theta, self.sides)
        inside = total(self.side, theta * self.partners_within(theta, mass), self.sides)
        inside /= 1 if self.space.directed else 2
        whole = np.where(self.within, inside[self.row], mass[self.row] * mass[self.column_side])
        return less(whole, self.by_cell(without, without.products(theta)))

    def partners_within(self, theta: Floats, mass: Floats) -> Floats:
        """For each end, the sum of θ over the ends in its own block that it can pair with.

        `mass` is the sum of θ by side.
        """
        facing: Ints = (self.side + self.blocks) % self.sides
        if not self.lacks_diagonal:
            return mass[facing]
        twin = np.roll(theta, self.shift)
        partners = mass[facing] - twin
        # One θ can drown the others of its side, so its partners are added up and not subtracted.
        drowning = twin > 0.75 * mass[facing]
        twin[drowning] = 0.0
        partners[drowning] = total(self.side, twin, self.sides)[self.side[drowning]]
        return partners

    @cached_property
    def column_side(self) -> Ints:
        return self.column + self.blocks * self.space.ordered

    @cached_property
    def within(self) -> Bools:
        """The cells in which the same nodes stand at both ends."""
        return np.equal(self.row, self.column) & (not self.space.two_mode)

    @cached_property
    def side_size(self) -> Floats:
        return np.bincount(self.side, minlength=self.sides).astype(float)

    @cached_property
    def cell_size(self) -> Floats:
        """The number of observed pairs in each cell, with those held out."""
        own = self.side_size[self.row]
        between = own * self.side_size[self.column_side]
        inside = (between - own) / (1 if self.space.directed else 2) + own * self.space.loops
        unseen = self.by_cell(self.unobserved, self.unobserved.weight)
        return np.where(self.within, inside, between) - unseen

    @cached_property
    def cell_pairs(self) -> Floats:
        """The number of fitted pairs in each cell."""
        return self.cell_size - self.by_cell(self.held_out, self.held_out.weight)

    @cached_property
    def cell_halved(self) -> Floats:
        """The number of fitted pairs in each cell that are undirected loops."""
        if self.space.directed or not self.space.loops:
            return np.zeros(self.cells)
        own = self.side_size[self.row] * self.within
        return own - self.by_cell(self.hidden, self.hidden.halved * 1.0)

    @cached_property
    def node_degree(self) -> Floats:
        """Out and in together."""
        return np.asarray(self.degree.reshape(-1, self.nodes).sum(axis=0))

    @cached_property
    def hubs(self) -> Ints:
        """The node of highest degree in each block."""
        order = np.lexsort((-self.node_degree, self.block))
        return order[np.searchsorted(self.block[order], np.arange(self.blocks))]

    def _cell_key(self, source: Ints, target: Ints) -> Ints:
        return pair_key(self.block[source], self.block[target], self.blocks, self.space.ordered)


def less(whole: Floats, part: Floats) -> Floats:
    """A difference that rounding cannot take to 0 or below."""
    return np.asarray(np.maximum(whole - part, 1e-14 * whole))


def _all(value: float, size: int) -> Floats:
    """The same number many times, in the memory of one."""
    return np.broadcast_to(float(value), size)
