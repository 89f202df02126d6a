"""Time zones: how far a log's local clock is ahead of UTC."""

from dataclasses import replace
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore.errors import ReadError
from zicore.network.stored import Kind
from zicore.network.times import DAY, has_dates

UNIX_SECONDS = (1e8, 4.1e9)
"""The years 1973 to 2100. Smaller numbers are more likely to count from the start of a study."""

_QUARTER = 900
"""Clocks change on a quarter of an hour, so only those need to be looked up."""
_CHANGES, _BETWEEN_CHANGES = 4, 120 * DAY
"""One place's clock changes twice a year. A log whose offset changes more is of many places."""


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
