"""The zero-inflated log-likelihood of some nodes' pairs, by node and by the partner's block.

Arrays begin with a *way*: one if the network is undirected, else out and in. The partner of
a way is the opposite way, so `[::-1]` turns an array of nodes into one of partners.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from zicore._arrays import total
from zicore._types import Floats, Ints
from zicore.models import laws
from zicore.network import Network

# Empty pairs are most of the work and need few digits, so they are done in single precision.
_LARGEST_LOG_FACTOR = 40.0
_LOWEST_LOG_ZERO = -60.0


@dataclass(frozen=True)
class State:
    """A partition, with the parameters of a zero-inflated DCSBM on it."""

    block: Ints
    log_theta: Floats
    """By way and node."""
    log_omega: Floats
    """By way, block and the partner's block, as is `logit_q`."""
    logit_q: Floats
    dispersion: float
    """1 / r, so that 0 is the Poisson law."""

    @property
    def blocks(self) -> int:
        return int(self.log_omega.shape[1])

    @cached_property
    def members(self) -> Floats:
        """By node and block, 1 where the node is in the block."""
        return np.eye(self.blocks, dtype=np.float32)[self.block]

    def nodes_of(self, *blocks: int) -> Ints:
        return np.flatnonzero(self.members[:, list(blocks)].any(axis=1))


class Sums(NamedTuple):
    """By way, node and the partner's block. y is log λ, and curvatures are negated."""

    value: Floats
    """Without the terms that depend on the count and r alone."""
    y: Floats
    yy: Floats
    q: Floats
    qq: Floats
    yq: Floats


def dense_counts(network: Network) -> tuple[Ints, Floats]:
    """The nodes that meet another, in order of name, and their counts by way, without loops."""
    apart = network.linked.source != network.linked.target
    order = network.order
    nodes = order[np.isin(order, [network.linked.source[apart], network.linked.target[apart]])]
    matrix = network.to_matrix()[nodes][:, nodes].astype(float).toarray()
    np.fill_diagonal(matrix, 0)
    return nodes, np.array([matrix, matrix.T] if network.directed else [matrix])


