"""Finds the row that names the columns of a list."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from statistics import median

import numpy as np

from zicore._words import counted
from zicore.readers import vocabulary
from zicore.readers.columns import among
from zicore.readers.options import ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.table import Rows, Table, extent
from zicore.readers.tables.profile import (
    ENOUGH_ROWS,
    MOST_COLUMNS,
    are_default_titles,
    is_label,
    is_year,
)
from zicore.readers.times import is_value
from zicore.readers.wording import listed

_SAMPLE_ROWS = 1000
_UNLIKELY, _VERY_UNLIKELY = 0.1, 0.02
"""A row of new names is a header, or surely one, if a row of data is so unlikely to be that."""


class _Rows:
    """What the first rows show of each other."""

    def __init__(self, table: Table) -> None:
        self.rows = replace(table, columns=table.columns[:MOST_COLUMNS]).head(_SAMPLE_ROWS)
        body = self.rows[len(self.rows) // 2 :][-50:]
        self.usual = median(sum(map(bool, row)) for row in body)
        """The number of filled cells in a row of data."""
        self.valued = [
            place
            for place, cells in enumerate(zip(*body, strict=True))
            if sum(map(is_value, cells)) > 2 * sum(map(is_label, cells))
        ]
        """The columns of numbers and dates."""
        # A header that is repeated on each page does not thereby recur.
        self._uses = Counter(cell for row in set(map(tuple, self.rows)) for cell in set(row))

    def recurring(self, row: list[str]) -> int:
        return sum(is_label(cell) and self._uses[cell] > 1 for cell in row)

    def above_values(self, row: list[str]) -> int:
        """How many of its cells are words, or a run of years, above numbers and dates."""
        cells = [row[place] for place in self.valued]
        years = list(filter(is_year, cells))
        of_years = len(years) == len(set(years)) > 1 and all(self._uses[y] == 1 for y in years)
        return sum(map(is_label, cells)) + len(years) * (of_years and not self.recurring(row))

    def signs(self, row: list[str]) -> int:
        return sum(map(vocabulary.is_familiar, row)) + self.above_values(row)

    def is_data(self, row: list[str]) -> bool:
        if sum(map(bool, row)) < max(self.usual / 2, 2) or vocabulary.names_ends(row):
            return False
        values = sum(is_value(row[place]) for place in self.valued)
        return values > self.above_values(row) or self.recurring(row) >= max(self.signs(row), 1)

    def chance_of_new_names(self, top: int) -> float:
        """That a row of data has only names that no other row has, as the row `top` does."""
        columns = zip(self.rows[top], *self.rows[top + 1 :], strict=True)
        below = [list(filter(None, cells)) for title, *cells in columns if title]
        once = [(sum(self._uses[c] == 1 for c in cells) + 1) / (len(cells) + 2) for cells in below]
        return float(np.prod(once))


def with_titles(table: Table, options: ReadOptions) -> Table:
    """The rows below the header, under its titles; or all rows of data, if there is no header."""
    if table.titles or not len(table) or options.header is False:
        return table
    seen = _Rows(table)
    above: Rows = []
    for row in seen.rows[: 1 if options.skip is not None or table.exact else len(table.top)]:
        if seen.is_data(row):
            break
        above.append(row)

    def merit(top: int) -> tuple[bool, int, int]:
        row = above[top]
        return vocabulary.names_ends(row), seen.signs(row), sum(map(bool, row))

    top = max(range(len(above)), key=merit, default=0)
    row = seen.rows[top]
    named = {options.source, options.target, options.count, options.time} & set(
        filter(is_label, row)
    )
    by_default = are_default_titles(row) and (is_label(row[-1]) or len(seen.valued) < len(row) - 1)
    if options.header or table.exact or named or by_default:
        return _below(table, top, seen)
    if not above or sum(map(bool, row)) < 2 <= seen.usual:
        return _without_header(table, seen)
    if merit(top)[0] or seen.above_values(row) or seen.signs(row) >= sum(map(bool, row)) / 2:
        return _below(table, top, seen)
    top = next((at for at, row in enumerate(above) if sum(map(bool, row)) > 1), 0)
    if seen.recurring(seen.rows[top]):
        return _without_header(table, seen)
    chance = seen.chance_of_new_names(top)
    is_header = chance < _UNLIKELY
    titled = _below(table, top, seen) if is_header else _without_header(table, seen)
    if chance < _VERY_UNLIKELY or (len(table) < ENOUGH_ROWS and not is_header):
        return titled
    text = (
        f"The row {listed(filter(None, seen.rows[top]), 4)} is read as "
        f"{'titles' if is_header else 'data'}, but nothing shows whether it names the columns."
    )
    return titled.noted(Doubt("layout", text, ({"header": not is_header},), {"header": is_header}))


def _without_header(table: Table, seen: _Rows) -> Table:
    """Without a title or a line of sizes on top, and with the titles that a comment may give."""
    cells = [sum(map(bool, row)) for row in seen.rows]
    start = next((at for at, size in enumerate(cells) if size >= seen.usual), 0)
    if start < len(cells) / 2 and set(cells[start:]) == {seen.usual}:
        gaps = any(extent(row) > size for row, size in zip(seen.rows[:start], cells, strict=False))
        table = table.without_title(0 if gaps else start)
    if len(table) > ENOUGH_ROWS and seen.rows[0][1:] == [str(len(table) - 1)]:
        table = table.without_title(1)  # The numbers of nodes and of edges.
    for line in table.comments[::-1]:
        text = line.lstrip("#%/ \t")
        for titles in ([cell.strip() for cell in re.split(r"[,;|\t]", text)], text.split()):
            known = sum(map(vocabulary.is_familiar, titles)) > len(titles) / 2
            if len(titles) == len(table.columns) and (known or vocabulary.names_ends(titles)):
                return replace(table, titles=tuple(titles))
    return table


def _below(table: Table, top: int, seen: _Rows) -> Table:
    """The rows below `top`, without further rows of the header and without its repeats."""
    titles, rows = table.top[top], seen.rows[top + 1 :]
    if rows and "" in titles[1:] and _describes_columns(rows[0], seen):
        # "From" and "To" may each span an id and a name.
        spans = [next(filter(None, titles[at::-1]), "") for at in range(len(titles))]
        titles = [
            f"{span} {own}".strip() for span, own in zip(spans, table.top[top + 1], strict=True)
        ]
    elif not titles[-1] and not table.padded and all(row[-1] for row in rows):
        # R writes no title above the names of its rows.
        titles = (
            ["", *titles[:-1]]
            if table.bare_na or table.top[-1][0] == str(len(table.top) - top - 1)
            else titles
        )
    body = table.under(top, titles)
    further = 0
    while further < min(len(rows) - 1, 3) and _describes_columns(rows[further], seen):
        further += 1
    if further:
        text = (
            f"Left out {counted(further, 'row')} below the titles, with "
            f"{listed(filter(None, rows[0]), 2)}, as part of the header."
        )
        body = body.below(further).noted(text)
    if table.exact:
        return body
    matches = (among(c, [title]) for c, title in zip(body.columns, titles, strict=False) if title)
    if not (repeated := next(matches, np.False_)).any() and len(body) > _SAMPLE_ROWS:
        return body
    # Each page's header may differ in one cell, such as its year.
    repeated = repeated.astype(int) + sum(islice(matches, 2), np.zeros(len(body), int)) > 1
    note = f"Left out {counted(int(repeated.sum()), 'repeat')} of the header."
    return body.keep(~repeated).noted(note if repeated.any() else "")


def _describes_columns(row: list[str], seen: _Rows) -> bool:
    """As a row of units does, a survey's questions and their ids, or Markdown's rule."""
    worded = seen.above_values(row) == len(seen.valued) > 0 and not seen.recurring(row)
    return worded or all(re.fullmatch(r"\{.*\}|:?--+:?", cell) for cell in row)
