"""From the graph objects that users hold to the one matrix that the method works on."""

import sys
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.errors import MesoscaleError


@dataclass
class Network:
    adjacency: sparse.csr_array
    nodes: list[Hashable]
    reading: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    correlations: bool = False
    """Whether the input was a correlation matrix, whose entries are not independent."""


def as_network(graph: Any, *, weight: Any = True, negative: str | None = None) -> Network:
    """The network in `graph`. `weight` is True to find the weights, a name, or None for none."""
    if isinstance(graph, str) or hasattr(graph, "__fspath__"):
        from mesoscale.formats.reading import read_network

        graph, weight = (
            read_network(graph, weight=None if weight is True else weight or False),
            True,
        )
    matrix, nodes = _as_matrix(graph, weight if isinstance(weight, str) else "weight")
    entries = matrix.data
    correlations = bool(
        len(nodes) > 2 and np.allclose(matrix.diagonal(), 1) and 0 < abs(entries).min() < 0.99
    ) and bool(abs(entries).max() <= 1 + 1e-6 and matrix.nnz > 0.5 * len(nodes) ** 2)
    if correlations:
        matrix.setdiag(0)
    if negative in ("drop", "absolute"):
        matrix.data = matrix.data.clip(0) if negative == "drop" else abs(matrix.data)
    matrix.eliminate_zeros()
    if not weight:
        matrix.data[:] = 1
    _check_weights(abs(matrix) if negative == "signed" else matrix, nodes)
    return Network(_symmetric(matrix, nodes), nodes, correlations=correlations)


def as_adjacency(graph: Any) -> tuple[sparse.csr_array, list[Hashable]]:
    """The symmetric float64 adjacency matrix and the nodes, both in the graph's own order."""
    network = as_network(graph)
    return network.adjacency, network.nodes


def _as_matrix(graph: Any, attribute: str) -> tuple[sparse.csr_array, list[Hashable]]:
    networkx = sys.modules.get("networkx")  # whoever holds such a graph has imported it
    if networkx is not None and isinstance(graph, networkx.Graph):
        matrix, nodes = _from_networkx(graph, attribute), list(graph)
    else:
        matrix = _from_matrix(graph)
        nodes = list(range(matrix.shape[0]))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix, nodes


def _from_networkx(graph: Any, attribute: str) -> sparse.csr_array:
    index = {node: position for position, node in enumerate(graph)}
    rows, columns, weights = [], [], []
    for source, target, weight in graph.edges(data=attribute, default=1.0):
        try:
            value = float(weight)
        except (TypeError, ValueError):
            raise MesoscaleError(
                f"The weight of edge ({source!r}, {target!r}) is {weight!r}, not a number."
            ) from None
        ends = [(index[source], index[target])]
        if not graph.is_directed() and source != target:
            ends.append((index[target], index[source]))
        for row, column in ends:
            rows.append(row)
            columns.append(column)
            weights.append(value)
    return sparse.csr_array((weights, (rows, columns)), shape=(len(index),) * 2, dtype=float)


def _from_matrix(graph: Any) -> sparse.csr_array:
    matrix: Any = graph if sparse.issparse(graph) else np.asarray(graph)
    if matrix.dtype.kind not in "biuf":
        raise MesoscaleError(
            "Expected a networkx graph, or a SciPy or NumPy matrix of real numbers; "
            f"got {type(graph).__name__} of {matrix.dtype}."
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise MesoscaleError(f"An adjacency matrix is square; this one has shape {matrix.shape}.")
    if sparse.issparse(matrix) and matrix.format == "coo":
        # Widen before repeated entries are summed: narrow integers would wrap around.
        matrix = sparse.coo_array((matrix.data.astype(float), matrix.coords), shape=matrix.shape)
    return sparse.csr_array(matrix.astype(float), copy=True)


def _check_weights(matrix: sparse.csr_array, nodes: list[Hashable]) -> None:
    entries = matrix.tocoo()
    bad = np.flatnonzero(~np.isfinite(entries.data) | (entries.data < 0))
    if bad.size:
        first = bad[0]
        edge = (nodes[entries.row[first]], nodes[entries.col[first]])
        raise MesoscaleError(
            f"Edge {edge!r} has weight {entries.data[first]:g}; weights must be finite and "
            "not negative."
        )
    if not (entries.row != entries.col).any():
        raise MesoscaleError("The graph has no edges between different nodes.")


def _symmetric(matrix: sparse.csr_array, nodes: list[Hashable]) -> sparse.csr_array:
    difference = abs(matrix - matrix.T).tocoo()
    if difference.nnz == 0:
        return matrix
    worst = difference.data.argmax()
    if difference.data[worst] > 1e-6 * matrix.data.max():  # more than single-precision rounding
        first, second = nodes[difference.row[worst]], nodes[difference.col[worst]]
        raise MesoscaleError(
            f"The method needs an undirected graph, but the weights from {first!r} to {second!r} "
            "and back differ. Pass graph.to_undirected(), or A + A.T."
        )
    return sparse.csr_array((matrix + matrix.T) / 2)
