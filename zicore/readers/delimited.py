"""CSV and its relatives, as a table of text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import compress, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.columns import encode, filled, trimmed
from zicore.readers.findings import Findings, counted, quoted
from zicore.readers.numbers import is_number
from zicore.readers.options import NONE
from zicore.readers.splitting import (
    SEPARATOR_NAMES,
    SPACE,
    guess_separator,
    named_separator,
    records,
)
from zicore.readers.table import Table, stacked, table_of

HEAD_ROWS = 200
"""Split in Python, which copes with titles and comments. Arrow splits the regular rest."""
_HEAD_BYTES = 2**19
_MARKS = ("#", "%", "//", "```")
_SHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")
_BREAK = re.compile(r"\r\n|\r|\n")
# The lines within a quoted cell, such as a message's text, say nothing about the table.
_QUOTED_CELL = re.compile(r'(?<![^,;|\t\r\n])"(?:[^"]++|"")*+"(?![^,;|\t\r\n])')
_EXCEL_HINT = re.compile(rb'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
# What zicore itself writes. There a quoted name is exact, even with a space at its edge.
_EXPORT = re.compile(rb'"?(source"?,"?target"?,"?count|node"?,"?block)"?\r?\n"')
_NETWORKX_ROW = re.compile(rb"[^\s,;]+ [^\s,;]+ \{(?:\}|'[^\r\n]*\})[\r\n]")
_NETWORKX_DATA = re.compile(
    rb" \{(?:[^\r\n]*?'(?:weight|count)': (?:np\.\w+\()?([^,)}]+))?[^\r\n]*"
)


def read_delimited(data: bytes, found: Findings) -> Table:
    options = found.options
    separator = options.separator and named_separator(options.separator)
    if hint := _EXCEL_HINT.match(data):
        separator, data = (
            separator or named_separator(hint[1].decode("latin-1")),
            data[hint.end() :],
        )
    if _NETWORKX_ROW.match(data):
        data = _NETWORKX_DATA.sub(lambda row: b" " + (row[1] or b"1"), data)
        found.note(
            "Took the counts from the 'weight' in each row's braces, and 1 where it has none."
        )
    skipped = options.skip or 0
    data = data[_after_lines(data, skipped) :]

    head = data[:_HEAD_BYTES].decode(errors="ignore")
    lines = _sample_lines(head, is_cut=len(data) > _HEAD_BYTES)
    marks: tuple[str, ...] = _MARKS
    if options.comment is not None:
        marks = () if options.comment in (NONE, "") else (options.comment,)
    plain = [line for line in lines if not line.lstrip().startswith(marks)] or lines
    separator = separator or guess_separator(plain)
    found.format = f"{SEPARATOR_NAMES.get(separator, repr(separator))}-separated text"

    comments = _Comments(marks, separator, lines, plain, guessing=options.comment is None)
    table = _split(data, head, separator, comments, skipped)
    comments.report(found)
    exact = bool(_EXPORT.match(data))
    if not exact:
        table = replace(table, columns=[trimmed(column) for column in table.columns])
    leading = lines[: next((i for i, line in enumerate(lines) if not comments.covers(line)), 0)]
    table = replace(table, separator=separator, comments=tuple(leading), exact=exact)
    table = table.without_blanks()
    return _with_spaces_as_tabs(table, found) if separator == "\t" else table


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


class _Comments:
    """Tells comments from rows whose first name starts with the same mark, as a hashtag does."""

    def __init__(
        self,
        marks: tuple[str, ...],
        separator: str,
        lines: list[str],
        plain: list[str],
        guessing: bool,
    ) -> None:
        self.marks, self._separator, self._guessing = marks, separator, guessing
        self._skipped = 0
        self._kept = ""
        shapes = Counter(self._shape(line) for line in plain)
        self._row_shape = shapes.most_common(1)[0][0] if shapes else ()
        self._opening: set[str] = set()
        # Marked lines at the very top are comments, unless such names also occur further down.
        top = lines.index(plain[0]) if plain else 0
        cells = (cell for line in lines[top:] for cell in self._cells(line))
        if not any(self._is_tag(cell.strip()) for cell in cells):
            self._opening = set(lines[:top])

    def _cells(self, line: str) -> list[str]:
        separator = None if self._separator == SPACE else self._separator
        return line.split(separator, limits.MAX_COLUMNS)

    def _shape(self, line: str) -> tuple[bool, ...]:
        return tuple(is_number(cell.strip()) for cell in self._cells(line))

    def _is_tag(self, text: str) -> bool:
        return text.startswith(self.marks) and text[1:2].isalnum()

    def covers(self, line: str) -> bool:
        if not line.lstrip().startswith(self.marks):
            return False
        is_row = self._is_tag(line.lstrip()) and self._shape(line) == self._row_shape
        is_row = (is_row and line not in self._opening) or line.startswith(_SHEET_ERRORS)
        return not (self._guessing and is_row)

    def __call__(self, line: str) -> bool:
        if not line.lstrip().startswith(self.marks):
            return False
        if self.covers(line):
            self._skipped += 1
            return True
        self._kept = self._kept or line.strip()
        return False

    def report(self, found: Findings) -> None:
        if self._skipped:
            found.note(
                f"Skipped {counted(self._skipped, 'comment line')}. "
                "To read such lines as rows, set comment to 'none'."
            )
        if self._kept:
            found.note(
                f"Lines such as {quoted(self._kept)} fit the table, and are read as rows. "
                f"To skip them, set comment to {self._kept[0]!r}."
            )


def _after_lines(data: bytes, lines: int) -> int:
    end = 0
    breaks = re.finditer(rb"\r\n|\r|\n|\Z", data)
    for found in islice(breaks, min(lines, len(data) + 1)):
        end = found.end()
    return end


def _split(data: bytes, head: str, separator: str, comments: _Comments, number: int) -> Table:
    _check_length(data, separator)
    if len(data) > _HEAD_BYTES and not _holds_first_rows(head, separator, comments):
        head = data.decode()
    first = list(islice(records(head, separator, comments, number), HEAD_ROWS))
    parts = [table_of((row, cells) for row, cells, _ in first if cells)]
    if first:
        number, _, end = first[-1]
        width = next((len(cells) for _, cells, _ in reversed(first) if len(cells) > 1), 0)
        start = len(head[:end].encode())
        regular = _split_regular(data, start, separator, width, comments.marks, number)
        if regular is None:
            regular = table_of(_rows(data[start:].decode(), separator, comments, number))
        parts.append(regular)
    return stacked(parts)


def _holds_first_rows(head: str, separator: str, comments: _Comments) -> bool:
    """Wide rows, or long quoted cells, may reach past the sample."""
    try:
        return any(islice(records(head, separator, comments.covers), HEAD_ROWS, HEAD_ROWS + 1))
    except ReadError:
        return False


def _rows(
    text: str, separator: str, is_comment: Callable[[str], bool], number: int
) -> Iterator[tuple[int, list[str]]]:
    return ((row, cells) for row, cells, _ in records(text, separator, is_comment, number) if cells)


def _check_length(data: bytes, separator: str) -> None:
    """Counts before anything is allocated, in pieces that fit the processor's cache."""
    if len(data) > limits.MAX_ROWS:
        text = np.frombuffer(data, np.uint8)
        pieces = np.array_split(text, len(text) // 2**18 + 1)
        counts = [(ord("\n" if b"\n" in data else "\r"), limits.MAX_ROWS, "rows")]
        if len(data) > limits.MAX_CELLS:
            counts.append((ord(separator), limits.MAX_CELLS, "cells"))
        for mark, limit, what in counts:
            total = sum(int(np.count_nonzero(piece == mark)) for piece in pieces)
            limits.check_limit(total, limit, what)


def _split_regular(
    data: bytes, start: int, separator: str, width: int, marks: tuple[str, ...], number: int
) -> Table | None:
    """The rows from `start` if all have `width` cells, standard quoting and no comment."""
    has_quotes = data.find(b'"', start) >= 0
    if not width or start == len(data):
        return None
    if has_quotes and (separator == SPACE or not _quotes_are_standard(data[start:], separator)):
        return None
    if width > 8 and (data.count(b"\n") + data.count(b"\r")) * width > 2 * limits.MAX_CELLS:
        return None  # Arrow would make a whole row of each blank line.
    for mark in (mark.encode() for mark in marks):
        comment = re.compile(rb"[\r\n][ \t]*+" + re.escape(mark))
        if data.find(mark[:1], start) >= 0 and comment.search(data, start - 1):
            return None
    if separator == SPACE:
        data, start = _single_spaced(data[start:]), 0
    titles = [str(place) for place in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)[start:]),
            csv.ReadOptions(column_names=titles, block_size=2**20 * (1 + width // 200)),
            csv.ParseOptions(
                delimiter=separator, newlines_in_values=has_quotes, ignore_empty_lines=False
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(titles, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    return Table(table.columns, np.arange(number + 1, number + 1 + len(table), dtype=np.int32))


def _single_spaced(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    for end in (b"\n", b"\r"):
        if end in data:
            data = data.replace(b" " + end, end).replace(end + b" ", end)
    return data.strip(b" ")


def _quotes_are_standard(data: bytes, separator: str) -> bool:
    """Arrow takes a stray quotation mark without complaint, and swallows the rows after it."""
    text = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    quotes = np.flatnonzero(text == ord('"'))
    border = np.zeros(256, bool)
    border[list(f'{separator}\r\n"'.encode())] = True
    outside = border[text[quotes[::2] - 1]].all() and border[text[quotes[1::2] + 1]].all()
    return len(quotes) % 2 == 0 and bool(outside)
