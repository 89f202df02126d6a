"""Links against effort: what was seen, what is forecast, and in a backtest what followed."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from zicore.analyses.forecast.backtest import Backtest
from zicore.analyses.forecast.result import Forecast
from zicore.analyses.forecast.totals import links_in_words
from zicore.output.theme import BLOCK_COLOURS, GREY, Chart, Style, band, figure, styles

_SEEN = Style("Data", GREY)
_GUESS = Style("You", BLOCK_COLOURS[1], symbol="star")
_HEIGHT = 360
_HEADROOM = 1.15
_ON_BAND = {
    True: "The dotted line is the forecast, and the band its 90% interval.",
    False: "The band starts at the lower bound and has no upper end. The dotted line holds only "
    "if each edge is a separate sighting.",
}


def growth_chart(result: Forecast) -> Chart:
    """The links up to today, and their forecast with its band up to the result's effort."""
    curve, links, bounded = result.curve(), result.network.links, result.totals.bounded
    top = links + (result.high if bounded else result.new_links)
    traces = [_line(curve[curve["observed"]], "links", _SEEN)]
    traces += _forecast(curve[curve["effort"] >= 1], "links", top, bounded)
    order = "" if result.totals.timed else ", if the edges had come in random order"
    how = f"Grey is how the links added up{order}. {_ON_BAND[bounded]}"
    alt = f"A curve that rises to {links:,} links today, and then by {links_in_words(result)}."
    return Chart(_figure(traces, result.effort, top, "today"), how, alt, curve)


def backtest_chart(backtest: Backtest, guess: float | None = None, revealed: bool = True) -> Chart:
    """What followed the cut, over each forecast of it.

    `guess` marks a reader's own number of new links. Until `revealed`, only that and the seen part
    are drawn, on a scale that gives nothing away.
    """
    curve, effort, links = backtest.curve(), backtest.effort, backtest.links
    seen, ahead = curve[curve["effort"] <= 1], curve[curve["effort"] >= 1]
    traces, guessed = [_line(seen, "observed", _SEEN)], links + (guess or 0)
    if revealed:
        # A wild model must not flatten the other lines, and so does not count for the scale.
        bounded = backtest.totals.bounded
        top = links + max(backtest.actual, backtest.high if bounded else backtest.new_links)
        top = max(_HEADROOM * top, guessed)
        traces += _forecast(ahead, "forecast", top, bounded)
        traces += [_line(ahead, name, look) for name, look in styles(backtest.models).items()]
        squares = {"symbol": "square", "maxdisplayed": 6}
        followed = _line(ahead, "observed", _SEEN)
        traces.append(followed.update(mode="lines+markers", marker=squares, showlegend=False))
        how = (
            "Each forecast saw only the edges left of the cut. The grey line with squares is what "
            "followed, and should end inside the band. A line that leaves the figure goes on "
            "rising."
        )
        alt = backtest.verdict
    else:
        top, curve = max(links * effort, guessed), seen[["effort", "observed"]]
        how = "Grey is how the links added up before the cut."
        alt = f"A curve that rises to {links:,} links at the cut."
    if guess is not None:
        point = _line({"effort": [effort], "links": [guessed]}, "links", _GUESS)
        traces.append(point.update(mode="markers", marker_size=16, cliponaxis=False))
    return Chart(_figure(traces, effort, top, "cut"), how, alt, curve)


def _line(curve: Any, column: str, look: Style) -> Any:
    return go.Scatter(
        x=curve["effort"],
        y=curve[column],
        mode="lines",
        hovertemplate="%{y:,.0f} links",
        **look.line,
    )


def _forecast(ahead: pd.DataFrame, column: str, top: float, bounded: bool) -> list[Any]:
    """A band without an upper end runs out of the figure."""
    look = Style("Forecast" if bounded else "If independent", BLOCK_COLOURS[0], "dot")
    lines = [_line(ahead, column, look).update(line_width=3.5)]
    if not bounded:
        lines.append(_line(ahead, "low", Style("At least", BLOCK_COLOURS[0])))
    return [band(ahead["effort"], ahead["low"], ahead["high"].clip(upper=100 * top), look), *lines]


def _figure(traces: list[Any], effort: float, top: float, mark: str) -> Any:
    """`mark` names the upright line at which the forecast starts."""
    result = figure(
        traces,
        "Effort (× the edges seen)",
        "Links (pairs that have met)",
        _HEIGHT,
        hovermode="x unified",
        xaxis={
            "range": [0, 1.03 * effort],
            "ticksuffix": "×",
            "unifiedhovertitle": {"text": "%{x:.2f} times the effort"},
        },
        yaxis={"range": [0, _HEADROOM * top], "tickformat": ",~r"},
        legend={"traceorder": "normal"},
    )
    return result.add_vline(
        1, line_color=GREY, opacity=0.4, annotation_text=mark, annotation_position="bottom right"
    )
