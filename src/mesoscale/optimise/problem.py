"""The one sparse optimiser: moves, Leiden's refinement, aggregation, and moves going back."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from mesoscale.core.parallel import checkpoint
from mesoscale.optimise import moves
from mesoscale.optimise.objectives import LOW_RANK

# Refining that leaves more than this share of the nodes makes too slow a descent.
SLOWEST_SHRINK = 0.85
NO_PARENTS = np.empty(0, np.int32)


@dataclass(frozen=True)
class Problem:
    """A kernel, the nodes' data and what is minimised, as `moves` and `objectives` have them."""

    starts: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    node_data: np.ndarray
    objective: int = LOW_RANK

    @classmethod
    def of_matrix(cls, matrix: sparse.csr_array, unit: float, *node_data: np.ndarray) -> "Problem":
        """Every entry of the symmetric `matrix` is an edge, and its diagonal is inside weight."""
        inside = matrix.diagonal()
        if inside.any():
            matrix = sparse.csr_array(matrix - sparse.diags_array(inside))
        return cls(
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int32, copy=False),
            np.divide(matrix.data, unit, out=np.empty(matrix.nnz, np.float32), casting="unsafe"),
            np.column_stack([inside / unit, *node_data]).astype(float, copy=False),
        )

    @property
    def nodes(self) -> int:
        return len(self.node_data)

    @property
    def entries(self) -> int:
        return len(self.neighbours)

    def singletons(self) -> np.ndarray:
        return np.arange(self.nodes, dtype=np.int32)

    def with_null(self, *pairs: np.ndarray) -> "Problem":
        """Maximise the kernel less p qᵀ inside clusters, for each of the `pairs` p, q."""
        node_data = np.column_stack([self.node_data[:, 0], *pairs])
        return replace(self, node_data=node_data, objective=LOW_RANK)

    def aggregated(self, labels: np.ndarray) -> "Problem":
        checkpoint()
        clusters = int(labels.max()) + 1
        room = min(self.entries, clusters * clusters)
        starts, node_data = (
            np.zeros(clusters + 1, np.int64),
            np.zeros((clusters, self.node_data.shape[1])),
        )
        columns, weights = np.empty(room, np.int32), np.empty(room, np.float32)
        moves.aggregate(*self._arrays, labels, starts, columns, weights, node_data)
        return Problem(
            starts, columns[: starts[-1]], weights[: starts[-1]], node_data, self.objective
        )

    def moved(
        self, labels: np.ndarray, rng: np.random.Generator, parents: np.ndarray = NO_PARENTS
    ) -> tuple[np.ndarray, float]:
        """The labels after node moves, numbered from 0 without gaps, and what the moves gained."""
        checkpoint()
        labels = labels.astype(np.int32)
        seed = np.uint64(rng.bit_generator.random_raw())
        gain = moves.move_nodes(*self._arrays, labels, parents, self.objective, seed)
        moves.renumber(labels)
        return labels, gain

    def score(self, labels: np.ndarray) -> float:
        """The kernel less the low-rank null, summed inside clusters."""
        sums = self.aggregated(labels).node_data
        return float(sums[:, 0].sum() - (sums[:, 1::2] * sums[:, 2::2]).sum())

    @property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        return self.starts, self.neighbours, self.weights, self.node_data


def local_search(
    problem: Problem, labels: np.ndarray, rng: np.random.Generator, refine: bool = True
) -> tuple[np.ndarray, float]:
    """One descent from `labels` through ever coarser problems, and back. Also gives its gain."""
    finer: list[tuple[Problem, np.ndarray, float]] = []
    total = 0.0
    while True:
        labels, gain = problem.moved(labels, rng)
        total += gain
        if labels.max() + 1 == problem.nodes:
            break
        parts = problem.moved(problem.singletons(), rng, labels)[0] if refine else labels
        if parts.max() + 1 > SLOWEST_SHRINK * problem.nodes:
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


def from_atoms(problem: Problem, atoms: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Cluster the `atoms` whole, which is quick, and then let single nodes move."""
    coarse = problem.aggregated(atoms)
    return problem.moved(local_search(coarse, coarse.singletons(), rng)[0][atoms], rng)[0]
