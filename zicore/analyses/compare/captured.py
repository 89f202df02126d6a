"""The percentage of each structure measure that a model captures (the paper's figure 4)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.network.measures.measuring import title_of
from zicore.output.panels import LEGEND_BELOW, Panels
from zicore.output.theme import Chart, escaped, figure, guide, labels, styles

WIDEST = (-100.0, 300.0)  # one wild bar must not flatten the others
# A dark line on a light one shows on any bar, and on a light or a dark page.
_WHISKER = {"color": "#23272f", "thickness": 1.5, "width": 3}
_HALO = {"color": "rgba(255,255,255,0.85)", "thickness": 3.5, "width": 4}


def captured_measures(table: pd.DataFrame) -> Chart:
    """The bars of `Comparison.captured`."""
    return captured_bars(table.rename(index=title_of, level=0))


def captured_bars(table: pd.DataFrame, what: str = "Captured (% of the observed value)") -> Chart:
    """`table` is indexed by the title of a row and by model, and has captured, low and high."""
    x, y, height = _axes(table)
    drawn = figure(_traces(table), what, height=height + 110, barmode="overlay", xaxis=x, yaxis=y)
    return _chart(drawn, table)


def captured_panels(table: pd.DataFrame, narrow: bool = False) -> Chart:
    """A panel for each measure. `table` is indexed by measure, network and model."""
    levels = [table.index.unique(level) for level in range(3)]
    table = table.reindex(pd.MultiIndex.from_product(levels))  # not every measure suits each
    x, y, height = _axes(table)
    panels = Panels([(escaped(title_of(name)), None) for name in levels[0]], height, narrow, True)
    traces = [
        trace.update(panels.axes(panel), **{"showlegend": False} if panel else {})
        for panel, name in enumerate(levels[0])
        for trace in _traces(table.loc[name])
    ]
    x |= {"title_text": "Captured", "nticks": 4}
    drawn = panels.figure(traces, x, y, 80, None, 50, barmode="overlay", legend=LEGEND_BELOW)
    return _chart(drawn, table)


def _traces(table: pd.DataFrame) -> list[Any]:
    looks = styles(table.index.unique(1))
    values = table[["captured", "low", "high", "mean", "observed"]].astype(float)
    traces, width = [], 0.8 / len(looks)
    for place, (name, look) in enumerate(looks.items()):
        own = values.xs(name, level=1)
        bars = own.clip(*WIDEST)
        y = np.arange(len(own)) - 0.4 + width * (place + 0.5)
        text = own["captured"].map("{:,.0f}%".format, "ignore").fillna("undefined").astype(str)
        end = np.fmax(bars["captured"], bars["high"]).fillna(0).clip(0)
        whiskers = {
            "array": (bars["high"] - bars["captured"]).clip(lower=0),
            "arrayminus": (bars["captured"] - bars["low"]).clip(lower=0),
        }
        hover = (
            "%{customdata[0]:,.1f}% captured<br>95% of realisations: %{customdata[1]:,.0f}% to "
            "%{customdata[2]:,.0f}%<br>mean %{customdata[3]:.4~r}, observed %{customdata[4]:.4~r}"
        )
        traces += [
            go.Bar(
                x=bars["captured"],
                y=y,
                width=0.9 * width,
                orientation="h",
                error_x=whiskers | _HALO,
                customdata=own,
                hovertemplate=hover,
                **look.bar,
            ),
            go.Scatter(
                x=bars["captured"],
                y=y,
                error_x=whiskers | _WHISKER,
                mode="none",
                hoverinfo="skip",
                showlegend=False,
            ),
            go.Scatter(
                x=np.where((end > 40) & (end < 100), 100, end),  # clear of the 100% line
                y=y,
                text="  " + text,
                mode="text",
                textposition="middle right",
                hoverinfo="skip",
                showlegend=False,
                cliponaxis=False,
            ),
        ]
    return [*traces, guide([100, 100], [-0.5, len(table)])]


def _axes(table: pd.DataFrame) -> tuple[dict[str, Any], dict[str, Any], int]:
    """The two axes, and the height of the bars in pixels."""
    rows, models = table.index.unique(-2), table.index.unique(-1)
    reach = table[["captured", "low", "high"]].fillna(0).to_numpy(float).clip(*WIDEST)
    x = {"range": [min(0, reach.min()), 1.4 * max(105, reach.max())], "ticksuffix": "%"}
    y = {
        "tickvals": np.arange(len(rows)),
        "ticktext": labels(rows, 28),
        "range": [len(rows) - 0.5, -0.5],
        "showgrid": False,
    }
    return x, y, len(rows) * (16 + 21 * len(models))


def _chart(drawn: Any, table: pd.DataFrame) -> Chart:
    how = (
        "A bar that ends at the 100% line matches the data. Whiskers span the central 95% of "
        "realisations."
    )
    ends = table[["low", "high"]].astype(float)
    if (ends - ends.clip(*WIDEST)).any(axis=None):
        how += f" Bars and whiskers are cut at {WIDEST[0]:g}% and {WIDEST[1]:g}%; labels are not."
    alt = "Bars of each model's mean, as a percentage of the observed value."
    return Chart(drawn, how, alt, table.reset_index())
