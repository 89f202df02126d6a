"""The parameters that every model shares, with those that it lacks at their neutral values."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from zicore._types import Floats
from zicore.models.family import Model
from zicore.models.pairs import LOG_HALF, PairList, Pairs


@dataclass(frozen=True)
class Parameters:
    """λ_ij = θ_i θ_j ω_bd and q_ij = q_i q_j q_bd, as logarithms by end and by cell."""

    log_theta: Floats
    log_omega: Floats
    log_q_end: Floats
    log_q_cell: Floats
    dispersion: float = 0.0
    """1 / r, so that 0 is the Poisson law."""

    @classmethod
    def poisson(cls, log_theta: Floats, log_omega: Floats) -> Parameters:
        return cls(log_theta, log_omega, np.zeros(len(log_theta)), np.zeros(len(log_omega)))

    def log_rate(self, pairs: PairList) -> Floats:
        log_rate = self.log_theta[pairs.first] + self.log_theta[pairs.second]
        log_rate += self.log_omega[pairs.cell]
        log_rate[pairs.halved] += LOG_HALF
        return log_rate

    def log_q(self, pairs: PairList) -> Floats:
        log_q = self.log_q_cell[pairs.cell]
        if self.log_q_end.any():
            log_q += self.log_q_end[pairs.first] + self.log_q_end[pairs.second]
        return log_q

    def normalised(self, pairs: Pairs, degrees: bool) -> Parameters:
        """The same model with θ summing to 1 in each block, and each block's largest q_i at 1."""
        scale, top = np.zeros(pairs.sides), np.full(pairs.sides, -np.inf)
        if degrees:
            scale -= np.inf
            np.logaddexp.at(scale, pairs.side, self.log_theta)
        np.maximum.at(top, pairs.side, self.log_q_end)
        scale, top = (np.where(np.isfinite(shift), shift, 0.0) for shift in (scale, top))
        return Parameters(
            self.log_theta - scale[pairs.side],
            self.log_omega + scale[pairs.row] + scale[pairs.column_side],
            self.log_q_end - top[pairs.side],
            self.log_q_cell + top[pairs.row] + top[pairs.column_side],
            self.dispersion,
        )


@dataclass(frozen=True)
class Estimate:
    parameters: Parameters
    log_likelihood: float
    converged: bool


def free_parameters(model: Model, pairs: Pairs) -> int:
    """An ω and a q for each cell; a θ and a q_i for each end with edges, less one a block; r."""
    active = np.bincount(pairs.side[pairs.degree > 0], minlength=pairs.sides)
    by_end = int(np.maximum(active - 1, 0).sum())
    if not pairs.loops:
        # Two nodes that meet only each other cannot show which of them is the more active.
        touched = np.bincount(np.append(pairs.row, pairs.column), minlength=pairs.blocks)
        alone = pairs.row[(pairs.row == pairs.column) & (touched[pairs.row] == 2)]
        nodes = np.bincount(pairs.block, pairs.node_degree > 0)
        both_ways = (active.reshape(-1, pairs.blocks) == 2).all(axis=0)
        by_end -= int((both_ways & (nodes == 2))[alone].sum())
    by_cell = 1 + (model.inflated or model.hurdle)
    return pairs.cells * by_cell + by_end * (model.degrees + model.node) + model.dispersed
