"""The best few models, held to the data measure by measure."""

from zicore.analyses.analysis import Analysis, Option

REALISATIONS = 200

ANALYSIS = Analysis(
    __name__,
    purpose="Recommend a model, and say whether it can stand in for the network",
    question="Which model, and is it good enough?",
    most_pairs=200_000,
    most_links=50_000,
    options=(
        Option("models", metavar="A,B", help="the whole family and latent by default"),
        Option("realisations", REALISATIONS, type=int, metavar="R"),
        Option("seconds", type=float, help="a time budget that may end the realisations early"),
    ),
)
