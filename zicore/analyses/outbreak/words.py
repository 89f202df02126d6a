"""An outbreak in sentences."""

from typing import Any

import numpy as np
import pandas as pd

from zicore._words import listing, percent
from zicore.analyses.caveats import cannot_be_told
from zicore.analyses.outbreak.simulation import SECOND, Scenario
from zicore.models.family import titles
from zicore.network import Network
from zicore.network.times import DAY, HOUR

_ERRORS = 3  # standard errors; several models are compared, each on 20 realisations
_DIES_AT_ONCE = 1.5  # nodes reached on average, the first one included
_SECONDS = {"day": DAY, "hour": HOUR, "minute": 60}


def unit_for(unit: str, length: float) -> tuple[str, float]:
    """The name and the size of the unit in which to give a time of about this length."""
    larger = _SECONDS.items() if unit == SECOND else ()
    return next((one for one in larger if length >= one[1]), (unit, 1))


def duration(unit: str, length: float) -> str:
    name, size = unit_for(unit, length)
    return f"{float(f'{length / size:.3g}'):,.12g} {name}{'' if length == size else 's'}"


def chance_in_words(chance: float) -> str:
    return f"{100 * chance:.12f}".rstrip("0").rstrip(".") + "%"


def verdict(network: Network, table: pd.DataFrame, change: str) -> str:
    """`table` is `Outbreak.to_pandas`, and `change` the what-if in words, if there is one."""
    if untold := cannot_be_told(network, "How far the models would mislead"):
        return untold
    table, data = table.rename(index=titles(table.index[1:])), table.iloc[0]
    if data.get("before", data["size"]) * network.nodes < _DIES_AT_ONCE:
        return (
            "In the data, outbreaks die out at once, so they cannot tell the models apart. Try a "
            "higher chance or a longer illness."
        )
    right, wrong = _agreeing(table["size"], table["error"])
    misses = [
        f"{percent(abs(ratio - 1))} too {'large' if ratio > 1 else 'small'} under {title}"
        for title, ratio in table["ratio"][wrong].items()
    ]
    missed = wrong and f"The outbreak comes out {listing(misses)}."
    said = [
        f"In the data, an outbreak reaches {percent(data['size'])} of the nodes on average.",
        missed,
        right and f"Under {listing(right)} it is right, within the simulation's error.",
    ]
    return " ".join(filter(None, [*_on_advice(table, change), missed] if change else said))


def _on_advice(table: pd.DataFrame, change: str) -> list[Any]:
    # On a log scale, since the advice is the factor by which an outbreak shrinks.
    effects, errors = np.log1p(table["change"]), table["change_error"] / (1 + table["change"])
    same, other = _agreeing(effects, errors)
    in_words = (
        table["change"]
        .map(lambda share: f"{percent(abs(share))} {'less' if share < 0 else 'more'}")
        .where(abs(effects) > _ERRORS * errors, "no clear change")
    )
    predictions, data = [f"{title} predicts {in_words[title]}" for title in other], table.iloc[0]
    return [
        f"In the data, {change} brings an outbreak from {percent(data['before'])} of the nodes to "
        f"{percent(data['size'])}: {in_words.iloc[0]}.",
        other and f"{listing(predictions)}, which would mislead.",
        same and f"{listing(same)} would give the same advice, within the error.",
    ]


def _agreeing(values: Any, errors: Any) -> tuple[Any, Any]:
    """The models whose value is the data's within the error, and the others."""
    off = abs(values - values["observed"]) > _ERRORS * np.hypot(errors, errors["observed"])
    return [*off.index[~off].drop("observed")], [*off.index[off]]


def assumptions(scenario: Scenario, change: str) -> list[str]:
    way = " It goes only from source to target." if scenario.network.directed else ""
    said = [
        f"Each contact passes it on with a chance of {chance_in_words(scenario.chance)}, and a "
        f"node is infectious for {duration(scenario.unit, scenario.infectious)} on average.{way}"
    ]
    if scenario.log:
        said.append(
            "Contacts come in the order of the log, which repeats every "
            f"{duration(scenario.unit, scenario.repeat)}. Drawn links borrow the times of real "
            f"ones. {scenario.strays}".strip()
        )
    else:
        said.append(
            "This network has no times, so its contacts are taken to fall at random. That spreads "
            "faster than the bursts in which real contacts come."
        )
    if change:
        said.append(
            "Nobody is assumed to make up for lost contacts. Shares are of the nodes that are left."
        )
    return said
