"""The covariates that a network's own attributes and table of pairs allow."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Bools
from zicore.models.covariates.exposure import NONE, TOGETHER, counts_parts
from zicore.network import Network
from zicore.network.names import words_of
from zicore.network.pair_table import bad_cells, coded

_MOST_AT_FIRST = 3
_EXAMPLE_NODES = 200
_NEARLY_ALL = 0.9
_MOSTLY = 0.75
_EFFORT = {
    "effort", "exposure", "offset", "duration", "time", "watched", "observed", "sampled",
    "sampling", "observation", "observations", "scans", "surveys", "sessions", "together",
    "seconds", "minutes", "mins", "hour", "hours", "hrs", "days", "nights", "weeks",
}  # fmt: skip
_FEW_VALUES = 6  # numbers with no more distinct values than this are more likely labels
_AXIS = re.compile(r"(?P<north>lat(itude)?)|(?P<east>lon(g|gitude)?|lng)", re.IGNORECASE)


@dataclass(frozen=True)
class Offers:
    covariates: tuple[str, ...]
    first: tuple[str, ...]
    """A few to start with, which leave out hardly any pair."""
    exposures: tuple[str, ...]
    """Also columns with a bad cell, so that choosing one names the cell."""
    efforts: tuple[str, ...]
    """The exposures whose titles say that they measure effort, such as hours."""


def offers(network: Network) -> Offers:
    found = _from_nodes(network) | _from_pairs(network)
    numeric = {title: own.values for title, own in network.pair_columns.items() if not own.levels}
    exposures = [title for title, values in numeric.items() if _mostly(values >= 0)]
    efforts = [title for title in exposures if _EFFORT & {*words_of(title)}]
    if counts_parts(network, TOGETHER) and len(network.parts) > 1:
        exposures[:0] = TOGETHER, NONE
    first = [name for name, sound in found.items() if sound and name not in efforts]
    return Offers(tuple(found), tuple(first[:_MOST_AT_FIRST]), tuple(exposures), tuple(efforts))


def _mostly(cells: Bools) -> bool:
    """A few wrong cells keep no column from a menu. Choosing it then says what is wrong."""
    return bool(cells.sum() >= _MOSTLY * len(cells))


def _from_nodes(network: Network) -> dict[str, bool]:
    """Each covariate, and whether it is a sound one to start with."""
    found, places = {}, {}
    sides = np.split(np.arange(network.nodes), [network.space.first_side] * network.two_mode)
    for title, column in network.node_columns.items():
        # Numbers with a mistyped cell are offered as numbers, so that choosing them names the node.
        bad = bad_cells(column)
        values, levels = coded(pd.Series(column).mask(bad))
        known = ~np.isnan(values)
        distinct = len(np.unique(values[known])) + int(bad.any())
        whole = bool(known.mean() >= _NEARLY_ALL and not bad.any())
        if distinct < 2 or not all(known[side].any() for side in sides) or title != title.strip():
            continue
        if not levels and (axis := _AXIS.fullmatch(title)):
            places[axis.lastgroup] = title, whole
            continue
        labels = bool(levels) or distinct <= _FEW_VALUES
        if distinct <= (known | bad).sum() * _NEARLY_ALL:
            found[f"same({title})"] = whole and labels and distinct <= int(known.sum()) / 2
        if not levels and distinct > 2:
            serial = distinct == known.sum() and (values[known] % 1 == 0).all()
            found[f"difference({title})"] = whole and not labels and not serial
    if len(places) == 2:
        (north, sound), (east, also) = places["north"], places["east"]
        found |= {
            f"distance({north}, {east})": sound and also,
            f"log(distance({north}, {east}))": False,
        }
    return found


def _from_pairs(network: Network) -> dict[str, bool]:
    found = {}
    for title, column in network.pair_columns.items():
        # It must also hold some empty pair, if there is one.
        whole = len(column.keys) >= np.clip(
            network.links + 1, _NEARLY_ALL * network.pairs, network.pairs
        )
        varies = len(column.values) and np.ptp(column.values)
        found[title] = bool(whole and varies and not (column.fault or column.levels))
        if varies and not column.levels and _mostly(column.values > 0):
            found[f"log({title})"] = False
    return found


def example_pairs(network: Network) -> pd.DataFrame:
    """A table to fill in: the pairs of the busiest nodes, with a first row that shows how."""
    names = np.array(network.names, object)
    order = np.argsort(-network.degree, kind="stable")
    second = network.space.second[order]
    busiest = np.append(order[~second][:_EXAMPLE_NODES], order[second][:_EXAMPLE_NODES])
    source, target = network.space.all_pairs(busiest)
    table = pd.DataFrame({"source": names[source], "target": names[target]})
    return table.join(pd.DataFrame({"km": [1.5], "relation": ["kin"], "hours": [40]}))


def example_attributes(network: Network) -> pd.DataFrame:
    """The same for nodes."""
    table = pd.DataFrame({"node": network.names})
    return table.join(pd.DataFrame({"group": ["A"], "age": [31], "lat": [47.38], "lon": [8.54]}))
