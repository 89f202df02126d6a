"""Pairs that a fit does not see: naming them, drawing them, and scoring them afterwards."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from zicore._arrays import positions
from zicore._types import Floats, Ints, Progress, no_progress
from zicore.blocks.choice import BlockChoice, choose_blocks, search_of
from zicore.blocks.partition import Blocks
from zicore.errors import LimitError, ZicoreError
from zicore.network import Network, as_name, with_links
from zicore.network.space import pair_key

HeldOut: TypeAlias = tuple[Ints, Ints]
"""Sources and targets in order, each pair once, with source <= target where undirected."""

MOST_PAIRS = 4_100_000
"""The size limit of work that splits all pairs at random."""


def named_pairs(network: Network, given: Iterable[tuple[Hashable, Hashable]]) -> HeldOut:
    """Pairs given by their nodes' names."""
    rows = given.iloc[:, :2].to_numpy() if isinstance(given, pd.DataFrame) else given
    place = {name: node for node, name in enumerate(network.names)}
    try:
        ends = np.array([(place[as_name(u)], place[as_name(v)]) for u, v in rows], int)
    except KeyError as error:
        raise ZicoreError(
            f"There is no node {error} to hold out. Use the network's names."
        ) from None
    except (TypeError, ValueError):
        raise ZicoreError("Give the held-out pairs as a list of (source, target) names.") from None
    source, target = ends.reshape(-1, 2).T
    if (source == target).any() and not network.with_loops:
        raise ZicoreError("A held-out pair is a loop, and this network has none. Leave it out.")
    return _in_order(network, source, target)


def folds(network: Network, parts: int, random: np.random.Generator) -> list[HeldOut]:
    """All pairs, empty ones too, dealt at random into equal parts."""
    if network.pairs > MOST_PAIRS:
        raise LimitError(
            f"Splitting the pairs takes at most {MOST_PAIRS:,} of them, and this network has "
            f"{network.pairs:,}. Rank by BIC, and test on blocks from an attribute or a file; "
            "neither splits the pairs."
        )
    source, target = np.triu_indices(network.nodes, 0 if network.with_loops else 1)
    if network.directed:
        back = source != target
        source, target = np.append(source, target[back]), np.append(target, source[back])
    node = network.order
    dealt = np.array_split(random.permutation(len(source)), parts)
    return [_in_order(network, node[source[some]], node[target[some]]) for some in dealt]


def counts_of(network: Network, pairs: HeldOut) -> Ints:
    """The network's count for each of the pairs."""
    place = positions(
        _keys(network, network.linked.source, network.linked.target), _keys(network, *pairs)
    )
    return np.append(network.linked.count, 0)[place]


def without(network: Network, pairs: HeldOut) -> Network:
    """The network with these pairs emptied."""
    kept = (
        positions(
            _keys(network, *pairs), _keys(network, network.linked.source, network.linked.target)
        )
        < 0
    )
    return with_links(
        network,
        network.linked.source[kept],
        network.linked.target[kept],
        network.linked.count[kept],
    )


def blocks_without(
    network: Network,
    choice: BlockChoice,
    pairs: HeldOut,
    seed: int,
    progress: Progress = no_progress,
) -> Blocks:
    """Blocks that know nothing of `pairs`: given ones as they are, found ones found again."""
    if (search := search_of(choice)) is None:
        return choose_blocks(network, choice)
    rest = without(network, pairs)
    return choose_blocks(rest, search[0], resolution=search[1], seed=seed, progress=progress)


def guarded(log_probability: Floats, count: Floats, fitted_pairs: int) -> Floats:
    """Give one pair in `fitted_pairs` + 1 to the law P(k) = 1 / ((k + 1)(k + 2)).

    A single edge of probability zero would otherwise decide a whole comparison.
    """
    share = 1 / (fitted_pairs + 1)
    fallback = np.log(share) - np.log(count + 1) - np.log(count + 2)
    return np.asarray(np.logaddexp(np.log1p(-share) + log_probability, fallback))


def _keys(network: Network, source: Ints, target: Ints) -> Ints:
    return pair_key(source, target, network.nodes, network.directed)


def _in_order(network: Network, source: Ints, target: Ints) -> HeldOut:
    source, target = np.divmod(np.unique(_keys(network, source, target)), network.nodes)
    return source, target
