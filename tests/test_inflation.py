"""The bootstrap test of zero-inflation. benchmarks/calibration.py measures its size in full."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize, special, stats

from tests import dense
from tests.awkward import AWKWARD, awkward
from zicore import Network, ZicoreError, zero_inflation_test
from zicore.analyses.test import bootstrap, inflation
from zicore.analyses.test.bootstrap import Bootstrap, LikelihoodRatio
from zicore.models.blocks.agreement import normalised_mutual_information
from zicore.models.blocks.choice import choose_blocks
from zicore.models.estimation.estimator import Estimator
from zicore.models.laws import INFLATED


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
    result = zero_inflation_test(simulated(0, 2), replicates=1)
    assert "too large" in result.to_dict()["notes"][0]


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
    assert all(answer.startswith("Too few replicates") for answer in result.answers.values())


def test_a_network_without_empty_pairs_has_p_one():
    result = zero_inflation_test(simulated(0, 50, nodes=10), blocks=[0] * 10)
    assert result.poisson == result.negative_binomial == LikelihoodRatio(0.0, 1.0)


@pytest.mark.slow
@pytest.mark.parametrize(("nodes", "mean"), [(30, 1.2), (180, 0.2)])
def test_blocks_are_put_right_before_the_test(nodes, mean):
    """Leiden on half of the pairs misplaces nodes in these networks, and at 30 whole blocks.

    If one draw in fifty stayed wrong, three of eight would once in 2,000 times.
    """
    block, right = np.arange(nodes) % 3, 0
    for seed in range(8):
        random = np.random.default_rng(seed)
        theta = random.lognormal(0, 0.4, nodes)
        network = simulated(
            seed,
            mean * np.outer(theta, theta) * np.where(block[:, None] == block, 5, 1),
            nodes=nodes,
        )
        found = choose_blocks(network, inflation.null_fits(network, "leiden", 0)[0].pairs.block)
        right += normalised_mutual_information(found, choose_blocks(network, block)) > 0.95
    assert right >= 6


@pytest.mark.parametrize(("kept", "reached"), [(0.1, 15), (0.5, 8), (0.8, 1), (1.0, 0), (2.0, 0)])
def test_replicates_are_raised_by_the_fall_to_the_next_generation(kept, reached, monkeypatch):
    """None of 0, 0.05, … 0.9 reaches 1. Halved, their mean falls by 0.225, so they rise 0.45.

    They are made up, since a real fall is noisy; benchmarks/calibration.py shows its effect.
    """

    def statistics(null, seed, generation, enough, part):
        return [
            test.observed * (index + 0.001) / 20 * (kept if generation == 2 else 1)
            for index in part
        ]

    test = Bootstrap(inflation.null_fits(simulated(2, 20, q=0.5), [0] * 30, 0)[1], 0)
    monkeypatch.setattr(bootstrap, "_statistics", statistics)
    assert test.ratio(19).p_value == (1 + reached) / 20


@pytest.mark.parametrize("statistic", [0.1, 2.6, 2.8, 30])
def test_a_small_gain_is_no_evidence_even_if_no_replicate_gains(statistic, monkeypatch):
    test = Bootstrap(inflation.null_fits(simulated(2, 2), [0] * 30, 0)[1], 0)
    test.observed = statistic
    monkeypatch.setattr(bootstrap, "_statistics", lambda *given: [0.0] * len(given[-1]))
    p_value = test.ratio(199).p_value
    assert 0 <= p_value - stats.chi2.sf(statistic, 1) / 2 <= 1 / 200
    assert (p_value <= 0.05) == (statistic > 2.71)


@pytest.mark.parametrize("q", [1.0, 0.6])
def test_stopping_early_keeps_the_verdict(q):
    null = inflation.null_fits(simulated(5, 4, q=q), "leiden", 0)[0]
    whole, early = (Bootstrap(null, 0).ratio(39, stop_above=p) for p in (1, 0.05))
    assert (early.p_value <= 0.05) == (whole.p_value <= 0.05)
    assert q == 1 or whole.p_value <= 0.05  # 40% of the pairs are empty, where Poisson has 9%
    assert early.p_value <= whole.p_value


@pytest.mark.parametrize("blocks", ["leiden", [0] * 30], ids=["half", "all"])
def test_replicates_that_cannot_reach_the_statistic_are_not_fitted(blocks):
    """A deviance is about 1 a pair, and each of the extra zeros adds some 20 to the statistic."""
    null = inflation.null_fits(simulated(0, 40, q=0.5), blocks, 0)[0]
    test = Bootstrap(null, 0)
    assert test.ratio(19).p_value == 1 / 20
    assert not test.first
    fitted = null.pairs.space.without(*null.layout.held_out or np.zeros((2, 0), int))
    pairs = fitted.all_pairs()
    for index, statistic in enumerate(bootstrap._statistics(null, 0, 1, 0.01, range(5))):
        links, drawn = null.draw(bootstrap._stream(null, 0, index)), np.zeros((30, 30), int)
        drawn[links.source, links.target] = links.count
        count = (drawn + drawn.T)[pairs]
        gain = stats.poisson.logpmf(count, count) - stats.poisson.logpmf(
            count, null.expected(*pairs)
        )
        deviance = bootstrap.deviance(null, links, fitted)
        assert statistic < deviance == pytest.approx(2 * gain.sum(), abs=0.01)


@pytest.mark.slow
def test_the_growing_test_ends_on_the_whole_one():
    network = simulated(4, 3, r=0.5, nodes=20)
    stages = list(inflation.growing_test(network, replicates=64))
    assert [stage.replicates for stage in stages] == [19, 59, 64]
    assert stages[0] == zero_inflation_test(network, replicates=19)
    assert stages[-1] == zero_inflation_test(network, replicates=64)


@pytest.mark.parametrize("case", dense.SPACES, ids=dense.SPACE_IDS)
@pytest.mark.parametrize("r", [None, 1])
def test_a_replicates_single_climb_reaches_the_full_estimators_maximum(case, r):
    network, block, _ = dense.planted(0, 36, 2, *case, q=(1, 1), r=r)
    for null in inflation.null_fits(network, block, 0):
        plain = null.replicate(np.random.default_rng(0), 0.01)
        for found in (plain, plain.refitted(null.model.with_zeros(INFLATED), plain.layout, 0.01)):
            best = Estimator(plain.layout).estimate(found.model, "mle")
            assert found.log_likelihood == pytest.approx(best.log_likelihood, abs=0.2)


def test_workers_change_nothing_and_progress_rises_to_one():
    network, results, seen = simulated(4, 3, r=0.5, nodes=20), [], []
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
    result = zero_inflation_test(awkward(kind), replicates=3)
    told = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    for question in ("poisson", "negative_binomial"):
        assert told[question]["statistic"] >= 0
        assert told[question]["p_value"] in (0.25, 0.5, 0.75, 1)


def test_refusals_name_the_remedy():
    with pytest.raises(ZicoreError, match=r"too few links.*attribute"):
        zero_inflation_test(awkward("two nodes"))
    with pytest.raises(ZicoreError, match="Ask for 1 or more"):
        zero_inflation_test(awkward("star"), replicates=0)
