"""Weights as counts of interactions, and the doubt that counts are in a smaller unit."""

import math
from collections.abc import Sequence
from numbers import Real

import numpy as np
import pandas as pd

from zicore._types import Floats, Ints
from zicore._words import counted
from zicore.errors import ReadError
from zicore.network.links import pair_key

MAX_EDGES = 2**53
"""Past this total, floating point no longer counts exactly."""

_FEWEST_COUNTS = 10
"""Fewer counts may be round because a person chose them."""
_ODDS = 1e6
"""A count is a multiple of d about once in d times, so n of them are once in dⁿ times."""
_SHARED = 0.95
"""A few mistyped or cut-off values do not hide the divisor of the others."""


def whole_counts(
    weight: Ints | Floats | None,
    unit: float | None,
    names: Sequence[str],
    source: Ints,
    target: Ints,
) -> tuple[Ints, str]:
    """Each row's number of interactions, and a note on the unit. Without a weight it is 1."""
    values = np.ones(len(source)) if weight is None else np.asarray(weight, float)
    faults = (
        (~np.isfinite(values), "is not a number. Fill it in, or remove the row"),
        (values < 0, "is negative. Counts say how often a pair met, so remove or correct it"),
        (
            (values != np.floor(values)) & (unit is None),
            "is not a whole number. Set unit to the weight of one interaction",
        ),
    )
    for wrong, reason in faults:
        if wrong.any():
            row = int(wrong.argmax())
            shown = f"{values[row]:g} " if np.isfinite(values[row]) else ""
            raise ReadError(
                f"The count {shown}of {names[source[row]]!r} and {names[target[row]]!r} {reason}."
            )
    note = ""
    with np.errstate(over="ignore", invalid="ignore"):
        if unit is not None:
            values, note = _in_unit(values, unit, pair_key(source, target, len(names), True))
        if not values.sum() < MAX_EDGES:
            raise ReadError(
                f"The counts add up to more than {MAX_EDGES:.0e}. Check that the column holds "
                "counts and not times or ids, or divide it by a unit."
            )
    return values.astype(np.int64), note


def _in_unit(weight: Floats, unit: float, pair: Ints) -> tuple[Floats, str]:
    if not (isinstance(unit, Real) and 0 < unit < math.inf):
        raise ReadError(f"Set unit to a number above 0, not {unit!r}.")
    by_pair = pd.Series(weight).groupby(pair)
    if unit > 1 and (weight % unit).any() and not (by_pair.sum() % unit).any():
        # Only the pairs' totals divide, as where every row is repeated, so nothing is rounded.
        so_far = by_pair.cumsum().to_numpy()
        whole = so_far // unit - (so_far - weight) // unit
        return whole, f"Divided each pair's total by the unit {unit:g}."
    # The nudge rounds 0.15 / 0.1, which is just below 1.5 in floating point, as on paper.
    whole = np.floor(weight / unit + 0.5 + 1e-9)
    note = f"Divided the weights by the unit {unit:g} and rounded them."
    if lost := int(((whole == 0) & (weight > 0)).sum()):
        note += f" That turned {counted(lost, 'weight')} into 0."
    return whole, note


def shared_divisor(counts: Ints) -> int:
    """A divisor above 1 that all counts share, or nearly all, beyond chance; otherwise 0.

    >>> shared_divisor(20 * np.arange(1, 13)), shared_divisor(np.array([20, 40, 60]))
    (20, 0)
    """
    if len(counts) < _FEWEST_COUNTS:
        return 0
    # An odd value spoils the divisor of its own run of counts only.
    of_runs = np.gcd.reduceat(counts, np.arange(len(counts) // _FEWEST_COUNTS) * _FEWEST_COUNTS)
    for divisor in (np.gcd.reduce(of_runs), np.quantile(of_runs, 0.5, method="higher")):
        shared = counts % divisor == 0
        if shared.mean() >= _SHARED and shared.sum() * math.log(divisor) >= math.log(_ODDS):
            return int(divisor)
    return 0


def unit_doubt(divisor: int) -> str:
    return (
        f"The counts come in steps of {divisor:,}, as when seconds are given for contacts of "
        f"{divisor:,} seconds each. If one interaction counts {divisor:,}, set unit to {divisor}. "
        "If the counts are right as they are, set unit to 1."
    )
