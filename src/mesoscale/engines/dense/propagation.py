"""The propagator G and the correlations U = G Gᵀ at any τ, in two reusable matrices."""

import math
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from mesoscale.engines.dense import passes
from mesoscale.engines.dense.objective import magnitude
from mesoscale.engines.dense.operators import Operator
from mesoscale.engines.dense.series import Chebyshev, ExponentialSeries
from mesoscale.engines.dense.spectrum import Ends, spectrum_ends

# G is rescaled beyond e^300, where U would soon overflow. R / Z does not notice.
LARGEST_LOG = 300.0
# Modes that have decayed by e^-45 are below double precision and are left out of the product.
NEGLIGIBLE_LOG = -45.0


class Propagation:
    """Each call overwrites `result` and `spare`, so memory does not grow with the scales.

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
        self._kernel_tau: float | None = None

    @cached_property
    def _ends(self) -> Ends:
        return spectrum_ends(self.operator, self.spare)

    @cached_property
    def _chebyshev(self) -> Chebyshev:
        return Chebyshev(self.operator.symmetric, self._ends.lowest, self._ends.highest)

    @cached_property
    def _modes(self) -> tuple[np.ndarray, np.ndarray]:
        """Ascending eigenvalues, and eigenvectors as rows. They take the place of `spare`."""
        matrix = self.operator.symmetric.toarray(out=self.spare).T
        values, vectors = linalg.eigh(matrix, driver="evd", overwrite_a=True, check_finite=False)
        self.spare = np.empty_like(self.result)
        return values, vectors.T

    def extreme_rates(self) -> tuple[float, float]:
        """The smallest non-zero and the largest eigenvalue."""
        origin = self._ends.lowest if self.operator.dynamics.shifted else 0.0
        return self._ends.slowest - origin, self._ends.highest - origin

    def kernel(self, tau: float) -> np.ndarray:
        """exp(-τ H) of the symmetric form of H, in `result`."""
        if self._kernel_tau != tau:
            self._rescale_for(tau)
            self._exponential(tau, self.log_scale / 2)
            self._kernel_tau = tau
        return self.result

    def correlations(self, tau: float) -> np.ndarray:
        """U, in `result`, symmetric to the last bit."""
        s, zero = self.operator.similarity, np.zeros(self.nodes)
        if self.operator.dynamics.discrete:
            self._stepped(int(tau))
        elif tau == 0 or (s == s[0]).all():
            # G is symmetric, so U is G at twice the time.
            self._rescale_for(tau)
            passes.add_transpose(self._exponential(2 * tau, self.log_scale))
            self.result /= 2
        else:
            # G = S K S⁻¹, so U = S K S⁻² K S.
            kernel, series = self.kernel(tau), self._series(tau, self.log_scale / 2)
            if series and series.cost < self.nodes:
                series.apply(kernel, before=s**-2, after=s, columns=s / 2)
                passes.add_transpose(kernel)
            else:
                passes.scale_and_add(kernel, s, 1 / s, zero, zero, self.spare)
                np.matmul(self.spare, self.spare.T, out=self.result)
        self._kernel_tau = None
        return self.result

    def _rescale_for(self, tau: float) -> None:
        growth = -tau * self._ends.lowest if tau else 0.0
        self.log_scale = 2 * growth if growth > LARGEST_LOG else 0.0

    def _exponential(self, tau: float, shift: float) -> np.ndarray:
        """exp(-τ H - shift) of the symmetric form."""
        if tau == 0:
            return self._identity()
        if series := self._series(tau, shift):
            series.write(self.result)
            return self.result
        values, vectors = self._modes
        logs = -tau * values - shift
        logs = logs[logs >= logs[0] + NEGLIGIBLE_LOG]
        half = np.multiply(
            vectors[: len(logs)], np.exp(logs[:, None] / 2), out=self.spare[: len(logs)]
        )
        return np.matmul(half.T, half, out=self.result)

    def _series(self, tau: float, shift: float = 0) -> ExponentialSeries | None:
        # The eigenvectors themselves cost about half a product for each τ that they serve.
        peak = math.exp(-tau * self._ends.lowest - shift)
        return self._chebyshev.exponential(tau, peak, budget=1.5 * self.nodes)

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

    def _identity(self) -> np.ndarray:
        self.result.fill(0)
        np.fill_diagonal(self.result, 1)
        return self.result


def product(matrix: sparse.csr_array, other: np.ndarray, out: np.ndarray) -> np.ndarray:
    passes.sparse_product(matrix.indptr, matrix.indices, matrix.data, other, out)
    return out
