"""Products of a sparse H with strips of the columns of a dense matrix.

A strip stays in the cache for a whole series, and a row of it stays in registers while its
neighbours' rows are added.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index
from scipy import sparse

from mesoscale.core.jit import add_row, in_place, prefetch, store_row, zero_row
from mesoscale.core.jit.plain import LANES

WIDTH = LANES // 2
ROWS_AHEAD = 16


class Links(NamedTuple):
    """H in CSR form, with its spectrum mapped to [-2, 2]."""

    starts: np.ndarray
    neighbours: np.ndarray
    values: np.ndarray  # two rows: whole, and halved for the step between orders 0 and 1


def links(h: sparse.csr_array) -> Links:
    values = np.array([h.data, 0.5 * h.data])
    return Links(h.indptr.astype(np.uint32), h.indices.astype(np.uint32), values)


def new_strips(count: int, rows: int) -> np.ndarray:
    """They start on a cache line, and hold anything."""
    size = count * rows * WIDTH
    spare = np.empty(size + WIDTH)
    skip = -spare.ctypes.data % 64 // spare.itemsize
    return spare[skip : skip + size].reshape(count, rows, WIDTH)


@in_place
def of_matrix(
    h: Links,
    coefficients: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
    columns: np.ndarray,
    matrix: np.ndarray,
    lefts: np.ndarray,
    strips: np.ndarray,
) -> None:
    """matrix = diag(after) series diag(before) matrix diag(columns), in the strips at `lefts`."""
    nodes = len(matrix)
    for left in lefts:
        width = index(min(WIDTH, nodes - left))
        source, last, older = strips[0], strips[1], strips[2]
        for i in range(nodes):
            fetch(matrix, i + ROWS_AHEAD, left)
            store_row(zero_row(source), source, i)
            for j in range(width):
                source[i, j] = before[i] * matrix[i, index(left) + j]
            store_row(zero_row(source), older, i)
            store_row(add_row(zero_row(source), coefficients[-1], source, i), last, i)
        for order in range(len(coefficients) - 2, -1, -1):
            _clenshaw_step(h, order, coefficients[order], source, last, older)
            last, older = older, last
        for i in range(nodes):
            fetch(matrix, i + ROWS_AHEAD, left)
            for j in range(width):
                matrix[i, index(left) + j] = after[i] * columns[index(left) + j] * last[i, j]


@in_place
def next_term(h: Links, order: int, last: np.ndarray, older: np.ndarray, out: np.ndarray) -> None:
    """out = H last - older"""
    starts, neighbours, values = h.starts, h.neighbours, h.values[int(order == 1)]
    for i in range(len(last)):
        total = add_row(zero_row(older), -1.0, older, i)
        for edge in range(index(starts[i]), index(starts[i + 1])):
            total = add_row(total, values[edge], last, neighbours[edge])
        store_row(total, out, i)


@in_place
def _clenshaw_step(
    h: Links,
    order: int,
    coefficient: float,
    source: np.ndarray,
    last: np.ndarray,
    older: np.ndarray,
) -> None:
    """older = coefficient * source - older + H last"""
    starts, neighbours, values = h.starts, h.neighbours, h.values[int(order == 0)]
    for i in range(len(last)):
        total = add_row(add_row(zero_row(older), coefficient, source, i), -1.0, older, i)
        for edge in range(index(starts[i]), index(starts[i + 1])):
            total = add_row(total, values[edge], last, neighbours[edge])
        store_row(total, older, i)


@in_place(inline=True)
def fetch(matrix: np.ndarray, row: int, left: int) -> None:
    """The processor does not foresee a walk down a strip of a wide matrix."""
    entries = matrix[min(row, len(matrix) - 1)]
    for offset in (0, WIDTH // 2, WIDTH - 1):
        prefetch(entries, left + offset)
