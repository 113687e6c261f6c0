"""The dense engine: each objective as a matrix, and restarts of the optimiser on it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from mesoscale.core.methods import Method, stretch
from mesoscale.core.partition import Partition
from mesoscale.core.signs import is_signed
from mesoscale.engines.choice import check_signs
from mesoscale.engines.dense.matrices import QualityMatrices, shared_inertia
from mesoscale.engines.dense.objective import Objective
from mesoscale.engines.dense.optimiser import Optimiser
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

    def ladders(self, methods: Sequence[Method]) -> list[Sequence[Partition]]:
        # All at once, since a method's matrices are too large to keep while another runs.
        partitions = list(self.sweep(methods))
        return [[p for p in partitions if p.method == method.name] for method in methods]

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        job = replace(self._job, advance=lambda share: None, scales=range)
        settings, grid = job.settings, np.array([tau / stretch(method.dynamics, method.inertia)])
        with self._threads():
            if not self._last or self._last[0] != method:
                self._last = None  # frees the old matrices first
                self._last = method, QualityMatrices(job.adjacency, method.dynamics, method.inertia)
            [(_, _, objective)] = _along_grid(job, self._last[1], [method], grid)
            anywhere = settings.moves_anywhere(method, is_signed(job.adjacency))
            terms = (seed, restarts, settings.optimiser, anywhere)
            return Optimiser(job.adjacency).optimise(objective, *terms).labels

    def _threads(self) -> threadpool_limits:
        large = self._job.adjacency.shape[0] >= THREADED_NODES
        return threadpool_limits(self._job.threads if large else 1)


def objectives(job: Job, methods: Sequence[Method]) -> Iterator[Task]:
    """Each method's objective at each τ index, in the order that shares the most work.

    An objective is valid until the next one is drawn.
    """
    check_signs(job.adjacency, methods)
    groups: dict[tuple[str, float], list[Method]] = {}
    for method in methods:
        key = (method.dynamics.name, shared_inertia(method.dynamics, method.inertia))
        groups.setdefault(key, []).append(method)
    for group in groups.values():
        yield from _group_objectives(job, group)


def optimise_all(job: Job, tasks: Iterable[Task]) -> Iterator[Partition]:
    optimiser, settings, signed = None, job.settings, is_signed(job.adjacency)
    for method, index, objective in tasks:
        optimiser = optimiser or Optimiser(job.adjacency)
        optimum = optimiser.optimise(
            objective,
            job.seed(method, index),
            settings.restarts,
            settings.optimiser,
            settings.moves_anywhere(method, signed),
        )
        tau = objective.tau
        del objective  # or its matrices would outlive the next dynamics' eigendecomposition
        yield Partition(
            method.name, index, tau, optimum.quality, optimum.restart_agreement, optimum.labels
        )


def _group_objectives(job: Job, group: list[Method]) -> Iterator[Task]:
    matrices = QualityMatrices(job.adjacency, group[0].dynamics, group[0].inertia, job.correlations)
    for geometric in (False, True):
        if methods := [method for method in group if method.geometric == geometric]:
            grid = matrices.tau_grid(job.settings.steps, geometric)
            yield from _along_grid(job, matrices, methods, grid)


def _along_grid(
    job: Job, matrices: QualityMatrices, methods: list[Method], grid: np.ndarray
) -> Iterator[Task]:
    energy = [method for method in methods if not method.baseline]
    taus = {index: float(grid[index]) for index in job.scales(len(grid))}
    markov = any(method.baseline and method.baseline != "MultiLouvain" for method in methods)
    matrices.propagation.expect(list(taus.values()), kernels=markov, correlations=bool(energy))
    for index, tau in taus.items():
        # Baselines first: R overwrites the kernel that Markov stability shares with it.
        for method in methods:
            if method.baseline == "MultiLouvain":
                yield method, index, matrices.multiscale_modularity(tau)
            elif method.baseline:
                yield method, index, matrices.markov_stability(tau)
        if energy:
            leakage = matrices.leakage(tau, job.settings.null_model, job.settings.linearised)
            for method in energy:
                yield method, index, leakage.objective(method.inertia)
        job.advance(len(methods) / len(grid))
