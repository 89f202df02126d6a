"""A block model's parameters: the entries of each of its terms, and its count law."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from scipy import special

from zicore._types import Floats
from zicore.models.laws import POISSON, CountLaw
from zicore.models.pairs import PairList, Pairs
from zicore.models.terms import CELL, NODE, Term

Entries: TypeAlias = Mapping[Term, Floats]

_LOG_HALF = float(np.log(0.5))
_HIGHEST_LOG_RATE = 300.0  # a covariate can take a pair that was not fitted anywhere


@dataclass(frozen=True)
class Parameters:
    """λ_ij = θ_i θ_j ω_bd and q_ij = q_i q_j q_bd, as logarithms. A term that is absent is 1.

    Covariates add to log λ, and to the logit of q, whose other entries are then logits too.
    """

    rate: Entries
    q: Entries = field(default_factory=dict)
    law: CountLaw = POISSON

    def log_rate(self, listed: PairList) -> Floats:
        log_rate = _added(self.rate, listed)
        log_rate[listed.halved] += _LOG_HALF
        return np.minimum(log_rate, _HIGHEST_LOG_RATE, out=log_rate)

    def log_q(self, listed: PairList) -> Floats:
        added = _added(self.q, listed)
        return np.asarray(special.log_expit(added)) if self.logit else added

    @property
    def logit(self) -> bool:
        return not all(term.separates for term in self.q)

    def filled(self, pairs: Pairs) -> Parameters:
        """The same model with all of θ, ω, q_i and q_bd spelled out."""
        ones = {NODE: np.zeros(pairs.ends), CELL: np.zeros(pairs.cells)}
        return replace(self, rate={**ones, **self.rate}, q={**ones, **self.q})

    def normalised(self, pairs: Pairs, degrees: bool) -> Parameters:
        """The same model with θ summing to 1 in each block, and each block's largest q_i at 1.

        The first is the constraint of the paper's sections on zi-CLCM and zi-DCSBM.
        """
        rate = _rescaled(self.rate, pairs, np.logaddexp) if degrees else self.rate
        q = _rescaled(self.q, pairs, np.maximum) if NODE in self.q else self.q
        return replace(self, rate=rate, q=q)


@dataclass(frozen=True)
class Estimate:
    parameters: Parameters
    log_likelihood: float
    converged: bool
    restraint: float = 0.0
    """The weight that kept it from running away, if it needed one; see `restraint`."""


def _added(entries: Entries, listed: PairList) -> Floats:
    parts = [term.of(values, listed) for term, values in entries.items()]
    return sum(parts[1:], parts[0]) if parts else np.zeros(len(listed))


def _rescaled(entries: Entries, pairs: Pairs, combine: np.ufunc) -> Entries:
    """Move what each block's ends combine to from the ends into the cells."""
    scale = np.full(pairs.sides, -np.inf)
    combine.at(scale, pairs.side, entries[NODE])
    scale[~np.isfinite(scale)] = 0.0
    by_cell = entries[CELL] + scale[pairs.row] + scale[pairs.column_side]
    return {**entries, NODE: entries[NODE] - scale[pairs.side], CELL: by_cell}
