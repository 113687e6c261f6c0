"""The folder of a scan. Its files are written elsewhere, and moved there once all are whole."""

import os
import shutil
import socket
import tempfile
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
    earlier = ("scan.svg", str(DESCRIPTION)) if (folder / FINDINGS).exists() else ()
    inputs = [path for path in inputs if path.exists()]
    for path in (folder / file for file in files):
        if path.is_dir() or (path.exists() and any(map(path.samefile, inputs))):
            what = "a folder" if path.is_dir() else "an input"
            raise MesoscaleError(f"The results would replace {path}, {what}. {REMEDY}")
    for file in files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
    for name in earlier:
        Path(folder, name).unlink(missing_ok=True)
    for file in sorted(files, key=lambda file: file != STAMP):
        (staged / file).replace(folder / file)


def _is_dead(process_id: str) -> bool:
    import psutil

    return process_id.isdecimal() and not psutil.pid_exists(int(process_id))
