"""What all scales of a network share: a renumbered copy of it, its atoms and its spectra."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components, renumbered, with_isolated_loops
from mesoscale.core.methods import Method
from mesoscale.core.signs import strengths
from mesoscale.engines.grids import geometric_grid, published_grid
from mesoscale.engines.sparse.atoms import AtomLadder, local_order
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.spectrum import extreme_rates
from mesoscale.engines.sparse.walks import Walk


@dataclass(frozen=True)
class Prepared:
    space: Space  # in units of the mean weight
    unit: float
    position: np.ndarray  # of each of the network's nodes in `space`
    ladder: AtomLadder

    def walk(self, method: Method, tau: float) -> Walk:
        # Diffusion runs faster on heavier edges, and the walk does not.
        speed = self.unit if method.dynamics.name == "diffusion" else 1
        return Walk.of_method(self.space, method, tau * speed)


def prepare(adjacency: sparse.csr_array, seed: int) -> Prepared:
    rng, unit = np.random.default_rng(seed), float(np.abs(adjacency.data).mean())
    adjacency = with_isolated_loops(adjacency)
    component = components(adjacency)
    order = local_order(Space.of_network(adjacency, component, unit), rng)
    space = Space.of_network(renumbered(adjacency, order), component[order], unit)
    return Prepared(space, unit, np.argsort(order), AtomLadder(space, rng))


def tau_grids(
    adjacency: sparse.csr_array, methods: Collection[Method], correlations: bool = False
) -> dict[Method, np.ndarray]:
    """Times without inertia."""
    adjacency, grids = with_isolated_loops(adjacency), {}
    component = components(adjacency)
    for dynamics in {method.dynamics for method in methods}:
        capacity = np.ones(len(component)) if dynamics.name == "diffusion" else strengths(adjacency)
        ends = extreme_rates(adjacency, capacity, component)
        for method in methods:
            if method.dynamics == dynamics and method.geometric:
                grids[method] = geometric_grid(adjacency, dynamics, *ends, correlations)
            elif method.dynamics == dynamics:
                grids[method] = published_grid(*ends)
    return grids
