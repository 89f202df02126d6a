"""Tells a file's format by its content, and hands it to that format's reader."""

from zicore.readers.decoding import as_utf8
from zicore.readers.delimited import read_delimited
from zicore.readers.edges import Edges
from zicore.readers.findings import Findings
from zicore.readers.table import Table
from zicore.readers.tabular import table_edges
from zicore.readers.unpacking import unpack


def file_edges(data: bytes, found: Findings) -> Edges:
    return table_edges(file_table(data, found), found)


def file_table(data: bytes, found: Findings) -> Table:
    return read_delimited(as_utf8(next(iter(unpack(data).values())), found), found)
