"""Reads a table of cells in the way that scores best: as a matrix, or by its rows."""

import re
from dataclasses import replace

from zicore._words import counted
from zicore.errors import ReadError
from zicore.readers.edges import Edges
from zicore.readers.findings import Choice, Findings
from zicore.readers.guessing import doubts
from zicore.readers.guessing.candidates import Candidate, Candidates
from zicore.readers.guessing.column_groups import column_edges, has_groups_in_columns
from zicore.readers.guessing.crosstab import crosstab
from zicore.readers.guessing.evidence import MARGIN, SOUND
from zicore.readers.guessing.header import with_titles
from zicore.readers.guessing.layout import bare_square, labelled_square
from zicore.readers.guessing.profile import Sample
from zicore.readers.guessing.rectangle import Rectangle, find_rectangle, rectangle_grid
from zicore.readers.guessing.roles import roles_of
from zicore.readers.options import COLUMNS, ROWS, SIDE_COLUMNS, ReadOptions
from zicore.readers.shapes.edge_list import list_edges
from zicore.readers.shapes.filters import with_dittos_filled, without_total_row
from zicore.readers.shapes.matrix import Grid, aligned, framed, grid_edges, label_key
from zicore.readers.spreadsheet_text import restore
from zicore.readers.table import Table
from zicore.readers.text.numbers import as_number
from zicore.readers.wording import listed

_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\s+[a-z]+\s*$")
_AS_MATRIX: Choice = {"layout": "matrix", "two_mode": True}


def table_edges(table: Table, found: Findings, titled: bool = False) -> Edges:
    """`titled` is for a format that keeps the titles apart from the rows."""
    found.table, options = table, found.options
    if not len(table):
        raise ReadError("The file has no rows, so no edge. Give a list of edges or a matrix.")
    if kind := _KONECT.match(table.comments[0]) if table.comments else None:
        return _konect_edges(table, kind[1], found)
    cells = table.with_title_row() if titled else table
    if _by_columns(cells, found):
        return column_edges(cells, found)
    whole, rectangle = aligned(cells), None
    if _may_be_a_matrix(options) and (options.layout or not table.exact):
        headed = replace(options, header=True) if titled else options
        if (square := _square(whole, headed, found)) is not None:
            return grid_edges(square, found)
        rectangle = find_rectangle(whole, headed)
    if options.layout == "matrix":
        if rectangle is None:
            raise found.refusal(
                f"The table has {counted(len(table), 'row')} and "
                f"{counted(len(table.columns), 'column')}, and no block of counts among them. "
                "Give a number in each cell of the matrix, or set layout to 'list'.",
                {"layout": "list"},
            )
        return _rectangle_edges(whole, rectangle, found)
    return _best_edges(table, whole, rectangle, titled, found)


def _by_columns(table: Table, found: Findings) -> bool:
    options = found.options
    if options.source == COLUMNS:
        return COLUMNS not in table.head(1)[0]
    free = _may_be_a_matrix(options) and options.layout is None and options.two_mode is not False
    guessed = free and options.header is not False and not table.exact
    return guessed and has_groups_in_columns(table, found)


def _may_be_a_matrix(options: ReadOptions) -> bool:
    columns = options.source or options.target or options.where or options.split
    as_list = columns or options.layout == "list" or options.count not in (None, ROWS)
    return options.layout == "matrix" or not as_list


def _square(table: Table, options: ReadOptions, found: Findings) -> Grid | None:
    """A one-mode matrix. Its labels or its shape prove it, so it has no rivals among lists."""
    if options.two_mode or options.project is not None:
        return None
    trial = found.trial(options)
    grid = crosstab(table, trial)
    try:
        frame = None if grid else labelled_square(table, options) or bare_square(table, trial)
    except ReadError:
        found.adopt(trial)
        raise
    grid = grid if frame is None else framed(table, frame, trial)
    if grid is None or (options.two_mode is None and _numbers_two_sides(grid)):
        return None
    found.adopt(trial)
    found.settled |= {"layout": "matrix", "two_mode": False}
    return grid


def _numbers_two_sides(grid: Grid) -> bool:
    """Whether rows and columns only share labels because both are numbered, with no diagonal."""
    down, across = (
        [label_key(label) for label in filter(None, axis)] for axis in (grid.down, grid.across)
    )
    if len(down) == len(across) or not all(label.isdecimal() for label in (*down, *across)):
        return False
    shared = [label for label in grid.down if label and label in grid.across][:100]
    diagonal = (grid.cells.columns[grid.across.index(n)][grid.down.index(n)] for n in shared)
    return any(as_number(cell.as_py()) > 0 for cell in diagonal)


