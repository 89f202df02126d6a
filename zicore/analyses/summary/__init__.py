"""A network's size, density and kurtosis."""

from zicore.analyses.analysis import Analysis

ANALYSIS = Analysis(
    __name__,
    purpose="Print a network's size, density and kurtosis",
    uses=("times",),
)
