"""What a network holds. The modules that `Network`'s methods call know only this base class."""

import hashlib
import json
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._types import Floats, Ints
from zicore.network.links import Events, Links, add_up
from zicore.network.names import name_order
from zicore.network.pair_table import PairColumn
from zicore.network.parts import Division, Grouping, grouping_of
from zicore.network.sides import PLAIN_TITLES
from zicore.network.space import PairSpace


@dataclass(frozen=True, eq=False, repr=False)
class StoredNetwork:
    """The fields of `Network`, and what follows from them alone."""

    names: tuple[str, ...]
    space: PairSpace
    """Which pairs exist. `space.all_pairs()` lists the observed ones, as positions in `names`."""
    linked: Links
    """The links as sorted arrays: `source` and `target`, positions in `names`, and `count`."""
    loops: int = 0
    """Edges from a node to itself in the input, whether they were kept or not."""
    name: str = "network"
    notes: tuple[str, ...] = ()
    """What was guessed or left out on the way in."""
    doubts: tuple[str, ...] = ()
    """Reasons to think that this is not the network that was meant."""
    side_titles: tuple[str, str] = PLAIN_TITLES
    """What the two sides of a two-mode network are called, such as ("plant", "bee")."""
    node_columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The nodes' attributes by title, each as a tuple of text in the order of `names`."""
    events: Events | None = None
    """A log's rows as the arrays `time`, `source`, `target` and `count`; None without times."""
    pair_columns: dict[str, PairColumn] = field(default_factory=dict)
    """The columns of the table of pairs by title, each with its `values` and any `levels`."""
    division: Division | None = None
    """The column or period that made the parts (`by`) and their `titles`; None without parts."""
    groupings: tuple[Grouping, ...] = ()
    """The unused columns that could serve as `by`, each with a `title` and number of `values`."""
    unit_in_doubt: int = 0
    """A divisor that the counts share beyond chance, until `unit` is set; otherwise 0."""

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

    def to_pandas(self) -> pd.DataFrame:
        """One row a link, with the columns source, target and count."""
        names, (source, target, count) = np.array(self.names, dtype=object), self.linked
        return pd.DataFrame({"source": names[source], "target": names[target], "count": count})

    @property
    def pooled_by(self) -> str | None:
        """The column or period, if any, whose groups of nodes hardly overlap, as sites do."""
        parts = self.division
        own = grouping_of(parts.labels, *parts.linked[:2], self.space.two_mode) if parts else None
        others = sorted(self.groupings, key=lambda one: one.by_chance - one.apart)
        return next((one.title for one in (own, *others) if one and one.splits), None)

    @cached_property
    def order(self) -> Ints:
        """The nodes' positions by side and then by name, whatever the order of the input."""
        order = name_order(self.names)
        return order[np.argsort(self.space.second[order], kind="stable")]

    @cached_property
    def counts_digest(self) -> str:
        """A hash of the nodes and counts alone, which is the same in any order of the nodes."""
        kind = self.directed, self.with_loops, self.space.first_side, self.space.size
        return _digest(sorted(self.names), kind, links_by_name(self))

    @cached_property
    def digest(self) -> str:
        """A hash that differs for any two networks that an analysis could tell apart."""
        counts = self.names, self.space, self.linked, self.unit_in_doubt
        tables = self.side_titles, self.node_columns, self.pair_columns
        return _digest(counts, tables, self.events, self.division)

    @cached_property
    def untimed(self) -> Self:
        """The same network without a log's rows, and so much smaller to keep or to send."""
        return self if self.events is None else replace(self, events=None)

    @cached_property
    def bare(self) -> Self:
        """The same nodes, pairs and counts, without attributes, times, parts or notes."""
        counts = self.names, self.space, self.linked
        return type(self)(*counts, side_titles=self.side_titles, unit_in_doubt=self.unit_in_doubt)

    @property
    def degree(self) -> Floats:
        """Each node's number of edges, out and in together, in the order of `names`."""
        source, target, count = self.linked
        return np.add(*(np.bincount(end, count, self.nodes) for end in (source, target)))

    def counts_of(self, source: Ints, target: Ints) -> Ints:
        """The count of each of these pairs, given as two arrays of positions in `names`."""
        links = self.space.key(self.linked.source, self.linked.target)
        return np.append(self.linked.count, 0)[positions(links, self.space.key(source, target))]


Kind = TypeVar("Kind", bound=StoredNetwork)


def links_by_name(network: StoredNetwork) -> Links:
    """The links, with each node numbered by its place in `order`."""
    if (np.diff(network.order) > 0).all():
        return network.linked
    place, (source, target, count) = np.argsort(network.order), network.linked
    return add_up(place[source], place[target], count, network.nodes, network.directed)


def _digest(*values: object) -> str:
    def plain(value: Any) -> object:
        if not isinstance(value, np.ndarray | np.generic):
            return [getattr(value, one.name) for one in fields(value)]
        wide = np.ascontiguousarray(value, float if value.dtype.kind == "f" else np.int64)
        return hashlib.sha256(wide.data).hexdigest()

    return hashlib.sha256(json.dumps(values, default=plain).encode()).hexdigest()
