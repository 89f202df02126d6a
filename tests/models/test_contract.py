"""What every model promises, checked against SciPy's distributions pair by pair."""

import json
import pickle
from functools import cache

import numpy as np
import pytest

import zicore
from tests import dense
from tests.awkward import AWKWARD, awkward
from zicore.models.family import MODELS
from zicore.models.fitting import fit_all

NAMES = [f"{name}:{method}" for name, model in MODELS.items() for method in model.methods]


@cache
def fits(case):
    if case in AWKWARD:
        return fit_all(awkward(case), NAMES, "leiden")
    network, block, _ = dense.planted(3, 18, 3, *case, q=(0.8, 0.3), r=2)
    counts = network.to_matrix().toarray()
    counts[0] = counts[:, 0] = 0  # an isolated node
    counts[1::3, 2::3] = counts[2::3, 1::3] = 0  # a block pair without an edge
    block[3] = 3  # a block of one node
    network = zicore.Network.from_matrix(counts, directed=case[0], loops=case[1])
    return fit_all(network, NAMES, block)


every_case = pytest.mark.parametrize("case", dense.CASES + AWKWARD, ids=dense.CASE_IDS + AWKWARD)


@every_case
def test_likelihood_is_the_sum_over_pairs(case):
    for name, fit in fits(case).items():
        # On a forest in one block, θ can rise for ever while zero-inflation hides the cost.
        boundless = case == "many components" and "zi" in name and "clcm" in name
        assert fit.converged or boundless, name
        assert fit.log_likelihood == pytest.approx(dense.log_likelihood(fit), abs=2e-4), name
        json.dumps(fit.to_dict(), allow_nan=False)


@every_case
def test_expectations_are_sums_over_pairs(case):
    for name, fit in fits(case).items():
        network, mask = fit.network, dense.mask_of(fit.network)
        link = 1 - dense.probability(fit, np.array(0))
        assert fit.expected_links == pytest.approx(link[mask].sum(), abs=1e-5), name

        np.fill_diagonal(link, 0)
        column = fit.node_table()["expected_neighbours" + "_out" * network.directed]
        assert column.to_numpy() == pytest.approx(link.sum(axis=1), abs=1e-5), name

        shares = fit.count_distribution()
        assert shares.sum().to_numpy() == pytest.approx(1)
        if "2–3" in shares.index:
            two = sum(dense.probability(fit, np.array(k))[mask].mean() for k in (2, 3))
            assert shares.loc["2–3", "expected"] == pytest.approx(two, abs=1e-6), name


@every_case
def test_no_model_scores_below_one_it_contains(case):
    assert_nested(fits(case))


@pytest.mark.parametrize("seed", range(8))
def test_nesting_holds_where_blocks_and_degrees_are_noise(seed):
    network, block, _ = dense.planted(
        seed, 10, 2, *dense.CASES[seed % 4], q=(0.4, 0.4), rate=(3, 3), r=0.5, sd=0
    )
    assert_nested(fit_all(network, NAMES, block))


def assert_nested(found):
    for name, model in MODELS.items():
        own = found[f"{name}:mle"].log_likelihood
        rivals = [f"{simpler.name}:mle" for simpler in model.contained()]
        for rival in rivals + [f"{name}:moments"] * ("moments" in model.methods):
            assert own >= found[rival].log_likelihood - 1e-7, (name, rival)


@pytest.mark.parametrize("scattered", [False, True], ids=["coins", "scattered"])
@pytest.mark.parametrize("case", dense.CASES, ids=dense.CASE_IDS)
def test_samples_follow_the_model(case, scattered, monkeypatch):
    if scattered:
        monkeypatch.setattr("zicore.models.sampling.COINS_UP_TO", 0)
        monkeypatch.setattr("zicore.models.sampling._COINS_ABOVE", 0.9)
    random, draws = np.random.default_rng(0), 300
    for name in (name for name in NAMES if name.endswith("mle")):
        fit = pickle.loads(pickle.dumps(fits(case)[name]))
        mask = dense.mask_of(fit.network)
        counts = np.zeros((draws, *mask.shape), int)
        for drawn in counts:
            source, target, count = fit._sampler.draw(random)
            if not fit.network.directed:
                source, target = np.minimum(source, target), np.maximum(source, target)
            np.add.at(drawn, (source, target), count)
        assert not counts[:, ~mask].any(), name
        for k in (0, 1, 4):
            chance, seen = dense.probability(fit, np.array(k))[mask], (counts == k).sum(0)[mask]
            spread = draws * chance * (1 - chance)
            assert (np.abs(seen - draws * chance) <= 5 * np.sqrt(spread) + 3).all(), name
            assert abs((seen - draws * chance).sum()) <= 4.5 * np.sqrt(spread.sum()) + 1, name


def test_a_seed_fixes_the_sample():
    fit = fits(dense.CASES[0])["zi-dcsbm:moments"]
    first, again, other = (fit.sample(seed=seed).to_pandas() for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
    assert fit.sample().names == fit.network.names


def test_pickling_keeps_the_numbers_and_drops_the_pair_lists():
    fit = fits(dense.CASES[0])["zinb-dcsbm:mle"]
    copy = pickle.loads(pickle.dumps(fit))
    assert "_estimator" not in vars(copy)
    assert copy.to_dict() == fit.to_dict()
    assert f"{fit.log_likelihood:,.2f}" in repr(copy)
