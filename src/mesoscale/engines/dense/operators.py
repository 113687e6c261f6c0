"""The control operator H of a dynamics on a graph, and H' on its null model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import with_isolated_loops
from mesoscale.core.dynamics import Dynamics
from mesoscale.core.signs import is_signed, layers, shares, strengths


@dataclass(frozen=True)
class NullOperator:
    """H' = diag(diagonal) + left rightᵀ: both null models have rank one."""

    diagonal: np.ndarray
    left: np.ndarray
    right: np.ndarray


class Operator:
    def __init__(self, adjacency: sparse.csr_array, dynamics: Dynamics, inertia: float = 0) -> None:
        adjacency = with_isolated_loops(adjacency)
        adjacency = adjacency + sparse.diags_array(inertia * strengths(adjacency))
        self.dynamics = dynamics
        self.adjacency = sparse.csr_array(adjacency)
        self.signed = is_signed(adjacency)
        self.degrees = strengths(self.adjacency)
        diagonal, left, right = self._factors(self.degrees)
        self.matrix = _scaled(left, self.adjacency, right, diagonal)
        # H = diag(similarity) @ symmetric @ diag(1 / similarity)
        self.similarity = np.sqrt(np.abs(left / right))
        self.symmetric = _scaled(
            left / self.similarity, self.adjacency, right * self.similarity, diagonal
        )

    def null(self, null_model: str) -> NullOperator:
        degrees = self.null_degrees(null_model)
        diagonal, left, right = self._factors(degrees)
        return NullOperator(diagonal, left * degrees / degrees.sum(), right * degrees)

    def signed_null(self, null_model: str, inertia: float) -> tuple[NullOperator, NullOperator]:
        """Two terms whose sum is H' at `inertia`, over the factor that inertia gives it.

        Inertia adds to the positive degrees alone, so the negative ones lose their share.
        """
        positive, negative = self.degrees_by_sign
        if null_model == "erdos_renyi":
            positive, negative = (np.full(len(d), d.mean()) for d in (positive, negative))
        diagonal, left, right = self._factors(positive + negative)
        step = 1 / (1 + inertia)
        positive, negative = positive + (1 - step) * negative, step * negative
        return (
            NullOperator(diagonal, left * shares(positive), right * positive),
            NullOperator(0 * diagonal, -left * shares(negative), right * negative),
        )

    @cached_property
    def degrees_by_sign(self) -> tuple[np.ndarray, ...]:
        if not self.signed:
            return self.degrees, 0 * self.degrees
        return tuple(layer.sum(axis=1) for layer in layers(self.adjacency))

    def null_degrees(self, null_model: str) -> np.ndarray:
        """The d of A' = d dᵀ / Σd. Erdős–Rényi is the case of equal degrees."""
        if null_model == "erdos_renyi":
            return np.full(len(self.degrees), self.degrees.mean())
        return self.degrees

    def _factors(self, degrees: np.ndarray) -> tuple[np.ndarray, ...]:
        parts = (self.dynamics.diagonal, self.dynamics.left, self.dynamics.right)
        return tuple(np.ones(len(degrees)) * part(degrees) for part in parts)


def _scaled(
    left: np.ndarray, matrix: sparse.csr_array, right: np.ndarray, diagonal: np.ndarray
) -> sparse.csr_array:
    diag = sparse.diags_array
    result = sparse.csr_array(diag(left) @ matrix @ diag(right) + diag(diagonal))
    result.sort_indices()
    return result
