"""Atoms: groups of nodes so much smaller than the clusters sought that they can move as one.

They come from a ladder of modularity partitions, built once a graph. They only shrink a problem:
what is optimised on them is the method's own objective.
"""

import math
import threading
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from mesoscale.engines.sparse.factions import within_factions
from mesoscale.engines.sparse.products import columns_of
from mesoscale.engines.sparse.space import Space
from mesoscale.optimise.problem import Problem, local_search

RESOLUTION_RATIO = 3
# No coarser atoms are needed: a kernel between so few is always cheap.
FEWEST_ATOMS = 24
MOST_STEPS = 60


@dataclass(frozen=True)
class Atoms:
    labels: np.ndarray
    reach: float  # 1 / the resolution that found them
    columns: int  # the most that one component has
    entries: int  # of their graph
    kept: Space | None  # their graph, unless it is large

    def space(self, network: Space) -> Space:
        return self.kept or network.lumped(self.labels)


class AtomLadder:
    """From the nodes themselves to a few atoms. Coarse ones are made when they are first needed."""

    def __init__(self, network: Space, rng: np.random.Generator) -> None:
        self._network, self._rng, self._lock = network, rng, threading.Lock()
        columns = int(np.bincount(network.component).max())
        self._made = [Atoms(network.graph.singletons(), 0, columns, network.graph.entries, network)]
        self._guide = within_factions(network, rng) if network.signed else network
        self._lumps, self._next_reach = self._guide, _first_reach(self._guide)

    def up_to(self, reach: float) -> list[Atoms]:
        while self._next_reach <= reach:
            with self._lock:
                if self._next_reach <= reach:
                    self._extend()
        return [atoms for atoms in self._made if atoms.reach <= reach]

    def _extend(self) -> None:
        """Changes nothing until it is done, so that it can be interrupted."""
        network, guide, reach, rng = (
            self._network,
            self._guide,
            self._next_reach,
            deepcopy(self._rng),
        )
        coarse = _modularity(self._lumps, reach)
        merged = local_search(coarse, coarse.singletons(), rng, refine=False)[0][
            self._made[-1].labels
        ]
        labels = _modularity(guide, reach).moved(merged, rng)[0]
        columns = int(columns_of(network, labels).max()) + 1
        if columns < FEWEST_ATOMS or len(self._made) > MOST_STEPS:
            self._next_reach = math.nan  # which no reach attains
            return
        lumps = network.lumped(labels)
        small = lumps.graph.entries < max(network.graph.entries / 8, 1e6)
        self._lumps, self._rng = guide.lumped(labels) if network.signed else lumps, rng
        self._made.append(
            Atoms(labels, reach, columns, lumps.graph.entries, lumps if small else None)
        )
        self._next_reach *= RESOLUTION_RATIO


def local_order(network: Space, rng: np.random.Generator) -> np.ndarray:
    """An order of the nodes that keeps neighbours near each other in memory."""
    problem = _modularity(network, _first_reach(network) * RESOLUTION_RATIO**3)
    return np.argsort(
        local_search(problem, problem.singletons(), rng, refine=False)[0], kind="stable"
    )


def _first_reach(network: Space) -> float:
    """At which a typical edge just joins its ends."""
    linked = network.exits > 0
    edges = np.diff(network.graph.starts)[linked]
    return float(np.median(network.exits[linked] * edges) / network.degrees.sum())


def _modularity(space: Space, reach: float) -> Problem:
    return space.graph.with_null(space.degrees / (space.degrees.sum() * reach), space.degrees)
