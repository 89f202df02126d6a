"""A fit with covariates: its effects, its shape against the data, and where the zeros come from."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.analyses.explain.ratios import ratios
from zicore.models.result import Fit
from zicore.output.theme import (
    BLOCK_COLOURS,
    BLUE,
    DATA_STYLE,
    GREY,
    RED,
    Chart,
    escaped,
    figure,
    labels,
    log_axis,
    styles,
)

# Each part's title, colour and symbol.
_PARTS = {
    "rate": ("How often (rate)", BLOCK_COLOURS[8], "circle"),
    "meet": ("Whether at all (odds)", BLOCK_COLOURS[5], "diamond"),
}
_WIDEST = 1e4
_DOTTED = {"color": GREY, "dash": "dot", "width": 2}


def forest(fit: Fit, effects: pd.DataFrame) -> Chart:
    """Each effect as a ratio with its interval, from `fit.effects()`."""
    table = ratios(fit, effects)
    names = table["label"].unique()
    rows = dict(zip(names, labels(names), strict=True))
    traces = []
    for part, own in table[table["note"] == ""].groupby("part", sort=False):
        title, colour, symbol = _PARTS[str(part)]
        middle, low, high = own[["ratio", "ratio_low", "ratio_high"]].to_numpy(float).T
        traces.append(
            go.Scatter(
                x=middle,
                y=own["label"].map(rows),
                orientation="h",
                offsetgroup=title,
                name=title,
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 11},
                error_x={"array": high - middle, "arrayminus": middle - low, "width": 0},
                hovertemplate="× %{x:.3~r}",
            )
        )
    ends = table[["ratio_low", "ratio_high"]].to_numpy(float, na_value=1.0)
    least, most = np.clip(
        [ends.min() / 1.25, ends.max() * 1.25], [1 / _WIDEST, 1.25], [0.8, _WIDEST]
    )
    drawn = figure(
        traces,
        "ratio (1 is no difference)",
        height=150 + 48 * len(rows),
        scattermode="group",
        xaxis=(log_axis(least, most) if most > 8 * least else {"type": "log", "tickformat": "~g"})
        | {"range": np.log10([least, most])},
        yaxis={"type": "category", "autorange": "reversed"},
    ).add_vline(1, line=_DOTTED)
    how = (
        "Right of the dotted line means more. A 95% interval that crosses it may be no difference. "
        "An effect that cannot be told is left out."
    )
    return Chart(drawn, how, "Each covariate's effect as a ratio", table.drop(columns="contrast"))


def shapes(fit: Fit, covariate: str, bins: pd.DataFrame) -> dict[str, Chart]:
    """Observed against fitted along one covariate: the mean count, and the share of links."""
    return {measure: _shape(fit, covariate, bins, measure) for measure in ("count", "links")}


def _shape(fit: Fit, covariate: str, bins: pd.DataFrame, measure: str) -> Chart:
    text = bins["value"].dtype.kind != "f"
    x = labels(bins["value"], 20) if text else bins["value"]
    title, form = ("edges per pair", ".3~r") if measure == "count" else ("pairs linked", ".1~%")
    traces = []
    for column, style in (("observed", DATA_STYLE), ("fitted", styles([fit.model])[fit.model])):
        hover = f"%{{y:{form}}} over %{{customdata:,}} pairs"
        values = {"x": x, "y": bins[f"{column}_{measure}"], "customdata": bins["pairs"]}
        if text:
            traces.append(go.Bar(**values, **style.bar, hovertemplate=hover))
        else:
            mode = "markers" if column == "observed" else "lines"
            traces.append(go.Scatter(**values, **style.line, mode=mode, hovertemplate=hover))
    drawn = figure(
        traces,
        escaped(covariate),
        title,
        260,
        xaxis={"type": "category" if text else "linear"},
        yaxis={"rangemode": "tozero", "tickformat": "~%" if measure == "links" else ",~r"},
    )
    how = (
        "Pairs are grouped by the covariate. Where the data bend away from the model, its shape is "
        "wrong: try its log, or another model."
    )
    return Chart(drawn, how, f"Observed and fitted {title} along a covariate", bins)


def zeros(steps: pd.DataFrame) -> Chart:
    """The empty pairs that each step expects, over the data's."""
    colours = [
        BLUE if "zi" in model else BLOCK_COLOURS[1] if "nb" in model else RED if model else GREY
        for model in steps["model"]
    ]
    bars = go.Bar(
        x=steps["empty"],
        y=steps["step"],
        orientation="h",
        marker={"color": colours},
        text=[f"{empty:,.0f}" for empty in steps["empty"]],
        insidetextanchor="start",
        insidetextfont={"color": "black"},
        hovertemplate="%{y}: %{x:,.0f} empty pairs<extra></extra>",
    )
    drawn = figure(
        [bars],
        "empty pairs",
        height=70 + 34 * len(steps),
        showlegend=False,
        xaxis={"tickformat": ",~r"},
        yaxis={"autorange": "reversed"},
    ).add_vline(steps["empty"].iloc[-1], line=_DOTTED)
    how = (
        "Each bar is a model that allows for one thing more than the bar above, and the dotted "
        "line is the data. A step gets no credit for zeros that an earlier one has explained."
    )
    return Chart(drawn, how, "The empty pairs that each model expects, and the data's", steps)
