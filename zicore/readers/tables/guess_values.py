"""Proposes the time and the count of a list, and how its names are written, given its ends."""

from itertools import combinations

import numpy as np

from zicore.readers import vocabulary
from zicore.readers.options import NONE, ROWS, ReadOptions
from zicore.readers.remarks import Doubt
from zicore.readers.tables.ends import End
from zicore.readers.tables.profile import FEW_VALUES, Profile, Sample, determines, is_year
from zicore.readers.text.several import mark_in
from zicore.readers.times import read_times, time_columns, time_kind
from zicore.readers.vocabulary import count_claim, says
from zicore.readers.wording import listed, quoted

_TWO_DAYS = 172_800
_MOST_SCORES = 10
"""A scale of intensity or of liking has no more steps than this."""
_BLANKS = ("NA", "0", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "none", "-", "?")


class Others:
    """The columns beside the ends that the user has given no role, and how the pairs repeat."""

    def __init__(self, sample: Sample, ends: list[int], taken: list[int]) -> None:
        self.sample, self.short = sample, sample[0].short
        self.free = sample.columns({*ends, *taken})
        self.of_rows = [c for c in self.free if not any(c.describes(sample[e]) for e in ends[:4])]
        """Those that describe neither end."""
        self.pairs = [row if all(row) else None for row in sample.rows(ends[:4])]
        self.once = self.once_within([])

    def once_within(self, columns: list[Profile]) -> bool:
        """Whether each pair has one row, or nearly so, for each value of these columns."""
        rows = [key for key in zip(self.pairs, *(c.cells for c in columns), strict=True) if key[0]]
        return len(set(rows)) >= 0.97 * len(rows)


def guessed_time(others: Others) -> Doubt:
    """Dates state the time, and so does a title. Of several columns, the start is taken."""
    table = others.sample.table

    def may_be_time(column: Profile) -> bool:
        if column.filled < 0.3 or says(column.title, "no_moment"):
            return False
        if column.kind == "time":
            return time_kind(table, column.place) is not None
        if others.sample.titles or not column.is_numeric:
            # A date that cannot be read is taken too, so that it is not dropped in silence.
            return column.meaning == "time" and (
                column.is_numeric or says(column.title, "date", "stamp")
            )
        least = column.values.min()
        # Numbers that rise are times if they come first, or if the pairs repeat as in a log.
        of_a_log = column.place == 0 or (not others.once and (least > 1000 or not others.short))
        rising = (
            column.is_rising
            and of_a_log
            and not (column.is_index or (column.looks_counted and others.once))
        )
        return (
            rising
            or column.is_years
            or (least > 10**8 and time_kind(table, column.place) is not None)
        )

    def rank(column: Profile) -> tuple[bool, ...]:
        dated = time_kind(table, column.place) in ("stamp", "date")
        return (
            not dated,
            says(column.title, "later_time"),
            column.kind == "text",
            says(column.title, "period"),
        )

    if not (found := sorted(filter(may_be_time, others.of_rows), key=rank)):
        return Doubt("time")
    places = time_columns(table, found[0].place, [column.place for column in others.free])

    def is_rival(column: Profile) -> bool:
        """Other dates are rivals, and so is a clock that cannot be read."""
        if column in found and not any(rank(column)[:2]):
            one, other = (
                read_times(table.above(20), c, ReadOptions()) for c in (places, [column.place])
            )
            return bool((np.abs(one.seconds - other.seconds) > _TWO_DAYS).any())
        is_clock = column.meaning == "time" and says(column.title, "clock")
        return is_clock and time_kind(table, places[-1]) == "date"

    rivals = [c.label for c in others.of_rows if c.place not in places and is_rival(c)]
    chosen = End(places, joined=True).option(table)
    text = (
        f"The time is guessed to be {quoted(chosen)}, and not {listed(rivals)}." if rivals else ""
    )
    return Doubt("time", text, tuple({"time": label} for label in rivals), {"time": chosen})


