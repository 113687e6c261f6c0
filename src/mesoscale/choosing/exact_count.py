"""The best partition into a given number of communities."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mesoscale.choosing import constants
from mesoscale.choosing.scales import Candidate, Scales
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sweep import Sweep
from mesoscale.optimise.merging import merged_down, substantial
from mesoscale.optimise.problem import Problem

STEP = "sweep, then brought to the number of communities asked for"
REASON = "It is the best partition that was found into the {:,} communities asked for, by {}."


def exactly(
    count: int,
    problem: Problem,
    cost: Callable[[np.ndarray], float],
    cost_name: str,
    pool: Sequence[Scales],
    sweep: Sweep,
) -> Candidate:
    """Nodes move on `problem`, and `cost` is what that lowers."""
    rng = np.random.default_rng(derive_seed(sweep.job.settings.seed, "clusters", count))
    best = None
    for scales in pool:
        for start in _starts(count, scales, sweep):
            merged = merged_down(problem, start.labels, count)
            moved = merged_down(problem, problem.moved(merged, rng)[0], count)
            for labels in (merged, moved):
                if labels.max() + 1 == count:
                    rank = (count - substantial(labels, count), round(cost(labels), 9))
                    if best is None or rank < best[0]:
                        best = rank, labels, start, scales
    assert best  # singletons are a start where nothing else has enough clusters
    _, labels, start, scales = best
    reason = REASON.format(count, cost_name)
    return replace(scales.placed(labels, start), step=STEP, reason=reason)


def _starts(count: int, scales: Scales, sweep: Sweep) -> Iterator[Partition]:
    swept, settings = scales.partitions(), sweep.job.settings
    found = [substantial(partition.labels, count) for partition in swept]
    enough = [partition for partition, number in zip(swept, found, strict=True) if number >= count]
    yield from (enough or [p for p in swept if p.clusters >= count])[-constants.COUNT_STARTS :]
    if not enough:
        yield replace(swept[0], labels=np.arange(len(swept[0].labels), dtype=np.int32))
    steps = [n for n, (fine, coarse) in enumerate(pairwise(found)) if fine > count > coarse]
    if count in found or not steps or scales.method.dynamics.discrete:
        return
    finer = swept[steps[-1]]
    low, high = finer.tau, swept[steps[-1] + 1].tau
    for attempt in range(constants.BISECTIONS):
        tau, seed = (low + high) / 2, derive_seed(settings.seed, "between", attempt)
        labels = sweep.labels_at(scales.method, tau, seed, settings.restarts)
        yield replace(finer, tau=tau, labels=labels)
        if (number := substantial(labels, count)) == count:
            return
        low, high = (tau, high) if number > count else (low, tau)
