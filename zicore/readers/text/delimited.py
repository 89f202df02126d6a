"""CSV and its relatives, as a table of text."""

import re
from dataclasses import replace
from itertools import compress, islice

import pyarrow as pa
import pyarrow.compute as pc

from zicore.readers.columns import filled, trimmed
from zicore.readers.findings import Findings
from zicore.readers.options import NONE
from zicore.readers.table import Table, table_of
from zicore.readers.text.comments import MARKS, Comments
from zicore.readers.text.distinct import encode
from zicore.readers.text.numbers import is_number
from zicore.readers.text.rows import HEAD_BYTES, HEAD_ROWS, split_rows
from zicore.readers.text.splitting import (
    SEPARATOR_NAMES,
    SPACE,
    guess_separator,
    named_separator,
)

_BREAK = re.compile(r"\r\n|\r|\n")
# The lines within a quoted cell, such as a message's text, say nothing about the table.
_QUOTED_CELL = re.compile(r'(?<![^,;|\t\r\n])"(?:[^"]++|"")*+"(?![^,;|\t\r\n])')
_EXCEL_HINT = re.compile(rb'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_EXPORT_HEADER = re.compile(
    rb"source,target,weight,type\r?\n(?=.*?,(?:Und|D)irected\r?\n)|node,block\r?\n"
    rb"|source,target,weight,type,source_side,target_side\r?\n"
    rb'|"?(?:source"?,"?target"?,"?count|node"?,"?block)"?\r?\n"',
    re.DOTALL,
)
_NETWORKX_ROW = re.compile(rb"[^\r\n{]{3,500}[ ,;\t]\{(?:\}|'[^\r\n]*\})(?:[\r\n]|\Z)")
_NETWORKX_DATA = re.compile(
    rb"([ ,;\t])\{(?:[^\r\n]*?'(?:weight|count)': (?:np\.\w+\()?([^,)}]+))?[^\r\n]*"
)
_TUPLE = re.compile(rb'\([^()"\r\n,]*+,[^()"\r\n]*+\)')
_TUPLE_ROW = re.compile(rb"%b[ ,;\t]%b" % (_TUPLE.pattern, _TUPLE.pattern))


def read_delimited(data: bytes, found: Findings) -> Table:
    options = found.options
    separator = options.separator and named_separator(options.separator)
    if hint := _EXCEL_HINT.match(data):
        separator, data = (
            separator or named_separator(hint[1].decode("latin-1")),
            data[hint.end() :],
        )
    data = _from_networkx(data, found)
    skipped = options.skip or 0
    data = data[_after_lines(data, skipped) :]

    head = data[:HEAD_BYTES].decode(errors="ignore")
    lines = _sample_lines(head, is_cut=len(data) > HEAD_BYTES)
    marks: tuple[str, ...] = MARKS
    if exact := _is_export(data):
        separator, marks = separator or ",", ()
    if options.comment is not None:
        marks = () if options.comment in (NONE, "") else (options.comment,)
    plain = [line for line in lines if not line.lstrip().startswith(marks)] or lines
    separator = separator or guess_separator(plain)
    found.format = f"{SEPARATOR_NAMES.get(separator, repr(separator))}-separated text"

    comments = Comments(marks, separator, lines, plain, guessing=options.comment is None)
    quoting = _quoted_columns(plain, separator) if options.blank is None else []
    if quoting and b'"NA"' in data:
        # A quoted NA is a name. The space keeps it apart until the cells are trimmed.
        data, quoting = (data, []) if exact else (data.replace(b'"NA"', b'"NA "'), quoting)
        head = data[:HEAD_BYTES].decode(errors="ignore")
    table = _without_bare_na(split_rows(data, head, separator, comments, skipped), quoting, found)
    comments.report(found)
    if not exact:
        table = replace(table, columns=[trimmed(column) for column in table.columns])
    leading = lines[: next((i for i, line in enumerate(lines) if not comments.covers(line)), 0)]
    table = replace(table, separator=separator, comments=tuple(leading), exact=exact)
    table = table.without_blanks()
    return _with_spaces_as_tabs(table, found) if separator == "\t" else table


