"""The pieces of work that the pages ask for, each returning what is ready to be shown."""

from collections.abc import Iterator

from zicore._types import Progress
from zicore.blocks.choice import choose_blocks
from zicore.blocks.partition import Blocks
from zicore.diagnostics.comparison import Comparison, compare
from zicore.diagnostics.ensembles import Ensembles, grow_ensembles
from zicore.jobs.lanes import LONG, QUICK, STEADY, runs_in
from zicore.models.family import LATENT
from zicore.network import Network
from zicore.paper.study import Study, StudySettings, run_study
from zicore.readers import read_blocks

USUAL_BUDGET = 20
"""Seconds for realisations. A larger budget makes them long work."""


@runs_in(lambda choice: LONG if choice == "likelihood" else QUICK)
def found_blocks(
    network: Network, choice: str, progress: Progress, *, resolution: float = 1.0, seed: int = 0
) -> Blocks:
    return choose_blocks(network, choice, resolution=resolution, seed=seed, progress=progress)


def _lane_of_fits(models: tuple[str, ...]) -> str:
    return STEADY if any("node" in name or name == LATENT.name for name in models) else QUICK


@runs_in(_lane_of_fits)
def fitted(
    network: Network, models: tuple[str, ...], blocks: Blocks, seed: int, progress: Progress
) -> Comparison:
    result = compare(network, models, blocks=blocks, realisations=0, seed=seed, progress=progress)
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


def blocks_from_file(network: Network, data: bytes) -> Blocks:
    return choose_blocks(network, read_blocks(data))


@runs_in(LONG)
def studied(codes: tuple[str, ...], settings: StudySettings, progress: Progress) -> Study:
    return run_study(codes, settings, progress=progress)
