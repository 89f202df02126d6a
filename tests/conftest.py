import os
import sys
import tempfile
from functools import partial

import numpy as np
import pytest

from tests.shared import shared

# It runs as a script, against the release that it records.
collect_ignore = ["released/make_record.py"]


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")
    parser.addoption("--release", action="store_true", help="run every test, as for a release")
    words = "draw other random numbers from every seed, as another NumPy might"
    parser.addoption("--reseed", type=int, default=0, metavar="N", help=words)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes over two seconds, and runs only with --all")
    config.addinivalue_line("markers", "alone: starts a server or a cluster, which needs the cores")
    config.addinivalue_line("markers", "release: takes minutes, and runs only with --release")
    if not hasattr(config, "workerinput"):  # the workers of one run share its stored results
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        config.add_cleanup(folder.cleanup)
        os.environ["ZICORE_RESULTS"] = folder.name
    if offset := config.getoption("--reseed"):
        np.random.default_rng = partial(reseeded, offset)


def pytest_make_parametrize_id(val, argname):
    """An archive's bytes hold the time, and would give each worker other names for its tests."""
    return argname if isinstance(val, bytes) and not val.isascii() else None


def reseeded(offset, seed=None):
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.Generator(np.random.PCG64(seed).jumped(offset))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if {"browser", "server"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("alone")
    if not config.getoption("--release"):
        marks = ["release"] if config.getoption("--all") else ["release", "slow"]
        left_out = [item for item in items if any(map(item.get_closest_marker, marks))]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if not any(map(item.get_closest_marker, marks))]


@pytest.fixture(autouse=True)
def same_main_module(monkeypatch):
    """Streamlit leaves a page as `__main__`, which any process spawned later would run again."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def published(monkeypatch):
    """Puts the published datasets at hand."""
    monkeypatch.setenv("ZICORE_DATA", str(shared("sociopatterns")))


@pytest.fixture
def nothing_downloaded(monkeypatch, tmp_path):
    """Leaves only the bundled datasets at hand."""
    monkeypatch.delenv("ZICORE_DATA", raising=False)
    monkeypatch.setattr("zicore.datasets.store.cache_folder", lambda: tmp_path / "cache")
