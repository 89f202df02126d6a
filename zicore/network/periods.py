"""Dividing a log into hours, days, weeks, months or years of its local clock."""

import pandas as pd

from zicore.errors import ReadError
from zicore.network.links import Events
from zicore.network.parts import RowLabels
from zicore.network.times import DAY, HOUR, has_dates

_FREQUENCIES = {"hour": "h", "day": "D", "week": "W", "month": "M", "year": "Y"}
_LENGTHS = {"hour": HOUR, "day": DAY, "week": 7 * DAY}
PERIODS = tuple(_FREQUENCIES)
MOST_PERIODS = 100_000
"""Eleven years of hours, since a file is divided before any window narrows it."""


def period_labels(
    events: Events | None, by: str, most: int = MOST_PERIODS
) -> tuple[RowLabels, list[str]]:
    """Each row's hour, day, week, month or year, and a note on where the periods start."""
    period = by.strip().lower()
    if period not in PERIODS:
        raise ReadError(
            f"There is no column {by!r} to divide by. Choose a column, or for a log one of "
            f"{', '.join(PERIODS)}."
        )
    if events is None:
        raise ReadError(
            f"This network has no times, so it cannot be divided by {period}. Read it with a time "
            "column, or divide it by a column."
        )
    if dated := has_dates(events):
        hour, hours = pd.factorize((events.local(events.time) // HOUR).astype(int))
        periods = pd.PeriodIndex.from_ordinals(hours, freq="h").asfreq(_FREQUENCIES[period])
        codes, found = periods.factorize(sort=True)
        codes = codes[hour]
    elif period in _LENGTHS:
        codes, found = pd.Index(events.time // _LENGTHS[period]).factorize(sort=True)
    else:
        raise ReadError(
            f"These times are no dates, so they have no {period}. Divide by hour, day or week, or "
            "by a column."
        )
    if len(found) > most:
        raise ReadError(
            f"Dividing by {period} would make {len(found):,} parts, and the limit is "
            f"{most:,}. Choose a longer period."
        )
    notes = []
    if dated:
        titles = [f"week of {str(one)[:10]}" if period == "week" else str(one) for one in found]
    elif events.clock and period == "hour":
        titles = [f"{one:02.0f}:00" for one in found]
    else:
        titles = [f"{period} {one - found[0] + 1:.0f}" for one in found]
        if not events.clock:
            notes.append(
                f"The times are plain numbers. To divide by {period} they were taken as seconds, "
                f"with a new {period} at each multiple of {_LENGTHS[period]:,}."
            )
    return RowLabels(period, titles, codes, True), notes
