"""What every model promises, checked against SciPy's distributions pair by pair."""

import json
import pickle
from functools import cache

import numpy as np
import pytest

from tests import dense
from tests.awkward import AWKWARD, awkward
from tests.models.geometric import Geometric
from tests.models.sparse import SPARSE, sparse
from zicore.models import family
from zicore.models.fitting import fit_all
from zicore.models.laws import HURDLE, INFLATED, PLAIN
from zicore.network import leaving_out

FURTHER = family.models_of({Geometric: (PLAIN, INFLATED, HURDLE)})
MODELS = family.MODELS | {name: model for name, model in FURTHER.items() if not model.node}
NAMES = [f"{name}:{method}" for name, model in MODELS.items() for method in model.methods]
PARTLY_SEEN = [(*dense.CASES[1], False, "unobserved"), (*dense.TWO_MODE, "unobserved")]
CASES = dense.SPACES + PARTLY_SEEN
CASE_IDS = [*dense.SPACE_IDS, "loops-unobserved", "two-mode-unobserved"]


@pytest.fixture(autouse=True)
def further_law(monkeypatch):
    monkeypatch.setattr(family, "MODELS", MODELS)


@cache
def fits(case):
    if case in AWKWARD:
        return fit_all(awkward(case), NAMES, "leiden")
    if case in SPARSE:
        return fit_all(sparse(case), NAMES, "leiden")
    nodes = 24 if case[:3] == dense.TWO_MODE else 18
    network, block, _ = dense.planted(3, nodes, 3, *case[:3], q=(0.8, 0.3), r=2)
    counts = network.to_matrix().toarray()
    counts[0] = counts[:, 0] = 0  # an isolated node
    counts[1::3, 2::3] = counts[2::3, 1::3] = 0  # a block pair without an edge
    block[3] = 3  # a block of one node
    network = dense.network_of(counts, *case[:3])
    if case in PARTLY_SEEN:
        network = leaving_out(network, *np.argwhere(dense.mask_of(network))[2::7].T)
    return fit_all(network, NAMES, block)


NAMED = AWKWARD + SPARSE
every_case = pytest.mark.parametrize("case", CASES + NAMED, ids=CASE_IDS + NAMED)


def some_fits(case, turn=0):
    """Every fifth model, from a start that moves with the case, so that each meets several."""
    return list(fits(case).items())[((CASES + NAMED).index(case) + turn) % 5 :: 5]


@every_case
def test_every_model_expects_edges_of_the_datas_order(case):
    for name, fit in fits(case).items():
        ratio = fit.expected_edges / fit.network.edges
        assert 1 / 10 <= ratio <= 10, name
        if fit.restrained:
            assert "was restrained" in fit.notes[0], name
        else:
            assert bool(fit.notes) == (not 1 / 2 <= ratio <= 2), name


@every_case
def test_likelihood_is_the_sum_over_pairs(case):
    for name, fit in fits(case).items():
        assert fit.converged, name
        assert fit.log_likelihood == pytest.approx(dense.log_likelihood(fit), abs=2e-4), name
        json.dumps(fit.to_dict(), allow_nan=False)


@every_case
def test_expectations_are_sums_over_pairs(case):
    for name, fit in some_fits(case):
        network, mask = fit.network, dense.mask_of(fit.network)
        link = 1 - dense.probability(fit, np.array(0))
        assert fit.expected_links == pytest.approx(link[mask].sum(), abs=1e-5), name

        link *= mask if network.directed else mask | mask.T
        np.fill_diagonal(link, 0)
        column = fit.node_table()["expected_neighbours" + "_out" * network.directed]
        assert column.to_numpy() == pytest.approx(link.sum(axis=1), abs=1e-5), name

        shares = fit.count_distribution()
        assert shares.sum().to_numpy() == pytest.approx(1)
        if "2–3" in shares.index:
            two = sum(dense.probability(fit, np.array(k))[mask].mean() for k in (2, 3))
            assert shares.loc["2–3", "expected"] == pytest.approx(two, abs=1e-6), name


