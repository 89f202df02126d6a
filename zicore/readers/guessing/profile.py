"""What the values of a column look like, from a sample of the rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zicore._types import Floats
from zicore.readers.text.numbers import MISSING, as_number, is_number
from zicore.readers.text.table import Table
from zicore.readers.text.times import is_clock, is_date

_SAMPLE_ROWS = 4000
_SAMPLE_CELLS = 200_000
_RUN = 40


@dataclass(frozen=True, eq=False)
class Profile:
    cells: list[str]

    @cached_property
    def distinct(self) -> frozenset[str]:
        return frozenset(cell for cell in set(self.cells) if cell.lower() not in MISSING)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers. A slip in a few must be reported, not change the role."""
        numbers = {cell for cell in self.distinct if is_number(cell)}
        given = [cell in numbers for cell in self.cells if cell in self.distinct]
        return bool(given) and sum(given) >= len(given) / 2

    @cached_property
    def is_dates(self) -> bool:
        some = sorted(self.distinct)[:: len(self.distinct) // 100 + 1]
        return sum(is_date(cell) or is_clock(cell) for cell in some) > len(some) / 2

    @cached_property
    def values(self) -> Floats:
        known = {cell: as_number(cell) for cell in self.distinct}
        known |= {cell: as_number(cell, ",") for cell, value in known.items() if np.isnan(value)}
        values = np.array([known.get(cell, np.nan) for cell in self.cells])
        return np.asarray(values[np.abs(values) < 1e100])

    @cached_property
    def is_whole(self) -> bool:
        return not (self.values % 1).any()

    @cached_property
    def is_rising(self) -> bool:
        return len(self.distinct) > 1 and bool((np.diff(self.values) >= 0).all())

    @cached_property
    def is_row_number(self) -> bool:
        steps = np.diff(self.values[:_RUN])
        return (
            self.is_rising
            and len(steps) > 0
            and self.values[0] in (0, 1)
            and bool((steps == 1).all())
        )

    @cached_property
    def is_calendar(self) -> bool:
        """Whether the numbers are years, dates such as 20210203, or Unix times."""
        if not self.is_numeric or not len(self.values):
            return False
        low, high = self.values.min(), self.values.max()
        years = low >= 1900 and high <= 2100 and len(self.values) > 2
        return bool(years or (low >= 19000101 and high <= 21001231) or low >= 1e8)


def profiles(table: Table) -> list[Profile]:
    """Runs of rows from all over the table, since the top of a sorted one is not typical."""
    size = max(min(_SAMPLE_ROWS, _SAMPLE_CELLS // max(len(table.columns), 1)), _RUN)
    if len(table) <= size:
        return [Profile(column.to_pylist()) for column in table.columns]
    starts = np.linspace(0, len(table) - _RUN, size // _RUN).astype(int)
    return [
        Profile([cell for start in starts for cell in column.slice(start, _RUN).to_pylist()])
        for column in table.columns
    ]


def overlap(first: Profile, second: Profile) -> float:
    """The share of values that two columns have in common."""
    return len(first.distinct & second.distinct) / max(len(first.distinct | second.distinct), 1)


def repeats(first: Profile, second: Profile) -> float:
    """The share of rows whose ordered pair has occurred before."""
    return 1 - len(set(zip(first.cells, second.cells, strict=True))) / len(first.cells)


def loops(first: Profile, second: Profile) -> float:
    """The share of rows with the same value in both columns."""
    return sum(a == b for a, b in zip(first.cells, second.cells, strict=True)) / len(first.cells)
