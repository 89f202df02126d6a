"""The scorecard as a grid of measure by model: which hold, which miss, and in which direction."""

from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from zicore._words import number, percent
from zicore.analyses.scorecard.card import Scorecard, behind
from zicore.analyses.scorecard.judging import HOLDS, TOLERANCES, TOO_HIGH, TOO_LOW, UNDEFINED
from zicore.models.family import title
from zicore.network.measures.measuring import ALL_TITLES
from zicore.output.theme import Chart, figure

BY_CHANCE = "may be chance"

# Pale and opaque, so that one dark ink reads on each, on a light page and on a dark one.
_LOOKS = {
    UNDEFINED: ("", "#e6e8eb"),
    HOLDS: ("✓", "#b2e2d5"),
    BY_CHANCE: ("≈", "#dcebe6"),
    TOO_HIGH: ("▲", "#f3c76b"),
    TOO_LOW: ("▼", "#dbaed4"),
}
_INK = "#1c2026"
_ROW = 31  # pixels


class _Cell(NamedTuple):
    text: str
    hover: str
    verdict: str = UNDEFINED


def scorecard_grid(card: Scorecard) -> Chart:
    table = card.to_pandas()
    rows = {"<b>Unseen pairs</b>": _held_out_cells(card)} if card.folds else {}
    for measure in table.index.unique("measure"):
        words = f"{ALL_TITLES[measure]} ±{TOLERANCES[measure]:.0%}"
        rows[words] = [_measure_cell(table.loc[measure, name]) for name in card.fits]
    rows[ALL_TITLES["shared_links"]] = [
        _Cell(percent(share), "of a realisation's links are links of the data")
        if np.isfinite(share)
        else _Cell("–", "no realisation has a link")
        for share in card.shared_links.values()
    ]
    cells, kinds = rows.values(), list(_LOOKS)
    grid = go.Heatmap(
        x=list(map(title, card.fits)),
        y=list(rows),
        z=[[kinds.index(cell.verdict) for cell in row] for row in cells],
        text=[[cell.text for cell in row] for row in cells],
        hovertext=[[cell.hover for cell in row] for row in cells],
        texttemplate="%{text}",
        textfont={"color": _INK, "size": 11},
        hovertemplate="%{text} %{hovertext}<extra></extra>",
        zmin=0,
        zmax=len(kinds) - 1,
        colorscale=[colour for _, colour in _LOOKS.values()],
        showscale=False,
        xgap=3,
        ygap=3,
    )
    axis = {"showgrid": False, "ticks": "", "fixedrange": True}
    result = figure(
        [grid],
        height=_ROW * (len(rows) + 1),
        margin={"l": 0, "t": _ROW, "b": 0},
        xaxis=axis | {"side": "top", "autotickangles": [0, 45]},
        yaxis=axis | {"autorange": "reversed"},
    )
    how = (
        f"Each cell is how far the mean of {card.realisations:,} networks drawn from the "
        "model lies from the data: ✓ within the row's tolerance, ▲ too high, ▼ too low."
    )
    if table["by_chance"].any():
        how += " ≈ is outside it, but no further than single networks are by chance."
    numbers = table.reset_index()
    numbers["held_out"] = numbers["model"].map(card.held_out)
    return Chart(result, how, card.verdict, numbers)


def _held_out_cells(card: Scorecard) -> list[_Cell]:
    return [
        _Cell(
            f"−{percent(behind(card, name))}" if behind(card, name) else "<b>best</b>",
            f"<br>held-out log-likelihood {number(card.held_out[name])}",
        )
        for name in card.fits
    ]


def _measure_cell(row: Any) -> _Cell:
    verdict = BY_CHANCE if row["by_chance"] else str(row["verdict"])
    if verdict == UNDEFINED:
        return _Cell("–", "0 or undefined, so that no percentage can be given")
    miss = round(100 * row["miss"])
    size = f"{miss:+,}%".replace("-", "−") if miss else "0%"
    if miss >= 900:
        size = f"×{1 + row['miss']:,.0f}"
    hover = f"{verdict}<br>model {number(row['mean'])}, data {number(row['observed'])}"
    return _Cell(f"{_LOOKS[verdict][0]} {size}", hover, verdict)
