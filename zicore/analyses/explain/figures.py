"""A fit with covariates: its effects, its shape against the data, and where the zeros come from."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from zicore._words import number
from zicore.analyses.explain.ratios import ratios
from zicore.analyses.explain.steps import OVERSHOOTS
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


def forest(fit: Fit, effects: pd.DataFrame) -> Chart:
    """Each effect as a ratio with its interval, from `fit.effects()`."""
    table = ratios(fit, effects)
    rows = table[table["part"] == "rate"]
    shown = table if (table["note"][len(rows) :] == "").any() else rows
    both, traces, untold = len(rows) < len(shown), [], []
    for place, (part, own) in enumerate(shown.groupby("part", sort=False)):
        title, colour, symbol = _PARTS[str(part)]
        height = np.arange(len(own)) + (0.34 * place - 0.17) * both
        told = (own["note"] == "").to_numpy()
        middle, low, high = own.loc[told, ["ratio", "ratio_low", "ratio_high"]].to_numpy(float).T
        words = zip(own["label"][told], middle, low, high, strict=True)
        traces.append(
            go.Scatter(
                x=middle,
                y=height[told],
                name=title,
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 11},
                error_x={"array": high - middle, "arrayminus": middle - low, "width": 0},
                hovertext=[
                    f"{escaped(label)}: × {number(ratio)} ({number(least)} to {number(most)})"
                    for label, ratio, least, most in words
                ],
                hoverinfo="text+name",
            )
        )
        style = {"x": 0, "xanchor": "left", "showarrow": False, "font": {"color": colour}}
        untold += [style | {"y": y, "text": " cannot be told"} for y in height[~told]]
    ends = table[["ratio_low", "ratio_high"]].to_numpy(float, na_value=1.0)
    least, most = max(min(ends.min(), 0.8), 1 / _WIDEST), min(max(ends.max(), 1.25), _WIDEST)
    span = np.log10([least / 1.15, most * 1.15])
    line = {"color": GREY, "dash": "dot", "width": 1.5}
    drawn = figure(
        traces,
        "ratio (1 is no difference)",
        height=max(120 + len(rows) * (54 if both else 36), 190),
        xaxis=(log_axis(least, most) if most > 8 * least else {"type": "log", "tickformat": "~g"})
        | {"range": span},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": labels(rows["label"], 32),
            "range": [len(rows) - 0.4, -0.6],
            "showgrid": False,
        },
        shapes=[
            {"type": "line", "x0": 1, "x1": 1, "yref": "paper", "y0": 0, "y1": 1, "line": line}
        ],
        annotations=untold,
    )
    how = (
        "Right of the dotted line means more. A 95% interval that crosses it may be no difference."
    )
    return Chart(drawn, how, "Each covariate's effect as a ratio", table.drop(columns="contrast"))


def shape(fit: Fit, covariate: str, bins: pd.DataFrame, measure: str) -> Chart:
    """Observed against fitted along one covariate. `measure` is "count" or "links"."""
    text = not pd.api.types.is_numeric_dtype(bins["value"])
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
    seen, over = steps["empty"].iloc[-1], steps["reading"] == OVERSHOOTS
    colours = [
        BLUE if "zi" in model else BLOCK_COLOURS[1] if "nb" in model else RED if model else GREY
        for model in steps["model"]
    ]
    bars = go.Bar(
        x=steps["empty"],
        y=steps["step"],
        orientation="h",
        marker={"color": np.where(over, [*map(_pale, colours)], colours).tolist()},
        text=[
            f"{empty:,.0f} (overshoots by {empty - seen:,.0f})" if too_many else f"{empty:,.0f}"
            for empty, too_many in zip(steps["empty"], over, strict=True)
        ],
        textposition="auto",
        insidetextanchor="start",
        insidetextfont={"color": "black"},
        hovertemplate="%{y}: %{x:,.0f} empty pairs<extra></extra>",
    )
    line = {"color": GREY, "dash": "dot", "width": 2}
    drawn = figure(
        [bars],
        "empty pairs",
        height=70 + 34 * len(steps),
        showlegend=False,
        margin={"t": 8},
        xaxis={"tickformat": ",~r", "rangemode": "nonnegative"},
        yaxis={"autorange": "reversed"},
        shapes=[
            {
                "type": "line",
                "x0": seen,
                "x1": seen,
                "yref": "paper",
                "y0": 0,
                "y1": 1,
                "line": line,
            }
        ],
    )
    how = (
        "Each bar is a model that allows for one thing more than the bar above. The order matters: "
        "a step gets no credit for zeros that an earlier one has explained."
    )
    if over.any():
        how += " A pale bar expects more empty pairs than there are, which is a miss too."
    return Chart(drawn, how, "The empty pairs that each model expects, and the data's", steps)


def _pale(colour: str) -> str:
    """Mixed with white. A transparent bar would turn dark on a dark page, and hide its number."""
    return "#" + "".join(f"{(part + 255) // 2:02x}" for part in hex_to_rgb(colour))
