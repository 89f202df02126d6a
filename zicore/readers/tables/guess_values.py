"""Proposes the time and the count of a list, and how its names are written, given its ends."""

from collections.abc import Collection
from itertools import combinations

import numpy as np

from zicore.readers import vocabulary
from zicore.readers.options import NONE, ROWS, ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.tables.ends import End
from zicore.readers.tables.profile import (
    ENOUGH_ROWS,
    FEW_VALUES,
    Profile,
    Sample,
    determines,
    is_year,
)
from zicore.readers.text.several import mark_in
from zicore.readers.times import read_times, time_columns, time_kind
from zicore.readers.vocabulary import count_claim, says
from zicore.readers.wording import listed, quoted

_DAY = 86_400
_BLANKS = ("NA", "0", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "none", "-", "?")


class Others:
    """The columns beside the ends that the user has given no role, and how the pairs repeat."""

    def __init__(self, sample: Sample, ends: list[int], taken: Collection[int]) -> None:
        self.sample, self.table = sample, sample.table
        self.ends = [sample[place] for place in ends[:4]]
        self.free = sample.columns({*ends, *taken})
        self.pairs = [row if all(row) else None for row in sample.rows(ends[:4])]
        self.short = len(self.pairs) < ENOUGH_ROWS
        self.once = self.once_within([])

    def once_within(self, columns: list[Profile]) -> bool:
        """Whether each pair has one row, or nearly so, for each value of these columns."""
        keys = zip(self.pairs, *(column.cells for column in columns), strict=True)
        rows = [key for key in keys if key[0]]
        return len(set(rows)) >= 0.97 * len(rows)

    def describes_an_end(self, column: Profile) -> bool:
        return any(map(column.describes, self.ends))


def guessed_time(others: Others) -> Doubt:
    """Dates state the time, and so does a title. Of several columns, the start is taken."""
    table = others.table
    found = [
        column
        for column in others.free
        if column.filled > 0.3 and not says(column.title, "no_moment")
        if _may_be_time(column, others) and not others.describes_an_end(column)
    ]
    if not found:
        return Doubt("time", settled={"time": NONE})

    def rank(column: Profile) -> tuple[bool, ...]:
        dated = time_kind(table, column.place) in ("stamp", "date")
        title = column.title
        return not dated, says(title, "later_time"), column.kind == "text", says(title, "period")

    found.sort(key=rank)
    places = time_columns(table, found[0].place, [column.place for column in others.free])
    rivals = [column for column in found if column.place not in places]
    dated = [
        column for column in rivals if not any(rank(column)[:2]) and _apart(column, places, others)
    ]
    if time_kind(table, places[-1]) == "date":  # A clock that cannot be read is left out.
        dated += [
            c
            for c in others.free
            if c.meaning == "time" and says(c.title, "clock") and c.place not in places
        ]
    chosen = End(places, joined=True).option(table)
    text = f"The time is guessed to be {quoted(chosen)}, and not {listed(c.label for c in dated)}."
    offers = tuple({"time": column.label} for column in dated or rivals)
    return Doubt("time", text if dated else "", offers[:2], {"time": chosen})


def _may_be_time(column: Profile, others: Others) -> bool:
    if column.kind == "time":
        return time_kind(others.table, column.place) is not None
    if column.title:
        # A date that cannot be read is taken too, so that it is not dropped in silence.
        readable = column.is_numeric or says(column.title, "date", "stamp")
        return column.meaning == "time" and readable
    if others.sample.titles or not column.is_numeric or column.is_index:
        return False
    if column.values.min() > 10**8 or column.is_years:
        return column.is_years or time_kind(others.table, column.place) is not None
    # In a short list, only the times that come first, or are large, can be told from counts.
    plain = not others.short or column.place == 0 or column.values.min() > 1000
    return (
        column.is_rising
        and plain
        and not (others.once and column.looks_counted)
        and not (others.once and column.place)
    )


def _apart(column: Profile, places: tuple[int, ...], others: Others) -> bool:
    """Whether a second column of dates tells of other days than the first."""
    top = others.table.keep(np.arange(len(others.table)) < 20)
    one, other = (read_times(top, own, ReadOptions()).seconds for own in (places, [column.place]))
    return bool((np.abs(one - other) > 2 * _DAY).any())


