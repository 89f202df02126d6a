"""Pairs that a fit does not see: naming them, drawing them, and scoring them afterwards."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from zicore._types import Floats
from zicore.errors import LimitError, ZicoreError
from zicore.network import Network, NodePairs, PairSpace, as_name, with_links

NamedPairs: TypeAlias = Iterable[tuple[Hashable, Hashable]] | pd.DataFrame

MOST_PAIRS = 4_100_000
"""The size limit of work that splits all pairs at random."""


def named_pairs(network: Network, given: NamedPairs) -> NodePairs:
    """Pairs given by their nodes' names, in the order given."""
    rows = given.iloc[:, :2].to_numpy() if isinstance(given, pd.DataFrame) else given
    place = {name: node for node, name in enumerate(network.names)}
    try:
        ends = np.array([(place[as_name(u)], place[as_name(v)]) for u, v in rows], int)
    except KeyError as error:
        raise ZicoreError(f"There is no node {error}. Use the network's names.") from None
    except (TypeError, ValueError):
        raise ZicoreError("Give the pairs as a list of (source, target) names.") from None
    source, target = ends.reshape(-1, 2).T
    if not (real := network.space.allows(source, target)).all():
        first, second = (network.names[end[real.argmin()]] for end in (source, target))
        cause = (
            "they stand on the same side"
            if network.two_mode
            else "it is a loop, and this network has none"
        )
        raise ZicoreError(f"{first!r} and {second!r} are no pair: {cause}. Leave it out.")
    return source, target


def folds(network: Network, parts: int, random: np.random.Generator) -> list[NodePairs]:
    """All observed pairs, empty ones too, dealt at random into equal parts."""
    space = network.space
    if space.possible > MOST_PAIRS:
        raise LimitError(
            f"Splitting the pairs takes at most {MOST_PAIRS:,} of them, and this network has "
            f"{space.possible:,}. Rank by BIC, and test on blocks from an attribute or a file; "
            "neither splits the pairs."
        )
    # The pairs are dealt in order of name, so that the order of the nodes changes nothing.
    by_name = PairSpace(space.nodes, False, space.loops, space.first_side).all_pairs()
    source, target = (network.order[end] for end in by_name)
    if space.directed:
        back = source != target
        source, target = np.append(source, target[back]), np.append(target, source[back])
    seen = np.flatnonzero(space.observes(source, target))
    dealt = np.array_split(seen[random.permutation(len(seen))], parts)
    return [space.in_order(source[some], target[some]) for some in dealt]


def without(network: Network, pairs: NodePairs) -> Network:
    """The network with these pairs emptied."""
    source, target, count = network.linked
    kept = network.space.without(*pairs).observes(source, target)
    return with_links(network, source[kept], target[kept], count[kept])


def guarded(log_probability: Floats, count: Floats, fitted_pairs: int) -> Floats:
    """Give one pair in `fitted_pairs` + 1 to the law P(k) = 1 / ((k + 1)(k + 2)).

    A single edge of probability zero would otherwise decide a whole comparison.
    """
    share = 1 / (fitted_pairs + 1)
    fallback = np.log(share) - np.log(count + 1) - np.log(count + 2)
    return np.asarray(np.logaddexp(np.log1p(-share) + log_probability, fallback))
