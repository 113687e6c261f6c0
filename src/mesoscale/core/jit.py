"""Numba compilation with a disk cache that needs no writable install folder or home."""

import getpass
import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import IndexDataCacheFile


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """`numba.njit`, cached wherever a cache can be written.

    Numba tests a cache entry against the function's own file only, so a compiled function must
    call no compiled function of another module.
    """
    return _compile(function)


def in_place(function: Callable[..., Any]) -> Callable[..., Any]:
    """`compiled` without reference counting, which costs a third of the optimiser's time.

    The function cannot allocate, and may return arrays only to another `in_place` function.
    """
    return _compile(function, _nrt=False)


def _compile(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    options |= {"nogil": True, "error_model": "numpy"}
    for prepare in (lambda: None, _use_private_cache):
        try:
            prepare()
            dispatcher = numba.njit(cache=True, **options)(function)
        except (RuntimeError, OSError, KeyError):
            continue
        with suppress(AttributeError):  # NUMBA_DISABLE_JIT leaves the plain function
            dispatcher._cache._cache_file.__class__ = _SharedCacheFile
        return dispatcher
    return numba.njit(**options)(function)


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


def _use_private_cache() -> None:
    folder = Path(tempfile.gettempdir()) / f"mesoscale-jit-{getpass.getuser()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    if hasattr(os, "getuid") and folder.lstat().st_uid != os.getuid():
        raise PermissionError(f"{folder} belongs to another user")
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