def guessed_count(others: Others, time: tuple[int, ...], by_title: bool) -> Doubt:
    """A title states the count. So does a list that has each pair once, beside just one count.

    With `by_title`, as in a graph format, an attribute of another title is only offered.
    """
    numbers = [
        column
        for column in others.free
        if column.place not in time
        if count_claim(column.title) > 1
        or (column.is_numeric and column in others.of_rows and not column.is_index)
    ]
    for there, back in combinations(numbers, 2):
        if vocabulary.are_both_ways(there.title, back.title) and not by_title:
            return Doubt("count", settled={"count": there.label, "count_back": back.label})
    # Rows that have a moment of their own are events, and seldom totals.
    events = any(
        not (c.is_years or says(c.title, "period")) for c in map(others.sample.__getitem__, time)
    )
    totals = others.once and not events
    trips = [column for column in numbers if events and says(column.title, "travellers")]
    titled = [
        column
        for column in numbers
        # A mostly empty column is a remark on some rows, unless they hold each pair's total.
        if count_claim(column.title) + (column.kind == "whole" and (column.filled > 0.5 or totals))
        > 1
        if column not in trips
    ]
    if titled:
        return _titled_count(titled, others, events)
    unknown = [column for column in numbers if column.meaning == "unknown" and column.filled > 0.5]
    # Beside each pair, "scene" would name one, and "scenes" says how many they share.
    if totals and [c.meaning for c in numbers] == ["things"] and numbers[0].title.endswith("s"):
        unknown = numbers
    counts = sorted(filter(_may_be_count, unknown), key=lambda column: not column.looks_counted)
    likely = [column for column in counts if column.looks_counted]
    if by_title:
        return _count(ROWS, likely)
    if not others.sample.titles:
        # The forms `i j w` and `i j w t` are usual enough to state the count.
        usual = [c for c in unknown if c.looks_counted or len(c.tally) == 1 or others.short]
        if (
            found := [c for c in usual if c.kind == "whole" and c.values.min() >= 0]
            if time
            else unknown
        ):
            return _count(
                found[0].label, found[1:], len(found) == 1 and (found == usual or others.once)
            )
        return _count(ROWS, [])
    stems = [vocabulary.stem(column.title) for column in counts]
    stem = next((stem for stem in stems if stems.count(stem) > 2), None)
    series = [c.place for c in unknown if is_year(c.title) or vocabulary.stem(c.title) == stem]
    # A count that is broken down by kinds, such as bus, train and foot, has zeros in several.
    if totals and counts[2:] and sum(0 in c.values for c in counts) > 1:
        series = series or sorted(column.place for column in counts)
    if series[1:]:
        return _count(End(tuple(series)).option(others.sample.table), counts[:1], sure=False)
    few = [
        c
        for c in others.free
        if len(c.tally) <= FEW_VALUES and c not in counts and (c.place in time or not c.is_unique)
    ]
    # In a log, a count is mostly 1 and has a long tail, which a score has not.
    tailed = any(c.values.min() == 1 and len(c.tally) > _MOST_SCORES for c in likely[:1])
    if tailed or (counts and not events and others.once_within(few)):
        return _count(counts[0].label, counts[1:], others.once and numbers == likely[:1])
    if (
        others.once
        and not time
        and numbers == unknown
        and [c.kind for c in unknown] == ["fraction"]
    ):
        return _count(unknown[0].label, [])  # They are refused, with the reason.
    rivals = [column for column in counts if not says(column.title, "time")] + trips
    for column in numbers:
        # Where every possible pair has a row, a length of 0 says that nothing happened.
        none = np.mean(column.values == 0) if says(column.title, "duration") else 0
        if none > 0.5 and column.kind == "whole":
            return _count(column.label, [], sure=False)
        of_pairs = (
            len(column.tally) > 1
            and (others.once or (_may_be_count(column) and column.filled > 0.5))
            and not (events or others.short)
        )
        if none > 0.25 or (
            of_pairs and column.meaning not in ("names", "design", "time", "places")
        ):
            rivals.append(column)
    return _count(ROWS, rivals)


def _may_be_count(column: Profile) -> bool:
    """Whether it is whole and varies, and is neither a flag nor a serial number."""
    serial = column.is_unique and column.is_rising and not column.short
    return (
        column.kind == "whole"
        and column.values.min() >= 0
        and 1 < column.values.max() < 1e12
        and len(column.tally) > 1
        and not serial
    )


