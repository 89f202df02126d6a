"""Adjacency matrices in tables: telling them from lists, and reading their cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Floats, Ints
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.edge_list import restored
from zicore.readers.edges import Edges, cell_edges, two_mode
from zicore.readers.findings import Findings, counted, listed, quoted
from zicore.readers.header import extent, note_title
from zicore.readers.numbers import MISSING, as_number, is_number, read_numbers
from zicore.readers.options import ROWS
from zicore.readers.table import Table, among, filled, table_of

_SAMPLE_ROWS = 60
_LIST_WIDTH = 5
"""A table of numbers that is no wider than this may well be a list."""
_TOTALS = frozenset(
    {"total", "totals", "sum", "all", "grand total", "row total", "column total", "summe"}
)


@dataclass(frozen=True)
class Frame:
    """Where the labels of a matrix stand. Its cells start below and to the right of them."""

    top: int = 0
    has_header: bool = False
    label_column: int | None = None
    shifted: bool = False
    """The header has no corner cell, as R writes it."""

    @property
    def left(self) -> int:
        return 0 if self.label_column is None else self.label_column + 1


def find_matrix(table: Table, found: Findings) -> Frame | None:
    """The frame of the matrix, or None if the table is a list."""
    options = found.options
    forced = options.layout == "matrix"
    as_list = options.source or options.target or options.where or options.layout == "list"
    if not forced and (as_list or options.count not in (None, ROWS)):
        return None
    rows = table.head(_SAMPLE_ROWS)
    if not forced and any(vocabulary.names_ends(row, surely=True) for row in rows[:10]):
        return None
    if options.header is not False and (
        frame := _labelled_twice(table, rows, options.skip, forced)
    ):
        return frame
    top = 0
    while options.skip is None and top < len(rows) - 1 and _is_title(rows[top]):
        top += 1
    frame = _labelled_once_or_never(table, rows[top:], top, options.header, forced)
    if frame is None:
        _refuse_other_shapes(table.below(top), rows[top:], forced)
    return frame


def _is_title(row: list[str]) -> bool:
    return sum(map(bool, row)) == 1 and not any(map(is_number, row))


def _is_cell(text: str) -> bool:
    return text.lower() in MISSING or is_number(text)


def _holds_numbers(rows: list[list[str]], left: int) -> bool:
    """Allows one mark in each row, for the diagonal, unless the marks are names in one column."""
    odd = [[(p, c) for p, c in enumerate(row[left : left + 60]) if not _is_cell(c)] for row in rows]
    marks = [mark for row in odd for mark in row]
    if len(marks) > 1 and len({place for place, _ in marks}) <= len(marks) / 2:
        return False
    return bool(rows) and len(marks) <= len(rows) + 1 and len({text for _, text in marks}) <= 2


def _key(label: str) -> str:
    """R rewrites the titles of columns: 7 becomes X7 or V7, and a space becomes a dot."""
    return re.sub(r"^[xv](?=\d)", "", re.sub(r"\W", ".", label.casefold()))


def _labelled_twice(
    table: Table, rows: list[list[str]], skip: int | None, forced: bool
) -> Frame | None:
    if len(table) > 20 * len(table.columns) + _SAMPLE_ROWS:
        return None
    for top, header in enumerate(rows[: 10 if skip is None else 1]):
        for column in range(min(3, len(header) - 1)):
            side = [cell for cell in table.columns[column][top + 1 :].to_pylist() if cell]
            down = set(map(_key, side))
            for shifted in (True, False) if column == 0 and header[0] else (False,):
                labels = [cell for cell in header[0 if shifted else column + 1 :] if cell]
                across = set(map(_key, labels))
                if shifted and (across != down or len(labels) >= len(header)):
                    continue
                corner = "" if shifted else header[column]
                if len(across) < 2 or len(across & down) < min(len(across), len(down)) / 2:
                    continue
                if all(map(is_number, labels)):
                    # Numbers match by chance, so they have to match well.
                    same = labels == side or (not corner and len(across ^ down) <= 2)
                    small = len(header) <= _LIST_WIDTH and not forced
                    if top and not all(map(_is_title, rows[:top])):
                        continue
                    if not same or (small and (is_number(corner) or not _has_gap(header, shifted))):
                        continue
                    if len(across) < len(labels) or (is_number(corner) and len(labels) < 2):
                        continue
                elif corner and (across | down) - _TOTALS != (across & down) - _TOTALS:
                    if len(across & down) < 3 and not forced:
                        continue
                if down and _holds_numbers(
                    _without_edge_labels(rows[top + 1 :], across), column + 1
                ):
                    return Frame(top, True, column, shifted)
    return None


def _has_gap(header: list[str], shifted: bool) -> bool:
    return not shifted or not header[-1]


def _without_edge_labels(rows: list[list[str]], labels: set[str]) -> list[list[str]]:
    """Large sheets repeat their labels along the far edges."""
    if len(labels) <= _LIST_WIDTH:
        return rows
    return [[("" if _key(cell) in labels else cell) for cell in row[:64]] for row in rows]


def _labelled_once_or_never(
    table: Table, rows: list[list[str]], top: int, header: bool | None, forced: bool
) -> Frame | None:
    height, width = len(table) - top, max(map(extent, rows))
    width = max(width, len(table.columns)) if len(table) > _SAMPLE_ROWS else width
    if height == width and not header:
        frame, body = Frame(top), rows
    elif height == width + 1 and header is not False:
        frame, body = Frame(top, has_header=True), rows[1:]
        if len(set(rows[0][:width])) < width:
            return None
    elif height == width - 1 and not header:
        frame, body = Frame(top, label_column=0), [row[1:] for row in rows]
        if len({row[0] for row in rows}) < len(rows):
            return None
    else:
        return None
    size = min(height, width)
    if size < 2 or not _holds_numbers(body, 0):
        return None
    if forced:
        return frame
    labels = rows[0] if frame.has_header else [row[0] for row in rows] if frame.left else []
    numbered = bool(labels) and all(is_number(label) for label in labels if label)
    diagonal = [row[place] for place, row in enumerate(body)]
    if len(set(diagonal)) == 1 and not as_number(diagonal[0]) > 0:
        if size > 2 or not numbered:
            return frame
    elif not all(_is_cell(cell) for row in body for cell in row):
        return None
    elif width > _LIST_WIDTH:
        return None if numbered else frame
    elif size > 2 and not numbered and not vocabulary.names_ends(labels):
        symmetric = all(body[i][j] == body[j][i] for i in range(size) for j in range(i))
        gaps = sum(not as_number(cell, ",") for row in body for cell in row[:size])
        odd_as_list = any(row[0] == row[1] or not as_number(row[2]) > 0 for row in body)
        if symmetric and labels:
            return frame
        if symmetric or (odd_as_list and gaps >= size) or not body[0][1]:
            raise ReadError(
                f"This table of {size} by {size} numbers may be a matrix or a list of edges. "
                "Set layout to 'matrix' or 'list'."
            )
    return None


def _refuse_other_shapes(table: Table, rows: list[list[str]], forced: bool) -> None:
    header, body = rows[0], rows[1:]
    side = [row[0] for row in body]
    numbers = len(header) > 2 and _holds_numbers(body, 1) and len(set(side)) == len(side)
    shifted = bool(body) and extent(header) == max(map(extent, body)) - 1
    titles = [title for title in header[1:] if title]
    roles = vocabulary.names_ends(header) and len(header) <= _LIST_WIDTH and bool(header[0])
    roles |= any(vocabulary.count_rank(t) is not None or vocabulary.names_time(t) for t in titles)
    named_rows = not any(map(is_number, side))
    cells = [cell for row in body for cell in row[1:]]
    sparse = len(header) > _LIST_WIDTH and sum(cell in ("0", "") for cell in cells) > len(cells) / 4
    named_columns = not any(map(is_number, titles))
    labelled = (named_rows and (named_columns or not header[0])) or (sparse and named_columns)
    if (
        numbers
        and len(titles) > 1
        and labelled
        and (forced or not roles or (named_rows and sparse))
    ):
        if not set(side) & set(titles):
            raise two_mode(
                f"its rows ({listed(side, 2)}) and columns ({listed(titles, 2)}) have no label in "
                "common. If it is a list of edges, set layout to 'list'"
            )
    if forced or (sparse and _holds_numbers(rows, 0) and not shifted):
        raise ReadError(
            f"The table has {counted(len(table), 'row')} and {counted(len(header), 'column')}, "
            "which is not a square of counts. Give a matrix the same nodes in its rows and "
            "columns, or set layout to 'list'."
        )


def matrix_edges(table: Table, frame: Frame, found: Findings) -> Edges:
    found.layout, found.header = "matrix", frame.has_header
    found.note("The table is read as a matrix. If it is a list of edges, set layout to 'list'.")
    note_title(table, frame.top, found)
    header = table.below(frame.top).head(1)[0]
    body = _aligned(table.below(frame.top + frame.has_header), frame)
    header = ["", *header[:-1]] if frame.shifted else header
    found.table = replace(body, titles=tuple(header) if frame.has_header else ())

    across = header[frame.left :] if frame.has_header else None
    down = None if frame.label_column is None else body.columns[frame.label_column].to_pylist()
    numbers = [str(node) for node in range(1, len(body) + 1)]
    across, down = across or down or numbers, down or across or numbers
    across = _spelt_like(across, down)
    columns = body.columns[frame.left : frame.left + len(across)]
    cells = pa.chunked_array([c for column in columns for c in column.chunks], pa.string())
    used = np.flatnonzero(filled(cells) & ~among(cells, ["0"]))
    texts = cells.take(used)
    column, row = np.divmod(used, len(body))
    values = read_numbers(texts, body, found)

    dropped = _totals(across, down, row, column, values, found)
    names = [name for name in dict.fromkeys([*down, *across]) if name and name not in dropped]
    for labels in (down, across):
        _refuse_twins(labels)
    if set(across) - {"", *dropped} != set(down) - {"", *dropped}:
        found.note("The rows and columns do not list the same nodes, and are matched by label.")
    node = {name: place for place, name in enumerate(names)}
    source = np.array([node.get(label, -1) for label in down])[row]
    target = np.array([node.get(label, -1) for label in across])[column]

    def place(cell: int) -> str:
        return f"{body.place(row[cell])}, column {quoted(across[column[cell]])}"

    unlabelled = np.array([not label for label in down])[row]
    unlabelled |= np.array([not label for label in across])[column]
    if (stray := unlabelled & ~np.isnan(values) & ~among(texts, names)).any():
        found.note(
            f"Left out {counted(int(stray.sum()), 'number')} in rows or columns without a label, "
            f"first in {body.place(row[int(stray.argmax())])}."
        )
    inside = (source >= 0) & (target >= 0)
    marks = inside & np.isnan(values)
    absent = among(pc.utf8_lower(texts), MISSING)
    if (wrong := marks & ~absent & (source != target)).any():
        cell = int(wrong.argmax())
        raise ReadError(
            f"In {place(cell)}, {quoted(texts[cell].as_py())} is not a number. "
            "Put a count there, or leave the cell empty."
        )
    if marks.any():
        example = quoted(texts[int(marks.argmax())].as_py())
        found.note(f"Read {counted(int(marks.sum()), 'mark')} such as {example} as no interaction.")
    kept = inside & ~marks
    row, column, ends = row[kept], column[kept], np.concatenate([source[kept], target[kept]])
    if table.separator:
        names, ends = restored(names, ends, found)
    return cell_edges(names, ends[: len(row)], ends[len(row) :], values[kept], place, found)


def _aligned(body: Table, frame: Frame) -> Table:
    """An upper triangle that was typed without its empty cells belongs against the right edge."""
    if body.separator is None or not 2 < len(body) <= len(body.columns):
        return body
    lengths = [extent(row) - frame.left for row in body.head(_SAMPLE_ROWS)]
    if lengths != list(range(lengths[0], lengths[0] - len(lengths), -1)):
        return body
    if body.separator != " ":
        return body  # Other separators keep empty cells, so the triangle stands where it is.
    size, left = len(body), frame.left
    rows = (
        [*row[:left], *[""] * (size - extent(row) + left), *row[left : extent(row)]]
        for row in body.head(size)
    )
    return replace(body, columns=table_of(enumerate(rows)).columns)


def _spelt_like(across: list[str], down: list[str]) -> list[str]:
    known = set(down)
    spelling = {_key(label): label for label in known - set(across)}
    return [label if label in known else spelling.get(_key(label), label) for label in across]


def _refuse_twins(labels: Sequence[str]) -> None:
    seen = set()
    for label in filter(None, labels):
        if label in seen:
            raise ReadError(f"The matrix has the label {quoted(label)} twice. Rename one of them.")
        seen.add(label)


def _totals(
    across: list[str], down: list[str], row: Ints, column: Ints, values: Floats, found: Findings
) -> set[str]:
    """The labels of a last row or column that adds up the others."""
    dropped = set()
    for labels, position, other in ((down, row, column), (across, column, row)):
        last = max(extent(labels) - 1, 0)
        counts = np.nan_to_num(values)
        difference = np.bincount(other, np.where(position == last, -counts, counts))
        adds_up = last > 1 and counts.any() and np.allclose(difference, 0)
        one_sided = (labels[last] in down) != (labels[last] in across)
        # A node may be called All, so that label has to prove itself.
        word = labels[last].casefold()
        if (word in _TOTALS and (adds_up or word != "all")) or (adds_up and one_sided and last > 3):
            dropped.add(labels[last])
    if dropped:
        found.note(f"Left out the totals, {listed(sorted(dropped))}.")
    return dropped
