"""The Explain page, its sentences, and what can be taken away from it."""

import io

import numpy as np
import pandas as pd
import pytest

import zicore
from tests.awkward import AWKWARD, NAMES
from tests.browser import PLOTS, settle, upload
from tests.dashboard.test_in_chromium import expect
from tests.dashboard.test_pages import as_upload, checked, control, figures, give, visit, words
from tests.models.test_covariate_inputs import PAIRS, network
from tests.models.test_covariates import planted
from zicore._words import number
from zicore.analyses.explain.ratios import sentences
from zicore.dashboard import links
from zicore.models.covariates.offers import example_pairs, offers
from zicore.output.tables import csv_bytes
from zicore.study.asking import Answered
from zicore.study.report import report_of


def with_table(app, table):
    return give(app, "pair_table", "pairs.csv", csv_bytes(table))


def test_it_opens_as_the_command_does_and_offers_the_networks_own_attribute():
    app = visit("explain", dataset="karate", law="clcm")
    assert zicore.explain(zicore.load_dataset("karate")).verdict in words(app)
    checked(next(button for button in app.button if "Try same" in button.label).click())
    row = (
        zicore.fit(zicore.load_dataset("karate"), "clcm", covariates="same(club)").effects().iloc[0]
    )
    ratio, low, high = (number(np.exp(row[key])) for key in ("estimate", "low", "high"))
    assert f"same club have {ratio} times as many interactions (95%: {low} to {high})" in words(app)
    assert "483 of the 561 pairs are empty" in words(app)
    assert figures(app) == 4


@pytest.mark.parametrize("query", [{}, {"with_blocks": "1", "blocks": "club", "law": "nb-clcm"}])
def test_the_code_gives_the_pages_numbers(query, capsys):
    app, names = visit("explain", dataset="karate", covariates="same(club)", **query), {}
    exec(app.code[0].value, names)
    assert names["fit"].model == ("nb-dcsbm" if query else "zinb-clcm")
    assert sentences(names["fit"], names["fit"].effects())[0] in words(app)
    assert ("blocks already hold it" in words(app)) == bool(query)


def test_with_nothing_to_use_it_says_how_to_add_some_and_takes_its_own_example():
    app = visit("explain", dataset="lesmis")
    assert "A table of pairs" in words(app)
    assert figures(app) == 1
    table = example_pairs(zicore.load_dataset("lesmis"))
    table["km"] = np.random.default_rng(0).uniform(1, 9, len(table))
    checked(control(with_table(app, table), "Covariates").set_value(["km"]))
    assert "Pairs whose km is larger by 1 " in words(app)
    assert "Name the nodes alike" in words(with_table(app, table.assign(source="x", target="y")))
    assert "Pairs whose km" in words(app)


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind):
    net, data, both = as_upload(kind)
    source, target = (np.array(net.names)[end] for end in net.space.all_pairs())
    random = np.random.default_rng(0)
    table = pd.DataFrame({"source": source, "target": target, NAMES[1]: random.random(len(source))})
    table[NAMES[4]] = random.choice(NAMES[:3], len(table))
    app = with_table(visit("explain", data, **both), table)
    checked(control(app, "Covariates").set_value([NAMES[1], NAMES[4]]))
    assert figures(app) == 6
    assert not app.error


def test_a_trap_is_named_and_the_controls_stay():
    app = visit("explain", csv_bytes(PAIRS[PAIRS["count"] > 0]))
    checked(control(app, "Covariates").set_value(["km"]))
    assert "known only for linked pairs" in app.error[0].value
    assert "covariates" not in app.query_params


def test_covariates_are_offered_by_kind_and_found_again_in_an_address():
    net = network(**{"a, b": PAIRS["km"]})
    assert offers(net).first == ("same(class)", "difference(age)", "distance(lat, lon)")
    chosen = "log(km)", "a, b", "log(distance(lat, lon))", "kind"
    assert links.keywords_of("covariates", ",".join(chosen), net) == {"covariates": chosen}


def test_the_report_keeps_names_as_text():
    name = "<script>alert(1)</script>"
    study = zicore.Study(network(**{name: PAIRS["km"]}), covariates=[name])
    result = zicore.explain(study.network, "zi-clcm", covariates=[name])
    report = report_of(study, {"explain": Answered(result, {"model": "zi-clcm"})})
    assert name not in report
    assert "&lt;script&gt;alert(1)" in report


@pytest.mark.slow
def test_an_uploaded_network_and_an_uploaded_table_of_pairs(page, server):
    table = planted(1, 30)[1]
    page.goto(server.url + "/explain?dataset=lesmis")
    settle(page)
    upload(page, "ties.csv", csv_bytes(table[table["count"] > 0][["source", "target", "count"]]))
    expect(page.get_by_role("heading", level=1)).to_contain_text("ties.csv")
    settle(page)
    data = csv_bytes(table[["source", "target", "far"]])
    files = {"name": "pairs.csv", "mimeType": "text/csv", "buffer": data}
    page.locator("[data-testid=stMain] input[type=file]").last.set_input_files(files)
    page.get_by_role("button", name="Try far").click()
    expect(page.get_by_text("Pairs whose far is larger by 1").first).to_be_visible()
    expect(page.locator(PLOTS)).to_have_count(4)
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").first.click()
    effects = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
    assert effects["estimate"].tolist() == pytest.approx([-0.5, -0.8], abs=0.25)
