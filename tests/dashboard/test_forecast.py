"""The Forecast page, run without a browser."""

import pytest

import zicore
from tests.browser import ROOT
from tests.dashboard.test_pages import button, checked, control, figures, visit, words
from tests.forecasting.planted import planted_rows
from zicore.output.tables import csv_bytes

FAULTS = ROOT / "tests" / "faults"


def pairs_shown(app):
    return next(table.value for table in app.dataframe if "Chance" in table.value)


@pytest.mark.slow
def test_the_page_shows_the_librarys_forecast_at_the_effort_and_node_asked_for():
    expected = zicore.forecast(zicore.load_dataset("HO"), effort=3)
    app = visit("forecast", dataset="HO")
    checked(control(app, "Effort").set_value(3.0).run())
    assert expected.verdict in words(app)
    assert expected.backtest.verdict in words(app)
    assert "effort=3.0" in app.code[0].value
    pairs = expected.pairs()
    assert pairs_shown(app)["Chance"].tolist() == pytest.approx(pairs["chance"][:1_000])

    node = pairs["target"][0]
    checked(control(app, "Search by node").set_value(node).run())
    own = pairs[(pairs["source"] == node) | (pairs["target"] == node)]
    assert pairs_shown(app)["Node: target"].tolist() == own["target"].tolist()

    checked(control(app, "Coverage to reach").set_value(88.0).run())
    assert f"88% would take {expected.effort_for(0.88):.1f} times" in words(app)


@pytest.mark.slow
def test_a_large_network_gets_its_totals_before_anyone_asks_for_the_pairs():
    rows = planted_rows(nodes=1_200, visits=5_000, burst=2)
    app = visit("forecast", csv_bytes(rows), effort="9")
    assert "reaches too far" in words(app)
    assert figures(app) == 2
    assert button(app, "Rank them, which may take minutes")


@pytest.mark.parametrize(
    ("file", "reason"), [("binary.csv", "Every count is 1"), ("complete.csv", "no pair is empty")]
)
def test_a_network_without_a_forecast_gets_the_reason(file, reason):
    app = visit("forecast", (FAULTS / file).read_bytes())
    assert reason in words(app)
    assert figures(app) == 0
