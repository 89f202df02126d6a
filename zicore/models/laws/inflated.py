"""Zero-inflation: a pair draws a count from the law with probability q, and else stays empty."""

import numpy as np

from zicore._types import Floats
from zicore.models.laws.count_law import CountLaw
from zicore.models.laws.derivatives import Derivatives
from zicore.models.laws.zero_process import ZeroProcess, log_of_q, log_one_less


class Inflated(ZeroProcess):
    """The paper's equation 4, for any law: P(n) = (1 − q) δ₀(n) + q Law(n)."""

    prefix = "zi"

    def log_probability(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Floats:
        """Equation 4. Its product over pairs is the likelihood of each of the paper's models."""
        drawn = log_q + law.log_probability(count, log_rate)
        return np.where(count > 0, drawn, np.logaddexp(log_one_less(log_q), drawn))

    def share(self, law: CountLaw, rate: Floats, q: Floats) -> Floats:
        """q, so that the mean is q λ, as in equation 5."""
        return q

    def structural(self, law: CountLaw, log_rate: Floats, log_q: Floats) -> Floats:
        zero = self.log_probability(law, np.zeros_like(log_rate), log_rate, log_q)
        return np.exp(log_one_less(log_q) - zero)

    def empty_pair(self, zero: Derivatives, q: Floats) -> Derivatives:
        """The logarithm of 1 − q + q P(0), which is the left side of equation 6."""
        by_chance = q * np.exp(zero.value)
        # The floor only guards the division: an optimiser keeps q a little below 1.
        empty = np.maximum(by_chance + (1 - q), np.finfo(q.dtype).tiny ** (1 / 3))
        inverse = 1 / empty
        not_extra = by_chance * inverse  # the probability that this zero was drawn
        result = zero.through(np.log(empty), not_extra, not_extra * (1 - not_extra))
        np.copyto(result.value, zero.value, where=q == 1)
        result.by["rate", "q"] = result.by["rate"] * inverse
        if "shape" in result.by:
            result.by["q", "shape"] = result.by["shape"] * inverse
        result.by["q"] = (by_chance - q) * inverse
        result.by["q", "q"] = result.by["q"] * inverse
        return result

    def linked_pair(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Derivatives:
        return law.at_count(count, log_rate) + log_of_q(log_q)


INFLATED = Inflated()
