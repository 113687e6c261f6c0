"""exp(-τH), and its products, as Chebyshev series in the sparse, symmetric H."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import sparse, special

from mesoscale.core.parallel import thread_count
from mesoscale.engines.dense import strips, triangles

THREADS_FROM = 2000
SMALLEST_COEFFICIENT = 1e-14
# A sparse multiply-add takes about as long as this many inside a BLAS product.
SPARSE_PENALTY = 3


class Chebyshev:
    """Every series here leaves the lowest mode as it is: H counts from its lowest eigenvalue."""

    def __init__(self, symmetric: sparse.csr_array, lowest: float, highest: float) -> None:
        self._nodes = symmetric.shape[0]
        self._radius = (highest - lowest) / 2
        centred = symmetric - (highest + lowest) / 2 * sparse.eye_array(self._nodes)
        self._mapped = sparse.csr_array(centred * (2 / self._radius))
        self._links = strips.links(self._mapped)
        self._term_cost = SPARSE_PENALTY * (symmetric.nnz / self._nodes + 3)

    def coefficients(self, tau: float, products: float) -> np.ndarray | None:
        """None if the series takes longer than that many products of dense matrices."""
        orders = np.arange(int(products * self._nodes / self._term_cost) + 1)
        sizes = special.ive(orders, tau * self._radius)
        if not (sizes[-1] < SMALLEST_COEFFICIENT < sizes[0]):
            return None
        coefficients = (2 * (-1.0) ** orders * sizes)[sizes >= SMALLEST_COEFFICIENT]
        coefficients[0] /= 2
        return coefficients

    def kernels(self, series: Sequence[np.ndarray]) -> np.ndarray:
        """exp(-τH) from the coefficients at each τ, as triangles."""
        sums = self._sums(series)

        def work(lefts: np.ndarray) -> None:
            terms = strips.new_strips(triangles.TERMS_KEPT, self._nodes)
            triangles.sum_kernels(self._links, sums, lefts, terms)

        _share_strips(self._nodes, work)
        return sums.triangles

    def correlations(self, series: Sequence[np.ndarray], similarity: np.ndarray) -> np.ndarray:
        """G Gᵀ from the coefficients at each 2τ, as triangles. G is S exp(-τH) S⁻¹.

        With M = S H S⁻¹, G Gᵀ is exp(-2τL) of the identity, where L X = (M X + X Mᵀ) / 2. The
        eigenvalues of L are means of two of H's, so the same coefficients serve.
        """
        half = sparse.csr_array(self._mapped * (similarity[:, None] / 2) * (1 / similarity))
        sums = self._sums(series)
        terms = strips.new_strips(triangles.TERMS_KEPT, sums.triangles.shape[1])
        room = strips.new_strips(3, triangles.padded(self._nodes))
        triangles.sum_correlations(strips.links(half), sums, terms, room)
        return sums.triangles

    def apply(
        self,
        coefficients: np.ndarray,
        matrix: np.ndarray,
        before: np.ndarray,
        after: np.ndarray,
        columns: np.ndarray,
    ) -> None:
        """matrix = diag(after) series diag(before) matrix diag(columns)"""

        def work(lefts: np.ndarray) -> None:
            terms = self._links, coefficients, before, after, columns
            strips.of_matrix(*terms, matrix, lefts, strips.new_strips(3, self._nodes))

        _share_strips(self._nodes, work)

    def _sums(self, series: Sequence[np.ndarray]) -> triangles.Sums:
        lengths = np.array([len(coefficients) for coefficients in series])
        rows = np.array([np.pad(row, (0, lengths.max() - len(row))) for row in series])
        size = triangles.strip_start(self._nodes, triangles.padded(self._nodes))
        return triangles.Sums(rows, lengths, strips.new_strips(len(series), size))


class Batches:
    """Series that are summed ahead of their use, since many cost little more than one.

    `series` gives the coefficients at a τ, or None. `sum_all` sums up to `room` series.
    """

    def __init__(
        self,
        series: Callable[[float], np.ndarray | None],
        sum_all: Callable[[Sequence[np.ndarray]], np.ndarray],
        room: int,
    ) -> None:
        self._series, self._sum_all, self.room = series, sum_all, room
        self._waiting: dict[float, np.ndarray] = {}

    def write(self, tau: float, expected: list[float], factor: float, out: np.ndarray) -> bool:
        """out = factor times the sum at `tau`. False if there is no series, which frees the batch.

        A new batch takes in the τ that follow this one in `expected`.
        """
        if tau not in self._waiting:
            self._waiting = {}
            if self._series(tau) is None:
                return False
            coming = expected[expected.index(tau) :] if tau in expected else [tau]
            series = {t: found for t in coming if (found := self._series(t)) is not None}
            taus = list(series)[: self.room]
            self._waiting = dict(zip(taus, self._sum_all([series[t] for t in taus]), strict=True))
        triangles.unfold(self._waiting[tau], factor, out)
        return True


def _share_strips(nodes: int, work: Callable[[np.ndarray], None]) -> None:
    """Hands each thread the first columns of its strips."""
    # As many as BLAS takes. Strips are independent, so the count cannot alter a result.
    workers = thread_count() if nodes >= THREADS_FROM else 1
    lefts = np.arange(0, nodes, strips.WIDTH)
    if workers == 1:
        work(lefts)
    else:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(work, np.array_split(lefts, workers)))
