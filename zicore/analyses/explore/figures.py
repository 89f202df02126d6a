"""Where each model is wrong, by block pair; and one node among its partners."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._types import Floats
from zicore._words import counted, number
from zicore.analyses.compare.verdicts import end_titles
from zicore.analyses.explore.block_pairs import Tallies
from zicore.analyses.explore.neighbourhood import Neighbourhood
from zicore.models.blocks.partition import Blocks
from zicore.network import Network
from zicore.output import theme
from zicore.output.panels import Panels
from zicore.output.theme import DATA_STYLE, GREY, Chart, escaped, figure, labels, styles

# Red and blue stand for models, so too few is purple and too many orange.
_WRONG = [
    (0, "#8e63dc"),
    (0.492, "#ddd0f5"),
    (0.496, "rgba(160,160,165,0.16)"),
    (0.504, "rgba(160,160,165,0.16)"),
    (0.508, "#f7dcb4"),
    (1, "#e07b00"),
]
_MOST_DRAWN, _MOST_ROWS, _MOST_MISSED = 50, 12, 4
_TICKS = [0, 3, *(10**power for power in range(16))]


def wrong_block_pairs(
    tallies: Tallies,
    network: Network,
    blocks: Blocks,
    titles: Sequence[str],
    step: int,
    selected: tuple[int, int],
    narrow: bool = False,
) -> Chart:
    """For each model, the block pairs with too many or too few pairs of `least[step]` edges."""
    looks, least = styles(tallies.expected), int(tallies.least[step])
    what = "links" if least == 1 else f"pairs with {least:,} edges or more"
    panels = Panels([(look.title, look) for look in looks.values()], 215, narrow)
    # In a two-mode network a block may lack one of the sides.
    down, across = (np.flatnonzero(tallies.pairs.any(axis=axis)) for axis in (1, 0))
    grid, places = np.ix_(down, across), np.array(tallies.blocks)
    rows, columns = places[down].tolist(), places[across].tolist()
    y, x = (labels((titles[block] for block in axis), 60) for axis in (rows, columns))
    observed, real = tallies.observed[..., step][grid], tallies.pairs[grid] > 0
    distinct = np.nonzero(tallies.distinct[grid])
    numbers = {
        "from_block": np.take(blocks.labels, rows)[distinct[0]],
        "to_block": np.take(blocks.labels, columns)[distinct[1]],
        "observed": observed[distinct],
    }
    traces, marks = [], []
    for panel, name in enumerate(looks):
        expected = tallies.expected[name][..., step][grid]
        surplus = tallies.surplus(name, step)[grid]
        ratio = np.sign(surplus) * np.abs(np.log2((expected + 0.5) / (observed + 0.5))).clip(0.04)
        traces.append(
            go.Heatmap(
                x=x,
                y=y,
                z=np.where(real, ratio, np.nan).astype(np.float32),
                text=np.select([surplus > 0, surplus < 0], ["+", "−"], "").tolist(),
                texttemplate="%{text}",
                textfont={"size": 14 if len(rows) < 14 else 9, "color": "#20242b"},
                customdata=np.dstack([observed, expected]).round(1).tolist(),
                hovertemplate=f"%{{y}}<br>{'to' if network.directed else 'and'} %{{x}}<br>{what}: "
                "%{customdata[0]:,} observed, %{customdata[1]:,.1f} expected<extra></extra>",
                hoverongaps=False,
                coloraxis="coloraxis",
                xgap=1,
                ygap=1,
                meta={"model": name, "rows": rows, "columns": columns},
                **panels.axes(panel),
            )
        )
        numbers[name] = expected[distinct]
        if selected[0] in rows and selected[1] in columns:
            top, left = rows.index(selected[0]) - 0.5, columns.index(selected[1]) - 0.5
            ring = {"x0": left, "x1": left + 1, "y0": top, "y1": top + 1, **panels.refs(panel)}
            marks.append(ring | {"type": "rect", "line_color": theme.TEAL, "line_width": 3})

    sides = list(map(escaped, end_titles(network).values())) if tallies.ordered else ["", ""]
    down_words = [blocks.labels[b] if narrow else theme.brief(titles[b], 20) for b in rows]
    axis = {"type": "category", "fixedrange": True}
    bar = theme.bar_below("Expected over observed", True) | {
        "tickvals": [-2, -1, 0, 1, 2],
        "ticktext": ["¼: too few", "½", "right", "2", "4: too many"],
    }
    result = panels.figure(
        traces,
        axis
        | {
            "tickvals": x,
            "ticktext": labels([blocks.labels[b] for b in columns], 8),
            "range": [-0.6, len(x) - 0.4],
            "title_text": sides[1],
        },
        axis
        | {
            "tickvals": y,
            "ticktext": labels(down_words, 20),
            "range": [len(y) - 0.4, -0.6],
            "title_text": sides[0],
        },
        below=100,
        between=30,
        aspect=None,
        shapes=marks,
        showlegend=False,
        coloraxis={"colorscale": _WRONG, "cmin": -2, "cmax": 2, "colorbar": bar},
    )
    how = f"+ marks too many {what}, − too few, and grey is within chance."
    if len(tallies.blocks) < blocks.count:
        how += f" These are {len(tallies.blocks)} of {blocks.count:,} blocks, the largest first."
    if tallies.realisations:
        how += f" Expectations are means of {tallies.realisations} realisations."
    alt = f"Expected against observed {what} by block pair, under each model."
    return Chart(result, how, alt, pd.DataFrame(numbers))


def partners_drawn(
    around: Neighbourhood, network: Network, blocks: Blocks, titles: Sequence[str]
) -> Chart:
    """The node in the middle, and on a circle by block those it met and should have met."""
    met = around.met[around.met["partner"] != around.node].groupby("partner")["count"].sum()
    missed = around.missed["partner"].head(_MOST_MISSED)
    missed = missed[~missed.isin([*met.index, around.node])].unique()
    counts = pd.concat([met.nlargest(_MOST_DRAWN), pd.Series(0, missed, int)])
    order = np.lexsort((-counts, blocks.membership[counts.index.to_numpy(int)]))
    nodes, count = counts.index.to_numpy(int)[order], counts.to_numpy()[order]
    angle = np.pi / 2 - 2 * np.pi * (np.arange(len(nodes)) + 0.5) / max(len(nodes), 1)
    points = np.column_stack([np.cos(angle), np.sin(angle)])

    among = network.to_matrix()[nodes][:, nodes].tocoo()
    traces = [_lines(points[among.row], points[among.col], "rgba(140,145,155,0.13)", 0.7)]
    digits = np.where(count > 0, np.log10(np.maximum(count, 1)).astype(int) + 1, 0)
    for size in np.unique(digits):
        ends = points[digits == size]
        spokes = _lines(0 * ends, ends, GREY, np.clip(1.4 * size - 0.5, 1, 7))
        traces.append(spokes.update(line_dash="solid" if size else "dot"))

    said = [counted(int(n), "edge") if n else "did not meet" for n in count]
    everyone, x, y = np.append(nodes, around.node), *np.vstack([points, [0, 0]]).T
    block, hollow = blocks.membership[everyone], np.append(count == 0, False)
    looks = pd.DataFrame(
        theme.block_marker(b if b < len(theme.BLOCK_COLOURS) else -1) for b in block
    )
    traces.append(
        go.Scatter(
            x=x,
            y=y,
            mode="markers",
            marker_color=looks["color"],
            marker_symbol=looks["symbol"] + np.where(hollow, "-open", ""),
            marker_size=[*[11] * len(nodes), 22],
            marker_line_width=2 * hollow,
            marker_opacity=1,
            text=[
                f"{escaped(network.names[node])}<br>block {escaped(titles[own], 60)}<br>{words}"
                for node, own, words in zip(everyone, block, [*said, "this node"], strict=True)
            ],
            hoverinfo="text",
            customdata=everyone.tolist(),
            meta={"nodes": True},
        )
    )
    names = [network.names[node] for node in nodes]
    axis = {"visible": False, "range": [-1.58, 1.58], "constrain": "domain", "fixedrange": True}
    result = figure(
        traces,
        height=400,
        showlegend=False,
        annotations=list(map(_spoke_label, names, angle)),
        xaxis=axis,
        yaxis=axis | {"scaleanchor": "x"},
        margin=dict.fromkeys("lrtb", 4),
    )
    how = "Its partners, marked by block. Thicker lines have more edges."
    if len(missed):
        how += " A dotted one leads to a node that it should have met."
    if len(met) > _MOST_DRAWN:
        how += f" These are the {_MOST_DRAWN} strongest."
    alt = f"{network.names[around.node]} and its partners around it."
    return Chart(result, how, alt, pd.DataFrame({"partner": names, "edges": count}))


def _lines(start: Floats, end: Floats, colour: str, width: float) -> Any:
    x, y = np.stack([start, end, np.nan * start], axis=1).reshape(-1, 2).T.astype(np.float32)
    return go.Scatter(
        x=x, y=y, mode="lines", line={"color": colour, "width": width}, hoverinfo="skip"
    )


def _spoke_label(name: str, angle: float) -> dict[str, Any]:
    """A name along its spoke, so that names cannot run into each other."""
    reach = 1.11 + 0.021 * min(len(name), 11)
    return {
        "text": escaped(name, 11),
        "x": reach * np.cos(angle),
        "y": reach * np.sin(angle),
        "textangle": (90 - np.degrees(angle)) % 180 - 90,
        "font_size": 11,
        "showarrow": False,
    }


def partner_counts(around: Neighbourhood, network: Network) -> Chart:
    """Its strongest links and likeliest empty pairs, beside each model's mean and range."""
    rows = pd.concat([around.met.head(_MOST_ROWS), around.missed.head(_MOST_MISSED)])
    looks, y = styles(around.outlooks), np.arange(len(rows))
    names = [network.names[partner] for partner in rows["partner"]]
    if network.directed:
        names = np.char.add(np.where(rows["incoming"], "from ", "to "), names).tolist()
    shared = {"mode": "markers", "hoverinfo": "text", "meta": {"nodes": True}}
    shared["customdata"] = rows["partner"].tolist()
    said = [
        f"{escaped(n)}: {counted(c, 'edge')}" for n, c in zip(names, rows["count"], strict=True)
    ]
    traces = []
    for place, (name, look) in enumerate(looks.items()):
        mean, low, high = (rows[f"{name} {part}"] for part in ("expected", "low", "high"))
        height = y + 0.44 * (place - (len(looks) - 1) / 2)
        start, end = (np.column_stack([np.log1p(one), height]) for one in (low, high))
        traces.append(_lines(start, end, look.colour, 2).update(showlegend=False, opacity=0.55))
        text = [
            f"{words}<br>{look.title} expects {number(m)} ({a:,} to {b:,})"
            for words, m, a, b in zip(said, mean, low, high, strict=True)
        ]
        traces.append(go.Scatter(x=np.log1p(mean), y=height, text=text, **shared, **look.line))
    data = go.Scatter(
        x=np.log1p(rows["count"]), y=y, text=said, legendrank=1, **shared, **DATA_STYLE.line
    )
    result = figure(
        [*traces, data.update(marker_size=11)],
        "Edges",
        height=400,
        xaxis={"tickvals": np.log1p(_TICKS), "ticktext": _TICKS},
        yaxis={"tickvals": y, "ticktext": labels(names, 18), "range": [len(y) - 0.5, -0.5]},
    )
    how = (
        f"Up to {_MOST_ROWS} of its strongest links, then up to {_MOST_MISSED} of the likeliest "
        "empty pairs. A line spans 95% of a model's counts."
    )
    numbers = rows.assign(partner=names).drop(columns="incoming")
    alt = f"The counts of {network.names[around.node]} beside each model's expectation and range."
    return Chart(result, how, alt, numbers)
