"""Optimising every method at every scale of one graph, each in the engine that suits it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from mesoscale.core.memory import require_dense_memory
from mesoscale.core.methods import Method, SweepSettings, parse_method, stretch
from mesoscale.core.partition import Partition
from mesoscale.engines.choice import check_signs, engine_for, threads_that_fit
from mesoscale.engines.interface import Engine, Job


def sweep(job: Job, names: Sequence[str]) -> Iterator[Partition]:
    engines = Engines(job, names)
    for engine, methods in engines.shares():
        yield from engine.sweep(methods)


class Engines:
    """The engines of one job. Refuses at once a job that does not fit the memory."""

    def __init__(self, job: Job, names: Sequence[str]) -> None:
        self._methods = list(map(parse_method, names))
        check_signs(job.adjacency, self._methods)
        self._size = job.adjacency.shape[0], job.adjacency.nnz
        self.threads = threads_that_fit(self._methods, job.settings, *self._size, job.threads)
        self._job = replace(job, threads=self.threads)
        self._started: dict[str, Engine] = {}

    def shares(self) -> Iterator[tuple[Engine, list[Method]]]:
        """Each engine that is needed, with its methods."""
        for name in ("dense", "sparse"):
            if own := [method for method in self._methods if self._name(method) == name]:
                yield self.of(own[0]), own

    def ladders(self) -> dict[str, Sequence[Partition]]:
        found = {
            method: ladder
            for engine, methods in self.shares()
            for method, ladder in zip(methods, engine.ladders(methods), strict=True)
        }
        return {method.name: found[method] for method in self._methods}

    def of(self, method: Method) -> Engine:
        if (name := self._name(method)) not in self._started:
            self._started[name] = _engine(name)(self._job)
        return self._started[name]

    def release(self) -> None:
        """Free what the engines hold. They start again if they are needed."""
        self._started.clear()

    def _name(self, method: Method) -> str:
        return engine_for(method, self._job.settings, *self._size)


def scales_of(
    adjacency: sparse.csr_array, method: Method, correlations: bool = False
) -> np.ndarray:
    """The method's τ grid, as a sweep with the default settings has it."""
    nodes, settings = adjacency.shape[0], SweepSettings(engine="auto")
    if engine_for(method, settings, nodes, adjacency.nnz) == "sparse":
        from mesoscale.engines.sparse.prepared import tau_grids

        grid = tau_grids(adjacency, [method], correlations)[method]
    else:
        from mesoscale.engines.dense.matrices import QualityMatrices

        require_dense_memory(nodes)
        matrices = QualityMatrices(adjacency, method.dynamics, method.inertia, correlations)
        grid = matrices.tau_grid(geometric=method.geometric)
    return grid * stretch(method.dynamics, method.inertia)


def _engine(name: str) -> type[Engine]:
    if name == "dense":
        from mesoscale.engines.dense.engine import DenseEngine

        return DenseEngine
    from mesoscale.engines.sparse.engine import SparseEngine

    return SparseEngine
