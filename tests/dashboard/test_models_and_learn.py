"""The Models and Learn pages, without a browser and in one."""

import re
from pathlib import Path

import pytest

import zicore
from tests.awkward import AWKWARD
from tests.dashboard.test_pages import as_upload, button, checked, figures, visit, words


def few_replicates(network, blocks, **shared):
    return zicore.zero_inflation_test(network, blocks=blocks, replicates=19, **shared)


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind, monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.model_tasks.tested", few_replicates)
    _, data, both = as_upload(kind)
    app = visit("models", data, **both)
    assert re.search("unseen pairs|cannot be told", words(app))
    assert ("The latent model has no loops" in words(app)) == bool(both)
    assert figures(app) >= 4
    assert figures(visit("learn", data, step="friends", own="1", **both)) == (0 if both else 1)
    for step in "1345":
        assert (
            figures(visit("learn", data, step=step, own="1", revealed="1", solved="1", **both)) == 1
        )


@pytest.mark.slow
def test_the_scorecard_of_a_two_mode_network_uses_its_own_words(monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.model_tasks.tested", few_replicates)
    sides = zicore.load_dataset("mite").side_titles
    app = visit("models", dataset="mite")
    assert "nestedness" in words(app)
    assert "closes into a square" in words(app)
    ends = [list(table.value.columns[:2]) for table in app.dataframe]
    assert [f"Node: {side}" for side in sides] in ends
    for step in ("1", "3", "4", "5", "friends"):
        app = visit("learn", dataset="mite", step=step, own="1", revealed="1")
        assert figures(app) == 1
        assert step != "1" or all(f"{side} nodes" in words(app) for side in sides)


@pytest.mark.slow
def test_the_lesson_shows_the_sidebar_only_when_it_follows_it():
    assert not visit("learn").sidebar.selectbox
    assert visit("learn", own="1", dataset="karate").sidebar.selectbox


@pytest.mark.slow
def test_models_page_answers_and_hands_its_best_to_compare(monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.model_tasks.tested", few_replicates)
    app = visit("models", dataset="karate", criterion="bic")
    best = zicore.rank(zicore.load_dataset("karate"))
    assert best.verdict in words(app)
    assert "Is there zero-inflation against Poisson counts?" in words(app)
    assert "the lowest BIC, with the charge for blocks added" in words(app)
    assert app.dataframe[0].value["Charge for blocks"].max() > 0
    checked(button(app, "Compute intervals").click())
    assert any("At edge" in table.value for table in app.dataframe)
    checked(button(app, "See the best beside the paper's pair").click())
    assert len(app.metric) == 4


@pytest.mark.slow
def test_the_pages_scorecard_is_the_librarys(monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.model_tasks.tested", few_replicates)
    said, card = (
        words(visit("models", dataset="karate")),
        zicore.scorecard(zicore.load_dataset("karate")),
    )
    assert card.answer in said
    assert card.reasons in said


@pytest.mark.slow
def test_the_page_says_what_cannot_be_told_and_names_pooling(monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.model_tasks.tested", few_replicates)
    faults = Path(__file__).parents[1] / "faults"
    said = words(visit("models", (faults / "binary.csv").read_bytes(), criterion="bic"))
    assert said.count("cannot be told: all counts are 1") == 2
    assert "against Poisson counts?" not in said
    app = visit("models", (faults / "three-sites.csv").read_bytes(), criterion="bic")
    assert "Pooling may be the cause" in words(app)
    said = words(checked(button(app, "Allow for who was there").click()))
    assert "Pooling may be the cause" not in said
    assert "were never together" in said
