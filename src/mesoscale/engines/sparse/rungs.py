"""The best partition of one walk, by the most exact route that its budget of work allows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mesoscale.core.labels import similarities
from mesoscale.engines.sparse import kernels
from mesoscale.engines.sparse.atoms import AtomLadder, Atoms
from mesoscale.engines.sparse.pockets import MOST_POCKETS, with_pockets
from mesoscale.engines.sparse.products import columns_of, exact_work, null_ends
from mesoscale.engines.sparse.settling import settled
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.walks import Walk
from mesoscale.optimise.problem import Problem, from_atoms, local_search

# The kernel stays on the edges while no more than this share of it belongs beyond them.
MOST_BEYOND_EDGES = 0.12
MOST_BEYOND_EDGES_TO_SETTLE = 0.9
# Atoms reach at most this share as far as the walk.
ATOM_REACH = 1 / 8
ATOMS_PER_CLUSTER = 3  # with fewer, finer atoms are tried
# Row operations of an exact kernel: so few that finer atoms come free; as many as sampling
# takes; and the most, for walks too long to sample.
FREE_WORK, USUAL_WORK, MOST_WORK = 3e6, 3e7, 2e8
# Pairs that jump more often than this have forgotten too much for a sample to show the rest.
MOST_JUMPS = 20
# Signs cancel more with each jump, so a sample turns to noise sooner. In return a signed network,
# however large, may spend this many passes over its edges on an exact kernel.
MOST_SIGNED_JUMPS, SIGNED_PASSES = 4, 300
JUMP_BUDGET, JUMPS_PER_NODE = 3e6, 4
# Larger problems get fewer restarts, in proportion: their clusters are many and average out.
ENTRIES_FOR_ALL_RESTARTS = 2e4


@dataclass(frozen=True)
class Found:
    labels: np.ndarray
    restart_agreement: float


def optimise(walk: Walk, ladder: AtomLadder, restarts: int, rng: np.random.Generator) -> Found:
    fine = ladder.up_to(ATOM_REACH * walk.reach)
    atoms = fine[-1]
    if kernels.beyond_edges(walk) <= MOST_BEYOND_EDGES:
        problem = kernels.on_edges(walk)
        return _best_of(problem, restarts, rng, None if len(fine) == 1 else atoms.labels)
    most_jumps = _most_jumps(walk)
    budget = USUAL_WORK if walk.mean_jumps <= most_jumps else MOST_WORK
    if walk.space.signed:
        budget = max(budget, SIGNED_PASSES * walk.space.graph.entries)
    if exact_work(walk, atoms.columns + MOST_POCKETS) <= budget:
        affordable = [a for a in fine if exact_work(walk, a.columns + MOST_POCKETS) <= budget]
        free = [a for a in affordable if exact_work(walk, a.columns) <= FREE_WORK] or [atoms]
        for atoms in reversed([a for a in affordable if a.reach <= free[0].reach]):
            found = _exactly(walk, atoms.labels, restarts, rng, budget)
            if (
                ATOMS_PER_CLUSTER * (columns_of(walk.space, found.labels).max() + 1)
                <= atoms.columns
            ):
                break
        return found
    if walk.mean_jumps <= most_jumps:
        return _from_walkers(walk, atoms.labels, atoms.space(walk.space), restarts, rng)
    return _on_lumps(walk, fine, restarts, rng)


def _exactly(
    walk: Walk, atoms: np.ndarray, restarts: int, rng: np.random.Generator, budget: float
) -> Found:
    ends, atoms = null_ends(walk), with_pockets(walk, atoms, rng)
    found = _best_of(kernels.exact(walk, atoms, walk.space.lumped(atoms), ends), restarts, rng)
    return Found(settled(walk, found.labels[atoms], ends, budget), found.restart_agreement)


def _from_walkers(
    walk: Walk, atoms: np.ndarray, atom_space: Space, restarts: int, rng: np.random.Generator
) -> Found:
    samples = max(JUMP_BUDGET, JUMPS_PER_NODE * walk.space.nodes) / (2 + walk.mean_jumps)
    pairs = walk.ends(int(samples), rng)
    found = _best_of(kernels.sampled(walk, atoms, atom_space, pairs), restarts, rng)
    tries = [found.labels[atoms]]
    if kernels.beyond_edges(walk) <= MOST_BEYOND_EDGES_TO_SETTLE:
        # One node has too few walkers to go by. Its edges propose, and all the walkers judge.
        tries.append(kernels.on_edges(walk).moved(tries[0], rng)[0])
    scores = kernels.pair_scorer(walk, pairs)
    best = max(tries, key=lambda labels: scores(labels).mean())
    return Found(best, found.restart_agreement)


def _on_lumps(walk: Walk, fine: Sequence[Atoms], restarts: int, rng: np.random.Generator) -> Found:
    """Too far to go on the network itself: go on the finest graph of atoms that allows it."""
    atoms = fine[-1]
    for lumps in [*(finer for finer in fine[1:-1] if finer.kept), atoms]:
        coarse = walk.on(lumps.space(walk.space))
        exact = exact_work(coarse, atoms.columns + MOST_POCKETS) <= USUAL_WORK
        if exact:
            break
    grouped = _grouped(lumps.labels, atoms.labels)
    if exact:
        found = _exactly(coarse, grouped, restarts, rng, USUAL_WORK)
    else:
        shorter = coarse.within(_most_jumps(walk))
        found = _from_walkers(shorter, grouped, coarse.space, restarts, rng)
    return Found(found.labels[lumps.labels], found.restart_agreement)


def _most_jumps(walk: Walk) -> int:
    return MOST_SIGNED_JUMPS if walk.space.signed else MOST_JUMPS


def _best_of(
    problem: Problem, restarts: int, rng: np.random.Generator, atoms: np.ndarray | None = None
) -> Found:
    count = math.ceil(restarts * min(1, ENTRIES_FOR_ALL_RESTARTS / max(problem.entries, 1)))
    tries = [] if atoms is None else [from_atoms(problem, atoms, rng)]
    tries += [
        local_search(problem, problem.singletons(), rng)[0] for _ in range(count - len(tries))
    ]
    if count == 1:
        return Found(tries[0], math.nan)
    best = max(tries, key=problem.score)
    agreement = (similarities(best, np.array(tries)).sum() - 1) / (count - 1)
    return Found(local_search(problem, best, rng)[0], float(agreement))


def _grouped(lumps: np.ndarray, atoms: np.ndarray) -> np.ndarray:
    """An atom for each lump: that of its middle node. They are numbered without gaps."""
    order = np.lexsort((atoms, lumps))
    sizes = np.bincount(lumps)
    middles = order[np.cumsum(sizes) - (sizes + 1) // 2]
    return np.unique(atoms[middles], return_inverse=True)[1].astype(np.int32)
