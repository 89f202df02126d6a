"""The best few models, held to the data measure by measure."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Find the models that predict unseen pairs best, and whether they are good enough",
    question="Which model predicts best, and is it good enough?",
    most_pairs=200_000,
    most_links=50_000,
    options=(
        Option("models", metavar="A,B", help="the whole family and latent by default"),
        Option("realisations", 200, type=int, metavar="R"),
        Option("seconds", type=float, help="a time budget that may end the realisations early"),
    ),
)
