"""The share reached over time, the final sizes, and the effect of a what-if."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import listing, percent
from zicore.output.theme import DATA_STYLE, Chart, Style, figure, styles

_BINS = np.linspace(0, 100, 11)


def looks_of(names: pd.Index) -> dict[str, Style]:
    return {"observed": DATA_STYLE} | styles(names[1:])


def over_time(curves: pd.DataFrame, unit: str, looks: Mapping[str, Style] | None = None) -> Chart:
    """The index of `curves` is in the `unit` named."""
    looks = looks or looks_of(curves.columns)
    traces = [
        go.Scatter(
            x=curves.index,
            y=100 * curves[name],
            mode="lines",
            hovertemplate="%{y:.0f}%",
            **look.line,
        )
        for name, look in looks.items()
    ]
    traces[0].line.width = 6
    drawn = figure(
        traces,
        f"{unit.capitalize()}s since the first case",
        "Nodes reached (%)",
        hovermode="x unified",
        xaxis={"hoverformat": ".3~r"},
        yaxis={"rangemode": "tozero"},
    )
    ends = [f"{percent(curves[name].iloc[-1])} for {look.title}" for name, look in looks.items()]
    how = "Each line is the mean of all outbreaks. One above the thick grey line spreads too far."
    return Chart(drawn, how, f"The share reached ends at {listing(ends)}.", curves.reset_index())


def final_sizes(sizes: pd.DataFrame) -> Chart:
    labels = pd.Index([f"{low:.0f}–{low + 10:.0f}" for low in _BINS[:-1]], name="percent_reached")
    counts = {name: np.histogram(100 * sizes[name], _BINS)[0] for name in sizes}
    shares = pd.DataFrame(counts, labels) / len(sizes)
    drawn = figure(
        _bars(shares, "%{y:.0f}% of outbreaks"),
        "Nodes reached in the end (%)",
        "Outbreaks (%)",
        hovermode="x unified",
    )
    how = "Bars on the left are outbreaks that die out early, and those on the right took off."
    alt = (
        f"In the data, {percent(shares.iloc[0, 0])} of outbreaks reach under a tenth of the nodes."
    )
    return Chart(drawn, how, alt, shares.reset_index())


def before_and_after(table: pd.DataFrame) -> Chart:
    """`table` is `Outbreak.to_pandas` of a what-if."""
    sizes = table[["before", "size"]].T.set_axis(["As it was", "With the change"])
    bars = _bars(sizes, "%{y:.0f}% of the nodes")
    for bar, (before, after, change) in zip(
        bars, table[["before", "size", "change"]].to_numpy(), strict=True
    ):
        bar.update(
            text=[percent(before), f"{percent(after)}<br>({change:+.0%})".replace("-", "−")],
            textposition="outside",
        )
    top = 130 * sizes.to_numpy().max()
    drawn = figure(bars, "", "Nodes reached (%)", hovermode="x unified", yaxis={"range": (0, top)})
    how = "A model gives the right advice if its bar falls by the same share as the grey one."
    alt = f"In the data, the outbreak changes by {table['change'].iloc[0]:+.0%}."
    return Chart(drawn, how, alt, table.reset_index())


def _bars(shares: pd.DataFrame, hover: str) -> list[go.Bar]:
    return [
        go.Bar(x=shares.index, y=100 * shares[name], hovertemplate=hover, **look.bar)
        for name, look in looks_of(shares.columns).items()
    ]
