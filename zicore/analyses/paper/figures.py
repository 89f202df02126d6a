"""The paper's figures across datasets."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import percent
from zicore.analyses.compare.captured import captured_bars
from zicore.analyses.paper.results import PaperResults
from zicore.network.measures.measuring import TITLES
from zicore.output.theme import DATA_STYLE, FAINT, RED, Chart, Style, figure

_FIGURE_4 = ("clustering", "path_length", "spectral_gap")


def figure_1b(table: pd.DataFrame) -> dict[str, Chart]:
    """`table` has the quartiles of growth, by share of time."""
    how = (
        "The grey line is the median over datasets, and the band the middle half of them. Red is "
        "the median that G(N,p) expects with the same edges. N is fixed at its final value."
    )
    last = table.iloc[-1]
    alts = {
        "edges_per_pair": f"The median edges per pair grow to {last['edges_per_pair_median']:.2f}.",
        "density": f"The median density ends at {percent(last['density_median'])}, against "
        f"{percent(last['random_density_median'])} in G(N,p).",
    }
    charts = {}
    for column, words in (("edges_per_pair", "Edges per pair ρ"), ("density", "Density d")):
        result = figure(
            _band(table, column), "Share of the time stamps", words, hovermode="x unified"
        )
        result.update_xaxes(tickformat=".0%").update_yaxes(rangemode="tozero")
        charts[column] = Chart(result, how, alts[column], table.filter(like=column).reset_index())
    random = Style("G(N,p)", RED).line
    charts["density"].figure.add_scatter(
        x=table.index,
        y=table["random_density_median"],
        mode="lines",
        hovertemplate="%{y:.3f}",
        **random,
    )
    return charts


def figure_4(results: PaperResults) -> dict[str, Chart]:
    return {measure: across_datasets(results, measure) for measure in _FIGURE_4}


def across_datasets(results: PaperResults, measure: str) -> Chart:
    chart = captured_bars(
        results.captured(measure), {one.code: one.code for one in results.datasets}
    )
    chart.figure.update_xaxes(title_text=f"{TITLES[measure]} captured")
    chart.figure.update_layout(legend={"itemwidth": 30, "font": {"size": 12}})
    return chart


def _band(table: pd.DataFrame, column: str) -> list[go.Scatter]:
    x, (low, middle, high) = (
        table.index,
        (table[f"{column}_{part}"] for part in ("low", "median", "high")),
    )
    return [
        go.Scatter(
            x=np.append(x, x[::-1]),
            y=np.append(high, low[::-1]),
            fill="toself",
            fillcolor=FAINT,
            mode="none",
            name="Interquartile range",
            hoverinfo="skip",
        ),
        go.Scatter(x=x, y=middle, mode="lines", hovertemplate="%{y:.3f}", **DATA_STYLE.line),
    ]
