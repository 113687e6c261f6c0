"""The paper's operators: the adjacency matrix, scaled by functions of the degrees."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components
from mesoscale.core.operator import DiagonalPlusLowRank, Null, Operator, Reversible, Walk
from mesoscale.core.signs import camps, strengths

if TYPE_CHECKING:
    from mesoscale.dynamics.builtin import OfAdjacency


class ScaledAdjacency(Operator):
    """Its matrices are made on demand, since the sparse engine needs none."""

    def __init__(self, dynamics: "OfAdjacency", adjacency: sparse.csr_array) -> None:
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
