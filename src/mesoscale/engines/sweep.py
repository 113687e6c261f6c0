"""The partitions of some methods at every scale of one network."""

import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.memory import require_dense_memory
from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.core.settings import SweepSettings
from mesoscale.engines.choice import engine_for, threads_that_fit
from mesoscale.engines.interface import Engine, Job

# The partitions of a larger network wait on disk. Those of a million nodes take 900 MB.
SPILLED_NODES = 50_000
# Told what share of the work is done.
Progress = Callable[[float], object]


class Sweep:
    """Unless the partitions are `stored`, each is optimised when it is needed, by the engine that
    suits its method. A job that does not fit the memory is refused at once.
    """

    def __init__(
        self,
        job: Job,
        methods: Sequence[Method],
        stored: Iterable[Partition] | None = None,
        progress: Progress = lambda share: None,
        scratch: Path | None = None,
    ) -> None:
        job.network.kind.check(methods)
        self.methods, self._stored, self._scratch = methods, stored, scratch
        self._size = job.network.size, job.network.adjacency.nnz
        to_optimise = methods if stored is None else []
        threads = threads_that_fit(to_optimise, job.settings, *self._size, job.threads)
        self.job = replace(job, threads=threads, advance=_adding_up(progress, len(methods)))
        self._engines: dict[str, Engine] = {}

    def partitions(self) -> list[Partition]:
        """All, by method and then by scale."""
        return [partition for own in self._all for partition in own]

    def by_scale(self) -> Sequence[Sequence[Partition]]:
        """Each method's partitions. Unless all are at hand, looking at one may optimise it."""
        if self._stored is not None:
            return self._all
        found = {
            method: own
            for engine, methods in self._shares()
            for method, own in zip(methods, engine.by_scale(methods), strict=True)
        }
        return [found[method] for method in self.methods]

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        """The best partition at any τ, on the grid or not."""
        return self._engine(method).labels_at(method, tau, seed, restarts)

    def release(self) -> None:
        """Free what the engines hold. They start again if they are needed."""
        self._engines.clear()

    @cached_property
    def _all(self) -> list[list[Partition]]:
        if self._stored is None:
            new = (p for engine, methods in self._shares() for p in engine.sweep(methods))
            large = self.methods and self.job.network.size > SPILLED_NODES
            self._stored = _spilled(new, self._scratch) if self._scratch and large else list(new)
            self.release()
        in_order = sorted(self._stored, key=lambda partition: partition.tau_index)
        found = [[p for p in in_order if p.method == method.name] for method in self.methods]
        if not all(found):
            raise MesoscaleError(
                f"The stored partitions lack {self.methods[found.index([])].name}. Delete them and "
                "run again: they will be made anew."
            )
        return found

    def _shares(self) -> Iterator[tuple[Engine, list[Method]]]:
        """Each engine that is needed, with its methods."""
        for name in ("dense", "sparse"):
            if own := [method for method in self.methods if self._engine_name(method) == name]:
                yield self._engine(own[0]), own

    def _engine(self, method: Method) -> Engine:
        if (name := self._engine_name(method)) not in self._engines:
            self._engines[name] = _engine_class(name)(self.job)
        return self._engines[name]

    def _engine_name(self, method: Method) -> str:
        return engine_for(method, self.job.settings, *self._size)


def scales_of(network: Network, method: Method) -> np.ndarray:
    """The method's τ grid, as a sweep with the default settings has it."""
    settings = SweepSettings(engine="auto")
    if engine_for(method, settings, network.size, network.adjacency.nnz) == "sparse":
        from mesoscale.engines.sparse.spectrum import tau_grids

        grid = tau_grids(network, [method])[method]
    else:
        from mesoscale.engines.dense.matrices import QualityMatrices

        require_dense_memory(network.size)
        grid = QualityMatrices(network, method).tau_grid(geometric=method.geometric)
    return grid * method.stretch


def _engine_class(name: str) -> type[Engine]:
    if name == "dense":
        from mesoscale.engines.dense.engine import DenseEngine

        return DenseEngine
    from mesoscale.engines.sparse.engine import SparseEngine

    return SparseEngine


def _adding_up(progress: Progress, methods: int) -> Callable[[float], None]:
    done, lock = 0.0, threading.Lock()

    def advance(share_of_method: float) -> None:
        nonlocal done
        with lock:
            done = min(done + share_of_method / methods, 1)
            progress(done)

    return advance


def _spilled(partitions: Iterable[Partition], folder: Path) -> list[Partition]:
    """The same partitions, whose labels take memory only once they are looked at."""
    kept = []
    with tempfile.TemporaryFile(dir=folder) as file:
        for partition in partitions:
            file.write(np.ascontiguousarray(partition.labels, np.int32).data)
            kept.append(replace(partition, labels=np.empty(0)))
        file.flush()
        # Copy-on-write, since compiled code would be compiled again for a read-only array.
        rows = np.asarray(np.memmap(file, np.int32, mode="c")).reshape(len(kept), -1)
    return [replace(partition, labels=row) for partition, row in zip(kept, rows, strict=True)]
