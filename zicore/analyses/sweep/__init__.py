"""The comparison again on ever finer blocks."""

from zicore.analyses.analysis import Analysis, Option
from zicore.analyses.compare import MEASURES, MODELS

REALISATIONS = 20


def numbers(text: str) -> list[float]:
    return [int(word) if word.isdecimal() else float(word) for word in text.split(",")]


ANALYSIS = Analysis(
    __name__,
    purpose="Compare the models on ever finer blocks",
    question="Would more blocks do as well as extra zeros?",
    options=(
        MODELS,
        Option("resolutions", type=numbers, metavar="A,B", help="Leiden's; by default they double"),
        Option("seeds", type=numbers, metavar="A,B", help="three from --seed on by default"),
        Option("realisations", REALISATIONS, type=int, metavar="R", help="at each partition"),
        MEASURES,
    ),
    most_links=10_000,
)
