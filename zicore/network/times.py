"""A log's clock: its time zone, and times as people write them, read and shown."""

import datetime
import math
import re
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.errors import ReadError, ZicoreError
from zicore.network.links import Events
from zicore.network.stored import Kind, StoredNetwork

HOUR = 3_600
DAY = 24 * HOUR

_EPOCH = datetime.datetime(1970, 1, 1)
_CALENDAR = (-62_135_596_800, 253_402_300_800 - DAY)  # the years 1 to 9999
_DAY_AND_MONTH = re.compile(r"(0?\d|1[012])[./-](0?\d|1[012])[./-]\d")  # both at most 12
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*(?:([ap])\.?m\.?)?", re.I)

UNIX_SECONDS = (1e8, 4.1e9)
"""The years 1973 to 2100. Smaller numbers are more likely to count from the start of a study."""

_QUARTER = 900
"""Clocks change on a quarter of an hour, so only those need to be looked up."""
_CHANGES, _BETWEEN_CHANGES = 4, 120 * DAY
"""One place's clock changes twice a year. A log whose offset changes more is of many places."""


def seconds_of(network: StoredNetwork, bound: Any, *, end: bool = False) -> float:
    """One bound of a window, as the network's own times count. None leaves that side open.

    A time without a zone is local. As the `end`, a date without a clock is the last instant of
    that day, month or year.
    """
    events = events_of(network)
    if bound is None:
        return math.inf if end else -math.inf
    if isinstance(bound, str):
        bound = _number_or_text(bound.strip(), events)
    if isinstance(bound, Real) and not isinstance(bound, np.timedelta64) and bound == bound:
        return float(bound)
    if (clock := clock_seconds(bound)) is not None:
        return events.moment(clock + (_only_day(events, bound) if events.dated else 0), end)
    if events.clock:
        raise ZicoreError(f"{bound!r} is no clock time, as this log's are. Give one such as 09:30.")
    # pandas takes the month first wherever it can, which would misread 02.03.2024 in silence.
    if (short := _DAY_AND_MONTH.match(str(bound))) and int(short[1]) != int(short[2]):
        raise ZicoreError(
            f"{bound!r} could have the day or the month first. Write it as 2024-03-04."
        )
    try:
        moment = pd.Timestamp(bound)
        seconds = float(moment.timestamp())  # which refuses NaT, as made of an empty text
        if moment.tzinfo is not None:
            return seconds
        if end and (period := pd.Period(str(bound))).freqstr[0] in "YQMD":
            next_day = period.asfreq("D", "end").ordinal + 1
            return math.nextafter(events.moment(next_day * DAY), -math.inf)
        return events.moment(seconds, end)
    except (TypeError, ValueError, OverflowError):
        raise ZicoreError(
            f"{bound!r} is no time. Give a number, or a date as 2024-03-04."
        ) from None


def shown_time(network: StoredNetwork, seconds: float, *, end: bool = False) -> str:
    """A time as the log writes its own, which `seconds_of` reads back exactly."""
    events, seconds = events_of(network), float(seconds)
    plain = repr(seconds).removesuffix(".0")
    written, local = [], float(events.local(seconds))
    if events.dated and _CALENDAR[0] <= local < _CALENDAR[1]:
        day = _EPOCH + datetime.timedelta(days=local // DAY)  # `moment` may round up to the next
        moment = _EPOCH + datetime.timedelta(seconds=local)
        sizes = ("minutes", "seconds", "milliseconds", "microseconds")
        written = [day.date().isoformat(), *(moment.isoformat(" ", size) for size in sizes)]
        # Where clocks went back, an hour came twice, and only its offset tells which is meant.
        ahead = datetime.timezone(datetime.timedelta(seconds=round(local - seconds)))
        written.append(str(moment.replace(tzinfo=ahead)))
    elif events.clock and 0 <= seconds < math.inf:
        minute = f"{int(seconds // HOUR):02d}:{int(seconds // 60 % 60):02d}"
        written = [minute, f"{minute}:{seconds % 60:09.6f}".rstrip("0").rstrip(".")]
    for text in written:
        with suppress(ZicoreError):
            if seconds_of(network, text, end=end) == seconds:
                return text
    return plain if _number_or_text(plain, events) == seconds else repr(seconds)


def clock_seconds(value: Any) -> float | None:
    """The seconds since midnight of a clock time, which may run past 24:00; otherwise None."""
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return pd.Timedelta(value).total_seconds()
    if isinstance(value, datetime.time):
        value = value.replace(tzinfo=None).isoformat()
    if not isinstance(value, str) or not (clock := _CLOCK.fullmatch(value.strip())):
        return None
    hour = int(clock[1])
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "p" else 0)
    return hour * HOUR + int(clock[2]) * 60 + float(clock[3] or 0)


