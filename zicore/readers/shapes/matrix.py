"""Reads the cells of a matrix from a table: square for one mode, and of any shape for two."""

import re
import unicodedata
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.columns import Column, among, filled
from zicore.readers.edges import Edges, cell_edges
from zicore.readers.findings import Findings, note_title
from zicore.readers.shapes.names import tidied
from zicore.readers.table import Table, extent, table_of
from zicore.readers.text.distinct import encode
from zicore.readers.text.numbers import is_gap, is_number, read_numbers
from zicore.readers.text.splitting import SPACE
from zicore.readers.wording import listed, quoted

TICKS = frozenset({"x", "true", "yes", "y", "✓", "✔", "+"})
"""In a matrix without numbers, these mark one interaction, and `UNTICKED` none."""
UNTICKED = frozenset({"false", "no", "n"})

# What a row or column stands for, where it is not a node.
_ASIDE, _NO_LABEL = -1, -2


@dataclass(frozen=True)
class Frame:
    """Where the labels of a square matrix stand. Its cells start below and to the right of them."""

    top: int = 0
    has_header: bool = False
    left: int = 0
    """How many columns precede the cells. The last of them labels the rows."""
    shifted: bool = False
    """The header has no corner cell, as R writes it."""
    numbered_rows: bool = False
    """The rows' labels only count them, and the header names the nodes."""
    moved: int = 0
    """The column of labels, if it is on the right. The other fields hold once it is moved first."""


@dataclass(frozen=True)
class Grid:
    """The cells of a matrix, cut out of their table, and the labels of its rows and columns."""

    cells: Table
    down: list[str]
    across: list[str]
    sides: tuple[str, str] | None = None
    """The titles of the two sides, if the rows and the columns are two kinds of node."""


def label_key(label: str) -> str:
    """R rewrites the titles of columns: 7 becomes X7 or V7, and a space becomes a dot."""
    return re.sub(
        r"^[xv](?=\d)", "", re.sub(r"\W", ".", unicodedata.normalize("NFKC", label).casefold())
    )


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


def framed(table: Table, frame: Frame, found: Findings) -> Grid:
    found.header = frame.has_header
    note_title(table, frame.top, found)
    if frame.moved:
        found.note(f"Column {frame.moved + 1} labels the rows.")
        others = [column for place, column in enumerate(table.columns) if place != frame.moved]
        table = replace(table, columns=[table.columns[frame.moved], *others])
    body, down, across = _labels(table, frame, found)
    refuse_gaps(body)
    return Grid(replace(body, columns=body.columns[frame.left :]), down, across)


def grid_edges(grid: Grid, found: Findings) -> Edges:
    found.layout = "matrix"
    found.note("The table is read as a matrix. If it is a list of edges, set layout to 'list'.")
    body, down, across = grid.cells, grid.down, grid.across
    chunks = [chunk for column in body.columns for chunk in column.chunks]
    cells = pa.chunked_array(chunks, pa.string())
    used = np.flatnonzero(filled(cells) & ~among(cells, ["0"]))
    texts = cells.take(used)
    column, row = np.divmod(used, len(body))
    values = _values(texts, body, bool((row != column).any()), found)
    words = encode(texts.filter(np.isnan(values)))[1]
    gaps = np.isnan(values) & among(texts, [*filter(is_gap, words), ""])

    aside = _totals(grid, row, column, values, found)
    worded = np.array(list(map(bool, down)))[row] & ~gaps
    aside |= _remarks(down, across, column[worded], values[worded], found)
    names, second, of_row, of_column = _nodes(grid, aside, found)
    source, target = of_row[row], of_column[column]

    def place(cell: int) -> str:
        return f"{body.place(row[cell])}, column {quoted(across[column[cell]])}"

    stray = (np.minimum(source, target) == _NO_LABEL) & ~np.isnan(values) & ~among(texts, names)
    if stray.any():
        cell = int(stray.argmax())
        fault = f"In {body.place(row[cell])}, {quoted(texts[cell].as_py())} is in a row or column"
        if body.separator and second is None:
            raise ReadError(f"{fault} without a label. Add the label, or remove the cell.")
        found.note(f"{fault} without a label. Left out {counted(int(stray.sum()), 'such cell')}.")
    inside = (source >= 0) & (target >= 0)
    marks = inside & np.isnan(values)
    if (wrong := marks & ~gaps & (source != target)).any():
        cell = int(wrong.argmax())
        raise ReadError(
            f"In {place(cell)}, {quoted(texts[cell].as_py())} is not a number. "
            "Put a count there, or leave the cell empty."
        )
    if marks.any() and not found.options.unobserved:
        _note_marks(texts, marks, marks & (source != target), found)
    row, column = row[inside], column[inside]
    ends = np.concatenate([source[inside], target[inside]])
    if second is None:
        names, ends = tidied(names, ends, body, found)
    edges = cell_edges(
        names, ends[: len(row)], ends[len(row) :], values[inside], place, found, second
    )
    return edges if grid.sides is None else replace(edges, side_titles=grid.sides)