@pytest.mark.slow
@every_case
def test_predictions_are_each_pairs_law(case):
    for name, fit in some_fits(case, 1):
        table, mask = fit.predict(), dense.mask_of(fit.network)
        counts, names = fit.network.to_matrix().toarray(), np.array(fit.network.names)
        assert table[["source", "target"]].to_numpy().tolist() == names[np.argwhere(mask)].tolist()
        assert table["count"].tolist() == counts[mask].tolist()
        zero, one = (dense.probability(fit, np.array(count))[mask] for count in (0, 1))
        assert table["link"].to_numpy() == pytest.approx(1 - zero, abs=1e-6), name
        tails = np.array([zero * 0 + 1, 1 - zero, 1 - zero - one])
        small = np.flatnonzero(counts[mask] < 3)
        wanted = tails[counts[mask][small], small]
        assert table["p_value"].to_numpy()[small] == pytest.approx(wanted, abs=1e-6), name
        assert fit.expected_edges == pytest.approx(table["expected"].sum(), rel=1e-6), name
        if not name.startswith("hurdle"):
            rate, q = (values[mask] for values in dense.matrices(fit))
            assert table["expected"].to_numpy() == pytest.approx(q * rate, 1e-9, 1e-7), name
            extra = (1 - q) * name.startswith("zi")
            assert table["structural"].to_numpy() * zero == pytest.approx(extra, abs=1e-6), name


@every_case
def test_no_model_scores_below_one_it_contains(case):
    assert_nested(fits(case))


@pytest.mark.parametrize("seed", range(10))
def test_nesting_holds_where_blocks_and_degrees_are_noise(seed):
    network, block, _ = dense.planted(
        seed, 10, 2, *dense.SPACES[seed % 5], q=(0.4, 0.4), rate=(3, 3), r=0.5, sd=0
    )
    assert_nested(fit_all(network, NAMES, block))


def assert_nested(found):
    for name, model in MODELS.items():
        own = found[f"{name}:mle"].log_likelihood
        rivals = [f"{simpler.name}:mle" for simpler in model.contained()]
        for rival in rivals + [f"{name}:moments"] * ("moments" in model.methods):
            assert own >= found[rival].log_likelihood - 1e-7, (name, rival)


@pytest.mark.slow
@pytest.mark.parametrize("scattered", [False, True], ids=["coins", "scattered"])
@pytest.mark.parametrize("case", CASES, ids=CASE_IDS)
def test_samples_follow_the_model(case, scattered, monkeypatch):
    if scattered:
        monkeypatch.setattr("zicore.models.sampling.COINS_UP_TO", 0)
        monkeypatch.setattr("zicore.models.sampling._COINS_ABOVE", 0.9)
    random, draws = np.random.default_rng(0), 300
    for name, original in some_fits(case, 2 * scattered):
        fit = pickle.loads(pickle.dumps(original))
        mask = dense.mask_of(fit.network)
        counts = np.zeros((draws, *mask.shape), int)
        for drawn in counts:
            source, target, count = fit.fitted.draw(random)
            if not fit.network.directed:
                source, target = np.minimum(source, target), np.maximum(source, target)
            np.add.at(drawn, (source, target), count)
        assert not counts[:, ~mask].any(), name
        for k in (0, 1, 4):
            chance, seen = dense.probability(fit, np.array(k))[mask], (counts == k).sum(0)[mask]
            spread = draws * chance * (1 - chance)
            # Some 300,000 pairs and 1,500 totals are checked in all.
            assert (np.abs(seen - draws * chance) <= 6 * np.sqrt(spread) + 5).all(), name
            assert abs((seen - draws * chance).sum()) <= 5.5 * np.sqrt(spread.sum()) + 2, name


def test_a_seed_fixes_the_sample():
    fit = fits(dense.CASES[0])["zi-dcsbm:moments"]
    first, again, other = (fit.sample(seed=seed).to_pandas() for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
    assert fit.sample().names == fit.network.names


def test_pickling_keeps_the_numbers_and_drops_the_pair_lists():
    fit = fits(dense.CASES[0])["zinb-dcsbm:mle"]
    copy = pickle.loads(pickle.dumps(fit))
    assert b"PairList" not in pickle.dumps(fit)
    assert copy.to_dict() == fit.to_dict()
    assert f"{fit.log_likelihood:,.2f}" in repr(copy)
