"""The part of the curvature that makes a large sparse network slow to climb.

Along a chain of links, θ can rise on every other node and fall on the rest at almost no cost, and
so can a cell's q against its ω. A sparse network has hundreds of such ridges. The Hessian's
diagonal sees none of them, and limited-memory steps learn only a few at a time.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from zicore._types import Floats
from zicore.models.estimation.likelihood import Likelihood, Point
from zicore.models.terms import CELL

_ROUNDS, _PRECISION = 30, 0.01  # of conjugate gradients; the steps' history mends the rest
_FLOOR = 1e-3  # of the links' own curvature, so that no ridge is quite flat


class Coupling:
    """Stands in for the Hessian: exact for the links, and for each cell's q and ω."""

    def __init__(self, likelihood: Likelihood) -> None:
        self._likelihood = likelihood
        places = likelihood.places_of_links()
        rows = np.arange(len(places) + 1) * places.shape[1]
        shape = len(places), likelihood.size
        self._picks = sparse.csr_array((np.ones(places.size), places.ravel(), rows), shape)
        self._cells = [part for part in likelihood.parts if part.term == CELL]

    def solver(self, point: Point, curvature: Floats, brake: Floats) -> Callable[[Floats], Floats]:
        """From a gradient to a step. `curvature` is the Hessian's diagonal."""
        picks, picked_by = self._picks, self._picks.T
        weight = np.abs(point.listed.by["rate", "rate"][-picks.shape[0] :])
        of_links = picked_by @ weight
        of_zeros = -curvature - of_links
        own = np.where(of_links > 0, np.maximum(of_zeros, 0), np.abs(of_zeros))
        cross, partner = np.zeros(len(own)), np.arange(len(own))
        if len(self._cells) == 2:
            rate, q = (part.place for part in self._cells)
            mixed = -self._likelihood.sums(point, self._cells[0], ("rate", "q"))
            own[rate], own[q], cross[rate] = _made_positive(of_zeros[rate], of_zeros[q], mixed)
            cross[q] = cross[rate]
            partner[rate], partner[q] = partner[q].copy(), partner[rate].copy()
        own += brake + _FLOOR * of_links + 1e-9
        diagonal = own + of_links
        determinant = diagonal * diagonal[partner] - cross**2

        def times(x: Floats) -> Floats:
            return np.asarray(picked_by @ (weight * (picks @ x)) + own * x + cross * x[partner])

        def roughly(x: Floats) -> Floats:
            return np.asarray((diagonal[partner] * x - cross * x[partner]) / determinant)

        matrix, guess = (
            linalg.LinearOperator((len(own), len(own)), way, dtype=float)
            for way in (times, roughly)
        )
        return lambda x: linalg.cg(matrix, x, rtol=_PRECISION, maxiter=_ROUNDS, M=guess)[0]


def _made_positive(first: Floats, second: Floats, cross: Floats) -> tuple[Floats, Floats, Floats]:
    """Symmetric 2 × 2 matrices with each eigenvalue made positive: the square roots of squares."""
    determinant = np.abs(first * second - cross**2)
    scale = np.sqrt(first**2 + second**2 + 2 * cross**2 + 2 * determinant) + 1e-300
    both = cross**2 + determinant
    return (first**2 + both) / scale, (second**2 + both) / scale, cross * (first + second) / scale
