"""The best partition for one kernel, by the most exact route that the budget allows."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mesoscale.core.labels import similarities
from mesoscale.engines.sparse import constants, problems
from mesoscale.engines.sparse.exact_moves import moved_exactly
from mesoscale.engines.sparse.graph import Graph
from mesoscale.engines.sparse.kernel import PairKernel
from mesoscale.engines.sparse.supernodes import Hierarchy, Supernodes, split_slow_sets
from mesoscale.optimise.problem import Problem, local_search


class Found(NamedTuple):
    labels: np.ndarray
    restart_agreement: float


@dataclass(frozen=True)
class Routes:
    budget: constants.Budget
    restarts: int
    rng: np.random.Generator

    def best(self, kernel: PairKernel, hierarchy: Hierarchy) -> Found:
        allowed = hierarchy.up_to(constants.SUPERNODE_TIME * kernel.markov_time)
        budget, graph, coarsest = self.budget, kernel.graph, allowed[-1]
        if problems.beyond_edges(kernel) <= constants.MOST_BEYOND_EDGES:
            start = coarsest.labels if len(allowed) > 1 else None
            return self._best_of(problems.on_edges(kernel), start)
        can_sample = kernel.mean_jumps <= budget.most_jumps
        work = budget.usual_work if can_sample else budget.most_work
        work = max(work, budget.passes * graph.edges.entries)
        if _fits(kernel, coarsest, work):
            return self._exactly_on_any(kernel, allowed, work)
        if can_sample:
            coarse = coarsest.kept or graph.coarse(coarsest.labels)
            return self._from_walkers(kernel, coarsest.labels, coarse)
        return self._on_coarse_graph(kernel, allowed)

    def _exactly_on_any(self, kernel: PairKernel, allowed: list[Supernodes], work: float) -> Found:
        """Take the finest supernodes that come free, and finer ones until a cluster has several."""
        choices = [supernodes for supernodes in allowed if _fits(kernel, supernodes, work)]
        free = [kernel.exact_work(choice.slots) <= self.budget.free_work for choice in choices]
        for supernodes in choices[free.index(True) if any(free) else -1 :: -1]:
            found = self._exactly(kernel, supernodes.labels, work)
            clusters = kernel.graph.slots(found.labels).max() + 1
            if supernodes.slots >= constants.SUPERNODES_PER_CLUSTER * clusters:
                break
        return found

    def _exactly(self, kernel: PairKernel, supernodes: np.ndarray, work: float) -> Found:
        supernodes = split_slow_sets(kernel, supernodes, self.rng)
        found = self._best_of(problems.exact(kernel, supernodes, kernel.graph.coarse(supernodes)))
        return found._replace(labels=moved_exactly(kernel, found.labels[supernodes], work))

    def _from_walkers(self, kernel: PairKernel, supernodes: np.ndarray, coarse: Graph) -> Found:
        jumps = max(self.budget.jumps, constants.JUMPS_PER_NODE * kernel.graph.nodes)
        pairs = kernel.sample(int(jumps / (2 + kernel.mean_jumps)), self.rng)
        found = self._best_of(problems.sampled(kernel, supernodes, coarse, pairs))
        tries = [found.labels[supernodes]]
        if problems.beyond_edges(kernel) <= constants.MOST_BEYOND_EDGES_TO_PROPOSE:
            # One node has too few walkers to go by. Its edges propose, and all the walkers judge.
            tries.append(problems.on_edges(kernel).moved(tries[0], self.rng)[0])
        return found._replace(labels=max(tries, key=lambda t: kernel.pair_scores(pairs, t).mean()))

    def _on_coarse_graph(self, kernel: PairKernel, allowed: list[Supernodes]) -> Found:
        """Too far to go on the network itself: go on the finest coarse graph that allows it."""
        coarsest, work = allowed[-1], self.budget.usual_work
        for nodes in [*(finer for finer in allowed[1:-1] if finer.kept), coarsest]:
            coarse = kernel.on(nodes.kept or kernel.graph.coarse(nodes.labels))
            if exact := _fits(coarse, coarsest, work):
                break
        groups = _grouped(nodes.labels, coarsest.labels)
        if exact:
            found = self._exactly(coarse, groups, work)
        else:
            found = self._from_walkers(coarse.within(self.budget.most_jumps), groups, coarse.graph)
        return found._replace(labels=found.labels[nodes.labels])

    def _best_of(self, problem: Problem, supernodes: np.ndarray | None = None) -> Found:
        share = min(1, constants.ENTRIES_FOR_ALL_RESTARTS / max(problem.entries, 1))
        count, rng, tries = math.ceil(self.restarts * share), self.rng, []
        if supernodes is not None:  # cluster them whole, which is quick, and then let nodes move
            coarse = problem.aggregated(supernodes)
            labels = local_search(coarse, coarse.singletons(), rng)[0]
            tries.append(problem.moved(labels[supernodes], rng)[0])
        while len(tries) < count:
            tries.append(local_search(problem, problem.singletons(), rng)[0])
        if count == 1:
            return Found(tries[0], math.nan)
        best = max(tries, key=problem.score)
        agreement = (similarities(best, np.array(tries)).sum() - 1) / (count - 1)
        return Found(local_search(problem, best, rng)[0], float(agreement))


def _fits(kernel: PairKernel, supernodes: Supernodes, work: float) -> bool:
    return kernel.exact_work(supernodes.slots + constants.MOST_SLOW_SETS) <= work


def _grouped(fine: np.ndarray, coarse: np.ndarray) -> np.ndarray:
    """For each fine supernode, the coarse one of its middle node, numbered without gaps."""
    order, sizes = np.lexsort((coarse, fine)), np.bincount(fine)
    middles = order[np.cumsum(sizes) - (sizes + 1) // 2]
    return np.unique(coarse[middles], return_inverse=True)[1].astype(np.int32)
