"""The lesson's step on friends of friends, and its pictures of two-mode networks."""

import re

import numpy as np
import pytest

import zicore
from tests.latent.planted import planted
from zicore.analyses.lesson.filling import NEVER, filling
from zicore.analyses.lesson.friends import friends


@pytest.mark.slow
def test_distance_closes_triangles_and_slows_the_cold():
    fit = zicore.fit(zicore.load_dataset("HS12"), "latent")
    none, half, whole = (friends(fit.network, fit, weight, 0.03, 0) for weight in (0, 0.5, 1))
    (real, low), (_, middle), (_, high) = (
        map(float, re.findall(r"([\d.]+)%", one.verdict)) for one in (none, half, whole)
    )
    assert low < middle < high == pytest.approx(real, rel=0.12)
    far, near = none.size, whole.size
    assert far["latent"] > 1.15 * far["observed"]
    assert far["latent"] > near["latent"]


def test_a_two_mode_network_fills_a_rectangle():
    network = planted("two-mode", 90)[0]
    met = filling(network, 0)
    assert met.real.shape == met.random.shape == (30, 60)
    assert (met.real < NEVER).sum() == network.links
    assert np.mean(met.random < NEVER) == pytest.approx(met.random_density, abs=0.04)
