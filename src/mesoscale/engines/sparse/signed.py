"""All that negative weights change.

D holds their sizes, a walker changes its sign on each that it crosses, and a pair counts with the
product of its signs. The null gains a term for the negative degrees.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from mesoscale.core.jit.plain import LANES
from mesoscale.core.parallel import checkpoint
from mesoscale.core.signs import layers, shares
from mesoscale.engines.sparse import constants
from mesoscale.engines.sparse.graph import Graph, row_sums
from mesoscale.engines.sparse.kernel import PairKernel, Pairs, summed
from mesoscale.engines.sparse.series import no_signals, scaled, spread
from mesoscale.optimise.problem import Problem, local_search


@dataclass(frozen=True)
class SignedGraph(Graph):
    """Between supernodes, weights of opposite signs cancel."""

    negative_degrees: np.ndarray

    @classmethod
    def of_network(cls, adjacency: sparse.csr_array, component: np.ndarray, unit: float) -> Self:
        negative = layers(adjacency)[1].sum(axis=1) / unit
        edges = Problem.of_matrix(adjacency, unit)
        sizes = np.maximum(np.abs(edges.weights), constants.SMALLEST_WEIGHT)
        np.copysign(sizes, edges.weights, out=edges.weights)
        degrees = np.abs(edges.inside) + row_sums(edges, sizes)
        return cls(edges, component, degrees, np.ones(edges.nodes), negative)

    def coarse(self, labels: np.ndarray) -> Self:
        negative = np.bincount(labels, self.negative_degrees)
        return replace(super().coarse(labels), negative_degrees=negative)

    def guide(self, rng: np.random.Generator) -> Graph:
        """Only positive edges inside a community of signed modularity keep their weight.

        Groups that only the signs reveal do not show at the fine resolutions of supernodes.
        """
        edges, negative = self.edges, self.negative_degrees
        positive = self.degrees - negative
        problem = edges.with_null(shares(positive), positive, -shares(negative), negative)
        # From singletons alone, a large network can freeze before any large group has formed.
        starts = (problem.singletons(), self._lasting_signs(rng))
        tries = (local_search(problem, start, rng, refine=False)[0] for start in starts)
        labels = max(tries, key=problem.score)
        inside = np.repeat(labels, np.diff(edges.starts)) == labels[edges.neighbours]
        kept = np.where(inside & (edges.weights > 0), 1, constants.UNWANTED_SHARE) * self.sizes.data
        return Graph.of_network(replace(edges, weights=kept).matrix(), self.component, 1.0)

    @cached_property
    def sizes(self) -> sparse.csr_array:
        # Not abs(links), which would sort the entries that `edges` shares.
        return replace(self.edges, weights=np.abs(self.edges.weights)).matrix()

    @cached_property
    def exits(self) -> np.ndarray:
        """They include what cancels, and so leads nowhere."""
        return np.maximum(self.degrees - self.edges.inside, row_sums(self.edges, self.sizes.data))

    @cached_property
    def carried(self) -> np.ndarray:
        kept = (row_sums(self.edges, self.sizes.data) / self.nonzero_exits).astype(np.float32)
        return np.sign(self.edges.weights) * np.repeat(kept, np.diff(self.edges.starts))

    def _lasting_signs(self, rng: np.random.Generator) -> np.ndarray:
        signals = rng.standard_normal((self.nodes, LANES), np.float32)
        for _ in range(constants.SIGN_STEPS):
            checkpoint()
            signals = constants.STAYING * signals + scaled(1 / self.degrees, spread(self, signals))
            signals /= np.abs(signals).max() or 1
        bits = constants.SIGN_SIGNALS
        patterns = (signals[:, :bits] > 0) @ 2 ** np.arange(bits)
        return np.unique(patterns + 2**bits * self.component, return_inverse=True)[1]


class SignedKernel(PairKernel):
    """It is taken that no signal lasts, which holds unless a component is balanced."""

    graph: SignedGraph
    least_trace = np.finfo(float).tiny

    def lasting_part(self, signals: np.ndarray) -> np.ndarray:
        return no_signals(1)

    def lasting_trace(self) -> float:
        return 0.0

    def chance_meetings(self) -> float:
        return -np.inf  # they have either sign

    @property
    def p(self) -> np.ndarray:
        positive, negative = self._null_degrees()
        return np.array([self.resolution * shares(positive), -shares(negative)])

    def _exact_q(self) -> np.ndarray:
        signals = no_signals(self.graph.nodes)
        signals[:, :2] = (self._null_degrees() / self.graph.degrees).T
        signals = scaled(self.sources, self.propagated(self.time - self.q_time, signals))
        return self.pulled_back(self.q_time, signals)[:, :2].T.astype(float, order="C")

    def early_q(self) -> np.ndarray:
        return self.q

    def sampled_q(self, pairs: Pairs, labels: np.ndarray) -> np.ndarray:
        return summed(labels, self.q)

    def pairs_from(self, origins: np.ndarray, rng: np.random.Generator) -> Pairs:
        # A signal can fade on a node that has no edge to leave by.
        linked, signs = np.diff(self.graph.edges.starts) > 0, np.ones(len(origins), np.float32)
        rates, chances = self.rates * linked, self.step_chances * linked
        ways = self._ways()._replace(carried=self.graph.carried, rates=rates, step_chances=chances)
        return self._walked(ways, origins, signs, rng)

    def pair_scores(self, pairs: Pairs, labels: np.ndarray) -> np.ndarray:
        together = labels[pairs.first] == labels[pairs.second]
        return self.sources.sum() * pairs.signs * together - self.null_inside(labels)

    def _null_degrees(self) -> np.ndarray:
        """The positive and the negative ones, where inertia counts as positive."""
        negative = self.step * self.graph.negative_degrees
        return np.array([np.maximum(self.graph.degrees - negative, 0), negative])
