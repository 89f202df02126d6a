"""Drawings of the data and of realisations, on one layout (the paper's figure 3)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._arrays import spans
from zicore._types import Floats, Ints
from zicore.analyses.compare.pictures import Pictures
from zicore.analyses.compare.verdicts import end_titles
from zicore.output import theme
from zicore.output.panels import Panels
from zicore.output.theme import Chart, escaped

_CANVAS = 2000  # coordinates are whole numbers up to this, which keeps the path short
_SIDE_SYMBOLS = ("circle", "square-open")


def drawings(pictures: Pictures, narrow: bool = False, height: int = 300) -> Chart:
    """One drawing for each network, under one legend."""
    network, points = pictures.data, pictures.positions * _CANVAS
    panels = Panels(pictures.headings, height, narrow)
    links = {name: one.lines for name, one in pictures.panels.items()}
    most = max(1, *(int(lines.sum()) for _, _, lines in links.values()))
    ink = {"color": f"rgba(128,134,145,{np.clip(14 / most**0.5, 0.07, 0.7):.2f})", "width": 0.8}
    names, marks = np.array(network.names, object)[pictures.drawn], _node_marks(pictures, points)
    traces, shapes, tables = [], [], []
    for panel, (name, (first, second, lines)) in enumerate(links.items()):
        traces += [
            go.Scatter(meta={"model": name}, showlegend=not panel, **mark, **panels.axes(panel))
            for mark in marks
        ]
        # One path draws far faster than thousands of lines, and stays a vector in an SVG.
        if path := _path(points[first], points[second], lines):
            shape = {"type": "path", "path": path, "layer": "below", "line": ink}
            shapes.append(shape | panels.refs(panel))
        ends = {"source": names[first], "target": names[second]}
        tables.append(pd.DataFrame({"panel": name, **ends, "lines": lines}))

    axis = {"visible": False, "range": [-0.04 * _CANVAS, 1.04 * _CANVAS]}
    # The legend wraps, so its room is a guess from its entries' lengths in pixels.
    length = sum(50 + 6.5 * len(mark["name"]) for mark in marks)
    legend = {
        "y": 0,
        "yanchor": "top",
        "font_size": 12,
        "tracegroupgap": 0,
        "itemsizing": "constant",
    }
    below = 16 + 20 * int(np.ceil(length / (310 if narrow else 800)))
    result = panels.figure(traces, axis, axis, below, shapes=shapes, legend=legend)
    alt = f"Drawings of {pictures.said}."
    return Chart(result, _how(pictures), alt, pd.concat(tables, ignore_index=True))


def _how(pictures: Pictures) -> str:
    words = "Nodes are marked by block."
    if pictures.data.two_mode:
        first, second = end_titles(pictures.data).values()
        words = f"Each {first} is a dot and each {second} a square, coloured by block."
    if len(pictures.drawn) < pictures.drawable:
        words += (
            f" A part: {len(pictures.drawn):,} of the {pictures.drawable:,} nodes, taken from the "
            "largest block on, the most active first."
        )
    return f"{words} One line stands for 1 to 9 edges, two parallel lines for 10 to 99, and so on."


def _node_marks(pictures: Pictures, points: Floats) -> list[dict[str, Any]]:
    """The arguments of a trace for each of the largest blocks, and of one for all others."""
    network, nodes, titles = pictures.data, pictures.drawn, pictures.block_titles
    block, second = pictures.blocks.membership[nodes], network.space.second[nodes]
    group = np.where(np.isin(block, np.unique(block)[: len(theme.BLOCK_COLOURS)]), block, -1)
    marks = []
    for one in pd.unique(group):
        own = np.flatnonzero(group == one)
        own = own[np.argsort(second[own])]  # the legend shows the first node's symbol
        marker: dict[str, Any] = {"size": np.clip(90 / len(nodes) ** 0.5, 5, 13)}
        marker |= theme.block_marker(one)
        if network.two_mode:
            marker |= {
                "symbol": np.take(_SIDE_SYMBOLS, second[own] * 1),
                "line_width": 2 * second[own],
            }
        x, y = points[own].T.astype(np.float32)
        marks.append(
            {
                "x": x,
                "y": y,
                "mode": "markers",
                "marker": marker,
                "name": escaped(titles[one], 36) if one >= 0 else "others",
                "legendgroup": str(one),
                "text": [
                    f"{escaped(network.names[node])}<br>block {escaped(titles[b], 60)}"
                    for node, b in zip(nodes[own], block[own], strict=True)
                ],
                "hoverinfo": "text",
                "customdata": nodes[own].tolist(),
            }
        )
    return marks


def _path(start: Floats, end: Floats, lines: Ints) -> str:
    link, place = spans(lines)
    along = (end - start)[link]
    across = along[:, ::-1] * [1, -1] / np.maximum(np.hypot(*along.T), 1)[:, None]
    shift = across * (place - (lines[link] - 1) / 2)[:, None] * _CANVAS / 170
    corners = np.hstack([start[link] + shift, end[link] + shift]).round().astype(int)
    return "M%d,%dL%d,%d" * len(corners) % tuple(corners.ravel().tolist())
