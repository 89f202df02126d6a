"""Models side by side against the data."""

from zicore._choices import DEFAULT_MODELS, DEFAULT_REALISATIONS
from zicore.analyses.analysis import Analysis, Option

MODELS = Option("models", DEFAULT_MODELS, metavar="A,B", help="such as zi-dcsbm:mle")
MEASURES = Option(
    "measures", "default", metavar="A,B", help="such as clustering,degeneracy; or all"
)

ANALYSIS = Analysis(
    __name__,
    purpose="Set models side by side against the data",
    question="How close do the models come to the data?",
    options=(
        MODELS,
        Option("realisations", DEFAULT_REALISATIONS, type=int, metavar="R"),
        Option("seconds", type=float, help="a time budget that may end the realisations early"),
        MEASURES,
        Option("draw", 0, type=int, metavar="N", help="which realisations the figures show"),
        Option("log", False, action="store_true", help="draw the edge counts on a log scale"),
    ),
)
