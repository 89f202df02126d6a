"""The whole forecast: its pairs, backtest, sentences, refusals and figures."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zicore
from tests.forecasting.planted import planted_log, planted_rows
from zicore import Network, ZicoreError
from zicore.analyses.forecast import chances, rivals
from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.forecast.forecasts import backtest_from, grow_forecast
from zicore.analyses.forecast.split import split_in_time
from zicore.analyses.forecast.words import effort_in_words

FAULTS = Path(__file__).parents[1] / "faults"
SMALL = {"nodes": 50, "visits": 900, "burst": 3}


def totals_alone(network, effort=2):
    return next(grow_forecast(network, effort))


@pytest.fixture(scope="module")
def split():
    return split_in_time(planted_log(**SMALL))


@pytest.fixture(scope="module")
def result(split):
    return zicore.forecast(split.earlier, effort=split.effort)


def test_every_empty_pair_is_listed_once_and_the_chances_add_up(split, result):
    pairs, network = result.pairs(), split.earlier
    assert list(pairs) == ["source", "target", "chance"]
    listed = {frozenset(pair) for pair in pairs[["source", "target"]].to_numpy()}
    linked = {frozenset(pair) for pair in network.to_pandas()[["source", "target"]].to_numpy()}
    assert len(listed) == len(pairs) == network.pairs - network.links
    assert not listed & linked
    assert pairs["chance"].is_monotonic_decreasing
    assert pairs["chance"].sum() == pytest.approx(result.new_among_known)
    assert (result.at(4).pairs()["chance"] > pairs["chance"]).all()
    assert result.at(1).pairs()["chance"].max() == 0


def test_the_pairs_that_meet_later_had_the_higher_chances(split, result):
    pairs = result.pairs()
    ends = (pd.Index(split.earlier.names).get_indexer(pairs[end]) for end in ("source", "target"))
    met, chance = split.met(*ends), pairs["chance"].to_numpy()
    auc = stats.mannwhitneyu(chance[met], chance[~met]).statistic / (met.sum() * (~met).sum())
    assert auc > 0.7  # about 0.87, with an error of 0.02


def test_the_learnt_weights_lie_halfway_to_the_planted_ones():
    random, planted = np.random.default_rng(0), np.array([1.1, -0.3, 2.0, 0.4])
    table = random.normal(size=(60_000, 4))
    met = random.random(len(table)) < stats.logistic.cdf(table @ planted - 2)
    predictors = chances.Predictors(*np.zeros((2, len(table)), int), len(table), 1.0, table)
    assert predictors.learnt_weights(met) == pytest.approx(
        (planted + chances.USUAL_WEIGHTS) / 2, abs=0.05
    )


@pytest.mark.slow
def test_with_too_many_pairs_the_likeliest_are_listed_with_about_their_chances(
    split, result, monkeypatch
):
    monkeypatch.setattr(chances, "ALL_PAIRS_UP_TO", 100)
    monkeypatch.setattr(chances, "_LIKELY_AND_SAMPLED", 700)
    few = zicore.forecast(split.earlier, effort=split.effort)
    both = few.pairs().merge(result.pairs(), on=["source", "target"])
    assert 0 < len(both) == len(few.pairs()) < len(result.pairs())
    assert both["chance_x"].sum() == pytest.approx(both["chance_y"].sum(), rel=0.3)
    assert any(f"the {len(both):,} that" in note for note in few.notes)


def test_the_curve_runs_through_today_to_the_forecast(split, result):
    curve, links = result.curve().set_index("effort"), split.earlier.links
    assert curve.loc[[0, 1], "links"].tolist() == [0, links]
    assert curve["links"].is_monotonic_increasing
    assert curve["observed"].tolist() == list(curve.index <= 1)
    assert curve.index[-1] == result.effort
    assert (curve.iloc[-1][["links", "low", "high"]] - links).tolist() == pytest.approx(
        [result.new_links, result.low, result.high]
    )


def test_the_backtest_is_the_forecast_of_the_earlier_rows_beside_the_later_ones():
    rows = planted_rows(**SMALL).sort_values("time")
    earlier = Network.from_pandas(rows[: len(rows) // 2], time="time")
    whole = Network.from_pandas(rows[: len(rows) // 2 * 2], time="time")
    backtest = totals_alone(whole).backtest
    assert (backtest.kind, backtest.effort) == ("time", 2)
    assert backtest.actual == whole.links - earlier.links
    assert backtest.new_links == totals_alone(earlier).new_links
    assert backtest.curve()["observed"].iloc[-1] == whole.links


def test_the_rivals_forecast_what_their_rates_imply(split):
    found = rivals.rivals_of(split, np.array([1.0, 2.0, 1e9]), 0).new_links
    plain, inflated = (zicore.fit(split.earlier, name).predict() for name in rivals.MODELS)
    empty = plain["count"] == 0
    # A Poisson pair has the same chance in the second half as it had in the first.
    assert found["dcsbm"][:2] == pytest.approx([0, plain["link"][empty].sum()])
    reachable = empty & (inflated["expected"] > 0)
    assert found["zi-dcsbm"][2] == pytest.approx((1 - inflated["structural"][reachable]).sum())


def test_a_sample_of_the_pairs_gives_the_rivals_about_the_same(split, monkeypatch):
    exact = rivals.rivals_of(split, np.array([2.0]), 0).new_links["dcsbm"]
    monkeypatch.setattr(rivals, "_MOST_PAIRS", 1_000)
    sampled = rivals.rivals_of(split, np.array([2.0]), 0).new_links["dcsbm"]
    assert sampled == pytest.approx(exact, rel=0.35)  # the error is 7%


def test_a_log_can_be_cut_at_a_time_of_ones_choice(split):
    backtest = backtest_from(split.whole, 0.3)
    assert backtest.links == split.whole.between(0, 0.3).links
    assert list(backtest.models) == ["dcsbm", "zi-dcsbm"]
    with pytest.raises(ZicoreError, match="well inside"):
        backtest_from(split.whole, 7)


def test_a_failed_backtest_is_said_first_and_the_numbers_follow():
    rows = planted_rows(**SMALL)
    later = rows["time"] > rows["time"].median()
    rows.loc[later, ["source", "target"]] += 100
    found = totals_alone(Network.from_pandas(rows, time="time"))
    assert not found.backtest.passed
    assert found.verdict.startswith("This forecast failed its backtest")
    assert f"about {round(found.new_links):,} new links" in found.verdict


def test_reaching_too_far_is_said_first():
    found = totals_alone(planted_log())
    assert found.at(4).verdict.startswith("Four times the effort")
    assert found.at(10).verdict.startswith("This forecast reaches too far")


def test_counts_without_singles_only_look_complete(split):
    found = totals_alone(Network.from_matrix(20 * split.whole.to_matrix()))
    assert (found.new_links, found.coverage) == (0, 1)
    assert "durations" in found.verdict.partition("Twice")[0]
    assert found.high > 0


def test_without_times_the_backtest_is_called_the_easier_one(split):
    found = totals_alone(split.whole.untimed)
    assert found.backtest.kind == "random"
    assert "easier test" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("days", "kind", "words"),
    [
        (1, "random", "times were not used"),
        (2, "random", "2 more days"),
        (6, "time", "6 more days"),
    ],
)
def test_a_log_of_a_few_dates(days, kind, words):
    rows = planted_rows(**SMALL)
    day = (rows["time"].clip(upper=0.999) * days).astype(int)
    rows["time"] = pd.Timestamp("2024-03-04") + pd.to_timedelta(day, unit="D")
    found = totals_alone(Network.from_pandas(rows, time="time"))
    assert found.backtest.kind == kind
    assert words in repr(found)


@pytest.mark.parametrize(("years", "untested"), [(1, False), (2, True), (6, False)])
def test_a_forecast_that_its_backtest_does_not_check_says_so_first(years, untested):
    rows = planted_rows(burst=5)
    rows["time"] = 2020 + (rows["time"].clip(upper=0.999) * years).astype(int)
    found = totals_alone(Network.from_pandas(rows, time="time"))
    assert ("is untested" in found.verdict.partition("the effort")[0]) == untested


def test_loops_are_left_out_with_a_note():
    rows = planted_rows(**SMALL)
    looped = pd.concat([rows, rows[:40].assign(target=rows["source"][:40])])
    plain = totals_alone(Network.from_pandas(rows, time="time"))
    found = totals_alone(Network.from_pandas(looped, time="time", loops=True))
    assert (found.totals, found.backtest.actual) == (plain.totals, plain.backtest.actual)
    assert any("40 loops" in note for note in found.notes)


@pytest.mark.parametrize(("shape", "time"), [("directed", "time"), ("two_mode", None)])
def test_directed_and_two_mode_networks_list_their_own_pairs(shape, time):
    rows = planted_rows(nodes=24, visits=200, burst=2)
    if shape == "two_mode":
        rows["target"] = "flower " + rows["target"].astype(str)
    network = Network.from_pandas(rows, time=time, **{shape: True})
    found = zicore.forecast(network)
    pairs = found.pairs()
    assert len(pairs.drop_duplicates(["source", "target"])) == network.pairs - network.links
    assert pairs.merge(network.to_pandas()).empty
    assert pairs["target"].str.startswith("flower").all() == (shape == "two_mode")
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["low"] == found.low


def test_unobserved_pairs_are_neither_forecast_nor_listed():
    network = planted_log(nodes=24, visits=200, burst=2)
    far = np.array([network.names.index(name) for name in ("0", "12")])
    found = zicore.forecast(replace(network, space=network.space.without(far[:1], far[1:])))
    assert len(found.pairs()) == found.totals.empty == network.pairs - network.links - 1


def test_past_the_latent_models_limits_the_totals_come_alone(split, result, monkeypatch):
    monkeypatch.setattr("zicore.models.latent.limits.MOST_NODES", 10)
    found = zicore.forecast(split.earlier, effort=split.effort)
    assert (found.new_links, found.high) == (result.new_links, result.high)
    assert found.pairs().empty
    assert found.backtest.models == {}
    assert "totals alone" in repr(found)
    assert backtest_chart(found.backtest).figure.data


@pytest.mark.parametrize(
    ("file", "reason"),
    [("binary.csv", "Every count is 1"), ("complete.csv", "no pair is empty")],
)
def test_a_binary_or_complete_network_gets_a_reason(file, reason):
    with pytest.raises(ZicoreError, match=reason):
        zicore.forecast(zicore.read_network(FAULTS / file))


@pytest.mark.parametrize("matrix", [[[0, 3, 0], [3, 0, 1], [0, 1, 0]], [[2, 0], [0, 5]]])
def test_a_tiny_network_gets_a_reason(matrix):
    with pytest.raises(ZicoreError, match="too few to forecast"):
        zicore.forecast(Network.from_matrix(matrix, loops=True))


@pytest.mark.parametrize("effort", [0.5, -1, np.nan, np.inf, "2", None])
def test_an_effort_that_is_no_multiple_is_refused(split, effort):
    with pytest.raises(ZicoreError, match="multiple of today's edges"):
        zicore.forecast(split.whole, effort=effort)


@pytest.mark.slow
def test_the_seed_decides_everything_and_progress_rises_to_one():
    network, shares = zicore.load_dataset("karate"), []
    first = zicore.forecast(network, seed=3, progress=shares.append)
    assert first.to_dict() == zicore.forecast(network, seed=3).to_dict()
    assert (np.diff(shares) > -1e-12).all()
    assert shares[-1] == 1


def test_the_figures_end_on_the_results_numbers(split, result):
    lines = {trace.name: trace.y for trace in growth_chart(result).figure.data}
    assert lines["Forecast"][-1] == pytest.approx(split.earlier.links + result.new_links)
    backtest = result.backtest
    lines = {trace.name: trace.y for trace in backtest_chart(backtest).figure.data}
    assert lines["Data"][-1] == split.earlier.links
    assert lines["DCSBM"][-1] == pytest.approx(backtest.links + backtest.models["dcsbm"])


def test_before_the_reveal_the_figure_holds_nothing_that_followed(result):
    chart = backtest_chart(result.backtest, guess=5, revealed=False)
    assert [trace.name for trace in chart.figure.data] == ["Data", "You"]
    assert chart.numbers["effort"].max() == 1


@pytest.mark.parametrize(
    ("effort", "words"),
    [(1, "today's effort"), (1.004, "1.004 times the effort"), (2.04, "twice the effort")],
)
def test_an_effort_just_over_one_is_not_rounded_to_one(effort, words):
    assert effort_in_words(effort, None) == words


def test_no_pair_is_called_likeliest_where_none_can_meet():
    karate = zicore.load_dataset("karate")
    assert "likeliest to meet" in repr(result := zicore.forecast(karate))
    assert "likeliest to meet" not in repr(result.at(1))
