"""A further count law, to show that one file and one line are all that a new law takes."""

import numpy as np

from zicore.models.laws import CountLaw, Derivatives


class Geometric(CountLaw):
    """P(n) = λⁿ / (1 + λ)ⁿ⁺¹."""

    prefix = "geo"

    def at_zero(self, rate):
        slope = -rate / (1 + rate)
        return Derivatives(-np.log1p(rate), {"rate": slope, ("rate", "rate"): slope / (1 + rate)})

    def at_count(self, count, log_rate):
        power = Derivatives(count * log_rate, {"rate": count})
        return self.at_zero(np.exp(log_rate)).times(count + 1) + power

    def count_terms(self, count):
        return Derivatives(np.zeros_like(count))

    def at_least(self, count, rate):
        return (rate / (1 + rate)) ** count

    def draw_positive(self, rate, random):
        return random.geometric(1 / (1 + rate))
