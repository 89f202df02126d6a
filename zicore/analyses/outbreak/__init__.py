"""An outbreak on the data and on each model's realisations, and what a measure would change."""

from zicore._choices import DEFAULT_MODELS
from zicore.analyses.analysis import Analysis, Option

MODELS = (*DEFAULT_MODELS, "latent")

ANALYSIS = Analysis(
    __name__,
    purpose="Spread a disease on the data and on each model, and try what would slow it",
    question="Would the models mislead about an outbreak?",
    options=(
        Option("models", metavar="A,B", help=f"{','.join(MODELS)} by default"),
        Option("chance", type=float, help="that one contact passes it on, from 0 to 1"),
        Option(
            "infectious",
            metavar="TIME",
            help="how long a node passes it on, on average: in the log's unit, or as 2d or 12h; "
            "without times, as a multiple of the observed window",
        ),
        Option("runs", type=int, metavar="R", help="outbreaks on each network; 1000 by default"),
        Option("without", metavar="GROUP", help="take out a block, or nodes such as class=PC"),
        Option(
            "between", type=float, metavar="SHARE", help="of the contacts between blocks to keep"
        ),
    ),
    uses=("blocks", "times", "scheduler"),
    most_links=50_000,
)
