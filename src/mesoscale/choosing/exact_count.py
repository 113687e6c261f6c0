"""The best partition into a given number of communities."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.ladders import Ladder
from mesoscale.core.adjacency import components
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.engines.sparse.judges import LOW_RANK
from mesoscale.engines.sparse.optimiser import Problem
from mesoscale.engines.sweep import Engines

# A cluster with less than this share of the nodes of an average one is a stray.
STRAY_SHARE = 0.1
# Of each method, the coarsest so many rungs that have enough clusters are starts.
STARTS = 8
BISECTIONS = 5
LARGEST_OFFERED = 8
STEP = "sweep, then brought to the number of communities asked for"
REASON = (
    "It is the best partition that was found into the {count:,} communities asked for, by {judge}."
)


def exactly(
    count: int,
    problem: Problem,
    cost: Callable[[np.ndarray], float],
    judge: str,
    ladders: Sequence[Ladder],
    engines: Engines,
    seed: int,
    restarts: int,
) -> Answer:
    """Nodes move on `problem`, and `cost` is what that lowers, which `judge` names."""
    rng = np.random.default_rng(derive_seed(seed, "clusters", count))
    best = None
    for ladder in ladders:
        for start in _starts(count, ladder, engines, seed, restarts):
            merged = merged_down(problem, start.labels, count)
            moved = merged_down(problem, problem.moved(merged, rng)[0], count)
            for labels in (merged, moved):
                if labels.max() + 1 == count:
                    rank = (count - substantial(labels, count), round(cost(labels), 9))
                    if best is None or rank < best[0]:
                        best = rank, labels, start, ladder
    assert best  # singletons are a start where nothing else has enough clusters
    _, labels, start, ladder = best
    index, reason = ladder.nearest(labels), REASON.format(count=count, judge=judge)
    return Answer(labels, start, STEP, reason, ladder, index, ladder.support_of(labels, index))


def merged_down(problem: Problem, labels: np.ndarray, count: int) -> np.ndarray:
    """The smallest clusters join the neighbours that raise modularity most, until `count` are left.

    One that has no neighbour joins the largest.
    """
    graph = problem.aggregated(labels)
    while graph.nodes > count:
        signed = graph.judge == LOW_RANK  # its masses are the terms of a signed null
        volume = graph.masses[:, 2::2].sum(axis=1) if signed else graph.masses[:, 1]
        leavers = np.argsort(volume, kind="stable")[: math.ceil((graph.nodes - count) / 2)]
        links = sparse.csr_array((graph.weights, graph.columns, graph.starts), (graph.nodes,) * 2)
        edges = links[leavers].tocoo()
        if signed:
            edges, gains = _signed_gains(graph, leavers, edges, np.argsort(volume, kind="stable"))
        else:
            gains = edges.data - volume[leavers[edges.row]] * volume[edges.col] / volume.sum()
        order = np.lexsort((-gains, edges.row))
        linked, first = np.unique(edges.row[order], return_index=True)
        targets = np.full(len(leavers), np.argsort(volume, kind="stable")[-1])
        targets[linked] = edges.col[order[first]]
        joins = sparse.csr_array((np.ones(len(leavers)), (leavers, targets)), links.shape)
        groups = components(joins + joins.T).astype(np.int32)
        graph, labels = graph.aggregated(groups), groups[labels]
    return labels


def _signed_gains(
    graph: Problem, leavers: np.ndarray, edges: sparse.coo_array, by_size: np.ndarray
) -> tuple[sparse.coo_array, np.ndarray]:
    """A cluster's neighbours may all be its enemies, so the largest clusters are offered too."""
    largest = by_size[len(leavers) :][-LARGEST_OFFERED:]
    rows = np.r_[edges.row, np.repeat(np.arange(len(leavers)), len(largest))]
    columns = np.r_[edges.col, np.tile(largest, len(leavers))]
    offers = sparse.coo_array((np.pad(edges.data, (0, len(rows) - edges.nnz)), (rows, columns)))
    offers.sum_duplicates()
    own, other = graph.masses[leavers[offers.row]], graph.masses[offers.col]
    return offers, offers.data - (own[:, 1::2] * other[:, 2::2]).sum(axis=1)


def _starts(
    count: int, ladder: Ladder, engines: Engines, seed: int, restarts: int
) -> Iterator[Partition]:
    rungs = ladder.rungs()
    found = [substantial(rung.labels, count) for rung in rungs]
    enough = [rung for rung, number in zip(rungs, found, strict=True) if number >= count]
    yield from (enough or [rung for rung in rungs if rung.clusters >= count])[-STARTS:]
    if not enough:
        yield replace(rungs[0], labels=np.arange(len(rungs[0].labels), dtype=np.int32))
    steps = [n for n, (fine, coarse) in enumerate(pairwise(found)) if fine > count > coarse]
    if count in found or not steps or ladder.method.dynamics.discrete:
        return
    engine, rung = engines.of(ladder.method), rungs[steps[-1]]
    low, high = rung.tau, rungs[steps[-1] + 1].tau
    for attempt in range(BISECTIONS):
        tau, own_seed = (low + high) / 2, derive_seed(seed, "between", attempt)
        labels = engine.labels_at(ladder.method, tau, own_seed, restarts)
        yield replace(rung, tau=tau, labels=labels)
        if (number := substantial(labels, count)) == count:
            return
        low, high = (tau, high) if number > count else (low, tau)


def substantial(labels: np.ndarray, count: int) -> int:
    """How many clusters are no strays. A single node is one, unless most must be single."""
    average = len(labels) / count
    return int((np.bincount(labels) >= max(STRAY_SHARE * average, min(average // 2, 2), 1)).sum())
