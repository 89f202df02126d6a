"""An array, a sparse matrix or a labelled frame, turned into the arguments of `build_network`."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from zicore.errors import ReadError
from zicore.network.links import Links
from zicore.network.mirrors import mirror_of
from zicore.network.names import as_name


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
    if not two_mode and rows != columns:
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
