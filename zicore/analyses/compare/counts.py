"""How far the models' count distributions lie from the observed one."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from zicore.models.result import Fit

_LEAST_EXPECTED = 5


def count_distributions(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """The share of pairs by bin: a column "observed", and one for each model."""
    tables = {name: fit.count_distribution() for name, fit in fits.items()}
    observed = next(iter(tables.values()))["observed"]
    return pd.DataFrame({"observed": observed} | {n: t["expected"] for n, t in tables.items()})


def cumulative_errors(shares: pd.DataFrame) -> pd.DataFrame:
    """The running sum of the absolute difference from the observed share."""
    return shares.drop(columns="observed").sub(shares["observed"], axis=0).abs().cumsum()


def pooled(shares: pd.DataFrame, pairs: int) -> pd.DataFrame:
    """Numbers of pairs in wider bins, each closed once every model expects five pairs in it."""
    numbers = shares * pairs
    expected = numbers.drop(columns="observed").to_numpy()
    group, held, closed = [], np.zeros(expected.shape[1]), 0
    for row in expected:
        group.append(closed)
        held += row
        if held.min() >= _LEAST_EXPECTED - 1e-9:
            held[:], closed = 0, closed + 1
    return numbers.groupby(np.minimum(group, max(closed - 1, 0))).sum()


def chi_squared(numbers: pd.DataFrame) -> dict[str, float]:
    """Σ (observed − expected)² / expected over the pooled bins, for each model."""
    expected = numbers.drop(columns="observed")
    terms = expected.sub(numbers["observed"], axis=0) ** 2 / expected
    return {str(name): round(float(value), 12) for name, value in terms.sum().items()}
