"""The propagator G and the correlations U = G Gᵀ at any τ, in two reusable matrices."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from scipy import linalg, sparse

from mesoscale.core.memory import WHOLE_GRID_NODES
from mesoscale.engines.dense import passes
from mesoscale.engines.dense.batches import Batches
from mesoscale.engines.dense.objective import magnitude
from mesoscale.engines.dense.operators import Operator
from mesoscale.engines.dense.series import Chebyshev
from mesoscale.engines.dense.spectrum import Ends, spectrum_ends

# G is rescaled beyond e^300, where U would soon overflow. R / Z does not notice.
LARGEST_LOG = 300.0
# Modes that have decayed by e^-45 are below double precision and are left out of the product.
NEGLIGIBLE_LOG = -45.0
# How many τ are summed together, up to WHOLE_GRID_NODES and beyond.
WHOLE_GRID, FEW_SCALES = 20, 3
# The longest series that pay, in products of dense matrices. The eigenvectors cost about six, and
# each τ one more. A series for U takes twice as long a term, and competes with one product a τ.
SERIES_BESIDE_EIGENVECTORS, SERIES_INSTEAD_OF_THEM, SERIES_FOR_U = 1.5, 6, 3
# The error of the series for U can grow with the ratio of the degrees, and G's with its root only.
WIDEST_DEGREES_FOR_U = 1000


class Propagation:
    """Each call overwrites `result` and `spare`. Beside them, one batch of series waits for use.

    A continuous G comes from the eigenvectors or from a Chebyshev series in the sparse H,
    whichever takes fewer operations. The choice depends on the graph and τ alone, so a matrix
    has the same bits whatever else is computed with it.
    """

    def __init__(self, operator: Operator) -> None:
        self.operator = operator
        self.nodes = len(operator.degrees)
        self.result = np.empty((self.nodes, self.nodes))
        self.spare = np.empty((self.nodes, self.nodes))
        self.log_scale = 0.0  # the true U is exp(log_scale) times the one computed last
        self._symmetric = (operator.similarity == operator.similarity[0]).all()
        self._kernel_tau: float | None = None
        self._expected_kernels: list[float] = []
        self._expected_correlations: list[float] = []  # each as 2τ

    @cached_property
    def _ends(self) -> Ends:
        return spectrum_ends(self.operator, self.spare)

    @cached_property
    def _chebyshev(self) -> Chebyshev:
        return Chebyshev(self.operator.symmetric, self._ends.lowest, self._ends.highest)

    @cached_property
    def _series_suffice(self) -> bool:
        """Whether one batch reaches the slowest scale for less than the eigenvectors cost."""
        slowest, _ = self.extreme_rates()
        if self.nodes > WHOLE_GRID_NODES or slowest <= 0:
            return False
        return self._chebyshev.coefficients(1 / slowest, SERIES_INSTEAD_OF_THEM) is not None

    @cached_property
    def _kernels(self) -> Batches:
        budget = SERIES_INSTEAD_OF_THEM if self._series_suffice else SERIES_BESIDE_EIGENVECTORS
        room = WHOLE_GRID if self.nodes <= WHOLE_GRID_NODES else FEW_SCALES
        series = partial(self._chebyshev.coefficients, products=budget)
        return Batches(series, self._chebyshev.kernels, room)

    @cached_property
    def _correlations(self) -> Batches | None:
        degrees = self.operator.degrees
        if degrees.max() > WIDEST_DEGREES_FOR_U * degrees.min() or not self._series_suffice:
            return None
        series = partial(self._chebyshev.coefficients, products=SERIES_FOR_U)
        sum_all = partial(self._chebyshev.correlations, similarity=self.operator.similarity)
        return Batches(series, sum_all, WHOLE_GRID)

    @cached_property
    def _modes(self) -> tuple[np.ndarray, np.ndarray]:
        """Ascending eigenvalues, and eigenvectors as rows. They take the place of `spare`."""
        matrix = self.operator.symmetric.toarray(out=self.spare).T
        values, vectors = linalg.eigh(matrix, driver="evd", overwrite_a=True, check_finite=False)
        self.spare = np.empty_like(self.result)
        if self.nodes > WHOLE_GRID_NODES:
            self._kernels.room = 1  # a second grid's batch would not fit beside them
        return values, vectors.T

    def extreme_rates(self) -> tuple[float, float]:
        """The smallest non-zero and the largest eigenvalue."""
        origin = self._ends.lowest if self.operator.dynamics.shifted else 0.0
        return self._ends.slowest - origin, self._ends.highest - origin

    def expect(self, taus: Sequence[float], kernels: bool, correlations: bool) -> None:
        """Say what will be asked for, in order, so that the series can share their terms."""
        multiples = [1] * kernels + [2 if self._symmetric else 1] * correlations
        self._expected_kernels = [n * tau for tau in taus if tau for n in multiples]
        self._expected_correlations = [2 * tau for tau in taus if tau]

    def kernel(self, tau: float) -> np.ndarray:
        """exp(-τ H) of the symmetric form of H, in `result`."""
        if self._kernel_tau != tau:
            self._rescale_for(tau)
            self._exponential(tau, self.log_scale / 2)
            self._kernel_tau = tau
        return self.result

    def correlations(self, tau: float) -> np.ndarray:
        """U, in `result`, symmetric to the last bit."""
        if self.operator.dynamics.discrete:
            self._stepped(int(tau))
        else:
            self._rescale_for(tau)
            if tau == 0 or self._symmetric:
                # G is symmetric, so U is G at twice the time.
                self._exponential(2 * tau, self.log_scale)
            else:
                self._lopsided_correlations(tau)
        self._kernel_tau = None
        return self.result

    def _lopsided_correlations(self, tau: float) -> None:
        batches, peak = self._correlations, self._peak(2 * tau, self.log_scale)
        if batches and batches.write(2 * tau, self._expected_correlations, peak, self.result):
            return
        # G = S K S⁻¹, so U = S K S⁻² K S.
        s, zero = self.operator.similarity, np.zeros(self.nodes)
        kernel, series = self.kernel(tau), self._chebyshev.coefficients(tau, products=1)
        if series is not None:
            series *= self._peak(tau, self.log_scale / 2)
            self._chebyshev.apply(series, kernel, before=s**-2, after=s, columns=s / 2)
            passes.add_transpose(kernel)
        else:
            passes.scale_and_add(kernel, s, 1 / s, zero, zero, self.spare)
            np.matmul(self.spare, self.spare.T, out=self.result)

    def _rescale_for(self, tau: float) -> None:
        growth = -tau * self._ends.lowest if tau else 0.0
        self.log_scale = 2 * growth if growth > LARGEST_LOG else 0.0

    def _exponential(self, tau: float, shift: float) -> None:
        """exp(-τ H - shift) of the symmetric form, in `result`."""
        if tau == 0:
            self._identity()
            return
        if self._kernels.write(tau, self._expected_kernels, self._peak(tau, shift), self.result):
            return
        values, vectors = self._modes
        logs = -tau * values - shift
        logs = logs[logs >= logs[0] + NEGLIGIBLE_LOG]
        half = np.multiply(
            vectors[: len(logs)], np.exp(logs[:, None] / 2), out=self.spare[: len(logs)]
        )
        np.matmul(half.T, half, out=self.result)

    def _peak(self, tau: float, shift: float) -> float:
        """The factor of the lowest mode, which the series leave out."""
        return math.exp(-tau * self._ends.lowest - shift)

    def _stepped(self, steps: int) -> None:
        self.log_scale = 0.0
        self._identity()
        for _ in range(steps):
            product(self.operator.matrix, self.result, self.spare)
            self.result, self.spare = self.spare, self.result
            largest = magnitude(self.result)
            if abs(math.log(largest)) > LARGEST_LOG:
                self.result /= largest
                self.log_scale += 2 * math.log(largest)
        if steps:
            np.matmul(self.result, self.result.T, out=self.spare)
            self.result, self.spare = self.spare, self.result

    def _identity(self) -> None:
        self.result.fill(0)
        np.fill_diagonal(self.result, 1)


def product(matrix: sparse.csr_array, other: np.ndarray, out: np.ndarray) -> np.ndarray:
    passes.sparse_product(matrix.indptr, matrix.indices, matrix.data, other, out)
    return out
