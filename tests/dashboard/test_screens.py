"""Every page on a light projector and on a dark phone, and without a mouse."""

import pytest

from tests.browser import ROOT, settle, upload
from tests.screens import PHONE, PROJECTOR, axe_faults, figure_faults, lasting, unfold

pytest.importorskip("axe_playwright_python")
pytestmark = pytest.mark.release

ROUTES = [
    "?dataset=HO&realisations=10",
    "data?dataset=HO&by=day",
    "models?dataset=karate",
    "explore?dataset=HO",
    "explain?dataset=HO",
    "outbreak?dataset=HO&blocks=role&between=0.1",
    "forecast?dataset=HO&by=day",
    "paper?run=1&draws=100&kurtosis=100",
    "learn?revealed=1&quiz_1=a",
    "learn?step=2&quiz_2=c",
    "learn?step=3&solved=1",
    "learn?step=4&rung=dcsbm&zi=1",
    "learn?step=6",
    "learn?step=forecast&later=1",
    "learn?step=teach",
]
_ONCE_ROUND = """() => {
  const now = document.activeElement, again = now === window.firstStop
  window.firstStop ??= now
  return again || now === document.body
}"""


@pytest.fixture
def page(browser):
    """With a touch screen, on which toolbars do not wait for a pointer."""
    context = browser.new_context(viewport=PROJECTOR, has_touch=True)
    context.set_default_timeout(180_000)
    yield context.new_page()
    context.close()


@pytest.mark.parametrize("route", ROUTES)
def test_a_page_can_be_read_and_tabbed_through(page, server, route):
    page.goto(f"{server.url}/{route}")
    page.locator(".main-svg, .stMarkdown table").first.wait_for()
    settle(page)
    page.wait_for_function("location.search.includes('dataset=')")
    address = page.url
    for stop in range(400):
        page.keyboard.press("Tab")
        if page.evaluate(_ONCE_ROUND) and stop > 10:
            break
    else:
        pytest.fail("The focus is caught, and never comes round.")
    settle(page)
    assert page.url == address

    faults = []
    for size, theme in ((PROJECTOR, "light"), (PHONE, "dark")):
        page.emulate_media(color_scheme=theme)
        unfold(page, size)
        faults += [(theme, fault) for fault in lasting(figure_faults, page)]
        faults += [(theme, fault) for fault in lasting(axe_faults, page, looks=2)]
    assert not faults, "\n".join(map(str, faults))


def test_a_doubted_upload_and_its_table_of_roles_can_be_read(page, server):
    page.goto(f"{server.url}/data?dataset=karate")
    settle(page)
    upload(page, "mine.csv", (ROOT / "tests/faults/own-messages.csv").read_bytes())
    page.get_by_role("button", name="Use this reading").first.wait_for()
    for size, theme in ((PROJECTOR, "light"), (PHONE, "dark")):
        page.emulate_media(color_scheme=theme)
        unfold(page, size)
        assert not lasting(figure_faults, page) + lasting(axe_faults, page, looks=2)


def test_the_checks_find_what_they_look_for(page, server):
    page.goto(f"{server.url}/learn?revealed=1")
    page.locator(".main-svg").first.wait_for()
    unfold(page, PHONE)
    page.add_style_tag(
        content="h1 { color: #ddd !important } .katex { font-size: 90px } "
        ".main-svg text { font-size: 6px !important }"
    )
    assert {"tiny", "cut"} <= {fault.split(":")[0] for fault in figure_faults(page)}
    assert "color-contrast" in {rule for rule, _, _ in axe_faults(page)}
