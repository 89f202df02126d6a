"""Missing datasets: how the pages name them, and their fetch from a server on loopback."""

import gzip
import hashlib
import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from tests.browser import choose, serve, settle
from tests.dashboard.test_in_chromium import expect, heading
from tests.dashboard.test_pages import visit, words
from zicore.analyses.paper.printed import CODES
from zicore.datasets import CATALOGUE

pytestmark = pytest.mark.slow

MISSING = [code for code in CODES if not CATALOGUE[code].bundled]

# Python runs this at the start of the dashboard and of each of its workers.
_OTHER_CATALOGUE = """
from pathlib import Path
from zicore.datasets import catalogue
from zicore.datasets import store

catalogue.ADDRESS = {address!r}
store.MIRRORS.clear()
store.cache_folder = lambda: Path({cache!r})
for code, checksum in {checksums!r}.items():
    vars(catalogue.CATALOGUE[code]).update(file=code + ".gz", sha256=checksum, metadata=None)
"""


def made_up_log(code):
    if code == "KH":
        rows = np.random.default_rng(0).integers(1, 20, (500, 4))
        lines = ["m1,m2,day,hour", *(",".join(map(str, row)) for row in rows)]
    else:
        rows = np.random.default_rng(MISSING.index(code)).integers(0, 20, (500, 2))
        lines = [f"{time} {a} {b}" for time, (a, b) in enumerate(rows)]
    return gzip.compress("\n".join(lines).encode())


@pytest.fixture
def site(tmp_path):
    """A dashboard whose datasets are made up and served on loopback; and their folder."""
    (folder := tmp_path / "site").mkdir()
    checksums = {}
    for code in MISSING:
        (folder / f"{code}.gz").write_bytes(data := made_up_log(code))
        checksums[code] = hashlib.sha256(data).hexdigest()
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as files:
        threading.Thread(target=files.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{files.server_port}/"
        (tmp_path / "sitecustomize.py").write_text(
            _OTHER_CATALOGUE.format(
                address=address, cache=str(tmp_path / "cache"), checksums=checksums
            )
        )
        paths = [str(tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(paths),
            "ZICORE_DATA": "",
            "no_proxy": "127.0.0.1",
            "https_proxy": address,  # so that not even a mistake reaches the real site
        }
        with serve(environment=environment) as dashboard:
            yield dashboard, folder
            assert "Traceback" not in dashboard.log.read_text()
        files.shutdown()


@pytest.mark.usefixtures("nothing_downloaded")
def test_the_missing_datasets_and_their_files_are_named_before_any_fetch():
    said = words(visit("paper"))
    assert "Missing: HS13, SFHH, WP, WP15, HS11, HT09, KH and BB." in said
    assert "ZICORE_DATA" in said
    assert all(f"[{CATALOGUE[code].file}]({CATALOGUE[code].url})" in said for code in MISSING)


def test_datasets_are_fetched_and_can_then_be_chosen(page, site):
    dashboard, folder = site
    page.goto(dashboard.url + "/paper?draws=100&kurtosis=100")
    files = page.locator("[data-testid=stExpander] a")
    page.get_by_text("The files, and where to get them").click()
    expect(files.first).to_have_attribute("href", re.compile("^http://127.0.0.1:"))

    # One file that fails holds up no other.
    (folder / "WP.gz").rename(folder / "elsewhere")
    page.get_by_role("button", name="Fetch the 8 missing").click()
    expect(page.get_by_text("The download of WP failed")).to_be_visible()
    expect(page.get_by_text("Missing: WP.")).to_be_visible()

    (folder / "elsewhere").rename(folder / "WP.gz")
    page.get_by_role("button", name="Fetch the 1 missing").click()
    expect(page.get_by_text("11 of their 11 datasets are at hand")).to_be_visible()
    expect(page.get_by_text("The download of WP failed")).to_have_count(0)

    page.get_by_role("button", name="Reproduce the paper").click()
    page.get_by_role("radiogroup", name="Dataset").get_by_text("WP15").click(timeout=180_000)
    expect(page.locator(".st-key-figure-2-WP15")).to_be_visible()

    page.get_by_role("link", name="Data").first.click()
    settle(page)
    choose(page, "Network", "Workplace, 2013")
    expect(heading(page)).to_contain_text("Workplace, 2013")
    expect(page.get_by_text("20 nodes share")).to_be_visible()
