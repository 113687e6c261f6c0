"""Threads, memory and minutes of a job, from the size of its graph. A retry asks for more."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from mesoscale.core.memory import dense_bytes, sparse_bytes
from mesoscale.core.methods import Method
from mesoscale.core.parallel import MOST_THREADS, most_threads
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.choice import bytes_needed, engine_for
from mesoscale.pipeline.shards import Shard

INTERPRETER_MB = 700
# About ten times what a current core takes: a cluster's may be older and shared.
SECONDS_PER_PARTITION_AND_RESTART = 0.005  # dense, at N = 1,000
SECONDS_PER_DYNAMICS = 10  # likewise
SECONDS_PER_ENTRY = 1.5e-6  # sparse, for one partition


class Size(NamedTuple):
    nodes: int
    entries: int = 0  # of the adjacency matrix; only the sparse engine needs them


@dataclass(frozen=True)
class Work:
    """One optimiser job."""

    shard: Shard
    settings: SweepSettings
    size: Size

    @property
    def threads(self) -> int:
        return sparse_threads(self.size) if self._on("sparse") else threads(self.size.nodes)

    def memory_mb(self, threads: int, attempt: int) -> int:
        methods = [*self._on("dense"), *self._on("sparse")] * len(self.shard.graphs)
        return _megabytes(bytes_needed(methods, self.settings, *self.size, threads), attempt)

    def minutes(self, attempt: int) -> int:
        graphs, dense, settings = len(self.shard.graphs), self._on("dense"), self.settings
        # A move to any cluster looks at about ten times as many.
        runs = sum(self._scales(m) * (10 if settings.moves_anywhere(m) else 1) for m in dense)
        dynamics = len({method.dynamics for method in dense})
        seconds = sum(map(self._scales, self._on("sparse"))) * _sparse_seconds(self.size)
        runs *= graphs * settings.restarts
        return minutes(self.size.nodes, attempt, graphs * dynamics, runs) + attempt * int(
            seconds / 60
        )

    def _on(self, engine: str) -> list[Method]:
        methods = map(parse_method, self.shard.methods)
        return [m for m in methods if engine_for(m, self.settings, *self.size) == engine]

    def _scales(self, method: Method) -> int:
        return len(self.shard.scales(self.settings.scale_count(method)))


def threads(nodes: int) -> int:
    """One for the study's graphs, whose results then cannot depend on the number of cores."""
    return 1 if nodes < 4000 else min(nodes // 2000, MOST_THREADS)


def sparse_threads(size: Size) -> int:
    return min(1 + size.entries // 5000, most_threads(size.entries))


def memory_mb(nodes: int, attempt: int) -> int:
    """For dense matrices."""
    return _megabytes(dense_bytes(nodes), attempt)


def choice_memory_mb(size: Size, partitions: int, threads: int, attempt: int) -> int:
    """The choice holds every partition twice: as it was stored, and numbered by size."""
    return _megabytes(sparse_bytes(*size, threads) + 8 * partitions * size.nodes, attempt)


def choice_minutes(size: Size, attempt: int) -> int:
    """At worst, 50 rewired copies and a descent from each partition."""
    return attempt * (20 + int(300 * _sparse_seconds(size) / 60))


def minutes(nodes: int, attempt: int, dynamics: int = 1, optimiser_runs: int = 0) -> int:
    size = nodes / 1000
    seconds = dynamics * SECONDS_PER_DYNAMICS * size**3 / threads(nodes)
    seconds += optimiser_runs * SECONDS_PER_PARTITION_AND_RESTART * size**2
    return attempt * (10 + math.ceil(seconds / 60))


def generator_memory_mb(nodes: int, attempt: int) -> int:
    """The SBM draws the rows of one block at a time, at most half of a dense matrix."""
    return attempt * math.ceil(INTERPRETER_MB / 2 + 5 * nodes**2 / 1e6)


def generator_minutes(nodes: int, attempt: int) -> int:
    return attempt * (1 + math.ceil(nodes / 5000))


def _sparse_seconds(size: Size) -> float:
    return 1 + SECONDS_PER_ENTRY * size.entries


def _megabytes(needed: int, attempt: int) -> int:
    return attempt * math.ceil(INTERPRETER_MB + 1.1 * needed / 1e6)
