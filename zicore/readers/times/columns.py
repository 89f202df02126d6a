"""A time that stands in several columns: a date and a clock, their parts, and a zone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.times import DAY, HOUR, from_local
from zicore.readers.columns import encode, text_column
from zicore.readers.options import NONE, ReadOptions
from zicore.readers.remarks import Remark
from zicore.readers.table import Table
from zicore.readers.text.numbers import is_gap
from zicore.readers.times.stamps import NO_YEAR, Times, column_times, offsets_of
from zicore.readers.vocabulary import LISTS, names_time, words
from zicore.readers.wording import listed, quoted

_PARTS = {"year": 2100, "month": 12, "day": 366, "hour": 24, "minute": 59, "second": 60}
"""Each part's greatest value."""
_LENGTHS = {"day": DAY, "hour": HOUR, "minute": 60, "second": 1, "clock": 1}
_NEW_YEAR_1900 = -2_208_988_800
"""Spreadsheets and databases store a clock time with a date within two days of this."""
_PEEK = 200


def time_columns(table: Table, place: int, free: Iterable[int]) -> tuple[int, ...]:
    """The columns that give the moment, of which the column `place` gives all or some.

    The others are taken from `free`. The start of an event goes before its end.
    """
    others = [other for other in free if not _says(table, other, "no_moment")]
    near = sorted([place, *others], key=lambda c: (_says(table, c, "later_time"), abs(c - place)))
    found = {time_kind(table, other): other for other in reversed(near[:60])}
    own = time_kind(table, place)
    date = ["date"] if "date" in found else ["year", "month", "day"]
    clock = ["clock", "half day"] if "clock" in found else ["hour", "minute", "second"]
    if own not in date + clock:
        return (found[own] if own else place,)
    if "month" not in found and "day" in found and table.title(found["day"]).lower() == "tag":
        del found["day"]  # German for day, but more often an animal's number.
    if date[-1] not in found:  # A clock needs its day.
        kinds = date if own in date else clock
    else:
        kinds = date + clock if clock[0] in found else date
    return tuple(found[kind] for kind in kinds if kind in found)


def _says(table: Table, place: int, known: str) -> bool:
    """Unlike elsewhere the plural is another word, since "hours" is a duration."""
    return not LISTS[known].isdisjoint(words(table.title(place)))


def time_kind(table: Table, place: int) -> str | None:
    """What the first cells are: "stamp" (date and clock), "date", "clock", "half day" or a part."""
    cells = [cell for cell in table.columns[place][:_PEEK].to_pylist() if not is_gap(cell)]
    seconds, scale, remarks, _ = column_times(
        text_column(cells), table.labels[place], ReadOptions()
    )
    values = seconds[~np.isnan(seconds)]
    if set(map(str.lower, cells)) == {"am", "pm"}:
        return "half day"
    if len(values) <= 0.8 * len(cells):
        return "month" if cells and _says(table, place, "month_part") else None
    if scale == "clock" or (abs(values - _NEW_YEAR_1900) <= 2 * DAY).all():
        scores = values.max() > DAY or cells[0][-2] == ":"  # 25:18, 2:1
        return None if scores and not names_time(table.title(place)) else "clock"
    if scale == "dates" or NO_YEAR in remarks:
        return "stamp" if np.ptp(values % DAY) or values[0] % HOUR else "date"
    fitting = (part for part, most in _PARTS.items() if 0 <= values.min() <= values.max() <= most)
    return next((part for part in fitting if _says(table, place, f"{part}_part")), None)


def read_times(table: Table, places: Sequence[int], options: ReadOptions) -> Times:
    """The time of each row, from one column or from several in any order. Dates are in UTC.

    Raises
    ------
    ReadError
        If several columns do not make one time.
    """
    label = "+".join(table.labels[place] for place in places)
    if len(places) > 1 or time_kind(table, places[0]) == "clock":
        times = _combined(table, places, options)
    else:
        times = column_times(table.columns[places[0]], label, options)
    if times.scale == "dates":
        times = _in_utc(table, label, times, options.zone)

    def offered(remark: Remark) -> Remark:
        """Naming the columns accepts a guess that no other option states, and leaves a note."""
        if isinstance(remark, str) or remark.settled:
            return remark
        rivals = remark.rivals or ({"time": NONE},)
        return (
            remark.text if options.time else replace(remark, rivals=rivals, settled={"time": label})
        )

    return times._replace(remarks=tuple(map(offered, times.remarks)))


def _in_utc(table: Table, label: str, times: Times, zone: str | None) -> Times:
    """A clock's zone is the one in its cell or title, in a column of zones, or else `zone`."""
    local, _, remarks, ahead = times
    if ahead is None:
        ahead = np.full(len(local), 0 if "utc" in label.lower() else np.nan)
    for title, column in zip(table.titles, table.columns, strict=False):
        if "".join(words(title)) in LISTS["zone"] and (np.isnan(ahead) & (local % DAY > 0)).any():
            stated, doubts = offsets_of(*encode(column), local)
            ahead = np.where(np.isnan(ahead), stated, ahead)
            remarks += (f"Took the times as local to the zones in {quoted(title)}.", *doubts)
    ahead = np.where(np.isnan(ahead), local - from_local(local, zone) if zone else 0, ahead)
    return Times(local - ahead, "dates", remarks, np.nan_to_num(ahead) if ahead.any() else None)


def _combined(table: Table, places: Sequence[int], options: ReadOptions) -> Times:
    kinds = {time_kind(table, place) or "": place for place in places}
    if "" in kinds or len(kinds) < len(places):
        raise ReadError(
            f"The columns {listed(table.labels[place] for place in places)} do not make one time. "
            "Set time to one column, to a date and a clock, or to columns titled year, month, day, "
            "hour, minute and second."
        )
    cells = {kind: table.columns[place] for kind, place in kinds.items()}
    if {"clock", "half day"} <= cells.keys():
        cells["clock"] = pc.binary_join_element_wise(cells["clock"], cells["half day"], " ")

    def read(kind: str) -> Times:
        return column_times(cells[kind], table.labels[kinds[kind]], options)

    if whole := cells.keys() & {"date", "stamp"}:
        date = read(min(whole))
    elif cells.keys() & {"year", "month"}:
        # Joined as text, the month may be a name and the year may be short.
        parts = cells.get("month", "1"), cells.get("year", "1970")
        text = pc.replace_substring(pc.binary_join_element_wise("1", *parts, "-"), ".0", "")
        date = column_times(text, "", ReadOptions(day_first=True))
        date = date._replace(seconds=date.seconds - DAY * ("day" in cells))
        if "year" not in cells:
            date = Times(date.seconds, "numbers", (NO_YEAR,))
    else:
        date = Times(np.zeros(len(table)), "numbers" if "day" in cells else "clock")
    seconds, lacking = date.seconds // DAY * DAY, 0
    for kind in cells.keys() & _LENGTHS:
        passed = read(kind).seconds * _LENGTHS[kind]
        passed = np.where(passed < 0, passed % DAY, passed)  # a clock with a date in 1899
        if kind != "day" and date.scale == "dates":
            lacking, passed = max(lacking, np.isnan(passed).sum()), np.nan_to_num(passed)
        seconds += passed
    note = f"Took midnight for {counted(lacking, 'row')} with a date and no time of day."
    return Times(
        seconds, date.scale, (*date.remarks, note) if lacking else date.remarks, date.ahead
    )
