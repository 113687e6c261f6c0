"""Telling the user why the first call after an install is slow."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

NOTICE = "Compiling for this machine. This happens once: later runs reuse the code."


@contextmanager
def compilation_announced(say: Callable[[str], object]) -> Iterator[None]:
    """Calls `say` once if anything has to be compiled, and not if the cache has it all."""
    from numba.core import event

    once = threading.Lock()

    class Announcer(event.Listener):
        def on_start(self, _: event.Event) -> None:
            if once.acquire(blocking=False):
                say(NOTICE)

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield
