"""NumPy archives that say what they hold and in which format version. Never pickles."""

import json
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import PathLike, atomic_path

FORMAT_VERSION = 3
# What an archive holds: arrays by name, and a JSON document beside them.
Arrays = dict[str, Any]
Facts = dict[str, Any]
# Users save scans themselves, and may pass any file for one. The workflow remakes the rest.
OPENS = "mesoscale.load opens what Scan.save, Scan.write and the command write."
REMAKE = "Delete it and run again: it will be made anew."


@dataclass(frozen=True)
class Rows:
    """A matrix that is written a row at a time, and so never held twice."""

    rows: Sequence[np.ndarray] | np.ndarray
    dtype: np.dtype


def save_archive(path: PathLike, kind: str, arrays: dict[str, Any]) -> None:
    entries = {"kind": kind, "format_version": FORMAT_VERSION, **arrays}
    # Written by hand for the fast compression level. Entries opened by name have no time stamp.
    with (
        atomic_path(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name, array in entries.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                _write(entry, array)


def load_archive(path: PathLike, kind: str, required: Collection[str]) -> dict[str, np.ndarray]:
    with _opened(path, kind) as archive:
        arrays = {name.removesuffix(".npy"): _read(archive, name) for name in archive.namelist()}
    if str(arrays.get("kind")) != kind or "format_version" not in arrays:
        raise unusable(path, f"is not a mesoscale {kind} file", kind)
    check_version(path, int(arrays["format_version"]))
    if missing := set(required) - set(arrays):
        raise unusable(path, f"lacks {', '.join(sorted(missing))}", kind)
    return arrays


def save_facts(path: PathLike, kind: str, facts: Facts, arrays: Arrays) -> None:
    # Users may give NumPy's numbers, which JSON does not know.
    text = json.dumps(facts, default=lambda number: number.item())
    save_archive(path, kind, {"json": np.frombuffer(text.encode(), np.uint8), **arrays})


def load_facts(path: PathLike, kind: str, required: Collection[str]) -> tuple[Facts, Arrays]:
    arrays = load_archive(path, kind, required)
    return json.loads(arrays.pop("json").tobytes()) if "json" in arrays else {}, arrays


def group(arrays: Arrays, key: str) -> Arrays:
    """Those whose names begin with `key` and a slash."""
    start = f"{key}/"
    return {name.removeprefix(start): arrays[name] for name in arrays if name.startswith(start)}


def stored_size(path: PathLike) -> tuple[int, int]:
    """The nodes and edges of a stored network, without unpacking the rest."""
    with _opened(path, "graph") as archive, archive.open("weights.npy") as entry:
        np.lib.format.read_magic(entry)
        shape = np.lib.format.read_array_header_1_0(entry)[0]
        return int(_read(archive, "nodes.npy")), shape[0]


@contextmanager
def _opened(path: PathLike, kind: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, NotImplementedError):
        problem = f"is truncated, damaged or not a mesoscale {kind} file"
        raise unusable(path, problem, kind) from None


def _write(entry: IO[bytes], array: Any) -> None:
    if not isinstance(array, Rows):
        np.lib.format.write_array(entry, np.asanyarray(array), allow_pickle=False)
        return
    shape = (len(array.rows), len(array.rows[0]))
    header = {"descr": array.dtype.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(entry, header)
    for row in array.rows:
        entry.write(row.astype(array.dtype).tobytes())


def _read(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    with archive.open(name) as entry:
        array = np.lib.format.read_array(entry, allow_pickle=False)
        entry.read()  # the checksum is tested at the end
    return array


def check_version(path: PathLike, version: int) -> None:
    if version > FORMAT_VERSION:
        raise MesoscaleError(
            f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade mesoscale."
        )


def unusable(path: PathLike, problem: str, kind: str = "") -> MesoscaleError:
    return MesoscaleError(f"{path} {problem}. {OPENS if kind == 'scan' else REMAKE}")
