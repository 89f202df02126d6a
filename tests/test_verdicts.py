"""Verdicts say only what the data can tell: blocks pay, ties are ties, and limits are named."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import zicore
from tests import dense
from tests.shared import shared
from zicore.analyses import caveats
from zicore.analyses.compare import verdicts
from zicore.analyses.rank.ranking import held_out_tie

FAULTS = Path(__file__).parent / "faults"
FEW = ["gnp", "zi-gnp", "hurdle-gnp", "sbm", "zi-sbm", "hurdle-sbm"]
ANALYSES = {
    "compare": lambda network, **more: zicore.compare(network, realisations=0, **more),
    "rank": lambda network, **more: zicore.rank(network, ["clcm", "zi-clcm"], **more),
    "test": lambda network, **more: zicore.zero_inflation_test(
        network, blocks=[0] * network.nodes, replicates=19, **more
    ),
    "scorecard": lambda network, **more: zicore.scorecard(
        network, ["gnp", "zi-gnp"], realisations=5, **more
    ),
    "explain": zicore.explain,
}


def fault(name, **options):
    return zicore.read_network(FAULTS / f"{name}.csv", **options)


def poisson_network(seed, rates):
    counts = np.random.default_rng(seed).poisson(rates)
    return zicore.Network.from_matrix(np.triu(counts, 1), directed=False)


@pytest.mark.filterwarnings("ignore::zicore.DoubtWarning")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("binary", "all counts are 1"),
        ("complete", "no pair is empty"),
        ("runaway", "the network is tiny"),
        ("own-messages", "every link has the same node at one end"),
    ],
)
def test_every_analysis_says_what_cannot_be_told(analysis, name, reason):
    result = ANALYSES[analysis](fault(name))
    assert f"cannot be told: {reason}" in result.verdict
    assert "more empty pairs" not in result.verdict
    told = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (told["verdict"], told["notes"]) == (result.verdict, list(result.notes))


@pytest.mark.parametrize("analysis", ANALYSES)
def test_no_result_speaks_of_what_pairs_could_ever_do(analysis):
    result = ANALYSES[analysis](zicore.load_dataset("karate"))
    assert not re.search(r"cannot be told|(never|can|cannot|to) meet|could never", repr(result))
    assert repr(result).startswith(result.verdict)
    assert len(result.to_pandas()) > 1


def test_a_two_mode_network_with_one_plant_is_no_ones_own_messages():
    network = zicore.Network.from_matrix(np.arange(25)[None, :] % 3, two_mode=True)
    assert caveats.cannot_be_told(network) == ""


@pytest.mark.parametrize(
    "criterion", ["bic", "aic", pytest.param("held-out", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(("nodes", "rate"), [(100, 0.03), (40, 1.0)], ids=["sparse", "dense"])
def test_blocks_that_were_found_in_noise_are_not_recommended(criterion, nodes, rate):
    """If one run in twenty went wrong, more than `most` of them would in one test of 10,000."""
    runs, rates = 8, np.full((nodes, nodes), rate)
    most = stats.binom.isf(1e-4, runs, 0.05)
    rankings = (
        zicore.rank(poisson_network(seed, rates), FEW, criterion=criterion) for seed in range(runs)
    )
    assert sum("sbm" in ranking.best.model for ranking in rankings) <= most < runs


@pytest.mark.parametrize("criterion", ["bic", "aic", "held-out"])
def test_planted_blocks_are_worth_their_charge(criterion):
    """They gain about 330 in log-likelihood, give or take 25, and are charged 66."""
    block = np.arange(60) % 3
    network = poisson_network(0, np.where(block[:, None] == block, 1.2, 0.2))
    ranking = zicore.rank(network, ["gnp", "sbm"], criterion=criterion)
    assert ranking.verdict.startswith("Use sbm, which allows for blocks. It leads gnp")


def test_only_blocks_from_a_search_pay_and_a_fit_keeps_its_numbers():
    network = fault("no-blocks")
    found = zicore.leiden_blocks(network)
    searched, given = (zicore.rank(network, ["gnp", "sbm"], blocks=b) for b in (found, dict(found)))
    table, free = searched.to_pandas(), given.to_pandas()
    charge = 2 * network.nodes * np.log(found.count)
    assert table["block_charge"].to_dict() == pytest.approx({"gnp": 0, "sbm": charge})
    assert table["behind"]["sbm"] == pytest.approx(table["bic"].diff().iloc[1] + charge)
    assert (searched.best.model, given.best.model) == ("gnp", "sbm")
    assert not free["block_charge"].any()
    own = ["parameters", "aic", "bic"]
    assert table[own].equals(free.loc[table.index, own])
    assert searched.to_dict() == zicore.rank(network, ["gnp", "sbm"]).to_dict()
    assert "charged" in searched.notes[0]
    assert not given.notes


def test_blocks_pay_where_covariates_leave_pairs_out():
    network = fault("no-blocks")
    frame = network.to_pandas()
    table = zicore.fit(network, "gnp").predict()[["source", "target"]]
    table["x"] = np.where(np.arange(len(table)) % 9, np.arange(len(table)) % 5, np.nan)
    network = zicore.Network.from_pandas(frame).with_pair_table(table)
    for blocks in ("leiden", zicore.leiden_blocks(network)):
        ranking = zicore.rank(network, ["sbm"], blocks=blocks, covariates=["x"])
        assert ranking.to_pandas()["block_charge"]["sbm"] > 0


def test_one_block_is_no_block_and_no_rival():
    ranking = zicore.rank(fault("no-blocks"), ["sbm", "gnp", "clcm"], blocks=[0] * 40)
    assert ranking.verdict.startswith("Use gnp, in which one rate is enough for all pairs.")
    assert "It leads clcm" in ranking.verdict


def test_models_with_the_same_likelihood_tie():
    """Without degrees, a hurdle and zero-inflation are one model wherever zeros are in excess."""
    network = zicore.load_dataset("karate")
    for criterion in ("bic", "held-out"):
        ranking = zicore.rank(network, ["gnp", "zi-gnp", "hurdle-gnp"], criterion=criterion)
        assert re.search(r"It ties with (hurdle-gnp|zi-gnp:mle) in", ranking.verdict)


def test_a_held_out_lead_counts_from_two_standard_errors():
    noise = np.tile([1.0, -1.0], 50)  # their sum has a standard error of 10
    assert held_out_tie(noise + 0.19, np.zeros(100))
    assert not held_out_tie(noise + 0.21, np.zeros(100))


def test_the_noise_of_links_is_that_of_edges_thrown_again():
    pairs, edges, throws = 780, 800, 2_000
    counts = np.random.default_rng(0).multinomial(edges, np.full(pairs, 1 / pairs), throws)
    matrix = np.zeros((40, 40), int)
    matrix[np.triu_indices(40, 1)] = counts[0]
    noise = verdicts.link_noise(zicore.Network.from_matrix(matrix, directed=False))
    # One network gives the noise to 3%, and the throws give its true value to 1.6%.
    assert noise == pytest.approx((counts > 0).sum(axis=1).std(), rel=0.15)


def test_a_comparison_and_a_ranking_say_why_they_differ():
    network = zicore.read_network(shared("field/memmott1999.csv"))
    verdict = zicore.compare(network, realisations=0).verdict
    assert verdict.startswith("zi-DCSBM is closer")
    assert re.search(r"totals\. BIC .* extra parameters, .* prefers DCSBM\.$", verdict)
    ranking = zicore.rank(network, ["dcsbm", "zi-dcsbm"])
    assert re.match(r"Use dcsbm.*charges for each parameter", ranking.verdict)
    assert "zi-dcsbm:mle comes closer than dcsbm" in ranking.notes[-1]


def test_where_they_agree_neither_speaks_of_the_other():
    network, block, _ = dense.planted(3, 60)
    assert "BIC" not in zicore.compare(network, blocks=block, realisations=0).verdict
    assert not zicore.rank(network, ["dcsbm", "zi-dcsbm"], blocks=block).notes


@pytest.mark.parametrize("analysis", ["compare", "rank", "test", "explain"])
def test_pooled_sites_are_named_as_a_cause_until_they_are_allowed_for(analysis):
    def on_pooling(network, **more):
        return [note for note in ANALYSES[analysis](network, **more).notes if "Pooling" in note]

    [note] = on_pooling(fault("three-sites"))
    assert "by='site'" in note
    assert "'together'" in note
    divided = fault("three-sites", by="site")
    assert "by=" not in on_pooling(divided)[0]
    assert not on_pooling(divided, exposure="together")


def test_no_verdict_leans_on_a_restrained_fit_without_saying_so():
    network = fault("sparse-100")
    ranking = zicore.rank(network, ["zi-dcsbm", "gnp"], criterion="aic")
    assert ranking.best.restrained
    assert "It had to be restrained" in ranking.verdict
    assert "gnp is the best that did not" in ranking.verdict
    given = zicore.rank(network, ["zi-dcsbm", "nb-gnp"], blocks=dict(ranking.best.blocks))
    assert given.to_pandas()["aic"].idxmin() == "zi-dcsbm"
    assert "prefers" not in given.verdict
    test = zicore.zero_inflation_test(network, blocks=dict(ranking.best.blocks), replicates=1)
    compared = zicore.compare(network, ["gnp", "zi-dcsbm:mle"], realisations=0)
    for result in (ranking, test, compared):
        assert any("restrained" in note for note in result.notes)


def test_a_tiny_network_gives_no_tie_between_models_that_lie_far_apart():
    network = zicore.Network.from_matrix(np.diag([40, 40, 40, 40], 1))
    result = zicore.compare(network, ["gnp", "zi-gnp"], realisations=0)
    assert result.to_pandas()["expected_links"].round().tolist() == [10, 4]
    assert "tie" not in result.verdict
    assert "the network is tiny" in result.verdict


def test_a_share_of_the_observed_pairs_is_not_called_one_of_all():
    network = fault("three-sites", by="site")
    assert "65% of all pairs" in zicore.compare(network, realisations=0).verdict
    result = zicore.compare(network, exposure="together", realisations=0)
    assert f"{389 / (18 * 33 - 121):.0%} of the observed pairs" in result.verdict
