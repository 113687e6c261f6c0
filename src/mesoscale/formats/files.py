"""Writing files so that a reader never sees half of one, and knowing them again."""

import glob
import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

PathLike = str | os.PathLike[str]


@contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a hidden path, with the same suffix, that becomes `path` if the block succeeds."""
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    # A job can outlive a killed run, so each writer has a file of its own and clears the others'.
    for leftover in final.parent.glob(f".{glob.escape(final.stem)}.partial-*{final.suffix}"):
        leftover.unlink(missing_ok=True)
    partial = final.with_name(f".{final.stem}.partial-{os.urandom(4).hex()}{final.suffix}")
    try:
        yield partial
        partial.replace(final)
    except OSError as error:
        # A failed write (a full disk, say) does not say which file it was for.
        if error.errno and error.filename is None:
            error.filename = str(final)
        raise
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with atomic_path(path) as partial:
        partial.write_text(text, encoding="utf-8")


def files_of(entry: dict[str, Any]) -> list[str]:
    """Those that a network's entry in a config names."""
    sections = (entry, entry.get("labels", {}), entry.get("coordinates", {}))
    return [section["file"] for section in sections if "file" in section]


def sha256(path: PathLike) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def without_folders(checksums: Mapping[str, str]) -> dict[str, str]:
    """Unless two files would then share a name. Results get passed around, and need not tell the
    folders of their author.
    """
    short = {Path(path).name: checksum for path, checksum in checksums.items()}
    return short if len(short) == len(checksums) else dict(checksums)
