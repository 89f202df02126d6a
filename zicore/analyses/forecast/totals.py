"""How many new links more effort would bring, from the links that were seen only rarely.

The links seen just once give the slope of the curve of links against effort (Good and Turing),
and those seen twice give its bend. Where edges come in bursts, "once" means in one period.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit, exprel, logit

from zicore._types import Bools, Floats, Ints
from zicore._words import counted
from zicore.analyses.forecast.periods import Log, log_of
from zicore.network import Network

PERIODS = 12
NEWCOMER_PERIODS = 4
"""Nodes come and go more slowly than links, so their periods are longer."""
COVERAGE_PERIODS = 3
"""Who meets whom drifts, so a link that recurs says little unless it does so a long time later."""
REACH = 4.0
"""The largest effort at which the method's errors were measured."""

_USUAL_MISS = {True: math.log(1.3), False: math.log(1.1)}  # with times, and without
_COVERAGE_MISS = math.log(2.8)  # in log odds; about one real log in ten is further off
_Z = 1.645  # of a 90% interval
_FARTHEST = 1e100


@dataclass(frozen=True)
class Totals:
    """The few counts from which a network's new links follow, at any effort k ≥ 1."""

    known: float
    """Links seen once, whose two nodes were seen elsewhere too."""
    newcomers: float
    """Links seen once, with a node that was seen nowhere else."""
    twice: float
    thrice: float
    empty: int
    """The empty pairs, which bound the new links among known nodes."""
    coverage: float
    """The share of edges on links that were seen more than once."""
    timed: bool
    by_period: bool
    """Whether "once" means in one period, and not with one edge."""
    backtest_miss: float | None = None
    """The log of the factor by which the backtest missed."""
    bounded: bool = True
    """Whether there is an upper end. Counts without times can hide bursts of any length."""
    unseen: float = 0
    """Chao's lower bound on the links that have not been seen."""

    @property
    def coverage_interval(self) -> Floats:
        """The 90% interval of a log's coverage. Its ends allow for one edge in a hundred."""
        middle = np.clip(self.coverage, [0, 0.01], [0.99, 1])
        return np.asarray(expit(logit(middle) + _COVERAGE_MISS * np.array([-1, 1])))

    def among_known(self, effort: Floats | float) -> Floats:
        """New links among today's nodes. They approach the number of empty pairs, at most."""
        if not self.empty:
            return np.zeros_like(effort, float)
        bend, hazard = self._bend(self.known), self.known / self.empty
        # A curve of the same slope and bend, in which the empty pairs run out.
        filled = -np.expm1(-hazard * _gain(effort, max(bend - hazard, 0.0), self._spread))
        unbounded = self.known * _gain(effort, bend, self._spread)
        return np.asarray(np.minimum(unbounded, self.empty * filled))

    def new_links(self, effort: Floats | float) -> Floats:
        """Those, and the links of nodes that have not been seen yet."""
        everyone, known = (
            slope * _gain(effort, self._bend(slope), self._spread)
            for slope in (self.known + self.newcomers, self.known)
        )
        return np.asarray(self.among_known(effort) + np.maximum(everyone - known, 0.0))

    def interval(self, effort: Floats | float) -> tuple[Floats, Floats]:
        """The 90% interval of `new_links`: the method's misses, and chance.

        Misses are mostly on the low side, and more so further out, since a network changes in ways
        that bring new links. Past `REACH`, the lower end assumes that no more are found.
        """
        miss = _USUAL_MISS[self.timed]
        if self.backtest_miss is not None:
            miss = math.sqrt((2 * miss**2 + self.backtest_miss**2) / 3)
        near = np.minimum(effort, REACH)
        links = self.new_links(near)
        low = links * np.exp(-np.hypot(miss, _Z * self._error(near) / np.maximum(links, 1e-9)))
        if not self.bounded:
            return low, np.where(near > 1, np.inf, 0)
        links = self.new_links(effort)
        missed = links * np.expm1(miss * (1 + np.log(effort)))
        high = links + np.hypot(missed, _Z * self._error(effort))
        ceiling = self.empty + (high - self.among_known(effort)) * (self.newcomers > 0)
        return low, np.minimum(high, ceiling)

    def table(self, efforts: Floats) -> pd.DataFrame:
        """By effort, the `new_links` and their interval from `low` to `high`."""
        low, high = self.interval(efforts)
        columns = {"new_links": self.new_links(efforts), "low": low, "high": high}
        return pd.DataFrame(columns, pd.Index(efforts, name="effort"))

    def coverage_at(self, effort: float) -> float:
        """The share of edges that find a new link falls as the curve's slope does."""
        ends = np.array([1.0, effort])
        today, then = (self.new_links(ends * (1 + 1e-4)) - self.new_links(ends)) / ends
        return 1 - (1 - self.coverage) * float(then / today if today else 1.0)

    def effort_for(self, coverage: float) -> float:
        """1 if this coverage is reached already, and infinity if it never is."""
        if coverage <= self.coverage:
            return 1.0
        if self.coverage_at(_FARTHEST) < coverage:
            return math.inf
        found = brentq(lambda x: self.coverage_at(math.exp(x)) - coverage, 0, math.log(_FARTHEST))
        return math.exp(found)

    def _bend(self, slope: float) -> float:
        """How fast the slope falls, relative to itself. The ones keep small counts in check."""
        return (2 * self.twice + 1) / (slope + 1)

    @property
    def _spread(self) -> float:
        """0 if all unseen links are equally rare, and 1 if their rates follow a power law.

        In a log that changes there are always rarer links. With independent edges, the counts tell.
        """
        if self.by_period:
            return 1.0
        found = 3 * self.thrice / (self.twice + 1) - self._bend(self.known + self.newcomers)
        return min(max(found, 0.0), 1.0)

    def _error(self, effort: Floats | float) -> Floats:
        """The standard error if each count, and the outcome, varied as Poisson counts do."""
        links = self.new_links(effort)
        variance = links
        for name in ("known", "newcomers", "twice", "thrice"):
            count = getattr(self, name)
            moved = replace(self, **{name: count + math.sqrt(count + 1)})
            variance = variance + (moved.new_links(effort) - links) ** 2
        return np.asarray(np.sqrt(variance))


