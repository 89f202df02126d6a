"""Keeping a fit's expected edges near the data's, where the likelihood does not.

A zero process can pay for any empty pair, so the likelihood does not mind how high that pair's
rate is. Where links form a tree or another bipartite graph, θ can grow on one side and shrink on
the other without bound. The negative binomial does the same between hubs that are not linked, and
any model does it on a held-out pair. Such a fit has *run away*.

It is then fitted again with a small multiple of the Poisson log-likelihood of its means added:

    weight × Σ (A_ij log μ_ij − μ_ij),  μ_ij = q_ij λ_ij

As the weight grows, the means become the Poisson model's, which add up to the data's edges. So
some weight always does it, and the least of a ladder is taken.
"""

from dataclasses import replace

import numpy as np

from zicore._arrays import total
from zicore._types import Progress, no_progress, part_of
from zicore.models.estimation.climb import climb
from zicore.models.estimation.likelihood import Likelihood
from zicore.models.family import Model
from zicore.models.fitted import NEAR, RUNAWAY
from zicore.models.pairs import Pairs
from zicore.models.parameters import Estimate, Parameters
from zicore.models.sums.expected import off_by
from zicore.models.sums.layout import Layout
from zicore.models.terms import NODE

_LEAST_WEIGHT, _GROWTH, _RUNGS = 0.03, 5, 20


def sound_climb(
    model: Model,
    layout: Layout,
    start: Parameters,
    *,
    enough: float = 0.0,
    progress: Progress = no_progress,
) -> Estimate:
    """The nearest maximum, or the restrained one if that runs away.

    Its `log_likelihood` is the model's own, without what was added.
    """
    free = Likelihood(model, layout)
    found = climb(free, start, enough=enough, progress=part_of(progress, 0, 0.7))
    if sound := made_sound(model, layout, found):
        return sound
    for rung in range(_RUNGS):
        restraint = least_weight(free.pairs) * _GROWTH**rung
        step = part_of(progress, 1 - 0.3 / 2**rung, 1 - 0.15 / 2**rung)
        found = climb(
            Likelihood(model, layout, restraint=restraint), start, enough=enough, progress=step
        )
        sound = made_sound(model, layout, found)
        if sound and off_by(model, layout, sound.parameters) <= NEAR:
            found = sound
            break
    value = free.at(found.parameters, value_only=True).value
    return replace(found, log_likelihood=value, restraint=restraint)


def made_sound(model: Model, layout: Layout, found: Estimate) -> Estimate | None:
    """An estimate of the same likelihood that has not run away, if one is at hand.

    A hurdle gives links even to the ends that have no edge, as most ends of a directed star are.
    The likelihood says nothing of their θ. Where 0 loses the edges, it is their side's mean.
    """
    if off_by(model, layout, found.parameters) <= RUNAWAY:
        return found
    pairs = layout.pairs(model)
    if not (model.hurdle and model.degrees) or (active := pairs.degree > 0).all():
        return None
    log_theta = found.parameters.rate[NODE]
    sums, ends = (total(pairs.side, x, pairs.sides) for x in (np.exp(log_theta), active * 1.0))
    with np.errstate(divide="ignore"):
        log_theta = np.where(active, log_theta, np.log(sums / np.maximum(ends, 1))[pairs.side])
    filled = replace(found.parameters, rate={**found.parameters.rate, NODE: log_theta})
    if off_by(model, layout, filled) > NEAR:
        return None
    return replace(found, parameters=filled, restraint=found.restraint or least_weight(pairs))


def least_weight(pairs: Pairs) -> float:
    """It goes with links over edges, since the likelihood's own pull goes with the links."""
    return _LEAST_WEIGHT * float(pairs.cell_links.sum() / pairs.cell_edges.sum())
