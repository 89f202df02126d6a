"""The law of one pair's count: a count law, wrapped in a zero process.

Equation numbers are those of Casiraghi and Andres, PNAS Nexus 4(1), pgaf001 (2025).
"""

from zicore.laws.count_law import CountLaw
from zicore.laws.derivatives import Derivatives
from zicore.laws.hurdle import HURDLE
from zicore.laws.inflated import INFLATED
from zicore.laws.negative_binomial import NegativeBinomial
from zicore.laws.poisson import POISSON, Poisson
from zicore.laws.zero_process import PLAIN, ZeroProcess

LAWS: dict[type[CountLaw], tuple[ZeroProcess, ...]] = {
    Poisson: (PLAIN, INFLATED, HURDLE),
    NegativeBinomial: (PLAIN, INFLATED),
}
"""Each law of the model family, with the zero processes that it is offered in."""

__all__ = [
    "HURDLE",
    "INFLATED",
    "LAWS",
    "PLAIN",
    "POISSON",
    "CountLaw",
    "Derivatives",
    "NegativeBinomial",
    "Poisson",
    "ZeroProcess",
]
