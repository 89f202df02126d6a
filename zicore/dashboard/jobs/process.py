"""A job, and the server's side of the process that runs it."""

import os
import pickle
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable, Hashable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from zicore._watchdog import ending_with_this_process
from zicore.dashboard.jobs import disk
from zicore.dashboard.jobs.worker import STOP, send
from zicore.errors import ZicoreError

_PATIENCE = 0.5  # seconds in which a job may stop by itself, before its process is ended
# One thread for linear algebra, which on a Mac is Apple's own, and little idle memory.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}
CRASHED = "The computation ended early, probably for lack of memory. Try a smaller file or network."


Call: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...], dict[str, Any]]
"""A function, its arguments and its keywords."""

ORIGINS: dict[int, Hashable] = {}
"""The key of the job that made each living result, by the result's identity."""


@dataclass(eq=False)
class Job:
    key: Hashable
    lane: str
    visitor: str
    """Whose turn it takes up."""
    owner: str | None
    """Who alone may see it; None for work on public data."""
    call: Call | None
    """None once a worker has it."""
    progress: float = 0.0
    value: Any = None
    partial: Any = None
    """The latest result that is not yet the whole one."""
    error: str | None = None
    size: int = 0
    done: threading.Event = field(default_factory=threading.Event)
    watchers: int = 0
    unwatched_since: float = 0.0
    forgotten: bool = False
    """Whether its owner has left, or asked for it to go."""

    def take(self, result: Any, size: int) -> None:
        with suppress(TypeError):  # a tuple or a text, which goes by its content
            weakref.finalize(result, ORIGINS.pop, id(result), None)
            ORIGINS[id(result)] = self.key
        self.value, self.size, self.partial = result, size, None

    def result(self) -> Any:
        """Of a job that is done. Raises its error."""
        if self.error is not None:
            raise ZicoreError(self.error)
        return self.value


class Worker:
    def __init__(self, lane: str, niceness: int, on_done: Callable[[], None]) -> None:
        self.lane, self._on_done = lane, on_done
        self.job: Job | None = None
        self.idle_since = time.monotonic()
        self.largest_job = 0
        self._started, self._told_to_stop = False, 0.0
        self._writing, self._closing = threading.Lock(), threading.Lock()
        home = str(Path(__file__).resolve().parents[3])
        code = (
            f"import sys; sys.path.append({home!r}); "
            f"from zicore.dashboard.jobs.worker import main; main({niceness})"
        )
        self._process = subprocess.Popen(
            # -P keeps files in the current folder from standing in for modules.
            [sys.executable, "-P", "-c", code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _FRUGAL,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) if niceness else 0,
        )
        self._watch = ExitStack()
        self._watch.enter_context(ending_with_this_process(self._process.pid))
        assert self._process.stdin
        assert self._process.stdout
        self._in, self._out = self._process.stdin, self._process.stdout

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def start(self, job: Job) -> None:
        call, job.call = job.call, None
        self.job, self._started, self._told_to_stop = job, False, 0.0
        threading.Thread(target=self._follow, args=(job, call), daemon=True).start()

    def stop(self) -> None:
        """Ask the job to stop; when called again later, end the process."""
        if self._started and not self._told_to_stop:
            self._told_to_stop = time.monotonic()
            with self._writing, suppress(OSError, ValueError):
                send(self._in, STOP)
        elif self._told_to_stop and time.monotonic() - self._told_to_stop > _PATIENCE:
            self._process.kill()
            self._process.wait()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with self._closing:
            self._watch.close()
        for pipe in (self._in, self._out):
            with suppress(OSError):
                pipe.close()

    def _follow(self, job: Job, call: Any) -> None:
        try:
            with self._writing:
                data = pickle.dumps(call, pickle.HIGHEST_PROTOCOL)
                self.largest_job = max(self.largest_job, len(data))
                send(self._in, data)
            kind = ""
            while kind not in ("result", "error"):
                data = pickle.load(self._out)
                kind, value = pickle.loads(data)
                self._started = True
                if kind == "partial":
                    job.partial = value
                elif kind == "result":
                    job.take(value, len(data))
                    if job.owner is None:
                        disk.keep(job.key, data)
                elif kind == "progress":
                    job.progress = value
                elif kind == "error":
                    job.error = value
        except Exception:  # whatever broke the exchange, the visitor must not wait for ever
            job.error = CRASHED
            self.close()
        self.idle_since, self.job = time.monotonic(), None
        job.done.set()
        self._on_done()
