"""Cells as text, which is the form that every format takes before its values are interpreted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa

from zicore._types import Bools, Ints
from zicore._words import counted
from zicore.network import PERIODS
from zicore.readers import limits
from zicore.readers.columns import Column, end_to_end, filled, text_column
from zicore.readers.options import FILE, NONE, ROWS
from zicore.readers.remarks import Remark, Remarks
from zicore.readers.wording import position_of, quoted

Rows: TypeAlias = list[list[str]]

_BATCH_CELLS = 2**20
_TOP_ROWS = 60


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]
    numbers: Ints
    """Each row's number in the file, for messages."""
    titles: tuple[str, ...] = ()
    header_row: int | None = None
    """The number in the file of the row that gave the titles."""
    whole: Table | None = None
    """The rows as the file has them, with the header and all above it."""
    separator: str | None = None
    """Of delimited text; None where the format has cells of its own."""
    row_word: str = "row"
    comments: tuple[str, ...] = ()
    """The comment lines above the first row."""
    exact: bool = False
    """Whether the names are known to be written with care, and need no tidying."""
    faults: tuple[tuple[str, str], ...] = ()
    """Each kind of error value in a sheet, and the first cell that has it."""
    bare_na: bool = False
    """Whether names are quoted and NA never is, so that it marks a missing one."""
    padded: bool = False
    """Whether all lines have equally many separators, so that no value can have slipped."""
    format: str = "unknown"
    remarks: Remarks = ()

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """A name for each column that is neither another's nor an option's keyword."""
        labels: dict[str, None] = {}
        for place, (_, title) in enumerate(zip_longest(self.columns, self.titles), 1):
            label = title or f"column {place}"
            while label in labels or label in (ROWS, NONE):
                label = f"{label} (column {place})"
            labels[label] = None
        return tuple(labels)

    def noted(self, *remarks: Remark) -> Table:
        return replace(self, remarks=(*self.remarks, *remarks))

    def find(self, column: str) -> int:
        return position_of(column, self.labels, "column")

    def dividing(self, by: str | None) -> int | None:
        """The column that the option `by` names. None for a period, or for the files."""
        is_word = str(by).lower() in (*PERIODS, FILE)
        if by is None or (is_word and by.lower() not in map(str.lower, self.labels)):
            return None
        return self.find(by)

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def place(self, row: int) -> str:
        return f"{self.row_word} {self.numbers[row]}"

    def head(self, rows: int) -> Rows:
        cells = [column[:rows].to_pylist() for column in self.columns]
        return [list(row) for row in zip(*cells, strict=True)]

    @cached_property
    def top(self) -> Rows:
        """The rows among which a header is sought."""
        return self.head(_TOP_ROWS)

    def filled_cells(self) -> Any:
        """For each column and row, whether the cell is filled."""
        return filled(end_to_end(self.columns)).reshape(len(self.columns), len(self))

    def below(self, rows: int) -> Table:
        columns = [column[rows:] for column in self.columns] if rows else self.columns
        return replace(self, columns=columns, numbers=self.numbers[rows:])

    @property
    def lone_cells_above(self) -> int:
        """How many rows at the top have only one cell, as a title has."""
        return next((place for place, row in enumerate(self.top) if sum(map(bool, row)) > 1), 0)

    def above(self, row: int) -> Table:
        return replace(self, columns=[c[:row] for c in self.columns], numbers=self.numbers[:row])

    def without_title(self, rows: int) -> Table:
        """Without so many rows that stand above the table."""
        if not rows:
            return self
        first = " ".join(filter(None, self.top[0]))
        return self.below(rows).noted(
            f"Skipped {counted(rows, 'row')} above the table, starting with {quoted(first)}. "
            "Set skip to the number of rows to leave out."
        )

    def under(self, header: int, titles: Sequence[str]) -> Table:
        """The rows below the row `header`, which gives these titles."""
        body = self.without_title(header).below(1)
        return replace(body, titles=tuple(titles), header_row=int(self.numbers[header]))

    def keep(self, rows: Bools) -> Table:
        if rows.all():
            return self
        mask = pa.array(rows)
        columns = [column.filter(mask) for column in self.columns]
        return replace(self, columns=columns, numbers=self.numbers[rows])

    def with_title_row(self) -> Table:
        """With the titles as the first row, as they stand in a text file."""
        if not self.titles:
            return self
        whole = stacked([table_of([(0, self.titles)]), self])
        return replace(whole, format=self.format, remarks=self.remarks)

    def without_blanks(self) -> Table:
        """Without empty rows, and without the empty columns on either side."""
        cells = self.filled_cells()
        places = np.flatnonzero(cells.any(axis=1))
        columns = self.columns[places[0] : places[-1] + 1] if len(places) else []
        return replace(self, columns=columns).keep(cells.any(axis=0))


def table_of(rows: Iterable[tuple[int, Sequence[str]]]) -> Table:
    """From numbered rows of any lengths. Batches keep few of Python's strings alive at a time."""
    parts, remaining, size, total = [], iter(rows), 52, 0
    while batch := list(islice(remaining, size)):
        numbers, cells = zip(*batch, strict=True)
        width, total = max(map(len, cells)), total + len(batch)
        check_size(total, width)
        columns = [text_column(column) for column in zip_longest(*cells, fillvalue="")]
        parts.append(Table(columns, np.array(numbers, np.int32)))
        size = min(size * 8, _BATCH_CELLS // max(width, 16))
    return stacked(parts)


def stacked(parts: Sequence[Table]) -> Table:
    """The rows of all parts, with the narrower ones padded."""
    if len(parts) == 1:
        return parts[0]
    if not parts:
        return Table([], np.zeros(0, np.int32))
    width = max(len(part.columns) for part in parts)
    check_size(sum(map(len, parts)), width)
    chunks: list[list[Any]] = [[] for _ in range(width)]
    for part in parts:
        blank = [pa.repeat("", len(part))] if len(part.columns) < width else []
        for pieces, column in zip_longest(chunks, part.columns):
            pieces += blank if column is None else column.chunks
    columns = [pa.chunked_array(pieces, pa.string()) for pieces in chunks]
    return Table(columns, np.concatenate([part.numbers for part in parts]))


def extent(row: Sequence[str]) -> int:
    """The number of cells up to the last one that is filled."""
    return next((place for place in range(len(row), 0, -1) if row[place - 1]), 0)


def check_size(rows: int, columns: int) -> None:
    limits.check_limit(rows, limits.MAX_ROWS, "rows")
    limits.check_limit(columns, limits.MAX_COLUMNS, "columns")
    limits.check_limit(rows * columns, limits.MAX_CELLS, "cells")
