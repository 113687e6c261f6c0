"""Keeping what jobs write from landing in the middle of the status line."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from mesoscale.cli.status import StatusLine

# A job that outlives the run keeps the pipe open.
SECONDS_FOR_LAST_LINES = 1


@contextmanager
def errors_above(status: StatusLine) -> Iterator[None]:
    """Pass standard error, this process's and its children's, through `status`."""
    if not status.in_terminal:
        yield
        return
    descriptor = sys.stderr.fileno()
    encoding, (source, sink) = sys.stderr.encoding, os.pipe()
    status.stream = os.fdopen(os.dup(descriptor), "w", encoding=encoding, errors="replace")

    def relay() -> None:
        with os.fdopen(source, encoding=encoding, errors="replace") as lines:
            for line in lines:
                status.say(line.removesuffix("\n"))

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    os.dup2(sink, descriptor)
    os.close(sink)
    try:
        yield
    finally:
        sys.stderr.flush()
        os.dup2(status.stream.fileno(), descriptor)
        thread.join(SECONDS_FOR_LAST_LINES)
