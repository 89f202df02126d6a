"""The whole forecast: its pairs, backtest, sentences, refusals and figures."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zicore
from tests.forecasting.planted import planted_log, planted_rows, totals_alone
from zicore import Network, ZicoreError
from zicore.analyses.forecast import chances, rivals
from zicore.analyses.forecast.figures import backtest_chart, growth_chart
from zicore.analyses.forecast.forecasts import backtest_from
from zicore.analyses.forecast.pace import effort_in_words
from zicore.analyses.forecast.split import split_in_time

FAULTS = Path(__file__).parents[1] / "faults"
SMALL = {"nodes": 50, "visits": 900, "burst": 3}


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
    own = pairs[(pairs["source"] == "7") | (pairs["target"] == "7")]
    assert result.pairs("7", 3).to_numpy().tolist() == own[:3].to_numpy().tolist()
    assert pairs["chance"].is_monotonic_decreasing
    assert pairs["chance"].sum() == pytest.approx(result.new_among_known)
    assert (replace(result, effort=4).pairs()["chance"] > pairs["chance"]).all()
    assert replace(result, effort=1).pairs()["chance"].max() == 0


def test_the_pairs_that_meet_later_had_the_higher_chances(split, result):
    pairs = result.pairs()
    ends = (pd.Index(split.earlier.names).get_indexer(pairs[end]) for end in ("source", "target"))
    met, chance = split.met(*ends), pairs["chance"].to_numpy()
    auc = stats.mannwhitneyu(chance[met], chance[~met]).statistic / (met.sum() * (~met).sum())
    assert auc > 0.7  # about 0.87, with an error of 0.02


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
    assert found.backtest.actual_coverage == pytest.approx(0, abs=0.01)
    assert "That share is unsure" in found.verdict
    assert found.verdict.startswith("This forecast failed its backtest")
    assert f"about {round(found.new_links):,} new links" in found.verdict


def test_reaching_too_far_is_said_first():
    found = totals_alone(planted_log())
    assert replace(found, effort=4).verdict.startswith("With 4 times the effort")
    assert replace(found, effort=10).verdict.startswith("This forecast reaches too far")


def test_counts_without_singles_cannot_tell(split):
    found = totals_alone(
        Network.from_matrix(split.whole.to_matrix().sign() + split.whole.to_matrix())
    )
    assert "cannot be told: the forecast rests on the links that were seen just" in found.verdict
    assert "Chao" not in repr(found)


def test_a_doubted_unit_cannot_tell_until_it_is_set(split):
    counts = 20 * split.whole.to_matrix()
    assert "steps of 20" in totals_alone(Network.from_matrix(counts)).verdict
    settled = totals_alone(Network.from_matrix(counts, unit=20))
    assert settled.low == totals_alone(Network.from_matrix(counts / 20)).low > 0


def test_without_times_there_is_only_a_lower_bound_which_bursts_cannot_break():
    split = split_in_time(planted_log(burst=8))
    counts, followed = split.earlier.untimed, split.whole.links - split.earlier.links
    bound, trusting = (totals_alone(counts, independent=one) for one in (False, True))
    assert trusting.high < followed
    assert 0 < bound.low == trusting.low < followed < bound.high == np.inf
    assert bound.verdict.startswith(f"With twice the effort, expect at least {round(bound.low)} ")
    assert "At most" in bound.verdict
    assert "interval" in trusting.verdict
    assert "interval" not in repr(bound)
    printed = json.loads(json.dumps(bound.to_dict(), allow_nan=False))
    assert printed["high"] is printed["backtest"]["high"] is printed["curve"][-1]["high"] is None
    assert np.isfinite(growth_chart(bound).figure.layout.yaxis.range).all()


def test_independent_changes_nothing_in_a_log_and_says_so(split):
    plain, told = (totals_alone(split.whole, independent=one) for one in (False, True))
    assert plain.verdict == told.verdict
    assert ["plays no part" in note for note in {*told.notes} - {*plain.notes}] == [True]


@pytest.mark.parametrize(
    ("counts", "unseen"), [([1] * 8 + [2] * 4 + [5] * 4, 8**2 / 8), ([1] * 5 + [3] * 9, 5 * 4 / 2)]
)
def test_the_links_in_all_are_chao1(counts, unseen):
    found = totals_alone(Network.from_matrix(np.diag(counts, 1)))
    assert found.links_in_all == pytest.approx(len(counts) + unseen * (1 - 1 / sum(counts)))
    assert found.share_seen == len(counts) / found.links_in_all


def test_the_coverage_of_a_ward_allows_for_drift_and_is_checked():
    backtest = totals_alone(zicore.load_dataset("HO")).backtest
    assert backtest.actual_coverage == pytest.approx(0.56, abs=0.01)
    assert backtest.totals.coverage < 0.75
    assert backtest.coverage_passed


@pytest.mark.parametrize(("years", "timed"), [(1, False), (2, False), (3, False), (6, True)])
def test_a_few_years_are_no_clock(years, timed):
    rows = planted_rows(**SMALL)
    rows["time"] = 2020 + (rows["time"].clip(upper=0.999) * years).astype(int)
    found = totals_alone(Network.from_pandas(rows, time="time"))
    assert (found.backtest.kind == "time") == np.isfinite(found.high) == timed
    assert ("6 more time units" in found.verdict) == timed
    assert ("times were not used" in repr(found)) != timed


@pytest.mark.parametrize("stray", [None, "1970-01-01", "2024-04-04", "2042-03-04"])
def test_a_stray_date_does_not_set_the_pace_and_a_weekend_does(stray):
    rows = planted_rows(**SMALL)
    day = np.array([0, 1, 2, 3, 4, 7])[(rows["time"].clip(upper=0.999) * 6).astype(int)]
    rows["time"] = pd.Timestamp("2024-03-04") + pd.to_timedelta(day, unit="D")
    if stray:
        rows.loc[0, "time"] = pd.Timestamp(stray)
    found = totals_alone(Network.from_pandas(rows, time="time"))
    assert "about 8 more days" in found.verdict
    assert [stray in note for note in found.notes if "leaves out" in note] == [True] * bool(stray)


def test_a_span_of_plain_numbers_has_one_unit():
    rows = planted_rows(**SMALL)
    said = repr(
        totals_alone(Network.from_pandas(rows.assign(time=4e5 * rows["time"]), time="time"))
    )
    assert "days, if the times are seconds" in said
    assert "time unit" not in said


def test_pairs_that_were_never_together_are_left_out():
    sites = zicore.read_network(FAULTS / "three-sites.csv", by="site")
    pairs = zicore.forecast(sites, exposure="together").pairs()
    assert len(pairs) == sites.pairs - sites.links - 121
    there = [{*part.names} for part in sites.parts.values()]
    assert all(any({*pair} <= one for one in there) for pair in pairs.to_numpy()[:, :2])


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
    [(1, "today's effort"), (1.004, "1.004 times the effort"), (2, "twice the effort")],
)
def test_an_effort_just_over_one_is_not_rounded_to_one(effort, words):
    assert effort_in_words(effort, None) == words


def test_no_pair_is_called_likeliest_where_none_can_meet(result):
    assert "likeliest to meet" in repr(result)
    assert "likeliest to meet" not in repr(replace(result, effort=1))
