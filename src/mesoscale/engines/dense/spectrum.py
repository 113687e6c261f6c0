"""The three eigenvalues of H that set the τ grid and bound the series."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import linalg as iterative

from mesoscale.core.adjacency import components
from mesoscale.core.operator import Reversible

# Below this size, or above this density, the whole dense spectrum costs less than Lanczos.
LANCZOS_FROM, LANCZOS_DENSITY = 500, 0.1
# An eigenvalue's error is about the square of this residual.
RESIDUAL = 1e-10
# This share of the highest eigenvalue lifts the zero modes well above rounding.
LIFT = 1e-9


class Ends(NamedTuple):
    lowest: float
    slowest: float  # the first after the zero modes
    highest: float


def spectrum_ends(operator: Reversible, scratch: np.ndarray) -> Ends:
    h, component = operator.symmetric, components(operator.symmetric)
    nodes = len(component)
    if nodes >= LANCZOS_FROM and h.nnz < LANCZOS_DENSITY * nodes**2:
        # A walk or a diffusion conserves one of these in each component: its zero modes.
        for vector in (operator.similarity, 1 / operator.similarity):
            if (np.abs(h @ vector) <= 1e-12 * (abs(h) @ vector)).all():
                # ARPACK's tolerance has an absolute floor. A power of four alters no digit.
                unit = 4.0 ** (math.frexp(abs(h).max())[1] // 2)
                try:
                    ends = _by_lanczos(h / unit, vector, component, scratch)
                    return Ends(*(unit * end for end in ends))
                except (iterative.ArpackError, linalg.LinAlgError):
                    break
    values = linalg.eigvalsh(h.toarray(out=scratch).T, overwrite_a=True, driver="evd")
    return Ends(values[0], values[operator.zero_modes], values[-1])


def _by_lanczos(
    h: sparse.csr_array, conserved: np.ndarray, component: np.ndarray, scratch: np.ndarray
) -> Ends:
    zero_mode = conserved / np.sqrt(np.bincount(component, conserved**2))[component]
    start = np.random.default_rng(0).standard_normal(len(component))

    def largest(product: Callable[[np.ndarray], np.ndarray]) -> float:
        matrix = iterative.LinearOperator(h.shape, product, dtype=float)
        options = {"tol": RESIDUAL, "ncv": 30, "maxiter": len(component) // 20}
        return iterative.eigsh(matrix, 1, which="LA", v0=start, rng=0, **options)[0][0]

    def without_zero_modes(x: np.ndarray) -> np.ndarray:
        return x - zero_mode * np.bincount(component, zero_mode * x)[component]

    def mirrored(x: np.ndarray) -> np.ndarray:
        x = without_zero_modes(x)
        return highest * x - h @ x

    def inverted(x: np.ndarray) -> np.ndarray:
        return without_zero_modes(
            linalg.cho_solve(factor, without_zero_modes(x), check_finite=False)
        )

    highest = largest(h.dot)
    with suppress(iterative.ArpackError):
        return Ends(0.0, highest - largest(mirrored), highest)
    # Under diffusion, hubs stretch the spectrum until its low end is one crowd. The inverse
    # spreads that out, and a factor costs far less than all the eigenvalues.
    lifted = (h + LIFT * highest * sparse.eye_array(len(component))).toarray(out=scratch)
    factor = linalg.cho_factor(lifted.T, overwrite_a=True, check_finite=False)
    return Ends(0.0, 1 / largest(inverted) - LIFT * highest, highest)
