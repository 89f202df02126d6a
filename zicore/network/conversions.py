"""Other libraries' frames, matrices and graphs, to and from the arguments of `build_network`."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import sparse

from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError, ZicoreError
from zicore.network.links import Links
from zicore.network.mirrors import mirror_of
from zicore.network.names import as_name
from zicore.network.parts import MOST_VALUES, Grouping, RowLabels, grouping_of
from zicore.network.periods import PERIODS
from zicore.network.sides import PLAIN_TITLES, two_mode_names
from zicore.network.stored import StoredNetwork
from zicore.network.times import clock_seconds, from_local, unix_seconds

Series: TypeAlias = "pd.Series[Any]"

_PLAIN_END = re.compile("source|target|from|to|src|dst|sender|receiver|[uvijabxy]")
_SAMPLED_ROWS, _MOST_COLUMNS = 100_000, 60
_FEWEST_PAIRS = 12  # in fewer, the two ends can miss each other by chance


Columns = Mapping[str, Sequence[Any]]


def frame_rows(
    frame: pd.DataFrame,
    source: Hashable,
    target: Hashable,
    count: Hashable,
    time: Hashable,
    by: Hashable,
    two_mode: bool | None,
    zone: str | None,
) -> dict[str, Any]:
    if not isinstance(frame, pd.DataFrame):
        raise not_a("pandas DataFrame", frame)
    notes, titles = [], list(frame.columns)
    if count is None:
        count = next((title for title in titles if str(title).lower() in ("count", "weight")), None)
        if count is not None:
            notes.append(f"Took the column {count!r} as the counts.")
    if by not in titles and str(by).strip().lower() in PERIODS:
        by = None
    used = [title for title in (source, target, count, time) if title is not None]
    for title in used if by is None else [*used, by]:
        if title not in titles:
            raise ReadError(
                f"There is no column {title!r}. Choose one of {str(titles)[1:-1]}. A log can also "
                f"be divided by {', '.join(PERIODS)}."
            )
        if titles.count(title) > 1:
            raise ReadError(f"Two columns are titled {title!r}. Rename one of them.")
    whole = frame[source].notna() & frame[target].notna()
    if not whole.all():
        notes.append(f"Left out {counted(int((~whole).sum()), 'row')} with a missing end.")
        frame = frame[whole]
    codes, labels = pd.factorize(pd.concat([frame[source], frame[target]]))
    merged, names = pd.factorize(np.array([as_name(label) for label in labels], dtype=object))
    ends = merged[codes].reshape(2, -1)
    rows: dict[str, Any] = {"notes": notes, "zone": zone}
    if two_mode is None and _never_overlap(ends):
        apart = f"No name stands under both {source!r} and {target!r}"
        if two_mode := _name_two_kinds(source, target):
            notes.append(f"{apart}, so the network is two-mode. Give two_mode=False if it is not.")
        else:
            rows["doubts"] = [f"{apart}. If they are two kinds of node, give two_mode=True."]
    if two_mode:
        # Each end's names are nodes of their own, even where both ends use a name.
        ends[1] += len(names)
        nodes, places = np.unique(ends, return_inverse=True)
        rows |= {"second": nodes >= len(names), "side_titles": (str(source), str(target))}
        names, ends = names[nodes % len(names)], places.reshape(2, -1)
    weight = None if count is None else numbers_of(frame[count])
    if time is not None:
        rows |= _times(frame[time], zone)
    if by is not None:
        rows["by"] = _labels(frame[by])
        if time is not None and by in PERIODS:
            notes.append(f"Divided by the column {by!r}, and not by the {by} of each time.")
    rows["groupings"] = _groupings(frame.drop(columns=used), ends, weight, bool(two_mode))
    return rows | {"names": names, "source": ends[0], "target": ends[1], "count": weight}


def not_a(kind: str, value: object) -> ReadError:
    return ReadError(
        f"Expected a {kind} and got a {type(value).__name__}. Use the Network.from_ method for it."
    )


def numbers_of(column: Series) -> Floats:
    if column.dtype.kind in "mM":
        raise ReadError(f"The column {column.name!r} holds times. Choose a column of counts.")
    return pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)


def _groupings(
    unused: pd.DataFrame, ends: Ints, weight: Floats | None, two_mode: bool
) -> list[Grouping]:
    """The columns that could name sites or seasons, measured on a share of the rows."""
    some = np.arange(0, len(unused), len(unused) // _SAMPLED_ROWS + 1)
    some = some if weight is None else some[weight[some] > 0]
    found = []
    for _, column in unused.iloc[some, :_MOST_COLUMNS].items():
        with suppress(TypeError):  # a column of lists
            if 1 < column.nunique() <= MOST_VALUES:
                found.append(grouping_of(_labels(column), ends[0, some], ends[1, some], two_mode))
    return list(filter(None, found))


def _labels(column: Series) -> RowLabels:
    ordered = bool(getattr(column.dtype, "ordered", False))
    if column.dtype.kind == "M":
        column = column.astype(str).mask(column.isna())  # without 00:00:00, if all are dates
    codes, values = pd.factorize(column, sort=ordered)
    return RowLabels(str(column.name), [as_name(value) for value in values], codes, ordered)


def _never_overlap(ends: Ints) -> bool:
    return not np.isin(ends[0], ends[1]).any() and len(np.unique(ends, axis=1).T) >= _FEWEST_PAIRS


def _name_two_kinds(*titles: Hashable) -> bool:
    """False for titles such as source and target, or node1 and node2."""
    first, second = (set(re.findall(r"[^\W\d_]+", str(one).lower())) - {"id"} for one in titles)
    plain = any(map(_PLAIN_END.fullmatch, first | second))
    return bool(first and second) and first != second and not plain


def _times(column: Series, zone: str | None) -> dict[str, Any]:
    kind = pd.api.types.infer_dtype(column)
    found: dict[str, Any] = {"dated": kind.startswith("date")}
    if found["dated"]:
        seconds = _since_1970(column)
        if column.dtype.kind == "M":
            local, rules = column.dt.tz_localize(None), column.dt.tz
        else:  # Python's own dates, whose offsets may differ
            local = column.map(lambda time: pd.Timestamp(time).tz_localize(None))
            rules = getattr(column.iloc[0], "tzinfo", None)
        if zone and rules is None:
            seconds = from_local(seconds, zone)
        found["ahead"] = np.rint(_since_1970(local) - seconds)
        # zoneinfo has the name as `key`, and pytz, which pandas 2 uses, as `zone`.
        found["zone"] = zone or getattr(rules, "key", None) or getattr(rules, "zone", None)
    elif column.dtype.kind in "Om" and any(clock_seconds(time) is not None for time in column[:1]):
        codes, distinct = column.factorize()
        seconds = np.array([*map(clock_seconds, distinct), None], float)[codes]
        found["clock"] = True
    else:
        seconds = numbers_of(column)
    if not np.isfinite(seconds).all():
        raise ReadError(
            f"Row {column.index[int(np.isfinite(seconds).argmin())]!r} has no usable time. Give "
            "numbers or datetimes in every row; pandas.to_datetime makes those of text."
        )
    if zone and not found["dated"] and (unix := unix_seconds(seconds)) is not None:
        seconds, found["dated"] = unix, True
    return found | {"times": seconds}


def _since_1970(dates: Series) -> Floats:
    """Dates without a zone are taken as UTC."""
    passed = pd.to_datetime(dates, utc=True) - pd.Timestamp("1970", tz="UTC")
    return numbers_of(passed.dt.total_seconds())


def matrix_rows(
    matrix: Any, names: Iterable[Hashable] | None, directed: bool | None, two_mode: bool | None
) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if isinstance(matrix, pd.DataFrame):
        numbered = all(isinstance(axis, pd.RangeIndex) for axis in matrix.axes)
        matrix = matrix.rename(index=as_name, columns=as_name)
        down, across = matrix.axes
        same = sorted(down) == sorted(across)
        if two_mode is None:
            two_mode = not same and (numbered or not down.isin(across).any())
        if two_mode:
            found["side_titles"] = str(down.name or ""), str(across.name or "")
        elif same:
            matrix, across = matrix[down], []
        else:
            raise ReadError(
                "The matrix has different labels on its rows and columns. Give one whose rows and "
                "columns are the same nodes, or two_mode=True if they are two kinds of node."
            )
        names = [*down, *across] if names is None else names
    try:
        matrix = matrix if sparse.issparse(matrix) else np.asarray(matrix, float)
        rows, columns = matrix.shape
    except (TypeError, ValueError) as error:
        raise ReadError(
            "The matrix is not a table of numbers, in the shape of rows and columns. "
            "Give it counts."
        ) from error
    if two_mode is None:
        two_mode = rows != columns
    elif not two_mode and rows != columns:
        raise ReadError(
            f"The matrix has shape {matrix.shape}. Give a square one, or two_mode=True."
        )
    own = [*range(rows), *range(columns if two_mode else 0)]
    labels = [as_name(name) for name in (own if names is None else names)]
    if len(labels) != len(own):
        raise ReadError(
            f"There are {len(labels)} names for {rows} rows and {columns} columns. Give one for "
            "each row, and if it is two-mode then one for each column."
        )
    cells = sparse.coo_array(matrix, dtype=float)
    source, target = cells.coords
    if two_mode:
        target, found["second"] = target + rows, np.arange(len(own)) >= rows
        found["notes"] = ["The rows and columns are two kinds of node, so the network is two-mode."]
    elif directed is None:
        steps = (target - source)[cells.data != 0]
        triangular = not ((steps > 0).any() and (steps < 0).any())
        directed = not triangular and not mirror_of(labels, Links(source, target, cells.data)).found
        shape = "triangular" if triangular else "asymmetric" if directed else "symmetric"
        kind = "directed" if directed else "undirected"
        found["notes"] = [f"The matrix is {shape}, so it is read as {kind}."]
    ends = {"source": source, "target": target, "directed": directed}
    return found | ends | {"names": labels, "count": cells.data}


def as_networkx(network: StoredNetwork) -> Any:
    try:
        import networkx
    except ImportError:
        raise ZicoreError("This needs networkx. Install it with pip install networkx.") from None
    space = network.space
    columns: Columns = network.node_columns
    graph = networkx.DiGraph() if space.directed else networkx.Graph()
    if space.two_mode:
        graph.graph["sides"] = list(network.side_titles)
        columns = _beside({"bipartite": (space.second * 1).tolist()}, columns)
    graph.add_nodes_from(
        (name, {title: values[node] for title, values in columns.items() if values[node] != ""})
        for node, name in enumerate(network.names)
    )
    graph.add_weighted_edges_from(network.to_pandas().itertuples(index=False))
    return graph


def as_igraph(network: StoredNetwork) -> Any:
    import igraph

    space, links, columns = network.space, network.linked, network.node_columns
    own: dict[str, Sequence[Any]] = {"name": network.names}
    if space.two_mode:
        own["type"] = space.second.tolist()
    return igraph.Graph(
        network.nodes,
        np.transpose(links[:2]).tolist(),
        space.directed,
        graph_attrs={"sides": list(network.side_titles)} if space.two_mode else {},
        vertex_attrs=_beside(own, columns),
        edge_attrs={"weight": links.count.tolist()},
    )


def _beside(own: Columns, attributes: Columns) -> Columns:
    """The library's own attributes keep their names, and a user's of the same name gives way."""
    return {**own} | {
        f"{title} (attribute)" if title in own else title: values
        for title, values in attributes.items()
    }


def igraph_rows(graph: Any, count: str, two_mode: bool | None) -> dict[str, Any]:
    if not hasattr(graph, "get_edgelist"):
        raise not_a("graph of igraph's", graph)
    columns = {title: graph.vs[title] for title in graph.vs.attributes()}
    labels = columns.pop("name", range(graph.vcount()))
    edges = [(*edge.tuple, edge.attributes().get(count)) for edge in graph.es]
    titles = graph["sides"] if "sides" in graph.attributes() else None
    return _graph_rows(labels, columns, edges, graph.is_directed(), two_mode, "type", titles)


def networkx_rows(graph: Any, count: str, two_mode: bool | None) -> dict[str, Any]:
    if not hasattr(graph, "is_multigraph"):
        raise not_a("graph of networkx's", graph)
    place = {node: position for position, node in enumerate(graph)}
    edges = [(place[one], place[other], weight) for one, other, weight in graph.edges(data=count)]
    columns, titles = list(graph.nodes.values()), graph.graph.get("sides")
    return _graph_rows(place, columns, edges, graph.is_directed(), two_mode, "bipartite", titles)


def _graph_rows(
    labels: Iterable[Any],
    attributes: Any,
    edges: Any,
    directed: bool,
    two_mode: bool | None,
    mark: str,
    titles: Any,
) -> dict[str, Any]:
    """The arguments of `build_network`. The node attribute `mark` may hold two sides."""
    names, table = [as_name(label) for label in labels], pd.DataFrame(attributes)
    source, target = np.array([edge[:2] for edge in edges], int).reshape(-1, 2).T
    count = numbers_of(pd.Series([1 if weight is None else weight for *_, weight in edges]))
    rows = {"source": source, "target": target, "count": count, "directed": directed}
    marks = table.get(mark, pd.Series([None]))
    side, kinds = pd.factorize(marks.map(as_name, na_action="ignore"), sort=True)
    marked = len(kinds) == 2 and side.min() == 0
    if two_mode is None:
        two_mode = marked and bool((side[source] != side[target]).all())
    if two_mode:
        if not marked:
            raise ReadError(
                "The graph does not say which node is on which side. Give every node the "
                f"attribute {mark!r}, with one of two values."
            )
        if not (isinstance(titles, list | tuple) and len(titles) == 2):
            titles = PLAIN_TITLES if {*kinds} <= {"0", "1", "2", "False", "True"} else tuple(kinds)
        names, table = two_mode_names(names, side == 1, titles), table.drop(columns=mark)
        rows |= {"second": side == 1, "side_titles": titles}
    return rows | {"names": names, "attributes": table.reindex(range(len(names))).set_axis(names)}
