"""Neighbours per node and shared partners per link, in the data and in realisations."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Ints
from zicore.analyses.compare.comparison import Comparison
from zicore.errors import LimitError
from zicore.network import Network
from zicore.output.theme import DATA_STYLE, Chart, band, figure, styles

_BINS = 25
_LINKS_DRAWN = 1_000_000  # from each model, which takes a few seconds
_MOST_PATHS = 100_000_000  # of two links, each of which takes memory
_QUANTILES = {"low": 0.025, "median": 0.5, "high": 0.975}


def distributions(result: Comparison) -> pd.DataFrame:
    """By statistic, model and bin: the observed share in percent, and the realisations' range."""
    seeds = range(
        result.seed, result.seed + int(np.clip(_LINKS_DRAWN / result.network.links, 10, 100))
    )
    drawn = {
        name: [_statistics(fit.sample(seed)) for seed in seeds] for name, fit in result.fits.items()
    }
    tables = {}
    for title, observed in _statistics(result.network).items():
        top = max(len(observed), *(len(one[title]) for own in drawn.values() for one in own))
        width = -(-top // _BINS)
        for name, own in drawn.items():
            first, *shares = (
                100
                * np.bincount(np.arange(len(tally)) // width, tally, -(-top // width))
                / max(tally.sum(), 1)
                for tally in (observed, *(one[title] for one in own))
            )
            ranges = {key: np.quantile(shares, q, axis=0) for key, q in _QUANTILES.items()}
            middle = pd.Index(width * np.arange(len(first)) + (width - 1) / 2)
            tables[title, name] = pd.DataFrame({"observed": first, **ranges}, middle)
    return pd.concat(tables, names=["statistic", "model", "number"]).reset_index()


def _statistics(network: Network) -> dict[str, Ints]:
    """How many nodes have 0, 1, 2, … neighbours, and how many links so many shared partners."""
    from scipy import sparse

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
    looks, traces, layout = styles(table["model"].unique()), [], {}
    for number, (title, rows) in enumerate(table.groupby("statistic", sort=False), 1):
        axes = {"xaxis": f"x{number}", "yaxis": f"y{number}"}
        shared = {"showlegend": number == 1, "hovertemplate": "%{y:.1f}%", **axes}
        for name, look in looks.items():
            own = rows[rows["model"] == name]
            traces += [
                band(own["number"], own["low"], own["high"], look).update(axes),
                go.Scatter(x=own["number"], y=own["median"], mode="lines", **shared, **look.line),
            ]
        traces.append(
            go.Scatter(
                x=own["number"],
                y=own["observed"],
                mode="lines+markers",
                **shared,
                **DATA_STYLE.line,
            )
        )
        layout[f"xaxis{number}".removesuffix("1")] = {"title": {"text": title}}
        layout[f"yaxis{number}".removesuffix("1")] = {
            "title": {"text": "Share (%)"},
            "rangemode": "tozero",
        }
    grid = {"rows": 2, "columns": 1, "pattern": "independent"}
    drawn = figure(traces, "", "", 520, grid=grid, hovermode="x unified", **layout)
    how = (
        "The grey squares are the data. Each model has its median, and a band that holds 95% of "
        "its realisations. A good model's band covers the squares."
    )
    return Chart(drawn, how, "Two distributions of the data, over each model's band.", table)
