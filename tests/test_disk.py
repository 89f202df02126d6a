"""Results on the catalogue outlast a restart, and a visitor's own never reach the disk."""

import uuid

import pytest

from zicore.dashboard.jobs import disk
from zicore.dashboard.jobs.pool import Pool


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(disk.FOLDER_VARIABLE, str(tmp_path))
    disk._store.cache_clear()
    yield tmp_path
    disk._store.cache_clear()


def after_a_start():
    """A public and a private random value from a new pool."""
    pool = Pool()
    jobs = [pool.watch("key", (uuid.uuid4, (), {}), "quick", "ann", own) for own in (False, True)]
    assert all(job.done.wait(120) for job in jobs)
    pool.close()
    return [job.value for job in jobs]


def test_only_public_results_of_this_code_are_kept(folder, monkeypatch):
    public, private = after_a_start()
    assert len(disk._store()) == 1
    again = after_a_start()
    assert (again[0] == public, again[1] == private) == (True, False)
    monkeypatch.setattr(disk, "_code_version", lambda: "another")
    assert disk.load((None, "key")) is None


def test_a_folder_that_cannot_be_made_costs_only_time(folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv(disk.FOLDER_VARIABLE, str(folder / "file" / "results"))
    disk.keep("key", b"result")
    assert disk.load("key") is None
