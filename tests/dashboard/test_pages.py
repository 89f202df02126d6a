"""Every page, run without a browser, on awkward networks and nonsensical addresses."""

import re
from secrets import token_hex

import pytest
from streamlit.testing.v1 import AppTest

from tests.awkward import AWKWARD, awkward, awkward_frame
from tests.browser import ROOT
from zicore.dashboard.links import upload_key
from zicore.dashboard.visits import Draft, Tab
from zicore.output.tables import csv_bytes
from zicore.study import File, Settings

PAGES = ["compare", "data", "models", "explore", "explain", "forecast", "learn", "paper"]
NONSENSE = ["nan", "-1", "", "<b>x</b>,../b", "9" * 5000]


def visit(page, file=None, accepted=True, tab=None, **query):
    """A new tab, of a browser of its own unless `tab` has another's token."""
    app, tab = AppTest.from_file(ROOT / "app.py", default_timeout=180), tab or Tab(token_hex())
    app.session_state["tab"] = tab
    app.query_params.update(query)
    if file is not None:
        app.query_params["dataset"] = key = upload_key(file)
        wanted = Settings(files=(File("mine.csv", file),))
        tab.visit.drafts[key] = Draft(wanted, accepted=accepted)
    return checked(app.switch_page(f"pages/{page}.py"))


def checked(app):
    app = app.run()
    assert not app.exception, app.exception[0].stack_trace
    # In quotation marks, nan is the visitor's own word.
    assert not re.search(r"(?<!')\bnan\b|<NA>|could not be computed", words(app), re.I)
    return app


def words(app):
    kinds = ("title", "header", "markdown", "caption", "error", "warning", "info", "success")
    texts = [element.value for kind in kinds for element in getattr(app, kind)]
    texts += [f"{metric.label}: {metric.value}" for metric in app.metric]
    return "\n".join(texts).replace("\\", "").replace("\u2060", "")


def figures(app):
    return len(app.get("plotly_chart"))


def lines(text):
    """The bytes of a file whose line breaks are written as ` / `."""
    return text.replace(" / ", "\n").encode() + b"\n"


def choose(app, label, value):
    return checked(control(app, label).set_value(value))


def go(app, page):
    return checked(app.switch_page(f"pages/{page}.py"))


def button(app, label):
    return next(one for one in app.button if one.label == label)


def as_upload(kind):
    """An awkward network, its file, and the settings that it needs."""
    network, data = awkward(kind), csv_bytes(awkward_frame(kind))
    return network, data, {"direction": "directed", "loops": "1"} if network.directed else {}


def upload(app, label, name, data):
    box = next(one for one in app.file_uploader if one.label.startswith(label))
    return checked(box.upload(name, data))


def offer(app, data, name="next.csv", accepted=True):
    upload(app, "Or upload your own", name, data)
    accept = [one for one in app.button if one.label == "Use this reading" and not one.disabled]
    return checked(accept[0].click()) if accept and accepted else app


def give(app, keyword, name, data, control=None):
    """As a box does that takes a table of nodes, of pairs or of blocks."""
    tab = app.session_state["tab"]
    tab.move_on()
    tab.changes.append((tab.shown, control or keyword, {keyword: File(name, data)}))
    return checked(app)


def control(app, label):
    kinds = ("selectbox", "multiselect", "toggle", "number_input", "text_input", "slider")
    kinds += ("radio", "checkbox")
    return next(one for kind in kinds for one in getattr(app, kind) if one.label.startswith(label))


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks_on_compare_and_data(kind):
    network, data, both = as_upload(kind)
    app = visit("compare", data, realisations="20", **both)
    assert f"Data: links: {network.links}" in words(app)
    assert figures(app) == 5
    assert f"Edges m: {network.edges:,}" in words(checked(app.switch_page("pages/data.py")))


@pytest.mark.parametrize("title", ["given", "leiden", "likelihood"])
def test_an_attribute_named_as_a_keyword_is_offered_under_another_label(title):
    rows = b"".join(b"%d,%d,3\n" % (n, (n + 1) % 14) for n in range(14))
    nodes = f"node,{title}\n".encode() + b"".join(b"%d,g%d\n" % (n, n % 7) for n in range(14))
    app = visit("compare", b"from,to,n\n" + rows, realisations="10")
    assert "7 blocks" not in words(give(app, "attributes", "nodes.csv", nodes))
    control(app, "Blocks").set_value(title + " (attribute)" * title.isalpha())
    assert "7 blocks" in words(checked(app))
    assert f"blocks='{title} (attribute)'" in app.code[0].value


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_nonsense_in_the_address_is_ignored_and_named(page):
    from zicore.dashboard import links, settings

    visit(page, dataset="karate", realisations="20")
    names = [*links.NAMES, *settings.on_page(page)]
    for value in NONSENSE:
        query = dict.fromkeys([*names, "unknown"], value) | {"dataset": "karate"}
        app = visit(page, **query)
        assert "is not valid, and was ignored" in words(app)
        assert not app.error


