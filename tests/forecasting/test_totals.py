"""The totals against closed forms, and against planted networks whose future is known."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.forecasting.planted import planted_log, planted_rows
from zicore import Network
from zicore.analyses.forecast.periods import log_of, observed_links
from zicore.analyses.forecast.split import split_at_random, split_in_time
from zicore.analyses.forecast.totals import Totals, totals_of

EFFORTS = np.array([1, 1.5, 2, 4, 10])
PAIRS = 1e9  # so many that the ones which steady small counts do not show


def expected_totals(law, empty):
    """The counts that `PAIRS` pairs with this law of edges would give on average."""
    once, twice, thrice = PAIRS * law.pmf([1, 2, 3])
    coverage = 1 - law.pmf(1) / law.mean()
    return Totals(once, 0, twice, thrice, empty, coverage, timed=False, by_period=False)


def log(rows):
    frame = pd.DataFrame([row.split() for row in rows], columns=["source", "target", "time"])
    return Network.from_pandas(frame.astype({"time": float}), time="time")


@pytest.mark.parametrize("q", [1, 0.5, 0.01])
def test_equal_rates_fill_the_pairs_that_draw_a_count_and_no_others(q):
    rate = 0.8
    totals = expected_totals(stats.poisson(rate), round(PAIRS * (1 / q - 1 + math.exp(-rate))))
    exact = PAIRS * (math.exp(-rate) - np.exp(-rate * EFFORTS))
    assert totals.new_links(EFFORTS) == pytest.approx(exact, rel=1e-6)


def test_gamma_rates_give_the_negative_binomials_own_curve():
    shape, scale = 0.3, 2.0
    totals = expected_totals(stats.nbinom(shape, 1 / (1 + scale)), 10**18)
    exact = PAIRS * ((1 + scale) ** -shape - (1 + scale * EFFORTS) ** -shape)
    assert totals.new_links(EFFORTS) == pytest.approx(exact, rel=1e-6)


def test_coverage_grows_as_in_a_poisson_network_and_effort_for_inverts_it():
    totals = expected_totals(stats.poisson(0.8), round(PAIRS * math.exp(-0.8)))
    assert totals.coverage_at(3) == pytest.approx(1 - math.exp(-2.4), abs=1e-4)
    assert totals.effort_for(0.99) == pytest.approx(math.log(100) / 0.8, rel=1e-3)
    assert totals.effort_for(0.5) == 1


def test_coverage_is_out_of_reach_if_links_hardly_recur():
    assert Totals(0, 5_000, 0, 0, 10**6, 0.01, True, True).effort_for(0.9) == math.inf


def test_the_rare_links_are_counted_by_period_and_newcomers_apart():
    steady = [f"{a} {b} {time}" for time in range(12) for a, b in ("ab", "cd")]
    bursts = ["a c 0", "a c 0", "b d 5", "b d 5", "a d 1", "a d 1", "a d 7", "a d 7"]
    bursts += ["a x 11", "a x 11"]
    filling = [f"a b {time}" for time in (2, 3, 4, 6, 8, 9, 10) for _ in range(2)]
    totals = totals_of(log(steady + bursts + filling))
    assert totals.by_period
    assert (totals.known, totals.newcomers, totals.twice, totals.empty) == (2, 1, 1, 4)
    assert totals.coverage == 1 - 6 / 48
    assert totals.unseen == pytest.approx(11 / 12 * 3**2 / 2)  # Chao2


def test_without_times_coverage_is_good_and_turings():
    network = Network.from_matrix([[0, 1, 5, 0], [1, 0, 2, 1], [5, 2, 0, 1], [0, 1, 1, 0]])
    assert totals_of(network).coverage == 1 - 3 / 10
    assert observed_links(network, np.array([0, 0.5, 1])) == pytest.approx(
        [0, 3 / 2 + 3 / 4 + 31 / 32, 5]
    )


def test_the_observed_curve_of_a_log_is_what_happened():
    network = log(["a b 1", "a b 2", "b c 3", "a a 3.5", "a b 4", "c d 5"])
    assert observed_links(network, np.arange(6) / 5) == pytest.approx([0, 1, 1, 2, 2, 3])


def test_periods_hold_equally_many_edges_and_keep_a_time_together():
    rows = planted_rows(visits=1_200)
    exact = log_of(Network.from_pandas(rows, time="time"))
    assert np.bincount(exact.periods(12)).tolist() == [100] * 12
    coarse = log_of(Network.from_pandas(rows.round(1), time="time"))
    assert pd.Series(coarse.periods(12)).groupby(coarse.time).nunique().max() == 1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("options", "factor"),
    # Sampling moves each by about 8%; the method is itself about 10% low on bursts.
    [({"spread": 0}, 1.4), ({}, 1.4), ({"burst": 8}, 1.55)],
)
def test_the_first_half_of_a_planted_log_forecasts_the_second(options, factor, seed):
    split = split_in_time(planted_log(seed=seed, **options))
    totals, actual = totals_of(split.earlier), split.whole.links - split.earlier.links
    assert 1 / factor < totals.new_links(split.effort) / actual < factor


def test_repeating_every_edge_of_a_bursty_log_changes_nothing():
    rows = planted_rows(burst=4)
    once, thrice = (
        totals_of(Network.from_pandas(rows.assign(count=count), time="time")) for count in (1, 3)
    )
    assert once == thrice


def test_a_log_of_strangers_who_pass_through_grows_in_a_straight_line():
    rows = [f"{day}-{a} {day}-{b} {day}" for day in range(24) for a, b in ("ab", "bc", "ab", "cd")]
    totals = totals_of(log(rows))
    assert totals.among_known(2) == 0
    assert totals.new_links(2) == pytest.approx(72, rel=0.01)


@pytest.mark.parametrize("seed", range(40))
def test_any_counts_give_curves_that_rise_in_order_and_stay_within_the_empty_pairs(seed):
    random = np.random.default_rng(seed)
    known, newcomers, twice, thrice = random.choice([0, 1, 3, 40, 5_000], 4).tolist()
    empty, timed = int(random.choice([0, 1, 50, 10**7])), bool(seed % 2)
    totals = Totals(known, newcomers, twice, thrice, empty, 0.8, timed, timed, random.normal())
    efforts = np.append(np.linspace(1, 6, 30), [100, 1e6])
    among, links = totals.among_known(efforts), totals.new_links(efforts)
    low, high = totals.interval(efforts)
    assert np.isfinite([among, links, low, high]).all()
    assert high[0] == 0
    assert (among <= np.minimum(empty, links) + 1e-9).all()
    assert ((low >= 0) & (low <= links + 1e-9) & (links <= high + 1e-9)).all()
    assert (np.diff(links) > -1e-6).all()
    assert totals.effort_for(0.9) <= totals.effort_for(0.99)


def test_a_backtest_that_missed_widens_the_interval():
    totals = totals_of(planted_log(burst=4))
    (low, high), (lower, higher) = (
        replace(totals, backtest_miss=miss).interval(2) for miss in (0.0, 1.0)
    )
    assert lower < 0.8 * low < 1.5 * high < higher


def test_the_earlier_part_is_what_reading_the_earlier_rows_gives():
    rows = planted_rows(stay=0.3)
    split = split_in_time(Network.from_pandas(rows, time="time"), 0.4)
    alone = Network.from_pandas(rows[rows["time"] <= 0.4], time="time")
    assert split.earlier.counts_digest == alone.counts_digest
    assert alone.nodes < split.whole.nodes
    assert totals_of(split.earlier) == totals_of(alone)


def test_hiding_at_random_keeps_about_that_share_and_only_the_nodes_in_it():
    network = planted_log(nodes=400, visits=1_000).untimed
    split = split_at_random(network, np.random.default_rng(0), 0.25)
    assert abs(split.earlier.edges - 250) < 70  # five standard errors
    assert split.earlier.degree.min() > 0
    ends = split.links_at(np.array([0, 1, split.effort]))
    assert ends == pytest.approx([0, split.earlier.links, network.links])
