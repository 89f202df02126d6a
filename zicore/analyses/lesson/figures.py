"""The lesson's figures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._seeds import generator
from zicore._words import listing, number, percent
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.growth import STEPS
from zicore.analyses.lesson.coin import CoinGame
from zicore.analyses.lesson.filling import NEVER, Filling
from zicore.models.family import STRUCTURES, title
from zicore.output.theme import (
    BLUE,
    CLEAR,
    DATA_STYLE,
    FAINT,
    GREY,
    RED,
    TEAL,
    Chart,
    Style,
    figure,
    log_axis,
    styles,
)

FIRST_FRAME = 2
"""Where the film stands before it is played."""

_GUESSED = 40  # the side of the square that shows a guess
_SQUARES = "Each small square is a pair, filled once it has met."
_RANDOM = Style("Random, G(N,p)", RED)
YOURS = Style("Yours", "#b553a6", "dash", "triangle-up")


def guessed_pairs(share: float) -> Chart:
    """A network in which this share of the pairs have met."""
    order = generator(0).permutation(_GUESSED**2).reshape(_GUESSED, _GUESSED)
    squares = go.Heatmap(
        z=(order < round(share * order.size)).astype(np.uint8),
        zmin=0,
        zmax=1,
        colorscale=["rgba(140,145,155,0.12)", TEAL],
        showscale=False,
        hoverinfo="skip",
        xgap=1,
        ygap=1,
    )
    words = f"Your guess: {share:.0%}"
    bare = {"visible": False, "constrain": "domain"}
    result = figure(
        [squares],
        height=330,
        showlegend=False,
        xaxis=bare,
        yaxis=bare | {"scaleanchor": "x"},
        annotations=_above([words], (0.5,)),
        margin={"l": 0, "b": 4},
    )
    return Chart(result, _SQUARES, f"{words} of pairs have met.", pd.DataFrame({"guess": [share]}))


def met_pairs(filling: Filling, narrow: bool = False) -> Chart:
    """The real and the random network at the end."""
    height, margin = 210 if narrow else 330, {"l": 0, "b": 4}
    result = figure(_squares(filling, STEPS), height=height, showlegend=False, margin=margin)
    _lay_out_squares(result, filling, [(0.0, 0.49), (0.51, 1.0)])
    words = _headings(filling.density, filling.random_density)
    result.update_layout(annotations=_above(words, (0.245, 0.755)))
    numbers = pd.DataFrame(
        {"network": ["real", "random"], "density": [filling.density, filling.random_density]}
    )
    return Chart(result, _SQUARES + filling.note, f"Pairs that met. {listing(words)}.", numbers)


def filling_film(filling: Filling, narrow: bool = False) -> Chart:
    """The browser plays it alone: a frame only moves the threshold of the two colour scales.

    `narrow` puts the curves under the squares, for a phone.
    """
    curve = filling.curve
    assert curve is not None, "a film needs times"
    squares = [(0.0, 0.49), (0.51, 1.0)] if narrow else [(0.0, 0.32), (0.34, 0.66)]
    rho, real, random = (np.append(0, column) for column in curve.to_numpy().T)

    def lines(step: int) -> list[Any]:
        return [
            go.Scatter(
                x=rho[: step + 1],
                y=100 * density[: step + 1],
                xaxis="x3",
                yaxis="y3",
                mode="lines",
                hovertemplate="%{y:.1f}% have met, at %{x:.2f} edges per pair",
                **look.line,
            )
            for density, look in ((real, DATA_STYLE), (random, _RANDOM))
        ]

    def heading(step: int) -> list[dict[str, Any]]:
        return _above(_headings(real[step], random[step]), [sum(ends) / 2 for ends in squares])

    result = figure(
        [*_squares(filling, FIRST_FRAME), *lines(FIRST_FRAME)],
        height=430 if narrow else 340,
        annotations=heading(FIRST_FRAME),
        margin={"l": 4, "t": 30, "b": 40},
    )
    _lay_out_squares(result, filling, squares, 0.57 if narrow else 0.0)
    result.frames = [
        go.Frame(
            name=str(step),
            data=[
                *({"type": "heatmap", "colorscale": _met_by(step, c)} for c in (GREY, RED)),
                *lines(step),
            ],
            layout={"annotations": heading(step)},
        )
        for step in range(1, STEPS + 1)
    ]
    result.update_layout(
        xaxis3={
            "domain": (0.2 if narrow else 0.73, 1),
            "anchor": "y3",
            "range": (0, 1.03 * rho[-1]),
            "title": {"text": "Edges per pair", "standoff": 4},
        },
        yaxis3={
            "domain": (0, 0.47 if narrow else 1),
            "anchor": "x3",
            "range": (0, 102),
            "title": {"text": "Pairs that have met (%)", "standoff": 8},
        },
        legend={"x": 1, "xanchor": "right", "y": 0.48 if narrow else 1.01},
    )
    how = f"{_SQUARES} Press Play, or move the slider.{filling.note}"
    alt = "The pairs that have met so far, in the real network and in a random one."
    return Chart(result, how, alt, curve.reset_index())


def coin_and_die(game: CoinGame, q: float, rate: float, solved: bool, log: bool) -> Chart:
    """The student's coin and die over the data; once `solved`, the best ones too."""
    observed, hover = game.observed, "%{y:.1f}% of pairs"
    lines = {"yours": (YOURS, game.shares(q, rate))}
    if solved:
        best = game.shares(*game.best())
        lines["zi-gnp"] = Style("Best coin and die", BLUE, "dash", "diamond"), best
        lines["gnp"] = Style("Best die alone", RED), game.shares(*game.best(False))
    traces = []
    # The empty pairs get a scale of their own, on which they do not dwarf the rest.
    for bins, axes in ((observed.index[:1], ""), (observed.index[1:], "2")):
        place = {"x": bins, "xaxis": f"x{axes}", "yaxis": f"y{axes}", "hovertemplate": hover}
        place["showlegend"] = bool(axes)
        traces.append(go.Bar(y=100 * observed[bins], **place, **DATA_STYLE.bar))
        traces += [
            go.Scatter(y=100 * own[bins], **place, **look.line) for look, own in lines.values()
        ]
    top = 200 * observed.iloc[1:].max()
    scale = (
        log_axis(top / 1000, top) | {"range": np.log10([top / 1000, top])}
        if log
        else {"range": (0, top)}
    )
    result = figure(
        traces,
        "Empty",
        "Share of pairs (%)",
        330,
        hovermode="x unified",
        xaxis={"type": "category", "domain": (0, 0.12)},
        yaxis={"range": (0, 104)},
        xaxis2={"type": "category", "domain": (0.24, 1), "title": "Edges between a pair"},
        yaxis2=scale | {"anchor": "x2"},
    )
    numbers = pd.DataFrame({"observed": observed} | {key: own[1] for key, own in lines.items()})
    alt = (
        f"Empty pairs: {percent(observed.iloc[0])} in the data, and "
        f"{percent(numbers['yours'].iloc[0])} with your settings."
    )
    how = "A good fit runs along the tops of the grey bars."
    return Chart(result, how, alt, numbers.reset_index())


