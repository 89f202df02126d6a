"""The percentage of each structure measure that a model captures (the paper's figure 4)."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.network.measures.measuring import ALL_TITLES
from zicore.output.theme import GREY, Chart, figure, labels, styles

_WIDEST = (-100.0, 300.0)  # one wild bar must not flatten the others
# A dark line on a light one shows on any bar, and on a light or a dark page.
_WHISKER = {"color": "#23272f", "thickness": 1.5, "width": 3}
_HALO = {"color": "rgba(255,255,255,0.85)", "thickness": 3.5, "width": 4}


def captured_measures(table: pd.DataFrame) -> Chart:
    """The bars of `Comparison.captured`."""
    return captured_bars(table.rename(index=ALL_TITLES, level=0))


def captured_bars(table: pd.DataFrame, what: str = "Captured (% of the observed value)") -> Chart:
    """`table` is indexed by the title of a row and by model, and has captured, low and high."""
    looks, rows = styles(table.index.unique(1)), table.index.unique(0)
    values = table[["captured", "low", "high", "mean", "observed"]].astype(float)
    shown, width = values.iloc[:, :3].clip(*_WIDEST), 0.8 / len(looks)
    traces, said = [], []
    for place, (name, look) in enumerate(looks.items()):
        own, bars = values.xs(name, level=1), shown.xs(name, level=1)
        y = np.arange(len(rows)) - 0.4 + width * (place + 0.5)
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
                x=np.where((end > 60) & (end < 100), 100, end),  # clear of the 100% line
                y=y,
                text="  " + text,
                mode="text",
                textposition="middle right",
                hoverinfo="skip",
                showlegend=False,
                cliponaxis=False,
            ),
        ]
        said.append(f"{look.title}: {', '.join(text.index + ' ' + text)}.")
    height = 110 + len(rows) * (16 + 21 * len(looks))
    reach = shown.fillna(0).to_numpy()
    result = figure(
        traces,
        what,
        height=height,
        barmode="overlay",
        xaxis={"range": [min(0, reach.min()), 1.3 * max(105, reach.max())], "ticksuffix": "%"},
        yaxis={
            "tickvals": np.arange(len(rows)),
            "ticktext": labels(rows, 28),
            "range": [len(rows) - 0.5, -0.5],
            "showgrid": False,
        },
    ).add_vline(100, line_color=GREY, line_width=2, layer="below")
    how = (
        "A bar that ends at the 100% line matches the data. Whiskers span the central 95% of "
        "realisations."
    )
    if np.isin(reach, _WIDEST).any():
        how += f" Bars and whiskers are cut at {_WIDEST[0]:g}% and {_WIDEST[1]:g}%; labels are not."
    return Chart(result, how, " ".join(said), table.reset_index())
