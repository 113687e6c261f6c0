"""The sparse engine: each scale of each method is a task of its own."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from mesoscale.core.adjacency import connected_parts
from mesoscale.core.methods import Method, stretch
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.interface import Job
from mesoscale.engines.sparse import moves
from mesoscale.engines.sparse.prepared import prepare
from mesoscale.engines.sparse.quality import Estimate, Scorer
from mesoscale.engines.sparse.rungs import Found, optimise

UNSCORED = Estimate(math.nan, math.nan)


def sparse_engine(job: Job, methods: Sequence[Method]) -> Iterator[Partition]:
    shared_seed = derive_seed(job.settings.seed, job.graph_name, "atoms")
    network = prepare(job.adjacency, methods, shared_seed, job.threads)
    scorer = Scorer(network, shared_seed)

    def solve(task: tuple[Method, int]) -> Partition:
        method, index = task
        tau, rng = float(network.grids[method][index]), np.random.default_rng(job.seed(*task))
        if tau == 0 and method.baseline == "MultiLouvain":
            # Only the null is left, and it parts every pair.
            found, quality = Found(network.space.graph.singletons(), 1.0), Estimate(math.nan, 0)
        else:
            found = optimise(network.walk(method, tau), network.ladder, job.settings.restarts, rng)
            if job.settings.optimiser == "leiden":
                parts = connected_parts(network.space.links, found.labels)
                found = Found(parts, found.restart_agreement)
            quality = scorer.quality(method, tau, found.labels, rng) if job.scored else UNSCORED
        labels = found.labels[network.position].astype(np.int32, copy=False)
        moves.renumber(labels)
        tau *= stretch(method.dynamics, method.inertia)
        return Partition(
            method.name,
            index,
            tau,
            quality.value,
            found.restart_agreement,
            labels,
            "sparse",
            quality.error,
        )

    sizes = {method.name: len(network.grids[method]) for method in methods}
    tasks = [(method, index) for method in methods for index in job.scales(sizes[method.name])]
    for partition in in_parallel(solve, tasks, job.threads):
        job.advance(1 / sizes[partition.method])
        yield partition
