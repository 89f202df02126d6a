"""A fit's parameters by block pair, and its neighbours by node."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import number
from zicore.models.blocks.contents import block_titles
from zicore.models.capabilities import capabilities
from zicore.models.family import name_to_type
from zicore.models.result import Fit
from zicore.output.theme import FAINT, GREY, RAMP, Chart, escaped, figure, labels, log_axis, styles

_MOST_BLOCKS = 40
_MOST_NODES = 2_000
_TOO_FEW = 2  # links, or edges beyond a link's first
_WORDS = {
    "q": "q is the share of a block pair's pairs that draw a count; the others stay empty.",
    "rate": "The rate is the mean count of a pair that draws one, on a log scale.",
}


def block_heatmap(fit: Fit, column: str, table: pd.DataFrame | None = None) -> Chart:
    """The column "q" or "rate" of the fit's block `table`, for the largest blocks."""
    table = fit.block_table() if table is None else table
    rows, columns = _blocks_shown(fit)

    def square(values: "pd.Series[Any]") -> Any:
        grid = values.astype(float).unstack().reindex(index=rows, columns=columns)
        return (grid if fit.network.space.ordered else grid.fillna(grid.T)).to_numpy(float)

    values, links = square(table[column]), square(table["links"])
    untold = square(_cannot_tell_q(fit, table) & (column == "q")) == 1
    text = np.array([[f"{v:.2f}" if v < 10 else number(v) for v in row] for row in values])
    text = np.select([np.isnan(values), untold, values < 0.005], ["", "?", "~0"], text)
    described = block_titles(fit.network, fit.blocks)
    hover = [
        [
            f"{escaped(described[row], 60)}<br>{escaped(described[other], 60)}<br>"
            f"{column} = {text[i, j]}; links: {links[i, j]:,.0f}"
            for j, other in enumerate(columns)
        ]
        for i, row in enumerate(rows)
    ]
    cells = {
        "x": labels(columns, 12),
        "y": labels(rows, 12),
        "hovertext": hover,
        "texttemplate": "%{text}" if len(columns) <= 11 and len(rows) <= 16 else None,
        "xgap": 1,
        "ygap": 1,
        "hoverongaps": False,
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    low, high = table[column].min(), table[column].max()
    scale = _scale(np.where(untold, np.nan, values), column, low, high)
    traces = [go.Heatmap(text=np.where(untold, "", text), **scale, **cells)]
    how = _WORDS[column] + " A blank block pair has no edge."
    if untold.any():
        grey = {"colorscale": [FAINT, FAINT], "showscale": False, "textfont": {"color": GREY}}
        z = np.where(untold, 0, np.nan)
        traces.append(go.Heatmap(z=z, text=np.where(untold, "?", ""), **grey, **cells))
        how += " A grey one has too few links, or too few repeated edges, to tell its q."
    if fit.blocks.count > _MOST_BLOCKS:
        how += f" These are the {_MOST_BLOCKS} largest of {fit.blocks.count:,} blocks."
    axis = {"type": "category", "showgrid": False}
    result = figure(
        traces,
        *_axis_titles(fit),
        height=360,
        showlegend=False,
        xaxis=axis,
        yaxis=axis | {"autorange": "reversed"},
    )
    alt = f"{column} by block pair, from {number(low)} to {number(high)}."
    return Chart(result, how, alt, table[["links", column]].reset_index())


def _blocks_shown(fit: Fit) -> list[list[int | str]]:
    """Those of the rows and of the columns. In a two-mode network, each lists one side's."""
    network, blocks = fit.network, fit.blocks
    second = network.space.second
    sides = (~second, second if network.two_mode else ~second)
    present = (np.unique(blocks.membership[side]) for side in sides)
    return [[blocks.labels[block] for block in own[:_MOST_BLOCKS]] for own in present]


def _cannot_tell_q(fit: Fit, table: pd.DataFrame) -> "pd.Series[bool]":
    """Only repeated edges tell a low q from a low rate. Without them, q drifts to 1."""
    thin = (table["links"] <= _TOO_FEW) | (table["edges"] - table["links"] <= _TOO_FEW)
    return thin & (capabilities(fit.model).zeros == "inflated")


def _scale(values: Any, column: str, low: float, high: float) -> dict[str, Any]:
    bar = {"title": {"text": column}, "thickness": 10, "outlinewidth": 0}
    if column == "q":
        return {"z": values, "zmin": 0, "zmax": 1, "colorscale": list(RAMP), "colorbar": bar}
    axis = log_axis(low, high)
    bar |= {"tickvals": np.log10(axis["tickvals"]), "ticktext": axis["ticktext"]}
    return {"z": np.log10(values), "colorscale": list(RAMP), "colorbar": bar}


def _axis_titles(fit: Fit) -> tuple[str, str]:
    if fit.network.two_mode:
        rows, columns = (f"Block of the {escaped(title)}" for title in fit.network.side_titles)
        return columns, rows
    return ("To block", "From block") if fit.network.directed else ("Block", "Block")


def neighbours(fit: Fit, nodes: pd.DataFrame) -> Chart:
    """Observed against expected neighbours, from the fit's node table."""
    network, model = fit.network, name_to_type(fit.model, fit.method)
    suffix, word = ("_out", "out-neighbours") if network.directed else ("", "neighbours")
    table = nodes[["neighbours" + suffix, "expected_neighbours" + suffix]]
    stride, look = -(-len(table) // _MOST_NODES), styles([model])[model]
    shown = np.arange(0, len(table), stride)
    observed, expected = table.to_numpy().T
    top = 1.05 * max(1.0, observed[shown].max(), expected[shown].max())
    traces = [
        go.Scatter(
            x=[0, top],
            y=[0, top],
            mode="lines",
            line={"color": GREY},
            name="Equal",
            hoverinfo="skip",
        )
    ]
    kinds = {"A node": (shown, look.symbol)}
    if network.two_mode:
        second = network.space.second[shown]
        sides = (shown[~second], "circle"), (shown[second], "square-open")
        kinds = dict(zip(labels(network.side_titles), sides, strict=True))
    for name, (own, symbol) in kinds.items():
        traces.append(
            go.Scatter(
                x=expected[own],
                y=observed[own],
                text=labels(table.index[own]),
                customdata=own,
                meta={"nodes": True, "model": model},
                name=name,
                mode="markers",
                marker={"color": look.colour, "symbol": symbol, "size": 7, "opacity": 0.65},
                hovertemplate="%{text}<br>%{y:,} neighbours, %{x:,.1f} expected<extra></extra>",
            )
        )
    result = figure(traces, f"Expected {word} under {look.title}", f"Observed {word}", 360)
    how = "A node below the line has met fewer others than the model expects."
    if stride > 1:
        how += f" One node in {stride:,} is shown."
    alt = f"The average node has {observed.mean():,.1f} {word} ({expected.mean():,.1f} expected)."
    return Chart(result, how, alt, table.reset_index())
