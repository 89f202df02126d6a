"""Covariates by name, such as `miles`, `same(class)` or `log(distance(lat, lon))`.

They are parsed, and never evaluated as code.
"""

import re
from typing import NamedTuple

import numpy as np

from zicore._types import Floats
from zicore._words import counted
from zicore.errors import ZicoreError
from zicore.network import Network, NodePairs
from zicore.network.pair_table import coded

_CALL = re.compile(r"(same|difference|distance|log)\s*\((.*)\)", re.IGNORECASE | re.DOTALL)
_EARTH_KM = 6371.0088
_MOST_CHARACTERS = 500
_NO_TEXT = "where numbers are needed. Correct those values, or leave them empty."


class Values(NamedTuple):
    """A covariate for some pairs: NaN where it is missing, and numbering `levels` if it is text."""

    values: Floats
    levels: tuple[str, ...] = ()


def parsed(network: Network, text: str) -> tuple[str, str]:
    """The function and its argument. The function of a column of the pair table is ""."""
    name = text if text in network.pair_columns else text.strip()
    if name in network.pair_columns:
        return "", name
    if len(name) <= _MOST_CHARACTERS and (call := _CALL.fullmatch(name)):
        return call[1].lower(), call[2].strip()
    if name in network.node_columns:
        raise ZicoreError(
            f"{name!r} describes nodes, and a covariate describes pairs. Write same({name}) or, "
            f"for numbers, difference({name})."
        )
    offered = ", ".join([*network.pair_columns, *(f"same({t})" for t in network.node_columns)][:20])
    raise ZicoreError(
        f"There is no covariate {name[:60]!r}. A covariate is a column of the table of pairs, "
        "same(…), difference(…) or distance(latitude, longitude) of node attributes, or log(…) of "
        "one of these. "
        + (f"Here, try {offered}." if offered else "This network has no such table or attributes.")
    )


def values_of(network: Network, text: str, pairs: NodePairs) -> Values:
    function, argument = parsed(network, text)
    source, target = pairs
    if not function:
        if (column := network.pair_columns[argument]).fault:
            raise ZicoreError(column.fault)
        return Values(column.at(network.space.key(source, target)), column.levels)
    if function == "log":
        return Values(_logarithm(argument, numbers_of(network, argument, pairs)))
    if function == "distance":
        return Values(_kilometres(network, argument, pairs))
    own = _attribute(network, argument, numeric=function == "difference")
    gap = np.abs(own[source] - own[target])
    return Values(gap if function == "difference" else 1 - np.sign(gap))


def numbers_of(network: Network, text: str, pairs: NodePairs) -> Floats:
    values, levels = values_of(network, text, pairs)
    if levels:
        raise ZicoreError(f"{text} holds text, such as {first_word(levels)!r}, {_NO_TEXT}")
    return values


def first_word(levels: tuple[str, ...]) -> str:
    """A level that made its column text."""
    return next((level for level in levels if coded([level])[1]), levels[0])


def _attribute(network: Network, title: str, numeric: bool) -> Floats:
    if title not in network.node_columns:
        known = ", ".join(map(repr, network.node_columns))
        raise ZicoreError(
            f"The nodes have no attribute {title!r}. "
            + (f"Choose among {known}." if known else "Give a table of their attributes.")
        )
    values, levels = coded(network.node_columns[title])
    if numeric and levels:
        word = first_word(levels)
        node = network.names[np.argmax(values == levels.index(word))]
        raise ZicoreError(f"{title} holds text, such as {word!r} for {node!r}, {_NO_TEXT}")
    return values


def _logarithm(text: str, values: Floats) -> Floats:
    if wrong := int((values <= 0).sum()):
        raise ZicoreError(
            f"log({text}) would take the log of zero or less: {text} is not above 0 for "
            f"{counted(wrong, 'pair')}. Use {text} itself, or add a constant to it in your table."
        )
    return np.log(values)


def _kilometres(network: Network, argument: str, pairs: NodePairs) -> Floats:
    """Along the surface of the Earth, by the haversine formula."""
    titles = [title.strip() for title in argument.split(",")]
    if len(titles) != 2:
        raise ZicoreError(f"distance({argument}) needs two attributes, as in distance(lat, lon).")
    north, east = (_attribute(network, title, numeric=True) for title in titles)
    if (np.abs(north) > 90).any() or (np.abs(east) > 360).any():
        raise ZicoreError(
            f"distance({argument}) takes latitude and then longitude, in degrees, and these values "
            "are out of range. Swap them, or give the distances in a table of pairs."
        )
    (north, north_to), (east, east_to) = (np.radians(x)[np.array(pairs)] for x in (north, east))
    along = np.cos(north) * np.cos(north_to) * np.sin((east - east_to) / 2) ** 2
    chord = np.sqrt(np.sin((north - north_to) / 2) ** 2 + along)
    return np.asarray(2 * _EARTH_KM * np.arcsin(np.minimum(chord, 1.0)))
