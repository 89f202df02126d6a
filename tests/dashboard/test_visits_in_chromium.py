"""What only a real browser shows of a visit: its cookie, its timing, and a restarted server."""

import pytest

import zicore
from tests.browser import STREAMLIT, new_visitor, serve, settle, upload
from tests.dashboard.test_in_chromium import expect, heading, line
from tests.dashboard.test_uploads import CALLS
from tests.test_study import write_log

pytestmark = pytest.mark.slow


def uploaded(page, name, data):
    upload(page, name, data)
    expect(heading(page)).to_have_text(name)
    settle(page)


def saved(page, path):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    download.value.save_as(path)
    return zicore.open_study(path)


def test_an_upload_outlasts_a_reload_in_its_own_browser_until_it_is_forgotten(
    page, server, browser
):
    page.goto(server.url + "/data?dataset=karate")
    foot = page.locator("[data-testid=stMain] [data-testid=stTabs] input[type=file]")
    page.get_by_text("Where next").scroll_into_view_if_needed()
    foot.set_input_files({"name": "mine.csv", "mimeType": "text/plain", "buffer": CALLS})
    expect(heading(page)).to_have_text("mine.csv")
    expect(heading(page)).to_be_in_viewport()
    page.wait_for_url("**dataset=upload-*")
    address = page.url
    page.reload()
    expect(heading(page)).to_have_text("mine.csv")
    assert "zicore" not in page.evaluate("document.cookie")

    second, stranger = page.context.new_page(), new_visitor(browser)
    second.goto(server.url + "/data")
    expect(heading(second)).to_have_text("mine.csv")
    stranger.goto(address)
    expect(stranger.get_by_text("not in memory for this browser")).to_be_visible()
    stranger.context.close()

    second.get_by_role("button", name="Forget my uploads").click()
    expect(heading(second)).to_contain_text("HS12")
    page.goto(address)
    expect(page.get_by_text("not in memory for this browser")).to_be_visible()


def test_save_takes_what_was_typed_and_a_double_click_closes_one_network(page, server, tmp_path):
    page.goto(server.url + "/data?dataset=karate")
    uploaded(page, "first.csv", CALLS)
    log = write_log(tmp_path)[0].read_bytes().replace(b"from,to", b"source,target")
    uploaded(page, "second.csv", log)
    page.get_by_role("textbox", name="To", exact=True).fill("2024-03-06")
    study = saved(page, tmp_path / "window.zicore")
    assert (study.network.edges, study.settings.has_originals) == (180, False)
    page.get_by_text("With the original files").click()
    settle(page)
    page.get_by_role("spinbutton", name="Seed").fill("7")
    study = saved(page, tmp_path / "seed.zicore")
    assert (study.settings.seed, study.settings.files[0].data) == (7, log)

    settle(page)
    page.get_by_role("button", name="Close this network").dblclick(delay=100)
    expect(heading(page)).to_contain_text("HS12")
    page.get_by_role("combobox", name="Network").click()
    page.get_by_role("combobox", name="Network").fill("Yours")
    expect(page.get_by_role("option")).to_have_text(["Yours: first.csv"])


def test_a_deep_link_opens_and_the_first_upload_after_a_restart_arrives(page):
    with serve("app.py", command=STREAMLIT) as first:
        page.goto(first.url + "/data?dataset=karate&seed=%00")
        expect(page.get_by_text("is not valid, and was ignored")).to_be_visible()
        uploaded(page, "before.csv", CALLS)
        page.reload()
        uploaded(page, "more.csv", CALLS + b"fir,ash,1")
        page.get_by_role("combobox", name="Network").click()
        expect(page.get_by_role("option", name="Yours: before.csv")).to_be_visible()
        page.keyboard.press("Escape")
    with serve("app.py", command=STREAMLIT, port=first.port) as second:
        expect(page.get_by_text("not in memory for this browser")).to_be_visible(timeout=120_000)
        settle(page)
        upload(page, "after.csv", CALLS)
        expect(line(page)).to_contain_text("after.csv · 4 nodes")
        assert "Traceback" not in second.log.read_text()
