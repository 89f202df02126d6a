"""The Poisson law."""

import math

import numpy as np
from scipy import special

from zicore._types import Floats, Ints
from zicore.models.laws.count_law import CountLaw
from zicore.models.laws.derivatives import Derivatives

LARGEST_RATE = 1e13
"""NumPy draws no Poisson count at a much higher rate."""


class Poisson(CountLaw):
    """P(n) = λⁿ e^−λ / n!, the paper's equation 1."""

    prefix = ""

    def at_zero(self, rate: Floats) -> Derivatives:
        loss = -rate
        return Derivatives(loss, {"rate": loss, ("rate", "rate"): loss})

    def at_count(self, count: Floats, log_rate: Floats) -> Derivatives:
        loss = -np.exp(log_rate)
        return Derivatives(count * log_rate + loss, {"rate": count + loss, ("rate", "rate"): loss})

    def count_terms(self, count: Floats) -> Derivatives:
        return Derivatives(-special.gammaln(count + 1))

    def at_least(self, count: float | Floats, rate: Floats) -> Floats:
        return np.asarray(special.gammainc(count, rate))

    def least_rate(self, count: float) -> float:
        # The tail is below (e λ / n)ⁿ.
        return float(count / math.e * 1e-30 ** (1 / count))

    def draw_positive(self, rate: Floats, random: np.random.Generator) -> Ints:
        """The first event's time, then the events after it."""
        spent = -np.log1p(-random.random(len(rate)) * self.chance_of_link(rate))
        return 1 + random.poisson(np.clip(rate - spent, 0.0, LARGEST_RATE))


POISSON = Poisson()
