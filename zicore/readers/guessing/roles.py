"""Guesses which columns of a list hold the two ends, the count and the time."""

from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from zicore.errors import ReadError
from zicore.readers import vocabulary
from zicore.readers.findings import Findings, listed, quoted
from zicore.readers.guessing.profile import Profile, loops, overlap, profiles, repeats
from zicore.readers.options import NONE, ROWS
from zicore.readers.text.table import Table

# With fewer rows than this, order and repetition in a column may be chance.
_TELLING_ROWS = 8
# What stands above the row numbers that pandas and R put first.
_INDEX_TITLES = ("", "unnamed: 0", "index", "#")


@dataclass(frozen=True)
class Roles:
    source: int
    target: int
    count: int | None
    time: int | None


def choose_roles(table: Table, found: Findings, ends: tuple[int, int] | None = None) -> Roles:
    """The roles that the options give, and a guess for the others. A format may fix the `ends`."""
    options, labels = found.options, table.labels
    if len(labels) < 2:
        raise ReadError(
            "The file has only one column, and an edge needs two ends. "
            "Give a source and a target in each row, or set separator."
        )
    chosen = {
        role: table.find(column)
        for role, keyword in (("source", None), ("target", None), ("count", ROWS), ("time", NONE))
        if (column := getattr(options, role)) not in (None, keyword)
    }
    guess = _Guess(table, set(chosen.values()))
    source, target = chosen.get("source"), chosen.get("target")
    if source is None or target is None:
        guess.taken -= {source, target}
        pair = ends or guess.ends()
        if not ends and source is None and target is None:
            guess.check_ends(pair)
        if source is not None:
            pair = (source, pair[0] if pair[1] == source else pair[1])
        elif target is not None:
            pair = (pair[1] if pair[0] == target else pair[0], target)
        source, target = pair
    found.source, found.target = labels[source], labels[target]
    if source == target or {source, target} & {chosen.get("count"), chosen.get("time")}:
        raise ReadError("One column has two roles. Give source, target, count and time their own.")
    guess.settle_ends(source, target)

    time = chosen.get("time") if options.time == NONE or "time" in chosen else guess.time()
    found.time = None if time is None else labels[time]
    if time is not None:
        guess.taken.add(time)
    count = chosen.get("count")
    events = time is not None and not vocabulary.names_period(labels[time])
    if options.count is None:
        count = guess.named_count(timed=events)
        if count is None and ends is None:
            count = guess.likely_count(timed=events, may_be_time=options.time != NONE)
    found.count = None if count is None else labels[count]
    _report(found, [labels[place] for place in guess.numeric() if place != count])
    return Roles(source, target, count, time)


def _report(found: Findings, unused: list[str]) -> None:
    text = f"The ends are {quoted(str(found.source))} and {quoted(str(found.target))}"
    text += (
        f", and the count is {quoted(found.count)}" if found.count else ", and each row counts 1"
    )
    text += f". The time is {quoted(found.time)}." if found.time else "."
    if unused:
        text += f" The numbers in {listed(unused, 6)} are not used."
    found.note(f"{text} Set source, target, count or time to choose otherwise.")


