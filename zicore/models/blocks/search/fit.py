"""Refitting a partition's parameters after a change, and the score that judges the change.

The search refits thousands of times, so this touches only the pairs of the blocks that changed,
and stops at a fraction of a unit of log-likelihood. Weak priors keep every parameter finite,
so that a node may still move to a block pair without an edge. They are no part of the score.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from zicore._types import Floats, Ints
from zicore.models.blocks.search.rows import Counts, Rows, State, Sums

_PRIOR_PAIRS = 0.5  # in each block pair, of the kind that draws a count and of the other
_PRIOR_PRECISION = 0.1  # of log θ around 0, and of log ω around the mean log count
_LONGEST_STEP = 1.5
_LARGEST_LOGIT = 13.0  # single precision still tells this q from 1
_THETA_DAMPING = 0.8  # both ends of a pair step at once, and full steps would swing for ever
_TOLERANCE = 0.2
_MOST_STEPS = 40
_LOG_DISPERSIONS = (np.log(1e-4), np.log(1e2))
_PROBE = 0.25


class Fitted(NamedTuple):
    state: State
    score: float
    """The log-likelihood of the fitted rows, less the penalty of the whole partition."""


class Fitter:
    """Fits and scores partitions of one network, and calls `tick` at every step.

    Unless `inflated`, every q stays at 1.
    """

    def __init__(self, counts: Counts, tick: Callable[[], None], inflated: bool = True) -> None:
        self.everyone = Rows(counts, np.arange(counts.edges.shape[1]))
        self.tick, self._inflated = tick, inflated
        self._active = counts.edges.any(axis=2)
        self._centre = float(np.log(self.everyone.count).mean())

    def start(self, block: Ints, dispersed: bool) -> Fitted:
        """Fit a partition into the blocks 0, 1, … from nothing."""
        degree, blocks = self.everyone.counts.edges.sum(axis=2), int(block.max()) + 1
        # The root halves the spread, since the zeros and the law explain some of it.
        log_theta = np.log(np.maximum(degree, 1) / degree.mean()) / 2
        shape = len(degree), blocks, blocks
        log_omega = np.full(shape, np.log(self.everyone.count.mean()))
        logit_q = np.full(shape, 0.0 if self._inflated else _LARGEST_LOGIT)
        return self.fit_whole(State(block, log_theta, log_omega, logit_q, float(dispersed)))

    def penalty(self, state: State) -> float:
        """Half of what BIC charges, and N ln B for naming each node's block."""
        rows = self.everyone
        ways, nodes = self._active.shape
        held = np.zeros((ways, state.blocks, state.blocks), bool)
        held[rows.way, state.block[rows.row], state.block[rows.partner]] = True
        cells = (held.sum() + (ways == 1) * held[0].trace()) / 2
        thetas = int(self._active.sum()) - held.any(axis=2).sum()
        parameters = (1 + self._inflated) * cells + thetas + bool(state.dispersion)
        return float(parameters * np.log(rows.counts.pairs) / 2 + nodes * np.log(state.blocks))

    def score(self, rows: Rows, state: State) -> float:
        self.tick()
        return rows.log_likelihood(state, rows.sums_at(state)) - self.penalty(state)

    def fit(self, rows: Rows, state: State, goal: float = -np.inf) -> Fitted:
        """Fit the θ, ω and q of the blocks in `rows`. Gives up once `goal` is out of reach."""
        penalty, best, length = self.penalty(state), Fitted(state, -np.inf), 1.0
        for _ in range(_MOST_STEPS):
            self.tick()
            sums = rows.sums_at(state)
            score = rows.log_likelihood(state, sums) - penalty
            gain = score - best.score
            if gain > 0:
                best, best_sums, length = Fitted(state, score), sums, min(2 * length, 1.0)
            else:
                length /= 3
            if abs(gain) < _TOLERANCE or length < 0.1 or (gain > 0 and score + 5 * gain < goal):
                break
            state = self._step(rows, best.state, best_sums, length)
        return best

    def fit_whole(self, state: State) -> Fitted:
        """Fit everything. r trades off against q, so each r is tried with the rest refitted."""

        def at(start: State, shift: float) -> Fitted:
            log_dispersion = np.clip(np.log(start.dispersion) + shift, *_LOG_DISPERSIONS)
            moved = replace(start, dispersion=float(np.exp(log_dispersion)))
            found, score = self.fit(self.everyone, moved)
            return Fitted(found, score + self.everyone.counts_alone(found))

        if not state.dispersion:
            return self.fit(self.everyone, state)
        best = at(state, 0.0)
        for _ in range(_MOST_STEPS):
            below, above = at(best.state, -_PROBE), at(best.state, _PROBE)
            tried = max(below, above, key=lambda fitted: fitted.score)
            slope, bend = (
                (above.score - below.score) / 2,
                2 * best.score - above.score - below.score,
            )
            shift = float(np.clip(_PROBE * slope / max(bend, 1e-9), -_LONGEST_STEP, _LONGEST_STEP))
            if slope * shift / _PROBE > _TOLERANCE:
                tried = max(tried, at(best.state, shift), key=lambda fitted: fitted.score)
            gain = tried.score - best.score
            best = tried if gain > 0 else best
            if gain < _TOLERANCE or abs(shift) < _PROBE:
                break
        return best

    def _step(self, rows: Rows, state: State, sums: Sums, length: float) -> State:
        """A Newton step for each block pair's (log ω, logit q), then one for each log θ."""
        blocks, place = np.unique(state.block[rows.nodes], return_inverse=True)
        by_cell = np.eye(len(blocks))[:, place] @ np.array(sums[1:])
        if by_cell.shape[1] == 1:  # an undirected pair inside a block was seen from both ends
            by_cell[:, 0, np.arange(len(blocks)), blocks] /= 2
        by_rate, rate_bend, by_q, q_bend, mixed = by_cell
        log_omega, logit_q = state.log_omega[:, blocks], state.logit_q[:, blocks]
        chance = special.expit(logit_q)
        scale = chance * (1 - chance)
        by_rate = by_rate - _PRIOR_PRECISION * (log_omega - self._centre)
        rate_bend = rate_bend + _PRIOR_PRECISION
        by_q = scale * by_q + _PRIOR_PAIRS * (1 - 2 * chance)
        q_bend = scale**2 * q_bend + _PRIOR_PAIRS * (1 - 2 * scale)
        mixed = np.minimum(scale * mixed, 0.95 * np.sqrt(rate_bend * q_bend))
        if not self._inflated:
            by_q = mixed = np.zeros_like(by_q)
        # Far from the maximum ω and q seem to stand in for each other, and a plain Newton step
        # would run along that ridge. A large slope therefore counts as curvature.
        rate_bend = np.maximum(rate_bend, np.abs(by_rate) / _LONGEST_STEP)
        q_bend = np.maximum(q_bend, np.abs(by_q) / _LONGEST_STEP)
        steps = np.array([q_bend * by_rate - mixed * by_q, rate_bend * by_q - mixed * by_rate])
        steps /= rate_bend * q_bend - mixed**2
        excess = np.maximum(np.abs(steps).max(axis=0) / _LONGEST_STEP, 1)
        omega_step, q_step = length * steps / excess

        log_theta = state.log_theta.copy()
        left = sums.by_rate - sums.rate_bend * omega_step[:, place]
        left -= sums.mixed * (scale * q_step)[:, place]
        bend = sums.rate_bend.sum(axis=2)
        by_theta = theta_step(log_theta[:, rows.nodes], left.sum(axis=2), bend)
        log_theta[:, rows.nodes] += length * _THETA_DAMPING * by_theta

        def with_rows(table: Floats, new: Floats) -> Floats:
            table = table.copy()
            table[:, blocks] = new
            table[:, :, blocks] = new[::-1].transpose(0, 2, 1)
            # Both sides of a block pair took the same step but for rounding, which must not grow.
            return (table + table[::-1].transpose(0, 2, 1)) / 2

        return replace(
            state,
            log_theta=log_theta,
            log_omega=with_rows(state.log_omega, log_omega + omega_step),
            logit_q=with_rows(
                state.logit_q, (logit_q + q_step).clip(-_LARGEST_LOGIT, _LARGEST_LOGIT)
            ),
        )


def theta_step(log_theta: Floats, slope: Floats, curvature: Floats) -> Floats:
    """Newton's step in log θ."""
    step: Floats = (slope - _PRIOR_PRECISION * log_theta) / (curvature + _PRIOR_PRECISION)
    return np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)
