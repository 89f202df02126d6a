"""The pieces of work that the Explore page asks for."""

from dataclasses import dataclass

import pandas as pd

from zicore._types import Progress
from zicore.blocks.partition import Blocks
from zicore.diagnostics import block_pairs
from zicore.diagnostics.comparison import Comparison
from zicore.diagnostics.neighbourhood import Neighbourhood, neighbourhood
from zicore.figures.pictures import Pictures
from zicore.jobs.lanes import QUICK, STEADY, runs_in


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
