"""The work that the Explain page asks for."""

from collections.abc import Iterator
from typing import Any

from zicore._types import Progress
from zicore.analyses.explain.explanation import Explanation, grow_explanation
from zicore.dashboard.jobs.lanes import LONG, STEADY, runs_in
from zicore.models.blocks.partition import Blocks
from zicore.network import Network

_STEADY_UP_TO = 30_000  # pairs


@runs_in(lambda network: STEADY if network.pairs <= _STEADY_UP_TO else LONG)
def explained(
    network: Network, model: str, blocks: Blocks | None, progress: Progress, **shared: Any
) -> Iterator[Explanation]:
    return grow_explanation(network, model, blocks=blocks, progress=progress, **shared)
