"""Supernodes: groups of nodes so much smaller than the clusters sought that they can move as one.

They come from a hierarchy of modularity partitions, built once a network. They only shrink a
problem: what is optimised on them is the method's own objective.
"""

import math
import threading
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from mesoscale.core.jit.plain import LANES
from mesoscale.engines.sparse import constants
from mesoscale.engines.sparse.graph import Graph
from mesoscale.engines.sparse.kernel import PairKernel
from mesoscale.engines.sparse.series import scaled, sums_by_label
from mesoscale.optimise.problem import Problem, local_search


class Supernodes(NamedTuple):
    labels: np.ndarray
    markov_time: float  # 1 / the resolution that found them
    slots: int  # the most that one component has
    kept: Graph | None  # their coarse graph, unless it is large


class Hierarchy:
    """From the nodes themselves to a few supernodes, which are made when they are first needed."""

    def __init__(self, network: Graph, rng: np.random.Generator) -> None:
        self._network, self._rng, self._lock = network, rng, threading.Lock()
        slots = int(np.bincount(network.component).max())
        self._made = [Supernodes(network.edges.singletons(), 0, slots, network)]
        self._guide = self._coarse_guide = network.guide(rng)
        self._next_time = _first_time(self._guide)

    def up_to(self, markov_time: float) -> list[Supernodes]:
        """From fine to coarse."""
        while self._next_time <= markov_time:
            with self._lock:
                if self._next_time <= markov_time:
                    self._extend()
        return [made for made in self._made if made.markov_time <= markov_time]

    def _extend(self) -> None:
        """Changes nothing until it is done, so that it can be interrupted."""
        network, guide, time, rng = self._network, self._guide, self._next_time, deepcopy(self._rng)
        merged = _communities(self._coarse_guide, time, rng)[self._made[-1].labels]
        labels = _modularity(guide, time).moved(merged, rng)[0]
        slots = int(network.slots(labels).max()) + 1
        if slots < constants.FEWEST_SUPERNODES or len(self._made) > constants.MOST_STEPS:
            self._next_time = math.nan  # which no time attains
            return
        coarse = network.coarse(labels)
        room = max(constants.KEPT_SHARE * network.edges.entries, constants.KEPT_ENTRIES)
        kept = coarse if coarse.edges.entries < room else None
        self._coarse_guide, self._rng = coarse if guide is network else guide.coarse(labels), rng
        self._made.append(Supernodes(labels, time, slots, kept))
        self._next_time *= constants.TIME_RATIO


def local_order(network: Graph, rng: np.random.Generator) -> np.ndarray:
    """An order of the nodes that keeps neighbours near each other in memory."""
    labels = _communities(network, _first_time(network) * constants.TIME_RATIO**3, rng)
    return np.argsort(labels, kind="stable")


def split_slow_sets(kernel: PairKernel, given: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Spread random signals, and split off the nodes that then differ most from their supernode.

    Late clusters are often small sets that signals are slow to leave, such as a chain that hangs
    from the core. Modularity folds those into larger supernodes.
    """
    noise = scaled(kernel.capacity**-0.5, rng.random((len(given), LANES), np.float32) - 0.5)
    signals, sizes = kernel.propagated(kernel.time / 2, noise), np.bincount(given)
    means = sums_by_label(given, 1 / sizes[given], signals)
    misfit, labels = ((signals - means[given]) ** 2).sum(axis=1), given.copy()
    for new in range(len(sizes), len(sizes) + constants.MOST_SLOW_SETS):
        centre = (misfit * kernel.capacity).argmax()
        members = np.flatnonzero(labels == labels[centre])
        distance = ((signals[members] - signals[centre]) ** 2).sum(axis=1)
        nearer = distance < misfit[members]
        labels[members[nearer]], misfit[members[nearer]] = new, distance[nearer]
    return np.unique(labels, return_inverse=True)[1].astype(np.int32)


def _first_time(network: Graph) -> float:
    """The Markov time at which a typical edge just joins its ends."""
    linked = network.exits > 0
    edges = np.diff(network.edges.starts)[linked]
    return float(np.median(network.exits[linked] * edges) / network.degrees.sum())


def _communities(graph: Graph, markov_time: float, rng: np.random.Generator) -> np.ndarray:
    problem = _modularity(graph, markov_time)
    return local_search(problem, problem.singletons(), rng, refine=False)[0]


def _modularity(graph: Graph, markov_time: float) -> Problem:
    return graph.edges.with_null(graph.degrees / (graph.degrees.sum() * markov_time), graph.degrees)
