"""The work on a network's parts."""

from zicore._types import Progress
from zicore.analyses.contrast.comparing import contrast
from zicore.analyses.contrast.figures import PartPictures, part_pictures
from zicore.analyses.contrast.result import Contrast
from zicore.dashboard.jobs.lanes import LONG, STEADY, runs_in
from zicore.models.covariates.design import design_of
from zicore.models.covariates.exposure import TOGETHER
from zicore.network import Network

_STEADY_UP_TO = 50_000  # links


@runs_in(lambda network: STEADY if network.links <= _STEADY_UP_TO else LONG)
def contrasted(network: Network, seed: int, progress: Progress) -> Contrast:
    return contrast(network.parts, seed=seed, progress=progress)


@runs_in(STEADY)
def pictured(result: Contrast) -> PartPictures:
    return part_pictures(result)


def on_never_together(network: Network) -> str:
    return " ".join(design_of(network, None, TOGETHER).notes)
