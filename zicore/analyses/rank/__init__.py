"""Maximum-likelihood fits, sorted by a criterion."""

from zicore._choices import CRITERIA
from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Sort maximum-likelihood fits by BIC, AIC or held-out pairs",
    question="How do the models rank by their likelihood?",
    most_links=1_000_000,
    options=(
        Option("models", metavar="A,B", help="the whole family by default"),
        Option("criterion", "bic", choices=CRITERIA),
    ),
    uses=("blocks", "covariates"),
)
