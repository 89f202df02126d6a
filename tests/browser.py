"""A dashboard server on loopback, and Chromium to look at it. The benchmarks use them too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ZICORE = sys.executable, "-m", "zicore"
STREAMLIT = sys.executable, "-m", "streamlit", "run"
PLOTS = ".js-plotly-plot"
LEAD = "[class*=st-key-lead-]"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

_AT_REST = """async element => {
  const unfolding = document.getAnimations().filter(one => one.effect.target.contains(element))
  await Promise.allSettled(unfolding.map(one => one.finished))
  for (let still = 0, last; still < 5; ) {
    element.scrollIntoView({ block: 'center', behavior: 'instant' })
    await new Promise(requestAnimationFrame)
    const { top } = element.getBoundingClientRect()
    still = top === last ? still + 1 : 0
    last = top
  }
}"""


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path

    @property
    def port(self):
        return int(self.url.rpartition(":")[2])


@contextmanager
def serve(*arguments, command=ZICORE, folder=ROOT, environment=None, port=None):
    """`zicore app` with these arguments or, with the command `STREAMLIT`, `streamlit run`."""
    if port is None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    if command == STREAMLIT:
        line = [*command, *arguments, f"--server.port={port}", "--server.headless=true"]
    else:
        line = [*command, "app", *arguments, "--port", str(port), "--no-browser"]
    with tempfile.TemporaryDirectory() as scratch, (Path(scratch) / "log").open("wb") as log:
        process = subprocess.Popen(line, cwd=folder, env=environment, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, Path(log.name))
        try:
            _await(server)
            yield server
        finally:
            process.terminate()
            process.wait(30)


def _await(server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        with suppress(OSError), direct.open(server.url + "/_stcore/health", timeout=5):
            return
        assert server.process.poll() is None, server.log.read_text()
        time.sleep(0.1)
    raise TimeoutError(server.log.read_text())


def find_chromium():
    names = (os.environ.get("ZICORE_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)
        yield browser
        browser.close()


def new_visitor(browser, width=1280, height=720, **more):
    context = browser.new_context(viewport={"width": width, "height": height}, **more)
    context.set_default_timeout(60_000)
    return context.new_page()


def settle(page):
    """Wait until the page's script has run to its end."""
    page.wait_for_timeout(300)
    page.wait_for_selector("[data-test-script-state=notRunning] h1", timeout=180_000)


def bring_into_view(element):
    """Scroll to an element, once what holds it has unfolded, and wait until it is at rest.

    A menu closes when the page scrolls, and the browser reports a scroll only with its next
    frame. Playwright's own click scrolls and presses within one frame, which no hand does.
    """
    element.evaluate(_AT_REST)


def choose(page, label, option):
    settle(page)
    box = page.get_by_role("combobox", name=label).first
    bring_into_view(box)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()


def upload(page, name, data):
    files = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.locator("[data-testid=stSidebar] input[type=file]").first.set_input_files(files)
