"""The pieces of work that the pages ask for, each returning what is ready to be shown."""

from collections.abc import Iterator
from typing import Any

from zicore._types import Progress
from zicore.analyses.compare.comparison import Comparison, compare
from zicore.analyses.compare.ensembles import Ensembles, grow_ensembles
from zicore.analyses.paper.results import PaperResults, PaperSettings, paper_results
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY, runs_in
from zicore.models.blocks.partition import Blocks
from zicore.models.capabilities import capabilities
from zicore.network import Network

USUAL_BUDGET = 20
"""Seconds for realisations. A larger budget makes them long work."""


@runs_in(lambda models: QUICK if all(capabilities(name).quick for name in models) else STEADY)
def fitted(
    network: Network, models: tuple[str, ...], blocks: Blocks, progress: Progress, **shared: Any
) -> Comparison:
    """`shared` is `Study.shared`, here and in the other tasks."""
    result = compare(network, models, blocks=blocks, realisations=0, progress=progress, **shared)
    result.to_pandas()  # a fit keeps its key numbers, so the server need not work them out
    return result


@runs_in(lambda seconds: LONG if seconds > USUAL_BUDGET else STEADY)
def ensembles(
    comparison: Comparison, realisations: int, seconds: float, progress: Progress
) -> Iterator[Ensembles]:
    for drawn in grow_ensembles(comparison.fits, realisations, comparison.seed, seconds):
        progress(max(drawn.realisations / realisations, drawn.seconds / seconds))
        if drawn.realisations:
            yield drawn


@runs_in(LONG)
def reproduced(codes: tuple[str, ...], settings: PaperSettings, progress: Progress) -> PaperResults:
    return paper_results(codes, settings, progress=progress)
