"""The worker pool: shared once, private to its owner, fair, stoppable, and hard to kill."""

import os
import time
import uuid

import psutil
import pytest

import zicore
from tests import dense
from zicore.dashboard.jobs import pool as pools
from zicore.dashboard.jobs.keys import key_of
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY
from zicore.dashboard.jobs.pool import Pool

PATIENCE = 60


@pytest.fixture(scope="module")
def pool():
    made = Pool()
    yield made
    made.close()


def watch(pool, key, function, *arguments, lane=QUICK, visitor="ann", private=False):
    return pool.watch(key, (function, arguments, {}), lane, visitor, private)


def result(pool, *arguments, **named):
    job = watch(pool, *arguments, **named)
    assert job.done.wait(PATIENCE)
    pool.release(job)
    return job.error or job.value


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_public_work_is_done_once_and_private_work_for_its_owner_alone(pool):
    assert result(pool, "a", uuid.uuid4) == result(pool, "a", uuid.uuid4, visitor="bo")
    own = result(pool, "b", uuid.uuid4, private=True)
    assert own == result(pool, "b", uuid.uuid4, private=True)
    assert own != result(pool, "b", uuid.uuid4, visitor="bo", private=True)
    assert own != result(pool, "b", uuid.uuid4, visitor="bo")
    pool.forget("ann")
    eventually(lambda: result(pool, "b", uuid.uuid4, private=True) != own)


@pytest.mark.slow
def test_one_visitor_cannot_take_a_whole_lane_and_leaving_ends_the_work(pool):
    hogs = [watch(pool, ("hog", n), time.sleep, 600, lane=LONG) for n in range(4)]
    assert result(pool, "other", os.getpid, lane=LONG, visitor="bo") != os.getpid()
    busy = [psutil.Process(worker._process.pid) for worker in pool._workers if worker.job in hogs]
    assert len(busy) == 2
    for job in hogs:
        pool.release(job)
    eventually(lambda: not any(process.is_running() for process in busy))
    eventually(lambda: not any(job in hogs for job in list(pool._jobs.values())))


def test_work_that_reports_progress_stops_without_losing_its_worker(pool):
    job = pool.watch(
        "long",
        (zicore.compare, (dense.planted(1)[0],), {"realisations": 10**6}),
        QUICK,
        "ann",
        False,
    )
    eventually(lambda: job.progress > 0.1001)
    pool.release(job)
    assert job.done.wait(PATIENCE)
    assert job.error == "The work was stopped."


def test_a_crash_and_a_refusal_become_messages(pool):
    assert "ended early" in result(pool, "crash", os.abort)
    assert "no dataset" in result(pool, "refusal", zicore.load_dataset, "nothing")
    assert "could not be computed" in result(pool, "fault", divmod, 1, 0)
    assert result(pool, "crash", abs, -3) == 3


def test_work_that_still_runs_is_forgotten_too(pool):
    job = watch(pool, "late", time.sleep, 0.1, visitor="cy", private=True)
    pool.forget("cy")
    eventually(lambda: not pool._gone)
    assert job.done.wait(PATIENCE)
    pool.release(job)
    eventually(lambda: job.key not in pool._jobs)


def test_a_worker_that_cannot_start_fails_its_job_and_not_the_pool(pool, monkeypatch):
    def refuse(*_):
        raise BlockingIOError

    monkeypatch.setattr(pools, "Worker", refuse)
    assert "ended early" in result(pool, "no room", abs, -1, lane=STEADY, private=True)
    monkeypatch.undo()
    assert result(pool, "room", abs, -1, private=True) == 1


def test_a_workers_stdin_is_not_its_pipe(pool):
    assert result(pool, "stdin", os.read, 0, 1) == b""


def test_the_cache_is_bounded(pool, monkeypatch):
    monkeypatch.setattr("zicore.dashboard.jobs.disk.load", lambda key: None)
    first = result(pool, "old", uuid.uuid4)
    monkeypatch.setattr(pools, "CACHE_BYTES", 1500)
    for n in range(3):
        result(pool, ("filler", n), os.urandom, 1000)
    eventually(lambda: sum(job.size for job in list(pool._jobs.values())) <= 1500)
    assert result(pool, "old", uuid.uuid4) != first


def test_networks_that_differ_in_one_pair_have_different_keys():
    counts = dense.planted(1, 700)[0].to_matrix().toarray()
    first = zicore.Network.from_matrix(counts)
    assert key_of(first) == key_of(zicore.Network.from_matrix(counts))
    counts[350, 351] = counts[351, 350] = counts[350, 351] + 1
    assert key_of(first) != key_of(zicore.Network.from_matrix(counts))
