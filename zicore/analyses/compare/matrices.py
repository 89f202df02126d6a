"""Adjacency matrices of the data and of realisations (the paper's figure 3)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from zicore._types import Ints
from zicore.analyses.compare.pictures import Axis, Pictures
from zicore.output import theme
from zicore.output.panels import Panels
from zicore.output.theme import Chart, escaped, labels

_UNOBSERVED = "rgba(140,145,155,0.45)"


def matrices(pictures: Pictures, narrow: bool = False) -> Chart:
    """One matrix for each network, on one colour scale and in one order of the nodes."""
    network, rows, columns = pictures.data, pictures.rows, pictures.columns
    counts = {name: one.matrix for name, one in pictures.panels.items()}
    top = max(2, *(int(matrix.max()) for matrix in counts.values()))
    aspect = float(np.clip(rows.bins / columns.bins, 0.5, 1.5))
    height = 300 if aspect > 1.2 else 180 if aspect < 0.7 else 255
    panels = Panels(pictures.headings, height, narrow, slim=aspect > 1.2)

    names = _names(pictures, rows), _names(pictures, columns)
    blocks = labels(pictures.blocks.labels[: max(*rows.block, *columns.block) + 1], 18)
    y, x = (
        [f"{name} (block {blocks[b]})" for name, b in zip(labels(own), axis.block, strict=True)]
        for axis, own in zip((rows, columns), names, strict=True)
    )
    pair = f"%{{y}}<br>{'to' if network.directed else 'and'} %{{x}}<br>"
    traces = []
    for panel, (name, matrix) in enumerate(counts.items()):
        meta = {"model": name, "rows": rows.block.tolist(), "columns": columns.block.tolist()}
        shared = {"x": x, "y": y, "showscale": False, "meta": meta, **panels.axes(panel)}
        traces.append(
            go.Heatmap(
                # The counts themselves, under a log colour scale: small to send, right on hover.
                z=matrix.astype(np.min_scalar_type(top) if top < 2**32 else float),
                zmin=0,
                zmax=top,
                colorscale=_log_colours(top),
                hovertemplate=pair + "%{z:,} edges<extra></extra>",
                **shared,
            )
        )
        if (unobserved := pictures.unobserved(name)).any():
            traces.append(
                go.Heatmap(
                    z=np.where(unobserved & (matrix == 0), np.float32(1), np.nan),
                    colorscale=[_UNOBSERVED, _UNOBSERVED],
                    hoverongaps=False,
                    hovertemplate=pair + "not observed<extra></extra>",
                    **shared,
                )
            )

    sides = [f"{escaped(side.label)} nodes" for side in network.sides or ()] or ["", "Nodes"]
    # Only the blocks that are as high as a label get one.
    spans = _spans(rows, 1 / (22 * min(aspect, 1)))
    titles = pictures.blocks.labels if narrow else pictures.block_titles
    result = panels.figure(
        [*traces, _colour_bar(top, pictures.binned, narrow)],
        {
            "type": "category",
            "range": [-0.5, columns.bins - 0.5],
            "showticklabels": False,
            "title_text": f"{sides[1]}, by block",
        },
        {
            "type": "category",
            "range": [rows.bins - 0.5, -0.5],
            "showticklabels": bool(spans),
            "tickvals": [y[int((start + end + 1) / 2)] for start, end in spans.values()],
            "ticktext": labels(
                [theme.brief(str(titles[b]), 22) for b in spans], 8 if narrow else 22
            ),
            "title_text": sides[0],
        },
        below=96,
        between=20,
        aspect=aspect * columns.bins / rows.bins,
        showlegend=False,
        shapes=[box | panels.refs(n) for n in range(len(counts)) for box in _outlines(pictures)],
    )
    how = _how(pictures, len(traces) > len(counts))
    return Chart(result, how, f"Matrices of {pictures.said}.", _numbers(counts, *names))


def _how(pictures: Pictures, unobserved: bool) -> str:
    words = (
        "A cell for each pair, with the nodes block by block. Colour is the number of edges, and a "
        "blank cell is a pair with none."
    )
    if unobserved:
        words += f" {pictures.on_grey}"
    if pictures.binned:
        down, across = (len(axis.nodes) / axis.bins for axis in (pictures.rows, pictures.columns))
        words += f" Binned: a cell adds up about {down:,.0f} by {across:,.0f} nodes."
    return words


def _numbers(counts: dict[str, Ints], rows: list[str], columns: list[str]) -> pd.DataFrame:
    panel, row, column = cells = np.nonzero(stacked := np.stack([*counts.values()]))
    ends = {"row": np.take(rows, row), "column": np.take(columns, column)}
    return pd.DataFrame({"panel": np.take([*counts], panel), **ends, "edges": stacked[cells]})


def _names(pictures: Pictures, axis: Axis) -> list[str]:
    names = pictures.data.names
    _, first, sizes = np.unique(axis.bin_of_place, return_index=True, return_counts=True)
    return [
        f"{size:,} nodes from {names[node]}" if size > 1 else names[node]
        for node, size in zip(axis.nodes[first], sizes, strict=True)
    ]


def _log_colours(top: int) -> list[tuple[float, str]]:
    shares = np.linspace(0, 1, 25)
    colours = sample_colorscale(list(theme.RAMP), list(shares))
    stops = [(float(top ** (share - 1)), c) for share, c in zip(shares, colours, strict=True)]
    return [(0.0, theme.CLEAR), (0.4 / top, theme.CLEAR), (0.6 / top, colours[0]), *stops]


def _colour_bar(top: int, binned: bool, narrow: bool) -> Any:
    """An empty trace that carries the scale, spaced by logarithm."""
    ticks = [10**power for power in range(len(str(top)))] if top >= 10 else [1, top]
    bar = theme.bar_below("Edges in a cell" if binned else "Edges of a pair", narrow) | {
        "tickvals": np.log10(ticks),
        "ticktext": [f"{tick:,.4g}".replace("+0", "") for tick in ticks],
    }
    marker = {"colorscale": list(theme.RAMP), "cmin": 0, "cmax": np.log10(top), "color": [0]}
    return go.Scatter(x=[None], y=[None], marker=marker | {"colorbar": bar}, mode="markers")


def _spans(axis: Axis, least: float) -> dict[int, tuple[float, float]]:
    """Where each block that fills this share of the axis begins and ends."""
    blocks, first, sizes = np.unique(axis.block, return_index=True, return_counts=True)
    return {
        int(block): (start - 0.5, start + size - 0.5)
        for block, start, size in zip(blocks, first, sizes, strict=True)
        if size >= least * axis.bins
    }


def _outlines(pictures: Pictures) -> list[dict[str, Any]]:
    """A frame, and an outline around each large block."""
    down, across = _spans(pictures.rows, 1 / 70), _spans(pictures.columns, 1 / 70)
    boxes = [((-0.5, pictures.rows.bins - 0.5), (-0.5, pictures.columns.bins - 0.5))]
    boxes += [(down[block], across[block]) for block in down if block in across]
    line = {"color": theme.GREY, "width": 0.8}
    return [
        {"type": "rect", "x0": x0, "y0": y0, "x1": x1, "y1": y1, "line": line}
        for (y0, y1), (x0, x1) in boxes
    ]
