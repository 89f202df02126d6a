"""The lesson's figures."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore._seeds import generator
from zicore._types import Ints
from zicore._words import percent
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.count_figures import count_distribution
from zicore.analyses.compare.growth import STEPS
from zicore.analyses.lesson.coin import CoinGame
from zicore.analyses.lesson.filling import NEVER, Filling
from zicore.models.family import STRUCTURES, title
from zicore.output.series import bars, by_x, lines
from zicore.output.theme import BLUE, DATA_STYLE, GREY, RED, TEAL, Chart, Style, figure

FIRST_FRAME = 2
"""Where the film stands before it is played."""

_GUESSED = 40  # the side of the square that shows a guess
_SQUARES = "Each small square is a pair, filled once it has met."
_NOT_MET = "rgba(140,145,155,0.12)"
_CURVES = {"density": DATA_STYLE, "random_density": Style("Random, G(N,p)", RED)}
YOURS = Style("Yours", "#b553a6", "dash", "triangle-up")


def guessed_pairs(share: float) -> Chart:
    """A network in which this share of the pairs have met."""
    order = generator(0).permutation(_GUESSED**2).reshape(_GUESSED, -1)
    met, words = np.where(order < round(share * order.size), 1, NEVER), f"Your guess: {share:.0%}"
    drawn = _squares({TEAL: met}, [words], STEPS).update_traces(xgap=1, ygap=1)
    return Chart(drawn, _SQUARES, f"{words} of pairs have met.", pd.DataFrame())


def met_pairs(filling: Filling, narrow: bool = False) -> Chart:
    """The real and the random network at the end."""
    words, height = _headings(filling.density, filling.random_density), 210 if narrow else 330
    drawn = _squares({GREY: filling.real, RED: filling.random}, words, STEPS, height=height)
    numbers = pd.DataFrame({"real": [filling.density], "random": filling.random_density})
    return Chart(
        drawn, _SQUARES + filling.note, "The pairs that met, really and at random.", numbers
    )


def filling_film(filling: Filling, narrow: bool = False) -> Chart:
    """The browser plays it alone: a frame only moves the threshold of the two colour scales.

    `narrow` puts the curves under the squares, for a phone.
    """
    assert filling.curve is not None, "a film needs times"
    curve = filling.curve.set_index("edges_per_pair")
    hover = "%{y:.1%} have met, at %{x:.2f} edges per pair"

    def curves(step: int) -> list[Any]:
        return lines(curve.head(step), _CURVES, hover, mode="lines", xaxis="x3", yaxis="y3")

    drawn = _squares(
        {GREY: filling.real, RED: filling.random},
        _headings(*curve.iloc[FIRST_FRAME - 1]),
        FIRST_FRAME,
        height=430 if narrow else 340,
        grid_domain={"y": (0.57, 1)} if narrow else {"x": (0, 0.64)},
        xaxis3={
            "domain": (0.2 if narrow else 0.74, 1),
            "anchor": "y3",
            "range": (0, 1.03 * curve.index[-1]),
            "title": "Edges per pair",
        },
        yaxis3={
            "domain": (0, 0.47 if narrow else 1),
            "anchor": "x3",
            "range": (0, 1.02),
            "tickformat": ".0%",
            "title": "Pairs that have met",
        },
        legend={"x": 1, "xanchor": "right", "y": 0.48 if narrow else 1.01},
    ).add_traces(curves(FIRST_FRAME))
    frames = []
    for step, shares in enumerate(curve.to_numpy(), 1):
        scales = [go.Heatmap(colorscale=_met_by(step, colour)) for colour in (GREY, RED)]
        real, random = _headings(*shares)
        headings = {"xaxis": {"title": real}, "xaxis2": {"title": random}}
        frames.append(go.Frame(name=step, data=scales + curves(step), layout=headings))
    drawn.frames = frames
    how = f"{_SQUARES} Press Play, or move the slider.{filling.note}"
    alt = "The pairs that have met so far, in the real network and in a random one."
    return Chart(drawn, how, alt, filling.curve.reset_index())


def coin_and_die(game: CoinGame, q: float, rate: float, solved: bool, log: bool) -> Chart:
    """The student's coin and die over the data; once `solved`, the best ones too."""
    tried = {YOURS: (q, rate)}
    if solved:
        tried[Style("Best coin and die", BLUE, "dash", "diamond")] = game.best()
        tried[Style("Best die alone", RED)] = game.best(False)
    shares = {"observed": game.observed} | {look.title: game.shares(*tried[look]) for look in tried}
    chart = count_distribution(pd.DataFrame(shares), log, looks={one.title: one for one in tried})
    if not log:  # so that the bars stand still while the line moves
        chart.figure.layout.yaxis.range = 0, 200 * game.observed.iloc[1:].max()
    return chart


