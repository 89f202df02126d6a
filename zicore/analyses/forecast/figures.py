"""Links against effort: what was seen, what is forecast, and in a backtest what followed."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from zicore.analyses.forecast.backtest import Backtest
from zicore.analyses.forecast.result import Forecast, within_reach
from zicore.analyses.forecast.totals import REACH
from zicore.analyses.forecast.words import Pace, whole
from zicore.output.theme import BLOCK_COLOURS, GREY, Chart, Style, figure, styles

FORECAST_STYLE = Style("Forecast", BLOCK_COLOURS[0], "dot", "star")

_SEEN_STYLE = Style("Data", GREY)
_GUESS_COLOUR = BLOCK_COLOURS[1]
_BAND = "rgba(0,158,115,0.26)"
_EFFORT, _LINKS = "Effort (× the edges seen)", "Links (pairs that have met)"
_HOVER = "%{y:,.0f} links"
_HEIGHT = 360
_MOST_OVER_TRUTH = 1.6  # a wild model must not flatten the other lines


def growth_chart(result: Forecast) -> Chart:
    """The links up to today, and their forecast with its band up to the result's effort."""
    curve, links = result.curve(), result.network.links
    seen, ahead = curve[curve["observed"]], curve[curve["effort"] >= 1]
    end = ahead.iloc[-1]
    traces = [
        _line(seen["effort"], seen["links"], _SEEN_STYLE),
        *_forecast(ahead["effort"], ahead["links"], ahead["low"], ahead["high"]),
    ]
    shapes = [_today(links)]
    gain = f"+{whole(result.new_links)} links ({whole(result.low)} to {whole(result.high)})"
    labels = [_label(result.effort, end["high"], gain)]
    how = (
        "Grey is how the links added up"
        + ("" if result.totals.timed else ", if the edges had come in random order")
        + ". The dotted line is the forecast, and the band its 90% interval. The flatter the "
        "curve, the more complete the network."
    )
    if not within_reach(result.effort):
        shade = {"fillcolor": "rgba(140,145,155,0.16)", "line": {"width": 0}, "layer": "below"}
        shapes.append(
            shade
            | {"type": "rect", "x0": REACH, "x1": result.effort, "y0": 0, "y1": 1, "yref": "paper"}
        )
        labels.append(_label(result.effort, 0, "only a guess"))
        how += " The shaded part reaches too far to be trusted."
    drawn = _figure(traces, result.effort, end["high"], "today", result.pace, shapes, labels)
    alt = f"A curve that rises to {links:,} links today. {result.answer}"
    return Chart(drawn, how, alt, curve)


def backtest_chart(backtest: Backtest, guess: float | None = None, revealed: bool = True) -> Chart:
    """What followed the cut, over each forecast of it.

    `guess` marks a reader's own number of new links. Until `revealed`, only that and the seen part
    are drawn, on a scale that gives nothing away.
    """
    curve, effort, links = backtest.curve(), backtest.effort, backtest.links
    seen, ahead = curve[curve["effort"] <= 1], curve[curve["effort"] >= 1]
    traces = [_line(seen["effort"], seen["observed"], _SEEN_STYLE)]
    guessed = [] if guess is None else [_point(effort, links + guess, "You")]
    how = "Grey is how the links added up before the cut."
    if not revealed:
        top = max(links * effort, links + (guess or 0))
        drawn = _figure([*traces, *guessed], effort, top, "cut", None, [_today(links)], [])
        alt = f"A curve that rises to {links:,} links at the cut."
        return Chart(drawn, how, alt, seen[["effort", "observed"]])

    traces += _forecast(ahead["effort"], ahead["forecast"], ahead["low"], ahead["high"])
    traces += [
        _line(ahead["effort"], ahead[name], look) for name, look in styles(backtest.models).items()
    ]
    followed = _line(ahead["effort"], ahead["observed"], _SEEN_STYLE)
    followed.update(
        mode="lines+markers", marker={"symbol": "square", "maxdisplayed": 6}, showlegend=False
    )
    highest = ahead.drop(columns="effort").max()
    top = min(highest.max(), _MOST_OVER_TRUTH * highest[["observed", "high"]].max())
    how = (
        "Each forecast saw only the edges left of the cut. The grey line with squares is what "
        "followed; it should end inside the band, the forecast's 90% interval."
    )
    if top < highest.max():
        how += " A line that leaves the figure goes on rising."
    top = max(top, links + (guess or 0))
    drawn = _figure([*traces, followed, *guessed], effort, top, "cut", None, [_today(links)], [])
    return Chart(drawn, how, " ".join([backtest.verdict, *backtest.notes]), curve)


