"""The lesson's experiments and the paper's analysis, against plain versions."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zicore
from zicore._words import percent
from zicore.analyses.compare.matrices import matrices
from zicore.analyses.compare.pictures import pictures_of
from zicore.analyses.lesson import coin, figures, filling, later, sandbox


def test_the_squares_show_the_densities_of_the_first_step():
    met = filling.filling(zicore.load_dataset("HS12"), 0)
    assert (round(100 * met.density), round(100 * met.random_density)) == (14, 94)
    for step in (10, 50):
        assert (met.real <= step).sum() / (180 * 179) == pytest.approx(
            met.curve["density"].iloc[step - 1]
        )
        by_chance = met.curve["random_density"].iloc[step - 1]
        assert (met.random <= step).sum() / (180 * 179) == pytest.approx(by_chance, abs=0.015)
    last = figures.filling_film(met).figure.frames[-1]
    assert (last.name, last.layout.xaxis2.title.text) == ("50", "<b>Random: 94%</b>")


def test_the_score_is_the_overlap_of_the_bars_and_the_line():
    network = zicore.load_dataset("karate")
    game, counts = coin.coin_game(network), network.to_matrix().toarray()[np.triu_indices(34, 1)]
    bars = np.bincount(counts, minlength=40)[1:] / len(counts)
    line = 0.3 * stats.poisson.pmf(np.arange(1, 40), 2)
    overlap = np.minimum(bars, line).sum() / np.maximum(bars, line).sum()
    assert game.score(0.3, 2) == pytest.approx(100 * overlap, abs=0.01)
    assert game.shares(0.3, 2)["3"] == pytest.approx(line[2])


@pytest.mark.parametrize("rate", [3, 900])
def test_the_sliders_reach_a_planted_coin_and_die_but_no_fit_of_wild_counts(rate):
    random = np.random.default_rng(0)
    heads = np.triu(random.random((120, 120)) < 0.2, 1)
    game = coin.coin_game(zicore.Network.from_matrix(heads * random.poisson(rate, heads.shape)))
    assert game.score(*game.best()) > 85
    wild = heads * random.poisson(rate * random.lognormal(0, 2, heads.shape))
    game = coin.coin_game(zicore.Network.from_matrix(wild))
    assert game.score(*game.best()) < 70


@pytest.mark.parametrize(
    ("q", "rate", "dispersion", "model"),
    [(0.3, 8, 0, "zi-sbm"), (1, 0.4, 0, "sbm"), (1, 8, 10, "nb-sbm"), (0.5, 20, 0.5, "zinb-sbm")],
)
def test_the_sandbox_recovers_what_was_planted(q, rate, dispersion, model):
    result = sandbox.experiment(sandbox.Plan(80, 3, q, rate, dispersion))
    assert result.ranking.best.model == model
    assert result.table.iloc[1, 1:4].tolist() == pytest.approx([q, rate, dispersion], rel=0.2)
    assert result.ranking.best.network.density < 0.5
    assert ("no zero-inflation" in result.verdict) == (q == 1)


def test_the_sandbox_admits_a_miss():
    poisson = sandbox.experiment(sandbox.Plan(20, 1, 1, 8, 0))
    missed = replace(poisson, plan=sandbox.Plan(20, 1, 0.05, 8, 10))
    assert "though you planted zinb-SBM" in missed.verdict


def test_a_code_draws_the_sandboxs_network_again():
    plan = sandbox.Plan(30, 2, 0.35, 4.0, 0.5, 7, 2)
    assert plan.code == "sandbox_30_2_0.35_4_0.5_7_2"
    network = sandbox.planted_network(plan.code)
    assert network.digest == sandbox.experiment(plan).ranking.best.network.digest
    assert network.digest != sandbox.planted_network(replace(plan, draw=3).code).digest
    assert network.attributes["planted"].value_counts().tolist() == [15, 15]


@pytest.mark.parametrize(
    "code", ["HS12", "sandbox_30_2", "sandbox_99999_2_1_4_0_0_0", "sandbox_30_2_nan_4_0_0_0"]
)
def test_other_codes_are_refused(code):
    assert not sandbox.is_code(code)
    with pytest.raises(zicore.ZicoreError, match="no network of the sandbox"):
        sandbox.planted_network(code)


def test_the_later_days_are_counted_from_the_log():
    school = zicore.load_dataset(later.SCHOOL)
    test = later.first_part(school, later.SECOND_DAY, 0)
    days = school.events.time // 86_400
    assert len(set(days)) == 7
    early = days <= days.min() + 1
    seen = set(map(frozenset, np.column_stack([school.events.source, school.events.target])[early]))
    assert (test.links, test.actual) == (len(seen), school.links - len(seen))
    judged = [line.split(": ")[1] for line in later.on_forecasts(test)[:2]]
    assert judged == ["too many.", "too few."]
    sure, met = test.rivals.never, test.rivals.never_met
    others = (test.actual_among_known - met) / (test.totals.empty - sure)
    assert f"{met:,} met later: {percent(met / sure)}, against {percent(others)}" in (
        later.on_the_coin(test)
    )
    foreseen = replace(test, actual_among_known=round(test.models["zi-dcsbm"]))
    assert later.on_forecasts(foreseen)[1].endswith("close.")


def test_any_other_log_is_cut_after_a_third_of_its_edges():
    rows = pd.DataFrame(np.random.default_rng(0).integers(0, 30, (600, 2)), columns=["a", "b"])
    log = zicore.Network.from_pandas(rows.assign(t=rows.index), "a", "b", time="t")
    assert later.first_part(log, None, 0).effort == pytest.approx(3, abs=0.02)
    two_days = zicore.Network.from_pandas(rows.assign(t=rows.index // 300), "a", "b", time="t")
    with pytest.raises(zicore.ZicoreError, match="too short to forecast from"):
        later.first_part(two_days, None, 0)


def test_pairs_that_an_exposure_leaves_unobserved_are_grey():
    rows = pd.DataFrame(
        [(a, b, 2, site) for site in ("abc", "cde") for a, b in combinations(site, 2)],
        columns=["source", "target", "count", "site"],
    )
    network = zicore.Network.from_pandas(rows, count="count", by="site")
    result = zicore.compare(network, ["gnp"], exposure="together", realisations=0)
    pictures = pictures_of(result, result.fits["gnp"].blocks)
    names = np.array(network.names)[pictures.rows.nodes]
    for panel in pictures.panels:
        grey = {"".join(sorted(names[cell])) for cell in np.argwhere(pictures.unobserved(panel))}
        assert grey == {"ad", "ae", "bd", "be"}
    assert "Grey cells were not observed" in matrices(pictures).how_to_read
