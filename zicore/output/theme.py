"""The one look of every figure. Its colours read on a light page and on a dark one."""

import html
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from zicore.models.family import Model, parse_model, titles

GREY, RED, BLUE = "#8f959e", "#d9453d", "#3580d8"
TEAL = "#12968e"
"""For what is selected, as in the controls."""
FAINT = "rgba(140,145,155,0.3)"
CLEAR = "rgba(0,0,0,0)"
RAMP = ("#c4d92e", "#5ec962", "#21a08c", "#31789e", "#5446a8")
"""For amounts, from low to high."""

# From the palettes of Okabe and Ito and of Paul Tol, for colour-blind readers.
_FURTHER = ("#009e73", "#e69f00", "#aa4499", "#56b4e9", "#999933", "#cc79a7")
BLOCK_COLOURS = (*_FURTHER, "#6f63c9", "#d55e00", "#44aa99", "#a6761d")
BLOCK_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "pentagon", "triangle-down", "star")

_TOOLBAR_WIDTH = 30  # pixels. On a touch screen the toolbar stays, so nothing may lie under it.
_AXIS = {"gridcolor": "rgba(140,145,155,0.2)", "zeroline": False, "automargin": True}
_TILTS = {"autotickangles": [0, -45, -90]}
_TEMPLATE = {"layout": {"xaxis": _AXIS | _TILTS, "yaxis": _AXIS, "font": {"family": "sans-serif"}}}


class _Encoded(go.Figure):  # type: ignore[misc]
    """A figure that can keep its encoding. Plotly copies and encodes all of it for each visitor."""

    _kept: dict[str, Any] | None = None

    def to_dict(self) -> Any:
        return self._kept or super().to_dict()


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure, the line that says how to read it, its text alternative, and its numbers."""

    figure: Any
    how_to_read: str
    alt: str
    numbers: pd.DataFrame

    @cached_property
    def finished(self) -> Any:
        """The figure for showing again and again. It must not be changed after this."""
        self.figure._kept = json.loads(self.figure.to_json())  # noqa: SLF001
        return self.figure

    def plain(self) -> Any:
        """A copy of Plotly's own class, for a user to keep and change."""
        return go.Figure(self.figure)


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
    """The first plain model is red and solid, the first zi- one blue and dashed, latent green."""
    reserved: dict[str | None, tuple[str, ...]] = {
        "": (RED,),
        "zi": (BLUE, "dash", "diamond", "/"),
        "positions": (_FURTHER[0], "dot", "star", "x"),
    }
    further = zip(
        cycle(_FURTHER[1:]),
        cycle(["dashdot", "longdash", "longdashdot", "dot"]),
        cycle(["triangle-up", "x", "pentagon", "triangle-down"]),
        cycle(".|-+"),
    )
    result = {}
    for name, title in titles(names).items():
        model = parse_model(name)[0]
        kind: str | None = "positions"
        if isinstance(model, Model):
            kind = model.zeros.prefix if "moments" in model.methods else None
        result[name] = Style(title, *(reserved.pop(kind, None) or next(further)))
    return result


def figure(
    traces: Iterable[Any], x: str = "", y: str = "", height: int = 320, **layout: Any
) -> Any:
    """A figure with axis titles, the legend above it, and the toolbar in its right margin.

    Give the whole layout here where speed matters: Plotly's `update_…` methods are far slower.
    """
    usual = {
        "template": _TEMPLATE,
        "height": height,
        "font": {"size": 13},
        "margin": {"l": 64, "r": _TOOLBAR_WIDTH, "t": 36, "b": 48},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "modebar": {"orientation": "v", "color": GREY},
        "showlegend": True,
        "dragmode": False,
        "xaxis": {"title": {"text": x}},
        "yaxis": {"title": {"text": y}},
    }
    return _Encoded(list(traces), layout=_merged(usual, layout))


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def band(x: Iterable[Any], low: Iterable[float], high: Iterable[float], style: Style) -> Any:
    """A faint area between two lines, to stand behind the line of this style."""
    return go.Scatter(
        x=[*x, *list(x)[::-1]],
        y=[*high, *list(low)[::-1]],
        fill="toself",
        fillcolor=style.colour,
        opacity=0.22,
        mode="none",
        hoverinfo="skip",
        showlegend=False,
    )


def guide(x: Iterable[float], y: Iterable[float]) -> Any:
    """A grey line to read values against, drawn behind the others."""
    line = {"color": GREY, "width": 2}
    return go.Scatter(
        x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False, zorder=-1
    )


def toolbar(name: str, image_format: str = "svg") -> dict[str, Any]:
    """The Plotly config whose camera button saves the figure."""
    image = {"format": image_format, "filename": name, "scale": 3 if image_format == "png" else 1}
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage", "zoom2d", "resetScale2d"]],
        "toImageButtonOptions": image,
    }


def bar_below(title: str, narrow: bool) -> dict[str, Any]:
    """A colour bar that lies at the foot of its figure."""
    return {
        "orientation": "h",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "ypad": 10,  # a PDF cuts off the last few pixels
        "thickness": 9,
        "len": 260 if narrow else 340,
        "lenmode": "pixels",
        "outlinewidth": 0,
        "tickangle": 0,
        "tickfont": {"size": 12},
        "title": {"text": title, "side": "bottom", "font": {"size": 12}},
    }


def block_marker(block: int) -> dict[str, str]:
    """The colour and symbol of the block in this place; -1 stands for all the small ones."""
    if block < 0:
        return {"color": GREY, "symbol": "circle"}
    return {
        "color": BLOCK_COLOURS[block % len(BLOCK_COLOURS)],
        "symbol": BLOCK_SYMBOLS[block % len(BLOCK_SYMBOLS)],
    }


def brief(title: str, longest: int) -> str:
    """A block's title without its later clauses, if it is too long with them."""
    return title if len(title) <= longest else re.split("[,;] ", title)[0]


def escaped(name: object, longest: int = 40) -> str:
    """A user's name as Plotly text, which would otherwise be read as HTML or a template."""
    text = str(name)
    text = html.escape(text if len(text) <= longest else text[: longest - 1] + "…", quote=False)
    return text.replace("%{", "%\u200b{")


def labels(names: Iterable[object], longest: int = 40) -> list[str]:
    """Users' names as Plotly text, each distinct from the others."""
    result: dict[str, None] = {}
    for name in names:
        text = escaped(name, longest)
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
