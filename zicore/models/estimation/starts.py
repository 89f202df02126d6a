"""One model's parameters as another's: exactly, or as a place to start climbing from."""

from dataclasses import replace

import numpy as np
from scipy import special

from zicore.models.estimation import moments
from zicore.models.estimation.likelihood import hurdle_log_q
from zicore.models.family import Model
from zicore.models.pairs import Pairs
from zicore.models.parameters import Entries, Parameters
from zicore.models.terms import CELL, NODE, Offset, Term

_INSIDE = -0.05  # a log q to start from, since at the bound itself the slope can be boundless
_LOGIT_INSIDE = 3.0  # the same q
_CERTAIN = 40.0  # a logit whose q rounds to 1
_LEAST_SHAPE = 0.01


def embedded(model: Model, pairs: Pairs, simpler: Parameters) -> Parameters:
    """The parameters of a model that `model` contains, with the terms and cells of `model`."""

    def widened(terms: tuple[Term, ...], given: Entries) -> Entries:
        own = {term: given.get(term, 0.0) + term.neutral(pairs) for term in terms}
        return {**own, **{term: given[term] for term in given if term not in own}}

    q = simpler.q
    if model.hurdle and not simpler.logit:
        q = {CELL: hurdle_log_q(pairs)}
    if model.logit and not simpler.logit:
        q = {CELL: np.minimum(special.logit(np.exp(q.get(CELL, np.zeros(1)))), _CERTAIN)}
    return Parameters(
        widened(model.rate_terms, simpler.rate), widened(model.q_terms, q), simpler.law
    )


def inside(model: Model, pairs: Pairs, near: Parameters) -> Parameters:
    """A start for `model` close to `near`, away from the edges q = 1 and r = ∞."""
    start = embedded(model, pairs, near)
    q = dict(start.q)
    if model.node:
        q[NODE], q[CELL] = np.minimum(q[NODE], _INSIDE), q[CELL] - 2 * _INSIDE
    if model.logit:
        # Where q had gone to 1, the effects on it are arbitrary, and could keep it there.
        if (q[CELL] > 3 * _LOGIT_INSIDE).all():
            q = {term: 0 * values for term, values in q.items()} | {CELL: q[CELL]}
        q[CELL] = np.minimum(q[CELL], _LOGIT_INSIDE)
    elif model.inflated:
        q[CELL] = np.minimum(q[CELL], _INSIDE)
    shape = max(near.law.shape, _LEAST_SHAPE) if model.dispersed else 0.0
    return replace(start, q=q, law=model.law(shape))


def rough(model: Model, pairs: Pairs, poisson: Parameters) -> Parameters:
    """The Poisson model's means, with a q or a shape that roughly explains the empty pairs."""
    if model.dispersed:
        poisson = replace(poisson, law=model.law(1.0))
    elif model.q_terms:
        poisson = moments.with_mean(poisson, {CELL: moments.lambert_log_q(pairs)})
    return inside(model, pairs, poisson)


def with_terms(model: Model, pairs: Pairs, poisson: Parameters) -> Parameters:
    """A start for a Poisson model with covariates or exposure, from the one without."""
    start = embedded(model, pairs, poisson)
    shift = sum(term.typical for term in model.rate_terms if isinstance(term, Offset))
    return replace(start, rate={**start.rate, CELL: start.rate[CELL] - shift})
