"""The server itself, asked on loopback: whom it answers, its cookie, and `--prepare`."""

import os
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.browser import STREAMLIT, serve
from zicore.dashboard import preparing
from zicore.dashboard import server as serving

SOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def answer(server, path, **headers):
    with closing(HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse()


def check_hosts(server):
    for host in ("localhost", "127.0.0.1", "[::1]", "elsewhere.invalid", "localhost.invalid"):
        named, local = {"Host": f"{host}:{server.port}"}, not host.endswith(".invalid")
        assert (answer(server, "/", **named).status == 200) == local
        assert (answer(server, "/_stcore/stream", **named, **SOCKET).status == 101) == local


@pytest.mark.slow
def test_on_a_local_address_only_local_host_names_are_answered(server):
    check_hosts(server)
    with serve("app.py", command=STREAMLIT) as other:
        check_hosts(other)


@pytest.mark.parametrize(
    ("address", "named"), [("0.0.0.0", []), (None, []), ("127.0.0.1", ["class.invalid"])]
)
def test_another_address_or_a_list_of_hosts_leaves_the_check_to_streamlit(
    monkeypatch, address, named
):
    monkeypatch.setattr("zicore._patches.apply", lambda: None)
    options = {"server.address": address, "server.allowedHosts": named}
    monkeypatch.setattr("streamlit.get_option", options.get)
    assert serving.middleware()[0].args == (["*"],)


@pytest.mark.slow
def test_only_a_browsers_first_page_brings_a_cookie_and_each_has_its_own(server):
    def cookie(path="/data", **headers):
        return answer(server, path, **headers).getheader("set-cookie", "")

    first = cookie(Accept="text/html")
    assert "HttpOnly" in first
    assert first != cookie(Accept="text/html")
    assert serving.COOKIE not in cookie(Accept="text/html", Cookie=first.partition(";")[0])
    assert serving.COOKIE not in cookie("/favicon.png", Accept="image/*")


@pytest.mark.release
def test_prepare_opens_every_view_and_says_when_it_is_ready(tmp_path):
    with serve("--prepare", environment=os.environ | {"ZICORE_RESULTS": str(tmp_path)}) as running:
        for _ in range(9000):
            if "Traceback" in (log := running.log.read_text()) or preparing.READY in log:
                break
            time.sleep(0.1)
    assert preparing.READY in log
    assert "Traceback" not in log
    assert "could not" not in log
    assert sum(file.stat().st_size for file in tmp_path.rglob("*")) > 10**6
