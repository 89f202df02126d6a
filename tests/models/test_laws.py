"""Every count law in every zero process, against SciPy and finite differences."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.models.geometric import Geometric
from zicore.models.laws import HURDLE, INFLATED, PLAIN, POISSON, NegativeBinomial

RATE, Q = np.array([0.02, 0.7, 9.0]), np.array([0.9, 0.3, 0.6])
ORACLES = {
    POISSON: stats.poisson(RATE),
    NegativeBinomial(2.5): stats.nbinom(0.4, 0.4 / (0.4 + RATE)),
    Geometric(): stats.geom(1 / (1 + RATE), loc=-1),
}
every_law = pytest.mark.parametrize("law", ORACLES, ids=repr)
every_process = pytest.mark.parametrize("zeros", [PLAIN, INFLATED, HURDLE], ids=repr)


def oracle(law, zeros, count):
    own = ORACLES[law]
    if zeros == HURDLE:
        return Q * own.pmf(count) / own.sf(0) if count else 1 - Q
    q = Q if zeros == INFLATED else 1
    return (1 - q) * (count == 0) + q * own.pmf(count)


@every_law
@every_process
def test_probabilities_and_tails(law, zeros):
    for count in range(6):
        ours = zeros.log_probability(law, np.full(3, count * 1.0), np.log(RATE), np.log(Q))
        assert np.exp(ours) == pytest.approx(oracle(law, zeros, count))
        below = sum(oracle(law, zeros, n) for n in range(count + 1))
        assert zeros.share(law, RATE, Q) * law.at_least(count + 1, RATE) == pytest.approx(1 - below)


@every_law
@every_process
@pytest.mark.parametrize("count", [0, 1, 7])
def test_derivatives(law, zeros, count):
    counts = np.full(3, count * 1.0)

    def at(rate=0.0, q=0.0, shape=0.0):
        moved = replace(law, shape=law.shape * np.exp(shape))
        if not count:
            return zeros.empty_pair(moved.at_zero(RATE * np.exp(rate)), Q * np.exp(q))
        found = zeros.linked_pair(moved, counts, np.log(RATE) + rate, np.log(Q) + q)
        return found + moved.count_terms(counts)

    here, variables = at(), ["rate", "q", "shape"]
    assert np.exp(here.value) == pytest.approx(oracle(law, zeros, count))
    for place, one in enumerate(variables):
        up, down = at(**{one: 1e-5}), at(**{one: -1e-5})
        np.testing.assert_allclose(here.by.get(one, 0), (up.value - down.value) / 2e-5, atol=1e-6)
        for other in variables[place:]:
            bend = (up.by.get(other, 0) - down.by.get(other, 0)) / 2e-5
            np.testing.assert_allclose(here.by.get((one, other), 0), bend, atol=1e-5)


def test_nearly_poisson_series_agrees_with_the_plain_sum():
    for shape in (1e-9, 9e-4, 2e-3):
        terms, count = np.arange(700) * shape, np.array([700.0])
        plain = np.log1p(terms).sum(), (terms / (1 + terms)).sum(), (terms / (1 + terms) ** 2).sum()
        found = NegativeBinomial(shape).count_terms(count)
        rising = found.value - POISSON.count_terms(count).value
        ours = rising, found.by["shape"], found.by["shape", "shape"]
        assert np.ravel(ours) == pytest.approx(plain, 1e-5)
