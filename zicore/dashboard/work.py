"""A page's requests to the workers, with progress shown while it waits."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from zicore import _patches
from zicore.dashboard import visits
from zicore.dashboard.jobs.keys import key_of
from zicore.dashboard.jobs.lanes import LONG, QUICK, STEADY
from zicore.dashboard.jobs.pool import shared_pool
from zicore.dashboard.jobs.process import Call, Job
from zicore.dashboard.text import plain
from zicore.network import Network
from zicore.readers import Files
from zicore.study import File

_POLL, _POLL_IN_A_CROWD = 0.1, 1.5
_SMALL_NODES, _SMALL_LINKS, _SMALL_BYTES = 1_000, 50_000, 1_000_000
_SHOW_PROGRESS_AFTER = 0.4
# The browser works through the whole page for each change, so all bars move together, and seldom.
_BARS_MOVE_EVERY = 1.0

# Python runs one page at a time. A hundred that vie for it all end later than if they queue.
_turns = threading.Semaphore(2)
_LONGEST_QUEUE = 5.0  # seconds, so that a slow page cannot hold up the others for long


@dataclass
class _Later:
    job: Job
    words: str
    bar: Any
    place: Any = None
    show: Callable[[Any, bool], None] = lambda *_: None
    drawn: Any = None
    said: tuple[int, str] | None = None
    tick: float = -1.0
    """When its bar last had the chance to move, in units of `_BARS_MOVE_EVERY`."""


class Work:
    """One run of a page. When it ends or is cut short, its unfinished jobs are let go.

    It starts in its turn, which lasts until it first has to wait for a job.
    """

    def __init__(self) -> None:
        self._visitor = visits.current().id
        self._pool = shared_pool()
        self._watched: list[Job] = []
        self._later: list[_Later] = []
        self._top = st.empty()
        self._has_turn = _turns.acquire(timeout=_LONGEST_QUEUE)

    def start(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        lane: str = QUICK,
        private: bool,
        **named: Any,
    ) -> Job:
        """Work on `private` data is never shared with another visitor."""
        job = _watch((function, arguments, named), lane, self._visitor, private)
        self._watched.append(job)
        return job

    def result_later(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """`function` as run by a worker, for a download, which is made outside any page's run."""
        return partial(_result_of, self._visitor, function)

    def wait(self, job: Job, words: str, at_top: bool = False) -> Any:
        """The job's result. Raises its error.

        Work that only some runs wait for shows its progress `at_top`. A place of its own would
        shift all that follows, which the browser would then draw anew.
        """
        bar = self._top if at_top else st.empty()
        waiting, began = _Later(job, words, bar), time.monotonic()
        while not self._ends_soon(job):
            if time.monotonic() - began > _SHOW_PROGRESS_AFTER:
                _show_progress(waiting)
        if waiting.said:
            waiting.bar.empty()
        return job.result()

    def later(self, job: Job, words: str, show: Callable[[Any, bool], None]) -> None:
        """Keep this place for `show(result, whole)`, and go on with the page."""
        # A finished result goes in without an empty place first, which would redraw its figures.
        waiting = _Later(job, words, st.empty(), None if job.done.is_set() else st.empty(), show)
        if not _advance(waiting):
            self._later.append(waiting)

    def finish(self) -> None:
        """Fill the kept places as their results arrive."""
        while self._later:
            self._ends_soon(self._later[0].job)
            for waiting in self._later.copy():
                if _advance(waiting):
                    self._later.remove(waiting)

    def close(self) -> None:
        self._end_turn()
        for job in self._watched:
            self._pool.release(job)

    def _ends_soon(self, job: Job) -> bool:
        if not job.done.is_set():
            self._end_turn()
        return job.done.wait(_POLL_IN_A_CROWD if self._pool.crowded else _POLL)

    def _end_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            _turns.release()


def is_large(given: object) -> bool:
    """Whether work on a network or a file takes too long for the quicker lanes."""
    match given:
        case Network():
            return given.nodes > _SMALL_NODES or given.links > _SMALL_LINKS
        case Files():
            return given.size > _SMALL_BYTES
    return isinstance(given, File) and len(given.data) > _SMALL_BYTES


def _watch(call: Call, lane: str, visitor: str, private: bool) -> Job:
    _, arguments, _ = call
    lane = LONG if any(map(is_large, arguments)) else lane
    return shared_pool().watch(key_of(call), call, lane, visitor, private)


def _result_of(visitor: str, function: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    """A job's result, waited for outside any page's run."""
    job = _watch((function, arguments, named), STEADY, visitor, True)
    job.done.wait()
    shared_pool().release(job)
    return job.result()


def _advance(waiting: _Later) -> bool:
    """Draw what has arrived, and say whether that was all."""
    job = waiting.job
    whole = job.done.is_set()
    value = job.value if whole else job.partial
    if not whole:
        _show_progress(waiting)
    elif waiting.said:
        waiting.bar.empty()
    if whole and job.error is not None:
        (waiting.place or st).warning(plain(job.error))
    elif whole or (value is not None and value is not waiting.drawn):
        waiting.drawn = value
        with (waiting.place or st).container():
            waiting.show(value, whole)
    return whole


def _show_progress(waiting: _Later) -> None:
    _patches.end_run_if_outdated()
    if (tick := time.monotonic() // _BARS_MOVE_EVERY) == waiting.tick:
        return
    job, waiting.tick = waiting.job, tick
    words = f"{waiting.words}…" if job.call is None else f"{waiting.words}, once a worker is free…"
    now = int(100 * min(max(job.progress, 0), 1)), words
    if now != waiting.said:
        waiting.bar.progress(*now)
        waiting.said = now
