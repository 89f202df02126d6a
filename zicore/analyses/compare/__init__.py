"""Models side by side against the data."""

from zicore._choices import DEFAULT_MODELS, DEFAULT_REALISATIONS
from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Set models side by side against the data",
    question="How close do the models come to the data?",
    options=(
        Option("models", DEFAULT_MODELS, metavar="A,B", help="such as zi-dcsbm:mle"),
        Option("realisations", DEFAULT_REALISATIONS, type=int, metavar="R"),
        Option("seconds", type=float, help="a time budget that may end the realisations early"),
        Option("measures", "default", choices=("default", "all"), help="the paper's four, or all"),
        Option("draw", 0, type=int, metavar="N", help="which realisations the figures show"),
        Option("log", False, action="store_true", help="draw the edge counts on a log scale"),
    ),
)
