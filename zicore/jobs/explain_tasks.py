"""The pieces of work that the Explain page asks for."""

import pandas as pd

from zicore._types import Progress
from zicore.blocks.partition import Blocks
from zicore.inference.explanation import Explanation, explain
from zicore.jobs.lanes import LONG, STEADY, runs_in
from zicore.models.result import Fit
from zicore.network import Network

_STEADY_UP_TO = 30_000  # pairs


@runs_in(lambda network: STEADY if network.pairs <= _STEADY_UP_TO else LONG)
def explained(
    network: Network,
    model: str,
    covariates: tuple[str, ...],
    exposure: str | None,
    blocks: Blocks | None,
    progress: Progress,
) -> Explanation:
    return explain(network, model, covariates, exposure, blocks, progress)


@runs_in(lambda fit: STEADY if fit.network.pairs <= _STEADY_UP_TO else LONG)
def effects(fit: Fit, progress: Progress) -> pd.DataFrame:
    return fit.effects(progress=progress)