class AtEffort:
    """A result's new links at its own effort, and their 90% interval."""

    totals: Totals
    effort: float

    @property
    def new_links(self) -> float:
        return float(self.totals.new_links(self.effort))

    @property
    def low(self) -> float:
        return float(self.totals.interval(self.effort)[0])

    @property
    def high(self) -> float:
        return float(self.totals.interval(self.effort)[1])


def links_in_words(result: AtEffort) -> str:
    if not result.totals.bounded:
        return f"at least {counted(round(result.low), 'new link')}"
    return (
        f"about {counted(round(result.new_links), 'new link')} (90% interval {result.low:,.0f} to "
        f"{result.high:,.0f})"
    )


def _gain(effort: Floats | float, bend: float, spread: float) -> Floats:
    """∫ (1 + spread · t)^(−bend / spread) dt, from 0 to effort − 1.

    With spread 0 this is Chao's extrapolation, and with 1 the slope falls as effort^(−bend).
    """
    more = np.asarray(effort, float) - 1
    log_effort = np.log1p(spread * more) / spread if spread else more  # log(effort) at spread 1
    return np.asarray(log_effort * exprel((spread - bend) * log_effort))


class _Seen(NamedTuple):
    """How often each link and each node was seen: in so many periods, or with so many edges."""

    links: Ints
    nodes: Ints
    in_bursts: bool = False
    """Whether clearly more links keep to one period than would if edges came in random order."""

    def with_newcomer(self, network: Network) -> Bools:
        source, target, _ = network.linked
        return np.asarray(np.minimum(self.nodes[source], self.nodes[target]) == 1)


def _seen_in_periods(network: Network, log: Log, periods: int) -> _Seen:
    link, period = log.link, log.periods(periods)
    links = np.zeros((network.links, period.max() + 1), bool)
    links[link, period] = True
    nodes = np.zeros((network.nodes, links.shape[1]), bool)
    for end in network.linked[:2]:
        nodes[end[link], period] = True
    seen, repeated = links.sum(axis=1), network.linked.count > 1
    counts, how_many = np.unique(network.linked.count[repeated], return_counts=True)
    shares = np.bincount(period, log.edges) / network.edges
    by_chance = (shares[:, None] ** counts).sum(axis=0) @ how_many
    in_bursts = (seen[repeated] == 1).sum() > by_chance + 3 * np.sqrt(by_chance)
    return _Seen(seen, nodes.sum(axis=1), bool(in_bursts))


def totals_of(network: Network, independent: bool = False) -> Totals:
    """Count the rare links of a network without loops, in time proportional to its rows."""
    count = network.linked.count
    log, by_period = log_of(network), False
    if log is not None:
        seen, coarse, coarsest = (
            _seen_in_periods(network, log, periods)
            for periods in (PERIODS, NEWCOMER_PERIODS, COVERAGE_PERIODS)
        )
        by_period = seen.in_bursts or coarse.in_bursts
    if not by_period:
        seen = coarse = coarsest = _Seen(count, network.degree.astype(np.int64))
    once, twice, thrice = (int((seen.links == times).sum()) for times in (1, 2, 3))
    newcomers, empty = int(coarse.with_newcomer(network).sum()), network.pairs - network.links
    # Nodes that are listed without an edge are some of the unseen ones, whose number Chao gives.
    never, single, double = (int((coarse.nodes == times).sum()) for times in range(3))
    listed = min(never / max(single**2 / (2 * double + 2), 1), 1)
    # Chao1 on edges, or Chao2 on periods.
    unseen = once**2 / (2 * twice) if twice else once * (once - 1) / 2
    unseen *= 1 - 1 / (PERIODS if by_period else network.edges)
    return Totals(
        # Every link of a node that was seen once was itself seen once.
        known=once - int(seen.with_newcomer(network).sum()) + listed * newcomers,
        newcomers=(1 - listed) * newcomers,
        twice=twice,
        thrice=thrice,
        empty=empty,
        coverage=1 - int(count[coarsest.links == 1].sum()) / network.edges,
        timed=log is not None,
        by_period=by_period,
        bounded=log is not None or independent,
        unseen=unseen if newcomers else min(unseen, empty),
    )
