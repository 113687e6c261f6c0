"""The correlations U = G Gᵀ of any operator at any τ, in two reusable matrices."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.operator import Operator
from mesoscale.engines.dense import passes
from mesoscale.engines.dense.objective import magnitude

# G is rescaled beyond e^300, where U would soon overflow. R / Z does not notice.
LARGEST_LOG = 300.0
# Rates that differ by less than this share of the largest differ by rounding.
SAME_RATE = 1e-9


class Propagation:
    """Each call overwrites `result` and `spare`."""

    def __init__(self, operator: Operator) -> None:
        self.operator = operator
        self.nodes = operator.matrix.shape[0]
        self.result = np.empty((self.nodes, self.nodes))
        self.spare = np.empty((self.nodes, self.nodes))
        self.log_scale = 0.0  # the true U is exp(log_scale) times the one computed last

    def extreme_rates(self) -> tuple[float, float]:
        """The slowest and the fastest. A rate that all modes share cancels in U / Z."""
        rates = self._eigenvalues - self._lowest_rate
        fastest = np.abs(rates).max()
        decaying = rates.real[rates.real > SAME_RATE * np.abs(self._eigenvalues).max()]
        if not len(decaying):
            raise MesoscaleError("All modes of the operator decay alike, so it has no time scale.")
        return float(decaying.min()), float(fastest)

    def expect(self, taus: Sequence[float], kernels: bool, correlations: bool) -> None:
        """Say what will be asked for, in order, so that the scales can share their work."""

    def correlations(self, tau: float) -> np.ndarray:
        """U, in `result`, symmetric to the last bit."""
        if self.operator.discrete:
            self._stepped(int(tau))
        else:
            self._rescale_for(tau)
            self._continuous(tau)
        return self.result

    @cached_property
    def _eigenvalues(self) -> np.ndarray:
        return linalg.eigvals(self.operator.matrix.toarray(out=self.spare), overwrite_a=True)

    @property
    def _lowest_rate(self) -> float:
        return float(self._eigenvalues.real.min())

    def _rescale_for(self, tau: float) -> None:
        growth = -tau * self._lowest_rate if tau else 0.0
        self.log_scale = 2 * growth if growth > LARGEST_LOG else 0.0

    def _continuous(self, tau: float) -> None:
        exponent = -tau * self.operator.matrix - self.log_scale / 2 * sparse.eye_array(self.nodes)
        propagator = linalg.expm(exponent.toarray(out=self.spare))
        np.matmul(propagator, propagator.T, out=self.result)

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
