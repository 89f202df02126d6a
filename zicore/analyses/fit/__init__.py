"""One model, with the effects of any covariates and, if asked, bootstrap intervals."""

from zicore._choices import METHODS
from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Fit one model, with the effects of any covariates",
    options=(
        Option("model", "zi-dcsbm", help="such as dcsbm, zi-dcsbm (default) or zinb-dcsbm"),
        Option("method", choices=METHODS, help="moments keeps degrees; mle comes closer on links"),
        Option("intervals", False, action="store_true", help="add 95%% bootstrap intervals"),
        Option("details", False),  # the figures, and the pairs that surprise the model
        Option("colour", ""),  # an attribute for the map of the nodes, in place of the blocks
    ),
)
