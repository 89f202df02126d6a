"""The edge-count distribution against the models' (the paper's figure 2), and the rootogram."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import listing, percent
from zicore.analyses.compare.counts import cumulative_errors
from zicore.output.series import bars, by_x, lines
from zicore.output.theme import DATA_STYLE, GREY, Chart, Style, log_axis, styles

_EDGES, _SHARE = "Edges between a pair", "Share of pairs (%)"
_DATA = {"observed": DATA_STYLE}
_TWO_PANELS: dict[str, Any] = {
    "margin": {"l": 34},
    "xaxis_domain": [0.3, 1],
    "yaxis": {"title": "", "ticksuffix": "%"},
    "xaxis2": {
        "domain": [0, 0.18],
        "anchor": "y2",
        "range": [0, 100],
        "tickvals": [],  # each bar carries its own number
        "title_text": "Empty",
    },
    "yaxis2": {
        "anchor": "x2",
        "autorange": "reversed",
        "showticklabels": False,
        "title": {"text": "Share of pairs", "standoff": 10},
    },
}


def count_distribution(
    shares: pd.DataFrame,
    log: bool = False,
    height: int = 330,
    looks: dict[str, Style] | None = None,
) -> Chart:
    """`shares` has the column "observed" and one for each model, by bin.

    On a linear scale the empty pairs have a panel of their own, since they would flatten the rest.
    """
    looks, shown = looks or styles(shares.columns[1:]), 100 * shares.iloc[0 if log else 1 :]
    every, hover = _DATA | looks, "%{y:.3~r}% of pairs"
    traces = bars(shown, _DATA, hover) + lines(shown, looks, hover)
    how = "Grey bars are the data, and a good model's line runs along their tops."
    if log:
        least = shown["observed"][shown["observed"] > 0].min() / 10
        axes = {"yaxis": log_axis(least, 100) | {"range": [np.log10(least), 2.1]}}
        how += " The first bar is the pairs that did not meet."
    else:
        traces += _empty_pairs(shares.iloc[0], every)
        axes = _TWO_PANELS
        how = (
            f"Left, the pairs that did not meet; right, the others, on a scale of their own. {how}"
        )
    result = by_x(traces, _EDGES, _SHARE, height, xaxis_type="category", **axes)
    empty = [f"{look.title} {percent(shares[name].iloc[0])}" for name, look in every.items()]
    return Chart(result, how, f"Empty pairs: {listing(empty)}.", shares.reset_index())


def _empty_pairs(shares: "pd.Series[float]", looks: dict[str, Style]) -> list[Any]:
    # Enough digits to tell 99.7% from 99.9%.
    digits = int(np.clip(-np.log10(max(100 * (1 - shares.max()), 1e-9)) + 1.5, 0, 5))
    return [
        go.Bar(
            x=[100 * shares[name]],
            y=[look.title],
            orientation="h",  # lying bars have room for upright numbers, even on a phone
            textangle=0,
            constraintext="none",
            insidetextanchor="start",
            cliponaxis=False,
            text=[f"{shares[name]:.{digits}%}"],
            insidetextfont={"size": 13, "color": "white", "weight": 600, "shadow": "auto"},
            hoverinfo="skip",
            showlegend=False,
            xaxis="x2",
            yaxis="y2",
            **look.bar,
        )
        for name, look in looks.items()
    ]


def cumulative_error(shares: pd.DataFrame) -> Chart:
    errors = cumulative_errors(shares)
    looks = styles(errors.columns)
    traces = lines(100 * errors, looks, "%{y:.1f} points of error so far")
    result = by_x(traces, _EDGES, "Cumulative error (points)", 240, xaxis_type="category")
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
    numbers, look = shares * pairs, styles([model])[model]
    roots = numbers**0.5
    gap = roots["expected"] - roots["observed"]
    hover = "%{customdata:,.0f} pairs observed"
    traces = bars(roots, _DATA, hover, customdata=numbers["observed"], base=gap)
    hover = "%{customdata:,.1f} pairs expected"
    traces += lines(roots, {"expected": look}, hover, customdata=numbers["expected"])
    result = by_x(traces, _EDGES, "Square root of pairs", 360, xaxis_type="category")
    result.add_hline(0, line_color=GREY, line_width=1.5)
    worst = numbers.iloc[gap.abs().argmax()]
    return Chart(
        result,
        "The data's bars hang from the model's line. One that ends below zero has more pairs "
        "than the model expects, and one that ends above has fewer.",
        f"{look.title} is furthest off at {worst.name} edges: {worst['observed']:,.0f} pairs "
        f"observed and {worst['expected']:,.0f} expected.",
        numbers.reset_index(),
    )
