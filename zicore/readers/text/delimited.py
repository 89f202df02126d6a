"""CSV and its relatives, as a table of text. Python's csv module and Arrow do the splitting."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.columns import PADDING, trimmed
from zicore.readers.options import NONE, ReadOptions
from zicore.readers.table import Table, check_size, stacked, table_of
from zicore.readers.text.numbers import is_number
from zicore.readers.wording import quoted

SPACE = " "
"""As a separator, any run of spaces and tabs."""

_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", SPACE: "space"}
_COMMENT_MARKS = ("#", "%", "//", "```")
_HEAD_BYTES = 2**16
"""Titles and comments stand at the top, so Python splits this much, and Arrow any regular rest."""
_SAMPLE_LINES = 400

_QUOTED_CELL = re.compile(r'(?<![^,;|\t\r\n ])"(?:[^"]++|"")*+(?:"(?![^,;|\t\r\n ])|\Z)')
_EXCEL_HINT = re.compile(rb'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_EXPORT_HEADER = re.compile(
    rb"source,target,weight,type(?:,realisation)?\r?\n(?=.*?,(?:Und|D)irected(?:,1)?\r?\n)"
    rb"|source,target,weight,type,source_side,target_side(?:,realisation)?\r?\n|node,block\r?\n"
    rb'|"?(?:source"?,"?target"?,"?count|node"?,"?block)"?\r?\n"',
    re.DOTALL,
)
_NETWORKX_ROW = re.compile(rb"[^\r\n{]{3,500}[ ,;\t]\{(?:\}|'\w+': )")
_NETWORKX_DATA = re.compile(
    rb"([ ,;\t])\{(?:[^}]*?'(?:weight|count)': (?:np\.\w+\()?([^,)}]+))?[^}]*+\}[^\r\n]*"
)
_TUPLE = re.compile(rb'\([^()"\r\n,]*+,[^()"\r\n]*+\)')
_TUPLE_ROW = re.compile(rb"%b[ ,;\t]%b" % (_TUPLE.pattern, _TUPLE.pattern))
_NODE_AND_COLON = r"^([^:,;|\t\r\n]+):(?: |(?=\r?$))"

csv.field_size_limit(limits.MAX_BYTES)  # A cell may hold the text of a long message.


def read_delimited(data: bytes, options: ReadOptions) -> Table:
    """The rows of UTF-8 text, without comments, empty rows and the padding of cells."""
    separator = options.separator and _named(options.separator)
    if hint := _EXCEL_HINT.match(data):
        separator, data = separator or _named(hint[1].decode("latin-1")), data[hint.end() :]
    data, note = _from_networkx(data)
    exact, skip = _is_export(data), options.skip or 0
    marks: tuple[str, ...] = () if exact else _COMMENT_MARKS
    if options.comment is not None:
        marks = () if options.comment in (NONE, "") else (options.comment,)
    # The lines within a quoted cell, such as a message's text, say nothing about the table.
    head = _QUOTED_CELL.sub("x", data[:_HEAD_BYTES].decode(errors="ignore"))
    lines = list(filter(str.strip, head.splitlines()[skip:]))[:_SAMPLE_LINES]
    plain = [line for line in lines if not line.lstrip().startswith(marks)] or lines
    separator = separator or ("," if exact else _likeliest_separator(plain))
    if separator != ";" and all(line.endswith(";") for line in plain):
        data = re.sub(rb";+(?=[\r\n]|\Z)", b"", data)
    if all(re.match(_NODE_AND_COLON, line) for line in plain):  # ash: elm oak yew
        data = re.sub(f"(?m){_NODE_AND_COLON}", lambda m: m[1] + separator, data.decode()).encode()
    if separator == SPACE:
        data = data.replace(b"\t", b" ")
    elif separator == "\t" and b" " in data and not any(" " in line for line in plain):
        # Where no name has a space, a line without any tab was typed with spaces in their place.
        data = re.sub(rb"(?m)^[\w.]+(?: [\w.]+)+\r?$", lambda m: m[0].replace(b" ", b"\t"), data)
    comments = _Comments(marks, separator, plain if options.comment is None else [])
    table = _split(data, separator, comments, exact)
    table = replace(
        table.keep(table.numbers > skip),
        separator=separator,
        comments=tuple(comments.above),
        exact=exact,
        padded=separator != SPACE and len({line.count(separator) for line in plain}) == 1,
        # R puts every name in quotation marks, and writes a missing one as NA without them.
        bare_na=data.startswith(b'"') and b'"NA"' not in data,
        format=f"{_SEPARATORS.get(separator, repr(separator))}-separated text",
    )
    return table.noted(note, *comments.notes()).without_blanks()


def _named(name: str) -> str:
    by_name = {word: mark for mark, word in _SEPARATORS.items()} | {"\\t": "\t"}
    separator = by_name.get(name.lower(), name)
    if len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0':
        raise ReadError(f"Set separator to one character, 'tab' or 'space', not {quoted(name)}.")
    return separator


def _likeliest_separator(lines: list[str]) -> str:
    """The mark that splits most lines, and most evenly; or else spaces."""
    words = {len(line.split()) for line in lines[-20:]}
    spaced = len(words) == 1 and min(words) > 1
    if (
        spaced and min(words) > 2 and " " in lines[0]
    ):  # In "ash elm 1,5" the comma is part of a number.
        lines = [re.sub(r" \d+,\d+\s*$", " 0", line) for line in lines]

    def evenness(mark: str) -> float:
        counts = [line.count(mark) for line in lines if mark in line.rstrip(";")]
        if len(counts) < len(lines) / 3 or not counts:
            return 0
        return len(counts) + Counter(counts).most_common(1)[0][1]

    mark = max("\t;|,", key=evenness)
    # Typed lists mix tabs and spaces, as in "1 2<tab>3".
    mixed = (
        " " in "".join(lines) and len({line.strip().count("\t") for line in lines[-20:]}) > 1
    ) or all(re.fullmatch(r"\d+ \d+\t[\d.\s]+", line) for line in lines)
    return SPACE if not evenness(mark) or (mark == "\t" and spaced and mixed) else mark


def _from_networkx(data: bytes) -> tuple[bytes, str]:
    """NetworkX writes an edge's attributes as a dict, and names such as (0, 1) without quotes."""
    note = ""
    if _NETWORKX_ROW.match(data):
        data = _NETWORKX_DATA.sub(lambda row: row[1] + (row[2] or b"1"), data)
        note = "Took the counts from the 'weight' in each row's braces, or else 1."
    return _TUPLE.sub(rb'"\g<0>"', data) if _TUPLE_ROW.match(data) else data, note