def guessed_count(others: Others, time: tuple[int, ...], by_title: bool) -> Doubt:
    """A title states the count. So does a list that has each pair once, beside just one count.

    With `by_title`, as in a graph format, an attribute of another title is only offered.
    """
    free = [column for column in others.free if column.place not in time]
    numbers = [
        column
        for column in free
        if count_claim(column.title) > 1
        or (column.is_numeric and not column.is_index and not others.describes_an_end(column))
    ]
    for there, back in combinations(numbers, 2):
        if vocabulary.are_both_ways(there.title, back.title) and not by_title:
            return Doubt("count", settled={"count": there.label, "count_back": back.label})
    # Rows that have a moment of their own are events, and seldom totals.
    events = any(_is_moment(others.sample[place]) for place in time)
    titled = sorted(
        (c for c in numbers if count_claim(c.title) > 1 or _may_count(c, others, events)),
        key=lambda c: (c.kind != "whole", -count_claim(c.title), not says(c.title, "total")),
    )
    if titled:
        return _titled_count(titled, others, events)
    unknown = [column for column in numbers if column.meaning == "unknown" and column.filled > 0.5]
    whole = [
        c for c in unknown if c.kind == "whole" and c.values.min() >= 0 and c.values.max() < 1e12
    ]
    counts = [c for c in whole if c.values.max() > 1 and (len(c.tally) > 1 or not c.title)]
    counts = [c for c in counts if others.short or not (c.is_unique and c.is_rising)]  # Serials
    counts.sort(key=lambda column: not column.looks_counted)
    if by_title:
        return _count(ROWS, [c for c in counts if c.looks_counted], others)
    series = [c for c in whole if c.title and (is_year(c.title) or _is_numbered(c, counts))]
    if len(series) > 1:
        added = End(tuple(column.place for column in series)).option(others.table)
        text = f"The count is guessed to be the sum of {quoted(added)}."
        return Doubt("count", text, ({"count": series[0].label}, {"count": ROWS}), {"count": added})
    if not others.sample.titles:
        return _untitled_count(counts if time else unknown, others, bool(time))
    few = [c for c in others.free if (c not in counts and not c.is_unique) or c.place in time]
    totals = others.once_within([c for c in few if len(c.tally) <= FEW_VALUES])
    if counts and (others.once or totals) and not events:
        sure = others.once and len(numbers) == 1 and counts[0].looks_counted
        return _count(counts[0].label, counts[1:], others, sure)
    if others.once and not time and len(numbers) == len(unknown) == 1 and not whole:
        return _count(unknown[0].label, [], others)  # Fractions, which are refused with the reason.
    return _rows_as_count(numbers, counts, others, events)


def _is_moment(column: Profile) -> bool:
    return not column.is_years and not says(column.title, "period")


def _is_numbered(column: Profile, counts: list[Profile]) -> bool:
    """Whether it is one of three or more columns such as day1, day2 and day3."""
    return sum(vocabulary.stem(c.title) == vocabulary.stem(column.title) for c in counts) > 2


def _may_count(column: Profile, others: Others, events: bool) -> bool:
    """Whether its title speaks of something counted, and its cells agree."""
    of_a_trip = events and says(column.title, "travellers")
    # A mostly empty column is a remark on some rows, unless each pair has just one.
    fits = column.kind == "whole" and (column.filled > 0.5 or others.once)
    return bool(count_claim(column.title)) and fits and not of_a_trip


def _titled_count(titled: list[Profile], others: Others, events: bool) -> Doubt:
    best, claim = titled[0], count_claim(titled[0].title)
    rivals = [c for c in titled[1:] if c.kind == best.kind and count_claim(c.title) >= claim]
    plausible = others.once or best.looks_counted or len(best.tally) == 1
    # Neither the value of a payment is a count, nor the millions of views of a song.
    of_the_row = (claim == 2 and events) or (claim == 1 and best.values.min() > 10**4)
    if of_the_row and not plausible and not others.short:
        return _count(ROWS, titled, others)
    # A pair's total may stand in each of its rows.
    restated = not others.once and len(best.tally) > 3 and determines(others.pairs, best.cells)
    sure = best.filled > 0.5 and not restated and (claim > 1 or plausible) and not rivals
    return _count(best.label, rivals or titled[1:], others, sure)


