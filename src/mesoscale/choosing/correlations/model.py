"""How well a partition explains a correlation matrix.

A correlation is fitted as the product of the two series' strengths and a rate. Each community has
its own rate, and the pairs between communities share one. What is left counts as noise, whose size
is taken from the fit: the length of the series is not needed.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesoscale.choosing.correlations.lengths import fit_length, grouping_length
from mesoscale.choosing.description import parents_of
from mesoscale.choosing.signed.modularity import SignedModularity
from mesoscale.core.adjacency import without_loops
from mesoscale.core.labels import largest_first
from mesoscale.core.scores import cluster_sums
from mesoscale.engines.sparse.optimiser import Problem

SETTLING_ROUNDS = 10
# A series is drawn to a community by its loading on it, less this many standard errors.
DOUBT = 2.0
# Each round tries leaving alone the series whose loading is below so many standard errors.
ALONE_BELOW = (-np.inf, 2.0, 3.5)
# In nats: what the rate of a group of communities must gain, beside the cost of naming its members.
RATE_COST = 2.0


class Fit(NamedTuple):
    length: float
    noise: float  # the mean square of what is not explained
    rate_between: float


class FactorModel:
    """Lengths are in nats."""

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self._links = without_loops(adjacency)
        self.matrix = self._links.toarray()
        strengths = np.abs(self.matrix).sum(axis=1)
        self._strengths = strengths / strengths.mean()
        scale = sparse.diags_array(self._strengths)
        self._weighted = sparse.csr_array(scale @ self._links @ scale)
        self._pairs = len(strengths) * (len(strengths) - 1)
        self._squares = float(self._links.data @ self._links.data)
        self._settled: dict[bytes, np.ndarray] = {}  # many rungs hold the same partition

    def length(self, labels: np.ndarray) -> float:
        return self._fit([labels]).length

    def nested_length(self, levels: Sequence[np.ndarray]) -> float:
        """Each of the `levels`, finest first, explains the pairs that the one before parts."""
        return self._fit(levels).length

    def settled(self, labels: np.ndarray) -> np.ndarray:
        """Series move to the factor that they follow most, while that shortens the description."""
        if (key := labels.tobytes()) not in self._settled:
            fit = self._fit([labels])
            for _ in range(SETTLING_ROUNDS):
                tries = [(self._fit([moved]), moved) for moved in self._moves(labels, fit)]
                better, moved = min(tries, key=lambda pair: pair[0].length)
                if better.length >= fit.length - 1e-9:
                    break
                fit, labels = better, moved
            self._settled[key] = labels
        return self._settled[key]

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
            naming = grouping_length(children) + RATE_COST * np.count_nonzero(children > 1)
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
        best = (fitted - DOUBT * errors).argmax(axis=0)
        sure = (fitted / errors)[best, nodes]
        return [
            largest_first(np.where(sure < least, len(groups) + nodes, best))
            for least in ALONE_BELOW
        ]


def _explained(sums: np.ndarray, room: np.ndarray) -> float:
    """The sum of squares that one rate a block explains."""
    return float((sums[room > 1e-9] ** 2 / room[room > 1e-9]).sum())
