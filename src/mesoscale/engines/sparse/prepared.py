"""What all scales of a network share: a renumbered copy of it, its atoms and its spectra."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components, renumbered, with_isolated_loops
from mesoscale.core.methods import Method
from mesoscale.engines.sparse.atoms import AtomLadder, local_order
from mesoscale.engines.sparse.space import Space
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
