"""What the formats that hold a matrix have in common."""

from dataclasses import replace

import numpy as np

from zicore._types import Floats, Ints
from zicore.readers.account import Account
from zicore.readers.edges import Edges, cell_edges
from zicore.readers.options import ReadOptions


def matrix_edges(
    down: list[str],
    across: list[str],
    cells: tuple[Ints, Ints, Floats],
    symmetric: bool,
    options: ReadOptions,
) -> Edges:
    """From the labels of the rows and columns, and the row, column and value of each cell.

    Labels are matched whatever their case. An unknown value is NaN.
    """
    row, column, values = cells

    def place(cell: int) -> str:
        return f"row {down[row[cell]]}, column {across[column[cell]]}"

    edges = Edges(down + across, row, len(down) + column, values, place, Account())
    spelling = {name.casefold(): name for name in down} | {name: name for name in down}
    same = [spelling.get(name) or spelling.get(name.casefold(), name) for name in across]
    if len(down) != len(across) or (options.two_mode and not symmetric) or not {*down} & {*same}:
        edges = replace(edges, second=np.arange(len(edges.names)) >= len(down))
    else:
        nodes = {name: node for node, name in enumerate(dict.fromkeys(down + same))}
        edges = replace(edges, names=list(nodes), target=np.array([nodes[n] for n in same])[column])
    if symmetric:
        one_half = (row >= column).all() or (row <= column).all()
        edges = replace(edges, declared=False, two_way=values != 0 if one_half else None)
    if np.isnan(values).any() and not options.unobserved:
        edges = edges.noted("Missing values and marks on the diagonal are read as no interaction.")
    return cell_edges(edges, options)


def numbered(size: int) -> list[str]:
    return [str(node + 1) for node in range(size)]
