"""A visit keeps its work: for its own browser alone, and within limits of time and memory."""

import gc
import time
import weakref

from tests.dashboard.test_pages import (
    button,
    checked,
    choose,
    control,
    give,
    lines,
    offer,
    visit,
    words,
)
from tests.dashboard.test_uploads import CALLS, DATES
from zicore.dashboard import visits

TEAMS = lines("node,team / ash,A / elm,A / oak,B / fir,B")


def new_tab(app, **query):
    """Of the same browser, as after a reload."""
    return visit("data", tab=visits.Tab(app.session_state["tab"].token), **query)


def test_a_reload_and_a_second_tab_keep_an_upload_with_its_tables_and_settings():
    app = choose(give(visit("data", CALLS), "attributes", "teams.csv", TEAMS), "Blocks", "team")
    for query in (app.query_params, {}):
        said = words(new_tab(app, **query))
        assert "mine.csv · 4 nodes, 14 edges · undirected · blocks from team" in said
        assert "In use: **teams.csv**" in said


def test_a_reload_keeps_a_draft():
    app = visit("data", DATES, accepted=False)
    assert "Is mine.csv read right?" in words(new_tab(app, **app.query_params))


def test_two_tabs_show_two_links_to_one_dataset():
    first = visit("data", dataset="karate", blocks="club")
    assert "blocks from club" in words(new_tab(first))
    assert "Leiden blocks · seed 3" in words(new_tab(first, dataset="karate", seed="3"))
    assert dict(checked(first).query_params) == {"dataset": "karate", "blocks": "club"}


def test_another_browser_sees_nothing_at_the_same_address():
    other = visit("data", **visit("data", CALLS).query_params)
    assert "not in memory for this browser" in words(other)
    assert "mine.csv" not in words(other) + str(control(other, "Network").options)


def test_a_links_settings_go_only_to_their_file_and_wait_for_its_table():
    made = give(visit("data", CALLS, direction="directed"), "attributes", "teams.csv", TEAMS)
    link = dict(choose(made, "Blocks", "team").query_params)
    app = offer(visit("data", **link), CALLS + b"fir,ash,1")
    assert "15 edges · undirected · Leiden" in words(app)
    assert "14 edges · directed · Leiden" in words(offer(app, CALLS))
    assert "blocks (team) will be used once" in words(app)
    assert dict(app.query_params) == link
    assert "blocks from team" in words(give(app, "attributes", "teams.csv", TEAMS))
    assert not app.info


def test_removing_the_table_that_gives_the_blocks_says_what_became_of_them():
    app = choose(give(visit("data", CALLS), "attributes", "teams.csv", TEAMS), "Blocks", "team")
    assert "Leiden blocks" in words(checked(button(app, "Remove the table of nodes").click()))
    assert [one.value for one in app.toast] == [
        "The blocks came from that table, and went with it."
    ]
    assert not app.error


def test_closing_a_network_leaves_no_button_for_a_second_click():
    app = offer(visit("data", CALLS), CALLS + b"fir,ash,1")
    checked(button(app, "Close this network").click())
    assert "Close this network" not in [one.label for one in app.button]
    assert control(app, "Network").options[0] == "Yours: mine.csv"
    assert not app.info


def test_one_button_forgets_every_upload_in_every_tab():
    first = offer(visit("data", CALLS), DATES, accepted=False)
    second, address = new_tab(first), dict(first.query_params)
    checked(button(first, "Forget my uploads").click())
    assert not first.info
    for app in (first, checked(second), new_tab(first, **address)):
        assert ".csv" not in str(control(app, "Network").options)
        assert app.query_params["dataset"] == "HS12"


def test_an_upload_expires_is_freed_and_the_page_says_so():
    app = visit("data", CALLS)
    network = weakref.ref(
        app.session_state["tab"].studies()[app.query_params["dataset"]].study.whole
    )
    visits.sweep(time.monotonic() + 60 * visits.KEPT_MINUTES - 60)
    assert "Edges m: 14" in words(checked(app))
    visits.sweep(time.monotonic() + 60 * visits.KEPT_MINUTES + 1)
    assert "was removed from memory" in words(checked(app))
    assert "mine.csv" not in words(app)
    for _ in range(100):  # the pool drops its results in a thread of its own
        gc.collect()
        if network() is None:
            break
        time.sleep(0.1)
    assert network() is None


def test_all_visitors_share_a_limit_on_memory(monkeypatch):
    visits.sweep(float("inf"))
    monkeypatch.setenv(visits.MEMORY_VARIABLE, "1")
    large = CALLS + b"\n" * 600_000
    first, second = visit("data", large), visit("data", CALLS)
    assert "no room for this one" in words(offer(second, large))
    assert "Edges m: 14" in words(second)
    assert not checked(first).error
