"""The paper's figure 1B."""

import pandas as pd
import plotly.graph_objects as go

from zicore.output.theme import DATA_STYLE, RED, Chart, Style, band, figure

_TITLES = {"edges_per_pair": "Edges per pair ρ", "density": "Density d"}


def figure_1b(table: pd.DataFrame) -> dict[str, Chart]:
    """`table` has the quartiles of growth, by share of time."""
    how = (
        "The grey line is the median over datasets, and the band the middle half of them. Red is "
        "the median that G(N,p) expects with the same edges. N is fixed at its final value."
    )
    charts, line = {}, {"x": table.index, "mode": "lines", "hovertemplate": "%{y:.3f}"}
    for column, words in _TITLES.items():
        low, median, high = (table[f"{column}_{part}"] for part in ("low", "median", "high"))
        traces = [
            band(table.index, low, high, DATA_STYLE),
            go.Scatter(y=median, **line, **DATA_STYLE.line),
        ]
        if column == "density":
            random = Style("G(N,p)", RED).line
            traces.append(go.Scatter(y=table["random_density_median"], **line, **random))
        drawn = figure(
            traces,
            "Share of the time stamps",
            words,
            hovermode="x unified",
            xaxis={"tickformat": ".0%"},
            yaxis={"rangemode": "tozero"},
        )
        alt = f"{words} grows to a median of {median.iloc[-1]:.2f}."
        charts[column] = Chart(drawn, how, alt, table.filter(like=column).reset_index())
    return charts
