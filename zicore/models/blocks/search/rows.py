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
from zicore._types import Bools, Floats, Ints
from zicore.models.laws import INFLATED, POISSON, CountLaw, NegativeBinomial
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

    @property
    def law(self) -> CountLaw:
        return NegativeBinomial(self.dispersion, fixed=True) if self.dispersion else POISSON

    @cached_property
    def members(self) -> Floats:
        """By node and block, 1 where the node is in the block."""
        return np.eye(self.blocks, dtype=np.float32)[self.block]

    def nodes_of(self, *blocks: int) -> Ints:
        return np.flatnonzero(self.members[:, list(blocks)].any(axis=1))


class Sums(NamedTuple):
    """By way, node and the partner's block. Derivatives are by log λ and by q, bends negated."""

    value: Floats
    """Without the terms that depend on the count and r alone."""
    by_rate: Floats
    rate_bend: Floats
    by_q: Floats
    q_bend: Floats
    mixed: Floats


class Counts(NamedTuple):
    """By way, node and partner. A two-mode network has two ways, from first to second side."""

    edges: Floats
    fitted: Bools
    """The pairs that were observed and can hold an edge: no loops, and no end without edges."""
    pairs: int
    two_mode: bool


def dense_counts(network: Network) -> tuple[Ints, Counts]:
    """The nodes that meet another, in order of name, and their counts."""
    space, (source, target, _) = network.space, network.linked
    apart = source != target
    nodes = network.order[np.isin(network.order, [source[apart], target[apart]])]
    matrix = network.to_matrix()[nodes][:, nodes].astype(float).toarray()
    first, second = np.meshgrid(nodes, nodes, indexing="ij")
    seen = (first != second) & space.allows(first, second)
    seen &= space.observes(first.ravel(), second.ravel()).reshape(seen.shape)
    if space.two_mode:
        seen &= first < second
    ways = 1 + space.ordered
    edges = np.array([matrix * seen, (matrix * seen).T][:ways])
    active = edges.sum(axis=2) > 0
    fitted = np.array([seen, seen.T][:ways]) & active[:, :, None] & active[::-1, None, :]
    return nodes, Counts(edges, fitted, int(seen.sum()) * ways // 2, space.two_mode)


class Rows:
    """The pairs that have one of `nodes` at an end."""

    def __init__(self, counts: Counts, nodes: Ints) -> None:
        self.counts, self.nodes = counts, nodes
        ways, everyone, _ = counts.edges.shape
        own = counts.edges[:, nodes]
        self.way, self.row, self.partner = np.nonzero(own)
        self.count = own[self.way, self.row, self.partner]
        self._end = self.way * len(nodes) + self.row
        self._partner_end = (ways - 1 - self.way) * everyone + self.partner
        self.empty = ((own == 0) & counts.fitted[:, nodes]).astype(np.float32)

    def only(self, nodes: Ints) -> Rows:
        return self if len(nodes) == len(self.nodes) else Rows(self.counts, nodes)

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
        zero = state.law.at_zero(rate)
        zero.value = np.maximum(zero.value, _LOWEST_LOG_ZERO)
        empty = INFLATED.empty_pair(zero, q)

        slots = self._slots(state)
        log_rate = (log_theta[..., None] + state.log_omega[:, block]).ravel()[slots]
        log_rate += state.log_theta.ravel()[self._partner_end]
        linked = state.law.at_count(self.count, log_rate)

        def on_empty(values: Floats) -> Floats:
            return (values @ state.members).astype(float)

        def on_links(values: Floats) -> Floats:
            return self._by_block(state, slots, values)

        q, links = special.expit(state.logit_q[:, block]), on_links(np.ones(len(slots)))
        value = on_links(linked.value) + on_empty(empty.value) + links * np.log(q)
        slope = on_links(linked.by["rate"]) + on_empty(empty.by["rate"])
        bend = -on_links(linked.by["rate", "rate"])
        # Zeros can bend the wrong way, and a Newton step needs a curvature that is positive.
        bend = np.maximum(bend - on_empty(empty.by["rate", "rate"]), 0.3 * bend)
        if not with_q:
            return Sums(value, slope, bend, *[np.zeros_like(slope)] * 3)
        # The laws give derivatives by log q, and these are by q itself.
        by_q = empty.by["q"]
        return Sums(
            value,
            slope,
            bend,
            (on_empty(by_q) + links) / q,
            (on_empty(by_q * by_q) + links) / q**2,
            -on_empty(empty.by["rate", "q"]) / q,
        )

    def sums_at(self, state: State) -> Sums:
        return self.sums(state, state.block[self.nodes], state.log_theta[:, self.nodes])

    def log_likelihood(self, state: State, sums: Sums) -> float:
        """Each pair once, for nodes that make up whole blocks."""
        inside = state.members[self.nodes].any(axis=0)
        return float(sums.value.sum(axis=(0, 1)) @ np.where(inside, 0.5, 1.0))

    def counts_alone(self, state: State) -> float:
        """What `log_likelihood` leaves out, for the rows of all nodes."""
        count, repeats = np.unique(self.count, return_counts=True)
        return float(repeats @ state.law.count_terms(count).value) / 2

    def _slots(self, state: State) -> Ints:
        return self._end * state.blocks + state.block[self.partner]

    def _by_block(self, state: State, slots: Ints, values: Floats) -> Floats:
        ways, rows = len(self.counts.edges), len(self.nodes)
        return total(slots, values, ways * rows * state.blocks).reshape(ways, rows, -1)
