"""What the engine asks of a zero process, with the answers where there is none."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from zicore._types import Floats
from zicore.models.laws.count_law import CountLaw
from zicore.models.laws.derivatives import Derivatives


@dataclass(frozen=True)
class ZeroProcess:
    """Wraps any count law. This plain one has no q, and leaves the zeros to the law."""

    prefix: ClassVar[str] = ""
    """Its part of a model's name, which the law's prefix follows."""

    def log_probability(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Floats:
        return law.log_probability(count, log_rate)

    def share(self, law: CountLaw, rate: Floats, q: Floats) -> Floats:
        """The factor by which P(n) differs from the law's, for every n above 0."""
        return np.ones_like(rate)

    def usable(self, log_rate: Floats) -> Floats:
        """The log λ at which a pair's law is taken."""
        return log_rate

    def chance_of_link(self, law: CountLaw, rate: Floats, q: Floats) -> Floats:
        return self.share(law, rate, q) * law.chance_of_link(rate)

    def structural(self, law: CountLaw, log_rate: Floats, log_q: Floats) -> Floats:
        """The chance that an empty pair is an extra zero, and not a count of 0."""
        return np.zeros_like(log_rate)

    def empty_pair(self, zero: Derivatives, q: Floats) -> Derivatives:
        """An empty pair's log-likelihood, from the law's own log P(0)."""
        return zero

    def linked_pair(
        self, law: CountLaw, count: Floats, log_rate: Floats, log_q: Floats
    ) -> Derivatives:
        """A link's log-likelihood, less the law's `count_terms`."""
        return law.at_count(count, log_rate)


def log_of_q(log_q: Floats) -> Derivatives:
    """The term that a link adds under any zero process with a q."""
    return Derivatives(log_q, {"q": np.ones_like(log_q)})


def log_one_less(log_q: Floats) -> Floats:
    """log(1 − q)."""
    with np.errstate(divide="ignore"):
        return np.log(-np.expm1(log_q))


PLAIN = ZeroProcess()
