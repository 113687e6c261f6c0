"""The one sparse optimiser: moves, Leiden's refinement, aggregation, and moves going back."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from mesoscale.core.parallel import checkpoint
from mesoscale.optimise import moves
from mesoscale.optimise.constants import MOST_LEFT_BY_REFINING
from mesoscale.optimise.objectives import INSIDE, LOW_RANK, NULL

NO_PARENTS = np.empty(0, np.int32)


@dataclass(frozen=True)
class Problem:
    """A symmetric kernel in CSR form, without its diagonal, and what is minimised on it."""

    starts: np.ndarray
    # A node j that shares no edge with the row's is stored as ~j, which saves reading a second
    # array. It counts in a gain, but does not open its cluster to a move.
    neighbours: np.ndarray
    weights: np.ndarray
    node_data: np.ndarray  # a row a node, with the columns that `objectives` names
    objective: int = LOW_RANK

    @classmethod
    def of_matrix(cls, matrix: sparse.csr_array, unit: float, *data: np.ndarray) -> "Problem":
        """Every entry of the symmetric `matrix` is an edge, and its diagonal is inside weight."""
        inside = matrix.diagonal()
        if inside.any():
            matrix = sparse.csr_array(matrix - sparse.diags_array(inside))
        return cls(
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int32, copy=False),
            np.divide(matrix.data, unit, out=np.empty(matrix.nnz, np.float32), casting="unsafe"),
            np.column_stack([inside / unit, *data]).astype(float, copy=False),
        )

    @property
    def nodes(self) -> int:
        return len(self.node_data)

    @property
    def entries(self) -> int:
        return len(self.neighbours)

    @property
    def inside(self) -> np.ndarray:
        return self.node_data[:, INSIDE]

    @property
    def null(self) -> tuple[np.ndarray, np.ndarray]:
        """p and q, with a column for each term."""
        return self.node_data[:, NULL::2], self.node_data[:, NULL + 1 :: 2]

    @property
    def rows(self) -> moves.Rows:
        return moves.Rows(self.starts, self.neighbours, self.weights, self.node_data)

    def matrix(self) -> sparse.csr_array:
        """Of a problem whose entries are all edges. It may share their memory."""
        starts = self.starts.astype(np.int32) if self.entries < 2**31 else self.starts
        return sparse.csr_array((self.weights, self.neighbours, starts), (self.nodes,) * 2)

    def singletons(self) -> np.ndarray:
        return np.arange(self.nodes, dtype=np.int32)

    def with_null(self, *pairs: np.ndarray) -> "Problem":
        """Maximise the kernel less p qᵀ inside clusters, for each of the `pairs` p, q."""
        return replace(self, node_data=np.column_stack([self.inside, *pairs]), objective=LOW_RANK)

    def aggregated(self, labels: np.ndarray) -> "Problem":
        checkpoint()
        clusters = int(labels.max()) + 1
        room = min(self.entries, clusters * clusters)
        starts, data = np.zeros(clusters + 1, np.int64), np.zeros((clusters, len(self.node_data.T)))
        out = moves.Rows(starts, np.empty(room, np.int32), np.empty(room, np.float32), data)
        moves.aggregate(self.rows, labels, out)
        neighbours, weights = out.neighbours[: starts[-1]], out.weights[: starts[-1]]
        return Problem(starts, neighbours, weights, data, self.objective)

    def moved(
        self, labels: np.ndarray, rng: np.random.Generator, parents: np.ndarray = NO_PARENTS
    ) -> tuple[np.ndarray, float]:
        """The labels after node moves, numbered by first appearance, and what the moves gained."""
        checkpoint()
        labels, seed = labels.astype(np.int32), np.uint64(rng.bit_generator.random_raw())
        # A null of one term is taken to be positive. If it is not, some moves are missed.
        prune = self.node_data.shape[1] == NULL + 2
        gain = moves.move_nodes(self.rows, labels, parents, self.objective, prune, seed)
        moves.renumber(labels)
        return labels, gain

    def score(self, labels: np.ndarray) -> float:
        """The kernel less the low-rank null, summed inside clusters."""
        clusters = self.aggregated(labels)
        return float(clusters.inside.sum() - np.multiply(*clusters.null).sum())


def local_search(
    problem: Problem, labels: np.ndarray, rng: np.random.Generator, refine: bool = True
) -> tuple[np.ndarray, float]:
    """From `labels` through ever coarser problems, and back. Also gives its gain."""
    finer: list[tuple[Problem, np.ndarray, float]] = []
    total = 0.0
    while True:
        labels, gain = problem.moved(labels, rng)
        total += gain
        if labels[-1] + 1 == problem.nodes:  # every node has opened a cluster
            break
        parts = problem.moved(problem.singletons(), rng, labels)[0] if refine else labels
        if refine and parts.max() + 1 > MOST_LEFT_BY_REFINING * problem.nodes:
            parts = labels
        finer.append((problem, parts, total))
        problem = problem.aggregated(parts)
        parents = np.empty(problem.nodes, np.int32)
        parents[parts] = labels
        labels = parents
    for problem, parts, before in reversed(finer):
        labels = labels[parts]
        if total > before:
            labels, gain = problem.moved(labels, rng)
            total += gain
    return labels, total
