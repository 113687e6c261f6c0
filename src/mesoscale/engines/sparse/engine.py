"""The sparse engine: each scale of each method is a task of its own."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from mesoscale.core.adjacency import connected_parts
from mesoscale.core.methods import Method, Quality
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.interface import Job
from mesoscale.engines.sparse.prepared import Prepared, prepare
from mesoscale.engines.sparse.quality import Estimate, Scorer
from mesoscale.engines.sparse.rungs import Found, optimise
from mesoscale.engines.sparse.spectrum import tau_grids
from mesoscale.optimise import moves

UNSCORED = Estimate(math.nan, math.nan)


class SparseEngine:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._seed = derive_seed(job.settings.seed, job.graph_name, "atoms")

    def sweep(self, methods: Sequence[Method]) -> Iterator[Partition]:
        tasks = [
            (ladder, index)
            for ladder in self.by_scale(methods)
            for index in self._job.indices(len(ladder))
        ]
        return in_parallel(lambda task: task[0][task[1]], tasks, self._job.threads)

    def by_scale(self, methods: Sequence[Method]) -> list[Sequence[Partition]]:
        tasks: list[Callable[[], Any]] = [
            lambda: Scorer(self._network, self._seed),
            partial(tau_grids, self._job.network, methods),
        ]
        scorer, grids = in_parallel(lambda task: task(), tasks, self._job.threads)
        return [
            _OnDemand(partial(self._partition, scorer, method, grids[method]), len(grids[method]))
            for method in methods
        ]

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        tau /= method.stretch
        return self._in_node_order(self._found(method, tau, restarts, np.random.default_rng(seed)))

    @cached_property
    def _network(self) -> Prepared:
        return prepare(self._job.network.adjacency, self._seed)

    def _partition(self, scorer: Scorer, method: Method, grid: np.ndarray, index: int) -> Partition:
        job, tau = self._job, float(grid[index])
        rng = np.random.default_rng(job.seed(method, index))
        found = self._found(method, tau, job.settings.restarts, rng)
        quality = scorer.quality(method, tau, found.labels, rng) if job.scored else UNSCORED
        job.advance(1 / len(grid))
        return Partition(
            method.name,
            index,
            tau * method.stretch,
            quality.value,
            found.restart_agreement,
            self._in_node_order(found),
            "sparse",
            quality.error,
        )

    def _found(self, method: Method, tau: float, restarts: int, rng: np.random.Generator) -> Found:
        network = self._network
        if tau == 0 and method.quality is Quality.MODULARITY:
            return Found(network.space.graph.singletons(), 1.0)  # only the null is left
        found = optimise(network.walk(method, tau), network.ladder, restarts, rng)
        if self._job.settings.optimiser != "leiden":
            return found
        return Found(connected_parts(network.space.links, found.labels), found.restart_agreement)

    def _in_node_order(self, found: Found) -> np.ndarray:
        labels = found.labels[self._network.position].astype(np.int32, copy=False)
        moves.renumber(labels)
        return labels


class _OnDemand(Sequence[Partition]):
    """Keeps nothing: each look optimises."""

    def __init__(self, solve: Callable[[int], Partition], length: int) -> None:
        self._solve, self._length = solve, length

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        return self._solve(range(self._length)[index])
