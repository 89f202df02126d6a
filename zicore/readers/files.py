"""Tells a file's format by its content, and hands it to that format's reader."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import pandas as pd

from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.account import Account, accounting
from zicore.readers.edges import Edges
from zicore.readers.formats.gexf import read_gexf
from zicore.readers.formats.gml import read_gml
from zicore.readers.formats.graphml import read_graphml
from zicore.readers.formats.matrix_market import read_matrix_market
from zicore.readers.formats.node_link import read_json
from zicore.readers.formats.pajek import read_pajek
from zicore.readers.formats.parquet import read_parquet
from zicore.readers.formats.ucinet import read_dl
from zicore.readers.formats.workbook import sheet_edges, sheets_of
from zicore.readers.node_table import node_frame
from zicore.readers.nodes import with_nodes
from zicore.readers.opening import Members
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.sheets import Origin, Part, by_name, lists_nodes, pick
from zicore.readers.table import Table
from zicore.readers.tables.layouts import table_edges
from zicore.readers.text.decoding import as_utf8
from zicore.readers.text.delimited import read_delimited
from zicore.readers.text.unpacking import is_zip, unpack
from zicore.readers.wording import listed, quoted

TableReader: TypeAlias = Callable[[ReadOptions], Table]

_OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_HEAD_BYTES = 2**18
_COMMENTS = rb"(?:\s*+[%#][^\r\n]*+)*+\s*+"
_PROLOGUE = rb"(?:\s*+(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\])?\s*>))*+\s*+"
_GML_PAIRS = rb'(?:(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++)' + _COMMENTS + rb")*+"


def _start(pattern: bytes) -> re.Pattern[bytes]:
    return re.compile(pattern, re.IGNORECASE | re.DOTALL)


_DOCUMENTS: tuple[tuple[str, re.Pattern[bytes], Callable[[bytes, ReadOptions], Edges]], ...] = (
    ("Matrix Market", _start(rb"\s*+%++ ?MatrixMarket"), read_matrix_market),
    ("GraphML", _start(_PROLOGUE + rb"<(?:\w+:)?graphml\b"), read_graphml),
    ("GEXF", _start(_PROLOGUE + rb"<(?:\w+:)?gexf\b"), read_gexf),
    ("Pajek", _start(rb"(?:.*?[\r\n])??[ \t]*+\*(?:vertices[ \t]++\d|network\s)"), read_pajek),
    ("GML", _start(_COMMENTS + _GML_PAIRS + rb"graph\s*+\["), read_gml),
    ("UCINET DL", _start(rb"\s*+dl[\s,:]++(?:n[rcm]?[\s=]++\d|format\b|labels\b)"), read_dl),
    ("JSON", _start(rb'\s*+(?:\{\s*+["}]|\[\s*+[\[{\]])'), read_json),
)
# These would otherwise be split into words and taken for lists.
_UNSUPPORTED = (
    ("a web page", _start(_PROLOGUE + rb"<(?:html|head|body)\b|\s*+<!DOCTYPE html")),
    ("XML of another kind", _start(rb"\s*+<[?!]|\s*+<\w+(?:\s+[\w:]+=|>\s*<)")),
    (
        "a Graphviz file",
        _start(rb"(?:\s*+//[^\n]*+)*+\s*+(?:strict\s+)?(?:di)?graph\b[^\n,;{]*+\s*\{"),
    ),
    ("JSON below other text", _start(rb'.{0,2000}?(?:[\r\n]|= ?)[\[\s]*+\{\s*+"\w++"\s*+:')),
    ("a GDF file", _start(rb"\s*+nodedef>")),
    ("a VNA file", _start(rb"\s*+\*(?:node|tie) (?:data|properties)")),
    ("a Pajek file without *Vertices", _start(_COMMENTS + rb"\*(?:arcs|edges|matrix|vertices)")),
    ("a DIMACS file", _start(rb"(?:c\b[^\n]*+\n)*+p (?:edge|sp|col|max|min) \d+ \d+")),
    ("a Git LFS pointer, which stands in for the real file", _start(rb"version https://git-lfs")),
    ("a PDF or RTF document", _start(rb"%PDF-|\{\\rtf")),
)


def file_edges(files: Members, options: ReadOptions) -> Edges:
    members, origin = unpack(files[0][1]), Origin.IN_A_CONTAINER
    if len(files) > 1:
        members, origin = by_name(_unpacked(files), "file"), Origin.BY_THE_USER
    parts = {name: partial(_member_edges, content) for name, content in members.items()}
    tables = {name: partial(_member_table, content) for name, content in members.items()}
    return _picked(parts, tables, options, origin)


def _unpacked(files: Members) -> Iterator[tuple[str, bytes]]:
    size = 0
    for name, data in files:
        for inner, content in unpack(data).items():
            limits.check_limit(size := size + len(content), limits.MAX_BYTES, "bytes when unpacked")
            yield "/".join(filter(None, [name, inner])), content


def file_table(data: bytes, options: ReadOptions) -> Table:
    """The one table in a file; of several, the one whose name speaks of nodes, or the first."""
    members = unpack(data)
    return _member_table(members[_node_part(list(members))], options)


def _node_part(names: list[str]) -> str:
    if not names:
        raise ReadError("The file holds no table. Check that it is the right one.")
    return next(filter(lists_nodes, names), names[0])


def _picked(
    parts: Mapping[str, Part],
    tables: Mapping[str, TableReader],
    options: ReadOptions,
    origin: Origin,
    hidden: Iterable[str] = (),
) -> Edges:
    """The chosen parts, with the table of nodes that lies beside them if there is just one."""
    edges = pick(parts, options, origin, hidden)
    used = edges.account.used
    spare = [name for name in tables if name not in used] if len(parts) > 1 else []
    given = origin is Origin.BY_THE_USER and options.sheet is None
    beside = [name for name in spare if lists_nodes(name)] or (spare if given else [])
    if len(beside) == 1 and edges.attributes is None:
        try:
            table = tables[beside[0]](ReadOptions(encoding=options.encoding))
            edges = _with_node_table(edges, node_frame(table, edges.names), options)
        except ReadError as error:
            edges = edges.noted(f"Left out {quoted(beside[0])}. {error}")
        else:
            edges = edges.noted(f"Took the nodes and their attributes from {quoted(beside[0])}.")
            spare.remove(beside[0])
    if given and spare:
        text = (
            f"Left out {listed(spare)}, whose layout differs from that of {listed(used, 2)}. "
            "Set sheet to the file to read."
        )
        edges = edges.noted(Doubt("sheet", text, tuple({"sheet": name} for name in spare[:2])))
    return edges


def _with_node_table(edges: Edges, nodes: pd.DataFrame, options: ReadOptions) -> Edges:
    """A node without edges has no side, so only a one-mode network gains it."""
    if edges.second is None:
        edges = replace(edges, names=list(dict.fromkeys([*edges.names, *nodes.index])))
    return with_nodes(edges, nodes, options)


def _is_workbook(data: bytes) -> bool:
    return is_zip(data) or data.startswith(_OLD_EXCEL)  # Any other zip is unpacked by now.


def _is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and b"\0" in data


def _member_edges(data: bytes, options: ReadOptions) -> Edges:
    if _is_workbook(data):
        sheets, hidden = sheets_of(data)
        parts = {name: partial(_sheet_edges, sheet) for name, sheet in sheets.items()}
        return _picked(parts, sheets, options, Origin.IN_A_CONTAINER, hidden)
    if _is_parquet(data):
        return table_edges(read_parquet(data), options)
    text, notes = as_utf8(data, options.encoding)
    head = text[:_HEAD_BYTES]
    for name, start, reader in _DOCUMENTS:
        if start.match(head):
            limits.check_limit(len(text), limits.MAX_DOCUMENT_BYTES, f"bytes of {name}")
            with accounting(Account(name)):
                return reader(text, options).with_account(format=name).noted(*notes)
    for name, start in _UNSUPPORTED:
        if start.match(head):
            raise ReadError(f"This is {name}. Give the network as CSV, GraphML or a workbook.")
    return table_edges(read_delimited(text, options).noted(*notes), options)


def _sheet_edges(sheet: TableReader, options: ReadOptions) -> Edges:
    return sheet_edges(sheet(options), options)


def _member_table(data: bytes, options: ReadOptions) -> Table:
    if _is_workbook(data):
        sheets, hidden = sheets_of(data)
        return sheets[_node_part(sorted(sheets, key=hidden.__contains__))](options)
    if _is_parquet(data):
        return read_parquet(data)
    text, notes = as_utf8(data, options.encoding)
    return read_delimited(text, options).noted(*notes)