def _line(x: "pd.Series[float]", y: "pd.Series[float]", look: Style) -> Any:
    return go.Scatter(x=x, y=y, mode="lines", hovertemplate=_HOVER, **look.line)


def _forecast(
    x: "pd.Series[float]", y: "pd.Series[float]", low: "pd.Series[float]", high: "pd.Series[float]"
) -> list[Any]:
    band = go.Scatter(
        x=np.append(x, x[::-1]),
        y=np.append(high, low[::-1]),
        fill="toself",
        fillcolor=_BAND,
        mode="none",
        hoverinfo="skip",
        showlegend=False,
    )
    line = _line(x, y, FORECAST_STYLE)
    line.update(
        line={"width": 3.5},
        customdata=np.column_stack([low, high]),
        hovertemplate=_HOVER + " (%{customdata[0]:,.0f} to %{customdata[1]:,.0f})",
    )
    return [band, line]


def _point(x: float, y: float, name: str) -> Any:
    marker = {"color": _GUESS_COLOUR, "symbol": "star", "size": 16}
    return go.Scatter(
        x=[x],
        y=[y],
        name=name,
        mode="markers",
        marker=marker,
        hovertemplate=_HOVER,
        cliponaxis=False,
    )


def _today(links: int) -> dict[str, Any]:
    line = {"color": GREY, "width": 1}
    return {"type": "line", "x0": 1, "x1": 1, "y0": 0, "y1": links, "line": line}


def _label(x: float, y: float, text: str) -> dict[str, Any]:
    place = {"x": x, "y": y, "xanchor": "right", "yanchor": "bottom"}
    return place | {"text": text, "showarrow": False, "font": {"size": 14}}


def _figure(
    traces: list[Any],
    effort: float,
    top: float,
    now: str,
    pace: Pace | None,
    shapes: list[dict[str, Any]],
    labels: list[dict[str, Any]],
) -> Any:
    ticks, texts = _ticks(effort, now, pace)
    return figure(
        traces,
        _EFFORT,
        _LINKS,
        _HEIGHT,
        hovermode="x unified",
        xaxis={
            "range": [0, 1.03 * effort],
            "tickvals": ticks,
            "ticktext": texts,
            "tickangle": 0,
            "unifiedhovertitle": {"text": "%{x:.2f} times the effort"},
        },
        yaxis={"range": [0, 1.12 * top], "tickformat": ",~r"},
        legend={"traceorder": "normal"},
        shapes=shapes,
        annotations=labels,
    )


def _ticks(effort: float, now: str, pace: Pace | None) -> tuple[list[float], list[str]]:
    """So few that they fit on a phone. The last is the effort itself, with the time it takes."""
    steps = (size * 10.0**power for power in range(-1, 7) for size in (1, 2, 5))
    step = next(step for step in steps if step >= 0.5 and effort / step <= 5)
    clear = effort / 6
    usual = np.arange(step, effort - clear, step).tolist()
    ticks = {tick: f"{tick:,.8g}×" for tick in usual if abs(tick - 1) >= clear} | {1.0: now}
    if effort - 1 >= clear:
        time = f"<br>{pace.briefly(effort)}" if pace and pace.in_seconds else ""
        ticks[effort] = f"{round(effort, 1):,.8g}×{time}"
    return list(ticks), list(ticks.values())
