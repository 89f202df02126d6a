"""The study's blocks, as a table that can be read back."""

from zicore.analyses.analysis import Analysis

ANALYSIS = Analysis(
    __name__,
    purpose="Find blocks, and print them as a node,block CSV",
    uses=("blocks", "method"),
    endings=(".csv", ".txt", ".json"),
)