def _from_networkx(data: bytes, found: Findings) -> bytes:
    """NetworkX writes an edge's attributes as a dict, and names such as (0, 1) without quotes."""
    if _NETWORKX_ROW.match(data):
        data = _NETWORKX_DATA.sub(lambda row: row[1] + (row[2] or b"1"), data)
        found.note(
            "Took the counts from the 'weight' in each row's braces, and 1 where it has none."
        )
    return _TUPLE.sub(rb'"\g<0>"', data) if _TUPLE_ROW.match(data) else data


def _quoted_columns(lines: list[str], separator: str) -> list[int]:
    """The columns in which every cell below the first line is quoted, unless it is NA."""
    bare = (re.sub(r'"(?:[^"]|"")*"', '"', line) for line in lines[1:-1] or lines)
    rows = [line.split(None if separator == SPACE else separator) for line in bare]
    columns = [set(cells) for cells in zip(*rows, strict=False)]
    # R also quotes the titles, which our own exports do only where they must.
    titled = bool(lines) and '"' in lines[0]
    return [
        p for p, cells in enumerate(columns) if titled and '"' in cells and cells <= {'"', "NA"}
    ]


def _without_bare_na(table: Table, quoting: list[int], found: Findings) -> Table:
    """R puts every name in quotation marks, and writes NA without them for one that is missing."""
    columns = list(table.columns)
    for place in quoting:
        if place < len(columns) and pc.any(bare := pc.equal(columns[place], "NA")).as_py():
            columns[place] = pc.if_else(bare, "", columns[place])
            found.note(
                "Read NA as missing where the other names of its column are quoted, as R writes "
                "them. If it is a node, set blank to 'none'."
            )
    return replace(table, columns=columns)


def _is_export(data: bytes) -> bool:
    """Whether this is written as zicore writes, which quotes any name with a space at its edge."""
    if not _EXPORT_HEADER.match(data[:HEAD_BYTES]):
        return False
    bare = re.sub(rb'"[^"]*"', b"x", data)
    return not any(mark in bare for mark in (b" ", b"\t", b"\n#", b"\n%", b"\n//"))


def _sample_lines(head: str, is_cut: bool) -> list[str]:
    """The first lines that are not blank, with each quoted cell of several lines made short."""
    if '"' in head:
        head = _QUOTED_CELL.sub(lambda cell: "x" if _BREAK.search(cell[0]) else cell[0], head)
        if is_cut and head.count('"') % 2:
            head = head[: head.rindex('"')]
    return [line for line in _BREAK.split(head, 2 * HEAD_ROWS)[: 2 * HEAD_ROWS] if line.strip()]


def _with_spaces_as_tabs(table: Table, found: Findings) -> Table:
    """Mends the rows of a tab-separated list in which someone typed a space for a tab."""
    if not 1 < len(table.columns) <= 5:
        return table
    short = ~filled(table.columns[-1])
    if not 0 < short.sum() <= min(len(table) / 2, HEAD_ROWS):
        return table
    rows = [" ".join(row).split() for row in table.keep(short).head(HEAD_ROWS)]
    known = set(encode(*table.keep(~short).columns[:2])[1])
    if any(" " in name for name in known):
        return table
    fits = [
        len(row) == len(table.columns) and all(cell in known or is_number(cell) for cell in row)
        for row in rows
    ]
    if not any(fits):
        return table
    short[short] = fits
    found.note(f"Read a space as a tab in {table.place(int(short.argmax()))} and any like it.")
    mended = table_of(enumerate(compress(rows, fits))).columns
    columns = [
        pa.chunked_array([pc.replace_with_mask(old.combine_chunks(), short, new.combine_chunks())])
        for old, new in zip(table.columns, mended, strict=True)
    ]
    return replace(table, columns=columns)


def _after_lines(data: bytes, lines: int) -> int:
    end = 0
    breaks = re.finditer(rb"\r\n|\r|\n|\Z", data)
    for found in islice(breaks, min(lines, len(data) + 1)):
        end = found.end()
    return end
