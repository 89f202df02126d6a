import pytest

from tests.shared import shared


@pytest.fixture
def published(monkeypatch):
    """Puts the published datasets at hand."""
    monkeypatch.setenv("ZICORE_DATA", str(shared("sociopatterns")))


@pytest.fixture
def nothing_downloaded(monkeypatch, tmp_path):
    """Leaves only the bundled datasets at hand."""
    monkeypatch.delenv("ZICORE_DATA", raising=False)
    monkeypatch.setattr("zicore.datasets.store.cache_folder", lambda: tmp_path / "cache")
