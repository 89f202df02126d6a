"""The pairs that are tested, and the blocks that they are tested under."""

from collections.abc import Iterator
from itertools import count

from zicore._seeds import generator
from zicore._types import Progress, part_of
from zicore.errors import ZicoreError
from zicore.models.blocks.choice import find_blocks
from zicore.models.blocks.partition import Search
from zicore.models.blocks.search.strays import corrected_blocks, is_redrawn
from zicore.models.covariates.design import Design
from zicore.models.held_out import folds, without
from zicore.models.sums.layout import Layout
from zicore.network import Network, NodePairs


def splits(network: Network, seed: int) -> Iterator[list[NodePairs]]:
    """Random divisions of the pairs into two halves that both have a link, without end."""
    if network.links < 2:
        raise ZicoreError(
            "Zero-inflation cannot be told: the network has too few links to find blocks on one "
            "half and test the other. Bring more data, or blocks from an attribute or a file."
        )
    for attempt in count():
        halves = folds(network, 2, generator(seed, attempt))
        if all(without(network, half).links for half in halves):
            yield halves


def both_ways(
    design: Design, halves: list[NodePairs], search: Search, seed: int, progress: Progress
) -> Iterator[Layout]:
    """Each half, under blocks that were found on the other and then corrected.

    A single empty pair can decide a half's statistic. Testing both halves counts it exactly once.
    """
    network = design.network
    for turn, (tested, untested) in enumerate([halves, halves[::-1]]):
        # Blocks that are drawn anew on all pairs keep next to nothing of the half they came from.
        if not (turn and is_redrawn(network)):
            found = find_blocks(without(network, tested), search, seed)
            # Half of the pairs often misplace a node, whose empty pairs would pass for extra zeros.
            found = corrected_blocks(network, found, part_of(progress, turn / 2, (turn + 1) / 2))
        yield Layout(network.bare, found.membership, untested, design.table)
