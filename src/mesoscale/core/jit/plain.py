"""What `intrinsics` offers, in plain numba: slower, with the same results to the bit."""

import numpy as np
from numba import njit

# A row of a strip is two cache lines: this many columns in single precision, half in double.
LANES = 32
IN_PLACE: dict[str, bool] = {}
ALLOCATING: dict[str, bool] = {}


@njit
def prefetch(array: np.ndarray, index: int) -> None:
    """A hint that `array[index]` will soon be read. The index may be out of range."""


@njit
def zero_row(strip: np.ndarray) -> np.ndarray:
    return np.zeros(strip.shape[1], strip.dtype)


@njit
def add_row(total: np.ndarray, factor: float, strip: np.ndarray, row: int) -> np.ndarray:
    """total + factor * strip[row], which uses `total` up."""
    for lane in range(len(total)):
        total[lane] += factor * strip[row, lane]
    return total


@njit
def store_row(total: np.ndarray, strip: np.ndarray, row: int) -> None:
    for lane in range(len(total)):
        strip[row, lane] = total[lane]
