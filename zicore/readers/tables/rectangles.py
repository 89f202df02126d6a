"""Finds a matrix whose rows and columns are two kinds of node, as plants and bees are."""

import re
from itertools import compress, takewhile

import numpy as np

from zicore.network.sides import PLAIN_TITLES
from zicore.readers import vocabulary
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.table import Table
from zicore.readers.tables.ends import End, column_of, end_named
from zicore.readers.tables.grid import MATRIX, Grid, is_cell, parsed
from zicore.readers.tables.guess_ends import whole_name
from zicore.readers.tables.profile import Profile, Sample
from zicore.readers.text.numbers import as_number, is_number
from zicore.readers.wording import listed

_SAMPLE_ROWS = 200
_MOST_STUBS = 12
"""So many columns may describe the rows before the counts begin."""
_SPARSE = 0.25
"""With this share of empty cells, numbers are those of a matrix, and not the names of nodes."""


def rectangle(table: Table, options: ReadOptions) -> tuple[Grid | None, bool]:
    """The matrix if the table can be one, and whether it is sparse."""
    body, forced = _below_header(table, options), options.layout == "matrix"
    if not len(body):
        return None, False
    numbers, worded = parsed(body.above(_SAMPLE_ROWS))
    is_text = worded.sum(axis=1) > np.isfinite(numbers).sum(axis=1)
    numbers = np.nan_to_num(numbers)
    stubs = 1 + max(
        np.flatnonzero(is_text[:-1][:_MOST_STUBS]).tolist(), default=0 if body.titles else -1
    )
    # Fractions among counts are a measure, as are numbers that are all far larger than the others.
    odd = (numbers % 1).any(axis=1)
    odd = (odd & (odd.mean() < 0.5)) | (
        numbers.min(axis=1) > 10 * max(np.median(numbers.max(axis=1)), 1)
    )

    def describes_rows(column: int) -> bool:
        title = body.title(column)
        return bool(odd[column]) or vocabulary.names_a_value(title) or vocabulary.names_node(title)

    block = [
        c for c in range(stubs, len(odd)) if not is_text[c] and (body.title(c) or not body.titles)
    ]
    aside = {*takewhile(describes_rows, block), *takewhile(describes_rows, block[::-1])}
    columns = [column for column in block if column not in aside]
    if not columns:
        return None, False
    sparse = (numbers[columns] == 0).mean() >= _SPARSE
    least = (
        max(stubs, is_text.sum() - 2, len(aside) / 2) if stubs < 3 else max(2, is_text.sum() - 2)
    )
    if not (
        forced
        or (
            len(columns) >= least and (sparse or is_text[0])
            if body.titles
            else sparse and columns[3:]
        )
    ):
        return None, False
    label = end_named(options.source, body) if options.source else _labels(Sample(body), stubs)
    if numbers.size > (numbers == 0).sum() and "0" in body.top[0]:
        # Where zeros are written out, a row without any count is a heading or a footnote.
        body = body.keep(body.filled_cells()[columns].any(axis=0))
    down = (
        column_of(body, label).to_pylist()
        if label.columns
        else list(map(str, range(1, len(body) + 1)))
    )
    across = [body.title(column) or str(number) for number, column in enumerate(columns, 1)]
    text = "The table is guessed to be a matrix of two kinds of node, in its rows and columns."
    if others := [body.labels[c] for c in sorted({*range(stubs), *aside} - {*label.columns})]:
        text += f" The columns {listed(others, 4)} are left out."
    plain = (
        sparse
        and body.header_row == table.numbers[table.lone_cells_above]
        and columns[1:]
        and len(set(down) - {""}) == len(down)
    )
    rivals = ({"layout": "list"}, *(MATRIX | {"source": other} for other in others[:2]))
    body = body.noted(Doubt("layout", "" if plain and not others else text, rivals, MATRIX))
    # A corner such as "plant\visitor" gives the titles of both sides.
    first, *second = re.split(
        r"\s*[\\/]\s*", body.title(label.columns[-1]) if label.columns else ""
    )
    sides: tuple[str, str] | None = first or PLAIN_TITLES[0], "".join(second[:1]) or PLAIN_TITLES[1]
    # A square may label the same nodes in two ways, as by their names and by their initials.
    square = len(set(down)) == len(down) == len(across) > 2
    if not options.two_mode and (square or set(down) & set(across)):
        one_mode = options.two_mode is False or (square and not numbers[columns].diagonal().any())
        text = (
            "The matrix has as many rows as columns"
            if square
            else "Some labels head both a row and a column"
        )
        text += (
            f", and they are guessed to be {'the same nodes' if one_mode else 'two kinds of node'}."
        )
        body = body.noted(
            Doubt("mode", text, (MATRIX | {"two_mode": one_mode},), {"two_mode": not one_mode})
        )
        if one_mode and square:
            down = across = across if all(map(is_number, down)) else down
        sides = None if one_mode else sides
    return Grid(body, columns, down, across, label.columns, sides), bool(sparse)


def _below_header(table: Table, options: ReadOptions) -> Table:
    """The rows of counts, under one label for each column."""
    rows, width = table.top[:20], len(table.columns)
    first = next(
        (at for at, row in enumerate(rows) if sum(map(bool, row[1:])) >= (width - 1) / 2), 0
    )
    worded = [sum(not is_cell(cell) for cell in row[1:]) >= max(width / 2 - 1, 1) for row in rows]
    counted = (
        at for at, row in enumerate(rows) if at > first and any(map(is_number, row[width // 2 :]))
    )
    headers = list(compress(range(next(counted, first + 1)), worded))
    # Numbers label the columns if no two are equal, and they rise or stand beside an empty corner.
    corner, *labels = rows[first]
    rising = labels == sorted(labels, key=as_number) and labels[2:] and not is_number(corner)
    if options.header or (len(set(labels)) == len(labels) and (rising or not corner)):
        headers = headers or [first]
    if options.header is False or not headers:
        return table.without_title(first)
    titles = rows[headers[-1]]
    # A genus may stand in one row, and its species in the next.
    if headers[1:] and (len(set(titles[2:])) < len(titles[2:]) or titles[-1].islower()):
        titles = [" ".join(parts).strip() for parts in zip(rows[headers[-2]], titles, strict=True)]
    if titles[0] and not titles[-1] and not table.padded and rows[-1][-1]:
        titles = ["", *titles[:-1]]  # R writes no corner.
    return table.under(headers[-1], titles)


def _labels(sample: Sample, stubs: int) -> End:
    """The columns that label the rows: those titled as a kind of node, or that never repeat."""
    columns = [sample[place] for place in range(stubs) if sample[place].filled > 0.5]

    def rank(column: Profile) -> tuple[bool, bool, bool]:
        distinct = len(column.tally) == column.tally.total()
        return column.meaning in vocabulary.NODES, distinct, column.kind == "text"

    if (best := max(columns, key=rank, default=None)) and any(rank(best)[:2]):
        return whole_name(sample, best)
    return End(tuple(column.place for column in columns), joined=True)