def events_of(network: StoredNetwork) -> Events:
    if network.events is None:
        raise ZicoreError("This network has no times. Read it with a time column.")
    return network.events


def has_dates(events: Events) -> bool:
    """Whether the times are dates that a calendar can show."""
    return events.dated and _CALENDAR[0] <= events.time.min() <= events.time.max() < _CALENDAR[1]


def _number_or_text(text: str, events: Events) -> float | str:
    """In a log of dates, 2024 and 20240305 are dates, unless its seconds are that small."""
    digits = events.dated and re.fullmatch(r"[12]\d{3}([01]\d[0-3]\d)?", text)
    if digits and (len(text) == 4 or not events.time.min() <= float(text) <= events.time.max()):
        return text
    try:
        return float(text)
    except ValueError:
        return text


def _only_day(events: Events, bound: Any) -> float:
    days = events.local(events.time) // DAY
    if np.ptp(days):
        raise ZicoreError(
            f"{bound!r} names no day, and this log has several. Give a date too, as in "
            "2024-03-04 09:30."
        )
    return float(days[0] * DAY)


def unix_seconds(numbers: Floats) -> Floats | None:
    """Seconds, if the numbers have the size of Unix times in seconds down to nanoseconds."""
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    for per_second in (1, 1e3, 1e6, 1e9):
        if UNIX_SECONDS[0] <= low / per_second and high / per_second <= UNIX_SECONDS[1]:
            return numbers / per_second
    return None


def ahead_in(zone: str, seconds: Floats) -> Any:
    """The seconds by which `zone` is ahead of UTC at these Unix times."""
    try:
        rules = ZoneInfo(zone)
    except (KeyError, ValueError, TypeError, OSError):
        raise ReadError(
            f"There is no time zone {zone!r}. Give a name such as 'Australia/Sydney' or 'UTC'."
        ) from None
    codes, quarters = pd.factorize(np.nan_to_num(seconds) // _QUARTER * _QUARTER)
    utc = pd.DatetimeIndex(quarters.astype("M8[s]"), tz="UTC")
    return (utc.tz_convert(rules).tz_localize(None).to_numpy().astype(float) - quarters)[codes]


def from_local(local: Floats, zone: str) -> Any:
    """The Unix times at which the clocks of `zone` showed these times."""
    # The first guess is within an hour, which is near enough to find the offset.
    return local - ahead_in(zone, local - ahead_in(zone, local))


def in_zone(network: Kind, zone: str | None, ahead: Ints | Floats | None = None) -> Kind:
    """The same log with the days of `zone`, or else of the offsets that its rows were given."""
    events = network.events
    if zone is not None:
        if events is None or not has_dates(events):
            raise ReadError(
                "A time zone applies to dates and to Unix times, and this network has neither. "
                "Choose a column of those as the time, or leave zone unset."
            )
        ahead = ahead_in(zone, events.time)
    if events is None or ahead is None or not (zone or ahead.any()):
        return network
    events = replace(events, ahead=ahead.astype(np.int32), zone=zone or "")
    if zone or len(events.offsets[0]) <= _CHANGES + np.ptp(events.time) / _BETWEEN_CHANGES:
        return replace(network, events=events)
    events = replace(events, ahead=np.full(len(ahead), pd.Series(ahead).mode()[0], np.int32))
    note = (
        "The times are from several time zones. Days and windows follow the commonest, "
        f"{events.zone_title}. Set zone to choose another."
    )
    return replace(network, events=events, notes=(*network.notes, note))
