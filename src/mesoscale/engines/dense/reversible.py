"""The faster routes to G and U, for an operator that is similar to a symmetric matrix."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from scipy import linalg

from mesoscale.core.memory import WHOLE_GRID_NODES
from mesoscale.core.operator import Operator, Reversible
from mesoscale.engines.dense import passes
from mesoscale.engines.dense.propagation import Propagation
from mesoscale.engines.dense.series import Batches, Chebyshev
from mesoscale.engines.dense.spectrum import Ends, spectrum_ends

# Modes that have decayed by e^-45 are below double precision and are left out of the product.
NEGLIGIBLE_LOG = -45.0
# How many τ are summed together, up to WHOLE_GRID_NODES and beyond.
WHOLE_GRID, FEW_SCALES = 20, 3
# The longest series that pay, in products of dense matrices. The eigenvectors cost about six, and
# each τ one more. A series for U takes twice as long a term, and competes with one product a τ.
SERIES_BESIDE_EIGENVECTORS, SERIES_INSTEAD_OF_THEM, SERIES_FOR_U = 1.5, 6, 3
# The error of the series for U can grow with the ratio of the degrees, and G's with its root only.
WIDEST_DEGREES_FOR_U = 1000


class ReversiblePropagation(Propagation):
    """Beside `result` and `spare`, one batch of series waits for use.

    A continuous G comes from the eigenvectors or from a Chebyshev series in the sparse H,
    whichever takes fewer operations. The choice depends on the graph and τ alone, so a matrix
    has the same bits whatever else is computed with it.
    """

    def __init__(self, operator: Operator, reversible: Reversible) -> None:
        super().__init__(operator)
        self._form, self.similarity = reversible, reversible.similarity
        self._symmetric = (self.similarity == self.similarity[0]).all()
        self._kernel_tau: float | None = None
        self._expected_kernels: list[float] = []
        self._expected_correlations: list[float] = []  # each as 2τ

    @cached_property
    def _ends(self) -> Ends:
        return spectrum_ends(self._form, self.spare)

    @cached_property
    def _chebyshev(self) -> Chebyshev:
        return Chebyshev(self._form.symmetric, self._ends.lowest, self._ends.highest)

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
        degrees = self.similarity**2  # or their inverses
        if degrees.max() > WIDEST_DEGREES_FOR_U * degrees.min() or not self._series_suffice:
            return None
        series = partial(self._chebyshev.coefficients, products=SERIES_FOR_U)
        sum_all = partial(self._chebyshev.correlations, similarity=self.similarity)
        return Batches(series, sum_all, WHOLE_GRID)

    @cached_property
    def _modes(self) -> tuple[np.ndarray, np.ndarray]:
        """Ascending eigenvalues, and eigenvectors as rows. They take the place of `spare`."""
        matrix = self._form.symmetric.toarray(out=self.spare).T
        values, vectors = linalg.eigh(matrix, driver="evd", overwrite_a=True, check_finite=False)
        self.spare = np.empty_like(self.result)
        if self.nodes > WHOLE_GRID_NODES:
            self._kernels.room = 1  # a second grid's batch would not fit beside them
        return values, vectors.T

    def extreme_rates(self) -> tuple[float, float]:
        origin = 0.0 if self._form.starts_at_zero else self._ends.lowest
        return self._ends.slowest - origin, self._ends.highest - origin

    def expect(self, taus: Sequence[float], kernels: bool, correlations: bool) -> None:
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

    def _continuous(self, tau: float) -> None:
        if tau == 0 or self._symmetric:
            # G is symmetric, so U is G at twice the time.
            self._exponential(2 * tau, self.log_scale)
        else:
            self._lopsided_correlations(tau)
        self._kernel_tau = None

    def _lopsided_correlations(self, tau: float) -> None:
        batches, peak = self._correlations, self._peak(2 * tau, self.log_scale)
        if batches and batches.write(2 * tau, self._expected_correlations, peak, self.result):
            return
        # G = S K S⁻¹, so U = S K S⁻² K S.
        s, zero = self.similarity, np.zeros(self.nodes)
        kernel, series = self.kernel(tau), self._chebyshev.coefficients(tau, products=1)
        if series is not None:
            series *= self._peak(tau, self.log_scale / 2)
            self._chebyshev.apply(series, kernel, before=s**-2, after=s, columns=s / 2)
            passes.add_transpose(kernel)
        else:
            passes.scale_and_add(kernel, s, 1 / s, zero, zero, self.spare)
            np.matmul(self.spare, self.spare.T, out=self.result)

    @property
    def _lowest_rate(self) -> float:
        return self._ends.lowest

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
