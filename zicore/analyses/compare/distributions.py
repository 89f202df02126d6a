"""Neighbours per node and shared partners per link, in the data and in realisations."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy import sparse

from zicore.analyses.compare.comparison import Comparison
from zicore.errors import LimitError
from zicore.network import Network
from zicore.output.panels import Panels
from zicore.output.series import lines, looks_of
from zicore.output.theme import band

_BINS = 25
_LINKS_DRAWN = 1_000_000  # from each model, which takes a few seconds
_MOST_PATHS = 100_000_000  # of two links, each of which takes memory


def distributions(result: Comparison) -> Any:
    """The data and each model's median, over a band that holds 95% of its realisations."""
    shares = _shares(result).T.groupby(level=["statistic", "model"], sort=False)
    low, median, high = (shares.quantile(q).T for q in (0.025, 0.5, 0.975))
    titles, traces = median.columns.unique("statistic"), []
    panels = Panels([(title, None) for title in titles], 170, narrow=True)
    looks = looks_of(["observed", *result.fits])
    for panel, title in enumerate(titles):
        own = lines(median[title], looks, "%{y:.1f}%", mode="lines", showlegend=not panel)
        own[0].update(mode="lines+markers", zorder=1)
        own += [
            band(low.index, low[title, key], high[title, key], looks[key]) for key in result.fits
        ]
        traces += [trace.update(panels.axes(panel)) for trace in own]
    axis = {"title_text": "Share", "ticksuffix": "%", "showgrid": True}
    return go.Figure(panels.plots(traces, {"title_text": "Number"}, axis, hovermode="x unified"))


def _shares(result: Comparison) -> Any:
    """Percentages by the middle of each bin, with a column for each model, draw and statistic."""
    found = {("observed", 0): _statistics(result.network)} | {
        (name, draw): _statistics(fit.sample(result.seed + draw))
        for name, fit in result.fits.items()
        for draw in range(np.clip(_LINKS_DRAWN // result.network.links, 10, 100))
    }
    tallies = pd.concat(found, axis=1, names=["model", "draw", "statistic"])
    width = -(-len(tallies) // _BINS)
    binned = tallies.groupby(tallies.index // width * width + (width - 1) / 2).sum()
    return 100 * binned / binned.sum().clip(1)


def _statistics(network: Network) -> pd.DataFrame:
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
    values = {"Neighbours of a node": neighbours, title: shared}
    return pd.DataFrame({key: pd.Series(np.bincount(own)) for key, own in values.items()})
