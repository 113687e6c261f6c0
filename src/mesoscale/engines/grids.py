"""The τ grids, from the two ends of a spectrum."""

import math

import numpy as np

from mesoscale.core.network import Kind
from mesoscale.core.operator import Walk
from mesoscale.core.settings import GRID_SIZE, MID_INDEX, MOST_SCALES

# The geometric grid starts this factor before the first joins, and spans at least four such steps.
LEAD, FEWEST_STEPS = math.sqrt(2), 4
SAMPLED_NODES = 20_000


def published_grid(slowest: float, fastest: float) -> np.ndarray:
    """Linear from 0 to 1 / ε_max, then geometric to 1 / (smallest non-zero ε)."""
    early, last = np.linspace(0, 1 / fastest, MID_INDEX + 1), 1 / _resolved(slowest, fastest)
    return np.r_[early, np.geomspace(early[-1], last, GRID_SIZE - MID_INDEX)[1:]]


def geometric_grid(kind: Kind, walk: Walk, slowest: float, fastest: float) -> np.ndarray:
    """For infinite inertia: from just before most nodes join a neighbour, to the last scale."""
    last, ratio = kind.last_scale(_resolved(slowest, fastest), fastest)
    first = min(_first_joins(walk) / LEAD, last / LEAD**FEWEST_STEPS)
    scales = math.ceil(math.log(last / first, ratio) - 1e-3) + 1
    return np.geomspace(first, last, min(scales, MOST_SCALES))


def _resolved(slowest: float, fastest: float) -> float:
    return max(slowest, fastest * np.finfo(float).eps)


def _first_joins(walk: Walk) -> float:
    """The median over nodes of the τ at which, to first order, joining a neighbour pays."""
    adjacency, degrees, rates = walk.adjacency, walk.degrees, walk.degrees / walk.capacity
    linked = np.flatnonzero(np.diff(adjacency.indptr) > (adjacency.diagonal() != 0))
    sample = linked[:: len(linked) // SAMPLED_NODES + 1]
    edges = adjacency[sample].tocoo()
    own, other = sample[edges.row], edges.col
    both = rates[own] + rates[other]
    times = degrees[own] / degrees.sum() * (degrees[other] / both) / np.abs(edges.data)
    earliest = np.full(len(sample), np.inf)
    np.minimum.at(earliest, edges.row, np.where(own == other, np.inf, times))
    return float(np.median(earliest))
