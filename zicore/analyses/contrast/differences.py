"""Intervals for each part's measures, and tests of their differences."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from zicore._types import Floats
from zicore.analyses.contrast.stretches import PERIODS

LEVEL = 0.05


def interval(value: Floats, error: Floats, freedom: Floats | int = PERIODS - 1) -> list[Floats]:
    reach = special.stdtrit(freedom, 1 - LEVEL / 2) * error
    return [value - reach, value + reach]


def differences_of(
    estimates: Mapping[str, tuple[Floats, Floats]], measures: tuple[str, ...]
) -> pd.DataFrame:
    """Welch's test for each two parts and each measure, and Holm's adjustment over all of them."""
    pairs = list(combinations(estimates, 2))
    first, second = (np.hstack([estimates[pair[end]] for pair in pairs]) for end in (0, 1))
    difference = first[0] - second[0]
    variances = np.array([first[1], second[1]]) ** 2
    error = np.sqrt(variances.sum(axis=0))
    freedom = (PERIODS - 1) * error**4 / (variances**2).sum(axis=0)
    p_value = 2 * special.stdtr(freedom, -np.abs(difference) / error)
    table = pd.DataFrame(
        [(*pair, measure) for pair in pairs for measure in measures],
        columns=["first", "second", "measure"],
    )
    low, high = interval(difference, error, freedom)
    adjusted = holm(p_value)
    return table.assign(
        difference=difference,
        low=low,
        high=high,
        p_value=p_value,
        adjusted_p=adjusted,
        real=adjusted <= LEVEL,
    )


def holm(p_values: Floats) -> Floats:
    """Holm (1979): the k-th smallest of n p-values times n − k + 1, kept in order."""
    order = np.argsort(p_values, kind="stable")
    raised = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(raised, 1.0)[np.argsort(order)]
