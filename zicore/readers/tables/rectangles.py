"""Finds a matrix whose rows and columns are two kinds of node, such as plants and their visitors."""

import re
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from zicore.network.sides import PLAIN_TITLES
from zicore.readers import vocabulary
from zicore.readers.columns import encode, end_to_end
from zicore.readers.options import ROWS, ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.table import Rows, Table
from zicore.readers.tables.ends import End, column_of, end_named
from zicore.readers.tables.grid import MATRIX, Grid, is_cell
from zicore.readers.tables.guess_ends import whole_name
from zicore.readers.tables.profile import Profile, Sample, cover
from zicore.readers.text.numbers import as_number, is_number
from zicore.readers.wording import listed, quoted

_SAMPLE_ROWS = 200
_MOST_STUBS = 12
"""So many columns may describe the rows before the counts begin."""
_SPARSE = 0.25
"""With this share of empty cells, columns of numbers are a matrix, and no list of numbered nodes."""


class Rectangle(NamedTuple):
    grid: Grid
    sparse: bool
    named: bool
    """Whether words label its rows."""


def rectangle(table: Table, options: ReadOptions) -> Rectangle | None:
    forced = options.layout == "matrix"
    start, headers = _header(table, options)
    body = table.without_title(start - len(headers)).below(len(headers))
    if not len(body):
        return None
    if headers:
        titles = _joined(headers)
        if not titles[-1] and titles[0] and not table.padded and all(row[-1] for row in body.top):
            titles = ["", *titles[:-1]]  # R writes no corner.
        body = replace(body, titles=tuple(titles), header_row=int(table.numbers[start - 1]))
    codes, texts = encode(end_to_end(column[:_SAMPLE_ROWS] for column in body.columns))
    codes = codes.reshape(len(body.columns), -1)
    numbers = np.array([as_number(text.replace(",", ".")) for text in texts])[codes]
    worded = ~np.array([is_cell(text) and text != "a" for text in texts])[codes]
    empty = np.array([text in ("", "-") for text in texts])[codes] | (numbers == 0)
    is_text = worded.sum(axis=1) > np.isfinite(numbers).sum(axis=1)
    # Counts are whole, so a column of fractions among them is a measure.
    odd = (np.nan_to_num(numbers, posinf=0, neginf=0) % 1 > 0).any(axis=1)
    odd &= odd.sum() < len(odd) / 2
    # So is one whose every value is larger than nearly all counts.
    odd |= np.nan_to_num(numbers).min(axis=1) > 10 * max(
        np.median(np.nan_to_num(numbers).max(axis=1)), 1
    )
    stubs = int(np.flatnonzero(is_text[: min(_MOST_STUBS, len(is_text) - 1)]).max(initial=-1)) + 1
    if headers or options.source:
        stubs = max(stubs, 1, *(c + 1 for c in end_named(options.source or ROWS, body).columns))
    columns = [
        c for c in range(stubs, len(is_text)) if not is_text[c] and (body.title(c) or not headers)
    ]

    def describes_rows(column: int) -> bool:
        title = body.title(column)
        known = vocabulary.meaning(title) in (*vocabulary.VALUES, "names")
        plain = vocabulary.is_familiar(title) and not re.search(r"\d", title)
        return bool(odd[column]) or (known and plain and not vocabulary.names_total(title))

    aside = [*takewhile(describes_rows, columns), *takewhile(describes_rows, columns[::-1])]
    columns = [column for column in columns if column not in aside]
    sparse = bool(columns) and empty[columns].mean() >= _SPARSE
    least = 1 + (stubs > 1 or not is_text[0]) if headers else 4
    if not columns or not (forced or (len(columns) >= least and (headers or sparse))):
        return None
    if not forced and (is_text.sum() > len(columns) + 2 or len(aside) > 2 * len(columns)):
        return None
    sample = Sample(body)
    label = end_named(options.source, body) if options.source else _labels(sample, stubs)
    grid = _grid(body, columns, label)
    counted = body.filled_cells()[columns].any(axis=0)
    if empty[columns].any() and (numbers == 0).any() and not counted.all():
        # Where zeros are written out, a row without any count is a heading or a footnote.
        down = [text for text, kept in zip(grid.down, counted, strict=True) if kept]
        grid = replace(grid, body=body.keep(counted), down=down)
    others = [body.labels[c] for c in sorted({*range(stubs), *aside}) if c not in label.columns]
    text = ""
    if others and not options.source:
        by = f"labelled by {quoted(label.option(body))}" if label.columns else "numbered"
        text = f"The rows of the matrix are guessed to be {by}, and {listed(others, 4)} to be no nodes."
    elif (
        len(headers) != 1 or len(columns) < 2 or not sparse or len(set(grid.down)) < len(grid.down)
    ):
        text = "The table is guessed to be a matrix of two kinds of node, in its rows and columns."
    rivals = [MATRIX | {"source": other} for other in others[:2] if is_text[body.find(other)]]
    grid = grid.noted(Doubt("layout", text, ({"layout": "list"}, *rivals), MATRIX))
    return Rectangle(_with_mode(grid, empty[columns], options), sparse, bool(is_text[:stubs].any()))


