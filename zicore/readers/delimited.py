"""CSV and its relatives, as a table of text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from zicore.readers import limits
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
from zicore.readers.table import Column, Table, check_size, stacked, table_of

HEAD_ROWS = 200
"""Split in Python, which copes with titles and comments. Arrow splits the regular rest."""
_HEAD_BYTES = 2**20
_MARKS = ("#", "%", "//")
_BREAK = re.compile(r"\r\n|\r|\n")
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
    lines = [line for line in _BREAK.split(head, 2 * HEAD_ROWS)[: 2 * HEAD_ROWS] if line.strip()]
    marks = _MARKS if options.comment is None else (options.comment,)
    marks = () if options.comment in (NONE, "") else marks
    plain = [line for line in lines if not line.lstrip().startswith(marks)] or lines
    separator = separator or guess_separator(plain)
    found.format = f"{SEPARATOR_NAMES.get(separator, repr(separator))}-separated text"

    comments = _Comments(marks, separator, lines, plain, guessing=options.comment is None)
    table = _split(data, head, separator, comments, skipped)
    comments.report(found)
    if not _EXPORT.match(data):
        table = replace(table, columns=[trimmed(column) for column in table.columns])
    leading = lines[: next((i for i, line in enumerate(lines) if not comments.covers(line)), 0)]
    return replace(table, separator=separator, comments=tuple(leading)).without_blanks()


def trimmed(column: Column) -> Column:
    # Looking at the bytes is much quicker than trimming, and most columns have no blank at all.
    buffers = (chunk.buffers()[2] for chunk in column.chunks)
    if all(not b or np.frombuffer(b, np.int8).min() > ord(" ") for b in buffers):
        return column
    return pc.utf8_trim(column, " \t\r\n\u00a0\u200b\ufeff")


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
        return not (self._guessing and is_row and line not in self._opening)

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
    breaks = data.count(b"\n") or data.count(b"\r")
    limits.check_limit(breaks, limits.MAX_ROWS + 1, "rows")
    if len(data) > _HEAD_BYTES:
        # Wide rows or long quoted cells may reach past the sample.
        enough = max(_after_lines(data, 10 * HEAD_ROWS), _HEAD_BYTES)
        head = data[:enough].decode(errors="ignore")
    first = list(islice(records(head, separator, comments, number), HEAD_ROWS))
    parts = [table_of((row, cells) for row, cells, _ in first if cells)]
    if first:
        number, cells, end = first[-1]
        rest = data[len(head[:end].encode()) :]
        regular = _split_regular(rest, separator, len(cells), comments.marks, number)
        if regular is None:
            regular = table_of(_rows(rest.decode(), separator, comments, number))
        parts.append(regular)
    return stacked(parts)


def _rows(
    text: str, separator: str, is_comment: Callable[[str], bool], number: int
) -> Iterator[tuple[int, list[str]]]:
    return ((row, cells) for row, cells, _ in records(text, separator, is_comment, number) if cells)


def _split_regular(
    data: bytes, separator: str, width: int, marks: tuple[str, ...], number: int
) -> Table | None:
    """The rows if all have `width` cells, standard quoting and no comment; else None."""
    has_quotes = b'"' in data
    if separator == SPACE:
        if has_quotes:
            return None
        data = _single_spaced(data)
    if not data or not width or (has_quotes and not _quotes_are_standard(data, separator)):
        return None
    for mark in (mark.encode() for mark in marks):
        if mark[:1] in data and re.search(rb"(?:^|[\r\n])[ \t]*" + re.escape(mark), data):
            return None
    check_size(len(data) // (64 * width), width)
    titles = [str(place) for place in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=titles, block_size=2**22),
            csv.ParseOptions(
                delimiter=separator, newlines_in_values=has_quotes, ignore_empty_lines=False
            ),
            csv.ConvertOptions(column_types=dict.fromkeys(titles, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    return Table(table.columns, np.arange(number + 1, number + 1 + len(table)))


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
