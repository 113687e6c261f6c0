"""A walk's objective as a problem for the optimiser: on the edges, exactly, or from walkers."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy import uint64 as index
from scipy import sparse

from mesoscale.core.jit import in_place
from mesoscale.core.jit.plain import LANES
from mesoscale.engines.sparse.products import (
    columns_of,
    indicators,
    kernel_times,
    null_ends,
    null_inside,
    summed,
)
from mesoscale.engines.sparse.series import add_by_label
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.walks import Pairs, Walk
from mesoscale.optimise.problem import Problem


def beyond_edges(walk: Walk) -> float:
    """About the share of the parted pairs of walkers that have made more than one jump."""
    jumps = walk.step_chances + walk.time * walk.rates
    again = walk.time * walk.onward_rates * (walk.step_chances + walk.time * walk.rates / 2)
    parted = walk.sources * np.minimum(jumps, 1)
    shares = np.minimum(again, jumps) / np.maximum(jumps, 1e-300)
    return float((parted * shares).sum() / max(parted.sum(), 1e-300))


def on_edges(walk: Walk) -> Problem:
    """For early times: a pair that has parted is taken to be one edge apart."""
    space, graph = walk.space, walk.space.graph
    per_weight = walk.sources / np.where(space.exits > 0, space.exits, 1)
    parted = walk.step_chances - (1 - walk.step_chances) * np.expm1(-walk.time * walk.rates)
    weights = np.empty_like(graph.weights)
    factors = (per_weight * parted / 2).astype(np.float32)
    _weigh_edges(graph.starts, graph.neighbours, graph.weights, factors, weights)
    if space.signed:
        ends = null_ends(walk)
    else:
        left = -np.expm1(-walk.null_time * walk.rates)
        arrived = space.links @ (per_weight * left).astype(np.float32)
        ends = (walk.sources * (1 - left) + arrived)[None]
    node_data = _masses(walk.sources * (1 - parted), walk.null, ends)
    return replace(graph, weights=weights, node_data=node_data)


@in_place
def _weigh_edges(
    starts: np.ndarray, columns: np.ndarray, given: np.ndarray, factors: np.ndarray, out: np.ndarray
) -> None:
    for i in range(len(factors)):
        for edge in range(index(starts[i]), index(starts[i + 1])):
            out[edge] = given[edge] * (factors[i] + factors[index(columns[edge])])


def exact(walk: Walk, atoms: np.ndarray, atom_space: Space, ends: np.ndarray) -> Problem:
    """The kernel between `atoms`, by propagating their indicators. `ends` is q."""
    columns, count = columns_of(walk.space, atoms), atom_space.nodes
    strips, ones = [], np.ones(len(atoms))
    for strip in indicators(columns[atoms]):
        strips.append(np.zeros((count, LANES)))
        add_by_label(atoms, ones, kernel_times(walk, strip), strips[-1])
    sums = np.hstack(strips)
    partner = np.full((atom_space.component.max() + 1, sums.shape[1]), -1)
    partner[atom_space.component, columns] = np.arange(count)
    partners = partner[atom_space.component]
    rows, places = np.nonzero(partners >= 0)
    kernel = sparse.csr_array((sums[rows, places], (rows, partners[rows, places])), (count, count))
    return _between_atoms(walk, kernel, atom_space, summed(atoms, ends))


def sampled(walk: Walk, atoms: np.ndarray, atom_space: Space, pairs: Pairs) -> Problem:
    """The kernel between `atoms`, by counting where pairs of walkers end."""
    first, second, signed = atoms[pairs.first], atoms[pairs.second], walk.space.signed
    samples = len(first)
    count, weight = atom_space.nodes, walk.sources.sum() / samples
    if count**2 <= samples:
        cells = first * np.int64(count) + second
        counts = np.bincount(cells, pairs.signs if signed else None, count**2)
        kernel = sparse.csr_array(weight * counts.reshape(count, count))
    else:
        weights = weight * pairs.signs if signed else np.full(samples, weight)
        kernel = sparse.csr_array((weights, (first, second)), (count, count))
    if signed:
        return _between_atoms(walk, kernel, atom_space, summed(atoms, null_ends(walk)))
    ends = weight * np.bincount(first if walk.null_of_first else second, minlength=count)
    return _between_atoms(walk, kernel, atom_space, ends[None])


def pair_scorer(walk: Walk, pairs: Pairs) -> Callable[[np.ndarray], np.ndarray]:
    """From labels to each pair's estimate of their objective."""
    ends, total = null_ends(walk) if walk.space.signed else None, walk.sources.sum()

    def scores(labels: np.ndarray) -> np.ndarray:
        first, second = labels[pairs.first], labels[pairs.second]
        if ends is not None:
            return total * pairs.signs * (first == second) - null_inside(walk, ends, labels)
        expected = np.bincount(labels, walk.null[0])[first if walk.null_of_first else second]
        return total * ((first == second) - expected)

    return scores


def _masses(inside: np.ndarray, null: np.ndarray, ends: np.ndarray) -> np.ndarray:
    return np.column_stack(
        [inside, *(row for term in zip(null, ends, strict=True) for row in term)]
    )


def _between_atoms(
    walk: Walk, kernel: sparse.csr_array, atom_space: Space, ends: np.ndarray
) -> Problem:
    # The imaginary part marks the pairs of atoms that share an edge.
    both = sparse.coo_array((kernel + kernel.T) / 2 + 1j * atom_space.links.astype(bool))
    apart = both.row != both.col
    rows, columns, values = both.row[apart], both.col[apart], both.data[apart]
    return Problem(
        np.searchsorted(rows, np.arange(atom_space.nodes + 1)).astype(np.int64),
        np.where(values.imag > 0, columns, ~columns).astype(np.int32),
        values.real.astype(np.float32),
        _masses(kernel.diagonal(), walk.on(atom_space).null, ends),
    )
