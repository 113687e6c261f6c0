"""A disk cache of compiled code that jobs can share. It rests on numba's private classes."""

import getpass
import hashlib
import inspect
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import IndexDataCacheFile

from mesoscale.core.imports import imported_files, reach


def cached(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """`numba.njit`, cached wherever a cache can be written."""
    for prepare in (lambda: None, _use_private_folder):
        try:
            prepare()
            dispatcher = numba.njit(cache=True, **options)(function)
            stamp = _source_stamp(Path(inspect.getfile(function)))
        except (RuntimeError, OSError, KeyError):
            continue
        entries = dispatcher._cache._cache_file
        entries.__class__, entries._source_stamp = _SharedCacheFile, stamp
        return dispatcher
    return numba.njit(**options)(function)


def self_test() -> bool:
    probe: Any = cached(lambda number: number + 1)
    return probe(1) == 2


@cache
def _source_stamp(source: Path) -> str:
    """Covers what the file imports from this package, where numba's covers only the file.

    Compiled code holds copies of the functions that it calls and the constants that it reads.
    """
    files = reach(source, imported_files)
    return "".join(sorted(hashlib.sha256(path.read_bytes()).hexdigest() for path in files))


class _SharedCacheFile(IndexDataCacheFile):
    """Names each entry after what it holds.

    Numba numbers entries in an index that it does not lock, so jobs that compile side by side
    can be handed the code of another signature, or of an older source file.
    """

    def load(self, key: Any) -> Any:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            return self._load_data(self._name(key))

    def save(self, key: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk or quota costs time, not the job
            self._save_data(self._name(key), data)

    def _name(self, key: Any) -> str:
        digest = hashlib.sha256(repr((self._version, self._source_stamp, key)).encode())
        return self._data_name(int.from_bytes(digest.digest()[:8]))


def _use_private_folder() -> None:
    folder = Path(tempfile.gettempdir()) / f"mesoscale-jit-{getpass.getuser()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    if hasattr(os, "getuid") and folder.lstat().st_uid != os.getuid():
        raise PermissionError(f"{folder} belongs to another user")
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