def _best_edges(
    table: Table, whole: Table, rectangle: Rectangle | None, titled: bool, found: Findings
) -> Edges:
    """Lets the readings by rows compete with each other, and with a two-mode matrix."""
    trial = found.trial(found.options)
    least = SOUND  # A fault in a row is reported, unless the table is plainly a matrix.
    try:
        table = table if titled else with_titles(table, trial)
        least = 1
        sample, readings = _by_rows(table, trial)
    except ReadError:
        if rectangle is None or rectangle.score < least:
            found.adopt(trial)
            found.rivals += [_AS_MATRIX] if rectangle else []
            raise
        return _rectangle_edges(whole, rectangle, found)
    best = readings[0]
    if rectangle is not None and rectangle.score > max(best.score, 0):
        if best.score > rectangle.score - MARGIN:
            found.doubt(
                f"The table is read as a matrix, but could as well be a list with "
                f"{doubts.in_words(best, sample)}. Set layout to decide.",
                best.choice(sample),
            )
        found.offers += [best.choice(sample)] if best.score > 0 else []
        return _rectangle_edges(whole, rectangle, found)
    found.adopt(trial)
    if rectangle is not None and rectangle.score > max(best.score - MARGIN, 0):
        text = "The table is read as a list, but could as well be a matrix. Set layout to decide."
        found.doubt(text, _AS_MATRIX)
    found.offers += [_AS_MATRIX] if rectangle is not None and rectangle.score > 0 else []
    return _list_edges(readings, sample, found)


def _rectangle_edges(table: Table, rectangle: Rectangle, found: Findings) -> Edges:
    grid = rectangle_grid(table, rectangle, found)
    if rectangle.score < SOUND and found.options.layout is None:
        found.doubt(
            "The table is read as a matrix of counts between its rows and its columns, but does "
            "not look much like one. Check that it is, or set layout.",
            {"layout": "list"},
        )
    found.settled |= {"layout": "matrix", "two_mode": grid.sides is not None}
    return grid_edges(grid, found)


def _by_rows(table: Table, found: Findings) -> tuple[Sample, list[Candidate]]:
    found.layout, found.table = "list", table
    if not len(table):
        raise ReadError("The file has a header and no rows, so no edge. Add a row for each pair.")
    sample = Sample(with_dittos_filled(without_total_row(table, found), found))
    if ranked := Candidates(sample, found.options).ranked():
        return sample, doubts.distinct_readings(ranked, sample)
    if len(table.columns) < 2:
        raise ReadError(
            "The file has only one column, and an edge needs two ends. "
            "Give a source and a target in each row, or set separator."
        )
    raise ReadError(
        f"No two of the columns {listed(table.labels)} look like the ends of edges. "
        "Set source and target, or check the separator."
    )


def _list_edges(readings: list[Candidate], sample: Sample, found: Findings) -> Edges:
    best, table, options = readings[0], sample.table, found.options
    if options.source is None and options.target is None:
        doubts.refuse_stand_ins(best, sample, found)
    if not table.exact:
        if options.source is None or options.target is None:
            doubts.doubt_ends(readings, sample, found)
        doubts.doubt_modes(best, sample, found)
    roles = roles_of(best, sample, found)
    if table.titles[-2:] == SIDE_COLUMNS and options.two_mode is not False:
        first, second = (restore(column[0].as_py()) for column in table.columns[-2:])
        roles, found.settled["two_mode"] = replace(roles, sides=(first, second)), True
    return list_edges(table, roles, found)


def _konect_edges(table: Table, kind: str, found: Findings) -> Edges:
    """KONECT's first line declares the kind of network, and its columns have fixed roles."""
    found.format = "KONECT edge list"
    table = with_titles(table, found)
    if not table.titles:
        table = replace(table, titles=("source", "target", "weight", "time")[: len(table.columns)])
    sample, (best, *_) = _by_rows(table, found)
    two_mode = kind == "bip" or bool(found.options.two_mode)
    edges = list_edges(table, roles_of(replace(best, two_mode=two_mode), sample, found), found)
    found.settled.pop("two_mode")
    return replace(edges, declared=kind == "asym")
