"""Where each model is wrong, by block pair; and one node's counts beside the models'."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import number
from zicore.analyses.compare.verdicts import end_titles
from zicore.analyses.explore.block_pairs import Tallies
from zicore.analyses.explore.neighbourhood import Neighbourhood
from zicore.models.blocks.partition import Blocks
from zicore.models.family import title
from zicore.network import Network
from zicore.output import theme
from zicore.output.panels import Panels
from zicore.output.theme import DATA_STYLE, Chart, Style, escaped, figure, labels, styles

# Red and blue stand for models, so too few is purple and too many orange.
_WRONG = [
    (0, "#8e63dc"),
    (0.492, "#ddd0f5"),
    (0.496, "rgba(160,160,165,0.16)"),
    (0.504, "rgba(160,160,165,0.16)"),
    (0.508, "#f7dcb4"),
    (1, "#e07b00"),
]
_MOST_ROWS, _MOST_MISSED = 12, 4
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
    looks, what = styles(tallies.expected), tallies.what(step)
    panels = Panels([(look.title, look) for look in looks.values()], 215, narrow)
    # In a two-mode network a block may lack one of the sides.
    down, across = (np.flatnonzero(tallies.pairs.any(axis=axis)) for axis in (1, 0))
    grid, places = np.ix_(down, across), np.array(tallies.blocks)
    rows, columns = places[down].tolist(), places[across].tolist()
    x = labels((blocks.labels[block] for block in columns), 20)
    y = labels((blocks.labels[b] if narrow else theme.brief(titles[b], 20) for b in rows), 20)
    observed, real = tallies.observed[..., step][grid], tallies.pairs[grid] > 0
    traces, marks = [], []
    for panel, name in enumerate(looks):
        expected = tallies.expected[name][..., step][grid]
        surplus = tallies.surplus(name, step)[grid]
        ratio = np.sign(surplus) * np.abs(np.log2((expected + 0.5) / (observed + 0.5))).clip(0.04)
        traces.append(
            go.Heatmap(
                x=x,
                y=y,
                z=np.where(real, ratio, np.nan),
                text=np.select([surplus > 0, surplus < 0], ["+", "−"], "").tolist(),
                texttemplate="%{text}",
                customdata=np.dstack([observed, expected]).tolist(),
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
        if selected[0] in rows and selected[1] in columns:
            top, left = rows.index(selected[0]) - 0.5, columns.index(selected[1]) - 0.5
            ring = {"x0": left, "x1": left + 1, "y0": top, "y1": top + 1, **panels.refs(panel)}
            marks.append(ring | {"type": "rect", "line_color": theme.TEAL, "line_width": 3})

    sides = list(map(escaped, end_titles(network).values())) if tallies.ordered else ["", ""]
    bar = theme.bar_below("Expected over observed", True) | {
        "tickvals": [-2, -1, 0, 1, 2],
        "ticktext": ["¼: too few", "½", "right", "2", "4: too many"],
    }
    result = panels.figure(
        traces,
        {"type": "category", "title_text": sides[1]},
        {"type": "category", "title_text": sides[0], "autorange": "reversed"},
        below=108,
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
    row, column = np.nonzero(tallies.distinct)
    ends = np.take(blocks.labels, places)
    numbers = {name: own[row, column, step] for name, own in tallies.series.items()}
    table = pd.DataFrame({"from_block": ends[row], "to_block": ends[column], **numbers})
    return Chart(result, how, alt, table)


def partner_counts(around: Neighbourhood, models: Iterable[str]) -> Chart:
    """Its strongest links and likeliest empty pairs, beside each model's mean and range."""
    rows = pd.concat([around.met.head(_MOST_ROWS), around.missed.head(_MOST_MISSED)])
    names = rows["Node"]
    if "Direction" in rows:
        names = rows["Direction"].map({"incoming": "from ", "outgoing": "to "}) + names

    def dots(look: Style, counts: "pd.Series[float]", **more: Any) -> Any:
        return go.Scatter(
            x=np.log1p(counts),
            y=labels(names, 18),
            orientation="h",
            offsetgroup=look.title,
            mode="markers",
            cliponaxis=False,
            text=counts.map(number),
            hovertemplate="%{y}: %{text} edges",
            customdata=rows.index.tolist(),
            meta={"nodes": True},
            **look.line,
            **more,
        )

    traces = []
    for name, look in styles(models).items():
        mean, low, high = (rows[title(name) + end] for end in (" expects", ": low", ": high"))
        reach = {
            "array": np.log1p(high) - np.log1p(mean),
            "arrayminus": np.log1p(mean) - np.log1p(low),
        }
        traces.append(dots(look, mean, error_x=reach | {"width": 0}))
    traces.insert(1, dots(DATA_STYLE, rows["Edges"], legendrank=1))  # between the two models
    result = figure(
        traces,
        "Edges",
        height=420,
        scattermode="group",
        xaxis={"tickvals": np.log1p(_TICKS), "ticktext": _TICKS},
        yaxis={"type": "category", "autorange": "reversed"},
    )
    how = (
        f"Up to {_MOST_ROWS} of its strongest links, then up to {_MOST_MISSED} of the likeliest "
        "empty pairs. A line spans 95% of a model's counts, from low to high."
    )
    return Chart(result, how, "The node's counts beside each model's expectation and range.", rows)
