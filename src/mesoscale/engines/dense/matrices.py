"""The quality matrices: R for the energy methods, and the three baselines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.dynamics import Dynamics
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import DEFAULT_STEPS, stretch
from mesoscale.core.signs import shares
from mesoscale.engines.choice import FULL_SHARE
from mesoscale.engines.dense import passes
from mesoscale.engines.dense.objective import Objective, magnitude
from mesoscale.engines.dense.operators import NullOperator, Operator
from mesoscale.engines.dense.propagation import Propagation, product
from mesoscale.engines.grids import geometric_grid, published_grid


def shared_inertia(dynamics: Dynamics, inertia: float) -> float:
    """The inertia whose linear algebra serves `inertia`."""
    return inertia if dynamics.inertia_power is None else 0.0


@dataclass(frozen=True)
class Leakage:
    """The rates at which correlations leak at one τ, through the network and through its null."""

    dynamics: Dynamics
    tau: float
    network: np.ndarray
    null: np.ndarray
    z: float
    magnitude: float

    def objective(self, inertia: float) -> Objective:
        """R = network - null, with the factors that inertia brings where it is shared."""
        power = self.dynamics.inertia_power
        if power is None:
            a, b = 1.0, 1.0
        elif math.isinf(inertia):
            a, b = 0.0, 1.0  # the limit of R over the null's factor
        else:
            a, b = (1 + inertia) ** (power - 1), (1 + inertia) ** power
        tau = self.tau * stretch(self.dynamics, inertia)
        return Objective(self.network, a, self.null, -b, tau, True, self.z, b * self.magnitude)


@dataclass(frozen=True)
class SignedLeakage:
    """With signs, inertia changes the null's shape. So U is kept, and each null is made from it."""

    operator: Operator
    null_model: str
    tau: float
    network: np.ndarray
    correlations: np.ndarray
    null: np.ndarray  # overwritten by each objective
    z: float

    def objective(self, inertia: float) -> Objective:
        u, null = self.correlations, self.null
        first, second = self.operator.signed_null(self.null_model, inertia)
        np.copyto(null, u)
        passes.anticommute(null, first.diagonal, first.left, first.right @ u)
        passes.anticommute(null, second.diagonal + 0.5, second.left, second.right @ u)
        largest = max(magnitude(self.network), magnitude(null))
        at_inertia = Leakage(self.operator.dynamics, self.tau, self.network, null, self.z, largest)
        return at_inertia.objective(inertia)


class QualityMatrices:
    """The matrices of one dynamics on one graph. Each is valid until the next is asked for."""

    def __init__(
        self,
        adjacency: sparse.csr_array,
        dynamics: Dynamics,
        inertia: float = 0,
        correlations: bool = False,
    ) -> None:
        self.dynamics, self._correlations = dynamics, correlations
        self.operator = Operator(adjacency, dynamics, shared_inertia(dynamics, inertia))
        self.propagation = Propagation(self.operator)

    def tau_grid(self, steps: Sequence[int] = DEFAULT_STEPS, geometric: bool = False) -> np.ndarray:
        """At the shared inertia."""
        if self.dynamics.discrete:
            return np.array(steps, float)
        rates = self.propagation.extreme_rates()
        if geometric:
            adjacency = self.operator.adjacency
            return geometric_grid(adjacency, self.dynamics, *rates, self._correlations)
        return published_grid(*rates)

    def leakage(
        self, tau: float, null_model: str = "configuration", linearised: bool = False
    ) -> Leakage | SignedLeakage:
        if linearised and self.dynamics.discrete:
            raise MesoscaleError(f"{self.dynamics.name} has whole steps and no linearised form.")
        u = self.propagation.correlations(tau)
        z = float(np.trace(u))
        h, null = self.operator.matrix, self.operator.null(null_model)
        if linearised:
            # R⁰ - τR¹ is R with U to first order. Z stays exact: its first order turns negative.
            first_order = sparse.eye_array(len(u)) - tau * (h + h.T)
            sparse.csr_array(first_order).toarray(out=u)
            z = z if self.propagation.log_scale == 0 else np.inf
        if self._full_h is None:
            network = product(h, u, self.propagation.spare)
        else:
            network = np.matmul(self._full_h, u, out=self.propagation.spare)
        if self.operator.signed:
            passes.add_transpose(network)
            return SignedLeakage(self.operator, null_model, tau, network, u, self._signed_null, z)
        if self.dynamics.discrete:
            network = self._discrete_leakage(network, u, null)
        else:
            passes.add_transpose(network)
            passes.anticommute(u, null.diagonal, null.left, null.right @ u)
        largest = max(magnitude(network), magnitude(u))
        return Leakage(self.dynamics, tau, network, u, z, largest)

    def markov_stability(self, tau: float) -> Objective:
        """G diag(p) - p pᵀ, with p the stationary distribution."""
        stationary = self.operator.similarity**2 / (self.operator.similarity**2).sum()
        kernel, root = self.propagation.kernel(tau), np.sqrt(stationary)
        out = self.propagation.spare  # only now: the first kernel may keep it for eigenvectors
        passes.scale_and_add(kernel, root, root, -stationary, stationary, out)
        return Objective(out, 1.0, out, 0.0, tau, False, 1.0, stationary.max())

    def multiscale_modularity(self, tau: float) -> Objective:
        """A - A' / τ, reported over ΣA. At τ = 0 only -A' is left, and it gives singletons.

        With signs, τ divides the positive part of A' alone: the negative part draws nodes together,
        and would join them all at small τ.
        """
        adjacency, degrees, out = (
            self.operator.adjacency,
            self.operator.degrees,
            self.propagation.spare,
        )
        total = float(degrees.sum())
        positive, negative = self.operator.degrees_by_sign
        np.multiply(positive[:, None], -positive / ((positive.sum() or 1) * (tau or 1)), out=out)
        if tau and self.operator.signed:
            ones = np.ones(len(out))
            passes.scale_and_add(out, ones, ones, negative, shares(negative), out)
        if tau:
            entries = adjacency.tocoo()
            out[entries.row, entries.col] += entries.data
        return Objective(out, 1.0, out, 0.0, tau, False, total if tau else np.nan, degrees.max())

    @cached_property
    def _full_h(self) -> np.ndarray | None:
        """H as an array, for the networks that come as full matrices."""
        h = self.operator.matrix
        full = h.nnz > FULL_SHARE * h.shape[0] ** 2 and (self._correlations or self.operator.signed)
        return h.toarray() if full else None

    @cached_property
    def _signed_null(self) -> np.ndarray:
        return np.empty_like(self.propagation.result)

    def _discrete_leakage(self, hu: np.ndarray, u: np.ndarray, null: NullOperator) -> np.ndarray:
        """-H U Hᵀ, while U becomes -H' U H'ᵀ."""
        network = product(-self.operator.matrix / 2, np.ascontiguousarray(hu.T), hu)
        passes.add_transpose(network)  # symmetric to the last bit
        uq = null.right @ u
        cross = null.diagonal * uq + null.left * (null.right @ uq) / 2
        zero = np.zeros(len(u))
        passes.scale_and_add(u, -null.diagonal, null.diagonal, zero, zero, u)
        passes.anticommute(u, zero + 0.5, -null.left, cross)
        return network
