"""Sites, days or separate networks, side by side at the same number of edges."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Compare the parts that --by makes, or several networks, at equal effort",
    question="Do the parts differ, at equal effort?",
    options=(
        Option("others", ()),
        Option("parts", (), nargs="+", metavar="PART", help="compare only these parts of --by"),
    ),
    most_links=100_000,
    uses=("times",),
)
