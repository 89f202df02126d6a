"""The pieces of work that the Explore page asks for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from zicore._types import Progress
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.pictures import Pictures, arrange
from zicore.analyses.explore import block_pairs
from zicore.analyses.explore.neighbourhood import Neighbourhood, neighbourhood
from zicore.dashboard.jobs.lanes import QUICK, STEADY, runs_in
from zicore.models.blocks.partition import Blocks
from zicore.network import with_links


@dataclass(frozen=True, eq=False)
class Backbone:
    pairs: pd.DataFrame
    note: str
    pictures: Pictures | None
    """None where no pair is in it."""


@runs_in(lambda result: QUICK if result.network.pairs < 50_000 else STEADY)
def tallied(
    result: Comparison, blocks: Blocks, chosen: list[int], progress: Progress
) -> block_pairs.Tallies:
    return block_pairs.tally(result.fits, blocks, chosen, result.seed, progress)


def one_block_pair(
    result: Comparison, blocks: Blocks, row: int, column: int
) -> block_pairs.BlockPair:
    return block_pairs.block_pair(result.fits, blocks, row, column)


def one_node(result: Comparison, node: int) -> Neighbourhood:
    return neighbourhood(result.fits, node)


@runs_in(STEADY)
def backbone(
    result: Comparison,
    model: str,
    level: float,
    blocks: Blocks,
    titles: list[str],
    progress: Progress,
) -> Backbone:
    network, pairs = result.network, result.fits[model].significant_pairs(level, progress=progress)
    pictures = None
    if len(pairs):
        names = pd.Index(network.names)
        source, target = (names.get_indexer(pd.Index(pairs[end])) for end in ("source", "target"))
        kept = with_links(network, source, target, pairs["count"].to_numpy(np.int64))
        pictures = arrange({"Backbone": kept}, blocks, titles, result.seed, loose=False)
    return Backbone(pairs, pairs.attrs["note"], pictures)
