"""Finds a block of counts whose rows and columns are two kinds of node, and scores it."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from zicore.network.sides import PLAIN_TITLES
from zicore.readers import vocabulary
from zicore.readers.findings import Findings, note_title
from zicore.readers.options import ReadOptions
from zicore.readers.shapes.ends import End, column_of, end_named
from zicore.readers.shapes.matrix import TICKS, UNTICKED, Grid, refuse_gaps
from zicore.readers.table import Table, extent
from zicore.readers.text.numbers import as_number, is_gap, is_number
from zicore.readers.text.times import is_date
from zicore.readers.vocabulary import Meaning
from zicore.readers.wording import listed, quoted

Rows = list[list[str]]

_SAMPLE_ROWS, _TOP_ROWS = 120, 12
_DESCRIBING = (Meaning.TIME, Meaning.DESIGN, Meaning.MEASURE, Meaning.COUNT, Meaning.CATEGORY)


@dataclass(frozen=True)
class Rectangle:
    score: float
    """On the scale of `evidence`, so that it can compete with readings as a list."""
    body: Table
    """The rows below the header, under its titles."""
    top: int
    """How many rows of titles stand above the header."""
    block: range
    labels: list[End]
    """The columns that could label the rows, best first."""


def find_rectangle(table: Table, options: ReadOptions) -> Rectangle | None:
    rows = table.head(_SAMPLE_ROWS)
    if (start := _first_row_of_counts(rows, options.header)) is None:
        return None
    width, body = len(table.columns), rows[start:]
    top = next((t for t in range(start) if sum(map(bool, rows[t])) > max(width / 3, 1)), start)
    header = rows[top:start]
    if len(header) == 1 and header[0][0] and extent(header[0]) == width - 1:
        header = [["", *header[0][:-1]]]  # R leaves out the corner.
    titles = _titles(header, width)
    block = _block(body, titles, has_header=bool(header))
    if len(block) < 2:
        return None
    below = replace(table.below(start), titles=tuple(titles) if header else ())
    labels = _labels(body, titles, block)
    score = _score(body, titles, block, labels, has_header=bool(header))
    return Rectangle(score, below, top, block, labels)


def rectangle_grid(table: Table, rectangle: Rectangle, found: Findings) -> Grid:
    body, block, options = rectangle.body, rectangle.block, found.options
    note_title(table, rectangle.top, found)
    found.header, found.table = bool(body.titles), body
    refuse_gaps(body)
    body = _without_footnotes(body, block, found)
    label = end_named(options.source, body) if options.source else None
    label = label or next(iter(rectangle.labels), None)
    numbers = [str(row) for row in range(1, len(body) + 1)]
    down = column_of(body, label).to_pylist() if label and label.columns else numbers
    used = label.columns if label else ()
    columns = [
        c
        for c in range(len(body.columns))
        if c not in used and (c in block or _holds_counts(body, c))
    ]
    across = [body.title(c) if body.titles else str(c - block.start + 1) for c in columns]
    if others := [body.labels[c] for c in range(len(body.columns)) if c not in (*columns, *used)]:
        found.note(f"The columns {listed(others, 6)} hold no counts, and are not used.")
    if label and len(rectangle.labels) > 1 and options.source is None:
        found.settled["source"] = label.option(body)
        if len(set(down)) < len(down):
            found.doubt(
                f"The rows are labelled by {quoted(label.option(body))}, and those with the same "
                "label are added up. Set source to label them by another column.",
                *(
                    {"layout": "matrix", "two_mode": True, "source": other.option(body)}
                    for other in rectangle.labels[1:3]
                ),
            )
    cells = replace(body, columns=[body.columns[column] for column in columns])
    if options.two_mode is not True and _mirrors_its_rows(cells, down):
        found.note(
            "The rows and the columns have different labels, but the diagonal is empty, so they "
            "are read as the same nodes in the same order. If they are not, turn two-mode on."
        )
        found.offers.append({"layout": "matrix", "two_mode": True})
        return Grid(cells, down, down)
    if options.two_mode is False and len(down) == len(across) and set(down).isdisjoint(across):
        return Grid(cells, down, down)
    return Grid(cells, down, across, _side_titles(body, used, across))


def _holds_counts(body: Table, column: int) -> bool:
    """Whether a column that stands apart from the block, beyond the labels, is like those in it."""
    title, cells = body.title(column), body.columns[column][:_SAMPLE_ROWS].to_pylist()
    unknown = bool(title) and vocabulary.meaning(title) is Meaning.UNKNOWN
    return unknown and cells.count("0") > len(cells) / 4 and all(map(str.isdecimal, cells))


@lru_cache(maxsize=4096)
def _is_cell(text: str) -> bool:
    return is_number(text) or is_gap(text) or text.lower() in TICKS | UNTICKED


def _is_zero(text: str) -> bool:
    return text == "0" or is_gap(text) or text.lower() in UNTICKED or as_number(text) == 0


def _first_row_of_counts(rows: Rows, header: bool | None) -> int | None:
    half = min(len(rows[0]) // 2, len(rows[0]) - 2)
    if half < 0:
        return None

    def holds_counts(row: list[str]) -> bool:
        return sum(map(_is_cell, row[half:])) >= 0.7 * len(row[half:])

    for start, row in enumerate(rows[:_TOP_ROWS]):
        is_title = sum(map(bool, row)) == 1 and not any(sum(map(bool, r)) > 1 for r in rows[:start])
        if is_title or not all(map(holds_counts, rows[start : start + 3])):
            continue
        named = any(sum(map(bool, above)) > max(len(row) / 3, 1) for above in rows[:start])
        start += header is not False and ((header and not named) or _numbers_columns(row, named))
        return start if start < len(rows) and not (header is False and named) else None
    return None


def _numbers_columns(row: list[str], named: bool) -> bool:
    """Whether a row of numbers is a header: of ids or years, or of the columns' positions."""
    values = [as_number(cell) for cell in row[1:] if is_number(cell)]
    steps = np.diff(values)
    if len(values) < 2 or not row[-1] or len(set(values)) < len(values):
        return False
    if named:
        return len(values) > 4 and values[0] == 1 and bool((steps == 1).all())
    rising = (
        bool((steps > 0).all())
        and (len(values) > 3 or values == [1, 2, 3])
        and not is_number(row[0])
    )
    return not row[0] or rising


