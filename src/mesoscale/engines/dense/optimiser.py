"""Seeded restarts on one graph, with memory that every objective reuses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import components, connected_parts, without_loops
from mesoscale.core.labels import encode, similarities
from mesoscale.engines.dense import louvain
from mesoscale.engines.dense.objective import Objective

CACHE_LINE = 64


@dataclass(frozen=True)
class Optimum:
    labels: np.ndarray  # numbered from 0 in order of first appearance
    quality: float
    restart_agreement: float  # mean EC of the other restarts with the best; NaN without others


class Optimiser:
    def __init__(self, adjacency: sparse.csr_array) -> None:
        self._links = without_loops(adjacency)
        self._nodes = adjacency.shape[0]
        self._level = louvain.Level(
            _aligned_zeros(*louvain.table_shape(self._nodes)),
            self._links.indptr.astype(np.uint32),
            self._links.indices.astype(np.uint32),
            np.empty(self._nodes, np.float32),
        )
        self._work = _scratch(self._nodes, self._links.nnz)

    def optimise(
        self,
        objective: Objective,
        seed: int,
        restarts: int = 10,
        algorithm: str = "louvain",
        anywhere: bool = False,
    ) -> Optimum:
        terms = (objective.first, objective.a, objective.second, objective.b)
        louvain.load(self._level, *terms, objective.gain_scale)
        seeds = np.random.SeedSequence(seed).generate_state(restarts + 1, np.uint64)
        tries = np.empty((restarts, self._nodes), np.int32)
        aggregate = algorithm != "moves_only"
        best = louvain.restart(self._level, self._work, seeds[1:], aggregate, anywhere, tries)
        labels = tries[best].copy()
        agreement = (similarities(labels, tries).sum() - 1) / (restarts - 1 or np.nan)
        candidates = [labels]
        if algorithm == "leiden":
            refined = labels.copy()
            louvain.refine(self._level, self._work, seeds[0], refined, anywhere)
            # Making clusters connected can undo more than refining gained, so Louvain's competes.
            candidates = [self._connected(refined), self._connected(labels)]
        elif anywhere:
            # Nothing but rounding draws separate components together.
            candidates = [encode(labels + self._components.astype(np.int64) * self._nodes)]
        sums = [louvain.within_clusters(self._work, *terms, found) for found in candidates]
        winner = sums.index(min(sums) if objective.minimise else max(sums))
        return Optimum(candidates[winner], sums[winner] / objective.norm, float(agreement))

    @cached_property
    def _components(self) -> np.ndarray:
        return components(self._links)

    def _connected(self, labels: np.ndarray) -> np.ndarray:
        """Split clusters that are in pieces, then merge along edges for as long as that gains."""
        pieces = connected_parts(self._links, labels)
        if pieces.max() > labels.max():
            louvain.merge(self._level, self._work, pieces)
        return pieces


def _aligned_zeros(rows: int, width: int) -> np.ndarray:
    """Rows that start on cache lines. Pages that are never written take no memory."""
    spare = np.zeros(rows * width + CACHE_LINE, np.float32)
    skip = -spare.ctypes.data % CACHE_LINE // spare.itemsize
    return spare[skip : skip + rows * width].reshape(rows, width)


def _scratch(nodes: int, edges: int) -> louvain.Scratch:
    rows, width = louvain.table_shape(nodes)

    def unsigned(*shape: int) -> np.ndarray:
        return np.zeros(shape, np.uint32)

    return louvain.Scratch(
        tables=_aligned_zeros(2, rows * width),
        starts=unsigned(2, nodes + 1),
        neighbours=unsigned(2, edges + 1),
        tolerance=np.zeros((2, nodes), np.float32),
        home=unsigned(nodes),
        size=unsigned(rows),
        members=unsigned(rows),
        free_rows=unsigned(nodes + 2),
        queue=unsigned(1 << nodes.bit_length()),
        queued=np.zeros(nodes, np.uint8),
        mark=np.zeros(rows, np.int32),
        cluster=unsigned(nodes),
        cluster_row=unsigned(nodes),
        parent=unsigned(nodes),
        start=unsigned(nodes),
        order=unsigned(nodes),
        bounds=unsigned(nodes + 1),
        random_state=np.zeros(1, np.uint64),
    )
