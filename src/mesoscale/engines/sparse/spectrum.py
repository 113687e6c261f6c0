"""The τ grids, from the slowest and the fastest rate of a walk, which Lanczos finds."""

from collections.abc import Collection

import numpy as np
from scipy import linalg

from mesoscale.core.adjacency import with_isolated_loops
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.operator import Dynamics, Walk
from mesoscale.core.parallel import checkpoint
from mesoscale.core.signs import camps
from mesoscale.engines.grids import geometric_grid, published_grid
from mesoscale.engines.sparse import constants


def walk_of(network: Network, dynamics: Dynamics) -> Walk:
    walk = dynamics.operator(with_isolated_loops(network.adjacency)).walk
    assert walk  # or the dense engine would have been chosen
    return walk


def tau_grids(network: Network, methods: Collection[Method]) -> dict[Method, np.ndarray]:
    """Times without inertia."""
    grids, kind = {}, network.kind
    for dynamics in {method.dynamics for method in methods}:
        walk = walk_of(network, dynamics)
        rates = _extreme_rates(walk, network.component)
        for m in (method for method in methods if method.dynamics == dynamics):
            grids[m] = geometric_grid(kind, walk, *rates) if m.geometric else published_grid(*rates)
    return grids


def _extreme_rates(walk: Walk, component: np.ndarray) -> tuple[float, float]:
    """The smallest non-zero and the largest eigenvalue of (D - A) / capacity."""
    adjacency, capacity, nodes = walk.adjacency, walk.capacity, len(component)
    root, rates = np.sqrt(capacity), walk.degrees / capacity
    conserved = camps(adjacency) * root / np.sqrt(np.bincount(component, capacity))[component]

    def without_zero_modes(x: np.ndarray) -> np.ndarray:
        if component.any():
            return x - conserved * np.bincount(component, conserved * x)[component]
        return x - conserved * (conserved * x).sum()

    vector = without_zero_modes(np.random.default_rng(0).standard_normal(nodes))
    vector, previous, beta = vector / np.sqrt((vector**2).sum()), np.zeros(nodes), 0.0
    alphas: list[float] = []
    betas: list[float] = []
    found, affordable = np.zeros(2), constants.LANCZOS_VISITS / (adjacency.nnz + 5 * nodes)
    most = int(min(max(affordable, constants.FEWEST_LANCZOS_STEPS), 10 * nodes))
    for step in range(1, most + 1):
        checkpoint()
        product = rates * vector - adjacency @ (vector / root) / root - beta * previous
        alphas.append((product * vector).sum())
        product = without_zero_modes(product - alphas[-1] * vector)
        beta = float(np.sqrt((product**2).sum()))
        exhausted = step == most or beta < 1e-12 * max(alphas)
        if exhausted or step % (constants.CHECK_EVERY * (1 + step // 200)) == 0:
            ritz = [linalg.eigvalsh_tridiagonal(alphas, betas, "i", (k, k)) for k in (0, step - 1)]
            before, found = found, np.concatenate(ritz)
            tolerance = constants.CONVERGED * found + 1e-15 * found[1]
            if exhausted or (abs(found - before) < tolerance).all():
                break
        betas.append(beta)
        vector, previous = product / beta, vector
    return float(found[0]), float(found[1])
