"""The forecast as a command, and as a section of a report."""

import json
from html import escape

import pytest

import zicore
from zicore.cli import main
from zicore.study.asking import Answered, script
from zicore.study.report import report_of

OPTIONS = {"effort": 3, "independent": True}


@pytest.fixture(scope="module")
def expected():
    return zicore.forecast(zicore.load_dataset("karate"), **OPTIONS)


def test_the_json_holds_the_librarys_numbers_under_the_same_names(expected, capsys):
    main(["forecast", "karate", "--effort", "3", "--independent", "--json"])
    printed = json.loads(capsys.readouterr().out)
    for key in (
        "new_links",
        "low",
        "high",
        "new_among_known",
        "coverage",
        "links_in_all",
        "verdict",
    ):
        assert printed[key] == getattr(expected, key)
    assert printed["pairs"] == expected.pairs().head(100).to_dict("records")
    assert printed["backtest"]["actual"] == expected.backtest.actual


def test_the_code_gives_the_same_forecast(expected):
    names = {}
    exec(script(zicore.Study("karate"), {"forecast": Answered(expected, OPTIONS)}), names)
    assert names["forecast"].to_dict() == expected.to_dict()


def test_the_report_has_the_answer_both_figures_and_the_pairs(expected):
    html = report_of(zicore.Study("karate"), {"forecast": Answered(expected, OPTIONS)})
    assert html.count(escape(expected.verdict)) == 1
    assert html.count("<figure") == 2
    assert "likeliest to meet" in html
    assert "effort=3" in html


@pytest.mark.parametrize("asked", [False, True])
def test_the_pairs_of_a_large_network_are_ranked_only_when_asked_for(asked, monkeypatch, capsys):
    monkeypatch.setattr("zicore.analyses.forecast.answer.RANKED_UP_TO", 30)
    main(["forecast", "karate", "--json", *["--rank-pairs"] * asked])
    printed = json.loads(capsys.readouterr().out)
    assert bool(printed["pairs"]) == asked
    assert any("--rank-pairs" in note for note in printed["notes"]) != asked
