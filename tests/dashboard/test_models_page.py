"""The Models page, without a browser: it says what the library says, and works only when asked."""

import re
from pathlib import Path

import pytest

import zicore
from tests.awkward import AWKWARD
from tests.dashboard.test_pages import as_upload, button, checked, figures, visit, words

pytestmark = pytest.mark.slow


def opened(app, section):
    app.session_state[section] = True
    return checked(app)


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind):
    _, data, both = as_upload(kind)
    app = visit("models", data, model="zi-dcsbm", **both)
    assert re.search("unseen pairs|cannot be told", words(app))
    assert ("The latent model has no loops" in words(app)) == bool(both)
    assert figures(app) == 4


def test_it_opens_on_the_librarys_scorecard_and_on_nothing_else():
    app, card = visit("models", dataset="karate"), zicore.scorecard(zicore.load_dataset("karate"))
    assert card.verdict in words(app)
    assert figures(app) == 1
    assert not app.dataframe
    assert "zero_inflation_test" not in app.code[-1].value
    assert "zicore.scorecard(net" in app.code[-1].value
    app = opened(app, "One model, up close")
    assert "Near nodes meet more" in words(app)
    assert "zicore.fit(net, 'latent'" in app.code[-1].value


def test_a_ranking_hands_its_first_to_compare():
    app = visit("models", dataset="karate", criterion="aic")
    ranking = zicore.rank(zicore.load_dataset("karate"), criterion="aic")
    assert ranking.verdict in words(app)
    assert app.dataframe[0].value["AIC with the charge for blocks"].is_monotonic_increasing
    first = ranking.verdict.partition(" comes first")[0]
    app = checked(button(app, f"See {first} beside the paper's pair").click())
    assert f"{first} expects" in words(app)


def test_one_model_of_a_two_mode_network_with_its_intervals():
    sides = zicore.load_dataset("mite").side_titles
    app = visit("models", dataset="mite", criterion="bic", model="zi-gnp")
    ends = [list(table.value.columns[:2]) for table in app.dataframe]
    assert [f"{side} node" for side in sides] in ends
    checked(button(app, "Add 95% intervals").click())
    assert any("at_edge" in table.value for table in app.dataframe)


def test_the_test_names_pooling_and_can_allow_for_it():
    data = (Path(__file__).parents[1] / "faults" / "three-sites.csv").read_bytes()
    app = opened(visit("models", data, criterion="bic"), "Is it zero-inflated?")
    assert "Pooling may be the cause" in words(app)
    button(app, "Allow for who was there").click()
    said = words(opened(app, "Is it zero-inflated?"))
    assert "Pooling may be the cause" not in said
    assert "were never together" in said
