"""The questions that zicore answers, with a package for each.

A package's `__init__` holds its `ANALYSIS`, which names its options and imports nothing that is
slow to load. Its module `answer` computes the result and presents it; see `Analysis.answer`.
"""

from importlib import import_module

from zicore.analyses.analysis import Analysis

NAMES = (
    "summary",
    "blocks",
    "fit",
    "compare",
    "sweep",
    "rank",
    "test",
    "scorecard",
    "explain",
    "outbreak",
    "contrast",
    "forecast",
    "backbone",
    "sample",
)
"""Each gets a command and, if it has a question, a section of the full report, in this order."""


def load(name: str) -> Analysis:
    analysis: Analysis = import_module(f"{__name__}.{name}").ANALYSIS
    return analysis
