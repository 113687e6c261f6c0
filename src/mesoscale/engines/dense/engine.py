"""The dense engine: each objective as a matrix, and restarts of the optimiser on it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np
from threadpoolctl import threadpool_limits

from mesoscale.core.methods import Method, Quality
from mesoscale.core.operator import Dynamics
from mesoscale.core.partition import Partition
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.dense.objective import Objective
from mesoscale.engines.dense.optimiser import Optimiser, Optimum
from mesoscale.engines.interface import Job

Task = tuple[Method, int, Objective]
# Below this the linear algebra keeps to one thread, since its rounding depends on their number.
THREADED_NODES = 4000


class DenseEngine:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._last: tuple[Method, QualityMatrices] | None = None

    def sweep(self, methods: Sequence[Method]) -> Iterator[Partition]:
        with self._threads():
            yield from optimise_all(self._job, objectives(self._job, methods))

    def by_scale(self, methods: Sequence[Method]) -> list[Sequence[Partition]]:
        # All at once, since a method's matrices are too large to keep while another runs.
        found = list(self.sweep(methods))
        return [[p for p in found if p.method == method.name] for method in methods]

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        job = replace(self._job, advance=lambda share: None, indices=range)
        with self._threads():
            if not self._last or self._last[0] != method:
                self._last = None  # frees the old matrices first
                self._last = method, QualityMatrices(job.network, method)
            grid = np.array([tau / method.stretch])
            [(_, _, objective)] = _along_grid(job, self._last[1], [method], grid)
            optimiser = Optimiser(job.network.adjacency)
            return _optimum(job, optimiser, method, objective, seed, restarts).labels

    def _threads(self) -> threadpool_limits:
        large = self._job.network.size >= THREADED_NODES
        return threadpool_limits(self._job.threads if large else 1)


def objectives(job: Job, methods: Sequence[Method]) -> Iterator[Task]:
    """Each method's objective at each τ index, in the order that shares the most work.

    An objective is valid until the next one is drawn.
    """
    job.network.kind.check(methods)
    groups: dict[tuple[Dynamics, float], list[Method]] = {}
    for method in methods:
        groups.setdefault((method.dynamics, method.shared_inertia), []).append(method)
    for group in groups.values():
        yield from _group_objectives(job, group)


def optimise_all(job: Job, tasks: Iterable[Task]) -> Iterator[Partition]:
    optimiser, restarts = None, job.settings.restarts
    for method, index, objective in tasks:
        optimiser = optimiser or Optimiser(job.network.adjacency)
        best = _optimum(job, optimiser, method, objective, job.seed(method, index), restarts)
        tau = objective.tau
        del objective  # or its matrices would outlive the next dynamics' eigendecomposition
        yield Partition(method.name, index, tau, best.quality, best.restart_agreement, best.labels)


def _optimum(
    job: Job, optimiser: Optimiser, method: Method, objective: Objective, seed: int, restarts: int
) -> Optimum:
    anywhere = job.settings.moves_anywhere(method, job.network.kind.signed)
    return optimiser.optimise(objective, seed, restarts, job.settings.optimiser, anywhere)


def _group_objectives(job: Job, group: list[Method]) -> Iterator[Task]:
    matrices = QualityMatrices(job.network, group[0])
    for geometric in (False, True):
        if methods := [method for method in group if method.geometric == geometric]:
            grid = matrices.tau_grid(job.settings.steps, geometric)
            yield from _along_grid(job, matrices, methods, grid)


def _along_grid(
    job: Job, matrices: QualityMatrices, methods: list[Method], grid: np.ndarray
) -> Iterator[Task]:
    energy, settings = [method for method in methods if not method.baseline], job.settings
    taus = {index: float(grid[index]) for index in job.indices(len(grid))}
    markov = any(method.quality is Quality.STABILITY for method in methods)
    matrices.propagation.expect(list(taus.values()), kernels=markov, correlations=bool(energy))
    for index, tau in taus.items():
        # Baselines first: R overwrites the kernel that Markov stability shares with it.
        for method in methods:
            if method.quality is Quality.MODULARITY:
                yield method, index, matrices.multiscale_modularity(tau)
            elif method.quality is Quality.STABILITY:
                yield method, index, matrices.markov_stability(tau)
        if energy:
            found = matrices.energies(tau, energy, settings.null_model, settings.linearised)
            yield from zip(energy, repeat(index), found, strict=False)
        job.advance(len(methods) / len(grid))
