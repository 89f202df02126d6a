"""Realisations of a fitted model, as files to simulate on."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Draw networks from a fitted model, as one CSV, a zip of files, or GraphML",
    options=(
        Option("model", "zi-dcsbm", help="zi-dcsbm by default; best takes the scorecard's choice"),
        Option("realisations", 1, type=int, metavar="R", help="1 by default"),
        Option("times", False, action="store_true", help="draw logs, with the bursts of the data"),
        Option("out", ""),
    ),
    endings=(".csv", ".txt", ".graphml", ".zip"),
    uses=("blocks", "covariates", "times"),
)
