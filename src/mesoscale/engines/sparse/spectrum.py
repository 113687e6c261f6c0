"""The slowest and the fastest rate of a walk, by Lanczos within a budget of work."""

from collections.abc import Collection

import numpy as np
from scipy import linalg, sparse

from mesoscale.core.adjacency import with_isolated_loops
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.parallel import checkpoint
from mesoscale.core.signs import camps, strengths
from mesoscale.engines.grids import geometric_grid, published_grid

# Small graphs converge well within this many visits to an edge. On a large one the grid needs
# a few digits only, and the ends found lie inside the true ones.
EDGE_VISITS = 2e8
FEWEST_STEPS = 30
CHECK_EVERY = 10
CONVERGED = 1e-10


def tau_grids(network: Network, methods: Collection[Method]) -> dict[Method, np.ndarray]:
    """Times without inertia."""
    adjacency, grids = with_isolated_loops(network.adjacency), {}
    for dynamics in {method.dynamics for method in methods}:
        walk = dynamics.operator(adjacency).walk
        assert walk
        ends = extreme_rates(adjacency, walk.capacity, network.component)
        for method in methods:
            if method.dynamics == dynamics and method.geometric:
                grids[method] = geometric_grid(network.kind, walk, *ends)
            elif method.dynamics == dynamics:
                grids[method] = published_grid(*ends)
    return grids


def extreme_rates(
    adjacency: sparse.csr_array, capacity: np.ndarray, component: np.ndarray
) -> tuple[float, float]:
    """The smallest non-zero and the largest eigenvalue of (D - A) / capacity."""
    nodes, root = len(capacity), np.sqrt(capacity)
    rates = strengths(adjacency) / capacity
    conserved = camps(adjacency) * root / np.sqrt(np.bincount(component, capacity))[component]

    def without_zero_modes(x: np.ndarray) -> np.ndarray:
        if component.any():
            return x - conserved * np.bincount(component, conserved * x)[component]
        return x - conserved * (conserved * x).sum()

    vector = without_zero_modes(np.random.default_rng(0).standard_normal(nodes))
    vector, previous, beta = vector / np.sqrt((vector**2).sum()), np.zeros(nodes), 0.0
    alphas: list[float] = []
    betas: list[float] = []
    ends = np.zeros(2)
    most = int(min(max(EDGE_VISITS / (adjacency.nnz + 5 * nodes), FEWEST_STEPS), 10 * nodes))
    for step in range(1, most + 1):
        checkpoint()
        product = rates * vector - adjacency @ (vector / root) / root - beta * previous
        alphas.append((product * vector).sum())
        product = without_zero_modes(product - alphas[-1] * vector)
        beta = float(np.sqrt((product**2).sum()))
        exhausted = step == most or beta < 1e-12 * max(alphas)
        if exhausted or step % (CHECK_EVERY * (1 + step // 200)) == 0:
            before, ends = ends, np.array([_ritz(alphas, betas, k) for k in (0, step - 1)])
            if exhausted or (abs(ends - before) < CONVERGED * ends + 1e-15 * ends[1]).all():
                break
        betas.append(beta)
        vector, previous = product / beta, vector
    return float(ends[0]), float(ends[1])


def _ritz(alphas: list[float], betas: list[float], position: int) -> float:
    return linalg.eigvalsh_tridiagonal(alphas, betas, "i", (position, position))[0]
