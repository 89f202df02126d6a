"""The ranking says what comes first and by what: blocks pay, ties are ties, and no advice."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import zicore
from zicore.analyses.rank.folds import ties

FAULTS = Path(__file__).parent / "faults"
FEW = ["gnp", "zi-gnp", "hurdle-gnp", "sbm", "zi-sbm", "hurdle-sbm"]


def fault(name):
    return zicore.read_network(FAULTS / f"{name}.csv")


def poisson_network(seed, rates, unit=1):
    counts = unit * np.random.default_rng(seed).poisson(rates)
    return zicore.Network.from_matrix(np.triu(counts, 1), directed=False)


@pytest.mark.parametrize("criterion", ["bic", "aic", "held-out"])
def test_it_names_the_first_and_the_column_that_it_sorts_by(criterion):
    ranking = zicore.rank(zicore.load_dataset("karate"), ["gnp", "zi-sbm"], criterion=criterion)
    table, said = ranking.to_pandas(), repr(ranking)
    first, by = re.match(r"(.+) comes first by (.+?), ", ranking.verdict).groups()
    assert first == {"gnp": "G(N,p)", "zi-sbm": "zi-SBM (MLE)"}[ranking.best.model]
    assert re.search(rf"Model +{by}", said, re.IGNORECASE)
    own = (
        -table["held_out"] if criterion == "held-out" else table[criterion] + table["block_charge"]
    )
    assert own.is_monotonic_increasing
    assert table["score"].abs().tolist() == pytest.approx(own.tolist())
    assert f"{ranking.best.expected_edges:.0f} edges; the data have 78 and 231" in ranking.verdict
    assert "Links (data: 78) Edges (data: 231)" in said
    assert not re.search("Use |:mle|empty pairs than|is zero-infl", said)
    assert "Use " not in ranking.recommendation


def test_the_recommendation_has_the_name_to_type():
    ranking = zicore.rank(zicore.load_dataset("karate"), ["gnp", "zi-gnp"])
    assert ranking.recommendation.startswith(ranking.verdict)
    assert "to type is zi-gnp:mle." in ranking.to_dict()["recommendation"]


@pytest.mark.filterwarnings("ignore::zicore.DoubtWarning")
def test_nothing_comes_first_while_the_unit_is_in_doubt():
    ranking = zicore.rank(poisson_network(0, np.ones((30, 30)), unit=20), ["gnp", "zi-gnp"])
    assert ranking.verdict.startswith("Which model fits best cannot be told")
    assert "G(N,p)" not in ranking.verdict
    assert "gnp" not in ranking.recommendation
    assert len(ranking.to_pandas()) == 2


@pytest.mark.parametrize(
    "criterion", ["bic", "aic", pytest.param("held-out", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(("nodes", "rate"), [(100, 0.03), (40, 1.0)], ids=["sparse", "dense"])
def test_blocks_that_were_found_in_noise_do_not_come_first(criterion, nodes, rate):
    """If one run in twenty went wrong, more than `most` of them would in one test of 10,000."""
    runs, rates = 5, np.full((nodes, nodes), rate)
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
    assert re.match(r"SBM comes first by .* ahead of G\(N,p\)", ranking.verdict)


def test_only_blocks_from_a_search_pay_and_a_fit_keeps_its_numbers():
    network = fault("no-blocks")
    found = zicore.leiden_blocks(network)
    searched, given = (zicore.rank(network, ["gnp", "sbm"], blocks=b) for b in (found, dict(found)))
    table, free = searched.to_pandas(), given.to_pandas()
    charge = 2 * network.nodes * np.log(found.count)
    assert table["block_charge"].to_dict() == pytest.approx({"gnp": 0, "sbm": charge})
    assert table["behind"]["sbm"] == pytest.approx(table["bic"].diff().iloc[1] + charge, abs=0.01)
    assert (searched.best.model, given.best.model) == ("gnp", "sbm")
    assert not free["block_charge"].any()
    own = ["parameters", "aic", "bic"]
    assert table[own].equals(free.loc[table.index, own])
    assert searched.to_dict() == zicore.rank(network, ["gnp", "sbm"]).to_dict()
    assert "charged" in searched.notes[0]
    assert not given.notes


def test_blocks_pay_where_covariates_leave_pairs_out():
    network = fault("no-blocks")
    table = zicore.fit(network, "gnp").predict()[["source", "target"]]
    table["x"] = np.where(np.arange(len(table)) % 9, np.arange(len(table)) % 5, np.nan)
    network = zicore.Network.from_pandas(network.to_pandas()).with_pair_table(table)
    for blocks in ("leiden", zicore.leiden_blocks(network)):
        ranking = zicore.rank(network, ["sbm"], blocks=blocks, covariates=["x"])
        assert ranking.to_pandas()["block_charge"]["sbm"] > 0


def test_with_one_block_the_model_without_blocks_comes_first():
    ranking = zicore.rank(fault("no-blocks"), ["sbm", "gnp", "clcm"], blocks=[0] * 40)
    assert ranking.verdict.startswith("G(N,p) comes first by BIC, in a tie with SBM.")


@pytest.mark.parametrize("criterion", ["bic", "held-out"])
def test_models_with_the_same_likelihood_tie(criterion):
    """Without degrees, a hurdle and zero-inflation are one model wherever zeros are in excess."""
    ranking = zicore.rank(zicore.load_dataset("karate"), FEW[:3], criterion=criterion)
    assert re.search(r"in a tie with (hurdle|zi)-G", ranking.verdict)
    assert ranking.to_pandas()["behind"].tolist()[:2] == [0, 0]


def test_a_held_out_lead_counts_from_two_standard_errors():
    noise = np.tile([1.0, -1.0], 50)  # their sum has a standard error of 10
    assert ties(noise + 0.19, np.zeros(100))
    assert not ties(noise + 0.21, np.zeros(100))


def test_a_restrained_fit_does_not_come_first_in_silence():
    ranking = zicore.rank(fault("sparse-100"), ["zi-dcsbm", "gnp"], criterion="aic")
    assert ranking.best.restrained
    assert "zi-DCSBM (MLE) was restrained" in ranking.recommendation
    assert "was restrained" in repr(ranking)