def _is_export(data: bytes) -> bool:
    """Whether this is written as zicore writes, which quotes any name with a space at its edge."""
    if not _EXPORT_HEADER.match(data[:_HEAD_BYTES]):
        return False
    bare = re.sub(rb'"[^"]*"', b"x", data)
    return not any(mark in bare for mark in (b" ", b"\t", b"\n#", b"\n%", b"\n//"))


class _Comments:
    """Tells comments from rows whose first name starts with the same mark, as a hashtag does."""

    def __init__(self, marks: tuple[str, ...], separator: str, rows: list[str]) -> None:
        self.marks, self._separator = marks, None if separator == SPACE else separator
        self._shapes = set(map(self._shape, rows[-50:]))
        self._widths = set(map(len, self._shapes))
        self.above: list[str] = []
        """The comments above the first row."""
        self._at_the_top, self._kept = True, ""
        self._skipped: set[int] = set()

    def _shape(self, line: str) -> tuple[bool, ...]:
        return tuple(is_number(cell.strip()) for cell in line.split(self._separator, 50))

    def covers(self, line: str, row: int) -> bool:
        text = line.strip()
        if text.startswith(self.marks):
            shape = self._shape(line)
            fits = shape in self._shapes if self._at_the_top else len(shape) in self._widths
            if not (fits and text[1:2].isalnum()):
                self._skipped.add(row)
                self.above += [text] if self._at_the_top else []
                return True
            self._kept = self._kept or text
        self._at_the_top &= not text
        return False

    def notes(self) -> Iterator[str]:
        if self._skipped:
            yield (
                f"Skipped {counted(len(self._skipped), 'comment line')}. "
                "To read such lines as rows, set comment to 'none'."
            )
        if self._kept:
            yield (
                f"Lines such as {quoted(self._kept)} fit the table, and are read as rows. "
                f"To skip them, set comment to {self._kept[0]!r}."
            )


