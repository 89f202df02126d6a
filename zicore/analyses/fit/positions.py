"""The map of a latent fit: its nodes' positions along their two widest axes."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import percent
from zicore.models.blocks.contents import block_titles
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.models.result import Fit
from zicore.output.theme import BLOCK_COLOURS, FAINT, Chart, block_marker, figure, labels

NO_GEOMETRY = (
    "There is no geometry to see. The data give the nodes no clear positions, so the latent model "
    "tells them apart only by how sociable they are."
)

_BARE = {"showticklabels": False, "showgrid": False, "showline": True, "linecolor": FAINT}
_FAIR = 0.8  # of the spread; the two axes then hold four times as much as all the others
_MANY_NODES = 2_000  # from here on, points are small and drawn by the graphics card


def position_map(fit: Fit, colour: Blocks | None = None) -> Chart:
    """`colour` is any partition of the nodes."""
    capabilities(fit.model).require("positions")
    network, parameters = fit.network, fit.fitted.node_parameters()
    axes = {title: rows[0] for title, rows in parameters.items() if title.startswith("x")}
    numbers = pd.DataFrame({"node": network.names} | axes)
    position = np.column_stack(list(axes.values()))
    if not position.any():
        hidden = {"visible": False}
        blank = figure([], height=60, xaxis=hidden, yaxis=hidden, title="No geometry to see")
        return Chart(blank, NO_GEOMETRY, NO_GEOMETRY, numbers)

    # Blocks are numbered from the largest. Each has a colour, and the rest share grey, as -1.
    group, titles = np.zeros(network.nodes, int), ["Nodes"]
    if colour is not None:
        group = np.where(colour.membership < len(BLOCK_COLOURS), colour.membership, -1)
        titles = labels([*block_titles(network, colour).values(), "Smaller groups"], 36)
        numbers.insert(1, "group", list(colour.values()))
    names, many = np.array(labels(network.names), object), network.nodes > _MANY_NODES
    traces = []
    for block in sorted(set(group), key=lambda block: (block < 0, block)):
        nodes = np.flatnonzero(group == block)
        marker: dict[str, Any] = block_marker(block) | {"size": 4 if many else 9, "opacity": 0.8}
        if network.two_mode:
            marker["symbol"] = np.where(network.space.second[nodes], "square-open", "circle")
        traces.append(
            (go.Scattergl if many else go.Scatter)(
                x=position[nodes, 0].round(3),
                y=position[nodes, 1].round(3),
                text=names[nodes],
                customdata=nodes,
                meta={"nodes": True},
                name=titles[block],
                mode="markers",
                marker=marker,
                hovertemplate="%{text}",
            )
        )
    shares = position.var(axis=0) / position.var(axis=0).sum()
    result = figure(
        traces,
        f"Widest axis ({percent(shares[0])} of the spread)",
        f"Second axis ({percent(shares[1])})",
        480,
        xaxis=_BARE,
        yaxis=_BARE | {"scaleanchor": "x"},
        showlegend=len(traces) > 1,
    )
    seen = round(shares[:2].sum(), 2)
    how = (
        "Near nodes meet more, and only distances have a meaning. These two dimensions show "
        f"{percent(seen)} of the positions' spread, so "
    ) + (
        "the map is a fair picture."
        if seen >= _FAIR
        else "nodes that look near may lie apart in the others."
    )
    if network.two_mode:
        how += " Each {} is a dot and each {} a square.".format(*network.side_titles)
    return Chart(result, how, f"A map of {network.nodes:,} nodes. {how}", numbers)
