"""The time window on the Data page: activity over time, a slider, and the bounds to type."""

import math
from datetime import datetime, timedelta
from typing import Any

import streamlit as st

from zicore.analyses.summary.activity import activity
from zicore.dashboard import studies, widgets
from zicore.dashboard.view import View
from zicore.network import Network, shown_time
from zicore.network.times import DAY, HOUR
from zicore.study.words import window_seconds, window_text

_EPOCH = datetime(1970, 1, 1)
_STEPS = 500
_CALENDAR = (-2e9, 2e11)  # the seconds that a browser shows as a date


def show(view: View) -> None:
    whole, own = view.study.whole, view.study.settings
    if (span := whole.time_span) is None or (span[0] == span[1] and own.window is None):
        return
    st.header("When it happened", anchor=False)
    window = window_seconds(own, whole)
    marked = window if own.window else None
    widgets.chart(
        widgets.once(whole, ("activity", marked), lambda: activity(whole, marked)), "activity"
    )
    if span[0] < span[1]:
        scale = _Scale(whole, span)
        st.slider(
            f"Time window ({scale.unit})",
            *scale.shown(span),
            step=scale.step,
            format=scale.format,
            help="Every page then uses only the interactions in this window.",
            **studies.bind(
                "window", scale.shown(window), lambda ends: {"window": scale.window(ends)}
            ),
        )
        studies.refusal("window")
    start, end = window_text(own, whole)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound = studies.bind("from time", start, lambda text: {"window": (text or None, end)})
        st.text_input("From", width=200, **bound)
        bound = studies.bind("to time", end, lambda text: {"window": (start, text or None)})
        words = "Both ends are included. A date without a clock includes that whole day."
        st.text_input("To", width=200, help=words, **bound)
        if own.window is not None:
            st.button(
                "Use all times", on_click=studies.ask, args=["to time"], kwargs={"window": None}
            )
    studies.refusal("from time")
    studies.refusal("to time")


class _Scale:
    """A network's times as a slider shows them: as dates, as clock times, or as numbers."""

    def __init__(self, network: Network, span: tuple[float, float]) -> None:
        events, length = network.events, span[1] - span[0]
        self._network, self._span = network, span
        clock = bool(events and events.clock)
        self._timed = clock or bool(
            events and events.dated and _CALENDAR[0] < span[0] < span[1] < _CALENDAR[1]
        )
        self._step = 10.0 ** math.floor(math.log10(length / _STEPS))
        if events is not None and not (events.time % 1).any():
            self._step = max(self._step, 1.0)
        self.step: Any = self._step
        self.unit = "in the data's own unit"
        self.format = f"%.{max(0, -round(math.log10(self._step)))}f"
        if self._timed and events is not None:
            days = not clock and not (events.time[:1000] % DAY).any()
            steps = (step for step in (DAY, HOUR, 600, 60) if step * 50 <= length)
            self._step = DAY if days else next(steps, 1)
            self.step, self.unit = timedelta(seconds=self._step), "by the clock" if clock else "UTC"
            minutes = "HH:mm" if self._step > 1 else "HH:mm:ss"
            dates = "YYYY-MM-DD" if self._step == DAY else f"YYYY-MM-DD {minutes}"
            self.format = minutes if clock else dates

    def shown(self, window: tuple[float, float]) -> tuple[Any, Any]:
        """The window inside the span, widened to whole steps so that both ends can be reached."""
        start, end = (min(max(time, self._span[0]), self._span[1]) / self._step for time in window)
        last = min(window[1], self._span[1]) // DAY if self._by_days else math.ceil(end - 1e-6)
        ends = math.floor(start + 1e-6) * self._step, last * self._step
        if not self._timed:
            return ends
        return _EPOCH + timedelta(seconds=ends[0]), _EPOCH + timedelta(seconds=ends[1])

    def window(self, chosen: tuple[Any, Any]) -> tuple[str, str] | None:
        """The slider's value as a study's window; None where it leaves nothing out."""
        start, end = ((time - _EPOCH).total_seconds() if self._timed else time for time in chosen)
        if self._by_days:
            end = math.nextafter(end + DAY, -math.inf)
        if start <= self._span[0] and end >= self._span[1]:
            return None
        return shown_time(self._network, start), shown_time(self._network, end, end=True)

    @property
    def _by_days(self) -> bool:
        return self._timed and self._step == DAY
