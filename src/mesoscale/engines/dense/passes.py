"""Compiled passes over N × N matrices that NumPy would make with temporaries."""

import numpy as np
from numpy import uint64 as index

from mesoscale.core.jit import in_place

TILE = 32


@in_place
def sparse_product(
    starts: np.ndarray, columns: np.ndarray, values: np.ndarray, dense: np.ndarray, out: np.ndarray
) -> None:
    """out = (a CSR matrix) @ dense, four terms to a pass over a row."""
    width = dense.shape[1]
    for i in range(len(out)):
        row = out[i]
        row[:] = 0
        k, end = starts[i], starts[i + 1]
        while k + 4 <= end:
            a, b, c, d = values[k], values[k + 1], values[k + 2], values[k + 3]
            p, q = dense[columns[k]], dense[columns[k + 1]]
            r, s = dense[columns[k + 2]], dense[columns[k + 3]]
            for j in range(width):
                row[j] += (a * p[j] + b * q[j]) + (c * r[j] + d * s[j])
            k += 4
        for rest in range(k, end):
            a, p = values[rest], dense[columns[rest]]
            for j in range(width):
                row[j] += a * p[j]


@in_place
def add_transpose(matrix: np.ndarray) -> None:
    """matrix += matrix.T"""
    n = len(matrix)
    for top in range(0, n, TILE):
        for left in range(0, top + 1, TILE):
            for i in range(index(top), index(min(top + TILE, n))):
                for j in range(index(left), min(index(left + TILE), i + index(1))):
                    matrix[i, j] = matrix[j, i] = matrix[i, j] + matrix[j, i]


@in_place
def scale_and_add(
    matrix: np.ndarray,
    left: np.ndarray,
    right: np.ndarray,
    p: np.ndarray,
    q: np.ndarray,
    out: np.ndarray,
) -> None:
    """out = (left rightᵀ) ∘ matrix + p qᵀ"""
    for i in range(len(matrix)):
        source, row, factor, term = matrix[i], out[i], left[i], p[i]
        for j in range(len(row)):
            row[j] = (factor * right[j]) * source[j] + term * q[j]


@in_place
def anticommute(matrix: np.ndarray, diagonal: np.ndarray, p: np.ndarray, u: np.ndarray) -> None:
    """matrix = diag(diagonal) matrix + matrix diag(diagonal) + p uᵀ + u pᵀ"""
    for i in range(len(matrix)):
        row, own, p_i, u_i = matrix[i], diagonal[i], p[i], u[i]
        for j in range(len(row)):
            row[j] = (own + diagonal[j]) * row[j] + (p_i * u[j] + u_i * p[j])
