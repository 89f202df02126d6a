"""The one look of every figure. Its colours read on a light page and on a dark one."""

import html
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from zicore.models.family import Model, parse_model, titles

GREY, RED, BLUE = "#8f959e", "#d9453d", "#3580d8"
FAINT = "rgba(140,145,155,0.3)"
CLEAR = "rgba(0,0,0,0)"
RAMP = ("#c4d92e", "#5ec962", "#21a08c", "#31789e", "#5446a8")
"""For amounts, from low to high."""

# From the palettes of Okabe and Ito and of Paul Tol, for colour-blind readers.
_FURTHER = ("#009e73", "#e69f00", "#aa4499", "#56b4e9", "#999933", "#cc79a7")
BLOCK_COLOURS = (*_FURTHER, "#6f63c9", "#d55e00", "#44aa99", "#a6761d")
BLOCK_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "pentagon", "triangle-down", "star")

_AXIS = {"gridcolor": "rgba(140,145,155,0.2)", "zeroline": False, "automargin": True}
_TEMPLATE = {"layout": {"xaxis": _AXIS, "yaxis": _AXIS, "font": {"family": "sans-serif"}}}


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure, the line that says how to read it, its text alternative, and its numbers."""

    figure: Any
    how_to_read: str
    alt: str
    numbers: pd.DataFrame

    @cached_property
    def finished(self) -> Any:
        """The figure for showing again and again. Plotly would copy and encode it each time."""
        encoded, shell = json.loads(self.figure.to_json()), go.Figure(layout={"template": {}})
        vars(shell)["to_dict"] = lambda: encoded
        return shell


@dataclass(frozen=True)
class Style:
    title: str
    colour: str
    dash: str = "solid"
    symbol: str = "circle"
    pattern: str = ""

    @property
    def line(self) -> dict[str, Any]:
        """The arguments of a scatter trace in this style."""
        return {
            "name": self.title,
            "line": {"color": self.colour, "dash": self.dash, "width": 2.5},
            "marker": {"color": self.colour, "symbol": self.symbol, "size": 8},
        }

    @property
    def bar(self) -> dict[str, Any]:
        """The arguments of a bar trace in this style."""
        pattern = {
            "shape": self.pattern,
            "fillmode": "overlay",
            "fgcolor": "white",
            "fgopacity": 0.35,
        }
        return {"name": self.title, "marker": {"color": self.colour, "pattern": pattern}}


DATA_STYLE = Style("Data", GREY, symbol="square")


def styles(names: Iterable[str]) -> dict[str, Style]:
    """The first plain model is red and solid, the first zi- one blue and dashed."""
    reserved = {"": (RED, "solid", "circle", ""), "zi": (BLUE, "dash", "diamond", "/")}
    result, further = {}, 0
    for name, title in titles(names).items():
        model = parse_model(name)[0]
        kind = (
            model.zeros.prefix
            if isinstance(model, Model) and "moments" in model.methods
            else "other"
        )
        if (look := reserved.pop(kind, None)) is None:
            look = (
                _FURTHER[further % len(_FURTHER)],
                ("dot", "dashdot", "longdash", "longdashdot")[further % 4],
                ("triangle-up", "x", "star", "pentagon")[further % 4],
                ".x|-"[further % 4],
            )
            further += 1
        result[name] = Style(title, *look)
    return result


def figure(
    traces: Iterable[Any], x: str = "", y: str = "", height: int = 320, **layout: Any
) -> Any:
    """A figure with axis titles, and the legend above it."""
    result = go.Figure(
        list(traces),
        layout={
            "template": _TEMPLATE,
            "height": height,
            "font": {"size": 13},
            "margin": {"l": 64, "r": 16, "t": 36, "b": 48},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "showlegend": True,
            "dragmode": False,
            "xaxis": {"title": {"text": x}},
            "yaxis": {"title": {"text": y}},
        },
    )
    return result.update_layout(**layout)


def toolbar(name: str, image_format: str = "svg") -> dict[str, Any]:
    """The Plotly config whose camera button saves the figure."""
    image = {"format": image_format, "filename": name, "scale": 3 if image_format == "png" else 1}
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }


def labels(names: Iterable[object], longest: int = 40) -> list[str]:
    """Users' names as distinct Plotly text, which would otherwise be read as HTML."""
    result: dict[str, None] = {}
    for name in map(str, names):
        text = html.escape(name if len(name) <= longest else name[: longest - 1] + "…", quote=False)
        while text in result:
            text += "\u200b"
        result[text] = None
    return list(result)


def log_axis(low: float, high: float) -> dict[str, Any]:
    """A logarithmic axis with plain numbers, at 1, 2 and 5 where it spans few decades."""
    steps = (1, 2, 5) if high < 300 * low else (1,)
    ticks = [step * 10.0**power for power in range(-12, 16) for step in steps]
    ticks = [tick for tick in ticks if low / 3 <= tick <= high * 3]
    return {"type": "log", "tickvals": ticks, "ticktext": [f"{tick:,.12g}" for tick in ticks]}
