"""The edge-count distribution against the models' (the paper's figure 2), and the rootogram."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.diagnostics.counts import cumulative_errors
from zicore.diagnostics.verdicts import listing, percent
from zicore.figures.theme import DATA_STYLE, GREY, Chart, figure, log_axis, styles

_EDGES = "Edges between a pair"


def needs_log(shares: pd.DataFrame) -> bool:
    """Whether so many pairs are empty that a linear scale would show nothing else."""
    return bool(shares["observed"].iloc[0] > 0.97)


def count_distribution(shares: pd.DataFrame, log: bool = False, height: int = 330) -> Chart:
    """`shares` has the column "observed" and one for each model, by bin."""
    looks, bins = styles(shares.columns[1:]), list(shares.index)
    hover = "%{y:.3~r}% of pairs"
    traces = [go.Bar(x=bins, y=100 * shares["observed"], hovertemplate=hover, **DATA_STYLE.bar)]
    traces += [
        go.Scatter(x=bins, y=100 * shares[name], hovertemplate=hover, **look.line)
        for name, look in looks.items()
    ]
    result = figure(traces, _EDGES, "Share of pairs (%)", height, hovermode="x unified")
    result.update_xaxes(type="category")
    if log:
        least = 100 * shares["observed"][shares["observed"] > 0].min() / 10
        result.update_yaxes(**log_axis(least, 100), range=[np.log10(least), 2.1])
    else:
        result.update_yaxes(rangemode="tozero")
    empty = [f"{percent(shares['observed'].iloc[0])} in the data"]
    empty += [f"{percent(shares[name].iloc[0])} under {look.title}" for name, look in looks.items()]
    return Chart(
        result,
        "Grey bars are the data, and a good model's line runs along their tops. "
        "The first bar is the pairs that never met.",
        f"Empty pairs: {listing(empty)}.",
        shares.reset_index(),
    )


def cumulative_error(shares: pd.DataFrame, height: int = 240) -> Chart:
    errors = cumulative_errors(shares)
    looks = styles(errors.columns)
    hover = "%{y:.1f} points of error so far"
    traces = [
        go.Scatter(x=list(errors.index), y=100 * errors[name], hovertemplate=hover, **look.line)
        for name, look in looks.items()
    ]
    result = figure(traces, _EDGES, "Cumulative error (points)", height, hovermode="x unified")
    result.update_xaxes(type="category", range=[-0.5, len(errors) - 0.5])
    result.update_yaxes(rangemode="tozero")
    ends = [f"{100 * errors[name].iloc[-1]:.1f} for {look.title}" for name, look in looks.items()]
    return Chart(
        result,
        "The gaps between line and bars, in percentage points, added up from the left. "
        "Lower is better, and a steep step shows where a model goes wrong.",
        f"The error adds up to {listing(ends)}, in percentage points.",
        errors.reset_index(),
    )


def rootogram(shares: pd.DataFrame, pairs: int, model: str) -> Chart:
    """`shares` has the columns "observed" and "expected"."""
    numbers, bins, look = shares * pairs, list(shares.index), styles([model])[model]
    observed, expected = np.sqrt(numbers["observed"]), np.sqrt(numbers["expected"])
    bars = go.Bar(
        x=bins,
        y=observed,
        base=expected - observed,
        customdata=numbers["observed"],
        hovertemplate="%{customdata:,.0f} pairs observed",
        **DATA_STYLE.bar,
    )
    hover = "%{customdata:,.1f} pairs expected"
    line = go.Scatter(
        x=bins, y=expected, customdata=numbers["expected"], hovertemplate=hover, **look.line
    )
    result = figure([bars, line], _EDGES, "Square root of pairs", 360, hovermode="x unified")
    result.update_xaxes(type="category").add_hline(0, line={"color": GREY, "width": 1.5})
    worst = numbers.iloc[int(np.argmax(np.abs(observed - expected)))]
    return Chart(
        result,
        "The data's bars hang from the model's line. One that ends below zero has more pairs "
        "than the model expects, and one that ends above has fewer.",
        f"{look.title} is furthest off at {worst.name} edges: {worst['observed']:,.0f} pairs "
        f"observed and {worst['expected']:,.0f} expected.",
        numbers.reset_index(),
    )
