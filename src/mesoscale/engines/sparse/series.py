"""E(t) applied to a strip of columns, as a Chebyshev series in the sparse graph.

A strip has `LANES` columns in single precision, and a row of it stays in registers.
"""

import math

import numpy as np
from numpy import uint64 as index
from scipy import special

from mesoscale.core.jit import add_row, in_place, store_row, zero_row
from mesoscale.core.jit.plain import LANES
from mesoscale.core.parallel import checkpoint
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.walks import Walk

SMALLEST_COEFFICIENT = 1e-5
EDGES_BETWEEN_CHECKPOINTS = 3e7


def series_work(walk: Walk, time: float) -> float:
    """The row operations of `propagated`."""
    size = walk.space.graph.entries + 3 * walk.space.nodes
    return _terms(walk, time) * size if time else 0.0


def empty_strip(nodes: int) -> np.ndarray:
    return np.zeros((nodes, LANES), np.float32)


def scaled(factors: np.ndarray, strip: np.ndarray) -> np.ndarray:
    return factors.astype(np.float32)[:, None] * strip


def spread(space: Space, strip: np.ndarray) -> np.ndarray:
    """A @ strip"""
    out, graph = np.empty_like(strip), space.graph
    _spread(graph.starts, graph.neighbours, graph.weights, space.loops.copy(), strip, out)
    return out


def propagated(walk: Walk, time: float, strip: np.ndarray) -> np.ndarray:
    """E(time) @ strip"""
    if time == 0:
        return strip
    graph, radius = walk.space.graph, _radius(walk)
    coefficients = 2 * special.ive(np.arange(_terms(walk, time) + 8), time * radius)
    coefficients = coefficients[: max((coefficients > SMALLEST_COEFFICIENT).sum(), 2)]
    coefficients[0] /= 2
    # What never decays is kept out of the series, where rounding would bury the slow modes in it.
    lasting = stationary_part(walk, strip)
    source, pair = strip - lasting, np.zeros((2, *strip.shape), np.float32)
    rows = (2 / (radius * walk.capacity), 2 - 2 * walk.rates / radius, coefficients)
    terms = (
        graph.starts,
        graph.neighbours,
        graph.weights,
        *(row.astype(np.float32) for row in rows),
    )
    at_once = math.ceil(EDGES_BETWEEN_CHECKPOINTS / (graph.entries + 1))
    for top in range(len(coefficients) - 1, -1, -at_once):
        checkpoint()
        _clenshaw(*terms, top, max(top - at_once, -1), source, pair)
    return np.add(pair[0], lasting - stationary_part(walk, pair[0]), out=source)


def pulled_back(walk: Walk, time: float, strip: np.ndarray) -> np.ndarray:
    """E(time)ᵀ @ strip"""
    if time == 0:
        return strip
    return scaled(walk.capacity, propagated(walk, time, scaled(1 / walk.capacity, strip)))


def stationary_part(walk: Walk, strip: np.ndarray) -> np.ndarray:
    """E(∞) @ strip: the mean over each component, by capacity. One row if there is one.

    With signs it is taken as 0, which it is unless a component is balanced.
    """
    if walk.space.signed:
        return np.zeros((1, LANES), np.float32)
    component = walk.space.component
    sums = np.zeros((component.max() + 1, LANES))
    add_by_label(component, walk.capacity.copy(), strip, sums)
    means = (sums / np.bincount(component, walk.capacity)[:, None]).astype(np.float32)
    return means[component] if len(means) > 1 else means


@in_place
def add_by_label(
    labels: np.ndarray, factors: np.ndarray, strip: np.ndarray, out: np.ndarray
) -> None:
    for i in range(len(labels)):
        row, given = out[labels[i]], strip[i]
        for lane in range(len(row)):
            row[lane] += factors[i] * given[lane]


def _terms(walk: Walk, time: float) -> int:
    return 3 + int(math.sqrt(2 * time * _radius(walk) * -math.log(SMALLEST_COEFFICIENT)))


def _radius(walk: Walk) -> float:
    """Half of a bound on the spectrum."""
    return max(walk.fastest_rate / 2, 1e-300)


@in_place
def _clenshaw(
    starts: np.ndarray,
    columns: np.ndarray,
    weights: np.ndarray,
    row_scale: np.ndarray,
    diagonal: np.ndarray,
    coefficients: np.ndarray,
    top: int,
    bottom: int,
    source: np.ndarray,
    pair: np.ndarray,
) -> None:
    """The orders from `top` down to above `bottom`. Order k is written to pair[k % 2]."""
    for order in range(top, bottom, -1):
        out, last = pair[order % 2], pair[1 - order % 2]
        share = np.float32(1 if order else 0.5)
        for i in range(index(len(source))):
            total = add_row(zero_row(source), coefficients[order], source, i)
            total = add_row(add_row(total, np.float32(-1), out, i), share * diagonal[i], last, i)
            scale = share * row_scale[i]
            for edge in range(index(starts[i]), index(starts[i + index(1)])):
                total = add_row(total, scale * weights[edge], last, index(columns[edge]))
            store_row(total, out, i)


@in_place
def _spread(
    starts: np.ndarray,
    columns: np.ndarray,
    weights: np.ndarray,
    loops: np.ndarray,
    source: np.ndarray,
    out: np.ndarray,
) -> None:
    for i in range(index(len(source))):
        total = add_row(zero_row(source), np.float32(loops[i]), source, i)
        for edge in range(index(starts[i]), index(starts[i + index(1)])):
            total = add_row(total, weights[edge], source, index(columns[edge]))
        store_row(total, out, i)
