"""The paths for large networks, against the plain ones on networks small enough for both."""

import numpy as np
import pytest
from scipy import sparse

import zicore
from tests import dense
from zicore.network import leaving_out


def tiles(fit):
    return fit.fitted.layout.tiles(fit.fitted.model)


@pytest.fixture
def as_if_large(monkeypatch):
    def switch():
        monkeypatch.setattr("zicore.models.sums.tiles.LIST_ALL_UP_TO", 0)
        monkeypatch.setattr("zicore.models.estimation.climb.NEWTON_UP_TO", 0)
        monkeypatch.setattr("zicore.models.sums.expected._POOL_ABOVE", 0)

    return switch


GRIDDED = ["dcsbm", "zi-dcsbm", "zi-dcsbm:mle", "hurdle-dcsbm", "nb-dcsbm", "zinb-dcsbm"]


@pytest.mark.parametrize(
    ("case", "model"),
    [(case, model) for turn, case in enumerate(dense.SPACES) for model in GRIDDED[turn % 2 :: 2]],
    ids=str,
)
def test_the_grid_gives_the_listed_pairs_numbers(case, model, as_if_large):
    network, block, _ = dense.planted(1, 240, 3, *case, q=(0.09, 0.04), rate=(20, 12), r=6)
    every = np.argwhere(dense.mask_of(network))
    network, hidden = leaving_out(network, *every[1::211].T), every[::307].tolist()
    plain = zicore.fit(network, model, blocks=block, held_out=hidden)
    wanted = plain.count_distribution(), plain.node_table(), plain.block_table()
    as_if_large()
    fast = zicore.fit(network, model, blocks=block, held_out=hidden)
    assert tiles(plain).grid is None
    assert tiles(fast).grid is not None
    assert fast.converged
    assert fast.log_likelihood == pytest.approx(plain.log_likelihood, abs=0.01)
    found = fast.count_distribution(), fast.node_table(), fast.block_table()
    for ours, theirs in zip(found, wanted, strict=True):
        numbers = theirs.select_dtypes("number").columns
        np.testing.assert_allclose(ours[numbers], theirs[numbers], rtol=5e-3, atol=1e-5)


@pytest.mark.parametrize("model", ["zi-dcsbm-node", "zi-dcsbm-node:mle", "zinb-dcsbm-node"])
def test_limited_memory_reaches_newtons_maximum(model, as_if_large):
    network, block, _ = dense.planted(2, 90, 2, r=3)
    newton = zicore.fit(network, model, blocks=block)
    as_if_large()
    other = zicore.fit(network, model, blocks=block)
    assert other.converged
    assert other.log_likelihood == pytest.approx(newton.log_likelihood, abs=0.01)


def star(leaves):
    counts = 1 + np.arange(leaves) % 9
    links = (counts, (np.zeros(leaves, int), np.arange(1, leaves + 1)))
    return zicore.Network.from_matrix(
        sparse.coo_array(links, shape=(leaves + 1, leaves + 1))
    ), counts


@pytest.mark.parametrize("model", ["clcm", "zi-clcm", "zi-clcm:mle", "zinb-clcm"])
def test_a_large_star_does_not_drown_the_grid(model):
    from scipy.stats import poisson

    network, counts = star(3000)
    fit = zicore.fit(network, model)
    assert fit.log_likelihood == pytest.approx(poisson.logpmf(counts, counts).sum(), abs=1e-3)
    assert fit.expected_links == pytest.approx(poisson.sf(0, counts).sum(), rel=1e-6)


def test_a_node_level_model_refuses_a_large_network_and_names_another():
    with pytest.raises(zicore.LimitError, match=r"Use zi-dcsbm\."):
        zicore.fit(star(3000)[0], "zi-dcsbm-node")
