"""Each network of a visit keeps its own study, and no choice is dropped in silence."""

from pathlib import Path

import pytest

import zicore
from tests.dashboard.test_pages import (
    button,
    checked,
    choose,
    control,
    give,
    go,
    offer,
    visit,
    words,
)
from tests.test_study import write_log
from zicore.dashboard.links import upload_key

FAULTS = Path(__file__).parents[1] / "faults"


@pytest.fixture
def log(tmp_path):
    return write_log(tmp_path)[0].read_bytes()


def test_direction_and_loops_stay_with_their_network(log):
    app = choose(choose(visit("data", log), "Direction", "directed"), "Keep loops", True)
    assert "directed, with loops" in words(app)
    choose(app, "Network", "karate")
    assert "14% of all pairs" in words(app)
    assert dict(app.query_params) == {"dataset": "karate"}
    assert not control(app, "Keep loops").value
    assert "· directed, with loops" in words(choose(app, "Network", upload_key(log)))


def test_a_window_outlasts_another_network_and_every_page_names_it(log):
    app = choose(visit("data", log), "To", "2024-03-02")
    choose(choose(app, "Network", "karate"), "Network", upload_key(log))
    for page in ("data", "explore", "explain"):
        said = words(go(app, page))
        assert "60 edges · undirected · window 2024-03-01 08:15 to 2024-03-02" in said
    choose(go(app, "data"), "From", "2031-01-01")
    assert "Nothing was changed" in app.error[0].value
    assert "Edges m: 60" in words(app)
    assert control(app, "From").value == "2024-03-01 08:15"
    assert "Edges m: 300" in words(checked(button(app, "Use all times").click()))


def test_a_log_of_clock_times_takes_and_shows_clock_times():
    app = visit("data", (FAULTS / "log-with-clock.csv").read_bytes(), window="09:00,12:00")
    assert "keeps 9 of" in words(app)
    assert (control(app, "From").value, control(app, "To").value) == ("09:00", "12:00")


def test_blocks_stay_with_their_network_and_the_address_names_only_what_is_in_use():
    app = choose(visit("data", dataset="HO", blocks="role"), "Network", "lesmis")
    assert "Leiden blocks" in words(app)
    assert dict(app.query_params) == {"dataset": "lesmis"}
    assert "blocks from role" in words(choose(app, "Network", "HO"))
    app = visit("data", dataset="lesmis", blocks="role", seed="4")
    assert "blocks is not valid, and was ignored. The network has no attribute 'role'" in words(app)
    assert dict(app.query_params) == {"dataset": "lesmis", "seed": "4"}


def test_a_link_cannot_name_a_file_of_the_server(tmp_path):
    (tmp_path / "b.csv").write_text("node,block\n" + "".join(f"{n},x\n" for n in range(34)))
    assert "has no attribute" in words(visit("data", dataset="karate", blocks=f"{tmp_path}/b.csv"))


def test_explores_choices_stay_with_their_network():
    app = visit("explore", dataset="lesmis", show="node", node="Javert", least="4", find="x")
    choose(app, "Network", "karate")
    assert dict(app.query_params) == {"dataset": "karate", "show": "node"}
    assert "No node is named" not in words(app)
    assert "Javert has" in words(choose(app, "Network", "lesmis"))


@pytest.mark.slow
def test_hours_are_offered_as_the_exposure_and_a_bad_cell_drops_nothing():
    pairs = (FAULTS / "hours-pairs.csv").read_text()
    app = visit("explain", (FAULTS / "hours.csv").read_bytes(), law="clcm")
    give(app, "attributes", "nodes.csv", (FAULTS / "hours-nodes.csv").read_bytes())
    give(app, "pair_table", "pairs.csv", pairs.encode())
    assert "hours" not in control(app, "Covariates").value
    assert "**hours** looks like" in words(app)
    choose(app, "Exposure", "hours")
    header, first, *rest = pairs.splitlines()
    cells = dict(zip(header.split(","), first.split(","), strict=True))
    for bad in ("12h", "-1"):
        spoilt = "\n".join([header, ",".join((cells | {"hours": bad}).values()), *rest])
        give(app, "pair_table", "bad.csv", spoilt.encode())
        assert bad in app.error[0].value.replace("\\", "").replace("\u2060", "")
        assert "In use: **pairs.csv**" in words(app)
    assert "exposure hours" in words(go(app, "data"))
    assert "exposure" not in choose(app, "Network", "karate").query_params


@pytest.mark.slow
@pytest.mark.parametrize("page", ["compare", "explore"])
def test_chosen_covariates_hold_on_every_page_and_suggested_ones_do_not(page):
    app = visit("explain", dataset="karate", law="clcm", realisations="10")
    assert "covariates" not in app.query_params
    checked(next(one for one in app.button if one.label.startswith("Try")).click())
    assert "covariates same(club)" in words(go(app, page))
    assert "covariates same" not in words(checked(button(app, "Leave out the covariates").click()))


def test_a_second_upload_replaces_nothing_and_inherits_nothing(log):
    table = b"source,target,km\np0,p1,3\np1,p2,4"
    app = give(visit("data", log), "pair_table", "far.csv", table)
    offer(app, log.replace(b"p11", b"q11"), "mine.csv")
    assert app.title[0].value.replace("\\", "") == "mine.csv (2)"
    assert "far.csv" not in words(app)
    give(app, "pair_table", "other.csv", table)
    assert "In use: **far.csv**" in words(choose(app, "Network", upload_key(log)))


def test_a_table_of_nodes_that_does_not_fit_is_named_as_the_cause(log):
    app = give(visit("data", log), "attributes", "strangers.csv", b"node,team\nx,1\ny,2\nz,2")
    assert "table of nodes" in app.error[0].value
    assert "was not opened" not in words(app)
    assert "Edges m: 300" in words(app)


def test_a_saved_study_is_uploaded_with_its_settings_and_a_cut_one_is_refused(tmp_path):
    calls, people = write_log(tmp_path)
    how = {"attributes": people, "directed": True, "window": ("2024-03-02", "2024-03-03")}
    study = zicore.Study(calls, **how, blocks="team")
    saved = study.to_bytes()
    app = offer(visit("data", dataset="karate"), saved, "work.zicore")
    line = "60 edges · directed · window 2024-03-02 to 2024-03-03 · blocks from team"
    assert line in words(app)
    assert "cut short" in offer(app, saved[:-200], "cut.zicore").error[0].value
    assert line in words(app)
    assert "needs the original files" in choose(app, "Direction", "undirected").error[0].value
    assert "saved without its files" in words(app)
    assert control(app, "With the original files").disabled
    offer(app, study.to_bytes(with_files=True), "all.zicore")
    assert "60 edges · undirected" in words(choose(app, "Direction", "undirected"))


@pytest.mark.slow
@pytest.mark.parametrize("page", ["compare", "explore", "explain"])
def test_who_was_there_holds_on_every_page(page):
    query = {"by": "site", "exposure": "together", "realisations": "10", "law": "clcm"}
    app = visit(page, (FAULTS / "three-sites.csv").read_bytes(), **query)
    assert "parts by site" in words(app)
    assert "exposure together" in words(app)
    assert not app.error
    for view in ("node", "backbone") if page == "explore" else ():
        assert not checked(app.segmented_control(key="setting show").set_value(view)).error
