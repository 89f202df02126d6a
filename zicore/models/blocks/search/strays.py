"""Correcting blocks that were found on a part of the pairs, by the likelihood of nb-dcsbm."""

from itertools import count

import numpy as np

from zicore._seeds import generator
from zicore._types import Progress, no_progress
from zicore._workers import refitting
from zicore.models.blocks.partition import Blocks, make_blocks
from zicore.models.blocks.search.fit import Fitter
from zicore.models.blocks.search.infer import improved
from zicore.models.blocks.search.moves import move_nodes
from zicore.models.blocks.search.rows import dense_counts
from zicore.network import Network

_ODDS = 20
_REDRAWN_UP_TO = 150  # nodes
_MOST_WORK = 500_000_000  # blocks × nodes², since every node is tried in every block
_WORK_IN_ALL_SWEEPS = 100_000_000  # a few seconds; the first sweeps make nearly all the moves
_MOST_SWEEPS = 12


def can_correct(network: Network, blocks: int) -> bool:
    """False for a large network in very many blocks."""
    return blocks * network.nodes**2 <= _MOST_WORK


def is_redrawn(network: Network) -> bool:
    """Whether whole blocks are split, merged and found anew."""
    return network.nodes <= _REDRAWN_UP_TO


def corrected_blocks(network: Network, blocks: Blocks, progress: Progress = no_progress) -> Blocks:
    """Move each node whose counts are 20 times as likely in another block, under nb-dcsbm.

    That model has no zero-inflation, so no move is made for the sake of gathering empty pairs
    under a low q. In a small network whole blocks come out wrong, so there they are also split and
    merged, or found anew, wherever that model's BIC gains by it. What cannot be corrected is
    left as it is.
    """
    if not can_correct(network, blocks.count):
        return blocks
    linked, counts = dense_counts(network)
    block = np.unique(blocks.membership[linked], return_inverse=True)[1]
    if len(linked) <= 2:
        return blocks
    sweeps = np.clip(_WORK_IN_ALL_SWEEPS // (blocks.count * network.nodes**2), 1, _MOST_SWEEPS)
    # The steps are not known beforehand. A sweep takes about one for each block.
    steps, usual = count(), sweeps * blocks.count
    fitter = Fitter(counts, lambda: progress(1 - usual / (usual + next(steps))), inflated=False)
    with refitting():
        start = fitter.start(block, dispersed=True)
        start = fitter.fit(fitter.everyone, start.state)
        state = move_nodes(fitter, fitter.everyone, start, least=np.log(_ODDS), sweeps=sweeps).state
        if is_redrawn(network):
            starts = fitter.fit_whole(state), fitter.start(0 * block, dispersed=True)
            found = (improved(fitter, start, generator(0)) for start in starts)
            state = max(found, key=lambda fitted: fitted.score).state
    moved = state.block
    # Nodes that meet no other have rate 0 in any block.
    membership = np.full(network.nodes, np.bincount(moved).argmax())
    membership[linked] = moved
    return make_blocks(network, membership, blocks.search or blocks.method)
