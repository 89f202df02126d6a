"""The percentage of each structure measure that a model captures (the paper's figure 4)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.network.measures.measuring import title_of
from zicore.output.panels import Panels
from zicore.output.theme import Chart, guide, labels, styles

WIDEST = (-100.0, 300.0)  # one wild bar must not flatten the others
# A dark line on a light one shows on any bar, and on a light or a dark page.
_WHISKER = {"color": "#23272f", "thickness": 1.5, "width": 3}
_HALO = {"color": "rgba(255,255,255,0.85)", "thickness": 3.5, "width": 4}


def captured_measures(table: pd.DataFrame) -> Chart:
    """The bars of `Comparison.captured`, with a row for each measure."""
    return captured_panels(pd.concat({"": table.rename(index=title_of, level=0)}, names=["panel"]))


def captured_panels(table: pd.DataFrame, narrow: bool = False) -> Chart:
    """`table` is indexed by a panel's measure, the title of a row, and the model."""
    measures, rows, models = levels = list(map(table.index.unique, range(3)))
    # Not every measure suits each network.
    values = table.astype(float).reindex(pd.MultiIndex.from_product(levels))
    headings = [(title, None) for title in labels(map(title_of, measures))]
    panels = Panels(headings, len(rows) * (16 + 21 * len(models)), narrow, slim=True)
    traces = [
        trace.update(panels.axes(panel))
        for panel, measure in enumerate(measures)
        for trace in _bars(values.loc[measure], legend=not panel)
    ]
    reach = values[["captured", "low", "high"]].fillna(0).to_numpy().clip(*WIDEST)
    x = {
        "range": [min(0, reach.min()), 1.4 * max(105, reach.max())],
        "tickvals": np.arange(-100, 301, 100 if measures[1:].size else 50),
        "ticksuffix": "%",
        "title_text": "Captured",
    }
    y = {
        "tickvals": np.arange(len(rows)),
        "ticktext": labels(rows, 28),
        "range": [len(rows) - 0.5, -0.5],
        "tickfont_size": 12,
    }
    how = (
        "A bar that ends at the 100% line matches the data. Whiskers span the central 95% of "
        "realisations."
    )
    if np.isin(reach, WIDEST).any():
        how += f" Bars and whiskers are cut at {WIDEST[0]:g}% and {WIDEST[1]:g}%; labels are not."
    alt = "Bars of each model's mean, as a percentage of the observed value."
    return Chart(panels.plots(traces, x, y, barmode="overlay"), how, alt, table.reset_index())


def _bars(table: Any, legend: bool) -> list[Any]:
    looks = styles(table.index.unique(1))
    traces, width = [guide([100, 100], [-0.5, len(table)])], 0.8 / len(looks)
    for place, (name, look) in enumerate(looks.items()):
        own = table.xs(name, level=1)[["captured", "low", "high", "mean", "observed"]]
        middle, low, high = own.to_numpy().clip(*WIDEST).T[:3]
        y = np.arange(len(own)) - 0.4 + width * (place + 0.5)
        end = np.fmax(np.fmax(middle, high), 0)
        whiskers = {"array": (high - middle).clip(0), "arrayminus": (middle - low).clip(0)}
        quiet = {"y": y, "hoverinfo": "skip", "showlegend": False}
        traces += [
            go.Bar(
                x=middle,
                y=y,
                width=0.9 * width,
                orientation="h",
                error_x=whiskers | _HALO,
                customdata=own,
                hovertemplate="%{customdata[0]:,.1f}% captured<br>95% of realisations: "
                "%{customdata[1]:,.0f}% to %{customdata[2]:,.0f}%<br>mean %{customdata[3]:.4~r}, "
                "observed %{customdata[4]:.4~r}",
                showlegend=legend,
                **look.bar,
            ),
            go.Scatter(x=middle, error_x=whiskers | _WHISKER, mode="none", **quiet),
            go.Scatter(
                x=np.where(end > 40, end.clip(100), end),  # clear of the 100% line
                text=[
                    "  undefined" if np.isnan(one) else f"  {one:,.0f}%" for one in own["captured"]
                ],
                mode="text",
                textposition="middle right",
                cliponaxis=False,
                **quiet,
            ),
        ]
    return traces
