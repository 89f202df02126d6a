"""The compiled sum of a Hessian. Importing this loads numba, so only Newton's method does."""

import numpy as np

from zicore._jit import compiled
from zicore._types import Floats, Ints


@compiled
def fill_hessian(
    hessian: Floats, place: Ints, on_q: Ints, column: Ints, columns: Floats, second: Floats
) -> None:
    """Add up the pairs' curvature: each two entries once, and then the transpose.

    `place[pair, slot]` is an entry that the pair picks, for log q if `on_q[slot]` is 1 and else
    for log λ. It is multiplied by `columns[pair, column[slot]]`, unless that column is −1. The
    rows of `second` are the derivatives by rate twice, by both, and by q twice.
    """
    pairs, slots = place.shape
    factor = np.ones(slots)
    hessian[:] = 0.0
    for pair in range(pairs):
        for one in range(slots):
            if column[one] >= 0:
                factor[one] = columns[pair, column[one]]
        for one in range(slots):
            if factor[one] == 0:
                continue
            row = place[pair, one]
            with_rate = factor[one] * second[on_q[one], pair]
            with_q = factor[one] * second[on_q[one] + 1, pair]
            hessian[row, row] += factor[one] * (with_q if on_q[one] else with_rate) / 2
            for other in range(one + 1, slots):
                bend = with_q if on_q[other] else with_rate
                hessian[row, place[pair, other]] += factor[other] * bend
    for one in range(len(hessian)):
        for other in range(one + 1):
            hessian[one, other] = hessian[other, one] = hessian[one, other] + hessian[other, one]
