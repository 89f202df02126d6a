"""The lesson as a student meets it: what stays hidden, what is kept, and the keyboard."""

import re
from urllib.parse import parse_qsl

import pytest

from tests.awkward import AWKWARD
from tests.browser import PLOTS, ROOT, settle
from tests.dashboard.test_in_chromium import expect, heading
from tests.dashboard.test_pages import as_upload, button, checked, figures, visit, words
from zicore.analyses.lesson.questions import QUESTIONS
from zicore.dashboard import settings
from zicore.dashboard.lesson.addresses import PREPARED
from zicore.dashboard.lesson.instructors import for_the_page


def toggle(app, label):
    return next(one for one in app.toggle if one.label == label)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("step", "reveal", "answer"),
    [
        ("1", "Reveal", "you guessed"),
        ("3", "Reveal the best fit", "The best fit has"),
        ("forecast", "Reveal", "You guessed"),
    ],
)
def test_an_answer_locks_the_guess_and_holds_for_one_network(step, reveal, answer):
    app = visit("learn", step=step, dataset="HO")
    assert answer not in words(app)
    checked(button(app, reveal).click())
    assert answer in words(app)
    assert all(slider.disabled for slider in app.slider)
    link = dict(app.query_params)
    assert answer in words(visit("learn", **link))
    assert answer not in words(visit("learn", **link, own="1"))
    checked(toggle(app, "Use my own network").set_value(True))
    assert answer not in words(app)
    assert not any(slider.disabled for slider in app.slider)


@pytest.mark.slow
def test_an_empty_draw_keeps_the_question_and_the_way_back():
    plan = {"n": "20", "b": "6", "q": "0.05", "rate": "0.2", "dispersion": "10"}
    app = visit("learn", step="6", **plan)
    for _ in range(30):
        if "no edge" in words(app):
            break
        checked(button(app, "Draw again").click())
    assert "This draw has no edge" in words(app)
    assert QUESTIONS["6"].text in words(app)
    assert "Friends of friends" in words(checked(button(app, "Back").click()))


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_the_steps_take_awkward_networks(kind):
    _, data, both = as_upload(kind)
    for step in "134":
        app = visit("learn", data, step=step, own="1", revealed="1", solved="1", **both)
        assert figures(app) == 1
    for step in ("5", "friends"):
        app = visit("learn", data, step=step, own="1", **both)
        assert figures(app) == 1 or re.search("one kind of node|has no loops", words(app))


@pytest.mark.slow
def test_the_lesson_shows_the_sidebar_only_when_it_follows_it():
    assert not visit("learn").sidebar.selectbox
    assert visit("learn", own="1", dataset="karate").sidebar.selectbox


@pytest.mark.slow
def test_a_step_that_needs_times_says_which_network_it_shows():
    app = visit("learn", step="2", own="1", dataset="karate")
    assert "has no times, which this step needs. It shows HS12." in words(app)
    assert figures(app) == 1


@pytest.mark.slow
def test_the_prepared_addresses_are_valid_and_reach_every_step():
    visit("learn", step="teach")  # which loads every step's settings
    own = settings.on_page("learn")
    queries = [dict(parse_qsl(query)) for query in PREPARED]
    assert {query["step"] for query in queries} == set(QUESTIONS)
    for name, text in {pair for query in queries for pair in query.items()}:
        assert settings.as_text(own[name].parse(text)) == text.removesuffix(".0")


@pytest.mark.parametrize("sheet", ["teaching", "homework", "serving", "answers"])
def test_the_instructors_links_lead_somewhere(sheet):
    shown = for_the_page((ROOT / "docs" / f"{sheet}.md").read_text(encoding="utf-8"))
    for link in re.findall(r"\]\(([^)]*)\)", shown):
        page = re.fullmatch(r"\./(\w*)(\?.*)?|https://.*", link)
        assert page, link
        assert (ROOT / "pages" / f"{page[1] or 'compare'}.py").exists()
    assert sheet != "teaching" or "[Serving](./learn?step=teach&sheet=serving)" in shown


