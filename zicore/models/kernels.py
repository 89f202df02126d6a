"""Compiled sums over pairs. Importing this loads numba, so callers wait until they need it.

Pairs are listed tile by tile and row by row, so neighbours mostly pick the same entries. Each such
run is added up before it is stored, which is three times as fast as storing for each pair.
"""

import numpy as np

from zicore._jit import compiled
from zicore._types import Floats, Ints


@compiled
def add_by_entry(sums: Floats, entry: Ints, values: Floats) -> None:
    """Add each pair's value to the entry that it picks."""
    last, run = 0, 0.0
    for pair in range(len(values)):
        if entry[pair] != last:
            sums[last] += run
            last, run = entry[pair], 0.0
        run += values[pair]
    sums[last] += run


@compiled
def fill_hessian(
    hessian: Floats, place: Ints, on_q: Ints, column: Ints, columns: Floats, second: Floats
) -> None:
    """Add up the pairs' curvature: each two entries once, and then the transpose.

    `place[slot, pair]` is an entry that the pair picks, for log q if `on_q[slot]` is 1 and else
    for log λ. It is multiplied by `columns[pair, column[slot]]`, unless that column is −1. The
    rows of `second` are the derivatives by rate twice, by both, and by q twice.
    """
    hessian[:] = 0.0
    tables = np.flatnonzero(column < 0)
    for one in tables:
        for other in tables[tables >= one]:
            bend, share = second[on_q[one] + on_q[other]], 0.5 if one == other else 1.0
            _add_by_two_entries(hessian, place[one], place[other], bend, share)
    if len(tables) < len(column):
        _add_covariates(hessian, place, on_q, column, columns, second)
    for row in range(len(hessian)):
        for other in range(row + 1):
            hessian[row, other] = hessian[other, row] = hessian[row, other] + hessian[other, row]


@compiled
def _add_by_two_entries(sums: Floats, down: Ints, across: Ints, bend: Floats, share: float) -> None:
    flat, width = sums.reshape(-1), np.uint64(len(sums))
    last, run = np.uint64(0), 0.0
    for pair in range(len(bend)):
        here = down[pair] * width + across[pair]
        if here != last:
            flat[last] += share * run
            last, run = here, 0.0
        run += bend[pair]
    flat[last] += share * run


@compiled
def _add_covariates(
    hessian: Floats, place: Ints, on_q: Ints, column: Ints, columns: Floats, second: Floats
) -> None:
    """Pair by pair, so that a category costs nothing where it is 0."""
    slots, pairs = place.shape
    covariates, factor = np.flatnonzero(column >= 0), np.ones(slots)
    for pair in range(pairs):
        for one in covariates:
            factor[one] = columns[pair, column[one]]
        for one in covariates:
            if factor[one] == 0:
                continue
            row = place[one, pair]
            with_rate = factor[one] * second[on_q[one], pair]
            with_q = factor[one] * second[on_q[one] + 1, pair]
            hessian[row, row] += factor[one] * (with_q if on_q[one] else with_rate) / 2
            for other in range(slots):
                if other > one or column[other] < 0:
                    bend = with_q if on_q[other] else with_rate
                    hessian[row, place[other, pair]] += factor[other] * bend