def expected_links(comparison: Comparison, last: str, inflated: bool) -> Chart:
    """Expected links under each structure up to `last`, against the observed ones."""
    fits, links = comparison.fits, comparison.network.links
    shown = STRUCTURES[: STRUCTURES.index(last) + 1]
    kinds = {"": "Plain", "zi-": "Zero-inflated"} if inflated else {"": "Plain"}
    traces, rows = [], list[tuple[str, float]]()
    for prefix, words in kinds.items():
        names = [prefix + structure for structure in shown]
        expected = [fits[name].expected_links for name in names]
        rows += zip(names, expected, strict=True)
        look = replace(styles(names[:1])[names[0]], title=words)
        traces.append(_lying_bars(list(map(title, shown)), expected, look))
    top = max(links, *(fit.expected_links for fit in fits.values()))
    line = {"type": "line", "x0": links, "x1": links, "y0": 0, "y1": 1, "yref": "paper"}
    grey = {"line": {"color": GREY, "width": 2.5}, "layer": "below", "showlegend": True}
    result = figure(
        traces,
        "Links expected",
        height=330,
        xaxis={"range": (0, 1.25 * top), "tickformat": ","},
        yaxis={
            "categoryarray": list(map(title, STRUCTURES)),
            "range": (len(STRUCTURES) - 0.5, -0.5),
        },
        shapes=[line | grey | {"name": f"Data: {links:,}"}],
    )
    alt = (
        f"The data have {links:,} links; "
        f"{listing([f'{title(n)} expects {number(e)}' for n, e in rows])}."
    )
    numbers = pd.DataFrame(rows, columns=["model", "expected_links"]).assign(observed_links=links)
    return Chart(
        result, "A model with the right number of links ends at the grey line.", alt, numbers
    )


def _lying_bars(rows: list[str], values: list[float], look: Style) -> Any:
    """Bars with their numbers beside them, for which even a phone has room."""
    return go.Bar(
        x=values,
        y=rows,
        orientation="h",
        text=[number(value) for value in values],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        hovertemplate="%{x:,.0f}",
        **look.bar,
    )


def _squares(filling: Filling, step: int) -> list[Any]:
    return [
        go.Heatmap(
            z=z,
            zmin=0,
            zmax=NEVER,
            colorscale=_met_by(step, colour),
            showscale=False,
            hoverinfo="skip",
            xaxis=f"x{axis}",
            yaxis=f"y{axis}",
        )
        for z, colour, axis in ((filling.real, GREY, ""), (filling.random, RED, "2"))
    ]


def _met_by(step: int, colour: str) -> list[tuple[float, str]]:
    edge = (step + 0.5) / NEVER
    return [(0, colour), (edge, colour), (edge, CLEAR), (1, CLEAR)]


def _lay_out_squares(
    result: Any, filling: Filling, domains: list[tuple[float, float]], foot: float = 0.0
) -> None:
    rows, columns = filling.real.shape
    bottom, end = rows - 0.5, columns - 0.5
    bare = {"visible": False, "constrain": "domain"}
    for axis, domain in zip(("", "2"), domains, strict=True):
        x = bare | {"domain": domain, "range": (-0.5, end), "anchor": f"y{axis}"}
        y = bare | {
            "range": (bottom, -0.5),
            "domain": (foot, 1),
            "scaleratio": columns / rows,
            "scaleanchor": f"x{axis}",
            "anchor": f"x{axis}",
            "constraintoward": "top",
        }
        result.update_layout({f"xaxis{axis}": x, f"yaxis{axis}": y})
        corners = {"x0": -0.5, "y0": -0.5, "x1": end, "y1": bottom}
        result.add_shape(
            type="rect", xref=f"x{axis}", yref=f"y{axis}", line={"color": FAINT}, **corners
        )


def _headings(real: float, random: float) -> list[str]:
    return [f"Real: {percent(real)}", f"Random: {percent(min(random, 0.999))}"]


def _above(words: list[str], places: Sequence[float]) -> list[dict[str, Any]]:
    spot = {"xref": "paper", "yref": "paper", "y": 1, "yanchor": "bottom", "xanchor": "center"}
    return [
        spot | {"x": x, "text": text, "showarrow": False, "font": {"size": 16}}
        for text, x in zip(words, places, strict=True)
    ]
