"""Running independent tasks on threads, or on any executor, with the same results."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

Task = TypeVar("Task")
Result = TypeVar("Result")

# Enough to keep a cluster busy, and few enough that stopping early wastes little.
_TASKS_AHEAD = 256

_lock = threading.Lock()
_limits: list[Any] = []


def cores() -> int:
    """The number of cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def batches(count: int, size: int) -> list[range]:
    """0 … count − 1 in runs of `size`, so that a task is worth sending to a worker."""
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], executor: Executor | None = None
) -> Generator[Result, None, None]:
    """The results of `work`, in the order of the tasks. Stopping early cancels the rest."""
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        pending: deque[Future[Result]] = deque()
        stack.callback(lambda: [future.cancel() for future in pending])
        for task in tasks:
            pending.append(pool.submit(work, task))
            if len(pending) >= _TASKS_AHEAD or pending[0].done():
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be found)

    return ThreadpoolController()


def _handing_back() -> Any:
    """From version 3.8, threadpoolctl obeys only the thread that last set a limit, until that
    thread leaves a `with` block. This one selects no library, and so changes nothing else.
    """
    return _controller().select(user_api=[]).limit()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep linear algebra on one thread, so that its rounding does not depend on the cores.

    The limit is global, so it is lifted only when the last thread leaves.
    """
    with _lock:
        _limits.append(None if _limits else _limit())
    try:
        yield
    finally:
        with _lock:
            if (limit := _limits.pop()) is not None:
                with _handing_back():
                    limit.restore_original_limits()


def _limit() -> Any:
    with _handing_back():
        return _controller().limit(limits=1, user_api="blas")


def refitting() -> AbstractContextManager[None]:
    """For optimisers, which would spend a fifth of their time on getting fresh memory."""
    _keep_freed_memory()
    return one_blas_thread()


@cache
def _keep_freed_memory() -> None:
    """Once glibc has freed one large array, it stops handing small ones back to the system."""
    bytes(32_000_000)
