"""The paper's six dynamics."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mesoscale.core.operator import (
    Dynamics,
    Operator,
)

if TYPE_CHECKING:
    from scipy import sparse

# Takes the array of degrees; returns one value a node, or one for all.
OfDegrees = Callable[[Any], Any]


@dataclass(frozen=True)
class OfAdjacency(Dynamics):
    """H = diag(diagonal) + diag(left) A diag(right), where left / right has one sign."""

    name: str
    method: str
    diagonal: OfDegrees = lambda d: 0
    left: OfDegrees = lambda d: 1
    right: OfDegrees = lambda d: 1
    discrete: bool = False
    inertia_power: int | None = None
    is_walk: bool = False
    starts_at_zero: bool = True  # the spectrum of H

    def operator(self, adjacency: "sparse.csr_array") -> Operator:
        from mesoscale.dynamics.scaled import ScaledAdjacency  # planning jobs needs no SciPy

        return ScaledAdjacency(self, adjacency)

    def factors(self, degrees: np.ndarray) -> list[np.ndarray]:
        parts = (self.diagonal, self.left, self.right)
        return [np.ones(len(degrees)) * part(degrees) for part in parts]


DYNAMICS = {
    dynamics.name: dynamics
    for dynamics in [
        OfAdjacency(
            "random_walk", "RW", lambda d: 1, right=lambda d: -1 / d, inertia_power=0, is_walk=True
        ),
        OfAdjacency("diffusion", "Diff", lambda d: d, lambda d: -1, inertia_power=1, is_walk=True),
        OfAdjacency("consensus", "Consensus", lambda d: 1, lambda d: -1 / d, inertia_power=0),
        OfAdjacency("graph_walk", "GW", left=lambda d: -1, starts_at_zero=False),
        OfAdjacency("discrete_random_walk", "RW-discrete", right=lambda d: 1 / d, discrete=True),
        OfAdjacency("discrete_graph_walk", "GW-discrete", discrete=True),
    ]
}
