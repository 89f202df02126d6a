"""Other libraries' objects, turned into the arguments of `build_network`."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from zicore._types import Floats
from zicore.errors import ReadError


def as_name(value: Any) -> str:
    """A label as text. pandas turns whole numbers into floats beside a gap; 7.0 is still "7"."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def attribute_columns(
    attributes: pd.DataFrame | None, names: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    """Each column as text in the order of `names`, and empty where a node has no value."""
    if attributes is None or not len(attributes.columns):
        return {}
    index = pd.Index([as_name(label) for label in attributes.index])
    if index.has_duplicates:
        twice = index[index.duplicated()][0]
        raise ReadError(f"The attributes list node {twice!r} twice. Keep one row for each node.")
    if not index.isin(names).any():
        raise ReadError("The attributes name none of the nodes. Index them by node name.")
    table = attributes.astype(object).set_axis(index).reindex(list(names))
    return {
        str(title): tuple(
            "" if gap else as_name(value) for value, gap in zip(column, column.isna(), strict=True)
        )
        for title, column in table.items()
    }


def frame_rows(
    frame: pd.DataFrame,
    source: Hashable,
    target: Hashable,
    count: Hashable | None,
    time: Hashable | None,
    attributes: pd.DataFrame | None,
) -> dict[str, Any]:
    notes = []
    if count is None:
        count = next((c for c in frame.columns if str(c).lower() in ("count", "weight")), None)
        if count is not None:
            notes.append(f"Took the column {count!r} as the counts.")
    for column in (source, target, count, time):
        if column is not None and column not in frame.columns:
            known = ", ".join(map(repr, frame.columns))
            raise ReadError(f"There is no column {column!r}. Choose among {known}.")
    whole = frame[source].notna() & frame[target].notna()
    if not whole.all():
        notes.append(f"Left out {int((~whole).sum()):,} rows with a missing end.")
        frame = frame[whole]
    codes, labels = pd.factorize(pd.concat([frame[source], frame[target]]))
    merged, names = pd.factorize(np.array([as_name(label) for label in labels], dtype=object))
    ends = merged[codes].reshape(2, -1)
    rows = {"names": list(names), "source": ends[0], "target": ends[1], "notes": notes}
    if count is not None:
        rows["count"] = _numbers(frame[count])
    if time is not None:
        rows["times"], rows["dated"] = _seconds(frame[time])
    return rows | {"attributes": attributes}


def matrix_rows(
    matrix: Any, names: Iterable[Hashable] | None, directed: bool | None
) -> dict[str, Any]:
    if isinstance(matrix, pd.DataFrame):
        matrix = matrix.rename(index=as_name, columns=as_name)
        if sorted(matrix.index) != sorted(matrix.columns):
            raise ReadError(
                "The matrix has different labels on its rows and columns. "
                "Give one whose rows and columns are the same nodes."
            )
        names = matrix.index if names is None else names
        matrix = matrix[matrix.index]
    if not sparse.issparse(matrix):
        try:
            matrix = np.asarray(matrix, float)
        except (TypeError, ValueError) as error:
            raise ReadError("The matrix is not a table of numbers. Give it counts.") from error
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ReadError(f"The matrix has shape {matrix.shape}. Give a square one.")
    size = matrix.shape[0]
    labels = [as_name(name) for name in (range(size) if names is None else names)]
    if len(labels) != size:
        raise ReadError(f"There are {len(labels)} names for {size} rows. Give one for each row.")

    cells = sparse.csr_array(matrix, dtype=float)
    symmetric = not (cells != cells.T).nnz
    notes = []
    if directed is None:
        halves = sparse.triu(cells, 1).count_nonzero(), sparse.tril(cells, -1).count_nonzero()
        directed = not symmetric and all(halves)
        shape = "symmetric" if symmetric else "asymmetric" if directed else "triangular"
        notes.append(f"The matrix is {shape}, so it is read as {'un' * (not directed)}directed.")
    cells = sparse.coo_array(sparse.triu(cells) if symmetric and not directed else cells)
    rows = {"names": labels, "source": cells.row, "target": cells.col, "count": cells.data}
    return rows | {"directed": directed, "notes": notes, "sort": False}


def igraph_rows(graph: Any, count: str) -> dict[str, Any]:
    columns = {title: graph.vs[title] for title in graph.vs.attributes()}
    labels = columns.pop("name", range(graph.vcount()))
    weights = graph.es[count] if count in graph.es.attributes() else [1] * graph.ecount()
    return _graph_rows(labels, graph.get_edgelist(), weights, columns, graph.is_directed())


def networkx_rows(graph: Any, count: str) -> dict[str, Any]:
    place = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=count))
    ends = [(place[u], place[v]) for u, v, _ in edges]
    attributes = [data for _, data in graph.nodes(data=True)]
    return _graph_rows(place, ends, [edge[2] for edge in edges], attributes, graph.is_directed())


def _graph_rows(
    labels: Iterable[Any], ends: Any, weights: Iterable[Any], attributes: Any, directed: bool
) -> dict[str, Any]:
    names = [as_name(label) for label in labels]
    source, target = np.array(ends, np.int64).reshape(-1, 2).T
    return {
        "names": names,
        "source": source,
        "target": target,
        "count": _numbers(pd.Series([1 if weight is None else weight for weight in weights])),
        "attributes": pd.DataFrame(attributes, index=names),
        "directed": directed,
        "sort": False,
    }


def _numbers(column: "pd.Series[Any]") -> Floats:
    if column.dtype.kind in "mM":
        raise ReadError(f"The column {column.name!r} holds times. Choose a column of counts.")
    return pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)


def _seconds(column: "pd.Series[Any]") -> tuple[Floats, bool]:
    dated = column.dtype.kind == "M"
    if dated:
        column = (pd.to_datetime(column, utc=True) - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
    seconds = pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)
    if not np.isfinite(seconds).all():
        row = column.index[int(np.isfinite(seconds).argmin())]
        raise ReadError(f"Row {row!r} has no usable time. Give numbers or datetimes in every row.")
    return seconds, dated
