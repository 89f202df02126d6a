"""The latent model's formulas, and the gradient of its likelihood.

A node has a position x, a sociability a and an intensity u. With σ the logistic function:

    d_ij = log(1 + |x_i − x_j|²) − d₀
    P(A_ij > 0) = σ(b + a_i + a_j − s d_ij)
    η_ij = c + u_i + u_j + α (a_i + a_j) − γ s d_ij
    w_ij = exp(τ d_ij)

η and w set the law of a link's count; see `counts`. d₀ is a constant, about the typical link's
distance. It changes nothing but what b and c mean, and makes them far easier to fit.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from zicore._jit import dot
from zicore._types import Floats, Ints
from zicore.models.latent import kernels
from zicore.models.latent.counts import CountLaw, log_logistic, logistic
from zicore.models.latent.kernels import DIMENSIONS
from zicore.network import Links, NodePairs

WeightedPairs: TypeAlias = list[tuple[NodePairs, float]]
"""Lists of pairs, each with the number of pairs that one of its own stands for."""

_OUT_AND_IN = np.array([[1.0], [-1.0]])


class Shared(NamedTuple):
    """The numbers that all pairs share."""

    link_base: float
    """b"""
    log_decay: float
    """log s: how fast the odds of a link fall with distance."""
    count_base: float
    """c"""
    count_by_sociability: float
    """α"""
    count_by_distance: float
    """γ"""
    tail_by_distance: float
    """τ: above 0, far pairs have lighter tails."""


class Nodes(NamedTuple):
    """One value of every node's parameters. Traits have a row for out and a row for in."""

    position: Floats
    sociability: Floats
    intensity: Floats

    @classmethod
    def from_table(cls, table: Floats, dimensions: int) -> Nodes:
        """A row of the table holds x, a and u and, if directed, how far a and u lean outwards.

        Senders are mostly receivers too, which a prior on the leaning can learn.
        """
        position, traits = np.zeros((len(table), DIMENSIONS)), table[:, dimensions:].T
        position[:, :dimensions] = table[:, :dimensions]
        ends = np.empty((2, 2, len(table)))
        ends[:] = traits[:2, None]
        if len(traits) > 2:
            ends += _OUT_AND_IN * traits[2:, None]
        return cls(position, ends[0], ends[1])

    def table_gradient(self, dimensions: int, directed: bool) -> Floats:
        """If these are derivatives, the derivatives by the table of `from_table`."""
        table = np.empty((len(self.position), dimensions + (4 if directed else 2)))
        table[:, :dimensions] = self.position[:, :dimensions]
        for column, trait in enumerate((self.sociability, self.intensity), dimensions):
            table[:, column] = trait[0] + trait[1]
            if directed:
                table[:, column + 2] = trait[0] - trait[1]
        return table


class Gradient(NamedTuple):
    nodes: Nodes
    shared: Shared
    rises: Floats


class State(NamedTuple):
    """One value of all the parameters, under which pairs are independent."""

    nodes: Nodes
    shared: Shared
    law: CountLaw
    typical_distance: float

    @property
    def decay(self) -> float:
        return math.exp(self.shared.log_decay)

    def terms(self, source: Ints, target: Ints) -> Terms:
        source, target = _plain(source), _plain(target)
        separation = kernels.separations(self.nodes.position, source, target)
        sociability = kernels.end_sums(self.nodes.sociability, source, target)
        distance = np.log(separation)
        distance -= self.typical_distance
        return Terms(self, source, target, separation, distance, sociability)

    def gradient(self, links: Links, empty: WeightedPairs) -> Gradient:
        """Of the log-likelihood of these links and empty pairs."""
        shared, decay = self.shared, self.decay
        by_nodes = Nodes(*(np.zeros(part.shape) for part in self.nodes))
        linked = self.terms(links.source, links.target)
        count = self.law.gradient(links.count, *linked.count_shape())
        for by_intensity, end in zip(by_nodes.intensity, links[:2], strict=True):
            by_intensity += np.bincount(end, count.by_level, len(by_intensity))

        by_odds = logistic(-linked.log_odds())
        by_closeness = by_odds + shared.count_by_distance * count.by_level
        linked.carry_back(
            by_nodes,
            by_sociability=by_odds + shared.count_by_sociability * count.by_level,
            by_distance=shared.tail_by_distance * count.by_log_steepness - decay * by_closeness,
        )
        by_base, by_log_decay = by_odds.sum(), -decay * dot(by_closeness, linked.distance)
        for pairs, weight in empty:
            terms = self.terms(*pairs)
            by_odds = -weight * terms.chance()
            terms.carry_back(by_nodes, by_sociability=by_odds, by_distance=-decay * by_odds)
            by_base += by_odds.sum()
            by_log_decay -= decay * dot(by_odds, terms.distance)

        by_shared = Shared(
            link_base=float(by_base),
            log_decay=by_log_decay,
            count_base=float(count.by_level.sum()),
            count_by_sociability=dot(count.by_level, linked.sociability),
            count_by_distance=-decay * dot(count.by_level, linked.distance),
            tail_by_distance=dot(count.by_log_steepness, linked.distance),
        )
        return Gradient(by_nodes, by_shared, count.by_rise)


class Terms(NamedTuple):
    """What some pairs take from their two nodes."""

    state: State
    source: Ints
    target: Ints
    separation: Floats
    distance: Floats
    sociability: Floats

    def log_odds(self) -> Floats:
        """Of a link."""
        return self.state.shared.link_base + self.sociability - self.state.decay * self.distance

    def chance(self) -> Floats:
        """Of a link."""
        return logistic(self.log_odds())

    def log_probability(self, count: Ints) -> Floats:
        """Of counts above 0."""
        of_count = self.state.law.log_probability(count, *self.count_shape())
        return np.asarray(log_logistic(self.log_odds()) + of_count)

    def count_shape(self) -> tuple[Floats, Floats]:
        """The level η and the steepness w."""
        nodes, shared = self.state.nodes, self.state.shared
        level = (
            shared.count_base
            + kernels.end_sums(nodes.intensity, self.source, self.target)
            + shared.count_by_sociability * self.sociability
            - shared.count_by_distance * self.state.decay * self.distance
        )
        return level, np.exp(shared.tail_by_distance * self.distance)

    def carry_back(self, by_nodes: Nodes, by_sociability: Floats, by_distance: Floats) -> None:
        """Add derivatives by these pairs' terms to those by their nodes' parameters."""
        kernels.add_pair_gradient(
            by_nodes.position,
            by_nodes.sociability,
            self.state.nodes.position,
            self.source,
            self.target,
            self.separation,
            by_sociability,
            by_distance,
        )


def _plain(nodes: Ints) -> Ints:
    """The one kind of array for which the kernels are compiled."""
    return nodes if nodes.dtype == np.int64 and nodes.flags.carray else np.array(nodes, np.int64)
