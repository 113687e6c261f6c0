"""The one line that says how a long run is doing."""

import sys
import threading
import time
from typing import Any

BAR = "{percentage:3.0f}% |{bar:20}| {desc}"
SECONDS_BETWEEN_REDRAWS = 0.25
# In a log, the wait for the next line grows with the run: an hour takes about twenty lines.
FIRST_LINE_AFTER, WAIT_AS_SHARE_OF_RUN = 15, 0.25


def duration(seconds: float) -> str:
    if seconds < 99.5:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def time_left(seconds: float | None) -> str:
    """To end a status with. It is rounded so as not to flicker."""
    if seconds is None:
        return ""
    return f", about {duration(max(10, round(seconds, -1)))} left"


class StatusLine:
    """On standard error: redrawn in a terminal, and written now and then to anything else."""

    def __init__(self) -> None:
        self.stream, self.in_terminal = sys.stderr, sys.stderr.isatty()
        self._started, self._next_line = time.monotonic(), float(FIRST_LINE_AFTER)
        self._lock = threading.RLock()
        self._bar: Any = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    def show(self, share_done: float | None, text: str) -> None:
        with self._lock:
            if self.in_terminal:
                self._draw(share_done, text)
            elif self.elapsed >= self._next_line:
                self._next_line += max(FIRST_LINE_AFTER, WAIT_AS_SHARE_OF_RUN * self.elapsed)
                self.say(text if share_done is None else f"{share_done:4.0%} {text}")

    def say(self, text: str) -> None:
        """A line that stays."""
        with self._lock:
            self.clear()
            print(text, file=self.stream, flush=True)

    def clear(self) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.close()
                self._bar = None

    def _draw(self, share_done: float | None, text: str) -> None:
        form = "{desc}" if share_done is None else BAR
        if self._bar is None:
            from tqdm import tqdm

            tqdm.monitor_interval = 0
            self._bar = tqdm(
                desc=text,
                total=1,
                bar_format="{desc}",
                file=self.stream,
                leave=False,
                dynamic_ncols=True,
            )
        self._bar.n, self._bar.desc, self._bar.bar_format = share_done or 0, text, form
        self._bar.refresh()
