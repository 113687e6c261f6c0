"""Atoms: groups of nodes so much smaller than the clusters sought that they can move as one.

They come from a ladder of modularity partitions, built once a graph. They only shrink a problem:
what is optimised on them is the method's own objective.
"""

from dataclasses import dataclass

import numpy as np

from mesoscale.engines.sparse.factions import within_factions
from mesoscale.engines.sparse.optimiser import Problem, improve
from mesoscale.engines.sparse.products import columns_of
from mesoscale.engines.sparse.space import Space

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


def atom_ladder(network: Space, rng: np.random.Generator) -> list[Atoms]:
    """From the nodes themselves to a few atoms."""
    labels = network.graph.singletons()
    columns = int(np.bincount(network.component).max())
    ladder = [Atoms(labels, 0.0, columns, network.graph.entries, network)]
    guide = within_factions(network, rng) if network.signed else network
    reach, lumps = _first_reach(guide), guide
    for _ in range(MOST_STEPS):
        coarse = _modularity(lumps, reach)
        merged = improve(coarse, coarse.singletons(), rng, refine=False)[0][labels]
        labels = _modularity(guide, reach).moved(merged, rng)[0]
        columns = int(columns_of(network, labels).max()) + 1
        if columns < FEWEST_ATOMS:
            break
        lumps = network.lumped(labels)
        small = lumps.graph.entries < max(network.graph.entries / 8, 1e6)
        ladder.append(Atoms(labels, reach, columns, lumps.graph.entries, lumps if small else None))
        lumps = guide.lumped(labels) if network.signed else lumps
        reach *= RESOLUTION_RATIO
    return ladder


def local_order(network: Space, rng: np.random.Generator) -> np.ndarray:
    """An order of the nodes that keeps neighbours near each other in memory."""
    problem = _modularity(network, _first_reach(network) * RESOLUTION_RATIO**3)
    return np.argsort(improve(problem, problem.singletons(), rng, refine=False)[0], kind="stable")


def _first_reach(network: Space) -> float:
    """At which a typical edge just joins its ends."""
    linked = network.exits > 0
    edges = np.diff(network.graph.starts)[linked]
    return float(np.median(network.exits[linked] * edges) / network.degrees.sum())


def _modularity(space: Space, reach: float) -> Problem:
    return space.graph.with_null(space.degrees / (space.degrees.sum() * reach), space.degrees)
