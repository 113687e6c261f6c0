"""Compilation with numba.

Only `cache` and `intrinsics` use what is private to numba or LLVM. Each has a plain fallback, so
that a numba which has changed makes the package slower and does not break it.
"""

import warnings
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

import numba

from mesoscale.core.jit import plain
from mesoscale.core.jit.plain import LANES

__all__ = ["LANES", "add_row", "compiled", "in_place", "prefetch", "store_row", "zero_row"]

# The tests run on this version. With any other, the private parts test themselves on import.
TESTED_NUMBA = "0.68."


def _cache() -> ModuleType:
    from mesoscale.core.jit import cache

    return cache


def _intrinsics() -> ModuleType:
    from mesoscale.core.jit import intrinsics

    return intrinsics


def _if_it_works(load: Callable[[], ModuleType], loss: str) -> ModuleType | None:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return None
    try:
        module = load()
        if numba.__version__.startswith(TESTED_NUMBA) or module.self_test():
            return module
        cause = "a wrong result"
    except Exception as error:  # there is no telling how a private interface breaks
        cause = type(error).__name__
    warnings.warn(
        f"With numba {numba.__version__}, mesoscale {loss} ({cause}). The results are the same. "
        f"Install numba {TESTED_NUMBA}* for full speed.",
        RuntimeWarning,
        stacklevel=2,
    )
    return None


_disk = _if_it_works(_cache, "compiles its code anew in every process")
_machine = _if_it_works(_intrinsics, "runs slower code") or plain

prefetch = _machine.prefetch
zero_row, add_row, store_row = _machine.zero_row, _machine.add_row, _machine.store_row


def compiled(
    function: Callable[..., Any] | None = None, *, inline: bool = False, fastmath: bool = False
) -> Callable[..., Any]:
    """`numba.njit`, cached on disk and free of the GIL: `@compiled` or `@compiled(inline=True)`.

    An `inline` function becomes part of each caller, and takes on the caller's options there.
    """
    return _decorate(function, inline, fastmath=fastmath, **_machine.ALLOCATING)


def in_place(
    function: Callable[..., Any] | None = None, *, inline: bool = False, fastmath: bool = False
) -> Callable[..., Any]:
    """`compiled` without reference counting, which costs a third of the optimiser's time.

    The function cannot allocate, and may return arrays only to another `in_place` function.
    """
    return _decorate(function, inline, fastmath=fastmath, **_machine.IN_PLACE)


def _decorate(function: Any, inline: bool, **options: Any) -> Callable[..., Any]:
    options |= {"inline": "always" if inline else "never", "nogil": True, "error_model": "numpy"}
    decorator = partial(_disk.cached, **options) if _disk else numba.njit(**options)
    return decorator if function is None else decorator(function)