def _titled_count(titled: list[Profile], others: Others, events: bool) -> Doubt:
    best, *rest = sorted(
        titled, key=lambda c: (c.kind != "whole", -count_claim(c.title), not says(c.title, "total"))
    )
    claim = count_claim(best.title)
    plausible = others.once or best.looks_counted or len(best.tally) == 1
    # Neither the value of a payment is a count, nor the millions of views of a song.
    of_the_row = (claim == 2 and events) or (claim == 1 and best.values.min() > 10**4)
    if of_the_row and not plausible and not others.short:
        return _count(ROWS, titled)
    # A pair's total may stand in each of its rows.
    restated = not others.once and len(best.tally) > 3 and determines(others.pairs, best.cells)
    rivalled = any(c.kind == best.kind and count_claim(c.title) == claim for c in rest)
    # In a log, "weight" may be an animal's, and "word count" a message's.
    plain = claim > 1 or (plausible and all(map(count_claim, vocabulary.words(best.title))))
    sure = others.once or (plain and (plausible or others.short or not events))
    sure = sure and best.filled > 0.5 and not (restated or rivalled)
    return _count(best.label, rest, sure)


def _count(chosen: str, rivals: list[Profile], sure: bool | None = None) -> Doubt:
    """Unless `sure` says otherwise, the guess is sure if it has no rival."""
    labels = list(dict.fromkeys(column.label for column in rivals))[:2]
    if chosen == ROWS and not labels:
        return Doubt("count")
    text = f"The count is guessed to be {quoted(chosen)}."
    if chosen == ROWS:
        text = f"Each row is guessed to count once, but the count may be {listed(labels)}."
    offers = tuple(
        {"count": label} for label in (*labels[:1], ROWS, *labels[1:]) if label != chosen
    )
    return Doubt(
        "count", "" if (not labels if sure is None else sure) else text, offers, {"count": chosen}
    )


def guessed_split(ends: list[Profile]) -> Doubt:
    """The mark between several names in a cell."""
    cells = [set(column.tally) for column in ends if column.kind != "time"]
    marks = [mark_in(set().union(*cells), False), *(column.mark for column in ends)]
    mark = next(filter(None, marks), None)
    # A name that holds a comma is still one name, which both ends then have whole.
    whole = [{cell for cell in own if "," in cell} for own in cells]
    if not mark or (
        mark == "," and whole[1:] and len(whole[0] & whole[1]) > len(whole[0] | whole[1]) / 2
    ):
        return Doubt("ends")
    return Doubt("ends", rivals=({"split": NONE},), settled={"split": mark})


def guessed_blank(sample: Sample, ends: list[Profile]) -> Doubt:
    """What stands for a missing name. NA is also a name, and the code of Namibia."""
    marks = [mark for mark in _BLANKS if any(mark in end.gaps for end in ends)]
    codes = (
        all(len(name) == 2 and name.isalnum() for end in ends for name in end.tally)
        and ends[0].kind == "text"
    )
    if not marks or (marks == ["NA"] and codes and not sample.table.bare_na):
        return Doubt("ends")
    mark = marks[0]
    holders = [column for column in sample.columns() if mark in column.gaps]
    numbered = all(end.kind == "whole" and not end.short for end in ends)
    sure = numbered or sample.table.bare_na or not mark.isalpha() or not {*holders} <= {*ends}
    # A node would mostly turn up at both ends, and among names as short as its own.
    odd = len(holders) == 1 or all(len(name) > len(mark) + 2 for name in ends[0].tally)
    missing = sure or (odd and ends[0].repeats)
    text = f"{quoted(mark)} is guessed to be {'a missing name' if missing else 'a node'}."
    text += f" So may {listed(marks[1:])} be, which is read as a node." if marks[1:] else ""
    ways = [{"blank": NONE}, {"blank": mark}]
    return Doubt(
        "ends", "" if sure and not marks[1:] else text, (ways[not missing],), ways[missing]
    )
