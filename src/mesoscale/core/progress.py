"""Telling the user how far long work has come, and why the first call is slow."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial

from tqdm import TqdmWarning

with warnings.catch_warnings():
    # In a notebook without widgets it warns, and then draws a bar of text, which will do.
    warnings.simplefilter("ignore", TqdmWarning)
    from tqdm.auto import tqdm

LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, about {remaining} left"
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


@contextmanager
def progress_bar(title: str, shown: bool | None) -> Iterator[Callable[[float], object]]:
    """Gives a function that takes the share done. None shows long work, if someone can see it."""
    with (
        tqdm(
            desc=title,
            total=1,
            bar_format=LAYOUT,
            smoothing=0,
            delay=0 if shown else 2,
            disable=None if shown is None else not shown,
        ) as bar,
        nullcontext()
        if bar.disable
        else compilation_announced(partial(bar.write, file=sys.stderr)),
    ):
        yield lambda share: bar.update(max(share - bar.n, 0))
        bar.update(1 - bar.n)  # a search may end before it has tried every scale
