"""The judge of a signed network: a block model for the edges of each sign."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from mesoscale.core.scores import ClusterSums, cluster_sums
from mesoscale.core.signs import layers, shares
from mesoscale.kinds.judges import constants
from mesoscale.kinds.judges.block_model import BlockModel, edges_length, partition_length
from mesoscale.kinds.judges.judge import Best, Evidence, Judge
from mesoscale.kinds.judges.link_evidence import link_evidence
from mesoscale.optimise.merging import merged_down, substantial
from mesoscale.optimise.problem import Problem, local_search


class SignedBlockModel(Judge):
    """A sign counts only where it agrees: positive edges kept inside, or negative ones kept out."""

    def __init__(self, adjacency: sparse.csr_array, component: np.ndarray) -> None:
        super().__init__(adjacency, component)
        self._layers = {
            sign: BlockModel(layer, component)
            for sign, layer in zip((1, -1), layers(adjacency), strict=True)
            if layer.nnz
        }
        self._plain = {
            sign: edges_length(cluster_sums(layer.counts, component))
            for sign, layer in self._layers.items()
        }
        self.edges = sum(layer.edges for layer in self._layers.values())

    @cached_property
    def plain_length(self) -> float:
        return self._partition_length(self.component) + sum(self._plain.values())

    def length(self, levels: Sequence[np.ndarray]) -> float:
        """Each sign is told in the shortest way: plainly, by the finest level, or by all levels."""
        lengths = dict(self._plain)
        for sign, sums in self._agreeing(levels[0]).items():
            layer, own = self._layers[sign], edges_length(sums)
            if len(levels) > 1:
                own += min(layer.length(levels) - layer.length(levels[:1]), 0)
            lengths[sign] = min(lengths[sign], own)
        return self._partition_length(levels[0]) + sum(lengths.values())

    def polish(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """The rates inside and between communities are fitted, and nodes move by them, in turns."""
        shortest = self.length([labels])
        for _ in range(constants.SIGNED_ROUNDS):
            if not (problem := self._likelihood(labels)):
                break
            moved = local_search(problem, labels, rng, refine=False)[0]
            # The likelihood does not know what one more cluster costs to describe.
            gathered = merged_down(problem, moved, max(substantial(moved, moved.max() + 1), 1))
            tries = [(self.length([own]), own) for own in (moved, gathered)]
            length, best = min(tries, key=lambda pair: pair[0])
            if length >= shortest:
                break
            shortest, labels = length, best
        return labels

    def evidence(self, best: Best, seed: int, threads: int) -> Evidence:
        return link_evidence(self, best(), seed, threads)

    @property
    def problem(self) -> Problem:
        return self.criteria[0].problem

    def _agreeing(self, labels: np.ndarray) -> dict[int, ClusterSums]:
        sums = {sign: cluster_sums(layer.counts, labels) for sign, layer in self._layers.items()}
        return {sign: own for sign, own in sums.items() if sign * own.modularity > 0}

    def _partition_length(self, labels: np.ndarray) -> float:
        sizes = np.bincount(labels, np.diff(self.adjacency.indptr) > 0)
        return partition_length(sizes[sizes > 0])

    def _likelihood(self, labels: np.ndarray) -> Problem | None:
        """Modularity, with each sign's weight and resolution fitted to `labels` (Newman 2016)."""
        kernels, null = [], []
        for sign, sums in self._agreeing(labels).items():
            counts, total, inside = self._layers[sign].counts, sums.volume.sum(), sums.inside.sum()
            expected = sums.volume @ sums.volume / total
            within = (inside + 1) / (expected + 1)
            between = (total - inside + 1) / (total - expected + 1)
            degrees = counts.sum(axis=1)
            kernels.append(np.log(within / between) * counts)
            null += [(within - between) * shares(degrees), degrees]
        return Problem.of_matrix(sum(kernels), 1, *null) if kernels else None
