"""Compare's menu of measures, its sweep and its view of many networks."""

import re

import pytest

import zicore
from tests.browser import LEAD, PLOTS, settle, upload
from tests.dashboard.test_explore import click_at
from tests.dashboard.test_in_chromium import expect, line
from tests.dashboard.test_pages import choose, figures, visit, words
from tests.shared import shared
from zicore.analyses.compare.answer import present
from zicore.output.outline import Outline, Words

pytestmark = pytest.mark.slow


def test_the_page_has_the_librarys_sentences_and_takes_only_known_measures():
    app = visit("compare", dataset="karate", realisations="20", measures="os.system")
    assert "value for measures is not valid" in words(app)
    choose(app, "Measures of structure", ["degeneracy", "assortativity"])
    result = zicore.compare(
        zicore.load_dataset("karate"), realisations=20, measures="degeneracy,assortativity"
    )
    for part in Outline.of(present, result).parts:
        assert not isinstance(part, Words) or part.text in words(app)
    assert figures(app) == 5


def test_a_click_on_the_sweep_takes_its_partition(page, server):
    page.goto(server.url + "/?dataset=karate&view=sweep&realisations=10&measures=links")
    expect(page.locator(LEAD)).to_contain_text("the closer model")
    settle(page)
    click_at(page, page.locator(PLOTS).first.locator(".point").first, 0.5, 0.5)
    expect(page.locator(LEAD)).to_contain_text("The data have 78 links")
    expect(page).to_have_url(re.compile(r"resolution=0\.01"))
    expect(page.get_by_text(re.compile(r"34 nodes\s+1 block"))).to_be_visible()


def test_three_uploaded_tables_give_one_figure(page, server):
    names = ["AnzaEtAl_2021_grooming_weighted.csv", "M_PL_006.csv", "jean-complete-edge.csv"]
    page.goto(server.url + "/?dataset=karate&realisations=20")
    for name in names:
        settle(page)
        upload(page, name, shared(f"corpus/{name}").read_bytes())
        accept, read = (
            page.get_by_role("button", name="Use this reading"),
            line(page).get_by_text(name[:4]),
        )
        expect(accept.or_(read).first).to_be_visible()
        settle(page)
        if accept.count():
            accept.click()
        expect(read).to_be_visible()
    settle(page)
    page.get_by_role("radio", name="Many networks").click()
    expect(page.locator(LEAD)).to_contain_text("of 3 networks")
    settle(page)
    expect(page.locator(PLOTS)).to_have_count(1)
    for name in names:
        expect(page.locator(PLOTS)).to_contain_text(name[:20])
