"""The paper's figure 1B."""

import pandas as pd

from zicore.output.series import by_x, lines
from zicore.output.theme import DATA_STYLE, RED, Chart, Style, band

_TITLES = {"edges_per_pair": "Edges per pair ρ", "density": "Density d"}


def figure_1b(table: pd.DataFrame) -> dict[str, Chart]:
    """`table` has the quartiles of growth, by share of time."""
    how = (
        "The grey line is the median over datasets, and the band the middle half of them. Red is "
        "the median that G(N,p) expects with the same edges. N is fixed at its final value."
    )
    charts = {}
    for column, words in _TITLES.items():
        looks = {f"{column}_median": DATA_STYLE}
        if column == "density":
            looks["random_density_median"] = Style("G(N,p)", RED)
        middle = band(table.index, table[f"{column}_low"], table[f"{column}_high"], DATA_STYLE)
        traces = [middle, *lines(table, looks, "%{y:.3f}", mode="lines")]
        drawn = by_x(traces, "Share of the time stamps", words, xaxis_tickformat=".0%")
        alt = f"{words} grows to a median of {table[f'{column}_median'].iloc[-1]:.2f}."
        charts[column] = Chart(drawn, how, alt, table.filter(like=column).reset_index())
    return charts
