"""The negative binomial law: Poisson counts whose rate varies from pair to pair."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from zicore._types import Floats, Ints
from zicore.models.laws.count_law import CountLaw
from zicore.models.laws.derivatives import Derivatives
from zicore.models.laws.poisson import LARGEST_RATE, Poisson

# Below this shape, differences of lgamma lose their digits and Stirling's series is exact.
_STIRLING_BELOW = 1e-3


@dataclass(frozen=True)
class NegativeBinomial(CountLaw):
    """P(n) = Γ(n + r) / (Γ(r) n!) · (λ / r)ⁿ / (1 + λ / r)^(n + r), where `shape` is 1 / r."""

    prefix = "nb"
    limit = Poisson

    fixed: bool = False
    """Spares the derivatives by the shape, where nothing needs them."""

    def log_zero(self, rate: Floats) -> Floats:
        growth: Floats = np.log1p(self.shape * rate)
        return -growth / self.shape

    def at_zero(self, rate: Floats) -> Derivatives:
        return self._kernel(rate)[0]

    def at_count(self, count: Floats, log_rate: Floats) -> Derivatives:
        result, shrink = self._kernel(np.exp(log_rate))
        pull = count * (1 - shrink)
        result.value = result.value * (1 + self.shape * count) + count * log_rate
        result.by["rate"] += count * shrink
        if not self.fixed:
            result.by["shape"] -= pull
        curve = pull * shrink
        for key in result.by:
            if isinstance(key, tuple):
                result.by[key] -= curve
        return result

    def _kernel(self, rate: Floats) -> tuple[Derivatives, Floats]:
        """log P(0) = −r log(1 + λ / r), and 1 / (1 + λ / r)."""
        odds = self.shape * rate
        shrink = 1 / (1 + odds)
        value, slope = np.log1p(odds) * (-1 / self.shape), -rate * shrink
        bend = slope * shrink
        result = Derivatives(value, {"rate": slope, ("rate", "rate"): bend})
        if not self.fixed:
            result.by["shape"] = spread = slope - value
            result.by["rate", "shape"] = mixed = -bend * odds
            result.by["shape", "shape"] = mixed - spread
        return result, shrink

    def count_terms(self, count: Floats) -> Derivatives:
        """log Γ(n + r) − log Γ(r) − n log r − log n!."""
        n, r = count, 1 / self.shape
        if self.shape >= _STIRLING_BELOW:
            value = special.gammaln(n + r) - special.gammaln(r) - n * np.log(r)
            first = special.digamma(n + r) - special.digamma(r)
            second = special.zeta(2, n + r) - special.zeta(2, r)
        else:
            growth, small, large = np.log1p(n / r), 1 / (n + r), 1 / r
            step = -n * small * large
            value = (n + r - 0.5) * growth - n + step / 12
            first = growth - step / 2 - step * (small + large) / 12
            second = step * (1 + (small + large) / 2 + (small**2 + small * large + large**2) / 6)
        return Derivatives(
            value - special.gammaln(n + 1),
            {"shape": n - r * first, ("shape", "shape"): r * first + r * r * second},
        )

    def at_least(self, count: float | Floats, rate: Floats) -> Floats:
        odds = self.shape * rate
        return np.asarray(special.betainc(count, 1 / self.shape, odds / (1 + odds)))

    def draw_positive(self, rate: Floats, random: np.random.Generator) -> Ints:
        """The first event's time, then the events after it, at the rate which that time implies."""
        target = -np.log1p(-random.random(len(rate)) * self.chance_of_link(rate))
        spent = np.expm1(self.shape * target) / self.shape
        left = np.maximum(rate - spent, 0.0)
        boost = random.standard_gamma(1 / self.shape + 1, len(rate))
        left *= boost * self.shape / (1 + self.shape * spent)
        return 1 + random.poisson(np.minimum(left, LARGEST_RATE))
