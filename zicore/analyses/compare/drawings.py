"""Drawings of the data and of realisations, on one layout (the paper's figure 3)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Floats, Ints
from zicore.analyses.compare.pictures import Pictures
from zicore.output import theme
from zicore.output.panels import Panels
from zicore.output.theme import Chart, escaped, labels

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

    traces, shapes, tables = _legend(pictures), [], []
    for panel, (name, (first, second, lines)) in enumerate(links.items()):
        traces += [go.Scatter(meta={"model": name}, **mark, **panels.axes(panel)) for mark in marks]
        # One path draws far faster than thousands of lines, and stays a vector in an SVG.
        if path := _path(points[first], points[second], lines):
            shape = {"type": "path", "path": path, "layer": "below", "line": ink}
            shapes.append(shape | panels.refs(panel))
        ends = {"source": names[first], "target": names[second]}
        numbers = pd.DataFrame({"panel": name, **ends, "lines": lines})
        for end, place in (("source", first), ("target", second)):
            numbers[[f"{end}_x", f"{end}_y"]] = pictures.positions[place]
        tables.append(numbers)

    axis = {"visible": False, "range": [-0.04 * _CANVAS, 1.04 * _CANVAS]}
    # The legend wraps, so its room is a guess from its entries' lengths in pixels.
    length = sum(50 + 6.5 * len(trace.name) for trace in traces if trace.showlegend)
    legend = {"y": 0, "yanchor": "top", "font": {"size": 12}, "tracegroupgap": 0}
    below = 16 + 20 * int(np.ceil(length / (310 if narrow else 800)))
    result = panels.figure(traces, axis, axis, below, shapes=shapes, legend=legend)
    alt = f"Drawings of {pictures.said}."
    return Chart(result, _how(pictures), alt, pd.concat(tables, ignore_index=True))


def _how(pictures: Pictures) -> str:
    first, second = pictures.data.side_titles
    words = [
        f"Each {first} is a dot and each {second} a square, coloured by block."
        if pictures.data.two_mode
        else "Nodes are marked by block.",
        "One line stands for 1 to 9 edges, two parallel lines for 10 to 99, and so on.",
    ]
    if len(pictures.panels) > 1:
        words.append("A node has the same place in each drawing.")
    if len(pictures.drawn) < pictures.drawable:
        words.append(
            f"A part: {len(pictures.drawn):,} of the {pictures.drawable:,} nodes, taken from the "
            "largest block on, the most active first."
        )
    return " ".join(words)


def _groups(pictures: Pictures) -> tuple[Ints, dict[int, dict[str, str]]]:
    """Each drawn node's group: one of the largest blocks, or -1 for all others; and their looks."""
    block = pictures.blocks.membership[pictures.drawn]
    named = np.unique(block)[: len(theme.BLOCK_COLOURS)]
    group = np.where(np.isin(block, named), block, -1)
    return group, {int(one): theme.block_marker(one) for one in (*named, -1) if one in group}


def _legend(pictures: Pictures) -> list[Any]:
    looks, two_mode = _groups(pictures)[1], pictures.data.two_mode
    entries = [
        (str(block), escaped(pictures.block_titles[block], 36) if block >= 0 else "others", look)
        for block, look in looks.items()
    ]
    if two_mode:
        entries = [(group, name, look | {"symbol": "circle"}) for group, name, look in entries]
        sides = zip(pictures.data.side_titles, _SIDE_SYMBOLS, strict=True)
        entries += [(s, escaped(title), {"color": theme.GREY, "symbol": s}) for title, s in sides]
    empty = {"x": [None], "y": [None], "mode": "markers", "showlegend": True}
    return [
        go.Scatter(name=name, legendgroup=group, marker=look | {"size": 9}, **empty)
        for group, name, look in entries
    ]


def _node_marks(pictures: Pictures, points: Floats) -> list[dict[str, Any]]:
    """The arguments of a trace for each group."""
    network, nodes, (group, looks) = pictures.data, pictures.drawn, _groups(pictures)
    blocks = (escaped(pictures.block_titles[b], 60) for b in pictures.blocks.membership[nodes])
    names = labels(network.names[node] for node in nodes)
    text = np.array([f"{name}<br>block {b}" for name, b in zip(names, blocks, strict=True)])
    marks = []
    for block, look in looks.items():
        own = group == block
        marker: dict[str, Any] = look | {"size": float(np.clip(90 / len(points) ** 0.5, 5, 13))}
        if network.two_mode:
            symbols = [_SIDE_SYMBOLS[side] for side in network.space.second[nodes[own]].tolist()]
            marker |= {"symbol": symbols, "line": {"width": [2 * ("open" in s) for s in symbols]}}
        x, y = points[own].T.astype(np.float32)
        marks.append(
            {"x": x, "y": y, "mode": "markers", "marker": marker, "text": text[own].tolist()}
            | {"customdata": nodes[own].tolist(), "hoverinfo": "text"}
            | {"legendgroup": str(block), "showlegend": False}
        )
    return marks


def _path(start: Floats, end: Floats, lines: Ints) -> str:
    link = np.repeat(np.arange(len(lines)), lines)
    place = np.arange(len(link)) - (np.cumsum(lines) - lines)[link] - (lines[link] - 1) / 2
    along = (end - start)[link]
    across = along[:, ::-1] * [1, -1] / np.maximum(np.hypot(*along.T), 1)[:, None]
    shift = across * place[:, None] * _CANVAS / 170
    corners = np.hstack([start[link] + shift, end[link] + shift]).round().astype(int)
    return "M%d,%dL%d,%d" * len(corners) % tuple(corners.ravel().tolist())
