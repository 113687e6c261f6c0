"""A progress bar for work that is counted in fractions."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm.auto import tqdm

LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, about {remaining} left"


@contextmanager
def progress_bar(
    title: str, total: float, shown: bool | None
) -> Iterator[Callable[[float], object]]:
    """Gives the function that advances it. None shows it on long work, if someone can see it."""
    with tqdm(
        desc=title,
        total=total,
        bar_format=LAYOUT,
        smoothing=0,
        delay=0 if shown else 2,
        disable=None if shown is None else not shown,
    ) as bar:
        lock = threading.Lock()

        def advance(amount: float) -> None:
            with lock:
                bar.update(max(min(amount, total - bar.n), 0))

        yield advance
        advance(total)  # a search may end before it has tried every scale
