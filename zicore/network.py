"""The immutable network of counts on which everything else works."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from zicore import _convert
from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError, ZicoreError

MAX_EDGES = 2**53
"""Past this total, floating point no longer counts exactly."""


@dataclass(frozen=True, eq=False)
class Events:
    """The timed rows of a network, loops included. Times are seconds since 1970 if `dated`."""

    time: Floats
    source: Ints
    target: Ints
    count: Ints
    dated: bool


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Nodes, and how often each pair of them interacted.

    A *link* is a connected pair, and an *edge* is one interaction. Make a network with
    `read_network`, `load_dataset` or one of the `from_` methods.

    >>> net = Network.from_matrix([[0, 3, 0], [3, 0, 1], [0, 1, 0]])
    >>> net.nodes, net.links, net.edges
    (3, 2, 4)
    """

    names: tuple[str, ...]
    # One entry a link, in order of (source, target); source <= target where undirected.
    _source: Ints
    _target: Ints
    _count: Ints
    directed: bool
    with_loops: bool
    loops: int = 0
    """Edges from a node to itself in the input, whether they were kept or not."""
    name: str = "network"
    notes: tuple[str, ...] = ()
    """What was guessed or left out on the way in."""
    _attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    _events: Events | None = None

    def __post_init__(self) -> None:
        for array in (self._source, self._target, self._count):
            array.setflags(write=False)

    @classmethod
    def from_pandas(
        cls,
        frame: pd.DataFrame,
        source: Hashable = "source",
        target: Hashable = "target",
        count: Hashable | None = None,
        *,
        time: Hashable | None = None,
        directed: bool = False,
        loops: bool = False,
        attributes: pd.DataFrame | None = None,
    ) -> Network:
        """From an edge list. Rows of the same pair add up.

        With no `count`, a column named "count" or "weight" is taken, and else each row counts
        once. `attributes` is indexed by node name.
        """
        rows = _convert.frame_rows(frame, source, target, count, time, attributes)
        return build_network(**rows, directed=directed, loops=loops)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        names: Iterable[Hashable] | None = None,
        *,
        directed: bool | None = None,
        loops: bool = False,
    ) -> Network:
        """From a square array, sparse matrix or labelled frame, with rows as sources.

        Unless `directed` says otherwise, a symmetric or triangular matrix is undirected.
        """
        return build_network(**_convert.matrix_rows(matrix, names, directed), loops=loops)

    @classmethod
    def from_igraph(cls, graph: Any, count: str = "weight", *, loops: bool = False) -> Network:
        """From an igraph graph. An edge without the attribute `count` counts once."""
        return build_network(**_convert.igraph_rows(graph, count), loops=loops)

    @classmethod
    def from_networkx(cls, graph: Any, count: str = "weight", *, loops: bool = False) -> Network:
        """From any networkx graph. An edge without the attribute `count` counts once."""
        return build_network(**_convert.networkx_rows(graph, count), loops=loops)

    @property
    def nodes(self) -> int:
        """N, with isolated nodes."""
        return len(self.names)

    @property
    def links(self) -> int:
        """M, the number of pairs that interacted."""
        return len(self._count)

    @property
    def edges(self) -> int:
        """m, the number of interactions."""
        return int(self._count.sum())

    @property
    def pairs(self) -> int:
        """The number of pairs that could have interacted."""
        between = self.nodes * (self.nodes - 1) // (1 if self.directed else 2)
        return between + self.nodes * self.with_loops

    @property
    def density(self) -> float:
        """d, the share of pairs that are links."""
        return self.links / self.pairs

    @property
    def edges_per_pair(self) -> float:
        """ρ, the mean count over all pairs."""
        return self.edges / self.pairs

    @property
    def attributes(self) -> pd.DataFrame:
        """The nodes' attributes as text, by name. A missing value is the empty string."""
        return pd.DataFrame(self._attributes, index=pd.Index(self.names, name="node"))

    @property
    def time_span(self) -> tuple[float, float] | None:
        """The first and the last time, or None for a network without times."""
        if self._events is None:
            return None
        return float(self._events.time.min()), float(self._events.time.max())

    @cached_property
    def _digest(self) -> str:
        """Differs for any two networks that a computation could tell apart."""
        head = [self.names, self.directed, self.with_loops, self._attributes]
        digest = hashlib.sha256(json.dumps(head).encode())
        arrays: list[Any] = [self._source, self._target, self._count]
        if (events := self._events) is not None:
            arrays += [events.time, events.source, events.target, events.count]
        for array in arrays:
            digest.update(np.ascontiguousarray(array).data)
        return digest.hexdigest()

    @cached_property
    def _untimed(self) -> Network:
        """Without its timed rows, which fits have no use for and which are slow to send."""
        return self if self._events is None else replace(self, _events=None)

    @property
    def _degree(self) -> Floats:
        """Each node's edges, out and in together."""
        ends = (self._source, self._target)
        return np.add(*(np.bincount(end, self._count, self.nodes) for end in ends))

    def to_matrix(self) -> Any:
        """The counts as a SciPy sparse array, in the order of `names`; symmetric if undirected."""
        shape = (self.nodes, self.nodes)
        matrix = sparse.csr_array((self._count, (self._source, self._target)), shape=shape)
        return matrix if self.directed else (matrix + sparse.triu(matrix, 1).T).tocsr()

    def to_pandas(self) -> pd.DataFrame:
        """One row a link, with the columns source, target and count."""
        names = np.array(self.names, dtype=object)
        return pd.DataFrame(
            {"source": names[self._source], "target": names[self._target], "count": self._count}
        )

    def between(self, start: float, end: float) -> Network:
        """The interactions from `start` to `end`, both included, and the nodes that took part."""
        if (events := self._events) is None:
            raise ZicoreError("This network has no times. Read it with a time column.")
        inside = (events.time >= start) & (events.time <= end)
        if not inside.any():
            raise ZicoreError("No interaction falls in this time window. Widen the window.")
        kept, ends = np.unique([events.source[inside], events.target[inside]], return_inverse=True)
        source, target = ends.reshape(2, -1)
        note = (
            f"The time window keeps {int(inside.sum()):,} of {len(inside):,} rows, "
            f"and the {len(kept):,} of {self.nodes:,} nodes that take part in them."
        )
        window = build_network(
            [self.names[node] for node in kept],
            source,
            target,
            events.count[inside],
            directed=self.directed,
            loops=self.with_loops,
            attributes=self.attributes.iloc[kept],
            times=events.time[inside],
            dated=events.dated,
            name=self.name,
            sort=False,
        )
        return replace(window, notes=(*self.notes, note))

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return (
            f"Network({self.name!r}: {self.nodes:,} nodes, {self.links:,} links, "
            f"{self.edges:,} edges, {kind}{', with loops' if self.with_loops else ''})"
        )


