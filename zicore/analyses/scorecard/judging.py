"""When a measure holds, and when a model can stand in for the network."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from zicore._words import listing
from zicore.network.measures.measuring import ALL_TITLES

TOLERANCES = {
    "links": 0.10,
    "neighbour_spread": 0.20,
    "clustering": 0.10,
    "path_length": 0.10,
    "reciprocity": 0.10,
    "nestedness": 0.20,
    "excess_kurtosis": 0.40,
    "spreading": 0.20,
    "spectral_gap": 0.25,
}
"""How far the mean over realisations may lie from the data, as a share of the observed value.

They are conventions, and wider for a measure that a few pairs can move.
"""
HOLDS, TOO_HIGH, TOO_LOW, UNDEFINED = "holds", "too high", "too low", "undefined"

_LEAST_HOLDING, _MOST_MISSED = 0.5, 0.25  # shares of the measures, for a model that is good enough


def judged(captured: pd.DataFrame) -> pd.DataFrame:
    """`Ensembles.captured` for the measures that have a tolerance, with a verdict on each row."""
    table = captured.loc[[name for name in TOLERANCES if name in captured.index]]
    size = table["observed"].abs()
    miss = (table["mean"] - table["observed"]) / size.where(size > 1e-12)
    miss[table["mean"] == table["observed"]] = 0.0
    tolerance = table.index.get_level_values("measure").map(TOLERANCES).to_numpy()
    shown = miss.round(2)  # a miss that reads as 10% must pass a tolerance of 10%
    cases = [shown.isna(), shown > tolerance, shown < -tolerance]
    verdict = np.select(cases, [UNDEFINED, TOO_HIGH, TOO_LOW], HOLDS)
    usual = (table["low"] <= 100) & (table["high"] >= 100)
    by_chance = usual & (shown.abs() > tolerance)
    return table.assign(miss=miss, tolerance=tolerance, verdict=verdict, by_chance=by_chance)


def of_model(table: pd.DataFrame, model: str) -> pd.DataFrame:
    """One model's rows, by measure. The functions below take these as `own`."""
    return table.loc[(slice(None), model), :].droplevel("model")


def misses(own: pd.DataFrame) -> list[str]:
    return list(own.index[own["verdict"].isin([TOO_HIGH, TOO_LOW]) & ~own["by_chance"]])


def good_enough(own: pd.DataFrame) -> bool:
    """A network with the wrong links or triangles is another network, whatever else holds."""
    defined = (own["verdict"] != UNDEFINED).sum()
    return bool(
        {"links", "clustering", "path_length"}.isdisjoint(misses(own))
        and len(misses(own)) <= _MOST_MISSED * defined
        and (own["verdict"] == HOLDS).sum() >= _LEAST_HOLDING * defined
    )


def in_words(own: pd.DataFrame, measures: Iterable[str]) -> str:
    """Such as "clustering (30% too low) and links (50% too high)"."""
    miss, verdict = own["miss"].abs(), own["verdict"]
    return listing([f"{ALL_TITLES[m].lower()} ({miss[m]:,.0%} {verdict[m]})" for m in measures])


def what_holds(own: pd.DataFrame) -> str:
    """Sentences on the measures that are no misses, which lack only their subject."""
    holding = listing([ALL_TITLES[name].lower() for name in own.index[own["verdict"] == HOLDS]])
    said = f"gets {holding or 'no measure'} right."
    if unsure := in_words(own, own.index[own["by_chance"]]):
        said += f" On {unsure}, it is no further off than its own networks are by chance."
    return said
