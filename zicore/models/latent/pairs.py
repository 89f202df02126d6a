"""Standing in for all pairs with few: the likely ones listed, and the rest drawn at random.

In a large network nearly all pairs are far apart, and add next to nothing. A *couple* is two
nodes i < j that form a pair. It is one pair, or two where the network is directed.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zicore._arrays import positions
from zicore._types import Bools, Floats, Ints
from zicore.models.latent import kernels
from zicore.models.latent.formulas import State, WeightedPairs
from zicore.network import NodePairs, PairSpace

_TRIAL_PAIRS = 50_000


@dataclass(frozen=True, eq=False)
class Cover:
    """Weighted lists of pairs, over which a sum is an unbiased estimate of the sum over all."""

    space: PairSpace
    listed: NodePairs
    chance: float
    """With which each other pair is drawn; 0 if there is none."""
    not_drawn: Ints

    @classmethod
    def of(cls, space: PairSpace, state: State, most: int, random: np.random.Generator) -> Cover:
        """All of the space's pairs if there are at most `most`, and else about so many."""
        if space.size <= most:
            return cls(space, space.all_pairs(), 0.0, space.unobserved)
        chance = most / 2 / space.possible
        trial = space.from_keys(random_couples(space, min(_TRIAL_PAIRS / space.size, 1), random))
        least = float(np.quantile(_best_log_odds(state, *trial), 1 - chance))
        near = _pairs_of(space, likely_couples(space, state, least))
        observed = space.observes(*near)
        listed = near[0][observed], near[1][observed]
        return cls(space, listed, chance, np.union1d(space.key(*near), space.unobserved))

    def weighted(self, random: np.random.Generator) -> WeightedPairs:
        if not self.chance:
            return [(self.listed, 1.0)]
        source, target = _pairs_of(self.space, random_couples(self.space, self.chance, random))
        kept = ~self._is_not_drawn(source * self.space.nodes + target)
        return [(self.listed, 1.0), ((source[kept], target[kept]), 1 / self.chance)]

    def _is_not_drawn(self, keys: Ints) -> Bools:
        """Only the few keys that pass a quick sieve are searched for."""
        found: Bools = self._sieve[keys & (len(self._sieve) - 1)]
        found[found] = positions(self.not_drawn, keys[found]) >= 0
        return found

    @cached_property
    def _sieve(self) -> Bools:
        """Marks the last bits of each key in `not_drawn`."""
        sieve = np.zeros(16 << len(self.not_drawn).bit_length(), bool)
        sieve[self.not_drawn & (len(sieve) - 1)] = True
        return sieve


def likely_couples(space: PairSpace, state: State, least: float) -> Ints:
    """Sorted keys of couples, among which are all whose log odds of a link exceed `least`."""
    # The inequality splits into a factor for each node, so the scan takes no logarithm.
    slack = state.shared.link_base + state.decay * state.typical_distance - least
    log_reach = (state.nodes.sociability.max(axis=0) + slack / 2) / state.decay
    reach = np.exp(np.minimum(log_reach, 300))
    return kernels.keys_within(state.nodes.position, reach, space.first_side)


def random_couples(space: PairSpace, chance: float, random: np.random.Generator) -> Ints:
    """Sorted keys of couples, each taken with this chance, by skipping those between."""
    rows = np.arange(space.first_side or space.nodes)
    start = np.maximum(rows + 1, space.first_side)
    ends = np.cumsum(space.nodes - start)
    expected = chance * ends[-1]
    skips = random.standard_exponential(int(expected + 8 * expected**0.5 + 30))
    skips /= -np.log1p(-min(chance, 1 - 1e-12))
    place = np.cumsum(skips.astype(np.int64) + 1) - 1
    in_row = np.diff(np.searchsorted(place, ends), prepend=0)
    return np.asarray(place[: in_row.sum()] + np.repeat((rows + 1) * space.nodes - ends, in_row))


def _best_log_odds(state: State, source: Ints, target: Ints) -> Floats:
    """The bound that `likely_couples` tests: each node as sociable as at its better end."""
    best = np.tile(state.nodes.sociability.max(axis=0), (2, 1))
    bold = state._replace(nodes=state.nodes._replace(sociability=best))
    return bold.terms(source, target).log_odds()


def _pairs_of(space: PairSpace, couples: Ints) -> NodePairs:
    low, high = space.from_keys(couples)
    return (np.append(low, high), np.append(high, low)) if space.directed else (low, high)