def expected_links(comparison: Comparison, last: str, inflated: bool) -> Chart:
    """Expected links under each structure up to `last`, against the observed ones."""
    expected, links = comparison.to_pandas()["expected_links"], comparison.network.links
    table = pd.DataFrame(
        [(expected[name], expected[f"zi-{name}"]) for name in STRUCTURES],
        pd.Index(map(title, STRUCTURES), name="structure"),
        ["plain", "inflated"],
    )
    looks = {"plain": Style("Plain", RED)}
    if inflated:
        looks["inflated"] = Style("Zero-inflated", BLUE, pattern="/")
    shown = table.loc[: title(last), [*looks]]
    labels = {"texttemplate": "%{y:,.0f}", "textposition": "outside", "constraintext": "none"}
    drawn = by_x(
        bars(shown, looks, "%{y:,.0f}", **labels),
        y="Links expected",
        xaxis={"categoryarray": table.index, "range": (-0.5, len(table) - 0.5)},
        yaxis={"range": (0, 1.15 * max(links, *expected)), "tickformat": ","},
    ).add_hline(links, line_color=GREY, name=f"Data: {links:,}", showlegend=True)
    how = "A model with the right number of links ends at the grey line."
    alt = f"The links that each model expects, beside the data's {links:,}."
    return Chart(drawn, how, alt, shown.assign(observed=links).reset_index())


def _squares(met: dict[str, Ints], headings: list[str], step: int, **layout: Any) -> Any:
    """Matrices side by side. `met` has, by colour, the step at which each pair first met."""
    traces = []
    bare = {"ticks": "", "showticklabels": False, "showgrid": False, "constrain": "domain"}
    for axis, colour, heading in zip(("", "2"), met, headings, strict=False):
        rows, columns = met[colour].shape
        traces.append(
            go.Heatmap(
                z=met[colour].astype(np.uint8),
                zmin=0,
                zmax=NEVER,
                colorscale=_met_by(step, colour),
                showscale=False,
                hoverinfo="skip",
                xaxis=f"x{axis}",
                yaxis=f"y{axis}",
            )
        )
        layout[f"xaxis{axis}"] = bare | {"side": "top", "title": {"text": heading, "standoff": 4}}
        layout[f"yaxis{axis}"] = bare | {
            "autorange": "reversed",
            "scaleanchor": f"x{axis}",
            "scaleratio": columns / rows,
            "constraintoward": "top",
        }
    grid = {"rows": 1, "columns": len(met), "pattern": "independent", "xgap": 0.05}
    return figure(traces, grid=grid, margin={"l": 0, "b": 4}, **layout)


def _met_by(step: int, colour: str) -> list[tuple[float, str]]:
    edge = (step + 0.5) / NEVER
    return [(0, colour), (edge, colour), (edge, _NOT_MET), (1, _NOT_MET)]


def _headings(real: float, random: float) -> list[str]:
    return [f"<b>Real: {percent(real)}</b>", f"<b>Random: {percent(min(random, 0.999))}</b>"]
