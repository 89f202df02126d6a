"""Efforts, durations and shares as people say them."""

import math
from typing import NamedTuple

from zicore.analyses.forecast.periods import log_of
from zicore.network import Network
from zicore.network.times import DAY, HOUR

_UNITS = {"year": 365.25 * DAY, "day": DAY, "hour": HOUR, "minute": 60, "second": 1}


class Pace(NamedTuple):
    """How long today's effort took, nights and gaps included."""

    length: float
    in_seconds: bool
    """False for a log of plain numbers, whose unit is unknown."""

    def more(self, effort: float) -> str:
        """Such as "3.5 more days". Large plain numbers are mostly seconds, and easier so."""
        amount = self.length * (effort - 1)
        if self.in_seconds:
            return _duration(amount, "more ")
        if self.length < 2 * HOUR:
            return _amount(amount, "more time unit")
        return f"{_duration(amount, 'more ')}, if the times are seconds"

    def briefly(self, effort: float) -> str:
        """Such as "+3.5 days", for times in seconds."""
        return f"+{_duration(self.length * (effort - 1))}"

    @property
    def in_words(self) -> str:
        return _duration(self.length) if self.in_seconds else _amount(self.length, "time unit")


def pace_of(network: Network) -> Pace | None:
    if (log := log_of(network)) is None or network.events is None:
        return None
    return Pace(log.duration, network.events.dated or network.events.clock)


def effort_in_words(effort: float, pace: Pace | None) -> str:
    """Such as "twice the effort (about 3.5 more days)"."""
    if effort == 1:
        return "today's effort"
    digits = max(2, math.ceil(-math.log10(effort - 1))) if effort < 1.5 else int(effort < 100)
    multiple = f"{round(effort, digits):,.16g}"
    times = {"2": "twice", "3": "three times", "4": "four times"}.get(multiple, f"{multiple} times")
    return f"{times} the effort" + (f" (about {pace.more(effort)})" if pace else "")


def whole(value: float) -> str:
    return f"{round(value):,}"


def percent(share: float) -> str:
    """With a decimal near either end, and never rounded to all or to nothing."""
    if 0 < share < 0.0005 or 0.9995 <= share < 1:
        return "under 0.1%" if share < 0.5 else "over 99.9%"
    return f"{share:.0%}" if 0.1 <= share <= 0.9 else f"{100 * round(share, 3):g}%"


def _duration(seconds: float, adjective: str = "") -> str:
    """In the largest unit of which there are two."""
    unit = next((unit for unit, size in _UNITS.items() if seconds >= 2 * size), "second")
    return _amount(seconds / _UNITS[unit], adjective + unit)


def _amount(value: float, noun: str) -> str:
    """To two digits."""
    rounded = float(f"{value:.2g}")
    return (
        f"{whole(rounded) if rounded >= 10 else f'{rounded:g}'} {noun}{'' if rounded == 1 else 's'}"
    )
