"""Maximum-likelihood fits, best first."""

from zicore._choices import CRITERIA
from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Rank maximum-likelihood fits, best first",
    question="Which model fits best, for the parameters that it takes?",
    most_links=1_000_000,
    options=(
        Option("models", metavar="A,B", help="the whole family by default"),
        Option("criterion", "bic", choices=CRITERIA),
    ),
    uses=("blocks", "covariates"),
)
