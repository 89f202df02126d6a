"""Reads a table of cells as a list or as a matrix."""

from dataclasses import replace

from zicore.errors import ReadError
from zicore.readers.edges import Edges
from zicore.readers.findings import Findings
from zicore.readers.guessing.header import with_titles
from zicore.readers.guessing.layout import find_matrix
from zicore.readers.shapes.edge_list import list_edges
from zicore.readers.shapes.matrix import aligned, matrix_edges
from zicore.readers.text.table import Table


def table_edges(table: Table, found: Findings) -> Edges:
    found.table = table
    if not len(table):
        raise ReadError("The file has no rows, so no edge. Give a list of edges or a matrix.")
    if (frame := find_matrix(square := aligned(table), found)) is not None:
        return matrix_edges(square, frame, found)
    return list_edges(with_titles(table, found), found)


def titled_edges(table: Table, found: Findings) -> Edges:
    """For a format that keeps the titles apart from the rows."""
    whole, headed = table.with_title_row(), Findings(replace(found.options, header=True))
    if len(table) and (frame := find_matrix(whole, headed)) is not None:
        return matrix_edges(whole, frame, found)
    return list_edges(table, found)
