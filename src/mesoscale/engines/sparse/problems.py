"""A kernel as a problem for the local search: on the edges, exactly, or from walkers."""

from dataclasses import replace
from itertools import chain

import numpy as np
from numpy import uint64 as index
from scipy import sparse

from mesoscale.core.jit import in_place
from mesoscale.engines.sparse.graph import Graph
from mesoscale.engines.sparse.kernel import PairKernel, Pairs, summed
from mesoscale.engines.sparse.series import indicators, sums_by_label
from mesoscale.optimise.moves import Rows
from mesoscale.optimise.problem import Problem

IN_KERNEL, IS_EDGE = np.uint8(1), np.uint8(2)


def beyond_edges(kernel: PairKernel) -> float:
    """About the share of the parted pairs of walkers that have made more than one jump."""
    steps, walked = kernel.step_chances, kernel.time * kernel.rates
    jumps, again = steps + walked, kernel.time * kernel.onward_rates * (steps + walked / 2)
    parted = kernel.sources * np.minimum(jumps, 1)
    shares = np.minimum(again, jumps) / np.maximum(jumps, 1e-300)
    return float((parted * shares).sum() / max(parted.sum(), 1e-300))


def on_edges(kernel: PairKernel) -> Problem:
    """For early times: a pair that has parted is taken to be one edge apart."""
    edges, steps = kernel.graph.edges, kernel.step_chances
    parted = steps - (1 - steps) * np.expm1(-kernel.time * kernel.rates)
    factors = (kernel.sources / kernel.graph.nonzero_exits * parted / 2).astype(np.float32)
    _weigh_edges(edges.rows, factors, weights := np.empty_like(edges.weights))
    problem = replace(edges, weights=weights, node_data=(kernel.sources * (1 - parted))[:, None])
    return problem.with_null(*chain(*zip(kernel.p, kernel.early_q(), strict=True)))


def exact(kernel: PairKernel, supernodes: np.ndarray, coarse: Graph) -> Problem:
    """The kernel between `supernodes`, by propagating their indicators."""
    slots, count, ones = kernel.graph.slots(supernodes), coarse.nodes, np.ones(len(supernodes))
    products = map(kernel.times, indicators(slots[supernodes]))
    sums = np.hstack([sums_by_label(supernodes, ones, product) for product in products])
    partner = np.full((coarse.component.max() + 1, sums.shape[1]), -1)
    partner[coarse.component, slots] = np.arange(count)
    partners = partner[coarse.component]
    rows, places = np.nonzero(partners >= 0)
    matrix = sparse.csr_array((sums[rows, places], (rows, partners[rows, places])), (count, count))
    return _on_coarse_graph(kernel.on(coarse), matrix, summed(supernodes, kernel.q))


def sampled(kernel: PairKernel, supernodes: np.ndarray, coarse: Graph, pairs: Pairs) -> Problem:
    """The kernel between `supernodes`, by counting where pairs of walkers end."""
    first, second = supernodes[pairs.first], supernodes[pairs.second]
    count, weight = coarse.nodes, kernel.sources.sum() / len(first)
    if count**2 <= len(first):
        counts = np.bincount(first * np.int64(count) + second, pairs.signs, count**2)
        matrix = sparse.csr_array(weight * counts.reshape(count, count))
    else:
        matrix = sparse.csr_array((weight * pairs.signs, (first, second)), (count, count))
    return _on_coarse_graph(kernel.on(coarse), matrix, kernel.sampled_q(pairs, supernodes))


def _on_coarse_graph(kernel: PairKernel, matrix: sparse.csr_array, q: np.ndarray) -> Problem:
    symmetric = (matrix + matrix.T) / 2
    # An edge opens a move even where the kernel is 0. All three matrices are in sorted order.
    both = (IN_KERNEL * symmetric.astype(bool) + IS_EDGE * kernel.graph.links.astype(bool)).tocoo()
    weights, apart = np.zeros(both.nnz, np.float32), both.row != both.col
    weights[both.data & IN_KERNEL > 0] = symmetric.data
    starts = np.searchsorted(both.row[apart], np.arange(len(q.T) + 1)).astype(np.int64)
    neighbours = np.where(both.data & IS_EDGE, both.col, ~both.col)[apart].astype(np.int32)
    problem = Problem(starts, neighbours, weights[apart], matrix.diagonal()[:, None])
    return problem.with_null(*chain(*zip(kernel.p, q, strict=True)))


@in_place
def _weigh_edges(rows: Rows, factors: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(factors)):
        for edge in range(index(rows.starts[i]), index(rows.starts[i + 1])):
            out[edge] = rows.weights[edge] * (factors[i] + factors[index(rows.neighbours[edge])])
