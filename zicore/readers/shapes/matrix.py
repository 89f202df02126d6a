"""Reads the cells of an adjacency matrix from a table."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.edges import Edges, cell_edges
from zicore.readers.findings import Findings, listed, quoted
from zicore.readers.guessing.header import extent, note_title
from zicore.readers.guessing.layout import Frame, label_key
from zicore.readers.shapes.edge_list import restored
from zicore.readers.text.columns import among, filled
from zicore.readers.text.numbers import MISSING, is_number, read_numbers
from zicore.readers.text.splitting import SPACE
from zicore.readers.text.table import Table, table_of

# What a row or column stands for, where it is not a node.
_ASIDE, _NO_LABEL = -1, -2


def aligned(table: Table) -> Table:
    """Spaces cannot mark empty cells, so an upper triangle has to be moved to the right edge."""
    width = len(table.columns)
    if table.separator != SPACE or not 2 < len(table) <= width + 10:
        return table
    lengths = table.filled_cells().tolist()
    start = len(lengths) - 1
    while start and lengths[start - 1] == lengths[start] + 1:
        start -= 1
    if len(lengths) - start < 3 or lengths[-1] > 2 or lengths[start] < width - 1:
        return table
    rows = table.head(len(table))
    left = int(lengths[-1] == 2 or not is_number(rows[start][0]))
    for place in range(start, len(rows)):
        row, length = rows[place], lengths[place]
        if place > start or any(map(is_number, row[left:])):  # A header may continue the slope.
            rows[place] = [*row[:left], *row[length:], *row[left:length]]
    return replace(table, columns=table_of(enumerate(rows)).columns)


def matrix_edges(table: Table, frame: Frame, found: Findings) -> Edges:
    found.layout, found.header = "matrix", frame.has_header
    found.note("The table is read as a matrix. If it is a list of edges, set layout to 'list'.")
    note_title(table, frame.top, found)
    if frame.moved:
        found.note(f"Column {frame.moved + 1} labels the rows.")
        others = [column for place, column in enumerate(table.columns) if place != frame.moved]
        table = replace(table, columns=[table.columns[frame.moved], *others])
    body, down, across = _labels(table, frame, found)
    _refuse_gaps(body)
    columns = body.columns[frame.left :]
    cells = pa.chunked_array([chunk for column in columns for chunk in column.chunks], pa.string())
    used = np.flatnonzero(filled(cells) & ~among(cells, ["0"]))
    texts = cells.take(used)
    column, row = np.divmod(used, len(body))
    values = read_numbers(texts, body, found)

    aside = _totals(down, across, row, column, values, found)
    worded = np.array(list(map(bool, down)))[row] & ~among(pc.utf8_lower(texts), MISSING)
    aside |= _remarks(down, across, column[worded], values[worded], found)
    names = _names(down, across, aside, found)
    node = {name: place for place, name in enumerate(names)} | {"": _NO_LABEL}
    source = np.array([node.get(label, _ASIDE) for label in down])[row]
    target = np.array([node.get(label, _ASIDE) for label in across])[column]

    def place(cell: int) -> str:
        return f"{body.place(row[cell])}, column {quoted(across[column[cell]])}"

    stray = (np.minimum(source, target) == _NO_LABEL) & ~np.isnan(values) & ~among(texts, names)
    if stray.any():
        cell = int(stray.argmax())
        fault = f"In {body.place(row[cell])}, {quoted(texts[cell].as_py())} is in a row or column"
        if table.separator:
            raise ReadError(f"{fault} without a label. Add the label, or remove the cell.")
        found.note(f"{fault} without a label. Left out {counted(int(stray.sum()), 'such cell')}.")
    inside = (source >= 0) & (target >= 0)
    marks = inside & np.isnan(values)
    if (wrong := marks & ~among(pc.utf8_lower(texts), MISSING) & (source != target)).any():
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


def _labels(table: Table, frame: Frame, found: Findings) -> tuple[Table, list[str], list[str]]:
    """The rows of cells, with the labels of the rows and of the columns."""
    body = table.below(frame.top + frame.has_header)
    header = table.below(frame.top).head(1)[0] if frame.has_header else []
    header = ["", *header[:-1]] if frame.shifted else header
    if frame.has_header and frame.left and not frame.numbered_rows:
        body = _without_footnotes(body, frame, header, found)
    found.table = replace(body, titles=tuple(header))
    across = header[frame.left :]
    labelled = frame.left and not frame.numbered_rows
    down = body.columns[frame.left - 1].to_pylist() if labelled else across
    down = down or [str(node) for node in range(1, len(body) + 1)]
    known = set(down)
    spelling = {label_key(label): label for label in sorted(known - set(across) - {""})}
    across = [name if name in known else spelling.get(label_key(name), name) for name in across]
    return body, down, across or down


def _without_footnotes(body: Table, frame: Frame, header: list[str], found: Findings) -> Table:
    """Text on its own below the matrix would otherwise become an isolated node."""
    rows = np.flatnonzero((body.filled_cells() > 1) | among(body.columns[frame.left - 1], header))
    end = int(rows.max(initial=0)) + 1
    if end < len(body):
        found.note(f"Left out the text below the matrix, from {body.place(end)}.")
    return body.keep(np.arange(len(body)) < end)


def _refuse_gaps(body: Table) -> None:
    """Where spaces separate the cells, a short row does not show which of them is missing."""
    if body.separator != SPACE:
        return
    lengths = body.filled_cells()
    if {int(b - a) for a, b in pairwise(lengths)} not in ({0}, {1}, {-1}, set()):
        usual = np.bincount(lengths).argmax()
        row = int((lengths != usual).argmax())
        raise ReadError(
            f"In {body.place(row)} there are {lengths[row]} cells where {usual} are expected. "
            "Give each row of the matrix a cell for each node."
        )


def _names(down: list[str], across: list[str], aside: set[str], found: Findings) -> list[str]:
    for labels in (down, across):
        seen = set()
        for label in filter(None, labels):
            if label in seen:
                raise ReadError(f"The matrix has the label {quoted(label)} twice. Rename one.")
            seen.add(label)
    if one_sided := (set(across) ^ set(down)) - {"", *aside}:
        found.note(
            f"Warning: only a row or only a column is labelled {listed(sorted(one_sided), 4)}. "
            "Each is read as a node; remove or respell any that is not one."
        )
    # A lower triangle without its diagonal has the first node only among its columns.
    ordered = [*down, *across] if across[0] in down else [*across, *down]
    return [name for name in dict.fromkeys(ordered) if name and name not in aside]


def _remarks(
    down: list[str], across: list[str], column: Ints, values: Floats, found: Findings
) -> set[str]:
    """The titles of columns that match no row and hold only text."""
    wordy = np.setdiff1d(column, column[~np.isnan(values)])
    remarks = {across[place] for place in wordy} - {"", *down}
    if remarks:
        found.note(f"Left out the text in {listed(sorted(remarks))}.")
    return remarks


def _totals(
    down: list[str], across: list[str], row: Ints, column: Ints, values: Floats, found: Findings
) -> set[str]:
    """The labels of a last row or column that adds up the others."""
    totals, counts = set(), np.clip(np.nan_to_num(values), -1e100, 1e100)
    for labels, position, other in ((down, row, column), (across, column, row)):
        last = max(extent(labels) - 1, 0)
        difference = np.bincount(other, np.where(position == last, -counts, counts))
        adds_up = last > 1 and counts.any() and np.allclose(difference, 0)
        label = labels[last]
        # A node may be called All, so that label has to prove itself, as any unknown one has.
        named = vocabulary.names_total(label) and (adds_up or label.casefold() != "all")
        if named or (adds_up and last > 3 and (label in down) != (label in across)):
            totals.add(label)
    if totals:
        found.note(f"Left out the totals, {listed(sorted(totals))}.")
    return totals
