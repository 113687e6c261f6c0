"""NumPy archives that say what they hold and in which format version. Never pickles."""

import io
import zipfile
import zlib
from collections.abc import Collection
from typing import Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import PathLike, atomic_path

FORMAT_VERSION = 1


def save_archive(path: PathLike, kind: str, arrays: dict[str, Any]) -> None:
    entries = {"kind": kind, "format_version": FORMAT_VERSION, **arrays}
    # Written by hand for the fast compression level, and for bytes free of time stamps.
    with atomic_path(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        for name, array in entries.items():
            buffer = io.BytesIO()
            np.save(buffer, array, allow_pickle=False)
            entry = zipfile.ZipInfo(f"{name}.npy")
            archive.writestr(entry, buffer.getvalue(), zipfile.ZIP_DEFLATED, compresslevel=1)


def load_archive(path: PathLike, kind: str, required: Collection[str]) -> dict[str, np.ndarray]:
    try:
        with zipfile.ZipFile(path) as archive:
            arrays = {
                name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)))
                for name in archive.namelist()
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError):
        raise unusable(path, f"is truncated, damaged or not a mesoscale {kind} file") from None
    if str(arrays.get("kind")) != kind or "format_version" not in arrays:
        raise unusable(path, f"is not a mesoscale {kind} file")
    check_version(path, int(arrays["format_version"]))
    if missing := set(required) - set(arrays):
        raise unusable(path, f"lacks {', '.join(sorted(missing))}")
    return arrays


def check_version(path: PathLike, version: int) -> None:
    if version > FORMAT_VERSION:
        raise MesoscaleError(
            f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade mesoscale."
        )


def unusable(path: PathLike, problem: str) -> MesoscaleError:
    return MesoscaleError(f"{path} {problem}. Delete it and run again: it will be made anew.")
