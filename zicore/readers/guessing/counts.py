"""Guesses which of a list's other columns hold the count and the time."""

from itertools import permutations

import numpy as np

from zicore.readers import vocabulary
from zicore.readers.guessing.profile import Pairing, Profile, Sample
from zicore.readers.shapes.edge_list import TELLING_ROWS

# The points of a title by its rank as a count's, on the scale of `evidence`.
_BY_RANK = (9.0, 7.0, 5.0, 3.5)
_WIDE = 5
"""A table with more columns describes its rows, so a number in it need not count them."""


class OtherColumns:
    """The columns that are left once the ends are known."""

    def __init__(self, sample: Sample, ends: Pairing, taken: set[int]) -> None:
        self._sample, self._ends = sample, ends
        places = [*ends.first.end.columns, *ends.second.end.columns]
        self._first_end, self._has_time = min(places), False
        self._repeats = ends.repeats
        self._verdicts: dict[Profile, bool] = {}
        self.free = {
            place: column
            for place, column in enumerate(sample.columns)
            if place not in (*places, *taken) and column.cells and not sample.is_index(place)
        }

    @property
    def numbers(self) -> dict[int, Profile]:
        return {place: column for place, column in self.free.items() if column.is_numeric}

    def time(self) -> int | None:
        free, numbers = self.free, self.numbers
        titled = [place for place in free if vocabulary.names_time(free[place].title)]
        dates = [place for place in [*titled, *free] if free[place].is_dates]
        clocks = sorted((p for p in titled if p in numbers), key=lambda p: -free[p].distinct)
        if self._sample.titled:
            likely = [p for p, c in numbers.items() if _is_unexplained(c) and c.is_calendar]
        else:
            likely = [place for place in numbers if self._looks_like_time(place)]
        return next(iter(dates + clocks + likely), None)

    def both_ways(self) -> tuple[int, int] | None:
        """Two columns that count from source to target, and back."""
        able = [
            (place, column)
            for place, column in list(self.numbers.items())[:40]
            if column.is_whole or vocabulary.count_rank(column.title) is not None
            if vocabulary.could_count(column.title)
        ]
        for (there, first), (back, second) in permutations(able, 2):
            if vocabulary.are_both_ways(first.title, second.title):
                return None if self._has_rows_back(first, second) else (there, back)
        return None

    def _has_rows_back(self, there: Profile, back: Profile) -> bool:
        """Whether the way back has rows of its own, which say the same again."""
        ends = self._ends.first.rows, self._ends.second.rows
        rows = set(zip(*ends, there.rows, back.rows, strict=True))
        return sum((b, a, y, x) in rows for a, b, x, y in rows if a != b) > len(rows) / 2

    def counts(self, events: bool, two_mode: bool, named: bool) -> list[tuple[float, int | None]]:
        """Each possible count with its points, best first. None counts each row once.

        `events` says that the rows have times, and `named` that only a title makes a count.
        """
        scores: list[tuple[float, int | None]] = [(self._as_rows(events), None)]
        for place, column in self.free.items():
            rank = vocabulary.count_rank(column.title)
            if rank is not None:
                points = self._titled_count(column, rank, events and not two_mode)
            elif named or not column.is_numeric or column.is_calendar:
                continue
            elif self._sample.titled:
                points = self._untitled_count(column, events)
            else:
                points = self._bare_count(place, events) + scores[0][0]
            scores.append((points - place / 100, place))
        return sorted((score for score in scores if score[0] > -3), key=lambda score: -score[0])

    def _as_rows(self, events: bool) -> float:
        if self._repeats > 0.1:
            return 1 + 1.5 * events
        # A list of most pairs, each once, is there for the sake of some count.
        ends = self._ends
        return -1.5 * (len(ends.pairs) > max(0.4 * ends.first.distinct * ends.second.distinct, 20))

    def _titled_count(self, column: Profile, rank: int, events: bool) -> float:
        width = len(self._sample.columns)
        if not column.is_numeric:
            # Text under a sure title is a fault to report, and no reason to count rows instead.
            return _BY_RANK[rank] - 3 if rank <= (width == 3) else -9
        points, wide = _BY_RANK[rank] + 0.5 * column.is_like_counts, width > _WIDE
        if not column.is_whole:
            # Beside a weight of 0.3, a count of 12 is the count. In a log, a total is money.
            points -= 8 if wide and (rank > 1 or self._repeats > 0.1) else 2.5
        elif wide and self._repeats > 0.3 and column.values.min(initial=9) > 2 and rank != 2:
            # Where a pair has many rows, some count 1. This weight is a body's.
            points -= 7.5 * (not vocabulary.says_what_it_counts(column.title))
        if rank == vocabulary.PARTLY_A_COUNT and wide:
            # In a log, a passenger_count describes the trip.
            points += -3.5 if events and self._repeats > 0.1 else 0.5
        return points - 5 * (rank > 0 and wide and self._describes_an_end(column))

    def _untitled_count(self, column: Profile, events: bool) -> float:
        if not self._may_count(column):
            return -9
        if column.is_row_number and len(column.values) >= TELLING_ROWS:
            return -1
        alone, recurring = len(self.free) == 1, self._repeats > 0.1
        odd = not column.is_whole or bool((column.values < 0).any())
        telling = self._sample.rows >= 20
        if (events and (recurring or odd or not telling)) or (recurring and not alone):
            return -1.5 + 1.5 * column.is_like_counts - 3 * odd
        if alone:
            return 2 if recurring and telling and not column.is_like_counts else 3 + recurring
        if odd:  # Weights that are no counts are refused, unless they look like any measure.
            sole = len(self._sample.columns) <= _WIDE and len(self.numbers) == 1
            return 1 if sole and not events else -9
        if not column.title.isdecimal() and self._is_their_total(column):
            return 4.5
        flag = column.distinct < 3 and self._sample.rows >= TELLING_ROWS
        # Among many numbers, any one is less likely to be a count.
        crowded = sum(c.is_whole and self._may_count(c) for c in self.numbers.values()) > 2
        like = 1.6 if column.is_like_counts else -0.8 * telling - 3 * column.is_like_codes
        # A dated row is there because something happened, so a 0 in it is a score and no count.
        like -= 2.5 * (events and column.tally["0"] > len(column.cells) / 10)
        return 2 + like - 4 * flag - 2 * crowded - events - 2 * (len(self.numbers) > 10)

    def _is_their_total(self, column: Profile) -> bool:
        """As all travellers are of those by train, by bus and on foot."""
        others = [
            c.values for c in list(self.numbers.values())[:30] if c is not column and c.distinct > 2
        ]
        parts = [
            v for v in others if len(v) == len(column.values) > 20 and (v <= column.values).all()
        ]
        larger = any(len(v) == len(column.values) and (v > column.values).all() for v in others)
        if len(parts) < 2 or larger or not column.values.std():
            return False
        total = np.sum(parts, axis=0)
        whole = total.sum() / max(column.values.sum(), 1) >= 0.8
        return bool(whole and total.std() and np.corrcoef(total, column.values)[0, 1] > 0.95)

    def _is_a_position(self, column: Profile) -> bool:
        """As an author's is: no two in a group have the same."""
        for end in (self._ends.first, self._ends.second):
            grouped = len(end.cells) >= max(2 * end.distinct, 40) and column.distinct < 30
            if grouped and not Pairing(end, column).repeats:
                return True
        return False

    def _may_count(self, column: Profile) -> bool:
        if column not in self._verdicts:
            other = column.is_serial or column.is_calendar or self._describes_an_end(column)
            other = other or self._is_a_position(column)
            self._verdicts[column] = _is_unexplained(column) and not other
        return self._verdicts[column]

    def _bare_count(self, place: int, events: bool) -> float:
        column = self.free[place]
        is_group = self._first_end == 1 and list(self.numbers) == [3, 4]  # t i j Ci Cj
        if place < self._first_end or is_group or not len(column.values):
            return -9
        if self._looks_like_time(place):
            return -9
        if self._sample.rows < TELLING_ROWS or events:
            return 3
        repeats = self._repeats
        ordered = column.is_rising and (repeats or column.distinct > self._sample.rows / 2)
        scattered = repeats > 0.3 and np.median(column.values) > 10
        return -1 if column.is_row_number or ordered else 1 if scattered else 3

    def _describes_an_end(self, column: Profile) -> bool:
        """As a population does: it is the same wherever a node appears."""
        if column.distinct < 3:
            return False
        # A count that is nearly always 1 is also the same in the few rows of each node.
        varied = max(column.tally.values()) < 0.8 * len(column.cells)
        for end in (self._ends.first, self._ends.second):
            pairing, returns = Pairing(end, column), len(end.cells) - end.distinct
            if len(end.cells) >= max(3 * end.distinct, 20) and pairing.follows:
                return True
            if (
                varied
                and min(returns, pairing.rows - end.distinct) >= 20
                and pairing.explained > 0.97
            ):
                return True
        return False

    def _looks_like_time(self, place: int) -> bool:
        column, others = self.free[place], self.numbers
        rows, repeats = self._sample.rows, self._repeats
        if column.is_calendar:
            return True
        if self._has_time or any(o.is_calendar for o in others.values()) or not len(column.values):
            return False
        if place < self._first_end:
            return column.is_rising or column.distinct > rows / 2
        if len(others) > 1:  # i j w t, or i j t w
            latest = max(others, key=lambda other: others[other].values.max(initial=0))
            return place == latest and (column.is_rising or repeats > 0.3)
        if not repeats:
            return False
        # In a log, pairs come back and the clock runs on; counts crowd at their smallest values.
        spread = np.median(column.values) > 100 and column.distinct > rows / 10
        if rows < TELLING_ROWS:
            return column.is_rising and column.values.min() >= 1000
        return bool(spread and (column.is_rising or repeats > 0.3))

    def take_time(self, place: int) -> None:
        """A pair that has one row in each year does not recur, as one in a log does."""
        period, self._has_time = self.free.pop(place, None), True
        if period is not None and vocabulary.names_period(period.title):
            rows = set(zip(self._ends.first.rows, self._ends.second.rows, period.rows, strict=True))
            if len(rows) > 0.95 * self._sample.rows:
                self._repeats = 0.0


def _is_unexplained(column: Profile) -> bool:
    title = column.title
    is_id = vocabulary.names_id(title)
    return vocabulary.could_count(title) and vocabulary.count_rank(title) is None and not is_id
