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
        sizes = _component_sizes(self.graph)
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


def _component_sizes(graph: Graph) -> np.ndarray:
    """Straight from the edges: building the matrix for SciPy takes longer than reading a file."""
    root = np.arange(graph.nodes, dtype=np.int32)
    # A quarter of the edges joins most nodes, and leaves little to do for the rest.
    for edges in (graph.edges[::4], graph.edges):
        first, second = root.take(edges).T
        while len(apart := np.flatnonzero(first != second)):
            first, second = first[apart], second[apart]
            np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
            while not np.array_equal(root, above := root.take(root)):
                root = above
            first, second = root.take(first), root.take(second)
    sizes = np.bincount(root)
    return sizes[sizes > 0]
