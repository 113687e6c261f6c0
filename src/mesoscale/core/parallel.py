"""Independent tasks on threads. Compiled kernels release the GIL, so they run side by side."""

import numbers
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import TypeVar

from mesoscale.core.errors import MesoscaleError

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_THREADS, HUGE_ENTRIES = 8, 8e6
_worker = threading.local()


def most_threads(entries: int) -> int:
    """For the command and the workflow. Each has working memory, so a huge network gets half."""
    return MOST_THREADS // 2 if entries > HUGE_ENTRIES else MOST_THREADS


def thread_count(threads: int | None = None) -> int:
    """`threads`, or by default as many as BLAS would take."""
    if threads is None:
        setting = os.environ.get("OMP_NUM_THREADS", "")
        if setting.isdecimal():
            return max(int(setting), 1)
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, MOST_THREADS)
    if not isinstance(threads, numbers.Integral) or threads < 1:
        raise MesoscaleError(f"threads must be a whole number from 1, not {threads!r}.")
    return int(threads)


def in_parallel(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """`map`, in order. On Ctrl-C or an error, running tasks end at their next `checkpoint`."""
    if threads == 1:
        yield from map(function, items)
        return
    cancelled = threading.Event()
    flags = [*_flags(), cancelled]  # a pool inside a pool ends with either
    with ThreadPoolExecutor(threads, initializer=lambda: setattr(_worker, "flags", flags)) as pool:
        pending: deque[Future[Result]] = deque()
        try:
            pending.extend(pool.submit(function, item) for item in items)
            while pending:
                yield pending.popleft().result()
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)


def checkpoint() -> None:
    """Called between long kernels, since only the main thread sees Ctrl-C."""
    if any(flag.is_set() for flag in _flags()):
        raise CancelledError


def _flags() -> list[threading.Event]:
    return getattr(_worker, "flags", [])