def _titles(header: Rows, width: int) -> list[str]:
    """One title for each column, from a header of any number of rows."""
    worded = [row for row in header if not all(map(_is_cell, row[width // 2 :]))] or header
    for row in reversed(worded):
        if all(row[width // 2 :]) and len(set(row[width // 2 :])) == width - width // 2:
            return [cell or other for cell, other in zip(row, header[-1], strict=True)]
    if not worded:
        return [""] * width
    titles = [" ".join(filter(None, cells)) for cells in zip(*worded, strict=True)]
    if len(worded) == len(header):
        return titles
    # Species that nobody could name differ only by their number.
    pairs = zip(titles, header[-1], strict=True)
    return [f"{title} {number}" if titles.count(title) > 1 else title for title, number in pairs]


def _block(body: Rows, titles: list[str], has_header: bool) -> range:
    """The longest run of columns of counts, without the numbers before it that describe rows."""
    counting = [row for row in body if any(map(_is_cell, filter(None, row[1:])))] or body
    columns = list(zip(*counting, strict=True))
    best, start = range(0), 0
    for place, cells in enumerate([*columns, None]):
        words = [cell for cell in cells or () if not _is_cell(cell)]
        if (
            cells is None
            or len(words) > len(cells) / 10
            or (words and not any(map(is_number, cells)))
        ):
            best, start = max(best, range(start, place), key=len), place + 1
    start = best.start
    while start < best.stop and _describes_rows(columns[start], titles, start, has_header):
        start += 1
    return range(start, best.stop)


def _describes_rows(cells: tuple[str, ...], titles: list[str], place: int, headed: bool) -> bool:
    title = titles[place]
    if headed and not title:
        return True
    stem = vocabulary.stem(title)
    if headed and len(title) > 1 and (not stem or stem != vocabulary.stem(titles[-1])):
        if vocabulary.meaning(title) in (*_DESCRIBING, Meaning.NAMES) or vocabulary.names_id(title):
            return True
        if place == 0 and vocabulary.is_familiar(title):
            return True
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    steps = np.diff([int(cell) for cell in cells])
    counts_rows = len(cells) > 3 and bool((steps == 1).all())
    unlike_counts = "0" not in cells if len(cells) > 7 else min(map(len, cells)) > 3
    return counts_rows or (place == 0 and len(set(cells)) == len(cells) and unlike_counts)


def _labels(body: Rows, titles: list[str], block: range) -> list[End]:
    left = block.start

    def merit(end: End) -> float:
        if not end.columns:  # Rows of ones and zeros are groups, and are not to be added up.
            counts = {cell for row in body for cell in row[left : block.stop]}
            return 0 if any(as_number(cell) > 1 for cell in counts) else 2.3
        cells = [" ".join(row[column] for column in end.columns).strip() for row in body]
        distinct, meant = len(set(cells)), vocabulary.meaning(titles[end.columns[-1]])
        points = min(math.log2(distinct), 4) / 2 + 1.5 * (distinct == len(cells))
        points += -4 * (meant in _DESCRIBING) - 3 * is_date(cells[0]) - 2 * is_number(cells[0])
        return points + 2 * (meant in (Meaning.PEOPLE, Meaning.THINGS)) - 3 * (not all(cells))

    ends = [End((column,)) for column in range(min(left, 30))]
    for first in range(min(left, 30) - 1):
        pair = [(row[first], row[first + 1]) for row in body]
        epithets = sum(a[:1].isupper() and b[:1].islower() for a, b in pair) > 0.7 * len(body)
        titled = vocabulary.are_parts_of_a_name(titles[first], titles[first + 1])
        whole = any(b.startswith(a) for a, b in pair if a)
        if not whole and (titled or (epithets and not vocabulary.is_familiar(titles[first + 1]))):
            ends[first + 1] = End((first, first + 1), joined=True)
    unique = any(len({row[column] for row in body}) == len(body) for column in range(left))
    return sorted([*ends, *([End(())] if ends and not unique else [])], key=merit, reverse=True)


def _score(
    body: Rows, titles: list[str], block: range, labels: list[End], has_header: bool
) -> float:
    rows = [row[block.start : block.stop][:300] for row in body]
    cells = [cell for row in rows for cell in row]
    texts = set(cells)
    values = np.array([as_number(text) for text in texts if is_number(text)])
    values = values[np.abs(values) < 1e100]
    zeros = {text for text in texts if _is_zero(text)}
    sparse = sum(cell in zeros for cell in cells) > len(cells) / 4 and len(block) > 2

    # Many columns of one kind, mostly empty, are seldom anything but a matrix.
    score = min(math.log2(len(block)), 5) - 1 + 3 * sparse
    score += 2 * (len(block) > 2 and bool(np.isin(values, (0, 1)).all()))
    score -= 4 * bool((values % 1).any()) + 4 * bool((values < 0).any())
    if not sparse:  # Columns of very different sizes are different variables.
        sizes = [np.nanmax([0, *map(as_number, column)]) for column in zip(*rows, strict=True)]
        score -= 3 * bool(max(sizes) > 50 * max(min(sizes), 1) and len(block) < 15)
    lengths = {extent(row) for row in rows}
    if len(lengths) > 1 and "0" not in texts and all(all(row[: extent(row)]) for row in rows):
        score -= 8  # Runs of ids, as long as each row needs.

    across = titles[block.start : block.stop]
    if has_header and len({vocabulary.stem(title) for title in across}) > 1:
        variables = [
            t
            for t in across
            if len(t) > 1 and vocabulary.meaning(t) in (*_DESCRIBING, Meaning.NAMES)
        ]
        score -= 8 * len(variables) / len(across)
    if not labels or not labels[0].columns:
        return score - (1 if has_header else 2)
    down = [tuple(row[column] for column in labels[0].columns) for row in body]
    unique, numbered = len(set(down)) == len(down), is_number(down[0][0])
    score += 2 * (has_header and not titles[0] and block.start == 1) - (not has_header)
    score += 4 * (has_header and not titles[0] and across[:2] == ["1", "2"])
    score += (2 - numbered) if unique else -1.5 - 2 * numbered
    return score - min(len(labels) - 1, 3) / 2


def _without_footnotes(body: Table, block: range, found: Findings) -> Table:
    """Text on its own below a matrix whose rows are otherwise written in full."""
    filled = replace(body, columns=body.columns[block.start : block.stop]).filled_cells()
    end = int(np.flatnonzero(filled > 1).max(initial=0)) + 1
    if end == len(body) or filled[:end].min() < len(block):
        return body
    found.note(f"Left out the text below the matrix, from {body.place(end)}.")
    return body.keep(np.arange(len(body)) < end)


def _mirrors_its_rows(cells: Table, down: list[str]) -> bool:
    """Whether a square is symmetric, or has a diagonal that is emptier than chance would leave."""
    if len(cells) != len(cells.columns) or len(cells) < 4 or len(set(down)) < len(down):
        return False
    square = [row[:_SAMPLE_ROWS] for row in cells.head(_SAMPLE_ROWS)]
    counts = np.nan_to_num([[as_number(cell) for cell in row] for row in square])
    if (counts == counts.T).all() and np.count_nonzero(np.triu(counts, 1)) > 3:
        return True
    return not counts.diagonal().any() and float(np.mean(counts == 0)) ** len(counts) < 0.005


def _side_titles(body: Table, label: tuple[int, ...], across: list[str]) -> tuple[str, str]:
    corner = body.title(label[-1]) if label else ""
    for mark in "\\/":
        first, _, second = (part.strip() for part in corner.partition(mark))
        if first and second:
            return first, second
    stems = {vocabulary.stem(title) for title in across[:50]}
    shared = " ".join(stems.pop()) if len(stems) == 1 else ""
    return corner or PLAIN_TITLES[0], shared or PLAIN_TITLES[1]
