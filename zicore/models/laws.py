"""The count laws. The negative binomial has `dispersion` 1 / r, and is Poisson at 0."""

import numpy as np
from scipy import special

from zicore._types import Floats, Ints

# Below this dispersion, differences of lgamma lose their digits and Stirling's series is exact.
_STIRLING_BELOW = 1e-3
_LARGEST_RATE = 1e13


def log_zero(rate: Floats, dispersion: float) -> Floats:
    """log P(0)."""
    return -np.log1p(dispersion * rate) / dispersion if dispersion else -rate


def chance_of_link(rate: Floats, dispersion: float) -> Floats:
    """P(count > 0)."""
    return -np.expm1(log_zero(rate, dispersion))


def log_probability(count: Floats, log_rate: Floats, dispersion: float) -> Floats:
    """log P(count), also at rate 0."""
    rate = np.exp(log_rate)
    kernel = count * np.where(count > 0, log_rate - np.log1p(dispersion * rate), 0.0)
    value: Floats = kernel + log_zero(rate, dispersion) - special.gammaln(count + 1)
    return value + log_rising(count, dispersion)[0] if dispersion else value


def at_least(count: float | Floats, rate: Floats, dispersion: float) -> Floats:
    """P(X ≥ count), for a count of 1 or more."""
    if not dispersion:
        return np.asarray(special.gammainc(count, rate))
    odds = dispersion * rate
    return np.asarray(special.betainc(count, 1 / dispersion, odds / (1 + odds)))


def log_rising(count: Floats, dispersion: float) -> tuple[Floats, Floats, Floats]:
    """log Γ(k + r) − log Γ(r) − k log r, and its two derivatives in log(1 / r)."""
    k, r = count, 1 / dispersion
    if dispersion >= _STIRLING_BELOW:
        value = special.gammaln(k + r) - special.gammaln(r) - k * np.log(r)
        first = special.digamma(k + r) - special.digamma(r)
        second = special.zeta(2, k + r) - special.zeta(2, r)
    else:
        growth, small, large = np.log1p(k / r), 1 / (k + r), 1 / r
        step = -k * small * large
        value = (k + r - 0.5) * growth - k + step / 12
        first = growth - step / 2 - step * (small + large) / 12
        second = step * (1 + (small + large) / 2 + (small**2 + small * large + large**2) / 6)
    return value, k - r * first, r * first + r * r * second


def draw_positive(rate: Floats, dispersion: float, random: np.random.Generator) -> Ints:
    """Counts given that they are above 0: the first event's time, then the events after it."""
    target = -np.log1p(-random.random(len(rate)) * chance_of_link(rate, dispersion))
    spent = np.expm1(dispersion * target) / dispersion if dispersion else target
    left = np.maximum(rate - spent, 0.0)
    if dispersion:
        boost = random.standard_gamma(1 / dispersion + 1, len(rate))
        left *= boost * dispersion / (1 + dispersion * spent)
    return 1 + random.poisson(np.minimum(left, _LARGEST_RATE))
