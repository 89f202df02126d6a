"""What goes with meeting more often, and where the empty pairs come from."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Say where the empty pairs come from, and what goes with meeting more often",
    question="What explains the counts and the empty pairs?",
    most_links=1_000_000,
    options=(
        Option("blocks"),  # the flag --blocks, which implies --with-blocks
        Option("model", "zinb-clcm", help="zinb-clcm by default; or hurdle-, nb-, zi- or plain"),
        Option(
            "with_blocks", False, action="store_true", help="allow for blocks, as --blocks does"
        ),
    ),
)
