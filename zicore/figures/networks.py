"""Adjacency matrices and drawings of the data and of realisations (the paper's figure 3)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.figures import theme
from zicore.figures.pictures import DATA, Pictures
from zicore.figures.theme import Chart, figure, labels, styles

_CANVAS = 2000  # coordinates are whole numbers up to this, which keeps the path short
_MOST_BLOCKS_NAMED = 14
_BARE = {"showgrid": False, "ticks": "", "zeroline": False, "constrain": "domain"}


def matrices(pictures: Pictures) -> dict[str, Chart]:
    """One matrix for each network, on one colour scale."""
    counts = {name: pictures.matrix(name) for name in pictures.networks}
    top = max(2, *(int(matrix.max()) for matrix in counts.values()))
    rows = _row_names(pictures)
    shown = labels(rows)
    how = (
        "A row and a column for each node, block by block. Colour is the number of edges, on "
        f"one log scale, and a blank cell is a pair that never met. {pictures.matrix_note}"
    )
    charts = {}
    for name, matrix in counts.items():
        binned = pictures.bins < len(pictures.order)
        heatmap = go.Heatmap(
            # The counts themselves, under a log colour scale: small to send, and right on hover.
            z=matrix.astype(np.min_scalar_type(top) if top < 2**32 else float),
            x=shown,
            y=shown,
            zmin=0,
            zmax=top,
            colorscale=_log_colours(top),
            showscale=False,
            hovertemplate=f"%{{y}}<br>{'to' if pictures.networks[name].directed else 'and'} "
            "%{x}<br>%{z:,} edges<extra></extra>",
        )
        result = figure([heatmap, _colour_bar(top, binned)], "Nodes, by block", "", 385)
        _panel(result, pictures, name, margin={"l": 30, "r": 4, "t": 56, "b": 70}, showlegend=False)
        _mark_blocks(result, pictures, shown)
        row, column = np.nonzero(matrix)
        names = np.array(rows, object)
        numbers = pd.DataFrame(
            {"row": names[row], "column": names[column], "edges": matrix[row, column]}
        )
        charts[name] = Chart(result, how.strip(), f"Matrix of {_heading(pictures, name)}.", numbers)
    return charts


def drawings(pictures: Pictures) -> dict[str, Chart]:
    """One drawing for each network, on one layout."""
    nodes = pictures.order[: len(pictures.positions)]
    names = [pictures.networks[DATA].names[node] for node in nodes]
    block, points = pictures.blocks.membership[nodes], pictures.positions * _CANVAS
    block_names, shown = (
        labels(pictures.blocks.labels[: block.max() + 1], 18),
        np.array(labels(names)),
    )
    marks = _node_marks(points, block, shown, block_names)
    links = {name: pictures.drawn_links(name) for name in pictures.networks}
    most = max(1, *(int(lines.sum()) for _, _, lines in links.values()))
    ink = f"rgba(128,134,145,{np.clip(14 / most**0.5, 0.07, 0.7):.2f})"
    how = (
        "Nodes keep their place, and are marked by block. One line stands for 1 to 9 edges, "
        f"two parallel lines for 10 to 99, and so on. {pictures.drawing_note}"
    )
    charts = {}
    for name, (first, second, lines) in links.items():
        # One path draws far faster than thousands of lines, and stays a vector in an SVG.
        path = _path(points[first], points[second], lines)
        shapes = [
            {"type": "path", "path": path, "layer": "below", "line": {"color": ink, "width": 0.8}}
        ]
        result = figure(marks, height=400, shapes=shapes if path else [])
        legend = {"y": 0, "yanchor": "top", "font": {"size": 11}, "title": {"text": "Block"}}
        _panel(result, pictures, name, margin={"l": 4, "r": 4, "t": 30, "b": 76}, legend=legend)
        reach = [-0.04 * _CANVAS, 1.04 * _CANVAS]
        result.update_xaxes(visible=False, range=reach).update_yaxes(visible=False, range=reach)
        ends = np.array(names, object)
        numbers = pd.DataFrame({"source": ends[first], "target": ends[second], "lines": lines})
        for end, place in (("source", first), ("target", second)):
            numbers[[f"{end}_x", f"{end}_y"]] = pictures.positions[place]
        charts[name] = Chart(
            result, how.strip(), f"Drawing of {_heading(pictures, name)}.", numbers
        )
    return charts


def _heading(pictures: Pictures, name: str) -> str:
    return f"{_style(pictures, name).title}: {counted(pictures.networks[name].links, 'link')}"


def _style(pictures: Pictures, name: str) -> theme.Style:
    return styles(list(pictures.networks)[1:]).get(name, theme.DATA_STYLE)


def _panel(result: Any, pictures: Pictures, name: str, **layout: Any) -> None:
    colour = {} if name == DATA else {"color": _style(pictures, name).colour}
    title = {"text": _heading(pictures, name), "x": 0.02, "font": {"size": 15, **colour}}
    title |= {"y": 1, "yanchor": "top", "pad": {"t": 10}}
    result.update_layout(title=title, xaxis=_BARE, yaxis=_BARE | {"scaleanchor": "x"}, **layout)


def _row_names(pictures: Pictures) -> list[str]:
    names = pictures.networks[DATA].names
    if pictures.bins == len(names):
        return [names[node] for node in pictures.order]
    _, first, sizes = np.unique(pictures.bin_of_place, return_index=True, return_counts=True)
    return [
        f"{size:,} nodes from {names[node]}"
        for node, size in zip(pictures.order[first], sizes, strict=True)
    ]


def _log_colours(top: int) -> list[tuple[float, str]]:
    from plotly.colors import sample_colorscale

    shares = np.linspace(0, 1, 25)
    colours = sample_colorscale(list(theme.RAMP), list(shares))
    stops = [(float(top ** (share - 1)), c) for share, c in zip(shares, colours, strict=True)]
    return [(0.0, theme.CLEAR), (0.4 / top, theme.CLEAR), (0.6 / top, colours[0]), *stops]


def _colour_bar(top: int, binned: bool) -> Any:
    """An empty trace that carries the scale, spaced by logarithm."""
    ticks = [10**power for power in range(len(str(top)))] if top >= 10 else [1, top]
    bar = {
        "orientation": "h",
        "y": -0.02,
        "yanchor": "top",
        "thickness": 9,
        "len": 0.9,
        "outlinewidth": 0,
        "tickvals": np.log10(ticks),
        "ticktext": [f"{tick:,}" if tick < 10**4 else f"1e{len(str(tick)) - 1}" for tick in ticks],
        "title": {
            "text": "Edges in a cell" if binned else "Edges of a pair",
            "side": "bottom",
            "font": {"size": 13},
        },
    }
    marker = {"colorscale": list(theme.RAMP), "cmin": 0, "cmax": np.log10(top), "color": [0]}
    return go.Scatter(x=[None], y=[None], marker=marker | {"colorbar": bar}, mode="markers")


def _mark_blocks(result: Any, pictures: Pictures, shown: list[str]) -> None:
    """A frame, an outline around each large block, and its name."""
    size, sizes = (
        pictures.bins,
        np.array(pictures.blocks.sizes) * pictures.bins / len(pictures.order),
    )
    ends = np.cumsum(sizes) - 0.5
    large = np.flatnonzero(sizes >= size / 70)
    boxes = [(-0.5, size - 0.5), *((ends[b] - sizes[b], ends[b]) for b in large)]
    line = {"color": theme.GREY, "width": 0.8}
    shapes = [{"type": "rect", "x0": a, "y0": a, "x1": b, "y1": b, "line": line} for a, b in boxes]
    named = large[sizes[large] >= size / 22]
    ticks = {
        "tickvals": [shown[int(ends[b] + 0.5 - sizes[b] / 2)] for b in named],
        "ticktext": labels((pictures.blocks.labels[b] for b in named), 8),
        "showticklabels": bool(len(named)),
    }
    above = {"side": "top", "title": {"standoff": 6, "font": {"size": 13}}, "showticklabels": False}
    result.update_layout(
        shapes=shapes,
        xaxis={"type": "category", "range": [-0.5, size - 0.5], **above},
        yaxis={"type": "category", "range": [size - 0.5, -0.5], **ticks},
    )


def _node_marks(points: Floats, block: Ints, shown: Any, block_names: list[str]) -> list[Any]:
    """A trace for each of the largest blocks, and one for all the others."""
    marks, group = [], np.minimum(block, _MOST_BLOCKS_NAMED)
    for index in np.unique(group):
        own, named = group == index, index < _MOST_BLOCKS_NAMED
        marker = {
            "color": theme.BLOCK_COLOURS[index % len(theme.BLOCK_COLOURS)] if named else theme.GREY,
            "symbol": theme.BLOCK_SYMBOLS[index % len(theme.BLOCK_SYMBOLS)],
            "size": float(np.clip(90 / len(points) ** 0.5, 5, 13)),
        }
        text = [
            f"{n}<br>block {block_names[b]}" for n, b in zip(shown[own], block[own], strict=True)
        ]
        x, y = points[own].T.astype(np.float32)
        name = block_names[index] if named else "others"
        marks.append(
            go.Scatter(
                x=x, y=y, mode="markers", marker=marker, name=name, text=text, hoverinfo="text"
            )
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
