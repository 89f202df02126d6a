"""The disease and the what-if: the user's, checked, or else a disease that suits the network."""

import bisect
import datetime
from collections.abc import Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from zicore._checks import positive
from zicore._types import Bools
from zicore._words import listing
from zicore.analyses.outbreak.simulation import Contacts, Disease, simulate
from zicore.errors import ZicoreError
from zicore.models.blocks.partition import Blocks
from zicore.network import Network, as_name
from zicore.network.times import DAY, HOUR

_STEPS = (1, 1.5, 2, 3, 5, 7)
ROUND_NUMBERS = [float(f"{step}e{power}") for power in range(-12, 19) for step in _STEPS]
CHANCES = [number for number in ROUND_NUMBERS if number <= 1]
_ROUND_SECONDS = [
    *(60.0 * minutes for minutes in (1, 2, 5, 10, 20, 30)),
    *(float(HOUR * hours) for hours in (1, 2, 3, 6, 12)),
    *(float(DAY * days) for days in (1, 2, 3, 5, 7, 14, 30, 60, 180, 365, 1_000)),
]
_FAIR_SHARE = 0.3  # of the nodes: far from both dying out and reaching all, where models agree
_TRIAL_RUNS = 200


def durations(contacts: Contacts) -> list[float]:
    """Round infectious periods that suit this network."""
    return _ROUND_SECONDS if contacts.in_seconds else ROUND_NUMBERS


def disease_of(contacts: Contacts, chance: Any, infectious: Any) -> Disease:
    """By default it lasts about a fifth of the log, so that the order of the contacts matters."""
    if infectious is None:
        wanted = contacts.repeat / 5 if contacts.log else 1
        infectious = min(durations(contacts), key=lambda length: abs(np.log(length / wanted)))
    infectious = _duration(contacts, infectious)
    if chance is None:
        return Disease(_fair_chance(contacts, infectious), infectious)
    return Disease(checked_share(chance, "chance"), infectious)


def checked_share(value: Any, name: str) -> float:
    if isinstance(value, Real) and 0 <= float(value) <= 1:
        return float(value)
    raise ZicoreError(f"Cannot use {value!r} for {name}. Give a number from 0 to 1, such as 0.1.")


def _duration(contacts: Contacts, given: Any) -> float:
    if isinstance(given, str):
        with suppress(ValueError):
            given = float(given)
    if isinstance(given, str):
        with suppress(ValueError):
            given = pd.Timedelta(given.replace("d", "D") if given.endswith("d") else given)
    if isinstance(given, datetime.timedelta | np.timedelta64):
        if not contacts.in_seconds:
            unit = (
                "in the log's own unit" if contacts.log else "as a multiple of the window observed"
            )
            raise ZicoreError(
                f"This network has no dates or clock times to set {given} against. Give the "
                f"infectious period as a number, {unit}."
            )
        given = pd.Timedelta(given).total_seconds()
    return positive(given, "infectious period", DAY if contacts.in_seconds else 1)


def _fair_chance(contacts: Contacts, infectious: float) -> float:
    """The lowest round chance that reaches a fair share, or half of the most that any reaches.

    Its seed is fixed, so that another seed gives other outbreaks of the same disease.
    """

    def size(chance: float) -> float:
        disease, nothing = Disease(chance, infectious), [contacts.nothing_done]
        return simulate(contacts, {"": None}, disease, nothing, _TRIAL_RUNS, 0)[0][""].size

    wanted = min(_FAIR_SHARE, (size(1.0) + 1 / contacts.network.nodes) / 2)
    return CHANCES[bisect.bisect_right(CHANCES, wanted, hi=len(CHANCES) - 1, key=size)]


def groups(network: Network, blocks: Blocks) -> dict[str, tuple[str, ...]]:
    """What `without` can name: each node's block, and its value of each attribute."""
    return {"block": tuple(map(str, blocks.values())), **network.node_columns}


def taken_out(network: Network, blocks: Blocks, without: Any) -> tuple[Bools, str]:
    """The nodes that `without` names, and that in words."""
    known = groups(network, blocks)
    if not isinstance(without, Mapping):
        title, _, value = as_name(without).partition("=")
        if title not in known or not value:
            value = as_name(without)
            holding = (title for title, values in known.items() if value in values)
            title = next(holding, "block")
        without = {title: value}
    gone, said = np.zeros(network.nodes, bool), []
    for title, chosen in without.items():
        if title not in known:
            raise ZicoreError(f"There is no attribute {title!r}. There are {listing([*known])}.")
        for value in map(as_name, chosen if isinstance(chosen, list | tuple | set) else [chosen]):
            if value not in known[title]:
                some = ", ".join(sorted(set(known[title]))[:12])
                raise ZicoreError(
                    f"No node has the {title} {value!r}. Name one such as {some}, or give "
                    f"NAME=VALUE for any of {listing([*known])}."
                )
            gone |= np.array(known[title]) == value
            said.append(f"{title} {value}")
    if (~gone).sum() < 2:
        raise ZicoreError(f"Without {listing(said)}, nobody is left to infect. Take out fewer.")
    return gone, listing(said)
