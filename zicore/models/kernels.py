"""The Hessian's sum over pairs, compiled. Importing this loads numba, so callers wait with it."""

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
    hessian[:] = 0.0
    factor = np.ones(len(column))
    for pair in range(len(place)):
        for one in range(len(column)):
            if column[one] >= 0:
                factor[one] = columns[pair, column[one]]
            if factor[one]:  # A category costs nothing where it is 0.
                for other in range(one + 1):
                    bend = factor[one] * factor[other] * second[on_q[one] + on_q[other], pair]
                    hessian[place[pair, one], place[pair, other]] += bend * (
                        0.5 if one == other else 1.0
                    )
    for row in range(len(hessian)):
        for other in range(row + 1):
            hessian[row, other] = hessian[other, row] = hessian[row, other] + hessian[other, row]
