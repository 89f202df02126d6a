"""A worker process, which runs one job at a time for the server that started it.

igraph holds the GIL and aborts on an error off its first thread, and a parser may run out of
memory; here none of that reaches the server. Messages are pickles on private pipes.
"""

import gc
import inspect
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator
from contextlib import closing
from typing import IO, Any

from zicore.errors import ZicoreError

STOP = b""
"""In place of a job: stop the one that is running."""

# Seconds, at first and at most. Each partial result is drawn anew, and later ones change less.
_REPORT_EVERY = {"progress": (0.3, 0.5), "partial": (1.2, 8.0)}


class _Stopped(BaseException):
    """Unwinds a job that nobody wants any longer."""


def send(pipe: IO[bytes], data: bytes) -> None:
    """The other end reads these bytes with `pickle.load`."""
    pickle.dump(data, pipe)
    pipe.flush()


def main(niceness: int) -> None:
    # The pipes are kept apart from stdout, where a library might print, and from stdin. On Windows
    # a compiled library looks at stdin as it loads, and would wait for the thread that reads it.
    inbox, pipe = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    stop = threading.Event()
    threading.Thread(target=_listen, args=(inbox, jobs, stop), daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the server, which closes the pipe
    if sys.platform != "win32":  # there, the process is given its priority as it starts
        os.nice(niceness)
    gc.disable()  # a fifth of the time of these imports would go to collecting
    import igraph  # noqa: F401  (on this thread, where its errors can be caught)

    import zicore.analyses.compare.answer  # (while no job is waiting yet)
    import zicore.study.steps  # noqa: F401

    gc.freeze()
    gc.enable()

    def report(kind: str, value: Any = None) -> None:
        send(pipe, pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))

    while True:
        job = jobs.get()
        try:
            report("started")
            report("result", _run(job, stop, report))
        except _Stopped:
            report("error", "The work was stopped.")
        except ZicoreError as error:
            report("error", str(error))
        except MemoryError:
            report("error", "The memory ran out. Use a part of the network, or fewer blocks.")
        except Exception:
            traceback.print_exc()
            report("error", "This could not be computed. Try other settings; the log has details.")


def _listen(inbox: IO[bytes], jobs: queue.SimpleQueue[bytes], stop: threading.Event) -> None:
    try:
        while True:
            if (message := pickle.load(inbox)) == STOP:
                stop.set()
            else:
                stop.clear()
                jobs.put(message)
    finally:
        os._exit(0)  # the server has gone


def _run(job: bytes, stop: threading.Event, report: Callable[[str, Any], None]) -> Any:
    """A function's result. A generator's is its last item, and earlier ones are reported."""
    function, arguments, keywords = pickle.loads(job)
    began, due = time.monotonic(), dict.fromkeys(_REPORT_EVERY, 0.0)

    def now_and_then(kind: str, value: Any) -> None:
        if stop.is_set():
            raise _Stopped
        if (now := time.monotonic()) > due[kind]:
            shortest, longest = _REPORT_EVERY[kind]
            due[kind] = now + min(shortest + now - began, longest)
            report(kind, value)

    if inspect.isfunction(function) and "progress" in inspect.signature(function).parameters:
        keywords["progress"] = lambda share: now_and_then("progress", share)
    result = function(*arguments, **keywords)
    if isinstance(result, Generator):
        with closing(result) as items:
            for result in items:
                now_and_then("partial", result)
    return result
