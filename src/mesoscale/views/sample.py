"""Which nodes the page holds."""

import numpy as np
from scipy import sparse

from mesoscale.views.result import Result

MOST_NODES = 20_000
# A label adds at most 3.2 bytes to the page, and a letter of a name less than half of that.
MOST_LABELS = 4_000_000
SAMPLED_NODES = 2_400
REGIONS = 4
FEWEST_PIECES = 20


def page_nodes(result: Result) -> np.ndarray:
    """All of them if they fit, and otherwise a sample."""
    count = result.network.size
    letters = sum(map(len, result.names)) / count
    room = int(MOST_LABELS / (len(result.scales) + len(result.levels) + letters / 2))
    if count <= min(room, MOST_NODES):
        return np.arange(count)
    # Beside its labels, a sample carries the true sizes of its clusters.
    size = max(1, min(SAMPLED_NODES, room // 3))
    return sampled_regions(result.network.adjacency, result.findings.recommended.labels, size)


def sampled_regions(adjacency: sparse.csr_array, labels: np.ndarray, size: int) -> np.ndarray:
    """`size` nodes, in a few regions that grow from random nodes, one community after another.

    Nodes, or communities, that were drawn one by one would have almost no edges between them.
    """
    sample = _Sample(adjacency, labels, largest_piece=max(1, size // FEWEST_PIECES))
    left = size
    for seed in sample.rng.choice(len(labels), size, replace=False):
        if left and not sample.taken[seed]:
            left -= sample.add_region(seed, min(left, max(1, size // REGIONS)))
    return np.flatnonzero(sample.taken)


class _Sample:
    def __init__(self, adjacency: sparse.csr_array, labels: np.ndarray, largest_piece: int) -> None:
        self.adjacency, self.labels, self.largest_piece = adjacency, labels, largest_piece
        self.sizes = np.bincount(labels)
        self.taken = np.zeros(len(labels), bool)
        self.rng = np.random.default_rng(0)

    def add_region(self, seed: int, most: int) -> int:
        """Next comes the community most strongly tied to the region. Returns the nodes added."""
        tie, entrance = np.zeros(len(self.sizes)), np.zeros(len(self.sizes), int)
        added = 0
        while True:
            piece = self._add_piece(seed, min(most - added, self.largest_piece))
            added += len(piece)
            tie[self.labels[seed]] = -np.inf
            edges = self.adjacency[piece]
            leaving = (edges.data > 0) & ~self.taken[edges.indices]
            ends = edges.indices[leaving]
            communities = self.labels[ends]
            np.add.at(tie, communities, edges.data[leaving] / self.sizes[communities])
            entrance[communities] = ends
            strongest = tie.argmax()
            if added == most or tie[strongest] <= 0:
                return added
            seed = entrance[strongest]

    def _add_piece(self, seed: int, most: int) -> list[int]:
        """A node's community or, of a large one, the part around that node."""
        starts, ends = self.adjacency.indptr, self.adjacency.indices
        piece, self.taken[seed] = [seed], True
        for node in piece:  # breadth first: the list grows as it is read
            if len(piece) == most:
                break
            near = ends[starts[node] : starts[node + 1]]
            near = near[(self.labels[near] == self.labels[seed]) & ~self.taken[near]]
            near = self.rng.permutation(near)[: most - len(piece)]
            self.taken[near] = True
            piece.extend(near)
        return piece
