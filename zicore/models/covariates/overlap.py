"""What is left of a covariate once a model's other terms have explained what they can."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from zicore._types import Floats
from zicore.models.family import Model
from zicore.models.pairs import PairList, Pairs
from zicore.models.sums.layout import Layout
from zicore.models.terms import CELL, NODE, Covariate, Term

_NOTHING_LEFT = 1e-9  # of a sum of squares
_HELD_BY = {
    (CELL,): "the blocks already hold it. Fit a model without blocks to see it",
    (NODE,): "the node terms already hold it, since it follows from each node alone",
    (NODE, CELL): "the blocks and the node terms already hold it",
}


def identified(model: Model, layout: Layout) -> tuple[Model, dict[tuple[Covariate, str], str]]:
    """The model less the covariates that add nothing; and for each of those, by part, why."""
    pairs, tiles = layout.pairs(model), layout.tiles(model)
    reasons: dict[tuple[Covariate, str], str] = {}

    def kept(part: str, terms: tuple[Term, ...], listed: PairList) -> tuple[Term, ...]:
        own = [term for term in terms if not isinstance(term, Covariate)]
        for term in terms:
            if not isinstance(term, Covariate):
                continue
            if _adds_nothing(term, own, pairs, listed):
                reasons[term, part] = _why(term, own, pairs, listed)
            else:
                own.append(term)
        return tuple(term for term in terms if term in own)

    # Under a hurdle, only the links tell of the rate.
    rate = kept("rate", model.rate_terms, tiles.links if model.hurdle else tiles.listed)
    q = kept("meet", model.q_terms, tiles.listed)
    return replace(model, rate_terms=rate, q_terms=q), reasons


def residual(
    covariate: Covariate, others: Sequence[Term], pairs: Pairs, listed: PairList, weight: Floats
) -> Floats:
    """The covariate less its weighted least-squares fit by the other terms."""
    from scipy.sparse import linalg

    terms = [term for term in others if len(term.free(pairs))]
    sizes = [len(term.free(pairs)) for term in terms]

    def fitted(vector: Floats) -> Floats:
        parts = np.split(vector, np.cumsum(sizes)[:-1])
        first, *more = (term.of(part, listed) for term, part in zip(terms, parts, strict=True))
        return sum(more, first)

    def sums(values: Floats, power: int = 1) -> Floats:
        both = zip(terms, sizes, strict=True)
        return np.concatenate([term.sums(listed, values, size, power) for term, size in both])

    values, shape = covariate.of(np.ones(1), listed), (sum(sizes),) * 2
    diagonal = sums(weight, 2) + 1e-300
    normal = linalg.LinearOperator(shape, lambda vector: sums(weight * fitted(vector)), dtype=float)
    scaling = linalg.LinearOperator(shape, lambda vector: vector / diagonal, dtype=float)
    floor = 1e-11 * float(weight @ np.abs(values))
    best = linalg.cg(normal, sums(weight * values), rtol=1e-9, atol=floor, maxiter=500, M=scaling)
    return values - fitted(best[0])


def _adds_nothing(term: Covariate, others: Sequence[Term], pairs: Pairs, listed: PairList) -> bool:
    left = residual(term, others, pairs, listed, listed.weight)
    return bool(left @ left <= _NOTHING_LEFT * max(np.square(term.of(np.ones(1), listed)).sum(), 1))


def _why(term: Covariate, others: Sequence[Term], pairs: Pairs, listed: PairList) -> str:
    if not np.ptp(term.of(np.ones(1), listed)):
        return "it is the same for all the pairs that bear on it"
    for held, why in _HELD_BY.items():
        if (NODE in others or NODE not in held) and _adds_nothing(term, held, pairs, listed):
            return why
    return "the covariates before it already hold it. Leave one of them out"
