"""A log-probability with its first and second derivatives, for many pairs at once."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from zicore._types import Floats

Variable: TypeAlias = Literal["rate", "q", "shape"]
"""What a derivative is taken by: log λ, log q, or the logarithm of the law's shape."""


@dataclass(slots=True)
class Derivatives:
    """Derivatives that are not given are 0. The two variables of a second one stand in the
    order rate, q, shape.
    """

    value: Floats
    by: dict[Variable, Floats] = field(default_factory=dict)
    by_both: dict[tuple[Variable, Variable], Floats] = field(default_factory=dict)

    def __add__(self, other: Derivatives) -> Derivatives:
        result = Derivatives(self.value + other.value, self.by | other.by)
        result.by_both = self.by_both | other.by_both
        for variable in self.by.keys() & other.by.keys():
            result.by[variable] = self.by[variable] + other.by[variable]
        for both in self.by_both.keys() & other.by_both.keys():
            result.by_both[both] = self.by_both[both] + other.by_both[both]
        return result

    def times(self, weight: Floats) -> Derivatives:
        return Derivatives(
            self.value * weight,
            {variable: values * weight for variable, values in self.by.items()},
            {both: values * weight for both, values in self.by_both.items()},
        )

    def through(self, value: Floats, first: Floats, second: Floats) -> Derivatives:
        """The chain rule, for a function of this one with that `value` and those derivatives."""
        bent = {variable: second * values for variable, values in self.by.items()}
        return Derivatives(
            value,
            {variable: first * values for variable, values in self.by.items()},
            {(u, v): first * both + bent[u] * self.by[v] for (u, v), both in self.by_both.items()},
        )
