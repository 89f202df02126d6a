"""What a sample of its cells says about each column of a list."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from zicore._types import Floats
from zicore.readers import vocabulary
from zicore.readers.table import Table
from zicore.readers.text.numbers import as_number, is_gap, is_number
from zicore.readers.text.several import mark_in, names_in
from zicore.readers.times import is_clock, is_date, is_value

ENOUGH_ROWS = 8
"""With fewer rows than this, order, repetition and gaps in a column may be chance."""
MOST_COLUMNS = 100
"""Of a wider list, only so many columns are given a role unasked."""
FEW_VALUES = 60
"""A column with no more values than this may name sites, groups or years."""
SHARED = 0.3
"""Two columns hold one kind of node if they have this share of their names in common."""

_SAMPLE_ROWS = 4000
_PROSE_WORDS = 8
"""A name, even of a species with its author, has fewer words than this on average."""


def is_label(cell: str) -> bool:
    return not is_gap(cell) and not is_value(cell)


def is_year(cell: str) -> bool:
    return re.fullmatch(r"(1[89]|20)\d\d", cell) is not None


def are_default_titles(titles: Sequence[str]) -> bool:
    """As R's V1, V2, V3, and pandas' 0, 1, 2."""
    pattern = r"((V|X|Var|Column ?)1,(\2\d+,)*|0,1,(\d+,)*)"
    return re.fullmatch(pattern, "".join(f"{title}," for title in titles if title)) is not None


def cover(one: set[str], other: set[str]) -> float:
    """The share of the smaller set of names that the other has too."""
    return len(one & other) / max(min(len(one), len(other)), 1)


def likeness(one: set[str], other: set[str]) -> float:
    """The share of all names that both have (Jaccard). Small numbers cover others by chance."""
    return len(one & other) / max(len(one | other), 1)


def determines(keys: Sequence[object], values: Sequence[str]) -> bool:
    """Whether rows with the same key have the same value, wherever they have both."""
    pairs = {(key, value) for key, value in zip(keys, values, strict=True) if key and value}
    return len(pairs) == len(dict(pairs))


class Profile:
    """One column. Its `cells` are a sample of the rows, in order, with every gap empty."""

    def __init__(self, place: int, title: str, label: str, cells: list[str]) -> None:
        self.place, self.title, self.label = place, title, label
        self.meaning = vocabulary.meaning(title)
        tally = Counter(cells)
        self.gaps = set(filter(is_gap, tally))
        """The marks that stand for no value."""
        if "0" in tally and len(tally) > 3 and sum(map(is_number, tally)) == 1:
            self.gaps.add("0")  # Among words, it says that nothing was seen.
        self.cells = ["" if cell in self.gaps else cell for cell in cells]
        self.tally = Counter(filter(None, self.cells))
        self.short = len(cells) < ENOUGH_ROWS
        self.filled = self.tally.total() / len(cells)

    @cached_property
    def kind(self) -> str:
        """What most cells are: "empty", "whole", "fraction", "time", "prose" or "text"."""
        some = list(self.tally)[:: len(self.tally) // 60 + 1]
        weights = [self.tally[cell] ** 0.5 for cell in some]  # A few odd cells decide nothing.
        if not some:
            return "empty"
        if np.average(list(map(is_number, some)), weights=weights) > 0.6:
            return "fraction" if (self.values % 1).any() else "whole"
        if np.average([is_date(c) or is_clock(c) for c in some], weights=weights) > 0.7:
            return "time"
        words = np.mean([cell.count(" ") for cell in some])
        return "prose" if words > _PROSE_WORDS and not self.mark else "text"

    @cached_property
    def values(self) -> Floats:
        """The numbers among the cells, in order. Which mark is decimal is only guessed here."""
        numbers = (as_number(cell, "," if "," in cell[-3:] else ".") for cell in self.cells if cell)
        values: Floats = np.fromiter(numbers, float)
        return values[np.isfinite(values)]

    @cached_property
    def mark(self) -> str | None:
        """What sets several names apart in its cells."""
        return mark_in(set(list(self.tally)[:500]), self.meaning == "people")

    @cached_property
    def names(self) -> set[str]:
        if self.kind == "whole":  # pandas writes 7 as 7.0 in a column that has a gap.
            return {cell.removesuffix(".0") for cell in self.tally}
        if self.kind != "text" or not self.mark:
            return {cell.lstrip("@") for cell in self.tally}
        return {name for cell in self.tally for name in names_in(cell, self.mark)}

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("whole", "fraction") and len(self.values) > 0

    @property
    def is_unique(self) -> bool:
        return len(self.tally) == len(self.cells)

    @property
    def repeats(self) -> bool:
        """Whether its values come back often enough to show what goes with them."""
        return self.tally.total() >= max(2 * len(self.tally), ENOUGH_ROWS)

    @property
    def is_rising(self) -> bool:
        return self.is_numeric and len(self.tally) > 1 and bool((np.diff(self.values) >= 0).all())

    @property
    def is_index(self) -> bool:
        """Whether it numbers the rows. In a short list, counts may do so by chance."""
        first = self.values[:20] if self.is_unique and self.is_rising else [9]
        return first[0] <= 1 and first[-1] <= len(first) and (self.place == 0 or not self.short)

    @property
    def is_years(self) -> bool:
        return self.kind == "whole" and all(map(is_year, self.names))

    @property
    def may_name_nodes(self) -> bool:
        return self.meaning not in vocabulary.VALUES and self.kind in ("whole", "text")

    @property
    def looks_counted(self) -> bool:
        """Whether it is skewed as counts are, whose least value above 0 is the most frequent."""
        if self.kind != "whole" or not self.is_numeric or self.values.min() < 0:
            return False
        times = np.unique(self.values[self.values > 0], return_counts=True)[1]
        return len(times) > 1 and times[0] == times.max() and (times[0] > 1 or len(times) < 5)

    def describes(self, end: "Profile") -> bool:
        """Whether each name in `end` has one value here."""
        return end.repeats and len(self.tally) > 1 and determines(end.cells, self.cells)

    def same_share(self, other: "Profile") -> float:
        """The share of rows that have one name in both, or a genus beside its own species."""
        pairs = map(sorted, filter(all, zip(self.cells, other.cells, strict=True)))
        both = [f"{long} ".startswith(f"{short} ") for short, long in pairs]
        return sum(both) / len(both) if both else 1.0


def shares_names(first: Profile, second: Profile) -> bool:
    """Whether two columns hold one kind of node, and one is not just a copy of the other."""
    overlap = likeness if "whole" in (first.kind, second.kind) else cover
    enough = len(first.names & second.names) >= (1 if first.short else 2)
    return (
        enough and overlap(first.names, second.names) >= SHARED and first.same_share(second) < 0.7
    )


class Sample(dict[int, Profile]):
    """The profile of each column of a table, by its place, made when it is first asked for."""

    def __init__(self, table: Table) -> None:
        self.table, half = table, _SAMPLE_ROWS // 2
        self.titles = () if are_default_titles(table.titles) else table.titles
        """Those that say anything."""
        # The first rows show what repeats in a sorted list, and the others what comes later.
        later = np.arange(half, len(table), max(len(table) // half, 1))
        self._rows = np.concatenate([np.arange(min(half, len(table))), later])

    def __missing__(self, place: int) -> Profile:
        cells = self.table.columns[place].take(self._rows).to_pylist()
        self[place] = Profile(
            place, self.table.title(place) if self.titles else "", self.table.labels[place], cells
        )
        return self[place]

    def columns(self, without: Collection[int | None] = ()) -> list[Profile]:
        """Those that hold anything."""
        places = range(min(len(self.table.columns), MOST_COLUMNS))
        return [self[place] for place in places if place not in without and self[place].tally]

    def rows(self, places: Sequence[int]) -> list[tuple[str, ...]]:
        """Each row's cells in these columns."""
        return list(zip(*(self[place].cells for place in places), strict=True))