def _split(data: bytes, separator: str, comments: _Comments, exact: bool) -> Table:
    if len(data) > limits.MAX_CELLS:  # Counted before anything is allocated.
        limits.check_limit(data.count(separator.encode()), limits.MAX_CELLS, "cells")
    cut = data.find(b"\n", _HEAD_BYTES) + 1
    if 0 < cut < len(data) / 2:
        with suppress(csv.Error, pa.ArrowInvalid):
            head = table_of(_rows(data[:cut].decode(), separator, comments.covers, exact))
            if rest := _regular_rows(data, cut, separator, comments.marks, head):
                padded = not exact and (b" " in data or not data.isascii())
                columns = list(map(trimmed, rest.columns)) if padded else rest.columns
                return stacked([head, replace(rest, columns=columns)])
    text = data.decode()
    # R writes a quotation mark within a cell as \", where the standard doubles it.
    for attempt in dict.fromkeys([text, text.replace('\\"', '""')]):
        with suppress(csv.Error):
            return table_of(_rows(attempt, separator, comments.covers, exact))
    return table_of(_rows(text, separator, comments.covers, exact, strict=False))


def _rows(
    text: str,
    separator: str,
    is_comment: Callable[[str, int], bool],
    exact: bool,
    strict: bool = True,
) -> Iterator[tuple[int, list[str]]]:
    """Each row's number and cells. Unless `strict`, quotes may be stray, but span no lines."""
    row = lines_done = 0

    def lines() -> Iterator[str]:
        for number, line in enumerate(io.StringIO(text, newline="")):
            if number > lines_done and not strict:
                raise ReadError(
                    f"In row {row + 1}, a quotation mark is not closed where its cell ends. "
                    "Close it or remove it, or set separator."
                )
            if number == lines_done and is_comment(line, row):
                yield ""
            else:
                yield line.strip(" \r\n") if separator == SPACE else line

    # A tab-separated file seldom quotes its cells, so there a stray mark is just a character.
    quoting: Any = csv.QUOTE_NONE if separator == "\t" and not strict else csv.QUOTE_MINIMAL
    reader = csv.reader(
        lines(), delimiter=separator, skipinitialspace=True, strict=strict, quoting=quoting
    )
    for row, cells in enumerate(reader, 1):
        lines_done = reader.line_num
        yield row, cells if exact else [cell.strip(PADDING) for cell in cells]


def _regular_rows(
    data: bytes, cut: int, separator: str, marks: tuple[str, ...], head: Table
) -> Table | None:
    """The rows from `cut`, if each is one line with as many cells, and none is a comment."""
    starts = (b"\n" + mark.encode() for mark in marks)
    if not head.columns or any(
        start[1] in data and data.find(start, cut - 1) > 0 for start in starts
    ):
        return None
    if separator == SPACE:
        data, cut = data[cut:].replace(b"\r", b"").replace(b" \n", b"\n"), 0
    lines = int(np.count_nonzero(np.frombuffer(data, np.uint8)[cut:] == ord("\n"))) + (
        not data.endswith(b"\n")
    )
    check_size(lines, len(head.columns))
    titles = [str(place) for place in range(len(head.columns))]
    table = arrow_csv.read_csv(
        pa.BufferReader(pa.py_buffer(data)[cut:]),
        arrow_csv.ReadOptions(column_names=titles, block_size=2**20 * (1 + len(titles) // 200)),
        arrow_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(titles, pa.string()), check_utf8=False),
    )
    # Arrow takes a stray quotation mark without complaint, and swallows the rows after it.
    if len(table) != lines or (separator == SPACE and b"  " in data):
        return None
    return Table(table.columns, np.arange(lines, dtype=np.int32) + 1 + head.numbers[-1])
