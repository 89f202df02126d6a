"""The columns of a table as lines or bars over its index, each in its own style."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from zicore.output.theme import DATA_STYLE, Style, figure, styles


def looks_of(names: Iterable[Any]) -> dict[str, Style]:
    """The first name is the data's, and the others are models'."""
    data, *models = names
    return {data: DATA_STYLE} | styles(models)


def lines(table: pd.DataFrame, looks: Mapping[str, Style], hover: str, **more: Any) -> list[Any]:
    return [
        go.Scatter(x=[*table.index], y=table[name], hovertemplate=hover, **look.line, **more)
        for name, look in looks.items()
    ]


def bars(table: pd.DataFrame, looks: Mapping[str, Style], hover: str, **more: Any) -> list[Any]:
    return [
        go.Bar(x=[*table.index], y=table[name], hovertemplate=hover, **look.bar, **more)
        for name, look in looks.items()
    ]


def by_x(*given: Any, **layout: Any) -> Any:
    """A `figure` that rises from zero, and whose hover gives all the values at one x."""
    return figure(*given, hovermode="x unified", yaxis_rangemode="tozero", **layout)
