"""Clenshaw's recurrence for a Chebyshev series in a sparse H, on strips of a dense matrix.

A strip stays in the cache for the whole series, and a row of it stays in registers while its
neighbours' rows are added. Each sum takes its terms in the order of the nodes, so skipping
those that are zero alters no bit.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index
from scipy import sparse

from mesoscale.core.jit import LANES, add_row, in_place, prefetch, store_row, zero_row

WIDTH = LANES // 2
# While less than this share of a strip's rows is other than zero, spreading those costs least.
SPARSE_SHARE = 0.35
ROWS_AHEAD = 16


class Links(NamedTuple):
    """H or its transpose in CSR form."""

    starts: np.ndarray
    neighbours: np.ndarray
    values: np.ndarray  # two rows: whole, and halved for the last step


def links(h: sparse.csr_array) -> Links:
    values = np.array([h.data, 0.5 * h.data])
    return Links(h.indptr.astype(np.uint32), h.indices.astype(np.uint32), values)


def new_strips(nodes: int) -> np.ndarray:
    """The three that a series needs, starting on a cache line."""
    size = 3 * nodes * WIDTH
    spare = np.zeros(size + WIDTH)
    skip = -spare.ctypes.data % 64 // spare.itemsize
    return spare[skip : skip + size].reshape(3, nodes, WIDTH)


@in_place
def of_matrix(
    rows: Links,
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
            _fetch(matrix, i + ROWS_AHEAD, left)
            for j in range(width):
                source[i, j] = before[i] * matrix[i, index(left) + j]
            store_row(zero_row(source), older, i)
            store_row(add_row(zero_row(source), coefficients[-1], source, i), last, i)
        for order in range(len(coefficients) - 2, -1, -1):
            _step(rows, order, coefficients[order], source, 0, last, older)
            last, older = older, last
        for i in range(nodes):
            _fetch(matrix, i + ROWS_AHEAD, left)
            for j in range(width):
                matrix[i, index(left) + j] = after[i] * columns[index(left) + j] * last[i, j]


@in_place
def of_identity(
    rows: Links,
    columns: Links,
    coefficients: np.ndarray,
    out: np.ndarray,
    lefts: np.ndarray,
    strips: np.ndarray,
    reached: np.ndarray,
) -> None:
    """out = the series itself, in the strips at `lefts`. `reached` is room for a number a node."""
    nodes, top = len(out), len(coefficients) - 1
    for left in lefts:
        width = min(WIDTH, nodes - left)
        source, last, older = strips[0][:width], strips[1], strips[2]
        for i in range(nodes):
            store_row(zero_row(source), last, i)
            store_row(zero_row(source), older, i)
            reached[i] = -1  # the highest order at which row i is not zero
        for j in range(width):
            source[j, j], last[left + j, j], reached[left + j] = 1, coefficients[top], top
        count = width
        for order in range(top - 1, -1, -1):
            if count < SPARSE_SHARE * nodes:
                terms = (order, coefficients[order], source, left, last, older)
                count += _spread(columns, reached, *terms)
            else:
                _step(rows, order, coefficients[order], source, left, last, older)
            last, older = older, last
        for i in range(nodes):
            _fetch(out, i + ROWS_AHEAD, left)
            for j in range(index(width)):
                out[i, index(left) + j] = last[i, j]


@in_place
def _step(
    rows: Links,
    order: int,
    coefficient: float,
    source: np.ndarray,
    first: int,
    last: np.ndarray,
    older: np.ndarray,
) -> None:
    """older = coefficient * source - older + H last. `source` starts at row `first`."""
    starts, neighbours, values = rows.starts, rows.neighbours, rows.values[int(order == 0)]
    for i in range(len(last)):
        total = _own_terms(i, coefficient, source, first, older)
        for edge in range(index(starts[i]), index(starts[i + 1])):
            total = add_row(total, values[edge], last, neighbours[edge])
        store_row(total, older, i)


@in_place
def _spread(
    columns: Links,
    reached: np.ndarray,
    order: int,
    coefficient: float,
    source: np.ndarray,
    first: int,
    last: np.ndarray,
    older: np.ndarray,
) -> int:
    """`_step` from the rows that are not zero. Returns how many more there now are."""
    starts, neighbours, values = columns.starts, columns.neighbours, columns.values[int(order == 0)]
    count = 0
    for i in range(len(last)):
        if reached[i] > order:
            store_row(_own_terms(i, coefficient, source, first, older), older, i)
    for k in range(len(last)):
        if reached[k] > order:
            for edge in range(index(starts[k]), index(starts[k + 1])):
                i = neighbours[edge]
                total = add_row(zero_row(last), 1.0, older, i)
                store_row(add_row(total, values[edge], last, k), older, i)
                count += reached[i] < 0
                reached[i] = max(reached[i], order)
    return count


@in_place(inline=True)
def _own_terms(
    i: int, coefficient: float, source: np.ndarray, first: int, older: np.ndarray
) -> np.ndarray:
    total, row = zero_row(older), i - first
    if 0 <= row < len(source):
        total = add_row(total, coefficient, source, row)
    return add_row(total, -1.0, older, i)


@in_place(inline=True)
def _fetch(matrix: np.ndarray, row: int, left: int) -> None:
    """The processor does not foresee a walk down a strip of a wide matrix."""
    entries = matrix[min(row, len(matrix) - 1)]
    for offset in (0, WIDTH // 2, WIDTH - 1):
        prefetch(entries, left + offset)
