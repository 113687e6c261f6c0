"""The folder of a scan. Its files are written elsewhere, and moved there once all are whole."""

import os
import shutil
import signal
import socket
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mesoscale.core.errors import MesoscaleError

NETWORK, FINDINGS = Path("stored/network.npz"), Path("stored/findings.npz")
DESCRIPTION = Path("stored/description.npz")  # in place of NETWORK, before format 3
# It differs after each `mesoscale FILE` and `Scan.write`, which tells the workflow that the files
# beside it are no longer the ones that it made.
STAMP = Path("stored/command.json")
PARTIAL = ".mesoscale-partial"
REMEDY = "Choose another folder."
STOP_SIGNALS = [stop for stop in signal.Signals if stop.name in ("SIGINT", "SIGTERM", "SIGHUP")]


def is_the_workflows(folder: Path) -> bool:
    """Whether it made the findings there. It keeps an old stamp, which is then seconds older."""
    findings, stamp = folder / FINDINGS, folder / STAMP
    return findings.exists() and (
        not stamp.exists() or findings.stat().st_mtime > stamp.stat().st_mtime + 1
    )


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden folder on the same disk as `folder`, which need not exist yet."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise MesoscaleError(f"Cannot write to {folder}: {nearest.name} is a file, not a folder.")
    prefix = f"{PARTIAL}-{socket.gethostname()}-"
    for left in nearest.glob(f"{prefix}*"):
        if _is_dead(left.name.removeprefix(prefix).partition("-")[0]):
            shutil.rmtree(left, ignore_errors=True)
    try:
        staged = Path(tempfile.mkdtemp(prefix=f"{prefix}{os.getpid()}-", dir=nearest))
    except OSError as error:
        raise MesoscaleError(f"Cannot write to {folder}: {error.strerror}. {REMEDY}") from None
    try:
        yield staged
    finally:
        shutil.rmtree(staged, ignore_errors=True)


def publish(staged: Path, folder: Path, inputs: Sequence[Path]) -> None:
    files = [path.relative_to(staged) for path in staged.rglob("*") if path.is_file()]
    # The workflow may have drawn the figure in a further format, of what is now replaced.
    earlier = [Path("scan.svg")] * is_the_workflows(folder) + [DESCRIPTION]
    inputs = [path for path in inputs if path.exists()]
    for path in (folder / file for file in files):
        if path.is_dir() or (path.exists() and any(map(path.samefile, inputs))):
            what = "a folder" if path.is_dir() else "an input"
            raise MesoscaleError(f"The results would replace {path}, {what}. {REMEDY}")
    with _uninterrupted():
        for file in files:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
        for file in earlier:
            (folder / file).unlink(missing_ok=True)
        for file in sorted(files, key=lambda file: file != STAMP):
            (staged / file).replace(folder / file)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Signals reach the main thread alone. A handler that is not Python's cannot be put back."""
    stops = STOP_SIGNALS if threading.current_thread() is threading.main_thread() else []
    handlers = {stop: own for stop in stops if (own := signal.getsignal(stop)) is not None}
    for stop in handlers:
        signal.signal(stop, signal.SIG_IGN)
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)


def _is_dead(process_id: str) -> bool:
    import psutil

    return process_id.isdecimal() and not psutil.pid_exists(int(process_id))
