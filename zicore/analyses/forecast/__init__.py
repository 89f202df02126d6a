"""What watching longer would show."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Forecast the links that watching longer would bring, and check it by a backtest",
    question="What would watching longer show?",
    options=(
        Option(
            "effort",
            2,
            type=float,
            metavar="K",
            help="the edges in the end, as a multiple of today's; 2 by default",
        ),
    ),
    uses=("times",),
)
