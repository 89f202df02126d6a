"""The forecast as a command, and as a section of a report."""

import json

import pytest

import zicore
from zicore.analyses import code
from zicore.cli import main
from zicore.study.report import report_of


@pytest.fixture(scope="module")
def expected():
    return zicore.forecast(zicore.load_dataset("karate"), effort=3)


def test_the_json_holds_the_librarys_numbers_under_the_same_names(expected, capsys):
    main(["forecast", "karate", "--effort", "3", "--json"])
    printed = json.loads(capsys.readouterr().out)
    for key in ("new_links", "low", "high", "new_among_known", "coverage", "verdict"):
        assert printed[key] == getattr(expected, key)
    assert printed["pairs"] == expected.pairs().head(100).to_dict("records")
    assert printed["backtest"]["actual"] == expected.backtest.actual


def test_the_code_gives_the_same_forecast(expected):
    names = {}
    exec(code(zicore.Study("karate"), "forecast", effort=3), names)
    assert names["forecast"].to_dict() == expected.to_dict()


def test_the_report_has_the_answer_both_figures_and_the_pairs(expected):
    html = report_of(zicore.Study("karate"), "forecast", expected)
    assert expected.completeness in html
    assert html.count("<figure") == 2
    assert "likeliest to meet" in html
    assert "effort=3" in html