class _Guess:
    def __init__(self, table: Table, taken: set[int]) -> None:
        self.taken = taken
        self._labels = table.labels
        self._columns = profiles(table)
        self._titles = [*table.titles, *[""] * (len(table.columns) - len(table.titles))]
        self._indexed = bool(table.titles) and table.titles[0].lower() in _INDEX_TITLES
        if all(map(vocabulary.is_generic, self._titles[self._indexed :])):
            self._titles = [""] * len(self._titles)
        self._titled = any(self._titles)
        self._rows = len(self._columns[0].cells)
        self._repeats, self._first_end = 0.0, 0

    def _free(self) -> list[int]:
        return [p for p, c in enumerate(self._columns) if p not in self.taken and any(c.cells)]

    def numeric(self) -> list[int]:
        return [p for p in self._free() if self._columns[p].is_numeric and not self._is_index(p)]

    def _is_index(self, place: int) -> bool:
        return place == 0 and self._indexed and self._columns[0].is_numeric

    def ends(self) -> tuple[int, int]:
        columns, free = self._columns, self._free()
        able = [place for place in free if self._could_be_end(place)]
        if named_pair := self._titled_ends(free, able):
            return named_pair
        if len(able) < 2 and not self._titled:
            able = [place for place in free if not columns[place].is_dates]
        if len(able) < 2:
            raise ReadError(
                f"No two of the columns {listed(self._labels)} look like the ends of edges. "
                "Set source and target, or check the separator."
            )
        if len(able) == 2:
            return able[0], able[1]
        if all(columns[place].is_numeric for place in able[:3]):
            first, second, third = able[:3]
            leads = self._leads_the_ends(*(columns[place] for place in able[:3]))
            return (second, third) if leads else (first, second)
        named = [place for place in able[:12] if not columns[place].is_numeric]
        first_two = able[0], able[1]
        if set(first_two) <= set(named) and overlap(columns[able[0]], columns[able[1]]):
            return first_two
        best = max(combinations(able[:12], 2), key=self._likeness)
        clear = overlap(columns[best[0]], columns[best[1]]) > 0.5 or len(able) > 3
        if self._likeness(best) > 0 and (set(best) <= set(named) or (len(named) < 2 and clear)):
            return best
        return (named[0], named[1]) if len(named) == 2 else first_two

    def check_ends(self, pair: tuple[int, int]) -> None:
        """Where an end is empty or missing, another column must not slip into its place."""
        columns, titles = self._columns, self._titles
        if overlap(columns[pair[0]], columns[pair[1]]):
            return
        for level in vocabulary.end_pairs(titles):
            if pair in level:
                return
            for place in chain(*level):
                if not any(columns[place].cells):
                    raise ReadError(
                        f"The column {quoted(titles[place])} should hold one end of each edge, "
                        "and is empty. Fill it in, or set source and target."
                    )
        for place in pair:
            if vocabulary.names_category(titles[place]):
                raise ReadError(
                    f"The column {quoted(titles[place])} seems to hold categories, and no other "
                    "can be an edge's second end. Add one, or set source and target."
                )

    def _titled_ends(self, free: list[int], able: list[int]) -> tuple[int, int] | None:
        columns, titles = self._columns, self._titles

        def holds_nodes(place: int) -> bool:
            # "start" and "end" are times if other columns can be the ends.
            timed = vocabulary.names_time(titles[place]) and place not in able and len(able) > 1
            return place in free and not columns[place].is_dates and not timed

        for level in vocabulary.end_pairs(titles):
            if pairs := [pair for pair in level if all(map(holds_nodes, pair))]:
                if len(vocabulary.words(titles[pairs[0][0]])) == 1:
                    return pairs[0]
                # Of ids and names, the pair that tells more nodes apart. Names win a tie.
                return max(
                    pairs, key=lambda p: len(columns[p[0]].distinct | columns[p[1]].distinct)
                )
        return None

    def _likeness(self, pair: tuple[int, int]) -> float:
        """Two ends share many values, and their groups share only a few."""
        first, second = self._columns[pair[0]], self._columns[pair[1]]
        return len(first.distinct & second.distinct) * (1 - loops(first, second))

    def _could_be_end(self, place: int) -> bool:
        column, title = self._columns[place], self._titles[place]
        if column.is_dates or self._is_index(place) or (column.is_numeric and not column.is_whole):
            return False
        counts = column.is_numeric and vocabulary.count_rank(title) is not None
        return not counts and not (column.is_numeric and vocabulary.names_time(title))

    def _leads_the_ends(self, first: Profile, second: Profile, third: Profile) -> bool:
        """Whether three columns of numbers are `t i j`, as against `i j w` or `i j t`."""
        if not all(len(column.values) for column in (first, second, third)):
            return False
        front, back = overlap(first, second), overlap(second, third)
        if first.is_calendar and not front and not (second.is_calendar or third.is_calendar):
            return True
        # Two ends are seldom equal, but a count is often equal to an end.
        equal_front, equal_back = loops(first, second), loops(second, third)
        if equal_back > max(equal_front, 0.02):
            return False
        beyond = first.values.max() > 2 * max(second.values.max(), third.values.max())
        recurring = repeats(second, third) > repeats(first, second)
        apart = front < 0.1 and back > 0.3
        if (first.is_rising and beyond and back > front) or (
            apart and recurring and (first.is_rising or beyond)
        ):
            return True
        steps = (
            first.is_rising and equal_front > 0 and not equal_back and repeats(first, second) > 0
        )
        if back > 0.5 and (front < back / 2 or steps) and self._rows >= _TELLING_ROWS:
            raise ReadError(
                "The two ends may be the first and second column, or the second and third, "
                "after a time. Set source and target."
            )
        return False

    def settle_ends(self, source: int, target: int) -> None:
        self.taken |= {source, target}
        self._repeats = repeats(self._columns[source], self._columns[target])
        self._first_end = min(source, target)

    def time(self) -> int | None:
        free, columns = self._free(), self._columns
        titled = [place for place in free if vocabulary.names_time(self._titles[place])]
        dates = [place for place in titled + free if columns[place].is_dates]
        numbers = [place for place in titled if columns[place].is_numeric]
        numbers.sort(key=lambda place: -len(columns[place].distinct))
        if self._titled:
            unnamed = [p for p in self.numeric() if self._is_unexplained(p)]
            likely = [place for place in unnamed if columns[place].is_calendar]
        else:
            likely = [place for place in self.numeric() if self._looks_like_time(place)]
        return next(iter(dates + numbers + likely), None)

    def _is_unexplained(self, place: int) -> bool:
        title = self._titles[place]
        return vocabulary.could_count(title) and vocabulary.count_rank(title) is None

    def _looks_like_time(self, place: int) -> bool:
        column, others = self._columns[place], self.numeric()
        if column.is_calendar:
            return True
        if any(self._columns[other].is_calendar for other in others) or not len(column.values):
            return False
        if place < self._first_end:
            return column.is_rising or len(column.distinct) > self._rows / 2
        if len(others) > 1:  # i j w t, or i j t w
            latest = max(others, key=lambda other: self._columns[other].values.max(initial=0))
            return place == latest and (column.is_rising or self._repeats > 0.3)
        if not self._repeats:
            return False
        # In a log, pairs come back and the clock runs on; counts crowd at their smallest values.
        spread = np.median(column.values) > 100 and len(column.distinct) > self._rows / 10
        if self._rows < _TELLING_ROWS:
            return column.is_rising and column.values.min() >= 1000
        return bool(spread and (column.is_rising or self._repeats > 0.3))

    def named_count(self, timed: bool) -> int | None:
        ranks = {place: vocabulary.count_rank(self._titles[place]) for place in self._free()}
        # Text under a sure title is a fault to report, and no reason to count rows instead.
        surely = 1 if len(self._columns) == 3 else 0
        ranked = sorted(
            (rank, place)
            for place, rank in ranks.items()
            if rank is not None and (rank <= surely or self._columns[place].is_numeric)
        )
        if not ranked:
            return None
        best = [place for rank, place in ranked if rank == ranked[0][0]]
        if ranked[0][0] == vocabulary.PARTLY_A_COUNT:
            if timed and len(self._columns) > 5:
                return None  # In a wide log, a passenger_count describes the event.
            if len(best) > 1:
                raise self._which_count(best)
        # Beside a weight of 0.3, a count of 12 is the count.
        return next((place for place in best if self._columns[place].is_whole), best[0])

    def likely_count(self, timed: bool, may_be_time: bool) -> int | None:
        able = [
            place
            for place in self.numeric()
            if self._is_unexplained(place) and not self._columns[place].is_calendar
        ]
        if not self._titled:
            able = [place for place in able if place > self._first_end]
            if not may_be_time:
                able = [place for place in able if not self._looks_like_time(place)]
            if self._are_groups(able):
                return None
        elif timed or (self._repeats > 0.1 and len(self._columns) - len(self.taken) > 1):
            return None
        if not able:
            return None
        column = self._columns[able[0]]
        if len(able) > 1:
            raise self._which_count(able)
        if self._rows >= _TELLING_ROWS and not timed and len(column.values):
            ordered = column.is_rising and (self._repeats or len(column.distinct) > self._rows / 2)
            scattered = self._repeats > 0.3 and np.median(column.values) > 10
            if column.is_row_number or (not self._titled and (ordered or scattered)):
                raise ReadError(
                    f"The numbers in {quoted(self._labels[able[0]])} may be counts, or else times "
                    "or ids. Set count to that column; or set time to it, or count to 'rows'."
                )
        return able[0]

    def _are_groups(self, places: list[int]) -> bool:
        """Whether two columns of numbers are the groups in `t i j Ci Cj`."""
        return self._first_end == 1 and places == [3, 4]

    def _which_count(self, places: list[int]) -> ReadError:
        return ReadError(
            f"The count may be any of {listed(self._labels[place] for place in places)}. "
            "Set count to one of them, or to 'rows' to count each row once."
        )
