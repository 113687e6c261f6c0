"""The quality matrices: R for the energy methods, and the three baselines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.dynamics import Dynamics
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.methods import DEFAULT_STEPS, stretch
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


class QualityMatrices:
    """The matrices of one dynamics on one graph. Each is valid until the next is asked for."""

    def __init__(self, adjacency: sparse.csr_array, dynamics: Dynamics, inertia: float = 0) -> None:
        self.dynamics = dynamics
        self.operator = Operator(adjacency, dynamics, shared_inertia(dynamics, inertia))
        self.propagation = Propagation(self.operator)

    def tau_grid(self, steps: Sequence[int] = DEFAULT_STEPS, geometric: bool = False) -> np.ndarray:
        """At the shared inertia."""
        if self.dynamics.discrete:
            return np.array(steps, float)
        rates = self.propagation.extreme_rates()
        if geometric:
            return geometric_grid(self.operator.adjacency, self.dynamics, *rates)
        return published_grid(*rates)

    def leakage(
        self, tau: float, null_model: str = "configuration", linearised: bool = False
    ) -> Leakage:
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
        network = product(h, u, self.propagation.spare)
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
        """A - A' / τ, reported over ΣA. At τ = 0 only -A' is left, and it gives singletons."""
        adjacency, degrees, out = (
            self.operator.adjacency,
            self.operator.degrees,
            self.propagation.spare,
        )
        total = float(degrees.sum())
        np.multiply(degrees[:, None], -degrees / (total * (tau or 1)), out=out)
        if tau:
            entries = adjacency.tocoo()
            out[entries.row, entries.col] += entries.data
        return Objective(out, 1.0, out, 0.0, tau, False, total if tau else np.nan, degrees.max())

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
