"""The τ grids, from the two ends of a spectrum."""

import math

import numpy as np
from scipy import sparse

from mesoscale.core.dynamics import Dynamics
from mesoscale.core.methods import GRID_SIZE, MID_INDEX, MOST_RUNGS
from mesoscale.core.signs import is_signed, strengths

RUNG_RATIO = math.sqrt(2)
# A level of a full matrix lasts only from one typical correlation to the next.
CORRELATION_RUNG_RATIO = 2**0.25
FEWEST_RUNGS = 5
# Groups whose ties differ little from the rest join only after 1 / ε_min. That is the rule among
# correlations and with signs, so their grids go on to this many times 1 / ε_max, which is about as
# long as double precision still shows what has decayed.
WEAK_CONTRAST_TIME = 12


def published_grid(slowest: float, fastest: float) -> np.ndarray:
    """Linear from 0 to 1 / ε_max, then geometric to 1 / (smallest non-zero ε)."""
    early = np.linspace(0, 1 / fastest, MID_INDEX + 1)
    return np.r_[early, np.geomspace(early[-1], _last(slowest, fastest), GRID_SIZE - MID_INDEX)[1:]]


def geometric_grid(
    adjacency: sparse.csr_array,
    dynamics: Dynamics,
    slowest: float,
    fastest: float,
    correlations: bool = False,
) -> np.ndarray:
    """For infinite inertia: from just before most nodes join a neighbour, to 1 / ε_min."""
    last, ratio = _last(slowest, fastest), RUNG_RATIO
    if correlations:
        last, ratio = WEAK_CONTRAST_TIME / fastest, CORRELATION_RUNG_RATIO
    elif is_signed(adjacency):
        last = max(last, WEAK_CONTRAST_TIME / fastest)
    first = min(
        _first_joins(adjacency, dynamics) / RUNG_RATIO, last / RUNG_RATIO ** (FEWEST_RUNGS - 1)
    )
    rungs = math.ceil(math.log(last / first, ratio) - 1e-3) + 1
    return np.geomspace(first, last, min(rungs, MOST_RUNGS))


def _last(slowest: float, fastest: float) -> float:
    return 1 / max(slowest, fastest * np.finfo(float).eps)


def _first_joins(adjacency: sparse.csr_array, dynamics: Dynamics) -> float:
    """The median over nodes of the τ at which, to first order, joining a neighbour pays."""
    degrees, counts = strengths(adjacency), np.diff(adjacency.indptr)
    linked = np.flatnonzero(counts > (adjacency.diagonal() != 0))
    sample = linked[:: len(linked) // 20_000 + 1]
    edges = adjacency[sample].tocoo()
    own, other = degrees[sample[edges.row]], degrees[edges.col]
    both = 2 if dynamics.name == "random_walk" else own + other
    times = own / degrees.sum() * (other / both) / np.abs(edges.data)
    earliest = np.full(len(sample), np.inf)
    np.minimum.at(earliest, edges.row, np.where(sample[edges.row] == edges.col, np.inf, times))
    return float(np.median(earliest))
