"""exp(-τH) X as a Chebyshev series in the sparse, symmetric H."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from mesoscale.engines.dense import strips

THREADS_FROM = 2000
SMALLEST_COEFFICIENT = 1e-14
# A sparse multiply-add takes about as long as this many inside a BLAS product.
SPARSE_PENALTY = 3


@dataclass(frozen=True)
class ExponentialSeries:
    rows: strips.Links  # of H, with its spectrum mapped to [-2, 2]
    columns: strips.Links
    coefficients: np.ndarray
    cost: float  # the inner dimension of a dense product that takes as long

    def write(self, out: np.ndarray) -> None:
        """out = exp(-τH)"""

        def work(lefts: np.ndarray) -> None:
            room = strips.new_strips(len(out)), np.empty(len(out), np.int32)
            strips.of_identity(self.rows, self.columns, self.coefficients, out, lefts, *room)

        _share_strips(len(out), work)

    def apply(
        self, matrix: np.ndarray, before: np.ndarray, after: np.ndarray, columns: np.ndarray
    ) -> None:
        """matrix = diag(after) exp(-τH) diag(before) matrix diag(columns)"""

        def work(lefts: np.ndarray) -> None:
            terms = self.rows, self.coefficients, before, after, columns
            strips.of_matrix(*terms, matrix, lefts, strips.new_strips(len(matrix)))

        _share_strips(len(matrix), work)


def _share_strips(nodes: int, work: Callable[[np.ndarray], None]) -> None:
    """Hands each thread the first columns of its strips."""
    workers = _thread_count() if nodes >= THREADS_FROM else 1
    lefts = np.arange(0, nodes, strips.WIDTH)
    if workers == 1:
        work(lefts)
    else:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(work, np.array_split(lefts, workers)))


def _thread_count() -> int:
    """As many as BLAS takes. Strips are independent, so the count cannot alter a result."""
    setting = os.environ.get("OMP_NUM_THREADS", "")
    return max(int(setting) if setting.isdecimal() else min(os.cpu_count() or 1, 8), 1)


class Chebyshev:
    def __init__(self, symmetric: sparse.csr_array, lowest: float, highest: float) -> None:
        nodes = symmetric.shape[0]
        self._radius = (highest - lowest) / 2
        centred = symmetric - (highest + lowest) / 2 * sparse.eye_array(nodes)
        doubled = sparse.csr_array(centred * (2 / self._radius))
        self._links = strips.links(doubled), strips.links(doubled.T.tocsr())
        self._term_cost = SPARSE_PENALTY * (symmetric.nnz / nodes + 3)

    def exponential(self, tau: float, peak: float, budget: float) -> ExponentialSeries | None:
        """The series whose lowest mode has the factor `peak`; None if it costs over `budget`."""
        orders = np.arange(int(budget / self._term_cost) + 1)
        sizes = special.ive(orders, tau * self._radius)
        if not (sizes[-1] < SMALLEST_COEFFICIENT < sizes[0]):
            return None
        coefficients = (2 * peak * (-1.0) ** orders * sizes)[sizes >= SMALLEST_COEFFICIENT]
        coefficients[0] /= 2
        return ExponentialSeries(*self._links, coefficients, self._term_cost * len(coefficients))
