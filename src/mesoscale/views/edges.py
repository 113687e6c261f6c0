"""The edges of a symmetric adjacency matrix, without a copy of the whole."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

Block = tuple[np.ndarray, np.ndarray, np.ndarray]  # sources, targets and weights

ENTRIES_AT_ONCE = 2**19


def edge_counts(adjacency: sparse.csr_array) -> tuple[int, int]:
    """The numbers of edges between two nodes, and of self-loops."""
    loops = int(np.count_nonzero(adjacency.diagonal()))
    return (int(np.count_nonzero(adjacency.data)) - loops) // 2, loops


def edge_blocks(adjacency: sparse.csr_array) -> Iterator[Block]:
    """Each edge and self-loop once, a block at a time."""
    for start in range(0, adjacency.nnz, ENTRIES_AT_ONCE):
        yield _edges_at(adjacency, np.arange(start, min(start + ENTRIES_AT_ONCE, adjacency.nnz)))


def random_edges(adjacency: sparse.csr_array, most: int) -> Block:
    """Edges in random order, so that any leading part is a fair sample of them."""
    # Half of the entries lie below the diagonal, so three for each edge are ample.
    count = min(adjacency.nnz, 3 * most)
    entries = np.random.default_rng(0).choice(adjacency.nnz, count, replace=False)
    sources, targets, weights = _edges_at(adjacency, entries)
    return sources[:most], targets[:most], weights[:most]


def _edges_at(adjacency: sparse.csr_array, entries: np.ndarray) -> Block:
    rows = np.searchsorted(adjacency.indptr, entries.astype(adjacency.indptr.dtype), "right") - 1
    columns, weights = adjacency.indices[entries], adjacency.data[entries]
    kept = (rows <= columns) & (weights != 0)
    return rows[kept], columns[kept], weights[kept].astype(float)


def degrees_and_strengths(adjacency: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Each node's number of edge ends, and the positive weight that joins it to other nodes."""
    count = adjacency.shape[0]
    degrees, strengths = np.zeros(count, int), np.zeros(count)
    for sources, targets, weights in edge_blocks(adjacency):
        positive = np.maximum(weights, 0) * (sources != targets)
        for ends in (sources, targets):
            np.add.at(degrees, ends, 1)
            np.add.at(strengths, ends, positive)
    return degrees, strengths


def heaviest_edges(adjacency: sparse.csr_array, each: int) -> sparse.csr_array:
    """The positive edges that are among the `each` heaviest of either end. Ties fall at random."""
    rng = np.random.default_rng(0)
    kept = []
    for start, stop in zip(adjacency.indptr[:-1], adjacency.indptr[1:], strict=True):
        entries = start + rng.permutation(np.flatnonzero(adjacency.data[start:stop] > 0))
        kept.append(entries[np.argsort(-adjacency.data[entries], kind="stable")[:each]])
    entries, starts = np.concatenate(kept), np.cumsum([0, *map(len, kept)])
    parts = (adjacency.data[entries], adjacency.indices[entries], starts)
    chosen = sparse.csr_array(parts, shape=adjacency.shape)
    return sparse.csr_array(chosen.maximum(chosen.T))
