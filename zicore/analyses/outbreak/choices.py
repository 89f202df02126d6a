"""The disease and the what-if: the user's, checked, or else a disease that suits the network."""

import bisect
import datetime
import re
from collections.abc import Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from zicore._checks import positive
from zicore._types import Bools
from zicore._words import listing
from zicore.analyses.outbreak.simulation import SECOND, Scenario, simulate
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


def durations(unit: str) -> list[float]:
    """Round infectious periods."""
    return _ROUND_SECONDS if unit == SECOND else ROUND_NUMBERS


def with_disease(scenario: Scenario, chance: Any, infectious: Any) -> Scenario:
    """By default it lasts about a fifth of the log, so that the order of the contacts matters."""
    if infectious is None:
        wanted = scenario.repeat / 5 if scenario.log else 1
        infectious = min(durations(scenario.unit), key=lambda one: abs(np.log(one / wanted)))
    scenario = scenario._replace(infectious=_duration(infectious, scenario.unit))
    return scenario._replace(
        chance=_fair_chance(scenario) if chance is None else _share(chance, "chance")
    )


def what_if(
    scenario: Scenario, network: Network, blocks: Blocks, without: Any, between: float | None
) -> tuple[Scenario, str]:
    """The changed scenario, and the change as a sentence's subject; empty if there is none."""
    block, said = blocks.membership, []
    if without is not None:
        gone, group = _taken_out(groups(network, blocks), without)
        block = np.where(gone, -1, block)
        said.append(f"taking out {group} ({gone.sum():,} of {len(gone):,} nodes)")
    if (kept := 1.0 if between is None else _share(between, "between")) < 1:
        if blocks.count == 1:
            raise ZicoreError("There is only one block, so no contact lies between blocks.")
        said.append(f"keeping {100 * kept:.3g}% of the contacts between the {blocks.count} blocks")
    return scenario._replace(block=block, between=kept), listing(said)


def groups(network: Network, blocks: Blocks) -> dict[str, tuple[str, ...]]:
    """What `without` can name: each node's block, and its value of each attribute."""
    return {"block": tuple(map(str, blocks.values())), **network.node_columns}


def _share(value: Any, name: str) -> float:
    if isinstance(value, Real) and 0 <= float(value) <= 1:
        return float(value)
    raise ZicoreError(f"Cannot use {value!r} for {name}. Give a number from 0 to 1, such as 0.1.")


def _duration(given: Any, unit: str) -> float:
    for read in (float, pd.Timedelta):
        if isinstance(given, str):
            with suppress(ValueError):
                given = read(re.sub(r"(?<![a-z])d", "D", given))  # as pandas spells days
    if isinstance(given, datetime.timedelta | np.timedelta64):
        if unit != SECOND:
            raise ZicoreError(
                f"This network has no dates or clock times to set {given} against. Give the "
                f"infectious period as a number of {unit}s."
            )
        given = pd.Timedelta(given).total_seconds()
    return positive(given, "infectious period", DAY if unit == SECOND else 1)


def _fair_chance(scenario: Scenario) -> float:
    """The lowest round chance that reaches a fair share, or half of the most that any reaches.

    Its seed is fixed, so that another seed gives other outbreaks of the same disease.
    """

    def size(chance: float) -> Any:
        return simulate([scenario._replace(chance=chance)], None, _TRIAL_RUNS)[0].sizes.mean()

    wanted = min(_FAIR_SHARE, (size(1.0) + 1 / scenario.network.nodes) / 2)
    return CHANCES[bisect.bisect_right(CHANCES, wanted, hi=len(CHANCES) - 1, key=size)]


def _taken_out(known: dict[str, tuple[str, ...]], without: Any) -> tuple[Bools, str]:
    """The nodes that `without` names, and that in words."""
    names = [as_name(without)]
    if isinstance(without, Mapping) and without:
        chosen = pd.Series(without, dtype=object).explode()
        names = [f"{title}={as_name(value)}" for title, value in chosen.items()]
    members = {}
    for name in names:
        for title, values in known.items():
            if (value := name.removeprefix(f"{title}=")) in values:
                members[f"{title} {value}"] = np.array(values) == value
                break
        else:
            some = [f"{title} ({', '.join(sorted({*known[title]})[:8])})" for title in known]
            raise ZicoreError(f"There is no group {name!r}. Give NAME=VALUE for {listing(some)}.")
    gone, said = np.any([*members.values()], axis=0), listing([*members])
    if (~gone).sum() < 2:
        raise ZicoreError(f"Without {said}, nobody is left to infect. Take out fewer.")
    return gone, said
