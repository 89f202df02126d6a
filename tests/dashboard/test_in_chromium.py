"""The dashboard as a visitor meets it, at 1280 × 720."""

import re

import pytest

from tests.awkward import NAMES, awkward_frame
from tests.browser import PLOTS, choose, new_visitor, serve, settle, upload
from tests.shared import shared
from zicore.output.tables import csv_bytes
from zicore.readers.examples import EXAMPLES

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.slow

FOCUSED_TABLE = """[...document.querySelectorAll('[data-testid=stDataFrame]')]
    .findIndex(table => table.contains(document.activeElement))"""


def go(page, name):
    page.get_by_role("link", name=name).first.click()
    settle(page)


def heading(page):
    return page.get_by_role("heading", level=1)


def entries(page):
    return page.evaluate("history.length")


def line(page):
    return page.locator(".st-key-line")


def test_a_page_is_one_entry_and_back_keeps_the_study(page, server):
    page.goto(server.url + "/_stcore/health")
    before = entries(page)
    page.goto(server.url + "/?realisations=10&seed=x&dataset=KARATE")
    expect(page).to_have_url(server.url + "/?dataset=karate&realisations=10")
    settle(page)
    page.get_by_text("Log scale", exact=True).click()
    expect(page).to_have_url(re.compile("log=1"))
    assert entries(page) == before + 1
    go(page, "Data")
    choose(page, "Blocks", "club")
    expect(page).to_have_url(server.url + "/data?dataset=karate&blocks=club")
    assert entries(page) == before + 2
    page.go_back()
    expect(page).to_have_url(server.url + "/?dataset=karate&blocks=club&realisations=10&log=1")
    expect(line(page)).to_contain_text("blocks from club")
    page.go_back()
    expect(page).to_have_url(re.compile("health"))


def test_a_widget_in_a_closed_popover_sends_back_no_old_value(page, server):
    page.goto(server.url + "/?dataset=karate&realisations=20")
    settle(page)
    page.get_by_role("button", name="Models").first.click()
    page.get_by_role("spinbutton", name="Realisations", exact=True).fill("50")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Measured on 50 realisations")).to_be_visible()
    heading(page).click()
    # An entry of the history that this visit did not write, as there are after a reload.
    page.evaluate(
        "history.replaceState({}, '', '?dataset=karate&realisations=30');"
        "dispatchEvent(new PopStateEvent('popstate'))"
    )
    expect(page.get_by_text("Measured on 30 realisations")).to_be_visible()
    settle(page)
    page.get_by_text("Log scale", exact=True).click()
    expect(page).to_have_url(re.compile("realisations=30&log=1"))


@pytest.mark.release
def test_the_keyboard_passes_a_table_of_names_and_opens_none(page, server):
    page.goto(server.url + "/explore?dataset=karate")
    settle(page)
    address, tables = page.url, set()
    page.get_by_role("combobox", name="The matrices count pairs with").focus()
    for _ in range(40):
        page.keyboard.press("Tab")
        page.wait_for_timeout(50)
        tables.add(page.evaluate(FOCUSED_TABLE))
    settle(page)
    assert len(tables - {-1}) >= 2
    assert page.url == address


@pytest.mark.release
def test_the_four_views_for_the_first_network_and_for_an_upload(page, server):
    page.goto(server.url)
    expect(page.get_by_text("The data have 2,220 links")).to_be_visible()
    settle(page)
    expect(page.locator(PLOTS)).to_have_count(5)
    expect(page.get_by_text("Measured on 1,000 realisations")).to_be_visible()
    drawn = page.locator(".annotation").nth(1).text_content()
    page.get_by_role("button", name="Draw new realisations").click()
    expect(page.locator(".annotation").nth(1)).not_to_have_text(drawn)

    upload(page, "mine.csv", EXAMPLES[0].data)
    expect(page.get_by_text("The data have 7 links")).to_be_visible()
    settle(page)
    expect(page.locator(PLOTS)).to_have_count(5)
    go(page, "Data")
    expect(page.get_by_text("6 nodes share 62 undirected edges")).to_be_visible()


