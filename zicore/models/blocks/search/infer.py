"""Blocks under which a zero-inflated DCSBM describes the network most briefly."""

import numpy as np

from zicore._seeds import generator
from zicore._types import Ints, Progress, no_progress
from zicore._workers import one_blas_thread
from zicore.errors import LimitError
from zicore.models.blocks.partition import Blocks, Search, make_blocks
from zicore.models.blocks.search.fit import Fitted, Fitter
from zicore.models.blocks.search.moves import merge_blocks, move_nodes, split_block
from zicore.models.blocks.search.rows import Counts, dense_counts
from zicore.network import Network, require_network

MOST_NODES = 1_000
"""The size limit of the search, which visits every pair many times."""

_MOST_ROUNDS = 30
_LEAST_GAIN = 2.0  # of a round that leaves the number of blocks as it was
_ROUND_SHARE = 0.25  # of the progress that is left, since the rounds are not known beforehand


def check_nodes(network: Network) -> None:
    """Refuse a network that is past the size limit of the search."""
    if network.nodes > MOST_NODES:
        raise LimitError(
            f"Blocks by likelihood take at most {MOST_NODES:,} nodes, and this network has "
            f"{network.nodes:,}. Use Leiden blocks, or blocks from an attribute or a file."
        )


def infer_blocks(
    network: Network, *, seed: int = 0, dispersed: bool = True, progress: Progress = no_progress
) -> Blocks:
    """Find the blocks that give zinb-dcsbm the lowest BIC + 2 N ln B.

    Unlike modularity, this finds blocks that differ in their share of empty pairs, and blocks that
    avoid themselves. It splits, merges and moves nodes, from one block on. Loops play no part,
    and nodes that meet no other node join the largest block.

    Parameters
    ----------
    network : Network
        Of up to 1,000 nodes.
    seed : int, default 0
        The search is greedy, so another seed can end elsewhere.
    dispersed : bool, default True
        If false the counts are Poisson, which cuts real contact networks into many blocks.
    progress : callable, optional

    Returns
    -------
    Blocks

    Examples
    --------
    >>> sides = np.kron([[0, 5], [5, 0]], np.ones((8, 8)))
    >>> infer_blocks(Network.from_matrix(sides)).sizes
    (8, 8)
    """
    check_nodes(require_network(network))
    random = generator(seed)
    linked, counts = dense_counts(network)
    membership = np.zeros(network.nodes, int)
    if len(linked) > 2:
        with one_blas_thread():
            found = _search(counts, dispersed, random, progress)
        if network.two_mode:
            found = _matched(counts, found)
        membership[:] = np.bincount(found).argmax()
        membership[linked] = found
    progress(1.0)
    return make_blocks(network, membership, Search("likelihood", dispersed=dispersed))


def _search(
    counts: Counts, dispersed: bool, random: np.random.Generator, progress: Progress
) -> Ints:
    shares = [0.0]
    fitter = Fitter(counts, lambda: progress(shares[-1]))
    start = fitter.start(np.zeros(counts.edges.shape[1], int), dispersed)
    return improved(fitter, start, random, shares.append).state.block


def improved(
    fitter: Fitter, best: Fitted, random: np.random.Generator, progress: Progress = no_progress
) -> Fitted:
    """Rounds of splitting, moving and merging, for as long as they raise the score."""
    done = 0.0
    for _ in range(_MOST_ROUNDS):
        state, share = best.state, (1 - done) * _ROUND_SHARE
        for block in range(best.state.blocks):
            state = split_block(fitter, state, block, random)
            progress(done := done + share / best.state.blocks)
        if state.blocks == 1:
            break
        state = move_nodes(fitter, fitter.everyone, fitter.fit(fitter.everyone, state)).state
        found = fitter.fit_whole(merge_blocks(fitter, state))
        gain, same = found.score - best.score, found.state.blocks == best.state.blocks
        best = found if gain > 0 else best
        if gain < _LEAST_GAIN * same:
            break
    return best


def _matched(counts: Counts, block: Ints) -> Ints:
    """The same groups on each side, joined into the blocks that hold the most edges.

    The likelihood does not care which group of one side shares a block with which of the other.
    """
    from scipy.optimize import linear_sum_assignment

    members = np.eye(block.max() + 1)[block]
    partner = linear_sum_assignment(members.T @ counts.edges[1] @ members, maximize=True)[1]
    return np.where(counts.edges[1].any(axis=1), partner[block], block)
