"""Climbing a log-likelihood to its nearest maximum, with every log q kept below 0.

Both climbers add |gradient| / room to the curvature, as Coleman and Li do, so that a step slows
down as it nears a bound and never runs far. SciPy has no bounded Newton method, and its
L-BFGS-B cannot follow a curvature that changes by orders of magnitude on the way.
"""

from collections import deque
from dataclasses import replace

import numpy as np
from scipy.linalg import lapack

from zicore._types import Floats, Progress, no_progress
from zicore.models.estimation.coupling import Coupling
from zicore.models.estimation.likelihood import Likelihood, Point
from zicore.models.fitted import NEAR, RUNAWAY
from zicore.models.parameters import Estimate, Parameters
from zicore.models.sums.expected import off_by

NEWTON_UP_TO = 1_500
"""Parameters. Past this, factorising the Hessian costs more than it saves."""

_LONGEST_STEP = 4.0
_LOOK_EVERY, _SLOW = 8, 32  # steps
_NO_RETURN = 1e3  # a long step can pass `RUNAWAY` and come back, but not from this far
_RESTRAINED_GAIN = 2e-5  # for each link; the restraint itself costs hundreds of times as much
_HIGHEST_LOG_Q = -1e-12
_AT_BOUND = -1e-7
_VANISHING = 0.01  # a shape
_FARTHEST = 100.0  # where the likelihood rises for ever, rates must still not overflow


class _Newton:
    """Steps from the whole Hessian, damped where it is not negative definite."""

    patience, most_steps = 2, 400

    def __init__(self, likelihood: Likelihood, rough: bool) -> None:
        self._likelihood, self._damping = likelihood, 1e-9
        self._growth, self._least = (10, 1e-2) if rough else (4, 1e-4)
        # Kept from step to step, since fresh memory costs as much as the factorisation.
        self._hessian, self._matrix = np.empty((2, likelihood.size, likelihood.size))

    def tolerance(self, value: float) -> float:
        # Damping shortens the step, and with it the gain that the step promises.
        return (1e-7 + 1e-10 * abs(value) + self._likelihood.noise) / max(self._damping, 1.0)

    def step(self, point: Point, vector: Floats, gradient: Floats, brake: Floats) -> Floats:
        hessian, matrix = self._likelihood.hessian(point, self._hessian), self._matrix
        # An entry that bends the wrong way is mended alone, so that it does not slow the others.
        diagonal = np.abs(hessian.diagonal()) + brake
        scale = diagonal + 1e-9
        self._damping = max(self._damping / 10, 1e-10)
        while True:
            np.negative(hessian, out=matrix)
            np.fill_diagonal(matrix, diagonal + self._damping * scale)
            factor, failed = lapack.dpotrf(matrix.T, lower=True, clean=False, overwrite_a=True)
            if not failed or self._damping > 1e12:
                break
            self._damping = max(self._damping * self._growth, self._least)
        step: Floats = lapack.dpotrs(factor, gradient, lower=True)[0]

        # Entries that would pass their bound are held short of it, and the others make up for it.
        held = np.flatnonzero(self._likelihood.bounded & (step > -vector))
        if len(held):
            units = np.zeros((len(vector), len(held)), order="F")
            units[held, np.arange(len(held))] = 1.0
            response = lapack.dpotrs(factor, units, lower=True)[0]
            force = lapack.dposv(response[held], step[held] + 0.9 * vector[held])[1]
            if gradient @ (corrected := step - response @ force) > 0:
                step = corrected
        return step

    def retreat(self) -> bool:
        """Make the next step more careful, if that is still possible."""
        self._damping = max(self._damping * 1e3, 1e-2)
        return self._damping < 1e7


class _LimitedMemory:
    """L-BFGS steps on top of the Hessian's diagonal, which is taken anew at each step.

    With a `coupling` in place of the diagonal, a step costs more and far fewer are needed.
    """

    patience, most_steps = 8, 3_000

    def __init__(self, likelihood: Likelihood) -> None:
        self._likelihood = likelihood
        self._history: deque[tuple[Floats, Floats]] = deque(maxlen=12)
        self._last: tuple[Floats, Floats] | None = None
        self.coupling = Coupling(likelihood) if likelihood.restraint else None

    def tolerance(self, value: float) -> float:
        likelihood = self._likelihood
        links = len(likelihood.pairs.links) if likelihood.restraint else 0
        return 1e-6 + 2e-9 * abs(value) + likelihood.noise + _RESTRAINED_GAIN * links

    def step(self, point: Point, vector: Floats, gradient: Floats, brake: Floats) -> Floats:
        if self._last is not None:
            self._history.append((vector - self._last[0], self._last[1] - gradient))
        self._last = vector, gradient
        curvature = self._likelihood.curvature(point)
        scale = np.abs(curvature) + brake + 1e-9
        # An entry at its bound moves on its own; in the history it would only be noise.
        free = ~(self._likelihood.bounded & (vector > -1e-3) & (gradient > 0))
        masked = [
            (moved * free, (change + brake * moved) * free) for moved, change in self._history
        ]
        usable = [(s, y, sy) for s, y in masked if (sy := s @ y) > 1e-8 * (s @ (scale * s))]
        step, weights = gradient.copy(), []
        for s, y, sy in reversed(usable):
            weights.append(s @ step / sy)
            step -= weights[-1] * y
        if self.coupling is not None:
            step = self.coupling.solver(point, curvature, brake)(step)
        else:
            if usable:
                _, y, sy = usable[-1]
                scale[free] *= y @ (y / scale) / sy
            step /= scale
        for (s, y, sy), weight in zip(usable, reversed(weights), strict=True):
            step += (weight - y @ step / sy) * s
        return step

    def retreat(self) -> bool:
        could, self._last = bool(self._history), None
        self._history.clear()
        return could


