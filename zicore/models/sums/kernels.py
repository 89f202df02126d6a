"""The compiled sum of a Hessian. Importing this loads numba, so only Newton's method does."""

from zicore._jit import compiled
from zicore._types import Floats, Ints


@compiled
def add_hessian(hessian: Floats, place: Ints, on_q: Ints, second: Floats) -> None:
    """Add half of the pairs' curvature, so that the result plus its transpose is the whole.

    `place[pair, slot]` is an entry that the pair picks, for log q if `on_q[slot]` is 1 and else
    for log λ. The rows of `second` are the derivatives by rate twice, by both, and by q twice.
    """
    pairs, slots = place.shape
    for pair in range(pairs):
        for one in range(slots):
            row = hessian[place[pair, one]]
            row[place[pair, one]] += second[2 * on_q[one], pair] / 2
            for other in range(one + 1, slots):
                row[place[pair, other]] += second[on_q[one] + on_q[other], pair]
