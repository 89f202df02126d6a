"""Drawing networks from a model, in time proportional to the links drawn.

Ends of like θ form a group. Between two groups no pair's chance of a link passes a
bound. Where that bound is high, each pair gets its own coin. Where it is low, candidates are
scattered at the bound and thinned to their true chance.
"""

import numpy as np

from zicore._arrays import spans
from zicore._types import Floats, Ints
from zicore.models.family import Model
from zicore.models.pairs import PairList, Pairs
from zicore.models.parameters import Parameters
from zicore.models.sums.tiles import KINDS, Tiling
from zicore.models.terms import CELL, NODE
from zicore.network import Links

COINS_UP_TO = 100_000
"""A network with no more pairs than this in its cells gives every pair a coin."""

_COINS_ABOVE = 0.2
_GROUP_WIDTH = 0.7  # in log θ


class Sampler:
    def __init__(self, model: Model, pairs: Pairs, parameters: Parameters) -> None:
        self._pairs, self._parameters, self._zeros = pairs, parameters, model.zeros
        self._bound = np.empty(0)
        if not model.separates:  # Covariates or exposure give each pair a law of its own.
            every = pairs.listed(*pairs.space.all_pairs())
            self._coins = self._described(every[every.cell >= 0])
            return
        filled = parameters.filled(pairs)
        # Under a hurdle, the rate has no bearing on the chance of a link.
        log_theta = np.zeros(pairs.ends) if model.hurdle else filled.rate[NODE]
        ends = np.flatnonzero(np.isfinite(log_theta + filled.q[NODE]))
        side, top = pairs.side[ends], np.full(pairs.sides, -np.inf)
        np.maximum.at(top, side, log_theta[ends])
        depth = np.minimum((top[side] - log_theta[ends]) / _GROUP_WIDTH, KINDS - 1)
        self._tiling = tiling = Tiling(pairs, ends, depth.astype(int))
        theta, q = (
            np.maximum.reduceat(values[tiling.members], tiling.start)
            for values in (log_theta, filled.q[NODE])
        )
        bound = self._chance(
            np.exp(theta[tiling.row] + theta[tiling.column] + filled.rate[CELL][tiling.cell]),
            q[tiling.row] + q[tiling.column] + filled.q[CELL][tiling.cell],
        )
        dense = (bound > _COINS_ABOVE) | (pairs.cell_size.sum() <= COINS_UP_TO)
        self._coins = self._described(tiling.pairs_at(*spans(tiling.area * dense))[1])
        self._bound = bound * ~dense

    def draw(self, random: np.random.Generator) -> Links:
        """The source, target and count of each link of one realisation."""
        first, second, rate, chance = self._coins
        hit = np.flatnonzero(random.random(len(chance)) < chance)
        first, second, rate = first[hit], second[hit], rate[hit]
        if self._bound.any():
            more = self._scatter(random)
            first, second = np.append(first, more[0]), np.append(second, more[1])
            rate = np.append(rate, more[2])
        second = second - self._pairs.shift
        if len(self._pairs.space.unobserved):
            seen = self._pairs.space.observes(first, second)
            first, second, rate = first[seen], second[seen], rate[seen]
        return Links(first, second, self._parameters.law.draw_positive(rate, random))

    def _scatter(self, random: np.random.Generator) -> tuple[Ints, Ints, Floats]:
        area = self._tiling.area
        # A Poisson number of darts hits each pair at least once with probability `bound`.
        tile, _ = spans(random.poisson(-np.log1p(-self._bound) * area))
        offset = np.cumsum(area) - area
        darts = np.sort(offset[tile] + random.integers(area[tile]))
        fresh = np.diff(darts, prepend=-1) > 0
        tile, listed = self._tiling.pairs_at(tile[fresh], (darts - offset[tile])[fresh])
        first, second, rate, chance = self._described(listed)
        hit = random.random(len(tile)) * self._bound[tile] < chance
        return first[hit], second[hit], rate[hit]

    def _described(self, listed: PairList) -> tuple[Ints, Ints, Floats, Floats]:
        """The pairs' ends, rates and chances of a link."""
        rate = np.exp(self._zeros.usable(self._parameters.log_rate(listed)))
        return listed.first, listed.second, rate, self._chance(rate, self._parameters.log_q(listed))

    def _chance(self, rate: Floats, log_q: Floats) -> Floats:
        return self._zeros.chance_of_link(self._parameters.law, rate, np.exp(log_q))
