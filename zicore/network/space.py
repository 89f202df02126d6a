"""Which pairs of nodes exist, how many there are, and how to go through them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from zicore._arrays import positions
from zicore._types import Bools, Ints
from zicore.network.links import Events, Links
from zicore.network.links import pair_key as pair_key

NodePairs: TypeAlias = tuple[Ints, Ints]
"""The sources and the targets of some pairs, as positions of nodes."""


@dataclass(frozen=True, eq=False)
class PairSpace:
    """The pairs that could interact. Where undirected, a pair is written with source <= target.

    In a two-mode space the nodes 0 … `first_side` − 1 are one side and the rest the other. Its
    pairs run between the sides only, and have no direction.

    >>> PairSpace(4).size, PairSpace(4, directed=True).size, PairSpace(4, first_side=1).size
    (6, 12, 3)
    """

    nodes: int
    directed: bool = False
    loops: bool = False
    first_side: int = 0
    """The number of nodes on the first side; 0 in a one-mode space."""
    unobserved: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """The sorted keys of the pairs that are left out. They are neither links nor zeros."""
    withheld: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """The sorted keys of the pairs whose count was withheld for being small, such as "<5"."""

    @property
    def two_mode(self) -> bool:
        return self.first_side > 0

    @property
    def ordered(self) -> bool:
        """Whether a pair's two ends play different parts: sender and receiver, or two sides."""
        return self.directed or self.two_mode

    @property
    def kind(self) -> str:
        return "two-mode" if self.two_mode else "directed" if self.directed else "undirected"

    @property
    def second(self) -> Bools:
        """For each node, whether it is on the second side of a two-mode space."""
        return np.arange(self.nodes) >= (self.first_side or self.nodes)

    @property
    def possible(self) -> int:
        """The number of pairs, the unobserved ones included."""
        if self.two_mode:
            return self.first_side * (self.nodes - self.first_side)
        between = self.nodes * (self.nodes - 1) // (1 if self.directed else 2)
        return between + self.nodes * self.loops

    @property
    def size(self) -> int:
        """The number of observed pairs."""
        return self.possible - len(self.unobserved)

    def key(self, source: Ints, target: Ints) -> Ints:
        """One number for each pair. Keys sort as (source, target) do."""
        return pair_key(source, target, self.nodes, self.directed)

    def from_keys(self, keys: Ints) -> NodePairs:
        return keys // self.nodes, keys % self.nodes

    def in_order(self, source: Ints, target: Ints) -> NodePairs:
        """The pairs sorted, each once."""
        return self.from_keys(np.unique(self.key(source, target)))

    def allows(self, source: Ints, target: Ints) -> Bools:
        """Which combinations of nodes are pairs, observed or not."""
        if self.two_mode:
            return np.not_equal(source < self.first_side, target < self.first_side)
        return np.not_equal(source, target) | self.loops

    def observes(self, source: Ints, target: Ints) -> Bools:
        """Which of these pairs are not left out."""
        return positions(self.unobserved, self.key(source, target)) < 0

    def has(self, source: Ints, target: Ints) -> Bools:
        """Which combinations of nodes are observed pairs."""
        return self.allows(source, target) & self.observes(source, target)

    def with_edges(self, rows: Links | Events) -> Bools:
        """Which rows add to the network: no zeros, and no loops that are left out."""
        return (rows.count > 0) & self.allows(rows.source, rows.target)

    def without(self, source: Ints, target: Ints) -> PairSpace:
        """The same space with these pairs left out too."""
        keys = self.key(source, target)[self.allows(source, target)]
        return replace(self, unobserved=np.union1d(self.unobserved, keys))

    def among(self, nodes: Ints) -> PairSpace:
        """The space of just these nodes, which are in order."""

        def renumbered(keys: Ints) -> Ints:
            source, target = (positions(nodes, end) for end in self.from_keys(keys))
            return (source * len(nodes) + target)[(source >= 0) & (target >= 0)]

        first_side = int((nodes < self.first_side).sum())
        left_out = renumbered(self.unobserved), renumbered(self.withheld)
        return PairSpace(len(nodes), self.directed, self.loops, first_side, *left_out)

    def all_pairs(self, among: Ints | None = None) -> NodePairs:
        """The observed pairs in order of their keys, or only those `among` these nodes.

        The caller sees to it that they fit in memory.
        """
        nodes = np.arange(self.nodes) if among is None else np.unique(among).astype(np.int64)
        source, target = np.ix_(nodes[~self.second[nodes]], nodes[nodes >= self.first_side])
        listed = self.allows(source, target) & (self.directed | (source <= target))
        keys = (source * self.nodes + target)[listed]
        return self.from_keys(keys[positions(self.unobserved, keys) < 0])
