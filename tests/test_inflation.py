"""The bootstrap test of zero-inflation. benchmarks/calibration.py measures its size in full."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats

import zicore
from tests import dense
from tests.agreement import normalised_mutual_information
from tests.awkward import AWKWARD, awkward
from zicore import Network, ZicoreError, zero_inflation_test
from zicore._types import no_progress
from zicore.analyses.test import words
from zicore.analyses.test.bootstrap import LikelihoodRatio, judged, raised
from zicore.analyses.test.halves import both_ways, splits
from zicore.analyses.test.inflation import growing_test
from zicore.models.blocks.choice import choose_blocks
from zicore.models.blocks.partition import Search
from zicore.models.covariates.design import Design
from zicore.models.estimation.estimator import Estimator
from zicore.models.laws import INFLATED

FAULTS = Path(__file__).parent / "faults"
NULL = stats.chi2.ppf((np.arange(199) + 0.5) / 199, 6)
"""Replicates that follow chi-squared(6), whose 5% point is 12.6."""


def simulated(seed, mean, r=None, q=1.0, nodes=30):
    random = np.random.default_rng(seed)
    rate = mean * (random.gamma(r, 1 / r, (nodes, nodes)) if r else np.ones((nodes, nodes)))
    return Network.from_matrix(np.triu(random.poisson(rate) * (random.random(rate.shape) < q), 1))


def verdicts(result):
    return [answer.split(":")[0] for answer in result.answers.values()]


@pytest.mark.parametrize(
    ("law", "expected", "opening"),
    [
        ({"mean": 2}, ["No evidence", "No evidence"], "There is no evidence"),
        ({"mean": 6, "r": 0.7}, ["Yes", "No evidence"], "More pairs were empty than Poisson"),
        ({"mean": 12, "r": 4, "q": 0.6}, ["Yes", "Yes"], "There is zero-inflation"),
    ],
)
@pytest.mark.slow
def test_the_two_questions_tell_three_laws_apart(law, expected, opening):
    """A true null is rejected in one run of twenty, so all four go wrong once in 10,000 times."""
    runs = (zero_inflation_test(simulated(seed, **law), replicates=39) for seed in range(4))
    result = next(run for run in runs if verdicts(run) == expected)
    assert result.verdict.startswith(opening)
    assert result.split
    assert "half" in result.note
    assert "too large" not in result.note


def test_it_says_when_strays_were_not_looked_for(monkeypatch):
    monkeypatch.setattr("zicore.models.blocks.search.strays._MOST_WORK", 100)
    result = zero_inflation_test(simulated(0, 2, nodes=12), replicates=1)
    assert words.UNCORRECTED in result.notes


def test_the_statistic_is_that_of_a_direct_maximisation():
    network = simulated(1, 3, q=0.7, nodes=12)
    source, target = np.triu_indices(12, 1)
    count = network.to_matrix().toarray()[source, target]

    def maximum(inflated):
        def loss(x):
            q = special.expit(x[-1]) if inflated else 1.0
            law = stats.poisson.pmf(count, np.exp(x[source] + x[target]))
            return -np.log((1 - q) * (count == 0) + q * law).sum()

        return -optimize.minimize(loss, np.full(13, 0.5)).fun

    result = zero_inflation_test(network, blocks=[0] * 12, replicates=1)
    assert result.poisson.statistic == pytest.approx(2 * (maximum(True) - maximum(False)), abs=1e-3)
    assert not result.split
    assert result.poisson.p_value == 1 / 2
    assert {result.verdict, *result.answers.values()} == {words.TOO_FEW}


def test_a_network_without_empty_pairs_has_p_one():
    result = zero_inflation_test(simulated(0, 50, nodes=10), blocks=[0] * 10)
    assert result.poisson == result.negative_binomial == LikelihoodRatio(0.0, 1.0)


@pytest.mark.slow
@pytest.mark.parametrize(("nodes", "mean"), [(30, 1.2), (180, 0.2)])
def test_blocks_are_put_right_before_the_test(nodes, mean):
    """Leiden on half of the pairs misplaces nodes in these networks, and at 30 whole blocks.

    If one draw in fifty stayed wrong, three of five would once in 10,000 times.
    """
    block, right = np.arange(nodes) % 3, 0
    for seed in range(5):
        random = np.random.default_rng(seed)
        theta = random.lognormal(0, 0.4, nodes)
        network = simulated(
            seed,
            mean * np.outer(theta, theta) * np.where(block[:, None] == block, 5, 1),
            nodes=nodes,
        )
        halves = next(splits(network, 0))
        layout = next(both_ways(Design(network), halves, Search("leiden"), 0, no_progress))
        found = choose_blocks(network, layout.block)
        right += normalised_mutual_information(found, choose_blocks(network, block)) > 0.95
    assert right >= 3


def test_every_pair_is_tested_once_in_a_split():
    network = simulated(0, 2, nodes=12)
    halves = next(splits(network, 3))
    layouts = both_ways(Design(network), halves, Search("leiden"), 3, no_progress)
    hidden = np.concatenate([network.space.key(*layout.held_out) for layout in layouts])
    assert sorted(hidden) == sorted(network.space.key(*network.space.all_pairs()))


@pytest.mark.parametrize(("kept", "rise"), [(0.1, 1.8), (0.5, 1), (0.8, 0.25), (1, 0), (2, 0)])
def test_replicates_are_raised_by_the_fall_to_the_next_generation(kept, rise):
    """Statistics of mean 1 that halve from one generation to the next came from a mean of 2."""
    first = np.linspace(0, 2, 21)
    assert raised(list(zip(first, kept * first, strict=True))) == pytest.approx(first + rise)


@pytest.mark.parametrize("statistic", [0.1, 2.6, 2.8, 30])
def test_a_small_gain_is_no_evidence_even_if_no_replicate_gains(statistic):
    p_value = judged([statistic], np.zeros(199), 199)[0].p_value
    assert 0 <= p_value - stats.chi2.sf(statistic, 1) / 2 <= 1 / 200
    assert (p_value <= 0.05) == (statistic > 2.71)


@pytest.mark.parametrize(
    ("statistic", "borderline"), [(5, False), (11.5, True), (13.5, True), (21, False)]
)
def test_a_p_near_the_level_is_borderline(statistic, borderline):
    ratio, _ = judged([statistic], NULL, 199)
    assert ratio.p_value == pytest.approx(stats.chi2.sf(statistic, 6), abs=0.008)
    assert ratio.borderline == borderline
    assert ("borderline" in words.verdict(ratio, ratio)) == borderline


def test_splits_that_disagree_make_it_borderline():
    steady, _ = judged([22] * 10, NULL, 199)
    unsteady, _ = judged([0, 0] * 3 + [55, 55] * 2, NULL, 199)
    assert steady.p_value == unsteady.p_value
    assert unsteady.borderline
    assert not steady.borderline


def test_it_stops_early_only_where_the_answer_is_sure():
    few = NULL[5::10]
    assert judged([200, 220], few, 199) == (LikelihoodRatio(210, 1 / 200), True)
    assert judged([0, 0, 0, 0], few, 199) == (LikelihoodRatio(0, 1), True)
    assert not judged([30, 30], few, 199)[1]
    assert not judged([10, 10], few, 199)[1]
    ratio, settled = judged([10, 10], few, 199, costly=True)
    assert settled
    assert ratio.borderline


@pytest.mark.slow
def test_renaming_the_nodes_does_not_turn_the_answer():
    """On one half of the pairs alone, this network's p ran from 0.005 to 1."""
    counts, found = zicore.load_dataset("lesmis").to_matrix().toarray(), []
    for seed in range(2):
        order = np.random.default_rng(seed).permutation(len(counts))
        renamed = Network.from_matrix(counts[np.ix_(order, order)], directed=False)
        found.append(zero_inflation_test(renamed, replicates=19, seed=seed).poisson)
    assert all(ratio.statistic > 3 for ratio in found)
    assert any(ratio.borderline for ratio in found) or len({r.p_value <= 0.05 for r in found}) == 1


