"""Each patch inside Streamlit still applies.

The scripts are tested in a browser, in `test_in_chromium.py` and `test_lesson.py`.
"""

import re
from functools import cache
from types import SimpleNamespace

import pytest
from streamlit import net_util
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.testing.v1 import AppTest
from streamlit.web.server import server_util

from tests.browser import settle
from tests.dashboard.test_in_chromium import expect
from zicore import _patches


@pytest.fixture
def unpatched(monkeypatch):
    """Undoes `apply` after the test."""
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip)
    rerun = SafeSessionState.on_script_will_rerun
    monkeypatch.setattr(SafeSessionState, "on_script_will_rerun", rerun)


@pytest.mark.usefixtures("unpatched")
def test_only_a_patch_that_no_longer_applies_says_so(monkeypatch, caplog):
    _patches.apply()
    assert not caplog.text
    monkeypatch.delattr(net_util, "get_external_ip")
    monkeypatch.delattr(SafeSessionState, "on_script_will_rerun")
    monkeypatch.setattr("streamlit.__version__", "9.0.0")
    _patches.apply()
    assert caplog.text.count("no longer applies") == 2
    assert "tested only with Streamlit" in caplog.text


@pytest.mark.usefixtures("unpatched")
def test_a_foreign_origin_makes_streamlit_ask_nobody(monkeypatch):
    asked = []
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    monkeypatch.setattr(net_util, "get_external_ip", cache(lambda: asked.append("the lookup")))
    server_util.is_url_from_allowed_origins("http://elsewhere.example")
    assert asked == ["the lookup"]
    _patches.apply()
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.example")
    assert asked == ["the lookup"]


def test_streamlits_copy_of_an_upload_is_dropped():
    def page(files, file):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        from zicore._patches import release_upload

        context = get_script_run_ctx()
        assert hasattr(context, "uploaded_file_mgr")
        context.uploaded_file_mgr = files
        files.add_file(context.session_id, file.record)
        assert files.get_files(context.session_id, [file.file_id])
        release_upload(file)
        assert not files.get_files(context.session_id, [file.file_id])

    file = SimpleNamespace(file_id="1", record=UploadedFileRec("1", "a.csv", "text/csv", b"a,b"))
    app = AppTest.from_function(page, args=(MemoryUploadedFileManager("/upload"), file))
    assert not app.run(timeout=60).exception


def test_a_waiting_run_gives_way_to_a_newer_one():
    def page(reached):
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        from zicore._patches import end_run_if_outdated

        end_run_if_outdated()
        reached.append("still wanted")
        get_script_run_ctx().script_requests.request_stop()
        reached.append("outdated")
        end_run_if_outdated()
        reached.append("the end")

    reached = []
    AppTest.from_function(page, args=(reached,)).run(timeout=60)
    assert reached == ["still wanted", "outdated"]


@pytest.mark.usefixtures("unpatched")
def test_a_callback_runs_to_its_end_though_a_newer_run_is_asked_for():
    def page(reached):
        import streamlit as st
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        def chosen():
            get_script_run_ctx().script_requests.request_stop()
            reached.append(st.session_state["choice"])

        st.toggle("Choice", key="choice", on_change=chosen)
        reached.append("the page")

    reached = []
    _patches.apply()
    app = AppTest.from_function(page, args=(reached,)).run(timeout=60)
    app.toggle[0].set_value(True).run(timeout=60)
    assert reached == ["the page", True]


@pytest.mark.release
def test_every_name_in_the_style_is_on_the_page(page, server):
    page.goto(server.url + "/?dataset=karate&realisations=10")
    settle(page)
    expect(page.locator(".stMainBlockContainer")).to_have_css("max-width", "1400px")
    found = set()
    for route in (
        "/?dataset=karate&realisations=10",
        "/explain?dataset=karate&law=clcm&covariates=same(club)",
        "/learn?step=teach",
        "/learn?step=6",
    ):
        page.goto(server.url + route)
        settle(page)
        page.wait_for_timeout(2000)  # tables and code are drawn once their scripts have loaded
        names = set(re.findall(r"\[data-[^]]+\]|\.st[\w-]+", _patches.STYLE)) - {".st-key-unseen"}
        found |= {name for name in names if page.locator(name).count()}
    assert found == names
