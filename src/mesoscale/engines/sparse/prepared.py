"""What all scales of a network share: a renumbered copy of it, its atoms and its spectra."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components, renumbered, with_isolated_loops
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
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
    adjacency: sparse.csr_array

    def walk(self, method: Method, tau: float) -> Walk:
        # Diffusion runs faster on heavier edges, and the walk does not.
        walk = method.dynamics.operator(self.adjacency).walk
        assert walk
        speed = 1 if walk.by_degree else self.unit
        return Walk.of_method(self.space, method, not walk.by_degree, tau * speed)


def prepare(adjacency: sparse.csr_array, seed: int) -> Prepared:
    rng, unit = np.random.default_rng(seed), float(np.abs(adjacency.data).mean())
    adjacency = with_isolated_loops(adjacency)
    component = components(adjacency)
    order = local_order(Space.of_network(adjacency, component, unit), rng)
    space = Space.of_network(renumbered(adjacency, order), component[order], unit)
    return Prepared(space, unit, np.argsort(order), AtomLadder(space, rng), adjacency)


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