def test_a_partial_result_concludes_nothing():
    network = simulated(4, 3, q=0.8, nodes=14)
    first = next(growing_test(network, "leiden", 199, None, None, 0, None, no_progress))
    assert first.verdict == words.RUNNING
    assert "Still open." in first.answers.values()


def test_parts_are_allowed_for_unless_the_exposure_is_none():
    network = zicore.read_network(FAULTS / "three-sites.csv", by="site")
    default, together, pooled = (
        zero_inflation_test(network, blocks=[0] * network.nodes, replicates=19, exposure=exposure)
        for exposure in (None, "together", "none")
    )
    assert default.poisson == together.poisson
    assert default.poisson.statistic < 10 < pooled.poisson.statistic
    assert words.TOGETHER in default.notes
    assert words.TOGETHER not in pooled.notes
    assert any("ooling" in note for note in pooled.notes)


def test_counts_in_another_unit_cannot_be_told():
    network = Network.from_matrix(20 * simulated(0, 1, nodes=16).to_matrix(), directed=True)
    result = zero_inflation_test(network, blocks=[0] * 16, replicates=19)
    assert "cannot be told: the counts come in steps of 20" in result.verdict
    assert "Yes" not in repr(result)


@pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
@pytest.mark.parametrize("r", [None, 1])
def test_a_replicates_single_climb_reaches_the_full_estimators_maximum(case, r):
    network, block, _ = dense.planted(0, 36, 2, *case, q=(1, 1), r=r)
    for name in ("dcsbm", "nb-dcsbm"):
        null = zicore.fit(network, name, blocks=block, method="mle").fitted
        plain = null.replicate(np.random.default_rng(0), 0.01)
        for found in (plain, plain.refitted(null.model.with_zeros(INFLATED), plain.layout, 0.01)):
            best = Estimator(plain.layout).estimate(found.model, "mle")
            assert found.log_likelihood == pytest.approx(best.log_likelihood, abs=0.2)


def test_workers_change_nothing_and_progress_rises_to_one():
    network, results, seen = simulated(4, 3, r=0.5, nodes=12), [], []
    for workers in (1, 3):
        seen.clear()
        with ThreadPoolExecutor(workers) as pool:
            options = {"replicates": 19, "seed": 5, "executor": pool, "progress": seen.append}
            results.append(zero_inflation_test(network, **options))
    assert results[0] == results[1]
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)


@pytest.mark.parametrize("kind", [kind for kind in AWKWARD if kind != "two nodes"])
def test_awkward_networks_get_an_answer(kind):
    result = zero_inflation_test(awkward(kind), replicates=1)
    told = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    for question in ("poisson", "negative_binomial"):
        assert told[question]["statistic"] >= 0
        assert told[question]["p_value"] in (0.5, 1)


def test_refusals_name_the_remedy():
    with pytest.raises(ZicoreError, match=r"too few links.*attribute"):
        zero_inflation_test(awkward("two nodes"))
    with pytest.raises(ZicoreError, match="Ask for 1 or more"):
        zero_inflation_test(awkward("star"), replicates=0)