def with_links(network: Network, source: Ints, target: Ints, count: Ints) -> Network:
    """The nodes of `network` with other links, which may be none."""
    source, target, count = add_up(source, target, count, network.nodes, network.directed)
    loops = int(count[source == target].sum())
    return replace(
        network, _source=source, _target=target, _count=count, loops=loops, notes=(), _events=None
    )


def name_order(names: Sequence[str]) -> Ints:
    """The positions of `names` in order: whole numbers by value, then the rest as text."""
    keys = [
        "0" + name.zfill(20) + name if name.isdigit() and len(name) <= 20 else "1" + name
        for name in names
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def add_up(
    source: Ints, target: Ints, count: Ints, nodes: int, directed: bool
) -> tuple[Ints, Ints, Ints]:
    """One row for each pair with a positive total, in order of (source, target)."""
    node_bits, count_bits = nodes.bit_length(), int(count.max(initial=0)).bit_length()
    pair = np.array(source, np.int64) if directed else np.minimum(source, target, dtype=np.int64)
    pair <<= node_bits
    pair |= target if directed else np.maximum(source, target)
    if 2 * node_bits + count_bits < 64:
        # Sorting numbers is several times faster than sorting by them, so the count rides along.
        pair <<= count_bits
        pair |= count
        pair.sort()
        count = pair & (2**count_bits - 1)
        pair >>= count_bits
    else:
        order = np.argsort(pair)
        pair, count = pair[order], count[order].astype(np.int64)
    first = np.ones(len(pair), bool)
    np.not_equal(pair[1:], pair[:-1], out=first[1:])
    if not first.all():
        again = np.flatnonzero(~first)
        repeats, count = count[again], count[first]
        np.add.at(count, again - np.arange(1, len(again) + 1), repeats)
        pair = pair[first]
    if not count.all():
        pair, count = pair[count > 0], count[count > 0]
    return pair >> node_bits, np.bitwise_and(pair, 2**node_bits - 1, out=pair), count


def build_network(
    names: Sequence[str],
    source: Ints,
    target: Ints,
    count: Ints | Floats | None = None,
    *,
    directed: bool,
    loops: bool,
    attributes: pd.DataFrame | None = None,
    times: Floats | None = None,
    dated: bool = False,
    notes: Iterable[str] = (),
    name: str = "network",
    sort: bool = True,
) -> Network:
    """Check rows of (source, target, count) and add them up. Every way in ends here.

    `source` and `target` are positions in `names`, and `attributes` is indexed by name. `sort`
    puts the nodes in order of name, so that the order of the rows changes nothing.
    """
    names, said = list(names), list(notes)
    _check_names(names)
    source, target = np.asarray(source, np.int32), np.asarray(target, np.int32)
    counts = _whole_counts(count, names, source, target)
    if sort and (np.diff(order := name_order(names)) < 0).any():
        place = np.argsort(order).astype(np.int32)
        names, source, target = [names[i] for i in order], place[source], place[target]
    events = (
        None if times is None else Events(np.array(times, float), source, target, counts, dated)
    )

    own = source == target
    loop_edges = int(counts[own].sum())
    if loop_edges and not loops:
        counts = np.where(own, 0, counts)
        said.append(
            f"Left out {counted(loop_edges, 'loop')} (edges from a node to itself). "
            "Turn loops on to keep them."
        )
    links = add_up(source, target, counts, len(names), directed)
    if not len(links[2]):
        raise ReadError(
            "Every edge is a loop, and loops are left out. Turn loops on, or check the two ends."
            if loop_edges
            else "The network has no edge. At least one pair needs a count above 0."
        )
    if links[2].max() == 1:
        said.append(
            "Every count is 1, so there is little for zero-inflation to show. "
            "It needs pairs that interact many times."
        )
    columns = _convert.attribute_columns(attributes, names)
    return Network(
        tuple(names), *links, directed, loops, loop_edges, name, tuple(said), columns, events
    )


def _check_names(names: list[str]) -> None:
    if len(names) < 2:
        found = f"only one node, {names[0]!r}" if names else "no nodes and no edge"
        raise ReadError(f"The network has {found}. It needs at least two nodes that interact.")
    if len(set(names)) < len(names):
        index = pd.Index(names)
        twice = index[index.duplicated()][0]
        raise ReadError(f"Two nodes are named {twice!r}. Give each node a name of its own.")


def _whole_counts(
    count: Ints | Floats | None, names: list[str], source: Ints, target: Ints
) -> Ints:
    if count is None:
        return np.ones(len(source), np.int64)
    values = np.asarray(count, float)
    faults = (
        (~np.isfinite(values), "is not a number. Fill it in, or remove the row"),
        (values < 0, "is negative. Counts say how often a pair met, so remove or correct it"),
        (values != np.floor(values), "is not a whole number. Divide by a unit and round"),
    )
    for wrong, reason in faults:
        if wrong.any():
            row = int(wrong.argmax())
            pair = f"{names[source[row]]!r} and {names[target[row]]!r}"
            shown = f"{values[row]:g} " if np.isfinite(values[row]) else ""
            raise ReadError(f"The count {shown}of {pair} {reason}.")
    if values.max(initial=0) >= MAX_EDGES or values.sum() >= MAX_EDGES:
        raise ReadError(
            f"The counts add up to more than {MAX_EDGES:.0e}. Check that the column holds counts "
            "and not times or ids, or divide it by a unit."
        )
    return values.astype(np.int64)
