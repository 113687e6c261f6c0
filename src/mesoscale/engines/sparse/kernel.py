"""Every method as a pair of walkers.

Two walkers leave one source. The first walks for a time; the second may take a step, and then
walks for a time of its own. With E(t) = exp(-t (D - A) / capacity) and J = (1 - step) I +
step D⁻¹A, the weight of ending at a pair of nodes is the kernel

    K = E(first_time)ᵀ diag(sources) J E(second_time),

and a partition maximises the sum of K - p qᵀ inside its clusters. Here p is the null's distribution
times the resolution, and q the weight with which one of the walkers ends at each node. Both have
a row for each term of the null.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.random import Generator

from mesoscale.core.jit.plain import LANES
from mesoscale.core.methods import Method, Quality
from mesoscale.core.parallel import checkpoint
from mesoscale.engines.sparse.constants import NODE_WORK_IN_PRODUCT
from mesoscale.engines.sparse.graph import Graph
from mesoscale.engines.sparse.series import Propagator, no_signals, scaled, spread
from mesoscale.engines.sparse.walkers import Ways, walk

NO_SIGNS = np.empty(0, np.float32)


class Pairs(NamedTuple):
    """Where the first and the second walker of each pair ended, and the product of their signs."""

    first: np.ndarray
    second: np.ndarray
    signs: np.ndarray


@dataclass(frozen=True)
class PairKernel(Propagator):
    first_time: float = 0
    second_time: float = 0
    step: float = 0
    uniform_sources: bool = False  # they are drawn by count, and not by degree
    uniform_null: bool = False
    q_of_first: bool = False
    resolution: float = 1.0
    least_trace: ClassVar[float] = 1.0  # of Z, since a constant signal lasts

    @classmethod
    def of_method(cls, graph: Graph, method: Method, by_degree: bool, tau: float) -> Self:
        """`tau` is the time without inertia."""
        step, uniform = 1 / (1 + method.inertia), not by_degree
        if method.quality is Quality.MODULARITY:
            return cls(graph, by_degree=True, step=1, resolution=1 / tau)
        if method.quality is Quality.STABILITY:
            return cls(graph, by_degree, 0, tau, uniform_sources=uniform, uniform_null=uniform)
        if by_degree:
            return cls(graph, by_degree, tau, tau, step, uniform_sources=True, q_of_first=True)
        return cls(graph, by_degree, 0, 2 * tau, step)

    def on(self, graph: Graph) -> Self:
        return replace(self, graph=graph)

    def within(self, jumps: float) -> Self:
        """Cut short, if a pair would jump more often than that."""
        part = min(1, jumps / self.mean_jumps)
        return replace(self, first_time=part * self.first_time, second_time=part * self.second_time)

    @property
    def sources(self) -> np.ndarray:
        return self.graph.counts if self.uniform_sources else self.graph.degrees

    @property
    def time(self) -> float:
        return self.first_time + self.second_time

    @property
    def q_time(self) -> float:
        return self.first_time if self.q_of_first else self.second_time

    @cached_property
    def step_chances(self) -> np.ndarray:
        return self.step * self.graph.exits / self.graph.degrees

    @cached_property
    def mean_jumps(self) -> float:
        """Of a pair, in the long run: what sampling it costs."""
        return self.step + self.time * self.graph.exits.sum() / self.capacity.sum()

    @cached_property
    def markov_time(self) -> float:
        """The jumps of a typical pair over the resolution. Clusters grow with it.

        A geometric mean, since a hub's walkers jump often and get no further for it.
        """
        linked = self.rates > 0
        jumps, weights = (self.step_chances + self.time * self.rates)[linked], self.sources[linked]
        if not jumps.all():
            return 0.0
        return float(np.exp(np.average(np.log(jumps), weights=weights)) / self.resolution)

    @property
    def p(self) -> np.ndarray:
        weights = self.graph.counts if self.uniform_null else self.graph.degrees
        return weights[None] * (self.resolution / weights.sum())

    @property
    def q(self) -> np.ndarray:
        if "q" not in vars(self):  # in Python 3.11 a cached_property would hold up other threads
            vars(self)["q"] = self._exact_q()
        return vars(self)["q"]

    def _exact_q(self) -> np.ndarray:
        if self.sources is self.capacity:
            return self.sources[None]  # they are stationary
        signals = no_signals(self.graph.nodes)
        signals[:, 0] = self.sources
        return self.pulled_back(self.q_time, signals)[None, :, 0].astype(float)

    def early_q(self) -> np.ndarray:
        """If no walker jumps twice."""
        left = -np.expm1(-self.q_time * self.rates)
        leaving = (self.sources / self.graph.nonzero_exits * left).astype(np.float32)
        return (self.sources * (1 - left) + self.graph.links @ leaving)[None]

    def sampled_q(self, pairs: Pairs, labels: np.ndarray) -> np.ndarray:
        """Summed over each cluster."""
        ends = labels[pairs.first if self.q_of_first else pairs.second]
        return self.sources.sum() / len(ends) * np.bincount(ends, minlength=labels.max() + 1)[None]

    def null_inside(self, labels: np.ndarray) -> float:
        return float(np.vdot(summed(labels, self.p), summed(labels, self.q)))

    def exact_work(self, slots: int) -> float:
        """Of `times`, for that many columns."""
        series = self.series_work(self.first_time) + self.series_work(self.second_time)
        rest = self.graph.edges.entries + NODE_WORK_IN_PRODUCT * self.graph.nodes
        return math.ceil(slots / LANES) * (series + rest)

    def times(self, signals: np.ndarray) -> np.ndarray:
        """K @ signals"""
        later = self.propagated(self.second_time, signals)
        return self.pulled_back(self.first_time, self._stepped(later))

    def symmetric_times(self, signals: np.ndarray) -> np.ndarray:
        """(K + Kᵀ) / 2 @ signals, where the first time is 0 or the same as the second."""
        later = self.propagated(self.second_time, signals)
        forward = self._stepped(later)
        if self.first_time == self.second_time:
            # J commutes with E, so both halves share their series.
            return self.pulled_back(self.first_time, (forward + self._stepped_back(later)) / 2)
        return (forward + self.pulled_back(self.second_time, self._stepped_back(signals))) / 2

    def chance_meetings(self) -> np.ndarray | float:
        """A lower bound on K's diagonal, from walkers that have forgotten their source."""
        component, q, capacity = self.graph.component, self.q[0], self.capacity
        if self.q_of_first:
            return (1 - self.step_chances) * q**2 / np.bincount(component, q)[component]
        return self.sources * capacity / np.bincount(component, capacity)[component]

    def _stepped(self, signals: np.ndarray) -> np.ndarray:
        """diag(sources) J @ signals"""
        if self.step:
            shares = self.step / self.graph.degrees
            signals = (1 - self.step) * signals + scaled(shares, spread(self.graph, signals))
        return scaled(self.sources, signals)

    def _stepped_back(self, signals: np.ndarray) -> np.ndarray:
        """Jᵀ diag(sources) @ signals"""
        signals, shares = scaled(self.sources, signals), self.step / self.graph.degrees
        if self.step:
            signals = (1 - self.step) * signals + spread(self.graph, scaled(shares, signals))
        return signals

    def sample(self, count: int, rng: Generator) -> Pairs:
        # Evenly spaced draws: less noise than independent ones, and in the order of memory.
        totals = np.cumsum(self.sources) * (count / self.sources.sum())
        bounds = np.minimum(totals + rng.random(), count).astype(np.int64)
        bounds[-1] = count
        origins = np.repeat(np.arange(len(bounds), dtype=np.int32), np.diff(bounds, prepend=0))
        return self.pairs_from(origins, rng)

    def pairs_from(self, origins: np.ndarray, rng: Generator) -> Pairs:
        pairs = self._walked(self._ways(), origins, NO_SIGNS, rng)
        return pairs._replace(signs=np.ones(len(origins), bool))

    def pair_scores(self, pairs: Pairs, labels: np.ndarray) -> np.ndarray:
        """Each pair's estimate of the objective."""
        first, second = labels[pairs.first], labels[pairs.second]
        expected = np.bincount(labels, self.p[0])[first if self.q_of_first else second]
        return self.sources.sum() * ((first == second) - expected)

    def _ways(self) -> Ways:
        edges, shares = self.graph.edges, self.graph.running_shares
        return Ways(edges.starts, edges.neighbours, shares, NO_SIGNS, self.rates, self.step_chances)

    def _walked(self, ways: Ways, origins: np.ndarray, signs: np.ndarray, rng: Generator) -> Pairs:
        ends, times = (origins.copy(), origins.copy()), (self.first_time, self.second_time)
        for places, time, stepping in zip(ends, times, (False, self.step > 0), strict=True):
            checkpoint()
            walk(ways, places, signs, stepping, float(time), rng.bit_generator.random_raw(1)[0])
        return Pairs(*ends, signs)


def summed(labels: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Each row of p or of q, summed over each cluster."""
    return np.array([np.bincount(labels, row) for row in terms])