def climb(
    likelihood: Likelihood,
    start: Parameters,
    *,
    rival: float = -np.inf,
    enough: float = 0.0,
    progress: Progress = no_progress,
) -> Estimate:
    """Go uphill from `start`. Gives up, unconverged, once `rival` is plainly out of reach.

    Unless it is restrained, it also gives up once the fit has run away for good.
    A Newton step that promises less than `enough` is the last, and is taken without a look.
    """
    # Covariates are tied to the other terms, which the limited-memory steps are slow to learn.
    most = NEWTON_UP_TO if likelihood.model.separates else 4 * NEWTON_UP_TO
    small = likelihood.size <= most and not likelihood.interpolated
    climber = _Newton(likelihood, enough > 0) if small else _LimitedMemory(likelihood)
    vector = likelihood.vector(start)
    vector = np.where(likelihood.bounded, np.minimum(vector, _HIGHEST_LOG_Q), vector)
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        point = likelihood.at(likelihood.parameters(vector))
        values, converged = [*[-np.inf] * climber.patience, point.value], False
        stuck = 0.0  # the gain promised by steps that then failed, in tolerances
        for taken in range(climber.most_steps):
            progress(taken / (taken + 10 * climber.patience))
            if taken and not (taken % _LOOK_EVERY or likelihood.restraint):
                factor = off_by(likelihood.model, likelihood.layout, likelihood.parameters(vector))
                slow = not small and taken >= _SLOW
                if factor > (RUNAWAY if slow else _NO_RETURN):
                    break
                if slow and factor > NEAR and isinstance(climber, _LimitedMemory):
                    climber.coupling = climber.coupling or Coupling(likelihood)
            gradient = likelihood.gradient(point)
            room = np.where(likelihood.bounded & (gradient > 0), -vector, _LONGEST_STEP)
            brake = np.abs(gradient) / np.minimum(room, _LONGEST_STEP)
            step = climber.step(point, vector, gradient, brake)
            promise, tolerance = float(gradient @ step), climber.tolerance(point.value)
            recent = values[-1] - values[-1 - climber.patience]
            if small and 0 <= promise < enough:
                return Estimate(_last(likelihood, vector, step), point.value + promise / 2, True)
            if converged := bool(0 <= promise < tolerance and (small or recent < 10 * tolerance)):
                break
            if rival - point.value > 50 + 10 * max(recent, promise):
                break
            if better := _search(likelihood, vector, step, point.value, promise):
                vector, point = better
                values.append(point.value)
                stuck = 0.0
                continue
            stuck = max(stuck, promise / tolerance)
            if not climber.retreat():
                converged = bool(stuck < 1e3)
                break
        parameters = likelihood.parameters(vector)
        value = point.value
        if (near := likelihood.bounded & (vector > _AT_BOUND)).any():
            exact = likelihood.parameters(np.where(near, 0.0, vector))
            if (there := likelihood.at(exact).value) > value - tolerance:
                parameters, value = exact, there
    return Estimate(parameters, value, converged)


def _search(
    likelihood: Likelihood, vector: Floats, step: Floats, value: float, promise: float
) -> tuple[Floats, Point] | None:
    """A step that gains: shortened until it does, or lengthened while the slope stays as it was."""
    longest = _LONGEST_STEP / max(np.abs(step).max(), 1e-300)
    length, best = min(1.0, longest), None
    for _ in range(5):
        moved = _moved(likelihood, vector, length * step)
        point = likelihood.at(likelihood.parameters(moved))
        if (best[1].value if best else value) < point.value < np.inf:
            best = moved, point
            if not 1 <= length < longest or point.value - value < 0.85 * length * promise:
                break
            length = min(3 * length, longest)
        elif best:
            break
        else:
            length /= 3
    return best


def _moved(likelihood: Likelihood, vector: Floats, step: Floats) -> Floats:
    ceiling = np.where(likelihood.bounded, np.minimum(vector / 100, _HIGHEST_LOG_Q), _FARTHEST)
    return np.asarray(np.clip(vector + step, -_FARTHEST, ceiling))


def _last(likelihood: Likelihood, vector: Floats, step: Floats) -> Parameters:
    """Where the step leads. A q that still runs towards 1, or a shape towards 0, gets there."""
    arriving = likelihood.bounded & (step > -vector / 2)
    parameters = likelihood.parameters(np.where(arriving, 0.0, _moved(likelihood, vector, step)))
    law = parameters.law
    if law.limit is not None and step[-1] < -0.5 and law.shape < _VANISHING:
        return replace(parameters, law=law.limit())
    return parameters
