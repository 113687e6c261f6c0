"""A dynamics on a network, as the engines see it.

A new dynamics is a `Dynamics` that gives an `Operator` with a `matrix` and a `null`. All else is
optional, and only opens faster routes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from scipy import sparse


class Term(NamedTuple):
    """left rightᵀ / total. The total is negative for a term that stands for negative weights."""

    left: np.ndarray
    right: np.ndarray
    total: float


class Null(NamedTuple):
    """The adjacency matrix A' of a null model, as a sum of terms."""

    terms: list[Term]
    degrees: np.ndarray  # in which a negative weight counts by its size
    same_at_any_inertia: bool


class DiagonalPlusLowRank(NamedTuple):
    """diag(diagonal) + Σ left rightᵀ"""

    diagonal: np.ndarray
    terms: list[tuple[np.ndarray, np.ndarray]]


class Reversible(NamedTuple):
    """H = diag(similarity) @ symmetric @ diag(1 / similarity), and so its spectrum is real."""

    similarity: np.ndarray
    symmetric: sparse.csr_array
    zero_modes: int  # how many of the lowest eigenvalues set no time scale
    starts_at_zero: bool  # if not, rates count from the lowest eigenvalue


class Walk(NamedTuple):
    """H = (D - A) / capacity, so that walkers on the edges can stand in for the signal."""

    adjacency: sparse.csr_array
    degrees: np.ndarray
    by_degree: bool  # a node's capacity is its degree, and otherwise 1

    @property
    def capacity(self) -> np.ndarray:
        return self.degrees if self.by_degree else np.ones(len(self.degrees))


class Operator(ABC):
    """Signals spread by G = exp(-τH) or, in discrete time, by G = H^τ."""

    discrete = False

    @property
    @abstractmethod
    def matrix(self) -> sparse.csr_array:
        """H"""

    @abstractmethod
    def null(self, null: Null) -> DiagonalPlusLowRank:
        """H', which is what H becomes on the `null` model."""

    @property
    def reversible(self) -> Reversible | None:
        return None

    @property
    def walk(self) -> Walk | None:
        return None


class Dynamics(ABC):
    """A rule that gives an operator on any network. Jobs are planned from its attributes."""

    name: str  # as in "random_walk"
    method: str  # as in "RW"
    discrete = False
    # Set to p if inertia x multiplies H by (1 + x)^(p - 1) and the null's H' by (1 + x)^p.
    # All inertias then share their linear algebra. None is always correct, only slower.
    inertia_power: int | None = None
    # Whether its operators have a `walk`. The sparse engine, signs and infinite inertia need one.
    is_walk = False

    @abstractmethod
    def operator(self, adjacency: sparse.csr_array) -> Operator:
        """No degree of `adjacency` is 0."""
