"""A user's network as arrays, with its names and an account of how it was read."""

import inspect
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mesoscale.core.graph import Graph
from mesoscale.formats.phrases import counted

if TYPE_CHECKING:
    from scipy import sparse

_MANY_EDGES = 10**6
# For each attribute, its value by the position of the node.
Attributes = dict[str, dict[int, Any]]


@dataclass(eq=False)
class Network:
    nodes: list[Any]
    links: "Graph | sparse.csr_array"
    """In the form in which they came. The other form is made when it is asked for."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """The guesses that were made, for the user to check."""
    correlations: bool = False
    """Whether the input was a correlation matrix, whose entries are not independent."""
    attributes: Attributes = field(default_factory=dict)
    as_given: np.ndarray | None = None
    """The correlation matrix before reading changed its weights, if it did."""

    @cached_property
    def correlation_matrix(self) -> np.ndarray | None:
        """With its signs as given, and a diagonal of 0. None for any other network."""
        if not self.correlations:
            return None
        matrix = self.adjacency.toarray() if self.as_given is None else self.as_given
        np.fill_diagonal(matrix, 0)
        return matrix

    @cached_property
    def adjacency(self) -> "sparse.csr_array":
        """Symmetric, float64 and sorted. It may share memory with the user's: never change it."""
        return self.links.adjacency() if isinstance(self.links, Graph) else self.links

    @cached_property
    def graph(self) -> Graph:
        """Each pair once, in the order in which the input lists them."""
        if isinstance(self.links, Graph):
            return self.links
        from scipy import sparse

        upper = sparse.triu(self.links, format="coo")
        return Graph(len(self.nodes), np.c_[upper.row, upper.col].astype(np.int32), upper.data)

    @cached_property
    def reading(self) -> list[str]:
        """Sentences that say how the input was read, and what came of it."""
        edges = self.graph.edges
        loops = int(np.count_nonzero(edges[:, 0] == edges[:, 1]))
        size = (
            f"The network has {counted(len(self.nodes), 'node')}, "
            f"{counted(len(edges) - loops, 'edge')} between different nodes "
            f"and {counted(loops, 'self-loop')}."
        )
        sizes = self._component_sizes()
        if len(sizes) == 1:
            return [*self.notes, size, "It has 1 connected component."]
        pieces = (
            f"It has {len(sizes):,} connected components: the largest with {sizes.max():,} nodes, "
            f"and {np.count_nonzero(sizes == 1):,} with a single node."
        )
        return [*self.notes, size, pieces]

    def raise_warnings(self) -> None:
        """As Python warnings, which point at the user's own call."""
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "mesoscale":
            frame, level = frame.f_back, level + 1
        for warning in self.warnings:
            warnings.warn(warning, stacklevel=level)

    def _component_sizes(self) -> np.ndarray:
        # SciPy needs the matrix, which for many edges takes longer than loading compiled code.
        if len(self.graph.edges) < _MANY_EDGES:
            from mesoscale.core.adjacency import components

            return np.bincount(components(self.adjacency))
        from mesoscale.formats.components import component_labels

        sizes = np.bincount(component_labels(len(self.nodes), self.graph.edges))
        return sizes[sizes > 0]
