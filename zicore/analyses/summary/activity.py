"""A log's edges over time, with the time window on them."""

import math

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Floats
from zicore._words import counted
from zicore.network import Network, shown_time
from zicore.network.times import DAY, events_of, has_dates
from zicore.output import theme
from zicore.output.theme import Chart

_MOST_BARS = 300
_WIDTHS = {
    1: "second",
    10: "10 seconds",
    60: "minute",
    300: "5 minutes",
    900: "15 minutes",
    3_600: "hour",
    10_800: "3 hours",
    DAY: "day",
    7 * DAY: "week",
    28 * DAY: "4 weeks",
    364 * DAY: "52 weeks",
    3_640 * DAY: "520 weeks",
}
_A_MONDAY = 4 * DAY


def activity(network: Network, window: tuple[float, float] | None = None) -> Chart:
    """`network` is the whole log, and `window` is in its seconds."""
    events = events_of(network)
    calendar = has_dates(events) or events.clock
    local = events.local(events.time)
    width, unit = _bar_width(local, calendar)
    origin = _A_MONDAY if calendar else 0
    bar = (local - origin) // width
    starts = origin + np.arange(bar.min(), bar.max() + 1) * width
    start, end = window or (-math.inf, math.inf)
    counts = events.count * network.space.with_edges(events)
    inside = (events.time >= start) & (events.time <= end)
    place = (bar - bar.min()).astype(int)
    edges, kept = (np.bincount(place, own).astype(int) for own in (counts, counts * inside))
    times = [shown_time(network, events.moment(float(f"{at:.15g}")), end=True) for at in starts]
    # Numbers such as years stand under the middle of their bars.
    shift = width / 2 if calendar or (local % width).any() else 0
    series = [("In the window", kept, theme.TEAL), ("Left out", edges - kept, theme.GREY)]
    traces = [
        go.Bar(
            x=(starts + shift) * (1000 if calendar else 1),  # a date axis counts milliseconds
            y=heights,
            name=name,
            marker={"color": colour, "line": {"width": 0}},
            customdata=times,
            hovertemplate=f"%{{y:,}} edges in the {unit} from %{{customdata}}<extra></extra>",
        )
        for name, heights, colour in (series if window else [("Edges", edges, theme.GREY)])
    ]
    axis = {"type": "date", "tickformat": "%H:%M" if events.clock else ""}
    figure = theme.figure(
        traces,
        f"Time ({events.zone_title})" if events.dated else "Time, as the data give it",
        f"Edges per {unit}",
        240,
        xaxis=axis if calendar else {"tickformat": "~f"},
        barmode="stack",
        bargap=0.1,
        showlegend=bool(window),
    )
    how = f"Each bar is the number of edges per {unit}, so pauses show as gaps."
    if window:
        how += f" The window keeps {kept.sum():,} of {counted(network.edges, 'edge')}."
    numbers = pd.DataFrame({"from": times, "edges": edges, "edges_in_window": kept})
    return Chart(figure, how, f"Edges over time, from {times[0]} on.", numbers)


def _bar_width(times: Floats, calendar: bool) -> tuple[float, str]:
    """A round width that gives few enough bars, and is no finer than the times themselves."""
    steps = np.diff(np.unique(times))
    least = max(steps.sum() / _MOST_BARS, steps.min()) if len(steps) else 1.0
    for width, words in _WIDTHS.items() if calendar else ():
        if width >= least:
            return width, words
    power = 10.0 ** math.floor(math.log10(least))
    size = next(step * power for step in (1, 2, 5, 10) if step * power >= least * (1 - 1e-9))
    return size, "unit" if size == 1 else f"{size:,.12g} {'seconds' if calendar else 'units'}"
