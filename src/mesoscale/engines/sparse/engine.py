"""The sparse engine: each scale of each method is a task of its own."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from mesoscale.core.adjacency import connected_parts, renumbered, with_isolated_loops
from mesoscale.core.methods import Method, Quality
from mesoscale.core.network import Network
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.interface import Job
from mesoscale.engines.sparse.constants import SIGNED_BUDGET, Budget
from mesoscale.engines.sparse.graph import Graph
from mesoscale.engines.sparse.kernel import PairKernel
from mesoscale.engines.sparse.quality import Scorer
from mesoscale.engines.sparse.routes import Found, Routes
from mesoscale.engines.sparse.signed import SignedGraph, SignedKernel
from mesoscale.engines.sparse.spectrum import tau_grids, walk_of
from mesoscale.engines.sparse.supernodes import Hierarchy, local_order
from mesoscale.optimise.moves import renumber


class Prepared:
    """What all scales share. Its graph is renumbered, and in units of the mean weight."""

    def __init__(self, network: Network, seed: int, budget: Budget | None = None) -> None:
        plain, signed = (Graph, PairKernel, Budget()), (SignedGraph, SignedKernel, SIGNED_BUDGET)
        self._kernel: type[PairKernel]
        graph, self._kernel, usual = signed if network.kind.signed else plain
        rng, unit = np.random.default_rng(seed), float(np.abs(network.adjacency.data).mean())
        adjacency, component = with_isolated_loops(network.adjacency), network.component
        order = local_order(graph.of_network(adjacency, component, unit), rng)
        self.graph = graph.of_network(renumbered(adjacency, order), component[order], unit)
        self.position = np.argsort(order)  # of each of the network's nodes
        self.hierarchy, self.budget = Hierarchy(self.graph, rng), budget or usual
        self._by_degree = cache(lambda dynamics: walk_of(network, dynamics).by_degree)
        self.seed, self._unit = seed, unit

    def kernel(self, method: Method, tau: float) -> PairKernel | None:
        """None at an infinite resolution, where only the null is left."""
        if tau == 0 and method.quality is Quality.MODULARITY:
            return None
        by_degree = self._by_degree(method.dynamics)
        return self._kernel.of_method(self.graph, method, by_degree, tau * self.speed(method))

    def speed(self, method: Method) -> float:
        """Heavier edges make a walk faster, unless its capacities grow with them."""
        return 1.0 if self._by_degree(method.dynamics) else self._unit


class SparseEngine:
    def __init__(self, job: Job, budget: Budget | None = None) -> None:
        self._job, self._budget = job, budget

    def sweep(self, methods: Sequence[Method]) -> Iterator[Partition]:
        job = self._job
        tasks = [(own, index) for own in self.by_scale(methods) for index in job.indices(len(own))]
        return in_parallel(lambda task: task[0][task[1]], tasks, job.threads)

    def by_scale(self, methods: Sequence[Method]) -> list[Sequence[Partition]]:
        job = self._job
        tasks: list[Any] = [lambda: self._prepared, partial(tau_grids, job.network, methods)]
        prepared, grids = in_parallel(lambda task: task(), tasks, job.threads)
        solve = partial(self._partition, Scorer(prepared.hierarchy, prepared.budget, prepared.seed))
        return [_OnDemand(partial(solve, m, grids[m]), len(grids[m])) for m in methods]

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        kernel = self._prepared.kernel(method, tau / method.stretch)
        return self._in_node_order(self._found(kernel, restarts, np.random.default_rng(seed))[0])

    @cached_property
    def _prepared(self) -> Prepared:
        # Another name for this seed would change every result.
        seed = derive_seed(self._job.settings.seed, self._job.graph_name, "atoms")
        return Prepared(self._job.network, seed, self._budget)

    def _partition(self, scorer: Scorer, method: Method, grid: np.ndarray, index: int) -> Partition:
        job, prepared, tau = self._job, self._prepared, float(grid[index])
        kernel, rng = prepared.kernel(method, tau), np.random.default_rng(job.seed(method, index))
        labels, agreement = self._found(kernel, job.settings.restarts, rng)
        quality, error = math.nan, 0 if job.scored else math.nan
        if job.scored and kernel:
            quality, error = scorer.quality(method, kernel, prepared.speed(method), labels, rng)
        job.advance(1 / len(grid))
        tau, labels = tau * method.stretch, self._in_node_order(labels)
        return Partition(method.name, index, tau, quality, agreement, labels, "sparse", error)

    def _found(self, kernel: PairKernel | None, restarts: int, rng: np.random.Generator) -> Found:
        prepared = self._prepared
        if not kernel:
            return Found(prepared.graph.edges.singletons(), 1.0)
        found = Routes(prepared.budget, restarts, rng).best(kernel, prepared.hierarchy)
        if self._job.settings.optimiser != "leiden":
            return found
        return found._replace(labels=connected_parts(prepared.graph.links, found.labels))

    def _in_node_order(self, labels: np.ndarray) -> np.ndarray:
        labels = labels[self._prepared.position].astype(np.int32, copy=False)
        renumber(labels)
        return labels


class _OnDemand(Sequence[Partition]):
    """Keeps nothing: each look optimises."""

    def __init__(self, solve: Callable[[int], Partition], length: int) -> None:
        self._solve, self._length = solve, length

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._solve(range(self._length)[index])
