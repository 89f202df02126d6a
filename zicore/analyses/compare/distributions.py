"""Neighbours per node and shared partners per link, in the data and in realisations."""

from itertools import chain, product

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy import sparse

from zicore._types import Floats, Ints
from zicore.analyses.compare.comparison import Comparison
from zicore.errors import LimitError
from zicore.network import Network
from zicore.output.panels import Panels
from zicore.output.theme import DATA_STYLE, Chart, band, styles

_BINS = 25
_LINKS_DRAWN = 1_000_000  # from each model, which takes a few seconds
_MOST_PATHS = 100_000_000  # of two links, each of which takes memory


def distributions(result: Comparison) -> pd.DataFrame:
    """By statistic, model and bin: the observed share in percent, and the realisations' range."""
    seeds = range(
        result.seed, result.seed + int(np.clip(_LINKS_DRAWN / result.network.links, 10, 100))
    )
    observed = _statistics(result.network)
    drawn = {
        name: [_statistics(fit.sample(seed)) for seed in seeds] for name, fit in result.fits.items()
    }
    longest = max(
        len(tally) for one in chain([observed], *drawn.values()) for tally in one.values()
    )
    width = -(-longest // _BINS)
    middles = np.arange(0, longest, width) + (width - 1) / 2

    def shares(tally: Ints) -> Floats:
        return (
            100
            * np.bincount(np.arange(len(tally)) // width, tally, len(middles))
            / max(tally.sum(), 1)
        )

    tables = {}
    for title, name in product(observed, drawn):
        ranges = np.quantile(
            [shares(one[title]) for one in drawn[name]], [0.025, 0.5, 0.975], axis=0
        )
        table = pd.DataFrame(ranges.T, middles, ["low", "median", "high"])
        tables[title, name] = table.assign(observed=shares(observed[title]))
    return pd.concat(tables, names=["statistic", "model", "number"]).reset_index()


def _statistics(network: Network) -> dict[str, Ints]:
    """How many nodes have 0, 1, 2, … neighbours, and how many links so many shared partners."""
    counts = network.to_matrix()
    upper = (sparse.triu(counts + counts.T, 1) > 0).astype(np.int32)
    linked = upper + upper.T
    neighbours = linked.sum(axis=0)
    if neighbours @ neighbours.astype(float) > _MOST_PATHS:
        raise LimitError("The network is too large to count its shared partners. Use a part of it.")
    if network.two_mode:  # where the ends of a link share none
        title, shared = (
            "Shared partners of two nodes that have any",
            sparse.triu(linked @ linked, 1).data,
        )
    else:
        title, shared = "Shared partners of a link", ((linked @ linked) * upper + upper).data - 1
    return {
        "Neighbours of a node": np.bincount(neighbours),
        title: np.bincount(shared, minlength=1),
    }


def distribution_chart(table: pd.DataFrame) -> Chart:
    titles, traces = table["statistic"].unique(), []
    panels = Panels([(title, None) for title in titles], 170, narrow=True)
    for panel, title in enumerate(titles):
        shared = {"showlegend": not panel, "hovertemplate": "%{y:.1f}%", **panels.axes(panel)}
        for name, look in styles(table["model"].unique()).items():
            own = table[(table["statistic"] == title) & (table["model"] == name)]
            x = own["number"]
            traces += [
                band(x, own["low"], own["high"], look).update(panels.axes(panel)),
                go.Scatter(x=x, y=own["median"], mode="lines", **shared, **look.line),
            ]
        traces.append(
            go.Scatter(x=x, y=own["observed"], mode="lines+markers", **shared, **DATA_STYLE.line)
        )
    axis = {"title_text": "Share", "ticksuffix": "%", "showgrid": True}
    drawn = panels.plots(traces, {"title_text": "Number"}, axis, hovermode="x unified")
    how = (
        "The grey squares are the data. Each model has its median, and a band that holds 95% of "
        "its realisations. A good model's band covers the squares."
    )
    return Chart(drawn, how, "Two distributions of the data, over each model's band.", table)
