"""A graph on which signals spread: the network itself, or one whose nodes are lumps of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.signs import is_signed, layers
from mesoscale.engines.sparse.walkers import running_shares
from mesoscale.optimise.problem import Problem

# Single precision holds no weight smaller than this, relative to the mean.
SMALLEST_WEIGHT = 1e-30


@dataclass(frozen=True)
class Space:
    # Its data are the weight inside, the degree, the count of nodes and, only if there are signs,
    # the negative part of the degree. Between lumps, weights of opposite signs cancel.
    graph: Problem
    component: np.ndarray

    @classmethod
    def of_network(cls, adjacency: sparse.csr_array, component: np.ndarray, unit: float) -> "Space":
        ones = np.ones(len(component))
        if is_signed(adjacency):
            positive, negative = (layer.sum(axis=1) / unit for layer in layers(adjacency))
            graph = Problem.of_matrix(adjacency, unit, positive + negative, ones, negative)
            sizes = np.maximum(np.abs(graph.weights), SMALLEST_WEIGHT)
            np.copysign(sizes, graph.weights, out=graph.weights)
            graph.node_data[:, 1] = np.abs(graph.node_data[:, 0]) + _row_sums(graph, sizes)
            return cls(graph, component.astype(np.int32))
        graph = Problem.of_matrix(adjacency, unit, ones, ones)
        np.maximum(graph.weights, SMALLEST_WEIGHT, out=graph.weights)
        # From the rounded weights, so that no signal is lost to rounding.
        graph.node_data[:, 1] = graph.node_data[:, 0] + _row_sums(graph, graph.weights)
        return cls(graph, component.astype(np.int32))

    @property
    def nodes(self) -> int:
        return self.graph.nodes

    @property
    def loops(self) -> np.ndarray:
        return self.graph.node_data[:, 0]

    @property
    def degrees(self) -> np.ndarray:
        return self.graph.node_data[:, 1]

    @property
    def counts(self) -> np.ndarray:
        return self.graph.node_data[:, 2]

    @property
    def signed(self) -> bool:
        return self.graph.node_data.shape[1] > 3

    @property
    def negative_degrees(self) -> np.ndarray:
        return self.graph.node_data[:, 3]

    @cached_property
    def exits(self) -> np.ndarray:
        """Degrees without loops. With signs, they include what cancels and so leads nowhere."""
        linked = _row_sums(self.graph, self.sizes.data)
        return np.maximum(self.degrees - self.loops, linked) if self.signed else linked

    @cached_property
    def sizes(self) -> sparse.csr_array:
        """The links without their signs."""
        links = self.links
        if not self.signed:
            return links
        # Not abs(links), which would sort the entries that `graph` shares.
        return sparse.csr_array((np.abs(links.data), links.indices, links.indptr), links.shape)

    @cached_property
    def carried(self) -> np.ndarray:
        """What a jump along each edge multiplies a walker's sign by; empty without signs."""
        if not self.signed:
            return np.empty(0, np.float32)
        kept = _row_sums(self.graph, self.sizes.data) / np.where(self.exits > 0, self.exits, 1)
        counts = np.diff(self.graph.starts)
        return np.sign(self.graph.weights) * np.repeat(kept.astype(np.float32), counts)

    @cached_property
    def links(self) -> sparse.csr_array:
        graph = self.graph
        starts = graph.starts.astype(np.int32) if graph.entries < 2**31 else graph.starts
        return sparse.csr_array((graph.weights, graph.neighbours, starts), shape=(self.nodes,) * 2)

    @cached_property
    def onward_rates(self) -> tuple[np.ndarray, ...]:
        """The mean rate at which a node's neighbours are left: by the walk, and by diffusion."""
        exits = np.where(self.exits > 0, self.exits, 1)
        rates = (self.exits / self.degrees, self.exits / self.counts)
        return tuple(self.sizes @ rate.astype(np.float32) / exits for rate in rates)

    @cached_property
    def running_weights(self) -> np.ndarray:
        """For drawing a neighbour; empty if all weights are equal."""
        weights = self.sizes.data
        if not len(weights) or weights.min() == weights.max():
            return np.empty(0, np.float32)
        return running_shares(self.graph.starts, weights)

    @cached_property
    def return_chances(self) -> np.ndarray:
        """That two jumps lead back to the start."""
        inverse = 1 / np.where(self.exits > 0, self.exits, 1)
        return inverse * (self.links.astype(float).power(2) @ inverse)

    def lumped(self, labels: np.ndarray) -> "Space":
        component = np.empty(labels.max() + 1, np.int32)
        component[labels] = self.component
        return replace(self, graph=self.graph.aggregated(labels), component=component)


def _row_sums(graph: Problem, weights: np.ndarray) -> np.ndarray:
    sums, filled = np.zeros(graph.nodes), np.diff(graph.starts) > 0
    if filled.any():
        sums[filled] = np.add.reduceat(weights, graph.starts[:-1][filled], dtype=float)
    return sums
