"""The tutorial says what its code prints, and its notebook is the same and runs."""

import doctest
import json

import plotly.graph_objects as go
import pytest

from tests.tutorial import NOTEBOOK, PAGE, notebook, shown_by


def test_the_notebook_has_the_pages_text_and_code():
    stored = json.loads(NOTEBOOK.read_text(encoding="utf-8"))
    assert stored == notebook(), "write it anew with: python -m scripts.make_pictures"


@pytest.mark.slow
def test_the_page_shows_what_its_code_prints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, tried = doctest.testfile(str(PAGE), False, optionflags=flags, encoding="utf-8")
    assert tried > 10
    assert failed == 0


@pytest.mark.slow
def test_the_notebook_runs_and_draws_the_pages_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = list(shown_by(json.loads(NOTEBOOK.read_text(encoding="utf-8"))))
    figures = [value for value in shown if isinstance(value, go.Figure)]
    assert len(figures) == PAGE.read_text(encoding="utf-8").count("](images/") > 0
    assert all("plotly-graph-div" in figure.to_html(include_plotlyjs=False) for figure in figures)
