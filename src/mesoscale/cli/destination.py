"""Where a network's files go. They are written elsewhere, and moved there once all are whole."""

import os
import shutil
import signal
import socket
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.endings import network_name
from mesoscale.pipeline.locations import COMMAND_STAMP, NETWORKS_FOLDER

PARTIAL = ".mesoscale-partial"
REMEDY = "Choose another folder with --output."
STOP_SIGNALS = [stop for stop in signal.Signals if stop.name in ("SIGINT", "SIGTERM", "SIGHUP")]


def distinct_names(files: Sequence[str]) -> list[str]:
    """The workflow's name for each. Namesakes are told apart by their folders, or else numbered."""
    names = [network_name(file) for file in files]
    shared = {name for name, count in Counter(map(str.casefold, names)).items() if count > 1}
    for position, file in enumerate(files):
        if names[position].casefold() in shared and Path(file).parent.name:
            names[position] = network_name(f"{Path(file).parent.name[-25:]}_{Path(file).name}")
    taken: dict[str, str] = {}
    for name in names:
        numbered = (name, *(f"{name[:54]}_{number}" for number in range(2, len(names) + 1)))
        free = next(candidate for candidate in numbered if candidate.casefold() not in taken)
        taken[free.casefold()] = free
    return list(taken.values())


def folders_for(names: Sequence[str], output: Path | None) -> list[Path]:
    if output and len(names) == 1:
        return [output]
    return [(output or NETWORKS_FOLDER) / name for name in names]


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
    # The workflow may have drawn the figure in further formats, of what is now replaced.
    ours = (folder / "stored/findings.npz").exists()
    outdated = [folder / f"scan.{ending}" for ending in ("pdf", "png", "svg") if ours]
    for path in (folder / file for file in files):
        if path.is_dir() or (path.exists() and any(map(path.samefile, inputs))):
            what = "a folder" if path.is_dir() else "an input"
            raise MesoscaleError(f"The results would replace {path}, {what}. {REMEDY}")
    with _uninterrupted():
        for file in files:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
        for path in outdated:
            path.unlink(missing_ok=True)
        for file in sorted(files, key=lambda file: file != COMMAND_STAMP):
            (staged / file).replace(folder / file)


def _is_dead(process_id: str) -> bool:
    import psutil

    return process_id.isdecimal() and not psutil.pid_exists(int(process_id))


@contextmanager
def _uninterrupted() -> Iterator[None]:
    handlers = {stop: signal.signal(stop, signal.SIG_IGN) for stop in STOP_SIGNALS}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