@pytest.mark.slow
def test_a_student_walks_through_the_lesson(page, server):
    def answer_and_go_on(step, title):
        asked = QUESTIONS[step]
        options = page.get_by_role("radiogroup", name=asked.text)
        right = asked.options[asked.right]
        options.get_by_text(asked.options[asked.right - 1], exact=True).click()
        expect(page.get_by_text("Not quite.").locator("..")).to_contain_text(f"answer is “{right}”")
        options.get_by_text(right, exact=True).click()
        expect(page.get_by_text("Right.", exact=True)).to_be_visible()
        page.get_by_role("button", name="Next step").press("Enter")
        expect(heading(page)).to_have_text(title)
        expect(heading(page)).to_be_focused()
        expect(heading(page)).to_be_in_viewport()
        settle(page)

    page.goto(server.url + "/learn")
    expect(page.get_by_text("180 pupils made 45,047 face-to-face contacts")).to_be_visible()
    settle(page)
    entries = page.evaluate("history.length")
    expect(page.get_by_text("14%")).to_have_count(0)
    page.get_by_role("slider").press("ArrowRight")
    expect(page).to_have_url(re.compile("guess=51"))
    page.get_by_role("button", name="Reveal").press("Enter")
    expect(page.get_by_text("14% met; you guessed 51%")).to_contain_text("94%")
    settle(page)
    expect(page.get_by_role("button", name="Start again")).to_be_focused()
    answer_and_go_on("1", "Play time forward")

    outcome, time = page.get_by_text("All the other edges"), page.get_by_role("slider")
    expect(page.locator(PLOTS)).to_contain_text("Real: 2%")
    expect(outcome).to_have_count(0)
    for _ in range(12):
        page.keyboard.press("Tab")
        if time.evaluate("slider => slider.matches(':focus')"):
            break
    page.keyboard.press("PageUp")
    expect(page.locator(PLOTS)).not_to_contain_text("Real: 2%")
    expect(outcome).to_have_count(0)
    page.get_by_role("button", name="Play").press("Enter")
    expect(page.locator(PLOTS)).to_contain_text("Random: 94%")
    expect(outcome).to_be_visible()
    page.get_by_text("About half").click()
    expect(page.get_by_text("Not quite.")).to_be_visible()
    settle(page)
    expect(page.locator(PLOTS)).to_contain_text("Random: 94%")
    answer_and_go_on("2", "A coin and a die")

    score = page.get_by_text("Score:").text_content()
    page.get_by_role("slider").last.press("PageUp")
    expect(page.get_by_text("Score:")).not_to_have_text(score)
    page.get_by_role("button", name="Reveal the best fit").click()
    expect(page.get_by_text("The best fit has q = 0.1")).to_be_visible()
    answer_and_go_on("3", "Can groups and popularity explain it?")

    assert page.evaluate("history.length") == entries + 3
    page.go_back()
    expect(heading(page)).to_have_text("A coin and a die")
    page.reload()
    expect(page.get_by_text("Right.", exact=True)).to_be_visible()
    page.get_by_role("button", name="Next step").click()

    page.get_by_text("Groups and popularity: DCSBM").click()
    expect(page.get_by_text("DCSBM expects 4,555 links")).to_be_visible()
    page.get_by_text("Add the coin").click()
    expect(page.get_by_text("zi-DCSBM expects 2,569 links")).to_be_visible()
    answer_and_go_on("4", "Why it matters")

    expect(page.get_by_text("of the nodes on average")).to_be_visible()
    answer_and_go_on("5", "Friends of friends")

    before = page.get_by_text("At this setting").text_content()
    page.get_by_role("slider").press("ArrowRight")
    expect(page.get_by_text("At this setting")).not_to_have_text(before)
    expect(page.locator(".legendtext")).to_have_text(["Data", "Yours"])
    answer_and_go_on("friends", "Sandbox")

    page.get_by_role("button", name="No coin, wild die").click()
    expect(page.get_by_text("no zero-inflation at all. BIC picks nb-SBM")).to_be_visible()
    answer_and_go_on("6", "Never, or not yet?")

    expect(page.locator(".legendtext")).to_have_text(["Data", "You"])
    expect(page.get_by_text("What we now know")).to_have_count(0)
    page.get_by_role("button", name="Reveal").click()
    expect(page.get_by_text("1,026 new pairs")).to_be_visible()
    expect(page.get_by_text("What we now know")).to_have_count(0)
    page.get_by_text("It will meet", exact=True).click()
    expect(page.get_by_text("needs a test against later data")).to_be_visible()


@pytest.mark.slow
def test_the_sandboxs_network_outlasts_a_reload_of_compare(page, server):
    page.goto(server.url + "/learn?step=6&n=40&b=2")
    page.get_by_role("button", name="Send to Compare").click()
    verdict = page.get_by_text("The data have").text_content()
    page.reload()
    expect(page.get_by_text("The data have")).to_have_text(verdict)
    expect(page.get_by_text(re.compile("40 nodes.* blocks from planted"))).to_be_visible()


@pytest.mark.slow
def test_on_a_phone_the_films_curves_stand_under_its_squares(page, server):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(server.url + "/learn?step=2")
    expect(page.locator(PLOTS)).to_contain_text("Real: 2%")
    settle(page)
    squares, curves = (page.locator(name).bounding_box() for name in (".hm >> nth=0", ".y3title"))
    assert curves["y"] > squares["y"] + squares["height"]
