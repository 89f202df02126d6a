"""What a network holds, and what the engine's modules need of it."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np

from zicore._arrays import positions
from zicore._types import Floats, Ints
from zicore.network.groupings import Grouping, grouping_of
from zicore.network.links import Events, Links, add_up
from zicore.network.names import name_order
from zicore.network.pair_table import PairColumn
from zicore.network.parts import Division, RowLabels
from zicore.network.sides import PLAIN_TITLES
from zicore.network.space import PairSpace


@dataclass(frozen=True, eq=False, repr=False)
class StoredNetwork:
    """The fields of `Network`, and its internal members."""

    names: tuple[str, ...]
    space: PairSpace
    """Internal: which pairs exist."""
    linked: Links
    """Internal: the links, in order of their keys in `space`."""
    loops: int = 0
    """Edges from a node to itself in the input, whether they were kept or not."""
    name: str = "network"
    notes: tuple[str, ...] = ()
    """What was guessed or left out on the way in."""
    doubts: tuple[str, ...] = ()
    """Reasons to think that this is not the network that was meant."""
    side_titles: tuple[str, str] = PLAIN_TITLES
    """Internal: what the sides of a two-mode network are called."""
    node_columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Internal: the attributes, each in the order of `names`."""
    events: Events | None = None
    """Internal: the timed rows."""
    pair_columns: dict[str, PairColumn] = field(default_factory=dict)
    """Internal: the table of pairs."""
    division: Division | None = None
    """Internal: the links of each part."""
    groupings: tuple[Grouping, ...] = ()
    """Internal: the file's unused columns that could divide it into parts."""
    unit_in_doubt: int = 0
    """Internal: a divisor that the counts share, until `unit` is set; otherwise 0."""

    def __post_init__(self) -> None:
        for array in self.linked:
            array.setflags(write=False)

    @property
    def directed(self) -> bool:
        return self.space.directed

    @property
    def with_loops(self) -> bool:
        return self.space.loops

    @property
    def nodes(self) -> int:
        """N, with isolated nodes."""
        return len(self.names)

    @property
    def pooled_by(self) -> str | None:
        """Internal: a column, or the network's own parts, whose groups of nodes hardly overlap."""
        if (division := self.division) is not None:
            labels = RowLabels(division.by, division.titles, division.part)
            own = grouping_of(labels, *division.linked[:2], self.space.two_mode)
            if own is not None and own.splits:
                return own.title
        splitting = [grouping for grouping in self.groupings if grouping.splits]
        best = max(splitting, key=lambda one: one.apart - one.by_chance, default=None)
        return None if best is None else best.title

    @cached_property
    def order(self) -> Ints:
        """Internal: the nodes by side and then by name, whatever the order of the input."""
        order = name_order(self.names)
        return order[np.argsort(self.space.second[order], kind="stable")]

    def links_by_name(self) -> Links:
        """Internal: the links, with each node numbered by its place in `order`."""
        if (np.diff(self.order) > 0).all():
            return self.linked
        place, (source, target, count) = np.argsort(self.order), self.linked
        return add_up(place[source], place[target], count, self.nodes, self.directed)

    @cached_property
    def counts_digest(self) -> str:
        """Internal: the same for two networks of the same pairs and counts, in any node order."""
        place = np.argsort(self.order)
        source, target = self.space.from_keys(self.space.unobserved)
        unobserved = np.sort(self.space.key(place[source], place[target]))
        names = [self.names[node] for node in self.order.tolist()]
        kind = self.directed, self.with_loops, self.space.first_side
        return _digest(names, kind, self.links_by_name(), unobserved)

    @cached_property
    def digest(self) -> str:
        """Internal: differs for any two networks that a computation could tell apart."""
        counts = self.names, self.space, self.linked, self.unit_in_doubt
        tables = self.side_titles, self.node_columns, self.pair_columns
        return _digest(counts, tables, self.events, self.division)

    @cached_property
    def untimed(self) -> Self:
        """Internal: without its timed rows, which fits have no use for and are slow to send."""
        return self if self.events is None else replace(self, events=None)

    @cached_property
    def bare(self) -> Self:
        """Internal: the nodes, pairs and counts alone."""
        bare = type(self)(self.names, self.space, self.linked)
        return replace(bare, side_titles=self.side_titles, unit_in_doubt=self.unit_in_doubt)

    @property
    def degree(self) -> Floats:
        """Internal: each node's edges, out and in together."""
        source, target, count = self.linked
        return np.add(*(np.bincount(end, count, self.nodes) for end in (source, target)))

    def counts_of(self, source: Ints, target: Ints) -> Ints:
        """Internal: the count of each of these pairs."""
        links = self.space.key(self.linked.source, self.linked.target)
        return np.append(self.linked.count, 0)[positions(links, self.space.key(source, target))]


Kind = TypeVar("Kind", bound=StoredNetwork)


def _digest(*values: object) -> str:
    def plain(value: Any) -> object:
        if not isinstance(value, np.ndarray | np.generic):
            return [getattr(value, one.name) for one in fields(value)]
        wide = np.ascontiguousarray(value, float if value.dtype.kind == "f" else np.int64)
        return hashlib.sha256(wide.data).hexdigest()

    return hashlib.sha256(json.dumps(values, default=plain).encode()).hexdigest()