class Rows:
    """The pairs that have one of `nodes` at an end. `counts` is by way, node and partner."""

    def __init__(self, counts: Floats, nodes: Ints, active: Floats) -> None:
        self.counts, self.nodes, self.active = counts, nodes, active
        own = counts[:, nodes]
        self.way, self.row, self.partner = np.nonzero(own)
        self.count = own[self.way, self.row, self.partner]
        self._end = self.way * len(nodes) + self.row
        self._partner_end = (len(counts) - 1 - self.way) * counts.shape[1] + self.partner
        # An end without edges has θ = 0, so its pairs are empty for certain.
        self.empty = (own == 0) * active[:, nodes, None] * active[::-1, None, :]
        self.empty[:, np.arange(len(nodes)), nodes] = 0

    @classmethod
    def of_all(cls, counts: Floats) -> Rows:
        active = np.asarray(counts.any(axis=2), np.float32)
        return cls(counts, np.arange(counts.shape[1]), active)

    def only(self, nodes: Ints) -> Rows:
        return self if len(nodes) == len(self.nodes) else Rows(self.counts, nodes, self.active)

    def links_by_block(self, state: State) -> Floats:
        """The number of links by way, node and the partner's block."""
        return self._by_block(state, self._slots(state), np.ones(len(self.count)))

    def rates(self, state: State, block: Ints, log_theta: Floats) -> tuple[Floats, Floats]:
        """λ and q by way, node and partner, if the nodes had this `block` and `log_theta`."""
        own, other = (
            np.exp(np.minimum(log_factor, _LARGEST_LOG_FACTOR), dtype=np.float32)
            for log_factor in (log_theta[..., None] + state.log_omega[:, block], state.log_theta)
        )
        q = special.expit(state.logit_q[:, block]).astype(np.float32)
        rate = own.take(state.block, axis=2)
        rate *= other[::-1, None, :]
        return rate, q.take(state.block, axis=2)

    def sums(self, state: State, block: Ints, log_theta: Floats, with_q: bool = True) -> Sums:
        """The log-likelihood and its derivatives, if the nodes had this `block` and `log_theta`.

        Their partners stay as in `state`. Unless `with_q`, the derivatives in q are left at 0.
        """
        rate, q = self.rates(state, block, log_theta)
        rate *= self.empty
        empty = [
            (term @ state.members).astype(float)
            for term in _empty_pair(rate, q, state.dispersion, with_q)
        ]
        slots = self._slots(state)
        log_rate = (log_theta[..., None] + state.log_omega[:, block]).ravel()[slots]
        log_rate += state.log_theta.ravel()[self._partner_end]
        value, y, yy, links = (
            self._by_block(state, slots, term)
            for term in _link(self.count, log_rate, state.dispersion)
        )
        q = special.expit(state.logit_q[:, block])
        value += empty[0] + links * np.log(q)
        # Zeros can bend the wrong way, and a Newton step needs a curvature that is positive.
        yy = np.maximum(yy + empty[2], 0.3 * yy)
        if not with_q:
            return Sums(value, y + empty[1], yy, *[np.zeros_like(y)] * 3)
        return Sums(
            value, y + empty[1], yy, empty[3] + links / q, empty[4] + links / q**2, empty[5]
        )

    def sums_at(self, state: State) -> Sums:
        return self.sums(state, state.block[self.nodes], state.log_theta[:, self.nodes])

    def log_likelihood(self, state: State, sums: Sums) -> float:
        """Each pair once, for nodes that make up whole blocks."""
        inside = state.members[self.nodes].any(axis=0)
        return float(sums.value.sum(axis=(0, 1)) @ np.where(inside, 0.5, 1.0))

    def counts_alone(self, dispersion: float) -> float:
        """What `log_likelihood` leaves out, for the rows of all nodes."""
        count, repeats = self._distinct
        rising = laws.log_rising(count, dispersion)[0] if dispersion else 0.0
        return float(repeats @ (rising - special.gammaln(count + 1))) / 2

    @cached_property
    def _distinct(self) -> tuple[Floats, Ints]:
        return np.unique(self.count, return_counts=True)

    def _slots(self, state: State) -> Ints:
        return self._end * state.blocks + state.block[self.partner]

    def _by_block(self, state: State, slots: Ints, values: Floats) -> Floats:
        ways, rows = len(self.counts), len(self.nodes)
        return total(slots, values, ways * rows * state.blocks).reshape(ways, rows, -1)


def _empty_pair(rate: Floats, q: Floats, dispersion: float, with_q: bool) -> list[Floats]:
    """log(1 − q + q P(0)) and its derivatives, in the order of `Sums`."""
    shrink = 1 / (1 + dispersion * rate)
    pull = rate * shrink
    law = np.exp(np.maximum(laws.log_zero(rate, dispersion), _LOWEST_LOG_ZERO))
    zero = 1 + q * (law - 1)
    share = law / zero
    slope = share * q * pull
    terms = [np.log(zero), -slope, slope * (shrink - pull + slope)]
    if with_q:
        by_q = (law - 1) / zero
        terms += [by_q, by_q * by_q, share * pull / zero]
    return terms


def _link(count: Floats, log_rate: Floats, dispersion: float) -> list[Floats]:
    """k log λ − (k + r) log(1 + λ / r), its two derivatives in log λ, and a 1 to count links."""
    rate = np.exp(log_rate)
    log_zero, shrink = laws.log_zero(rate, dispersion), 1 / (1 + dispersion * rate)
    weight = 1 + dispersion * count
    value = count * log_rate + weight * log_zero
    return [value, (count - rate) * shrink, weight * rate * shrink**2, np.ones(len(count))]
