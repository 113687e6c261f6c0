"""Snakemake's locks, made to show whether their holder lives.

A run and its jobs hold an `flock` on each lock file that it writes, which the kernel drops however
they end. The file's first line names that kernel, since a network file system may keep one
machine's `flock` from another.
"""

import fcntl
import json
import os
import socket
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO

import psutil

from mesoscale.pipeline.job import LOCKS_VARIABLE

MARK = "# mesoscale holds an flock on this file"
BOOT_ID = Path("/proc/sys/kernel/random/boot_id")


class HeldLocks:
    """One run's view of Snakemake's folder of locks."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._held: dict[Path, IO[str]] = {}

    def remove_abandoned(self) -> None:
        for path in self._folder.glob("*.lock"):
            with _abandoned(path) as abandoned:
                if abandoned:
                    path.unlink(missing_ok=True)

    def read(self) -> Iterator[tuple[str, str]]:
        for kind in ("input", "output"):
            for path in self._folder.glob(f"*.{kind}.lock"):
                with _abandoned(path) as abandoned, suppress(FileNotFoundError):
                    keys = [] if abandoned else path.read_text(errors="replace").splitlines()
                    yield from ((kind, key) for key in keys)

    def write(self, lock_type: str, keys: Iterable[str]) -> None:
        self._folder.mkdir(exist_ok=True)
        for number in count():
            path = self._folder / f"{number}.{lock_type}.lock"
            with suppress(FileExistsError):
                file = self._held[path] = path.open("x+")
                break
        with suppress(OSError):  # where nothing can be held, nothing is claimed
            fcntl.flock(file, fcntl.LOCK_SH)
            print(MARK, socket.gethostname(), _boot(), sep="\t", file=file)
        print(*keys, sep="\n", file=file, flush=True)
        os.environ[LOCKS_VARIABLE] = json.dumps([str(path.absolute()) for path in self._held])

    def release(self) -> None:
        """Only our own: Snakemake's version removes those of every run in the folder."""
        os.environ.pop(LOCKS_VARIABLE, None)
        while self._held:
            path, file = self._held.popitem()
            with file:
                if _still_at(path, file):
                    path.unlink(missing_ok=True)


@contextmanager
def _abandoned(path: Path) -> Iterator[bool]:
    """Whether `path` is proved to be the lock of a dead run of ours. The answer holds inside."""
    try:
        file = path.open("r+", errors="replace")  # NFS locks only a file open for writing
    except OSError:
        yield False
        return
    with file:
        yield _written_here(file) and _take(file) and _still_at(path, file)


def _written_here(file: IO[str]) -> bool:
    """Under this kernel, in whichever container, or by this host before it was restarted."""
    match file.readline().rstrip("\n").split("\t"):
        case [mark, host, boot] if mark == MARK:
            before_restart = os.fstat(file.fileno()).st_mtime < psutil.boot_time()
            return boot == _boot() or (host == socket.gethostname() and before_restart)
    return False


def _take(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _still_at(path: Path, file: IO[str]) -> bool:
    """Another run may have removed the lock and written its own under that name."""
    try:
        return os.path.samestat(path.stat(), os.fstat(file.fileno()))
    except OSError:
        return False


def _boot() -> str:
    try:
        return BOOT_ID.read_text().strip()
    except OSError:  # not Linux
        return f"{socket.gethostname()} {psutil.boot_time():.0f}"
