"""The test for zero-inflation."""

from zicore._choices import DEFAULT_REPLICATES
from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Test for zero-inflation, by parametric bootstrap",
    question="Is the network zero-inflated?",
    most_pairs=200_000,
    most_links=50_000,
    options=(Option("replicates", DEFAULT_REPLICATES, type=int, metavar="R"),),
)
