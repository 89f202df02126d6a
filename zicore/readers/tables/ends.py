"""Where the names of one end of a list stand: in a column, in several, or within cells."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Ints
from zicore.errors import ReadError
from zicore.readers import limits
from zicore.readers.columns import Column, encode, end_to_end, filled, text_column
from zicore.readers.options import ROWS
from zicore.readers.table import Table
from zicore.readers.text.several import names_in, pair_in


@dataclass(frozen=True)
class End:
    columns: tuple[int, ...]
    """Each holds names of this end. With none, each row is a node of its own: a group."""
    joined: bool = False
    """Whether the columns hold the parts of one name, as genus and species do."""
    split: str | None = None
    """The mark between the names in a cell."""
    half: int | None = None
    """Which of its two names is this end, 0 or 1, where a cell holds a whole pair."""

    @property
    def is_plain(self) -> bool:
        return len(self.columns) == 1 and self.split is None

    @property
    def is_several(self) -> bool:
        """Whether a row may have several names at this end."""
        if self.half is not None:
            return False
        return self.split is not None or (len(self.columns) > 1 and not self.joined)

    def option(self, table: Table) -> str:
        """The value of `source` or `target` that `end_named` turns back into these columns."""
        labels = [table.labels[column] for column in self.columns]
        if len(labels) < 2:
            return labels[0] if labels else ROWS
        first, last = self.columns[0], self.columns[-1]
        if len(labels) > 2 and not self.joined and self.columns == tuple(range(first, last + 1)):
            return _unless_unclear(table, "..", (first, last))
        return _unless_unclear(table, "+" if self.joined else ",", self.columns)


def _unless_unclear(table: Table, mark: str, columns: tuple[int, ...]) -> str:
    """Titles that hold one of the marks themselves are given by position."""
    labels = [table.labels[column] for column in columns]
    clear = not any(other in label for label in labels for other in (",", "+", ".."))
    clear &= not any(label.endswith(".") or label.startswith("column ") for label in labels)
    numbers = [str(column + 1) for column in columns]
    return mark.join(labels if clear or set(numbers) & set(table.labels) else numbers)


def end_named(text: str, table: Table) -> End:
    """A column; `rows`; several as `To,Cc` or `Bird1..Bird9`; or a name in parts, as `A+B`."""
    if text == ROWS:
        return End(())
    try:
        return End((table.find(text),))
    except ReadError:
        mark = next((mark for mark in ("..", ",", "+") if mark in text), None)
        if mark is None:
            raise
    columns = [table.find(part) for part in text.split(mark)]
    if mark == "..":
        columns = list(range(min(columns), max(columns) + 1))
    return End(tuple(dict.fromkeys(columns)), joined=mark == "+")


def column_of(table: Table, end: End) -> Column:
    """The cells of an end that has one cell in each row."""
    if end.half is not None and end.split is not None:
        codes, cells = encode(table.columns[end.columns[0]])
        return text_column([pair_in(cell, end.split)[end.half] for cell in cells]).take(codes)
    if len(end.columns) == 1:
        return table.columns[end.columns[0]]
    parts = [table.columns[column] for column in end.columns]
    return pc.utf8_trim(pc.binary_join_element_wise(*parts, " "), " ")


def names_by_row(table: Table, end: End) -> tuple[Ints, Column]:
    """Each mention of a name, with its row, in order of rows."""
    several = len(end.columns) > 1 and not end.joined
    columns = [table.columns[c] for c in end.columns] if several else [column_of(table, end)]
    used = [np.flatnonzero(filled(column)) for column in columns]
    rows = np.concatenate(used)
    cells = end_to_end(column.take(at) for column, at in zip(columns, used, strict=True))
    if end.split is not None:
        codes, texts = encode(cells)
        lists = pa.array([names_in(text, end.split) for text in texts], pa.list_(pa.string()))
        lengths = pc.list_value_length(lists).to_numpy()[codes]
        limits.check_limit(int(lengths.sum()), limits.MAX_ROWS, "names in cells")
        rows, cells = np.repeat(rows, lengths), pa.chunked_array([lists.take(codes).flatten()])
    order = np.argsort(rows, kind="stable")
    if several:  # A name that is entered twice in a row is still there once.
        codes, texts = encode(cells)
        mentions = (rows.astype(np.int64) * len(texts) + codes)[order]
        order = order[np.sort(np.unique(mentions, return_index=True)[1])]
    return rows[order], cells.take(order)


def pairs_by_row(
    table: Table, source: End, target: End, groups: Column
) -> tuple[Ints, Column, Column]:
    """Each source of a row with each of its targets: the row, and the two names.

    `groups` names the rows, for an end that has no columns.
    """
    (first_rows, first), (second_rows, second) = (
        names_by_row(table, end) if end.columns else (np.arange(len(table)), groups)
        for end in (source, target)
    )
    targets = np.bincount(second_rows, minlength=len(table))
    repeats = targets[first_rows]
    limits.check_limit(int(repeats.sum()), limits.MAX_ROWS, "pairs of names")
    which = np.repeat(np.arange(len(first_rows)), repeats)
    step = np.arange(len(which)) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    rows = first_rows[which]
    return rows, first.take(which), second.take((np.cumsum(targets) - targets)[rows] + step)
