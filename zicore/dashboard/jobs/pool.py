"""Who computes what, and when; and the bounded memory of results."""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Hashable
from functools import cache

from zicore.dashboard.jobs import disk
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY
from zicore.dashboard.jobs.process import CRASHED, Call, Job, Worker

LANES = {QUICK: 2, STEADY: 2, LONG: 3}
"""The most workers in each lane. Work of a second never waits behind work of minutes."""

CACHE_BYTES = 250_000_000
CACHE_RESULTS = 600

_NICENESS = {QUICK: 0, STEADY: 5, LONG: 15}
_GRACE = 1.0  # seconds without a watcher; a click lets go of a job for a moment
_CROWD, _LATELY = 20, 15.0  # so many visitors in so many seconds are a crowd
_IDLE = 30.0
_BLOATED = 10_000_000  # after a job of this many bytes, a new process frees the memory


class Pool:
    """Equal jobs are one job, which lives for as long as somebody watches it."""

    def __init__(self) -> None:
        self._lock, self._wake = threading.Lock(), threading.Event()
        self._jobs: OrderedDict[Hashable, Job] = OrderedDict()
        self._workers: list[Worker] = []
        self._gone: deque[str] = deque()
        self._last_seen: dict[str, float] = {}
        self._open = True
        self._thread = threading.Thread(target=self._manage, daemon=True)
        self._thread.start()

    def watch(self, key: Hashable, call: Call, lane: str, visitor: str, private: bool) -> Job:
        """The job for `key`, new or not. Each call must be followed by `release`."""
        owner = visitor if private else None
        key = owner, key
        stored = None if private or key in self._jobs else disk.load(key)
        with self._lock:
            if (job := self._jobs.get(key)) is None:
                job = self._jobs[key] = Job(key, lane, visitor, owner, None if stored else call)
                if stored:
                    job.take(*stored)
                    job.done.set()
                self._wake.set()
            elif job.done.is_set():  # one that waits keeps its place in the queue
                self._jobs.move_to_end(key)
            job.watchers += 1
            self._last_seen[visitor] = time.monotonic()
        return job

    @property
    def crowded(self) -> bool:
        """Whether about a class is at work."""
        return len(self._last_seen) >= _CROWD

    def warm(self) -> None:
        """Start a worker before it is needed, since it takes a second to load the engine."""
        with self._lock:
            self._new_worker(QUICK)

    def release(self, job: Job) -> None:
        with self._lock:
            job.watchers, job.unwatched_since = job.watchers - 1, time.monotonic()
            if job.error is not None:
                self._drop(job)  # the next try may go better, as after a download

    def forget(self, visitor: str) -> None:
        """Drop a visitor's private results. Takes no lock, since a finaliser calls it."""
        self._gone.append(visitor)

    def close(self) -> None:
        self._open = False
        self._thread.join()
        for worker in self._workers:
            worker.close()

    def _manage(self) -> None:
        while self._open:
            self._wake.clear()
            with self._lock:
                self._cancel()
                self._retire()
                self._assign()
                self._evict()
            self._wake.wait(0.2)

    def _drop(self, job: Job) -> None:
        if self._jobs.get(job.key) is job:
            del self._jobs[job.key]

    def _cancel(self) -> None:
        for job in list(self._jobs.values()):
            abandoned = not job.watchers and time.monotonic() - job.unwatched_since > _GRACE
            if abandoned and not job.done.is_set():
                self._drop(job)
        for worker in self._workers:
            if (running := worker.job) and self._jobs.get(running.key) is not running:
                worker.stop()

    def _retire(self) -> None:
        """Close idle workers, but for one that stays ready in each of the faster lanes."""
        for worker in reversed(self._workers.copy()):
            spare = worker.lane == LONG or len(self._in_lane(worker.lane)) > 1
            idle = time.monotonic() - worker.idle_since
            stale = (spare and idle > _IDLE) or (worker.largest_job > _BLOATED and idle > 3)
            if worker.job is None and (stale or not worker.alive):
                worker.close()
                self._workers.remove(worker)

    def _assign(self) -> None:
        """First come, first served; but nobody takes a lane's last worker for a second job."""
        for job in [job for job in self._jobs.values() if job.call and job.watchers]:
            workers = self._in_lane(job.lane)
            running = [busy for worker in workers if (busy := worker.job) is not None]
            second = any(busy.visitor == job.visitor and busy.watchers for busy in running)
            if len(running) + second < LANES[job.lane]:
                free = next((w for w in workers if w.job is None and w.alive), None)
                try:
                    (free or self._new_worker(job.lane)).start(job)
                except OSError:  # the system has no room for another process
                    job.call, job.error = None, CRASHED
                    job.done.set()

    def _new_worker(self, lane: str) -> Worker:
        self._workers.append(worker := Worker(lane, _NICENESS[lane], self._wake.set))
        return worker

    def _evict(self) -> None:
        since = time.monotonic() - _LATELY
        self._last_seen = {who: when for who, when in self._last_seen.items() if when > since}
        gone = {self._gone.popleft() for _ in range(len(self._gone))}
        size, count = sum(job.size for job in self._jobs.values()), len(self._jobs)
        for job in list(self._jobs.values()):
            job.forgotten |= job.owner in gone
            over = size > CACHE_BYTES or count > CACHE_RESULTS
            if job.done.is_set() and not job.watchers and (over or job.forgotten or job.error):
                size, count = size - job.size, count - 1
                self._drop(job)

    def _in_lane(self, lane: str) -> list[Worker]:
        return [worker for worker in self._workers if worker.lane == lane]


@cache
def shared_pool() -> Pool:
    """The one pool of this process. The server asks for it first, before any visitor comes."""
    pool = Pool()
    pool.warm()
    return pool
