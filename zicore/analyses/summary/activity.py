"""A log's edges over time, with the time window on them."""

import math
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Floats
from zicore._words import counted
from zicore.network import Network, shown_time
from zicore.network.times import DAY, events_of, has_dates
from zicore.output import theme
from zicore.output.theme import Chart

_MOST_BARS, _FEW_BARS = 300, 30
_WIDTHS = {
    1: "second",
    10: "10 seconds",
    60: "minute",
    300: "5 minutes",
    900: "15 minutes",
    1_800: "half hour",
    3_600: "hour",
    10_800: "3 hours",
    21_600: "6 hours",
    DAY: "day",
    7 * DAY: "week",
    28 * DAY: "4 weeks",
    91 * DAY: "13 weeks",
    364 * DAY: "52 weeks",
}
_A_MONDAY = 4 * DAY


def activity(network: Network, window: tuple[float, float] | None = None) -> Chart:
    """`network` is the whole log, and `window` is in its seconds."""
    events = events_of(network)
    events = events.take(network.space.allows(events.source, events.target))
    calendar = has_dates(events) or (events.clock and np.abs(events.time).max() < 10**9)
    width, unit = _bar_width(events.time, calendar)
    origin = _A_MONDAY if calendar else 0
    bar = (events.time - origin) // width
    first, bar = bar.min(), (bar - bar.min()).astype(np.int64)
    starts = origin + (first + np.arange(bar.max() + 1)) * width
    start, end = window or (-math.inf, math.inf)
    inside = (events.time >= start) & (events.time <= end)
    kept, left = (np.bincount(bar, events.count * rows) for rows in (inside, ~inside))

    # Numbers such as years stand under the middle of their bars.
    centred = not calendar and not (events.time % width).any()
    shift, gap = width / 2 if centred else 0, 0.05 * width if len(starts) <= _FEW_BARS else 0

    def placed(seconds: Any) -> Any:
        return np.asarray(seconds) * (1000 if calendar else 1)  # a date axis counts milliseconds

    times = [shown_time(network, float(f"{time:.15g}")) for time in starts]
    series = [("In the window" if window else "Edges", kept, theme.TEAL if window else theme.GREY)]
    if window:
        series.append(("Left out", left, theme.GREY))
    traces = [
        go.Bar(
            x=placed(starts),
            y=edges,
            width=float(placed(width - 2 * gap)),
            offset=float(placed(gap - shift)),
            name=name,
            marker={"color": colour, "line": {"width": 0}},
            customdata=times,
            hovertemplate=f"%{{y:,}} edges in the {unit} from %{{customdata}}<extra></extra>",
        )
        for name, edges, colour in series
    ]
    span = starts[0] - shift, starts[-1] + width - shift
    shapes = []
    if window:
        x0, x1 = placed(np.clip([start - shift, end + shift], *span)).tolist()
        box = {"type": "rect", "x0": x0, "x1": x1, "y0": 0, "y1": 1, "yref": "paper"}
        line = {"color": theme.TEAL, "width": 1, "dash": "dot"}
        shapes.append(box | {"fillcolor": "rgba(18,150,142,0.1)", "line": line, "layer": "below"})
    axis: dict[str, Any] = {
        "type": "date" if calendar else "linear",
        "range": placed(span).tolist(),
    }
    if centred:
        axis["tickformat"] = "d" if width >= 1 else ""
        axis |= {"tickvals": starts} if len(starts) <= _FEW_BARS / 2 else {}
    if calendar and events.clock:
        axis["tickformat"] = "%H:%M"
    title = (
        "Time, in the data's own unit" if not calendar else "Time" if events.clock else "Time (UTC)"
    )
    figure = theme.figure(
        traces,
        title,
        f"Edges per {unit}",
        240,
        xaxis=axis,
        barmode="stack",
        legend={"traceorder": "normal"},
        shapes=shapes,
        showlegend=bool(window),
        margin={"t": 36 if window else 12},
    )
    pauses = "nights and pauses" if calendar and width < DAY else "pauses"
    length = unit if unit[0].isdigit() else f"one {unit}"
    how = f"Each bar is the number of edges in {length}, so {pauses} show as gaps."
    if window:
        how += f" The shaded window keeps {kept.sum():,.0f} of {counted(network.edges, 'edge')}."
    numbers = pd.DataFrame({"from": times, "edges": kept + left, "edges_in_window": kept})
    alt = f"Edges over time, from {times[0]} to {shown_time(network, events.time.max())}."
    return Chart(figure, how, alt, numbers.astype({"edges": int, "edges_in_window": int}))


def _bar_width(times: Floats, calendar: bool) -> tuple[float, str]:
    """A round width that gives few enough bars, and is no finer than the times themselves."""
    steps = np.diff(np.unique(times))
    least = max(steps.sum() / _MOST_BARS, steps.min()) if len(steps) else 1.0
    if calendar:
        for width, words in _WIDTHS.items():
            if width >= least:
                return width, words
        return (weeks := math.ceil(least / (7 * DAY))) * 7 * DAY, f"{weeks:,} weeks"
    power = 10.0 ** math.floor(math.log10(least))
    size = next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))
    return size, "unit" if size == 1 else f"{size:,.12g} units"
