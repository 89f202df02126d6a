"""What the engine asks of a count law."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from zicore._types import Floats, Ints
from zicore.models.laws.derivatives import Derivatives

_LOG_TINY = -700.0


@dataclass(frozen=True)
class CountLaw(ABC):
    """A law on 0, 1, 2, … whose mean is the rate λ, with at most one further parameter."""

    prefix: ClassVar[str]
    """The law's part of a model's name."""
    limit: ClassVar[type[CountLaw] | None] = None
    """For a law with a shape, the law that it becomes as the shape falls to 0."""

    shape: float = 0.0

    @abstractmethod
    def at_zero(self, rate: Floats) -> Derivatives:
        """log P(0)."""

    @abstractmethod
    def at_count(self, count: Floats, log_rate: Floats) -> Derivatives:
        """log P(count), less `count_terms`."""

    @abstractmethod
    def count_terms(self, count: Floats) -> Derivatives:
        """The part of log P(count) without λ, which is needed only once for each count."""

    @abstractmethod
    def at_least(self, count: float | Floats, rate: Floats) -> Floats:
        """P(X ≥ count), for a count of 1 or more."""

    @abstractmethod
    def draw_positive(self, rate: Floats, random: np.random.Generator) -> Ints:
        """Counts, given that they are above 0."""

    def log_zero(self, rate: Floats) -> Floats:
        return self.at_zero(rate).value

    def chance_of_link(self, rate: Floats) -> Floats:
        """P(X > 0). Under the Poisson law, its sum over pairs is the paper's equation 3."""
        return -np.expm1(self.log_zero(rate))

    def log_probability(self, count: Floats, log_rate: Floats) -> Floats:
        """log P(count), also at rate 0."""
        log_rate = np.where(count > 0, log_rate, np.maximum(log_rate, _LOG_TINY))
        return self.at_count(count, log_rate).value + self.count_terms(count).value

    def least_rate(self, count: float) -> float:
        """A rate below which `at_least` adds nothing to a sum."""
        return 0.0
