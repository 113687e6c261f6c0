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
    methods, size = list(map(parse_method, names)), (job.adjacency.shape[0], job.adjacency.nnz)
    check_signs(job.adjacency, methods)
    job = replace(job, threads=threads_that_fit(methods, job.settings, *size, job.threads))
    for name in ("dense", "sparse"):
        if own := [method for method in methods if engine_for(method, job.settings, *size) == name]:
            yield from _engine(name)(job, own)


def scales_of(
    adjacency: sparse.csr_array, method: Method, correlations: bool = False
) -> np.ndarray:
    """The method's τ grid, as a sweep with the default settings has it."""
    nodes, settings = adjacency.shape[0], SweepSettings(engine="auto")
    if engine_for(method, settings, nodes, adjacency.nnz) == "sparse":
        from mesoscale.engines.sparse.prepared import tau_grids

        grid = tau_grids(adjacency, [method])[method]
    else:
        from mesoscale.engines.dense.matrices import QualityMatrices

        require_dense_memory(nodes)
        matrices = QualityMatrices(adjacency, method.dynamics, method.inertia, correlations)
        grid = matrices.tau_grid(geometric=method.geometric)
    return grid * stretch(method.dynamics, method.inertia)


def _engine(name: str) -> Engine:
    if name == "dense":
        from mesoscale.engines.dense.engine import dense_engine

        return dense_engine
    from mesoscale.engines.sparse.engine import sparse_engine

    return sparse_engine
