"""The map of a latent fit: its nodes' positions along their two widest axes."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Bools, Floats
from zicore._words import percent
from zicore.models.blocks.contents import block_titles
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.result import Fit
from zicore.output.theme import BLOCK_COLOURS, FAINT, Chart, block_marker, escaped, figure, labels

NO_GEOMETRY = (
    "There is no geometry to see. The data give the nodes no clear positions, so the latent model "
    "tells them apart only by how sociable they are."
)

_BARE = {"showticklabels": False, "showgrid": False, "showline": True, "linecolor": FAINT}
_MANY_NODES = 2_000  # from here on, points are small and drawn by the graphics card


def position_map(fit: Fit, colour: Blocks | None = None, narrow: bool = False) -> Chart:
    """`colour` is any partition of the nodes. `narrow` puts the legend below, for a phone."""
    capabilities(fit.model).require("positions")
    network, parameters = fit.network, fit.fitted.node_parameters()
    axes = {title: rows[0] for title, rows in parameters.items() if title.startswith("x")}
    numbers = pd.DataFrame({"node": network.names} | axes)
    position = np.column_stack(list(axes.values()))
    if not position.any():
        hidden = {"visible": False}
        blank = figure([], height=60, xaxis=hidden, yaxis=hidden)
        return Chart(
            blank.update_layout(title="No geometry to see"), NO_GEOMETRY, NO_GEOMETRY, numbers
        )

    groups = {"Nodes": np.ones(network.nodes, bool)}
    if colour is not None:
        groups = _groups(fit, colour)
        numbers.insert(1, "group", list(colour.values()))
    variance = position.var(axis=0)
    shares = variance / variance.sum()
    legend = {"y": -0.2, "yanchor": "top"} if narrow else {"orientation": "v", "x": 1.01, "y": 0.78}
    result = figure(
        _points(fit, position, groups),
        f"Widest axis ({percent(shares[0])} of the spread)",
        f"Second axis ({percent(shares[1])})",
        420 + (19 * len(groups) if narrow else 0),
        xaxis=_BARE,
        yaxis=_BARE | {"scaleanchor": "x"},
        legend={"yanchor": "top", "itemsizing": "constant"} | legend,
        margin={"l": 30, "t": 8, "b": 30},
        showlegend=colour is not None or network.two_mode,
    )
    how = f"Near nodes meet more, and only distances have a meaning. {_how_much(shares[:2].sum())}"
    return Chart(result, how, f"A map of {network.nodes:,} nodes. {how}", numbers)


def _how_much(share: float) -> str:
    shown = f"These two dimensions show {percent(round(share, 2))} of the positions' spread"
    if share >= 0.8:
        return f"{shown}, so the map is a fair picture."
    return f"{shown}, so nodes that look near may lie apart in the others."


def _groups(fit: Fit, blocks: Blocks) -> dict[str, Bools]:
    """The largest blocks, one for each colour, and the rest together."""
    names = labels(block_titles(fit.network, blocks).values(), 36)
    sizes = np.bincount(blocks.membership)
    largest = np.sort(np.argsort(-sizes, kind="stable")[: len(BLOCK_COLOURS)])
    groups = {names[block]: blocks.membership == block for block in largest}
    if (others := blocks.count - len(largest)) > 0:
        groups[f"{others:,} smaller\u200b"] = ~np.isin(blocks.membership, largest)
    return groups


def _points(fit: Fit, position: Floats, groups: dict[str, Bools]) -> list[Any]:
    network, second = fit.network, fit.network.space.second
    names, many = np.array(labels(network.names), object), network.nodes > _MANY_NODES
    traces = []
    for place, (title, members) in enumerate(groups.items()):
        nodes = np.flatnonzero(members)
        marker: dict[str, Any] = block_marker(place if place < len(BLOCK_COLOURS) else -1)
        if network.two_mode:
            marker["symbol"] = np.where(second[nodes], "square-open", "circle")
        traces.append(
            (go.Scattergl if many else go.Scatter)(
                x=position[nodes, 0].round(3),
                y=position[nodes, 1].round(3),
                text=names[nodes],
                customdata=nodes,
                meta={"nodes": True},
                name=title,
                showlegend=len(groups) > 1,
                mode="markers",
                marker=marker | {"size": 4 if many else 9, "opacity": 0.8},
                hovertemplate="%{text}" + ("" if len(groups) > 1 else "<extra></extra>"),
            )
        )
    if network.two_mode:
        for title, symbol in zip(network.side_titles, ("circle", "square-open"), strict=True):
            key = block_marker(-1) | {"symbol": symbol}
            traces.append(
                go.Scatter(x=[None], y=[None], mode="markers", marker=key, name=escaped(title))
            )
    return traces
