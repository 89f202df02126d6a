"""Fits that leave pairs out, and intervals."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import linalg

import zicore
from tests import dense
from tests.awkward import AWKWARD, awkward
from zicore.models.family import MODELS


def some_pairs(network):
    return [tuple(pair) for pair in np.argwhere(dense.mask_of(network))[::7]]


@pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
@pytest.mark.parametrize("model", ["sbm", "zi-sbm", "zi-dcsbm", "hurdle-dcsbm", "zinb-dcsbm-node"])
def test_fitted_and_held_out_pairs_add_up_to_all(case, model):
    network, block, _ = dense.planted(1, 24, 2, *case)
    fit = zicore.fit(network, model, blocks=block, held_out=some_pairs(network))
    scores = fit.score_held_out()
    whole = fit.log_likelihood + scores["log_probability"].sum()
    assert whole == pytest.approx(dense.log_likelihood(fit), abs=1e-4)
    assert len(scores) == len(some_pairs(network))


@pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
def test_poisson_fit_matches_a_glm_on_the_other_pairs(case):
    network, block, _ = dense.planted(2, 20, 2, *case, q=(1, 1))
    counts, design, offset, _ = dense.design(network, block)
    kept = np.arange(len(counts)) % 7 > 0
    glm = sm.GLM(
        counts[kept], linalg.orth(design[kept]), sm.families.Poisson(), offset=offset[kept]
    ).fit()
    fit = zicore.fit(network, "dcsbm", blocks=block, held_out=some_pairs(network))
    assert fit.log_likelihood == pytest.approx(glm.llf, abs=1e-5)


def test_a_held_out_count_changes_neither_blocks_nor_fit():
    network = dense.planted(3)[0]
    counts = network.to_matrix().toarray()
    counts[0, 1] = counts[1, 0] = 10_000
    first, second = (
        zicore.fit(net, "zi-dcsbm", held_out=[(1, 0)])
        for net in (network, zicore.Network.from_matrix(counts))
    )
    assert dict(first.blocks) == dict(second.blocks)
    assert first.log_likelihood == second.log_likelihood


def test_an_impossible_pair_is_guarded():
    scores = zicore.fit(awkward("star"), "clcm", held_out=[("hub", 3)]).score_held_out()
    assert scores["log_probability"].item() == -np.inf
    assert scores["guarded"].item() == pytest.approx(-np.log(45 * 5 * 6))


@pytest.mark.slow
def test_intervals_cover_the_truth():
    covered = []
    for seed in range(20):
        network, block, rates = dense.planted(seed, 40, rate=(9, 6), r=3)
        table = zicore.fit(network, "zinb-dcsbm", blocks=block).intervals(0.9, replicates=59)
        truth = {("q", "0", "0"): 0.7, ("q", "0", "1"): 0.4, ("r", "", ""): 3}
        truth["rate", "0", "1"] = rates[::2, 1::2].mean()
        covered += [
            table.loc[key, "low"] <= x <= table.loc[key, "high"] for key, x in truth.items()
        ]
        assert table.loc[("q", "0", "1"), "high"] - table.loc[("q", "0", "1"), "low"] < 0.2
    # benchmarks/coverage.py measures 87% or more for each of these.
    assert np.mean(covered) > 0.87 - 4 * np.sqrt(0.87 * 0.13 / len(covered))


def test_q_at_one_is_flagged():
    table = zicore.fit(awkward("complete and equal"), "zinb-gnp").intervals(replicates=19)
    assert table["at_edge"].tolist() == [True, False, True]
    assert table["high"].tolist()[::2] == [1, np.inf]


@pytest.mark.parametrize("kind", AWKWARD)
def test_intervals_hold_their_estimates_on_awkward_networks(kind):
    table = zicore.fit(awkward(kind), MODELS["zinb-sbm"].name).intervals(replicates=19)
    assert ((table["low"] <= table["estimate"]) & (table["estimate"] <= table["high"])).all()
