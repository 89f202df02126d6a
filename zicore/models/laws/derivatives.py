"""A log-probability with its first and second derivatives, for many pairs at once."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from zicore._types import Floats

Variable: TypeAlias = Literal["rate", "q", "shape"]
"""What a derivative is taken by: log λ, log q, or the logarithm of the law's shape."""
By: TypeAlias = Variable | tuple[Variable, Variable]
"""One variable, or for a second derivative two, in the order rate, q, shape."""


@dataclass(slots=True)
class Derivatives:
    """Derivatives that are not given are 0."""

    value: Floats
    by: dict[By, Floats] = field(default_factory=dict)

    def __add__(self, other: Derivatives) -> Derivatives:
        shared = {key: self.by[key] + other.by[key] for key in self.by.keys() & other.by}
        return Derivatives(self.value + other.value, self.by | other.by | shared)

    def times(self, weight: Floats) -> Derivatives:
        return Derivatives(self.value * weight, {key: self.by[key] * weight for key in self.by})

    def through(self, value: Floats, first: Floats, second: Floats) -> Derivatives:
        """The chain rule, for a function of this one with that `value` and those derivatives."""
        by: dict[By, Floats] = {key: first * values for key, values in self.by.items()}
        for key in by:
            if isinstance(key, tuple):
                by[key] += second * self.by[key[0]] * self.by[key[1]]
        return Derivatives(value, by)
