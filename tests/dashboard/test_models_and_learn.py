"""The Models and Learn pages, without a browser and in one."""

import re

import pytest

import zicore
from tests.awkward import AWKWARD
from tests.browser import PLOTS, settle
from tests.dashboard.test_in_chromium import expect, heading
from tests.dashboard.test_pages import as_upload, button, checked, figures, visit, words
from zicore.lesson.questions import QUESTIONS


def few_replicates(network, blocks, seed):
    return zicore.zero_inflation_test(network, blocks=blocks, replicates=19, seed=seed)


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind, monkeypatch):
    monkeypatch.setattr("zicore.jobs.model_tasks.tested", few_replicates)
    _, data, both = as_upload(kind)
    app = visit("models", data, **both)
    assert re.search("predicts unseen pairs|has the lowest BIC", words(app))
    assert ("The latent model has no loops" in words(app)) == bool(both)
    assert figures(app) >= 4
    assert figures(visit("learn", data, step="friends", own="1", **both)) == (0 if both else 1)
    for step in "1345":
        assert (
            figures(visit("learn", data, step=step, own="1", revealed="1", solved="1", **both)) == 1
        )


@pytest.mark.slow
def test_the_scorecard_of_a_two_mode_network_uses_its_own_words(monkeypatch):
    monkeypatch.setattr("zicore.jobs.model_tasks.tested", few_replicates)
    sides = zicore.load_dataset("mite").side_titles
    app = visit("models", dataset="mite")
    assert "nestedness" in words(app)
    assert "closes into a square" in words(app)
    ends = [[title.strip().lower() for title in table.value.columns[:2]] for table in app.dataframe]
    assert list(sides) in ends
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
    monkeypatch.setattr("zicore.jobs.model_tasks.tested", few_replicates)
    app = visit("models", dataset="karate", criterion="bic")
    best = zicore.rank(zicore.load_dataset("karate"))
    assert best.recommendation in words(app)
    assert "Is there zero-inflation against Poisson counts?" in words(app)
    assert "have the lowest BIC" in words(app)
    checked(button(app, "Compute intervals").click())
    assert any("At edge" in table.value for table in app.dataframe)
    checked(button(app, "See the best beside the paper's pair").click())
    assert len(app.metric) == 4


@pytest.mark.slow
def test_a_student_walks_through_the_lesson(page, server):
    def answer_and_go_on(step, title):
        key, following = [*QUESTIONS, None][step - 1 : step + 1]
        question = QUESTIONS[key]
        options = page.get_by_role("radiogroup", name=question.text)
        options.get_by_text(question.options[question.right - 1], exact=True).click()
        expect(page.get_by_text("Not quite")).to_be_visible()
        options.get_by_text(question.options[question.right], exact=True).click()
        expect(page.get_by_text("Right.")).to_be_visible()
        if title:
            page.get_by_role("button", name="Next step").click()
            expect(heading(page)).to_have_text(title)
            expect(heading(page)).to_be_in_viewport()
            expect(page).to_have_url(re.compile(f"step={following}"))
            settle(page)

    page.goto(server.url + "/learn")
    expect(page.get_by_text("180 pupils made 45,047 face-to-face contacts")).to_be_visible()
    expect(page.get_by_text("14%")).to_have_count(0)
    page.get_by_role("slider").press("ArrowRight")
    expect(page).to_have_url(re.compile("guess=51"))
    page.get_by_role("button", name="Reveal").press("Enter")
    expect(page.get_by_text("14% met; you guessed 51%")).to_contain_text("94%")
    answer_and_go_on(1, "Play time forward")

    expect(page.locator(PLOTS)).not_to_contain_text("Random: 94%")
    page.get_by_role("button", name="Play").press("Enter")
    expect(page.locator(PLOTS)).to_contain_text("Real: 14%")
    expect(page.locator(PLOTS)).to_contain_text("Random: 94%")
    answer_and_go_on(2, "A coin and a die")

    score = page.get_by_text("Score:").text_content()
    page.get_by_role("slider").last.press("PageUp")
    expect(page.get_by_text("Score:")).not_to_have_text(score)
    page.get_by_role("button", name="Reveal the best fit").click()
    expect(page.get_by_text("Score: 100")).to_be_visible()
    answer_and_go_on(3, "Can groups and popularity explain it?")

    page.get_by_text("Groups and popularity: DCSBM").click()
    expect(page.get_by_text("DCSBM expects 4,555 links")).to_be_visible()
    page.get_by_text("Add the coin").click()
    expect(page.get_by_text("zi-DCSBM expects 2,569 links")).to_be_visible()
    answer_and_go_on(4, "Why it matters")

    expect(page.get_by_text("of the nodes in the real network")).to_be_visible()
    answer_and_go_on(5, "Friends of friends")

    before = page.get_by_text("At this setting").text_content()
    page.get_by_role("slider").press("ArrowRight")
    expect(page).to_have_url(re.compile("distance=25"))
    expect(page.get_by_text("At this setting")).not_to_have_text(before)
    answer_and_go_on(6, "Sandbox")

    page.get_by_role("button", name="No coin, wild die").click()
    expect(page.get_by_text("no zero-inflation at all. BIC picks nb-SBM")).to_be_visible()
    answer_and_go_on(7, None)
    page.get_by_role("button", name="Send to Compare").click()
    expect(heading(page)).to_have_text("sandbox.csv")
    expect(page.get_by_text(re.compile("80 nodes .* 3 blocks"))).to_be_visible()
