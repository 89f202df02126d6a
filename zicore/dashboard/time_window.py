"""The time window on the Data page: activity over time, a slider, and the bounds to type."""

from bisect import bisect_left, bisect_right
from functools import partial
from uuid import uuid4

import streamlit as st

from zicore.analyses.summary.activity import activity
from zicore.dashboard import studies, widgets
from zicore.dashboard.view import View
from zicore.network import seconds_of, shown_time
from zicore.study.words import window_seconds, window_text


def show(view: View) -> None:
    whole, own = view.study.whole, view.study.settings
    if (span := whole.time_span) is None or (span[0] == span[1] and own.window is None):
        return
    st.header("When it happened", anchor=False)
    window = window_seconds(own, whole)
    marked = window if own.window else None
    chart = widgets.once(whole, ("activity", marked), lambda: activity(whole, marked))
    widgets.chart(chart, "activity")
    # The slider stops where each bar starts, and at the last time.
    stops = list(dict.fromkeys([*chart.numbers["from"], shown_time(whole, span[1], end=True)]))
    if len(stops) > 1:
        seconds, state = partial(seconds_of, whole), st.session_state
        first = max(bisect_right(stops, window[0], key=seconds) - 1, 0)
        last = min(bisect_left(stops, window[1], key=seconds), len(stops) - 1)
        ends, key = (stops[first], stops[last]), state.get("window's key", "window")
        if state.get(key, ends) != ends:  # A window that was set elsewhere gets a new slider.
            key = state["window's key"] = f"window {uuid4()}"

        def moved() -> None:
            ends = state[key]
            studies.ask("window", window=None if ends == (stops[0], stops[-1]) else ends)

        words = "Every page then uses only the interactions in this window."
        st.select_slider("Time window", stops, ends, key=key, help=words, on_change=moved)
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
