"""The covariates that a network's own attributes and table of pairs allow."""

import re
from dataclasses import dataclass

import numpy as np

from zicore.models.covariates.design import MOST_LEVELS
from zicore.network import Network
from zicore.network.pair_table import coded

_MOST_AT_FIRST = 3
_NEARLY_ALL = 0.9
_FEW_VALUES = 6  # numbers with no more distinct values than this are more likely labels
_LATITUDE = re.compile(r"lat(itude)?", re.IGNORECASE)
_LONGITUDE = re.compile(r"(lon(g|gitude)?|lng)", re.IGNORECASE)


@dataclass(frozen=True)
class Offers:
    covariates: tuple[str, ...]
    first: tuple[str, ...]
    """A few to open on, which leave out hardly any pair."""
    exposures: tuple[str, ...]


def offers(network: Network) -> Offers:
    found = _from_nodes(network) | _from_pairs(network)
    exposures = [
        title
        for title, column in network.pair_columns.items()
        if not column.levels and (column.values >= 0).all()
    ]
    first = [name for name, sound in found.items() if sound][:_MOST_AT_FIRST]
    return Offers(tuple(found), tuple(first), tuple(exposures))


def _from_nodes(network: Network) -> dict[str, bool]:
    """Each covariate, and whether it is a sound one to start with."""
    found, places = {}, {}
    sides = np.split(np.arange(network.nodes), [network.space.first_side] * network.two_mode)
    for title, column in network.node_columns.items():
        values, levels = coded(column)
        known = ~np.isnan(values)
        distinct, whole = len(np.unique(values[known])), bool(known.mean() >= _NEARLY_ALL)
        if distinct < 2 or not all(known[side].any() for side in sides) or title != title.strip():
            continue
        axis = next((axis for axis in (_LATITUDE, _LONGITUDE) if axis.fullmatch(title)), None)
        if axis and not levels:
            places[axis] = title, whole
            continue
        labels = bool(levels) or distinct <= _FEW_VALUES
        if distinct <= known.sum() * _NEARLY_ALL:
            found[f"same({title})"] = whole and labels and distinct <= known.sum() / 2
        if not levels and distinct > 2:
            serial = distinct == known.sum() and (values[known] % 1 == 0).all()
            found[f"difference({title})"] = whole and not labels and not serial
    if len(places) == 2:
        (north, sound), (east, _) = places[_LATITUDE], places[_LONGITUDE]
        found |= {f"distance({north}, {east})": sound, f"log(distance({north}, {east}))": False}
    return found


def _from_pairs(network: Network) -> dict[str, bool]:
    found = {}
    for title, column in network.pair_columns.items():
        whole = len(column.keys) >= _NEARLY_ALL * network.pairs
        beyond_links = len(column.keys) > network.links or network.links == network.pairs
        varies = len(column.values) and np.ptp(column.values) > 0
        usable = not column.fault and len(column.levels) <= MOST_LEVELS
        found[title] = bool(whole and beyond_links and varies and usable and not column.levels)
        if varies and not column.levels and (column.values > 0).all():
            found[f"log({title})"] = False
    return found