def test_a_failed_upload_leaves_network_and_settings():
    app = offer(visit("data", b"from,to,n\na,b,2", seed="5"), b"")
    assert "next.csv was not opened" in words(app)
    assert "mine.csv · 2 nodes, 2 edges" in words(app)
    assert control(app, "Seed").value == 5


def test_networks_that_differ_in_one_pair_get_their_own_results():
    rows = b"from,to,n\n" + b"".join(b"%d,%d,3\n" % (n // 2, n // 2 + 1 + n % 2) for n in range(40))
    app = visit("compare", rows, realisations="20")
    before = words(app)
    after = words(offer(app, rows.replace(b"10,11,3", b"10,11,30"), "mine.csv"))
    assert "120 edges" in before
    assert "147 edges" in after
    assert re.findall("log-likelihood .*", before) != re.findall("log-likelihood .*", after)


def test_the_code_shown_gives_the_numbers_shown(capsys):
    app = visit(
        "compare",
        dataset="HO",
        blocks="role",
        seed="3",
        models="sbm,zi-dcsbm:mle",
        window="1291600000,1291700000",
        realisations="30",
    )
    made = {}
    exec(app.code[0].value, made)
    assert made["result"].verdict in words(app)
    assert f"{made['net'].edges:,} edges" in words(app)
    assert made["net"].edges < 32424
    bars = made["result"].captured()["captured"]
    assert f"{bars['clustering', 'sbm']:.0f}%" in str(app.get("plotly_chart")[-1].proto)


def test_in_a_crowd_an_upload_gets_fewer_realisations_until_all_are_asked_for(monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.pool.Pool.crowded", True)
    app = visit("compare", as_upload("complete")[1], realisations="150")
    assert "Measured on 100 realisations" in words(app)
    assert "realisations=100" in app.code[0].value
    checked(button(app, "The server is busy. Measure all 150 anyway").click())
    assert "Measured on 150 realisations" in words(app)
    assert "on 150 realisations" in words(visit("compare", dataset="karate", realisations="150"))


def test_the_latent_model_says_what_it_lacks():
    app = visit("compare", dataset="karate", realisations="10", models="dcsbm,zi-dcsbm,latent")
    said = words(app)
    assert "Latent: links expected" in said
    assert "AIC and BIC do not apply" in said
    assert "no anonymisation" in said
    assert not app.warning
    model = next(box for box in app.selectbox if box.label == "Model")
    assert "no table of block pairs" in words(checked(model.set_value("latent")))
    checked(control(app, "Keep loops").set_value(True))
    assert "The latent model has no loops" in words(app)
    assert "zi-DCSBM: links expected" in words(app)


def test_a_two_mode_network_is_spoken_of_by_its_sides():
    said = words(visit("compare", dataset="mite", realisations="10"))
    assert "70 core nodes and 35 species nodes, and only the 2,450 pairs across" in said
    assert "Each core node is a dot and each species node a square" in said


def test_a_blocks_file_that_does_not_fit_changes_nothing():
    app = visit("compare", dataset="karate", blocks="club", realisations="20")
    give(app, "blocks", "wrong.csv", b"node,block\n0,a\n1,b", "blocks file")
    assert "leave out 32 of the 34 nodes" in app.sidebar.error[0].value
    assert "2 blocks" in words(app)
    rows = b"".join(b"%d,%d\n" % (node, node % 5) for node in range(34))
    assert "5 blocks" in words(give(app, "blocks", "right.csv", b"node,block\n" + rows))
    assert "2 blocks" in words(checked(control(app, "Blocks").set_value("club")))
    assert "5 blocks" in words(checked(control(app, "Blocks").set_value("(file)")))
    assert (
        "File: right.csv"
        not in control(checked(control(app, "Network").set_value("HO")), "Blocks").options
    )


@pytest.mark.usefixtures("nothing_downloaded")
def test_a_dataset_that_is_not_at_hand_is_offered_and_not_fetched():
    app = visit("data", dataset="HS13")
    assert "HS13 (High school, 2013; CC BY-NC-SA 3.0) is not on this computer" in words(app)
    assert "Nodes N: 180" in words(app)


@pytest.mark.slow
@pytest.mark.usefixtures("nothing_downloaded")
def test_the_paper_is_reproduced_on_request():
    app = visit("paper", draws="100", kurtosis="100")
    assert "29% of pairs met" in words(app)
    assert figures(app) == 2
    checked(button(app, "Reproduce the paper").click())
    assert "chi-squared:** holds on 3 of 3 datasets" in words(app)
    assert figures(app) == 8
