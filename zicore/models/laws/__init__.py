"""The law of one pair's count: a count law, wrapped in a zero process.

Equation numbers are those of Casiraghi and Andres, PNAS Nexus 4(1), pgaf001 (2025).
"""

from zicore.models.laws.count_law import CountLaw as CountLaw
from zicore.models.laws.derivatives import Derivatives as Derivatives
from zicore.models.laws.hurdle import HURDLE as HURDLE
from zicore.models.laws.inflated import INFLATED as INFLATED
from zicore.models.laws.negative_binomial import NegativeBinomial as NegativeBinomial
from zicore.models.laws.poisson import POISSON as POISSON
from zicore.models.laws.poisson import Poisson as Poisson
from zicore.models.laws.zero_process import PLAIN as PLAIN
from zicore.models.laws.zero_process import ZeroProcess as ZeroProcess

LAWS: dict[type[CountLaw], tuple[ZeroProcess, ...]] = {
    Poisson: (PLAIN, INFLATED, HURDLE),
    NegativeBinomial: (PLAIN, INFLATED),
}
"""Each law of the model family, with the zero processes that it is offered in."""
