"""How long an effort takes, and both as people say them."""

import math
from typing import NamedTuple

import numpy as np

from zicore._words import counted
from zicore.analyses.forecast.periods import log_of
from zicore.network import Network
from zicore.network.times import DAY, HOUR, shown_time

_UNITS = {"year": 365.25 * DAY, "day": DAY, "hour": HOUR, "minute": 60, "second": 1}
_OUTER = 0.05  # of the rows at either end, which may hold stray times


class Pace(NamedTuple):
    """How long today's effort took, nights and gaps included."""

    length: float
    in_seconds: bool
    """False for a log of plain numbers, whose unit is unknown."""
    on_strays: str
    """A note on the rows whose times were too far from the others to count; or empty."""
    ends: tuple[float, float]
    """The first and the last time that is not stray."""

    @property
    def proviso(self) -> str:
        """Large plain numbers are mostly seconds, and are easier to read as hours or days."""
        return "" if self.in_seconds or self.length < 2 * HOUR else ", if the times are seconds"

    def span(self, effort: float, adjective: str = "") -> str:
        """Such as "3.5 more days": to two digits, in the largest unit of which there are two."""
        amount, unit = self.length * effort, "time unit"
        if self.in_seconds or self.proviso:
            unit = next((unit for unit, size in _UNITS.items() if amount >= 2 * size), "second")
            amount /= _UNITS[unit]
        amount = float(f"{amount:.2g}")
        return f"{amount:,.12g} {adjective}{unit}{'' if amount == 1 else 's'}"


def pace_of(network: Network) -> Pace | None:
    """From the first time to the end of the last, so that three dates in a row are three days.

    A time is stray if it lies further from the middle 90% of the rows than those rows span.
    """
    if (log := log_of(network)) is None or network.events is None:
        return None
    outer = min(math.ceil(_OUTER * len(log.time)), (len(log.time) - 1) // 2)
    steps = np.diff(log.time)
    first, last, step = log.time[outer], log.time[-1 - outer], steps[steps > 0].min()
    reach = last - first + step
    usual = (log.time >= first - reach) & (log.time <= last + reach)
    note = ""
    if len(strays := log.time[~usual]):
        note = (
            f"The log's length leaves out {counted(len(strays), 'row')} far in time from all the "
            f"others, starting with the one at {shown_time(network, strays[0])}."
        )
    first, last = log.time[usual][[0, -1]]
    in_seconds = network.events.dated or network.events.clock
    return Pace(float(last - first + step), in_seconds, note, (first, last))


def effort_in_words(effort: float, pace: Pace | None = None) -> str:
    """Such as "twice the effort (about 3.5 more days)"."""
    if effort == 1:
        return "today's effort"
    times = "twice" if effort == 2 else f"{round(effort, 3):,.16g} times"
    time = f" (about {pace.span(effort - 1, 'more ')}{pace.proviso})" if pace else ""
    return f"{times} the effort{time}"