def _values(texts: Column, body: Table, off_diagonal: bool, found: Findings) -> Floats:
    values = read_numbers(texts, body, found)
    if off_diagonal and np.isnan(values).all():
        lower = pc.utf8_lower(texts)
        values = np.select([among(lower, TICKS), among(lower, UNTICKED)], [1.0, 0.0], np.nan)
        if (values == 1).any():
            found.note(f"Each {quoted(texts[int((values == 1).argmax())].as_py())} counts 1.")
    return values


def _note_marks(texts: Column, marks: Bools, off_diagonal: Bools, found: Findings) -> None:
    if (on_diagonal := marks & ~off_diagonal).any():
        example = quoted(texts[int(on_diagonal.argmax())].as_py())
        found.note(
            f"Read {counted(int(on_diagonal.sum()), 'mark')} such as {example} on the diagonal "
            "as no interaction."
        )
    if off_diagonal.any():
        found.note(
            f"Read {counted(int(off_diagonal.sum()), 'withheld or missing cell')}, such as "
            f"{quoted(texts[int(off_diagonal.argmax())].as_py())}, as no interaction. "
            "Turn unobserved on to leave those pairs out."
        )


def _nodes(
    grid: Grid, aside: set[str], found: Findings
) -> tuple[list[str], Bools | None, Ints, Ints]:
    """The names, which of them are on a second side, and the node of each row and column."""

    def places(labels: list[str], names: list[str]) -> Ints:
        node = {name: place for place, name in enumerate(names)} | {"": _NO_LABEL}
        return np.array([node.get(label, _ASIDE) for label in labels])

    if grid.sides is None:
        names = _names(grid.down, grid.across, aside, found)
        return names, None, places(grid.down, names), places(grid.across, names)
    names = []
    sizes: list[int] = []
    nodes: list[Ints] = []
    for labels, word in ((grid.down, "rows"), (grid.across, "columns")):
        own = [label for label in labels if label and label not in aside]
        side = list(dict.fromkeys(own))
        if len(side) < len(own):
            found.note(f"Added up the {word} that have the same label.")
        at = places(labels, side)
        side, merged = tidied(side, np.tile(np.arange(len(side)), 2), grid.cells, found)
        at[at >= 0] = merged[at[at >= 0]] + len(names)
        names, sizes, nodes = names + side, [*sizes, len(side)], [*nodes, at]
    return names, np.repeat([False, True], sizes), nodes[0], nodes[1]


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
    for row in reversed(body.below(max(end - 20, 1)).head(end - max(end - 20, 1))):
        label, cells = row[frame.left - 1], row[frame.left :]
        if label in header or any(map(is_number, cells)):
            break
        if all(map(is_gap, cells)) and not is_gap(label):
            break
        end -= 1  # A mark and its meaning, side by side.
    if end < len(body):
        found.note(f"Left out the text below the matrix, from {body.place(end)}.")
    kept = np.arange(len(body)) < end
    # Among rows that are written in full, one with nothing but a strange label is a heading.
    written = replace(body, columns=body.columns[frame.left :]).filled_cells()
    if np.median(written) > 0.8 * (len(body.columns) - frame.left):
        kept &= (written > 0) | among(body.columns[frame.left - 1], header)
    return body.keep(kept)


def refuse_gaps(body: Table) -> None:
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
        text = (
            f"Only a row or only a column is labelled {listed(sorted(one_sided), 4)}. "
            "Each is read as a node; remove or respell any that is not one."
        )
        # A triangle without its diagonal lacks a row and a column, and so looks the same.
        triangle = one_sided == {across[0], down[-1]} or one_sided == {down[0], across[-1]}
        if found.options.two_mode is None and not triangle:
            found.doubt(text, {"layout": "matrix", "two_mode": True})
        else:
            found.note(text)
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


def _totals(grid: Grid, row: Ints, column: Ints, values: Floats, found: Findings) -> set[str]:
    """The labels of the rows and columns that add up the others."""
    down, across = grid.down, grid.across
    counts = np.clip(np.nan_to_num(values), -1e100, 1e100)
    totals = {
        label
        for label in (*down[:1], *across[:1])
        if vocabulary.names_total(label) and label.casefold() != "all"
    }
    for labels, position, other in ((down, row, column), (across, column, row)):
        last = max(extent(labels) - 1, 0)
        difference = np.bincount(other, np.where(position == last, -counts, counts))
        adds_up = last > 1 and counts.any() and np.allclose(difference, 0)
        label = labels[last]
        # A node may be called All, so that label has to prove itself, as any unknown one has.
        named = vocabulary.names_total(label) and (adds_up or label.casefold() != "all")
        # In a sparse matrix of ones, the last row may equal the sum of the others by chance.
        adds_up &= counts.max(initial=0) > 1
        if named or (adds_up and last > 3 and (label in down) != (label in across)):
            totals.add(label)
    if totals:
        found.note(f"Left out the totals, {listed(sorted(totals))}.")
    return totals
