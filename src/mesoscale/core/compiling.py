"""Telling the user why the first call after an install is slow."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event

NOTICE = "Compiling for this machine. Later runs reuse the code and start at once."


@contextmanager
def compilation_announced(say: Callable[[str], object]) -> Iterator[None]:
    """Calls `say` once if anything has to be compiled, and not if the cache has it all."""
    with event.install_listener("numba:compile", _Announcer(say)):
        yield


class _Announcer(event.Listener):
    def __init__(self, say: Callable[[str], object]) -> None:
        self._say, self._once = say, threading.Lock()

    def on_start(self, event: event.Event) -> None:
        if self._once.acquire(blocking=False):
            self._say(NOTICE)

    def on_end(self, event: event.Event) -> None:
        pass
