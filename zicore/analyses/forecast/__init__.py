"""What watching longer would show."""

from zicore.analyses.analysis import Analysis, Option

RANKED_UP_TO = 1_000
"""Nodes. On a larger network the ranking of empty pairs can take minutes, and must be asked for."""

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
        Option(
            "independent",
            False,
            action="store_true",
            help="each edge is a separate sighting, so counts without times give an upper end too",
        ),
        Option(
            "rank_pairs",
            action="store_true",
            help=f"rank the empty pairs past {RANKED_UP_TO:,} nodes too, which can take minutes",
        ),
    ),
    uses=("times", "exposure"),
)
