"""The scorecard as a grid of measure by model: which hold, which miss, and in which direction."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._words import number, percent
from zicore.analyses.scorecard.card import (
    BY_CHANCE,
    HOLDS,
    TOLERANCES,
    TOO_HIGH,
    TOO_LOW,
    UNDEFINED,
    Scorecard,
)
from zicore.models.family import titles
from zicore.network.measures.measuring import ALL_TITLES
from zicore.output.theme import Chart, figure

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


def scorecard_grid(card: Scorecard, narrow: bool = False) -> Chart:
    """`narrow` is for a phone, where the titles must wrap."""
    gap = "<br>" if narrow else " "
    rows = {"<b>Unseen pairs</b>": _held_out_cells(card)} if card.held_out else {}
    for measure in card.table.index.unique("measure"):
        title = f"{ALL_TITLES[measure].replace(' of ', gap + 'of ')} ±{TOLERANCES[measure]:.0%}"
        own = card.table.loc[[measure]]
        rows[title] = [_measure_cell(row, narrow) for _, row in own.iterrows()]
    rows[ALL_TITLES["shared_links"].replace(" with ", gap + "with ")] = [
        _Cell(percent(share), "of a realisation's links are links of the data")
        if np.isfinite(share)
        else _Cell("–", "no realisation has a link")
        for share in card.shared_links.values()
    ]

    names = list(titles(card.fits).values())
    cells, kinds = list(rows.values()), list(_LOOKS)
    places = [(row, column) for row in range(len(cells)) for column in range(len(names))]
    colours = go.Heatmap(
        z=[[kinds.index(cell.verdict) for cell in row] for row in cells],
        zmin=0,
        zmax=len(kinds) - 1,
        colorscale=[(k / (len(kinds) - 1), _LOOKS[kind][1]) for k, kind in enumerate(kinds)],
        showscale=False,
        xgap=3,
        ygap=3,
        text=[[f"{cell.text} {cell.hover}" for cell in row] for row in cells],
        hovertemplate="%{text}<extra></extra>",
    )
    words = go.Scatter(
        x=[column for _, column in places],
        y=[row for row, _ in places],
        text=[cells[row][column].text for row, column in places],
        mode="text",
        textfont={"size": 10 if narrow else 14, "color": _INK},
        hoverinfo="skip",
    )
    heads = [name.replace("-", "-<br>").replace(" ", "<br>") if narrow else name for name in names]
    axis = {
        "showgrid": False,
        "ticks": "",
        "ticklen": 0,
        "fixedrange": True,
        "tickfont": {"size": 10 if narrow else 13},
    }
    result = figure(
        [colours, words],
        height=_ROW * len(rows) + (52 if narrow else 32),
        showlegend=False,
        margin={"l": 0, "r": 0, "t": 28, "b": 0},
        xaxis=axis
        | {
            "side": "top",
            "tickvals": list(range(len(names))),
            "ticktext": [f"<b>{heads[0]}</b>", *heads[1:]],
            "tickangle": 0,
            "range": (-0.5, len(names) - 0.5),
        },
        yaxis=axis
        | {
            "tickvals": list(range(len(rows))),
            "ticktext": list(rows),
            "range": (len(rows) - 0.5, -0.5),
        },
    )
    how = (
        f"Each cell is how far the mean of {card.drawn.realisations:,} networks drawn from the "
        "model lies from the data: ✓ within the row's tolerance, ▲ too high, ▼ too low."
    )
    if card.table["by_chance"].any():
        how += " ≈ is outside it, but no further than single networks are by chance."
    numbers = card.table.reset_index()
    numbers["held_out"] = numbers["model"].map(card.held_out)
    return Chart(result, how, card.verdict, numbers)


def _held_out_cells(card: Scorecard) -> list[_Cell]:
    return [
        _Cell(
            "<b>best</b>" if name == card.best else f"−{percent(card.behind[name])}",
            f"<br>held-out log-likelihood {number(card.held_out[name])}",
        )
        for name in card.fits
    ]


def _measure_cell(row: "pd.Series[float]", narrow: bool) -> _Cell:
    verdict = BY_CHANCE if row["by_chance"] else str(row["verdict"])
    if verdict == UNDEFINED:
        return _Cell("–", "0 or undefined, so that no percentage can be given")
    miss = round(100 * row["miss"])
    size = f"{miss:+,}%".replace("-", "−") if miss else "0%"
    if miss >= 900:
        size = f"×{1 + row['miss']:,.0f}"
    text = _LOOKS[verdict][0] + (size.lstrip("+") if narrow else f" {size}")
    hover = f"{verdict}<br>model {number(row['mean'])}, data {number(row['observed'])}"
    return _Cell(text, hover, verdict)
