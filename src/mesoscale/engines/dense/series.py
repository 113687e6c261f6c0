"""exp(-τH) X as a Chebyshev series in the sparse, symmetric H.

X is taken in strips of `LANES` columns. A strip stays in the cache for the whole series, and a
row of it stays in registers while its neighbours' rows are added.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from numpy import uint64 as index
from scipy import sparse, special

from mesoscale.core.jit import LANES, add_row, in_place, store_row, zero_row

THREADS_FROM = 2000
SMALLEST_COEFFICIENT = 1e-14
# A sparse multiply-add takes about as long as this many inside a BLAS product.
SPARSE_PENALTY = 3


@dataclass(frozen=True)
class ExponentialSeries:
    doubled: sparse.csr_array  # H with its spectrum mapped to [-2, 2]
    coefficients: np.ndarray
    cost: float  # the inner dimension of a dense product that takes as long

    def apply(
        self, matrix: np.ndarray, before: np.ndarray, after: np.ndarray, columns: np.ndarray
    ) -> None:
        """matrix = diag(after) exp(-τH) diag(before) matrix diag(columns)"""
        h, nodes = self.doubled, len(matrix)
        workers = _thread_count() if nodes >= THREADS_FROM else 1

        def work(worker: int) -> None:
            size = 3 * nodes * LANES
            spare = np.zeros(size + LANES)
            skip = -spare.ctypes.data % 64 // spare.itemsize  # start on a cache line
            strips = spare[skip : skip + size].reshape(3, nodes, LANES)
            lefts = np.arange(worker * LANES, nodes, workers * LANES)
            terms = (h.indptr, h.indices, h.data, self.coefficients)
            _clenshaw(*terms, matrix, before, after, columns, lefts, strips)

        if workers == 1:
            work(0)
        else:
            with ThreadPoolExecutor(workers) as pool:
                list(pool.map(work, range(workers)))


def _thread_count() -> int:
    """As many as BLAS takes. Strips are independent, so the count cannot alter a result."""
    setting = os.environ.get("OMP_NUM_THREADS", "")
    return max(int(setting) if setting.isdecimal() else min(os.cpu_count() or 1, 8), 1)


class Chebyshev:
    def __init__(self, symmetric: sparse.csr_array, lowest: float, highest: float) -> None:
        nodes = symmetric.shape[0]
        self._radius = (highest - lowest) / 2
        centred = symmetric - (highest + lowest) / 2 * sparse.eye_array(nodes)
        self._doubled = sparse.csr_array(centred * (2 / self._radius))
        self._term_cost = SPARSE_PENALTY * (symmetric.nnz / nodes + 3)

    def exponential(self, tau: float, peak: float, budget: float) -> ExponentialSeries | None:
        """The series whose lowest mode has the factor `peak`; None if it costs over `budget`."""
        orders = np.arange(int(budget / self._term_cost) + 1)
        sizes = special.ive(orders, tau * self._radius)
        if not (sizes[-1] < SMALLEST_COEFFICIENT < sizes[0]):
            return None
        coefficients = (2 * peak * (-1.0) ** orders * sizes)[sizes >= SMALLEST_COEFFICIENT]
        coefficients[0] /= 2
        return ExponentialSeries(self._doubled, coefficients, self._term_cost * len(coefficients))


@in_place
def _clenshaw(
    starts: np.ndarray,
    neighbours: np.ndarray,
    values: np.ndarray,
    coefficients: np.ndarray,
    matrix: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
    columns: np.ndarray,
    lefts: np.ndarray,
    strips: np.ndarray,
) -> None:
    nodes = len(matrix)
    for left in lefts:
        width = index(min(LANES, nodes - left))
        source, last, older = strips[0], strips[1], strips[2]
        for i in range(nodes):
            for j in range(width):
                source[i, j] = before[i] * matrix[i, index(left) + j]
            store_row(zero_row(source), older, i)
            store_row(add_row(zero_row(source), coefficients[-1], source, i), last, i)
        for order in range(len(coefficients) - 2, -1, -1):
            share = 1.0 if order else 0.5
            for i in range(nodes):
                total = add_row(
                    add_row(zero_row(source), coefficients[order], source, i), -1.0, older, i
                )
                for edge in range(index(starts[i]), index(starts[i + 1])):
                    total = add_row(total, share * values[edge], last, neighbours[edge])
                store_row(total, older, i)
            last, older = older, last
        for i in range(nodes):
            for j in range(width):
                matrix[i, index(left) + j] = after[i] * columns[index(left) + j] * last[i, j]
