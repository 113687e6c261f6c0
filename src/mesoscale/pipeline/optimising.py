"""The work of one optimiser job."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from mesoscale.core.compiling import compilation_announced
from mesoscale.core.graph import Graph
from mesoscale.core.methods import Method, SweepSettings, parse_method
from mesoscale.core.partition import Partition, in_table_order
from mesoscale.core.progress import progress_bar
from mesoscale.engines.dense.engine import optimise_all
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import sweep
from mesoscale.pipeline.names import NETWORK_PREFIX, r_path, seed_name
from mesoscale.pipeline.shards import Shard
from mesoscale.pipeline.spilling import spilled
from mesoscale.pipeline.stored_r import load_r

SECONDS_BETWEEN_LOG_LINES = 10
# The partitions of a larger network wait on disk.
SPILLED_NODES = 50_000
log = logging.getLogger("mesoscale")


def optimise_shard(
    shard: Shard,
    graphs: Mapping[str, Graph],
    settings: SweepSettings,
    r_files: list[str],
    threads: int,
    scratch: Path,
) -> dict[str, list[Partition]]:
    """A method whose R is among `r_files` reads it from there; otherwise R is built in memory."""
    total = len(graphs) * len(shard.methods) / shard.parts
    # Several jobs share the terminal, so only the scan that a user waits for draws a bar.
    shown = None if shard.graph_set.startswith(NETWORK_PREFIX) else False
    found = {}
    with progress_bar(shard.graph_set, total, shown) as draw, compilation_announced(log.info):
        advance = _logging(draw, total)
        for name, graph in graphs.items():
            log.info("%s: %d nodes, %d methods.", name, graph.nodes, len(shard.methods))
            adjacency = graph.adjacency()
            job = Job(adjacency, settings, seed_name(name), shard.scales, threads, advance=advance)
            job = replace(job, correlations=graph.correlations is not None)
            partitions: Iterable[Partition] = _partitions(job, shard, name, r_files)
            if graph.nodes > SPILLED_NODES:
                partitions = spilled(partitions, scratch)
            found[name] = in_table_order(partitions)
    return found


def _logging(draw: Callable[[float], object], total: float) -> Callable[[float], None]:
    done, last_line = 0.0, time.monotonic()

    def advance(amount: float) -> None:
        nonlocal done, last_line
        draw(amount)
        done += amount
        if time.monotonic() - last_line > SECONDS_BETWEEN_LOG_LINES:
            log.info("%d%% of the partitions.", min(100 * done / total, 100))
            last_line = time.monotonic()

    return advance


def _partitions(job: Job, shard: Shard, name: str, r_files: list[str]) -> Iterator[Partition]:
    methods: list[Method] = [parse_method(method) for method in shard.methods]
    stored = [method for method in methods if r_files and method.has_stored_r]
    yield from sweep(job, [method.name for method in methods if method not in stored])

    def stored_r(method: Method, index: int) -> str:
        return next(f for f in r_files if f.endswith(r_path(name, method, index, job.settings)))

    tasks = (
        (method, index, load_r(stored_r(method, index), job.adjacency.shape[0]))
        for method in stored
        for index in job.scales(job.settings.scale_count(method))
    )
    yield from optimise_all(job, tasks)
