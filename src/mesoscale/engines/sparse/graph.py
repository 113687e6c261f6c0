"""A graph on which signals spread: the network itself, or a coarse graph of it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from mesoscale.engines.sparse.constants import SMALLEST_WEIGHT
from mesoscale.engines.sparse.walkers import running_shares
from mesoscale.optimise.problem import Problem


@dataclass(frozen=True)
class Graph:
    edges: Problem  # whose inside weights are the loops
    component: np.ndarray
    degrees: np.ndarray
    counts: np.ndarray  # of the network's nodes in each node

    @property
    def nodes(self) -> int:
        return self.edges.nodes

    @classmethod
    def of_network(cls, adjacency: sparse.csr_array, component: np.ndarray, unit: float) -> Self:
        edges = Problem.of_matrix(adjacency, unit)
        np.maximum(edges.weights, SMALLEST_WEIGHT, out=edges.weights)
        # From the rounded weights, so that no signal is lost to rounding.
        degrees = edges.inside + row_sums(edges, edges.weights)
        return cls(edges, component, degrees, np.ones(edges.nodes))

    def coarse(self, labels: np.ndarray) -> Self:
        edges, component = self.edges.aggregated(labels), self._component_of(labels)
        degrees, counts = np.bincount(labels, self.degrees), np.bincount(labels, self.counts)
        return replace(self, edges=edges, component=component, degrees=degrees, counts=counts)

    def guide(self, rng: np.random.Generator) -> "Graph":
        """The graph whose modularity makes the supernodes."""
        return self

    def slots(self, labels: np.ndarray) -> np.ndarray:
        """Each cluster's number within its component. No signal crosses, so they share columns."""
        component = self._component_of(labels)
        order, slots = np.argsort(component, kind="stable"), np.empty_like(component)
        slots[order] = np.arange(len(order)) - np.searchsorted(component[order], component[order])
        return slots

    @cached_property
    def links(self) -> sparse.csr_array:
        return self.edges.matrix()

    @cached_property
    def sizes(self) -> sparse.csr_array:
        """The absolute values of the links."""
        return self.links

    @cached_property
    def exits(self) -> np.ndarray:
        """Degrees without loops."""
        return row_sums(self.edges, self.sizes.data)

    @property
    def nonzero_exits(self) -> np.ndarray:
        return np.where(self.exits > 0, self.exits, 1)  # to divide by

    @cached_property
    def onward_rates(self) -> tuple[np.ndarray, ...]:
        """The mean rate at which a node's neighbours are left: by count, and by degree."""
        rates = (self.exits / self.counts, self.exits / self.degrees)
        return tuple(self.sizes @ rate.astype(np.float32) / self.nonzero_exits for rate in rates)

    @cached_property
    def running_shares(self) -> np.ndarray:
        """For drawing a neighbour; empty if all weights are equal."""
        weights = self.sizes.data
        if not len(weights) or weights.min() == weights.max():
            return np.empty(0, np.float32)
        return running_shares(self.edges.starts, weights)

    @cached_property
    def return_chances(self) -> np.ndarray:
        """That two jumps lead back to the start."""
        inverse = 1 / self.nonzero_exits
        return inverse * (self.links.astype(float).power(2) @ inverse)

    def _component_of(self, labels: np.ndarray) -> np.ndarray:
        component = np.empty(labels.max() + 1, np.int32)
        component[labels] = self.component
        return component


def row_sums(edges: Problem, weights: np.ndarray) -> np.ndarray:
    sums, filled = np.zeros(edges.nodes), np.diff(edges.starts) > 0
    if filled.any():
        sums[filled] = np.add.reduceat(weights, edges.starts[:-1][filled], dtype=float)
    return sums
