"""Keeping a latent fit's edges near the data's, where a few huge counts outweigh the rest.

The count law is learnt from all links alike, so it can all but ignore those few, or spread their
like over many pairs.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from zicore._types import Ints
from zicore.models.fitted import NEAR, RUNAWAY
from zicore.models.latent.objective import Posterior

_OUTWEIGHS = 0.03  # of all edges; a law that is learnt from counts below this has their mean
_FIRST_STEP, _MOST_STEPS = 0.25, 30


def restrained(
    posterior: Posterior, count: Ints, fitted_share: float, edges_of: Callable[[Posterior], float]
) -> tuple[Posterior, float]:
    """The posterior, with its count law moved if that is needed; and how far it was moved."""
    edges = float(count.sum())
    if count.max() < _OUTWEIGHS * edges:
        return posterior, 0.0
    found = edges_of(posterior)
    if edges / RUNAWAY <= found <= RUNAWAY * edges / fitted_share:
        return posterior, 0.0
    too_few, short, past, amount = found < edges, 0.0, np.inf, _FIRST_STEP
    centre = posterior.centre
    shared, law = centre.shared, centre.law
    for _ in range(_MOST_STEPS):
        if too_few:
            state = centre._replace(shared=shared._replace(count_base=shared.count_base + amount))
        else:
            state = centre._replace(law=replace(law, rises=law.rises * (1 + amount)))
        moved = replace(posterior, centre=state)
        found = edges_of(moved)
        if edges / NEAR <= found <= NEAR * edges:
            break
        short, past = (amount, past) if (found < edges) == too_few else (short, amount)
        amount = min(2 * amount, (short + past) / 2)
    return moved, amount
