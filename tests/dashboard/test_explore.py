"""The Explore page, without a browser and in one."""

import re

import pytest

import zicore
from tests.awkward import AWKWARD, NAMES, awkward_frame
from tests.browser import LEAD, PLOTS, bring_into_view, choose, new_visitor, settle, upload
from tests.dashboard.test_in_chromium import expect, heading
from tests.dashboard.test_pages import as_upload, button, checked, control, figures, visit, words
from zicore.output.tables import csv_bytes


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_networks(kind):
    network, data, both = as_upload(kind)
    app = visit("explore", data, **both)
    assert figures(app) == 2
    assert re.search(r"\d+ of \d+ pairs? met", words(app))
    checked(app.segmented_control(key="setting show").set_value("node"))
    for name in (network.names[0], network.names[-1]):
        checked(control(app, "Find a node").set_value(name))
        assert f"{name} has " in words(app)
    checked(app.segmented_control(key="setting show").set_value("backbone"))
    assert "can explain" in words(app)


def test_a_block_pair_opens_from_its_address_with_the_fits_own_numbers():
    query = {"blocks": "role", "from": "PAT", "to": "NUR", "right": "zi-dcsbm:mle"}
    app = visit("explore", dataset="HO", **query)
    fit = zicore.fit(zicore.load_dataset("HO"), "zi-dcsbm:mle", blocks="role")
    q, rate = fit.block_table().loc[("PAT", "NUR"), ["q", "rate"]]
    assert "Between blocks PAT and NUR" in words(app)
    assert "402 of 783 pairs met" in words(app)
    assert f"(q = {q:.2f}), at a mean rate of {rate:.1f} edges" in words(app)
    assert [len(table.value) for table in app.dataframe] == [783, 29, 27]
    checked(app.selectbox(key="setting to").set_value("PAT"))
    assert "Inside block PAT" in words(app)


def test_a_node_is_found_by_a_part_of_its_name_and_leads_to_its_block():
    app = visit("explore", dataset="lesmis", show="node", node="javer", left="gnp", right="sbm")
    assert "Javert has 47 edges, and a link in 17 of its 76 pairs" in words(app)
    assert "their order means nothing" in words(app) or "Nobody" in words(app)
    block = next(one for one in app.button if one.label.startswith("Block"))
    assert "Inside block" in words(checked(button(app, block.label).click()))
    app = visit("explore", dataset="lesmis", show="node", node="Gandalf")
    assert "No node is named Gandalf" in words(app)
    assert "Valjean has 158 edges" in words(app)


def test_the_backbone_is_the_engines_and_can_be_searched():
    app = visit("explore", dataset="lesmis", show="backbone", against="clcm", level="0.01")
    wanted = zicore.fit(zicore.load_dataset("lesmis"), "clcm").significant_pairs(0.01)
    assert f"{len(wanted)} of 254 links met more often than the model" in words(app)
    assert app.dataframe[0].value["Edges"].tolist() == wanted["count"].tolist()
    checked(app.text_input[0].set_value("myri"))
    own = (wanted[["source", "target"]] == "Myriel").any(axis=1)
    assert len(app.dataframe[0].value) == own.sum() > 0


def click_at(page, area, across, down):
    """Click at shares of an element's width and height, as a hand would: first pointing at it."""
    bring_into_view(area)
    page.wait_for_timeout(500)
    box = area.bounding_box()
    page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=4)
    page.wait_for_timeout(300)
    page.mouse.down()
    page.mouse.up()


@pytest.mark.slow
def test_from_compare_to_a_block_pair_to_a_node_and_back_from_the_address(page, server, browser):
    page.goto(server.url + "/?dataset=HO&blocks=role&models=sbm,zi-dcsbm&realisations=20")
    settle(page)
    # The rows and columns run PAT (29), NUR (27), MED (11) and ADM (8).
    click_at(page, page.locator(".st-key-matrices .nsewdrag").nth(1), 0.55, 0.2)
    expect(page.get_by_text("Between blocks PAT and NUR")).to_be_visible()
    expect(page).to_have_url(re.compile("/explore.*left=sbm.*from=PAT&to=NUR"))
    expect(page.get_by_text("402 of 783 pairs met")).to_be_in_viewport()
    settle(page)
    click_at(page, page.locator(f"{PLOTS} .nsewdrag").nth(1), 0.62, 0.62)
    expect(page.get_by_text("Inside block MED")).to_be_visible()
    settle(page)

    pairs = zicore.load_dataset("HO").to_pandas()
    doctors = zicore.load_dataset("HO").attributes.query("role == 'MED'").index
    inside = pairs[pairs["source"].isin(doctors) & pairs["target"].isin(doctors)]
    name = inside.nlargest(1, "count")["source"].item()
    click_at(page, page.locator("[data-testid=stDataFrame]").first, 0.05, 0.17)
    expect(page.locator(LEAD)).to_contain_text(f"{name} has ")
    expect(page).to_have_url(re.compile(f"show=node.*node={name}"))
    expect(heading(page)).to_be_in_viewport()
    settle(page)
    click_at(page, page.locator(PLOTS).first.locator(".point").last, 0.5, 0.5)
    expect(page.locator(LEAD)).not_to_contain_text(f"{name} has ")
    settle(page)

    other = new_visitor(browser)
    other.goto(page.url)
    lead = page.locator(LEAD).text_content()
    expect(other.locator(LEAD)).to_have_text(lead)
    other.context.close()
    page.go_back()
    expect(page.locator(LEAD)).to_contain_text(f"{name} has ")
    settle(page)
    page.go_back()
    expect(page.get_by_text("Inside block MED")).to_be_visible()


@pytest.mark.slow
def test_every_expected_partner_is_counted_and_saved(page, server):
    network = zicore.load_dataset("HO")
    pairs = zicore.fit(network, "clcm").predict()
    own = pairs[(pairs["source"] == "1157") | (pairs["target"] == "1157")]
    missed = ((own["count"] == 0) & (own["link"] >= 0.5)).sum()
    assert missed > 10
    page.goto(server.url + "/explore?dataset=HO&show=node&node=1157&left=clcm&right=clcm")
    line = page.locator(".stHorizontalBlock", has_text=f"{missed} empty pairs with an even chance")
    with page.expect_download() as saved:
        line.get_by_role("button", name="CSV").first.click()
    assert len(saved.value.path().read_text().splitlines()) == 1 + missed


@pytest.mark.slow
def test_names_stay_text(page, server):
    page.goto(server.url + "/explore?show=node")
    upload(page, "odd.csv", csv_bytes(awkward_frame("odd names")))
    expect(heading(page)).to_contain_text("odd.csv")
    for name in (NAMES[1], NAMES[2], NAMES[4]):
        settle(page)
        choose(page, "Find a node", name)
        lead = page.locator(LEAD)
        expect(lead).to_contain_text(name[:4])
        assert lead.text_content().strip().replace("\u2060", "").startswith(f"{name} has ")
        assert not lead.locator("a, b, em, img, .katex").count()
    expect(page.locator(PLOTS).first).to_contain_text("<b>x</b>")
