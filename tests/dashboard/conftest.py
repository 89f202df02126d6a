import pytest

from tests.browser import chromium, find_chromium, new_visitor, serve
from tests.shared import unavailable


@pytest.fixture(autouse=True)
def no_crowd(monkeypatch):
    """Quick tests are many visitors in a few seconds."""
    monkeypatch.setattr("zicore.dashboard.jobs.pool.Pool.crowded", False)


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        unavailable("Chromium is not installed; ZICORE_CHROMIUM can name it")
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="package")
def server():
    with serve() as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture
def page(browser):
    """A new visitor, whose browser must ask nothing of any other host."""
    opened, outside = new_visitor(browser), []
    opened.on("request", lambda request: outside.append(request.url))
    yield opened
    opened.context.close()
    assert not [url for url in outside if url.startswith("http") and "//127.0.0.1:" not in url]
