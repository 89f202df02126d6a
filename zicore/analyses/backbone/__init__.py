"""The pairs that meet more than a model can explain."""

from zicore.analyses.analysis import Analysis, Option

ANALYSIS = Analysis(
    __name__,
    purpose="Print the pairs that meet more than a model can explain, as a CSV",
    options=(
        Option("model", "zi-dcsbm", help="zi-dcsbm by default; zinb-dcsbm leaves far fewer"),
        Option("level", 0.05, type=float, help="the false discovery rate; 0.05 by default"),
    ),
    uses=("blocks", "covariates"),
    endings=(".csv", ".txt", ".json"),
)
