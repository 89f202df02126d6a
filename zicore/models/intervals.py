"""Intervals by parametric bootstrap: draw from the fit, fit again, and see how far it moves."""

from __future__ import annotations

from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._seeds import generator
from zicore._types import Floats, Progress
from zicore._workers import batches, in_order
from zicore.errors import ZicoreError
from zicore.models.expected import mean_rates

if TYPE_CHECKING:
    from zicore.models.result import Fit

_HUGE = 30.0  # a log r that stands for infinity, and a log rate that stands for zero


def bootstrap(
    fit: Fit,
    level: float,
    replicates: int,
    seed: int,
    executor: Executor | None,
    progress: Progress,
) -> pd.DataFrame:
    """Quantiles of the replicates, on the log scale, moved by twice their median bias.

    With a θ for each node the estimates are biased, r most of all, and plain quantiles would
    double that bias where they should undo it.
    """
    if not 0 < level < 1:
        raise ZicoreError(f"The level is {level}. Give one between 0 and 1, such as 0.95.")
    if replicates < 19:
        raise ZicoreError(f"{replicates} replicates are too few for an interval. Use 19 or more.")
    rows = []
    for batch in in_order(partial(_refit, fit, seed), batches(replicates, 4), executor):
        rows += batch
        progress(len(rows) / replicates)

    table, cells = fit.block_table(), fit._pairs.cells
    estimate = np.log(np.concatenate([table["q"], table["rate"], [fit.r]]))
    ceiling = np.repeat([0.0, np.inf, _HUGE], [cells, cells, 1])
    draws = pd.DataFrame(rows)
    low, middle, high = draws.quantile([(1 - level) / 2, 0.5, (1 + level) / 2]).to_numpy()
    at_edge = estimate >= ceiling
    shift = np.where(
        at_edge | (np.abs(middle) >= _HUGE), 0, 2 * (np.minimum(estimate, _HUGE) - middle)
    )
    shift[(middle >= ceiling) | np.isnan(shift)] = 0.0
    low = np.minimum(low + shift, estimate)
    high = np.where(high >= ceiling, ceiling, np.clip(high + shift, estimate, ceiling))
    # Where replicates often leave a block pair empty, the data say nothing about its q.
    unsure = draws.isna().mean().to_numpy() > (1 - level) / 2
    low, high = np.where(unsure, -np.inf, low), np.where(unsure | at_edge, ceiling, high)
    low[low <= -_HUGE], high[high >= _HUGE] = -np.inf, np.inf

    keys = [(name, *cell) for name in ("q", "rate") for cell in table.index] + [("r", "", "")]
    result = pd.DataFrame(
        np.exp(np.column_stack([estimate, low, high])),
        columns=["estimate", "low", "high"],
        index=pd.MultiIndex.from_tuples(keys, names=["parameter", *table.index.names]),
    ).assign(at_edge=at_edge)
    model = fit._model
    return result[
        np.repeat([model.inflated or model.hurdle, True, model.dispersed], [cells, cells, 1])
    ]


def _refit(fit: Fit, seed: int, replicates: range) -> list[Floats]:
    """For each replicate: log q and log rate by cell, then log r. NaN where there is no q."""
    model, cells, rows = fit._model, fit._pairs.cells, []
    for replicate in replicates:
        row = np.repeat([np.nan, -_HUGE, np.nan], [cells, cells, 1])
        if (estimator := fit._replicate(generator(seed, replicate))) is not None:
            pairs = estimator.pairs(model)
            found = estimator.estimate(model, fit.method).parameters.normalised(
                pairs, model.degrees
            )
            place = positions(fit._pairs.cell_keys, pairs.cell_keys)
            row[place] = found.log_q_cell
            row[cells + place] = np.log(mean_rates(pairs, estimator.tiles(model), found))
            row[-1] = -np.log(found.dispersion) if found.dispersion else _HUGE
        rows.append(row)
    return rows
