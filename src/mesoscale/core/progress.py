"""A progress bar for work that is counted in fractions."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial

from tqdm import TqdmWarning

from mesoscale.core.compiling import compilation_announced

with warnings.catch_warnings():
    # In a notebook without widgets it warns, and then draws a bar of text, which will do.
    warnings.simplefilter("ignore", TqdmWarning)
    from tqdm.auto import tqdm

LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, about {remaining} left"


@contextmanager
def progress_bar(
    title: str, total: float, shown: bool | None
) -> Iterator[Callable[[float], object]]:
    """Gives the function that advances it. None shows it on long work, if someone can see it."""
    with (
        tqdm(
            desc=title,
            total=total,
            bar_format=LAYOUT,
            smoothing=0,
            delay=0 if shown else 2,
            disable=None if shown is None else not shown,
        ) as bar,
        nullcontext()
        if bar.disable
        else compilation_announced(partial(bar.write, file=sys.stderr)),
    ):
        lock = threading.Lock()

        def advance(amount: float) -> None:
            with lock:
                bar.update(max(min(amount, total - bar.n), 0))

        yield advance
        advance(total)  # a search may end before it has tried every scale
