"""The share reached over time, the final sizes, and the effect of a what-if."""

import numpy as np
import pandas as pd

from zicore._words import listing, percent
from zicore.analyses.outbreak.result import Outbreak
from zicore.analyses.outbreak.words import unit_for
from zicore.output.series import bars, by_x, lines, looks_of
from zicore.output.theme import Chart, Style

_BINS = np.arange(0, 101, 10)
_REACHED = "Nodes reached (%)"


def over_time(result: Outbreak, looks: dict[str, Style] | None = None) -> Chart:
    curves = result.curves()
    unit, size = unit_for(result.unit, curves.index[-1] / 2)
    curves.index /= size
    looks = looks or looks_of(curves)
    traces = lines(100 * curves, looks, "%{y:.0f}%", mode="lines")
    traces[0].line.width = 6
    x = f"{unit.capitalize()}s since the first case"
    drawn = by_x(traces, x, _REACHED, xaxis_hoverformat=".3~r")
    ends = [f"{percent(result.size[name])} for {look.title}" for name, look in looks.items()]
    how = "Each line is the mean of all outbreaks. One above the thick grey line spreads too far."
    return Chart(drawn, how, f"The share reached ends at {listing(ends)}.", curves.reset_index())


def final_sizes(result: Outbreak) -> Chart:
    sizes = 100 * result.final_sizes()
    labels = pd.Index([f"{low}–{low + 10}" for low in _BINS[:-1]], name="percent_reached")
    shares = pd.DataFrame({name: np.histogram(sizes[name], _BINS)[0] for name in sizes}, labels)
    shares /= result.runs
    traces = bars(100 * shares, looks_of(shares), "%{y:.0f}% of outbreaks")
    drawn = by_x(traces, "Nodes reached in the end (%)", "Outbreaks (%)")
    how = "Bars on the left are outbreaks that die out early, and those on the right took off."
    alt = f"In the data, {percent(shares['observed'].iloc[0])} reach under a tenth of the nodes."
    return Chart(drawn, how, alt, shares.reset_index())


def before_and_after(table: pd.DataFrame) -> Chart:
    """`table` is `Outbreak.to_pandas` of a what-if."""
    sizes = 100 * table[["before", "size"]].T.set_axis(["As it was", "With the change"])
    traces = bars(
        sizes,
        looks_of(sizes),
        "%{y:.0f}% of the nodes",
        textposition="outside",
        constraintext="none",
    )
    for bar, change in zip(traces, table["change"], strict=True):
        bar.texttemplate = ["%{y:.2~r}%", "%{y:.2~r}%<br>" + f"({change:+.0%})".replace("-", "−")]
    drawn = by_x(traces, "", _REACHED, yaxis_range=(0, 1.3 * sizes.to_numpy().max()))
    how = "A model gives the right advice if its bar falls by the same share as the grey one."
    alt = f"In the data, the outbreak changes by {table['change'].iloc[0]:+.0%}."
    return Chart(drawn, how, alt, table.reset_index())
