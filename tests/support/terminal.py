"""A command in a pseudo-terminal."""

import os
import pty
import select
import subprocess
import termios
from contextlib import suppress

SECONDS_UNTIL_HUNG = 300


class Terminal:
    def __init__(self, command, **options):
        self._near, far = pty.openpty()
        termios.tcsetwinsize(far, (24, 80))
        self.process = subprocess.Popen(
            command, stdin=far, stdout=far, stderr=far, start_new_session=True, **options
        )
        os.close(far)
        self._written = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._near)

    @property
    def written(self):
        return self._written.decode(errors="replace")

    def read(self, until=None):
        """Until a text appears, or else until every process has let go of the terminal."""
        with suppress(OSError):
            while until is None or until not in self.written:
                assert select.select([self._near], [], [], SECONDS_UNTIL_HUNG)[0], self.written
                if not (more := os.read(self._near, 4096)):
                    break
                self._written += more
        assert until is None or until in self.written, self.written

    @property
    def screen(self):
        """The lines that stay, once carriage returns have had their effect."""
        lines = []
        for line in self.written.split("\n"):
            shown = ""
            for part in line.split("\r"):
                shown = part + shown[len(part) :]
            lines.append(shown.rstrip())
        return "\n".join(lines).rstrip().splitlines()
