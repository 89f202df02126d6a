"""The law of a link's count, whose shape is learnt from the data.

    P(A ≥ n | A > 0) = σ(η − w h(n)) / σ(η)

η is the pair's `level` and w its `steepness`. h(1) = 0, and h rises in straight pieces against
log n, with knots at 1, 2, 4, … That is a power tail, so the law is cut at `largest`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage, special

from zicore._arrays import total
from zicore._types import Floats, Ints

CUT = 1.5
"""No count exceeds this multiple of the largest one that was fitted."""

_SUMMED_UP_TO = 64  # counts; past this, a mean is a sum over about as many wider steps
_LOG_STEEPNESS = np.linspace(-3, 3, 97)


def logistic(value: Floats) -> Floats:
    """σ, several times faster than SciPy's."""
    found: Floats = np.asarray(np.maximum(value, -700.0))
    np.exp(np.negative(found, out=found), out=found)
    found += 1
    np.reciprocal(found, out=found)
    return found


def log_logistic(value: Floats) -> Floats:
    return np.asarray(np.minimum(value, 0) - np.log1p(np.exp(-np.abs(value))))


class CountGradient(NamedTuple):
    """Derivatives of the log-probability: two for each pair, and their sum by each rise."""

    by_level: Floats
    by_log_steepness: Floats
    by_rise: Floats


@dataclass(frozen=True, eq=False)
class CountLaw:
    rises: Floats
    """How far h rises from 1 to 2, from 2 to 4, and so on. The last piece goes on for ever."""
    largest: int

    @classmethod
    def matching(cls, count: Ints, level: float) -> CountLaw:
        """A law under which pairs of this level have roughly these counts."""
        most = int(count.max())
        knots = 2 ** np.arange(max(most.bit_length(), 2))
        tail = ((count >= knots[:, None]).sum(axis=1) + 0.5) / (len(count) + 0.5)
        heights = level - special.logit(tail * special.expit(level))
        return cls(np.maximum(np.diff(heights), 0.1), int(CUT * most))

    def tail(self, count: Ints, level: Floats, steepness: Floats) -> Floats:
        """The chance of this count or more, for counts from 1 on."""
        height = self._height(np.minimum(count, self.largest + 1))
        left = np.expm1(steepness * np.minimum(height - self._top, 0))
        whole = np.expm1(-steepness * self._top)
        return np.asarray(logistic(level - steepness * height) / logistic(level) * left / whole)

    def log_probability(self, count: Ints, level: Floats, steepness: Floats) -> Floats:
        """For counts from 1 on; −∞ past the cut."""
        low = steepness * self._height(count)
        width = steepness * self.rises[self._piece(count)[0]] * _width(count)
        found = _log_mass(level, low, width) - _log_mass(level, 0.0, steepness * self._top)
        return np.where(count <= self.largest, found, -np.inf)

    def gradient(self, count: Ints, level: Floats, steepness: Floats) -> CountGradient:
        piece, along = self._piece(count)
        width = _width(count)
        low = steepness * (self._knots[piece] + along * self.rises[piece])
        step, top = steepness * self.rises[piece] * width, steepness * self._top
        by_low, by_step = _log_mass_gradient(level, low, step)
        by_bottom, by_top = _log_mass_gradient(level, 0.0, top)

        pieces = len(self.rises)
        by_height = steepness * by_low
        beyond = by_height.sum() - np.cumsum(total(piece, by_height, pieces))
        inside = total(piece, along * by_height + width * steepness * by_step, pieces)
        below_top = np.log2(self.largest + 1) - np.arange(pieces)
        below_top[:-1] = 1.0
        return CountGradient(
            by_level=by_bottom - by_low,
            by_log_steepness=by_low * low + by_step * step - by_top * top,
            by_rise=beyond + inside - (steepness * by_top).sum() * below_top,
        )

    def mean(self, level: Floats, steepness: Floats) -> Floats:
        """Read from a table, to about a part in a thousand."""
        levels, log_means = self._table
        row = (level - levels[0]) / (levels[1] - levels[0])
        column = (np.log(steepness) - _LOG_STEEPNESS[0]) / (_LOG_STEEPNESS[1] - _LOG_STEEPNESS[0])
        found = ndimage.map_coordinates(log_means, [row, column], order=1, mode="nearest")
        return np.asarray(np.exp(found))

    def draw(self, level: Floats, steepness: Floats, random: np.random.Generator) -> Ints:
        """A count for each pair, by inverting its tail."""
        top, share = steepness * self._top, random.random(len(level))
        # Both σ(η − w h) and its complement are mixed, so that neither is lost in rounding.
        above = share * logistic(level) + (1 - share) * logistic(level - top)
        below = share * logistic(-level) + (1 - share) * logistic(top - level)
        height = np.clip((level - np.log(above) + np.log(below)) / steepness, 0, self._top)
        piece = np.searchsorted(self._knots, height, "right") - 1
        count = np.exp2(piece + (height - self._knots[piece]) / self.rises[piece])
        return np.asarray(np.minimum(count.astype(np.int64), self.largest))

    def _piece(self, count: Ints) -> tuple[Ints, Floats]:
        """The piece that holds each count, and how many doublings along it the count lies."""
        doublings = np.log2(count)
        piece = np.minimum(doublings.astype(np.intp), len(self.rises) - 1)
        return piece, doublings - piece

    def _height(self, count: Ints) -> Floats:
        piece, along = self._piece(count)
        return np.asarray(self._knots[piece] + along * self.rises[piece])

    @cached_property
    def _knots(self) -> Floats:
        return np.cumsum(self.rises) - self.rises

    @cached_property
    def _top(self) -> float:
        return float(self._height(np.array(self.largest + 1)))

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """The log of the mean, which is the sum of the tails, by level and steepness."""
        wider = np.geomspace(1, self.largest + 1, 12 * self.largest.bit_length())
        exact = np.arange(1, min(_SUMMED_UP_TO, self.largest + 1) + 1)
        starts = np.union1d(exact, wider.round())
        levels = np.linspace(-12, 12 + min(2 * self._top, 100), 400)
        means = np.zeros((len(levels), len(_LOG_STEEPNESS)))
        for start, size in zip(starts[:-1], np.diff(starts), strict=True):
            middle = np.array([start + (size - 1) / 2])
            means += size * self.tail(middle, levels[:, None], np.exp(_LOG_STEEPNESS))
        return levels, np.log(means)


def _width(count: Ints) -> Floats:
    """log₂(n + 1) − log₂(n), exact also for huge counts."""
    return np.asarray(np.log1p(1 / count) / np.log(2))


def _log_mass(level: Floats, low: Floats | float, width: Floats) -> Floats:
    """log(σ(level − low) − σ(level − low − width)), with no subtraction of near equals."""
    ends = log_logistic(level - low) + log_logistic(low + width - level)
    return np.asarray(ends + np.log(-np.expm1(-width)))


def _log_mass_gradient(level: Floats, low: Floats | float, width: Floats) -> tuple[Floats, Floats]:
    """By `low` and by `width`. By `level` it is minus the first."""
    beyond = logistic(level - low - width)
    return logistic(level - low) + beyond - 1, beyond + 1 / np.expm1(np.minimum(width, 700))
