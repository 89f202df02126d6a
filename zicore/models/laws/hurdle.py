"""A hurdle: a pair is a link with probability q, and a link's count follows the law above 0."""

import numpy as np

from zicore._types import Floats
from zicore.models.laws.count_law import CountLaw
from zicore.models.laws.derivatives import Derivatives
from zicore.models.laws.zero_process import ZeroProcess, log_of_q, log_one_less

_LOWEST_LOG_RATE = -300.0


class Hurdle(ZeroProcess):
    """P(0) = 1 − q, and P(n) = q Law(n) / (1 − Law(0)) above."""

    prefix = "hurdle-"

    def log_probability(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Floats:
        above = law.log_probability(count, log_rate) - np.log(law.chance_of_link(np.exp(log_rate)))
        return np.where(count > 0, log_q + above, log_one_less(log_q))

    def share(self, law: CountLaw, rate: Floats, q: Floats) -> Floats:
        return q / law.chance_of_link(rate)

    def usable(self, log_rate: Floats) -> Floats:
        """Rate 0 is taken as its limit, in which a link has a single edge."""
        return np.maximum(log_rate, _LOWEST_LOG_RATE)

    def chance_of_link(self, law: CountLaw, rate: Floats, q: Floats) -> Floats:
        return q

    def structural(self, law: CountLaw, log_rate: Floats, log_q: Floats) -> Floats:
        return np.ones_like(log_rate)

    def empty_pair(self, zero: Derivatives, q: Floats) -> Derivatives:
        empty = np.maximum(1 - q, 1e-100)
        slope = -q / empty
        return Derivatives(np.log(empty), {"q": slope, ("q", "q"): slope / empty})

    def linked_pair(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Derivatives:
        zero = law.at_zero(np.exp(log_rate))
        link = -np.expm1(zero.value)
        odds = np.exp(zero.value) / link
        truncation = zero.through(-np.log(link), odds, odds * (1 + odds))
        return law.at_count(count, log_rate) + truncation + log_of_q(log_q)


HURDLE = Hurdle()
