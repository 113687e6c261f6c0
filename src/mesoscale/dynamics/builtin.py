"""The paper's six dynamics."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.core.operator import (
    DiagonalPlusLowRank,
    Dynamics,
    Null,
    Operator,
    Reversible,
    Walk,
)
from mesoscale.core.signs import camps, strengths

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

    def operator(self, adjacency: sparse.csr_array) -> Operator:
        return _Scaled(self, adjacency)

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


class _Scaled(Operator):
    """Its matrices are made on demand, since the sparse engine needs none."""

    def __init__(self, dynamics: OfAdjacency, adjacency: sparse.csr_array) -> None:
        self._dynamics, self._adjacency, self.discrete = dynamics, adjacency, dynamics.discrete
        self._degrees = strengths(adjacency)

    @cached_property
    def matrix(self) -> sparse.csr_array:
        return self._scaled(*self._dynamics.factors(self._degrees))

    def null(self, null: Null) -> DiagonalPlusLowRank:
        diagonal, left, right = self._dynamics.factors(null.degrees)
        terms = [(left * term.left / term.total, right * term.right) for term in null.terms]
        return DiagonalPlusLowRank(diagonal, terms)

    @cached_property
    def reversible(self) -> Reversible:
        diagonal, left, right = self._dynamics.factors(self._degrees)
        similarity = np.sqrt(np.abs(left / right))
        symmetric = self._scaled(diagonal, left / similarity, right * similarity)
        # They are counted, since a weak link gives a tiny rate too.
        zero_modes = len(np.unique(components(self._adjacency)[camps(self._adjacency) != 0]))
        return Reversible(similarity, symmetric, zero_modes, self._dynamics.starts_at_zero)

    @property
    def walk(self) -> Walk | None:
        if not self._dynamics.is_walk:
            return None
        # Inertia slows only a walk whose capacities grow with the weights.
        return Walk(self._adjacency, self._degrees, by_degree=self._dynamics.inertia_power == 0)

    def _scaled(
        self, diagonal: np.ndarray, left: np.ndarray, right: np.ndarray
    ) -> sparse.csr_array:
        diag = sparse.diags_array
        result = sparse.csr_array(diag(left) @ self._adjacency @ diag(right) + diag(diagonal))
        result.sort_indices()
        return result
