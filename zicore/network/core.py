"""The immutable network of counts on which everything else works."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from zicore._html import as_html
from zicore._types import Bools, Floats, Ints
from zicore.errors import ReadError, ZicoreError
from zicore.network import conversions
from zicore.network.links import Events, Links, add_up
from zicore.network.mirrors import mirror_of
from zicore.network.names import attribute_columns, check_names, name_order
from zicore.network.pair_table import pair_columns
from zicore.network.parts import Grouping, RowLabels, tidy_labels
from zicore.network.periods import period_labels
from zicore.network.sides import (
    PLAIN_TITLES,
    Side,
    distinct_titles,
    shared_groups,
    shared_in_parts,
    side_number,
    two_mode_names,
)
from zicore.network.space import NodePairs, PairSpace
from zicore.network.stored import StoredNetwork
from zicore.network.subsets import ALL_ONES, Parts, links_in, newly_divided, window_of, with_parts
from zicore.network.times import events_of, in_zone, seconds_of
from zicore.network.units import shared_divisor, unit_doubt, whole_counts


@dataclass(frozen=True, eq=False, repr=False)
class Network(StoredNetwork):
    """Nodes, and how often each pair of them interacted.

    A *link* is a connected pair, and an *edge* is one interaction. Make a network with
    `read_network`, `load_dataset` or one of the `from_` methods.

    >>> net = Network.from_matrix([[0, 3, 0], [3, 0, 1], [0, 1, 0]])
    >>> net.nodes, net.links, net.edges
    (3, 2, 4)
    """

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
        two_mode: bool | None = None,
        by: Hashable | None = None,
        unit: float | None = None,
        mirrored: str | None = None,
        zone: str | None = None,
    ) -> Network:
        """Make a network from an edge list. Rows of the same pair add up.

        Parameters
        ----------
        frame : pandas.DataFrame
            One row for each pair, or for each interaction.
        source, target : column, default "source" and "target"
            The two ends.
        count : column, optional
            By default a column named "count" or "weight", and else each row counts once.
        time : column, optional
            Numbers, datetimes or clock times, which `between` then uses.
        directed, loops : bool, default False
            Whether a → b differs from b → a, and whether a node can meet itself.
        attributes : pandas.DataFrame, optional
            The nodes' attributes, indexed by node name.
        two_mode : bool, optional
            Whether the two ends are two kinds of node. By default they are if they share no
            name in a list that is long enough to tell, and are not titled as source and target.
        by : column or {"hour", "day", "week", "month", "year"}, optional
            What divides the rows into `parts`, such as their site. The network still pools them.
        unit : float, optional
            The weight of one interaction, by which the counts are divided. Without it, counts that
            share a divisor raise a doubt; 1 confirms them.
        mirrored : {"once", "sum"}, optional
            For an undirected pair that is given both ways, whether to keep the larger count or to
            add the two. By default they are added, unless a list without times has the same counts
            both ways, exactly or but for a typo.
        zone : str, optional
            A time zone such as "Australia/Sydney", whose days are used. Numbers are then Unix
            times, and datetimes without a zone are local. By default, the column's own zone.

        Examples
        --------
        >>> visits = pd.DataFrame({"plant": ["rose", "iris"], "bee": ["b1", "b1"], "n": [3, 1]})
        >>> Network.from_pandas(visits, "plant", "bee", "n", two_mode=True).pairs
        2
        """
        if two_mode is None and (directed or loops):
            two_mode = False
        rows = conversions.frame_rows(frame, source, target, count, time, by, two_mode, zone)
        network = build_network(
            **rows,
            attributes=attributes,
            directed=directed,
            loops=loops,
            unit=unit,
            mirrored=mirrored,
        )
        return network if by is None or "by" in rows else network.divided(str(by))

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        names: Iterable[Hashable] | None = None,
        *,
        directed: bool | None = None,
        loops: bool = False,
        two_mode: bool | None = None,
        unit: float | None = None,
        mirrored: str | None = None,
    ) -> Network:
        """Make a network from a matrix of counts, with rows as sources.

        Parameters
        ----------
        matrix : array, SciPy sparse matrix or labelled pandas.DataFrame
        names : iterable, optional
            A name for each row and, if two-mode, then one for each column. By default a frame's
            labels, or else 0, 1, 2, ….
        directed : bool, optional
            By default a triangular matrix is undirected, and so is one that is symmetric,
            exactly or but for a typo.
        loops : bool, default False
            Whether to keep the diagonal.
        two_mode : bool, optional
            Whether rows and columns are two kinds of node. By default they are if their labels
            have nothing in common, or if the matrix has no labels and is not square.
        unit : float, optional
            The weight of one interaction, by which the counts are divided. Without it, counts that
            share a divisor raise a doubt; 1 confirms them.
        mirrored : {"once", "sum"}, optional
            As in `from_pandas`.

        Examples
        --------
        >>> [len(side) for side in Network.from_matrix([[0, 3, 1], [2, 0, 0]]).sides]
        [2, 3]
        """
        rows = conversions.matrix_rows(matrix, names, directed, two_mode)
        return build_network(**rows, loops=loops, unit=unit, mirrored=mirrored, sort=False)

    @classmethod
    def from_igraph(
        cls,
        graph: Any,
        count: str = "weight",
        *,
        loops: bool = False,
        two_mode: bool | None = None,
        unit: float | None = None,
    ) -> Network:
        """Make a network from an igraph graph, with its vertex attributes.

        Parameters
        ----------
        graph : igraph.Graph
        count : str, default "weight"
            The edge attribute that holds the counts. An edge without it counts once.
        loops : bool, default False
        two_mode : bool, optional
            By default true for a bipartite graph, whose attribute `type` marks the sides.
        unit : float, optional
            The weight of one interaction, by which the counts are divided. Without it, counts that
            share a divisor raise a doubt; 1 confirms them.
        """
        rows = conversions.igraph_rows(graph, count, two_mode)
        return build_network(**rows, loops=loops, unit=unit, sort=False)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        count: str = "weight",
        *,
        loops: bool = False,
        two_mode: bool | None = None,
        unit: float | None = None,
    ) -> Network:
        """Make a network from any networkx graph, with its node attributes.

        Parameters
        ----------
        graph : networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
        count : str, default "weight"
            The edge attribute that holds the counts. An edge without it counts once.
        loops : bool, default False
        two_mode : bool, optional
            By default true for a graph whose node attribute `bipartite` marks two sides.
        unit : float, optional
            The weight of one interaction, by which the counts are divided. Without it, counts that
            share a divisor raise a doubt; 1 confirms them.
        """
        rows = conversions.networkx_rows(graph, count, two_mode)
        return build_network(**rows, loops=loops, unit=unit, sort=False)

    @property
    def two_mode(self) -> bool:
        """Whether there are two kinds of node, and pairs only between the kinds."""
        return self.space.two_mode

    @property
    def sides(self) -> tuple[Side, Side] | None:
        """The names on each side of a two-mode network, each with a `title`; otherwise None."""
        if not (cut := self.space.first_side):
            return None
        first, second = self.side_titles
        return Side.of(self.names[:cut], first), Side.of(self.names[cut:], second)

    @property
    def links(self) -> int:
        """M, the number of pairs that interacted."""
        return len(self.linked.count)

    @property
    def edges(self) -> int:
        """m, the number of interactions."""
        return int(self.linked.count.sum())

    @property
    def pairs(self) -> int:
        """The number of pairs that could have interacted, less any that were not observed."""
        return self.space.size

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
        return pd.DataFrame(self.node_columns, index=pd.Index(self.names, name="node"))

    @property
    def pair_titles(self) -> tuple[str, ...]:
        """The columns of the table of pairs."""
        return tuple(self.pair_columns)

    @property
    def parts(self) -> Mapping[str, Network]:
        """The sites, days or files that `by=` told apart, by title. Empty if there are none.

        Each part holds the nodes that have an edge in it.

        Examples
        --------
        >>> rows = pd.DataFrame({"source": [*"aab"], "target": [*"bbc"], "site": [*"XYY"]})
        >>> parts = Network.from_pandas(rows, by="site").parts
        >>> {title: part.names for title, part in parts.items()}
        {'X': ('a', 'b'), 'Y': ('a', 'b', 'c')}
        """
        return Parts(self)

    @property
    def time_span(self) -> tuple[float, float] | None:
        """The first and the last time, or None for a network without times."""
        if self.events is None:
            return None
        return float(self.events.time.min()), float(self.events.time.max())

    def to_matrix(self) -> Any:
        """The counts as a square SciPy sparse array, in the order of `names`.

        It is symmetric unless the network is directed.
        """
        source, target, count = self.linked
        matrix = sparse.csr_array((count, (source, target)), shape=(self.nodes, self.nodes))
        return matrix if self.directed else (matrix + sparse.triu(matrix, 1).T).tocsr()

    def to_networkx(self) -> Any:
        """A networkx Graph or DiGraph, with the counts as `weight` and the nodes' attributes.

        The sides of a two-mode network are the node attribute `bipartite`.
        """
        return conversions.as_networkx(self)

    def to_igraph(self) -> Any:
        """An igraph Graph, with the counts as `weight`, and each node's `name` and attributes.

        The sides of a two-mode network are the vertex attribute `type`.
        """
        return conversions.as_igraph(self)

    def with_pair_table(self, frame: pd.DataFrame) -> Network:
        """The same network, with values for its pairs that can serve as covariates or exposure.

        Parameters
        ----------
        frame : pandas.DataFrame
            A row for each pair: its two nodes (the columns source and target, or else the first
            two) and its values. Or a matrix with the nodes' names on its rows and columns, which
            becomes the column "value". Text columns become categories. The columns are added to
            any that the network has.

        Examples
        --------
        >>> net = Network.from_matrix([[0, 3, 0], [3, 0, 1], [0, 1, 0]], ["a", "b", "c"])
        >>> far = pd.DataFrame({"source": [*"aab"], "target": [*"bcc"], "km": [1, 9, 4]})
        >>> net.with_pair_table(far).pair_titles
        ('km',)
        """
        found, notes = pair_columns(frame, self.names, self.side_titles, self.space, self.linked)
        return replace(self, pair_columns=self.pair_columns | found, notes=(*self.notes, *notes))

    def project(self, side: int | str) -> Network:
        """The one-mode network of one side, counting the nodes of the other that two share.

        Parameters
        ----------
        side : str or int
            The side to keep: its title, or 0 or 1.

        Examples
        --------
        >>> clubs = Network.from_matrix([[1, 1], [1, 1], [0, 1]], ["a", "b", "c", "x", "y"])
        >>> clubs.project(0).to_pandas()["count"].tolist()
        [2, 1, 1]
        """
        if self.sides is None:
            raise ZicoreError("Only a two-mode network has a projection. Read it as two-mode.")
        number = side_number(side, self.side_titles)
        kept, other = self.sides[number], self.sides[1 - number]
        links = shared_groups(self.space, self.linked, number)
        if not len(links.count):
            raise ReadError(
                f"No two nodes of the side {kept.title!r} share a node of the other side, so the "
                "projection has no link. Project on the other side, or keep both."
            )
        note = (
            f"Projected on the side {kept.title!r}: a pair's count is the number of nodes of the "
            f"side {other.title!r} that both are linked to. One such node makes many pairs at "
            "once, so the pairs are far from independent, and tests and intervals are too sure."
        )
        attributes = self.attributes.loc[list(kept)]
        projection = build_network(
            kept,
            *links,
            directed=False,
            loops=False,
            attributes=attributes.loc[:, (attributes != "").any()],
            notes=[*(said for said in self.notes if said != ALL_ONES), note],
            name=self.name,
            sort=False,
        )
        # It counts shared nodes, whatever the unit of the links to them.
        doubts = tuple(said for said in self.doubts if said != unit_doubt(self.unit_in_doubt))
        projection = replace(projection, doubts=doubts, unit_in_doubt=0)
        if self.division is None:
            return projection
        if (found := shared_in_parts(self.space, self.division, number)) is not None:
            return with_parts(projection, *found)
        note = (
            f"The projection has no parts by {self.division.by!r}, since some nodes of the side "
            f"{other.title!r} occur in several parts, and join pairs across them."
        )
        return replace(projection, notes=(*projection.notes, note))

    def between(self, start: Any, end: Any) -> Network:
        """The interactions from `start` to `end`, both included, and the nodes that took part.

        Parameters
        ----------
        start, end : number, datetime, date, time, pandas.Timestamp, numpy.datetime64 or ISO text
            A time without a zone is on the log's own clock. An end that is a date without a
            clock includes that whole day. A log of clock times takes "09:30".

        Examples
        --------
        >>> when = pd.to_datetime(["2024-03-05 09:15", "2024-03-05 22:15", "2024-03-06 11:15"])
        >>> log = pd.DataFrame({"source": [*"aab"], "target": [*"bcc"], "time": when})
        >>> Network.from_pandas(log, time="time").between("2024-03-05", "2024-03-05").edges
        2
        """
        start, end = seconds_of(self, start), seconds_of(self, end, end=True)
        return window_of(self, events_of(self), start, end)

    def divided(self, by: str) -> Network:
        """The same log, with `parts` by "hour", "day", "week", "month" or "year"."""
        return newly_divided(self, *period_labels(self.events, by))

    def _repr_html_(self) -> str:
        busiest = self.to_pandas().nlargest(5, "count").set_index(["source", "target"])
        doubts = (f"Doubt: {doubt}" for doubt in self.doubts)
        return as_html(repr(self), *doubts, "The busiest pairs:", busiest, *self.notes)

    def __repr__(self) -> str:
        kind = self.space.kind
        if self.sides is not None:
            kind += ", " + " × ".join(f"{len(s):,} {s.title!r}" for s in self.sides)
        return (
            f"Network({self.name!r}: {self.nodes:,} nodes, {self.links:,} links, "
            f"{self.edges:,} edges, {kind}{', with loops' if self.with_loops else ''})"
        )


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
    clock: bool = False,
    ahead: Ints | Floats | None = None,
    zone: str | None = None,
    unit: float | None = None,
    mirrored: str | None = "sum",
    by: RowLabels | None = None,
    groupings: Iterable[Grouping] = (),
    notes: Iterable[str] = (),
    doubts: Iterable[str] = (),
    name: str = "network",
    sort: bool = True,
    second: Bools | None = None,
    side_titles: Sequence[str] = PLAIN_TITLES,
    unobserved: NodePairs | None = None,
    withheld: NodePairs | None = None,
) -> Network:
    """Check rows of (source, target, count) and add them up. All readers and converters end here.

    `source`, `target`, `unobserved` and `withheld` are positions in `names`, and `attributes` is
    indexed by name. `sort` puts the nodes in order of name, so that the order of the rows changes
    nothing. `second` makes the network two-mode, and marks the nodes of the second side, which
    come last. `by` names each row's part, and `ahead` is its time's offset from UTC in seconds.
    Without a `unit`, counts that share a divisor raise a doubt.
    """
    source, target = np.asarray(source, np.int32), np.asarray(target, np.int32)
    if second is not None:
        names = two_mode_names(names, second, side_titles)
    check_names(names)
    counts, on_unit = whole_counts(count, unit, names, source, target)
    said, doubts = [*notes, on_unit], list(doubts)
    if second is None and not directed:
        mirror = mirror_of(names, Links(source, target, counts), mirrored, times)
        counts = counts if mirror.once is None else counts * mirror.once
        said.append(mirror.note)
        doubts.append(mirror.doubt)
    space = PairSpace(len(names), bool(directed), bool(loops))
    order = name_order(names) if sort else np.arange(len(names))
    if second is not None:
        if len(inside := np.flatnonzero((second[source] == second[target]) & (counts > 0))):
            raise ReadError(
                f"{names[source[inside[0]]]!r} and {names[target[inside[0]]]!r} are linked, yet "
                "stand on the same side of a two-mode network. Correct their sides, or read it as "
                "one-mode."
            )
        space = PairSpace(len(names), first_side=int((~second).sum()))
        order = order[np.argsort(second[order], kind="stable")]
        if directed:
            said.append("The pairs of a two-mode network have no direction, so none is kept.")
    place = np.argsort(order).astype(np.int32)
    names, source, target = [names[i] for i in order.tolist()], place[source], place[target]
    rows, events = Links(source, target, counts), None
    if times is not None:
        events = Events(np.array(times, float), *rows, dated, clock)

    links, loop_edges, on_links = links_in(space, rows)
    divisor = 0
    if unit is None and shared_divisor(links.count):
        # Adding a pair's two ways may have doubled the counts, so each way is looked at alone.
        each_way = add_up(*rows.take(space.with_edges(rows)), len(names), True)
        divisor = shared_divisor(each_way.count)
        doubts += [unit_doubt(divisor)] if divisor else []

    def without_edges(pairs: NodePairs | None) -> Ints:
        """Where direction is dropped, a pair with edges one way was observed."""
        if pairs is None:
            return np.zeros(0, np.int64)
        ends = place[pairs[0]], place[pairs[1]]
        return np.setdiff1d(space.key(*ends)[space.allows(*ends)], space.key(*links[:2]))

    space = replace(space, unobserved=without_edges(unobserved), withheld=without_edges(withheld))
    network = Network(
        tuple(names),
        space,
        links,
        loop_edges,
        name,
        tuple(filter(None, said + on_links)),
        tuple(filter(None, doubts)),
        distinct_titles(side_titles),
        attribute_columns(attributes, names),
        events,
        groupings=tuple(groupings),
        unit_in_doubt=divisor,
    )
    network = in_zone(network, zone, ahead)
    return network if by is None else newly_divided(network, *tidy_labels(by), rows)


def require_network(value: object) -> Network:
    """`value` itself, or a refusal that says how to make a `Network` of it."""
    if isinstance(value, Network):
        return value
    if isinstance(getattr(value, "network", None), Network):
        remedy = "Give its `network`"
    else:
        ways = "read_network, load_dataset or one of the Network.from_ methods"
        remedy = f"Make one with {converter_for(value) or ways}"
    raise ZicoreError(f"Expected a Network and got a {type(value).__name__}. {remedy}.")


def converter_for(value: object) -> str:
    """The method that makes a network of another library's graph or table; otherwise empty."""
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    known = (package for package in packages if package in ("networkx", "igraph", "pandas"))
    return next((f"Network.from_{package}" for package in known), "")
