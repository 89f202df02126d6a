"""A network's times as a slider shows them: dates where they are dates, else numbers."""

import math
from datetime import datetime, timedelta
from typing import Any

_EPOCH = datetime(1970, 1, 1)
_STEPS = 500
_CALENDAR = (-2e9, 2e11)  # the seconds that a browser shows as a date


class TimeScale:
    def __init__(self, span: tuple[float, float], dated: bool) -> None:
        self._span = span
        self._dated = dated and _CALENDAR[0] < span[0] < span[1] < _CALENDAR[1]
        self._step = 10.0 ** math.floor(math.log10((span[1] - span[0]) / _STEPS))
        if self._dated:
            self._step = next(
                (s for s in (86_400, 3_600, 600, 60) if s * 50 <= span[1] - span[0]), 1
            )
        self.unit = "UTC" if self._dated else "in the data's own unit"
        self.step: Any = timedelta(seconds=self._step) if self._dated else self._step
        decimals = max(0, -round(math.log10(self._step)))
        self.format = "YYYY-MM-DD HH:mm" if self._dated else f"%.{decimals}f"

    def shown(self, window: tuple[float, float]) -> tuple[Any, Any]:
        """The window inside the span, widened to whole steps so that both ends can be reached."""
        start, end = (min(max(time, self._span[0]), self._span[1]) / self._step for time in window)
        ends = math.floor(start + 1e-6) * self._step, math.ceil(end - 1e-6) * self._step
        if not self._dated:
            return ends
        return _EPOCH + timedelta(seconds=ends[0]), _EPOCH + timedelta(seconds=ends[1])

    def window(self, chosen: tuple[Any, Any]) -> tuple[float, float] | None:
        """The slider's value as times; None where it leaves nothing out."""
        start, end = ((time - _EPOCH).total_seconds() if self._dated else time for time in chosen)
        return None if start <= self._span[0] and end >= self._span[1] else (start, end)