def _untitled_count(numbers: list[Profile], others: Others, timed: bool) -> Doubt:
    """The forms `i j w` and `i j w t` are usual enough to state the count."""
    if timed:
        numbers = [c for c in numbers if c.looks_counted or len(c.tally) == 1 or others.short]
    if not numbers:
        return _count(ROWS, [], others)
    best = numbers[0]
    plausible = best.looks_counted or len(best.tally) == 1 or others.short or others.once
    return _count(best.label, numbers[1:], others, len(numbers) == 1 and plausible)


def _rows_as_count(
    numbers: list[Profile], counts: list[Profile], others: Others, events: bool
) -> Doubt:
    rivals = [c for c in counts if c.looks_counted or others.once or not events]
    rivals += [column for column in numbers if says(column.title, "travellers")]
    for column in numbers:
        # Where every possible pair has a row, a length of 0 says that nothing happened.
        none = np.mean(column.values == 0) if says(column.title, "duration") else 0
        if none > 0.5 and column.kind == "whole":
            return _count(column.label, [], others, sure=False)
        listed_once = others.once and not events and column.meaning not in ("names", "design")
        if none > 0.25 or (listed_once and len(column.tally) > 1 and not others.short):
            rivals.append(column)
    return _count(ROWS, rivals, others)


def _count(chosen: str, rivals: list[Profile], others: Others, sure: bool | None = None) -> Doubt:
    """Unless `sure` says otherwise, the guess is sure if it has no rival."""
    labels = list(dict.fromkeys(column.label for column in rivals))[:2]
    text = f"The count is guessed to be {quoted(chosen)}, and not one for each row"
    if chosen == ROWS:
        text = f"Each row is guessed to count once, but the count may be {listed(labels)}"
    elif labels:
        text += f" or {listed(labels)}"
    offers = [*labels[:1], ROWS, *labels[1:]]
    return Doubt(
        "count",
        "" if (not labels if sure is None else sure) else f"{text}.",
        tuple({"count": label} for label in offers if label != chosen),
        {"count": chosen},
    )


def guessed_split(ends: list[Profile]) -> Doubt:
    """The mark between several names in a cell."""
    cells = {cell for column in ends if column.kind != "time" for cell in column.tally}
    own = [column.mark for column in ends if column.mark]
    mark = mark_in(cells, False) or next(iter(own), None)
    if len(ends) == 2 and mark == ",":
        # A name that holds a comma is still one name, which both ends then have whole.
        first, second = ({cell for cell in column.tally if mark in cell} for column in ends)
        mark = None if len(first & second) > len(first | second) / 2 else mark
    return (
        Doubt("ends", rivals=({"split": NONE},), settled={"split": mark}) if mark else Doubt("ends")
    )


def guessed_blank(sample: Sample, ends: list[Profile]) -> Doubt:
    """What stands for a missing name. NA is also a name, and the code of Namibia."""
    marks = [mark for mark in _BLANKS if any(mark in end.gaps for end in ends)]
    codes = all(len(name) == 2 for end in ends for name in end.tally) and ends[0].kind == "text"
    if not marks or (marks == ["NA"] and codes and not sample.table.bare_na):
        return Doubt("ends")
    mark = marks[0]
    numbered = all(end.kind == "whole" and not end.short for end in ends)
    elsewhere = any(mark in column.gaps for column in sample.columns() if column not in ends)
    sure = elsewhere or sample.table.bare_na or not mark.isalpha() or numbered
    # A node would mostly turn up at both ends.
    missing = sure or (sum(mark in end.gaps for end in ends) == 1 and ends[0].repeats)
    text = f"{quoted(mark)} is guessed to be {'a missing name' if missing else 'a node'}."
    text = (
        f"{listed(marks[1:])} is read as a node, but may be a missing name."
        if marks[1:] and sure
        else ""
        if sure
        else text
    )
    ways = [{"blank": NONE}, {"blank": mark}]
    return Doubt("ends", text, (ways[not missing],), ways[missing])
