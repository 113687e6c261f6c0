"""The judge of a correlation matrix: how well one factor a community explains it.

A correlation is fitted as the product of the two series' strengths and a rate. Each community has
its own rate, and the pairs between communities share one. What is left counts as noise, whose size
is taken from the fit: the length of the series is not needed.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesoscale.core.adjacency import without_loops
from mesoscale.core.labels import largest_first, parents_of
from mesoscale.core.scores import cluster_sums
from mesoscale.kinds.judges import constants
from mesoscale.kinds.judges.correlation_evidence import (
    compare_with_chance,
    fit_length,
    grouping_length,
)
from mesoscale.kinds.judges.criteria import SignedModularity
from mesoscale.kinds.judges.judge import Best, Evidence, Judge
from mesoscale.optimise.problem import Problem


class Fit(NamedTuple):
    length: float
    noise: float  # the mean square of what is not explained
    rate_between: float


class FactorModel(Judge):
    # A series with weak loadings joins its community late, at a scale where others already merge.
    # So a level may be at no scale whole, though several scales hold its cores.
    polishes_every_scale = True

    def __init__(
        self, adjacency: sparse.csr_array, component: np.ndarray, given: np.ndarray
    ) -> None:
        """`adjacency` is what reading made of the correlations that were `given`."""
        super().__init__(adjacency, component)
        self._given, self.edges = given, adjacency.nnz / 2
        self._links = without_loops(adjacency)
        self.matrix = self._links.toarray()
        strengths = np.abs(self.matrix).sum(axis=1)
        self._strengths = strengths / strengths.mean()
        scale = sparse.diags_array(self._strengths)
        self._weighted = sparse.csr_array(scale @ self._links @ scale)
        self._pairs = len(strengths) * (len(strengths) - 1)
        self._squares = float(self._links.data @ self._links.data)
        self._polished: dict[bytes, np.ndarray] = {}  # many scales hold the same partition

    def length(self, levels: Sequence[np.ndarray]) -> float:
        """Each level explains the pairs that the one before parts."""
        return self._fit(levels).length

    def polish(self, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Series move to the factor that they follow most, while that shortens the description."""
        labels = largest_first(labels)
        if (key := labels.tobytes()) not in self._polished:
            fit = self._fit([labels])
            for _ in range(constants.FACTOR_ROUNDS):
                tries = [(self._fit([moved]), moved) for moved in self._moves(labels, fit)]
                better, moved = min(tries, key=lambda pair: pair[0].length)
                if better.length >= fit.length - 1e-9:
                    break
                fit, labels = better, moved
            self._polished[key] = labels
        return self._polished[key]

    def evidence(self, best: Best, seed: int, threads: int) -> Evidence:
        return compare_with_chance(self.matrix, self._given, seed)

    @cached_property
    def problem(self) -> Problem:
        return SignedModularity(self._links).problem

    def _fit(self, levels: Sequence[np.ndarray]) -> Fit:
        labels, squares = levels[0], self._strengths**2
        sums = cluster_sums(self._weighted, labels)
        inside, own = sums.inside, np.bincount(labels, squares)
        explained = _explained(np.maximum(inside, 0), own**2 - np.bincount(labels, squares**2))
        cost = grouping_length(sums.nodes)
        for coarser in levels[1:]:
            parents = parents_of(labels, coarser)
            # The chance correlation of two factors shows in all the pairs between their series, so
            # those count for less, by the product of the two communities' largest eigenvalues.
            eigenvalues = 1 + np.maximum(inside, 0) / np.maximum(own, 1e-300)
            children = np.bincount(parents)
            grouped = eigenvalues[children[parents] > 1]
            rates = constants.RATE_COST * np.count_nonzero(children > 1)
            naming = grouping_length(children) + rates
            cost += naming * (grouped @ grouped) / max(len(grouped), 1)
            labels, finer, apart = parents[labels], np.bincount(parents, inside), own**2
            inside, own = cluster_sums(self._weighted, labels).inside, np.bincount(parents, own)
            explained += _explained(inside - finer, own**2 - np.bincount(parents, apart))
        between, room = sums.volume.sum() - inside.sum(), own.sum() ** 2 - own @ own
        rate = between / room if room > 1e-9 else 0.0
        noise = max(self._squares - explained - rate * between, 1e-9 * self._squares) / self._pairs
        return Fit(fit_length(noise, self._pairs) + cost, noise, rate)

    def _moves(self, labels: np.ndarray, fit: Fit) -> list[np.ndarray]:
        nodes, sizes = np.arange(len(labels)), np.bincount(labels)
        if not len(groups := np.flatnonzero(sizes > 1)):
            return [labels]
        # Each community's own factor, without what all series share.
        rest = self.matrix - np.outer(fit.rate_between * self._strengths, self._strengths)
        np.fill_diagonal(rest, 0)
        members = sparse.csr_array((np.ones(len(labels)), (labels, nodes)))[groups]
        sums = np.maximum(members.multiply(members @ rest).toarray(), 0)
        totals = sums.sum(axis=1) * (1 - 1 / sizes[groups])
        loadings = sums / np.sqrt(np.maximum(totals, 1e-300))[:, None]
        # A series' loading on a factor, by least squares on the community's other members.
        weights = np.maximum((loadings**2).sum(axis=1)[:, None] - loadings**2, 1e-12)
        fitted = sparse.csr_array(loadings) @ rest / weights
        errors = np.sqrt(fit.noise / weights)
        best = (fitted - constants.DOUBT * errors).argmax(axis=0)
        sure = (fitted / errors)[best, nodes]
        return [
            largest_first(np.where(sure < least, len(groups) + nodes, best))
            for least in constants.ALONE_BELOW
        ]


def _explained(sums: np.ndarray, room: np.ndarray) -> float:
    """The sum of squares that one rate a block explains."""
    return float((sums[room > 1e-9] ** 2 / room[room > 1e-9]).sum())