@pytest.mark.release
def test_settings_outlast_pages_and_a_link_reproduces_the_view(page, server, browser):
    page.goto(server.url + "/?dataset=karate")
    choose(page, "Network", "Hospital")
    expect(heading(page)).to_contain_text("Hospital")
    choose(page, "Blocks", "role")
    expect(page.get_by_text("4 blocks")).to_be_visible()
    settle(page)
    page.get_by_text("Log scale", exact=True).click()
    expect(page).to_have_url(re.compile("log=1"))
    for name in ("Data", "Learn", "Paper", "Compare"):
        go(page, name)
    expect(page).to_have_url(re.compile("dataset=HO.*blocks=role.*log=1"))
    verdict = page.get_by_text("The data have").text_content()
    other = new_visitor(browser)
    other.goto(page.url)
    expect(other.get_by_text("The data have")).to_have_text(verdict)
    other.context.close()


@pytest.mark.release
def test_a_published_file_is_recognised_on_upload(page, server):
    page.goto(server.url + "/data")
    upload(
        page,
        "kenya.zip",
        shared("sociopatterns/scc2034_household_contact_dataset.zip").read_bytes(),
    )
    expect(page.get_by_text("75 nodes share")).to_be_visible()
    page.get_by_role("button", name="Change how it is read").click()
    choose(page, "Sheet", "KH")
    expect(page.get_by_text("47 nodes, ")).to_be_visible()


def test_names_stay_text_and_exports_open(page, server, tmp_path):
    name = "[a](b) <b>x</b> :smile: *y* www.a.org $z$.csv".replace("/", "")
    page.goto(server.url + "/?image=png")
    upload(page, name, csv_bytes(awkward_frame("odd names")))
    expect(heading(page)).to_contain_text("[a](b)")
    assert heading(page).text_content().replace("\u2060", "") == name
    assert not heading(page).locator("a, b, em, img, .katex").count()
    settle(page)
    drawing = page.locator(PLOTS).nth(3)
    drawing.scroll_into_view_if_needed()
    hovered = set()
    for point in drawing.locator(".subplot.xy .scatterlayer .point").all():
        point.hover(force=True)
        page.wait_for_timeout(200)
        hovered.add(drawing.locator(".hovertext .line").first.text_content())
    assert set(NAMES[:3]) <= hovered

    with page.expect_download() as picture:
        drawing.locator(".modebar-btn[data-title*=Download]").click()
    assert picture.value.path().read_bytes().startswith(b"\x89PNG")
    with page.expect_download() as blocks:
        page.get_by_role("button", name="download Blocks").or_(
            page.get_by_role("button", name="Blocks", exact=True)
        ).click()
    assert "'=1+1" in blocks.value.path().read_text(encoding="utf-8")
    with page.expect_download() as report:
        page.get_by_role("button", name="Report of this page").click()
    report.value.save_as(tmp_path / "report.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(PLOTS)).to_have_count(5)
    expect(heading(page)).to_contain_text(name)


@pytest.mark.release
@pytest.mark.parametrize(
    "route",
    ["", "data", "explore", "explore?show=node", "explain", "learn?step=2", "learn?step=teach"],
)
def test_nothing_overflows_a_phone_and_figures_have_alternatives(browser, server, route):
    phone = new_visitor(browser, 390, 800, color_scheme="dark")
    phone.goto(f"{server.url}/{route}")
    figures = phone.locator("[data-testid=stPlotlyChart]")
    if route not in ("data", "learn?step=teach"):
        figures.first.wait_for()
    settle(phone)
    assert phone.locator("[data-testid=stMain]").evaluate("e => e.scrollWidth <= e.clientWidth")
    # In one look, since a page that learns of its narrow screen draws its figures again.
    for label in figures.evaluate_all("all => all.map(figure => figure.ariaLabel)"):
        assert len(label) > 15
    phone.context.close()


def test_a_new_server_opens_on_its_file_and_goes_on_when_the_browser_has_drawn(page, tmp_path):
    (tmp_path / "given.csv").write_text("source,target,weight\na,b,3\nb,a,1\nb,c,2\nc,d,4")
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    with serve(str(tmp_path / "given.csv"), "--directed") as fresh:
        page.goto(fresh.url + "/?realisations=10")
        expect(page.get_by_text("given.csv · 4 nodes, 10 edges · directed")).to_be_visible()
        expect(page.get_by_text("on 10 realisations").first).to_be_visible()
        expect(page).to_have_url(re.compile(r"upload-\w+&direction=directed&realisations=10$"))
    assert any(b"drawn" in frame for frame in sent)