def _header(table: Table, options: ReadOptions) -> tuple[int, Rows]:
    """The first row of counts, and the rows of labels above it."""
    rows, width = table.top[:20], len(table.columns)
    wide = [
        at for at, row in enumerate(rows) if sum(map(bool, row)) >= max(width / 2, 2) - (not row[0])
    ]
    if options.header is False or not wide:
        return 0, []
    counts = (
        at for at, row in enumerate(rows) if at > wide[0] and any(map(is_number, row[width // 2 :]))
    )
    start = next(counts, wide[0] + 1)
    headers = [
        at
        for at in wide
        if at < start and sum(not is_cell(c) for c in rows[at][1:]) >= width / 2 - 1
    ]
    headers = [at for at in headers if not all(map(is_cell, rows[at][1:]))]
    if headers:
        return headers[-1] + 1, [rows[at] for at in range(headers[0], headers[-1] + 1)]
    # Numbers label the columns if no two are equal, and they rise or stand beside an empty corner.
    corner, *labels = rows[wide[0]]
    values = list(map(as_number, labels))
    distinct = len(set(labels)) == len(labels) and not is_number(corner)
    if options.header or (
        distinct and (not corner or (values == sorted(values) and len(labels) > 2))
    ):
        return wide[0] + 1, [rows[wide[0]]]
    return wide[0], []


def _joined(headers: Rows) -> list[str]:
    """One label for each column. A genus may stand in one row, and its species in the next."""
    *upper, titles = headers
    while upper and (len(set(titles[2:])) < len(titles[2:]) or titles[-1].islower()):
        titles = [
            f"{above} {title}".strip() for above, title in zip(upper.pop(), titles, strict=True)
        ]
    return titles


def _labels(sample: Sample, stubs: int) -> End:
    """The columns that label the rows: those titled as a kind of node, or that never repeat."""
    columns = [sample[place] for place in range(stubs) if sample[place].filled > 0.5]

    def rank(column: Profile) -> tuple[bool, bool, bool]:
        distinct = len(column.tally) == column.tally.total()
        return column.meaning in vocabulary.NODES, distinct, column.kind == "text"

    if not columns:
        return End(())
    best = max(columns, key=rank)
    if any(rank(best)[:2]) or len(columns) == 1:
        return whole_name(sample, best)
    return End(tuple(column.place for column in columns), joined=True)


def _grid(body: Table, columns: list[int], label: End) -> Grid:
    down = [str(row) for row in range(1, len(body) + 1)]
    if label.columns:
        down = column_of(body, label).to_pylist()
    across = [body.title(c) if body.titles else str(n) for n, c in enumerate(columns, 1)]
    # A corner such as "plant\visitor" gives the titles of both sides.
    first, *second = re.split(
        r"\s*[\\/]\s*", body.title(label.columns[-1]) if label.columns else ""
    )
    sides = first or PLAIN_TITLES[0], "".join(second[:1]) or PLAIN_TITLES[1]
    return Grid(body, columns, down, across, label.columns, sides)


def _with_mode(grid: Grid, empty: "np.ndarray", options: ReadOptions) -> Grid:
    """A square may label the same nodes in two ways, as by their names and by their initials."""
    square = len(grid.down) == len(grid.across) > 2 and len(set(grid.down)) == len(grid.down)
    shared = cover(set(grid.down) - {""}, set(grid.across) - {""}) > 0
    if options.two_mode or not (square or shared):
        return grid
    one_mode = options.two_mode is False or (
        square and len(grid.down) > 3 and empty.diagonal().all()
    )
    text = "The rows and the columns have some labels in common"
    if square:
        text = "The matrix has as many rows as columns, under other labels"
    text += f", and they are guessed to be {'the same nodes' if one_mode else 'two kinds of node'}."
    doubt = Doubt(
        "mode", text, (MATRIX | {"two_mode": bool(one_mode)},), {"two_mode": not one_mode}
    )
    if one_mode and square:
        names = grid.across if all(map(is_number, grid.down)) else grid.down
        grid = replace(grid, down=names, across=names)
    return replace(grid, sides=None if one_mode else grid.sides).noted(doubt)
