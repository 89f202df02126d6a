"""The Matrix Market exchange format.

SciPy's `mmread` is not used. It takes 2,5 for 2, drops the weights that Network Repository gives
in a pattern matrix, and ends the process if a file ends in a space.
"""

import numpy as np

from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.causes import parsing
from zicore.readers.edges import Edges
from zicore.readers.formats.cells import matrix_edges, numbered
from zicore.readers.options import ReadOptions


def read_matrix_market(data: bytes, options: ReadOptions) -> Edges:
    banner, *lines = data.decode().lower().strip().splitlines()
    lines = [line for line in map(str.strip, lines) if line and not line.startswith("%")]
    dense, symmetric = "array" in banner, "symmetric" in banner
    if {"complex", "hermitian", "skew-symmetric"} & set(banner.split()):
        raise ReadError(
            "The matrix is complex or skew-symmetric, so its values are not counts. "
            "Give an integer, real or pattern matrix that is general or symmetric."
        )
    if len(lines) < 2:
        raise ReadError("The network has no edge. At least one pair needs a count above 0.")
    with parsing("Matrix Market file"):
        size, width, *stated = map(int, lines[0].split())
        limits.check_limit(max(size, width), limits.MAX_NODES, "nodes")
        table = np.asarray_chkfinite(np.loadtxt(lines[1:], comments="%", ndmin=2))
        entries = sum(stated) or (size * (width + 1) // 2 if symmetric else size * width)
        if len(table) != entries:
            raise ValueError(f"it announces {entries:,} entries and holds {len(table):,}")
        if dense:  # Column by column; of a symmetric matrix, the lower triangle.
            column, row = np.triu_indices(size) if symmetric else divmod(np.arange(entries), size)
            values = table.reshape(entries)
        else:
            places = table[:, :2]
            for wrong in places[(places % 1 > 0) | (places < 1) | (places > [size, width])]:
                raise ValueError(f"{wrong:g} is not a position in {size:,} by {width:,} cells")
            row, column = places.astype(np.int64).T - 1
            bare = "pattern" in banner and table.shape[1] == 2
            values = np.ones(entries) if bare else table[:, 2]
    return matrix_edges(numbered(size), numbered(width), (row, column, values), symmetric, options)
