"""A walk's exact kernel times the indicators of some clusters."""

import math
from collections.abc import Iterator

import numpy as np

from mesoscale.core.jit.plain import LANES
from mesoscale.engines.sparse.series import (
    empty_strip,
    propagated,
    pulled_back,
    scaled,
    series_work,
    spread,
)
from mesoscale.engines.sparse.space import Space
from mesoscale.engines.sparse.walks import Walk


def exact_work(walk: Walk, columns: int) -> float:
    """The row operations of `kernel_times` for that many columns."""
    once = series_work(walk, walk.first_time) + series_work(walk, walk.second_time)
    return math.ceil(columns / LANES) * (once + walk.space.graph.entries + 20 * walk.space.nodes)


def columns_of(space: Space, labels: np.ndarray) -> np.ndarray:
    """Each cluster's number within its component. No signal crosses, so components share them."""
    component = np.empty(labels.max() + 1, np.int32)
    component[labels] = space.component
    order = np.argsort(component, kind="stable")
    columns = np.empty(len(order), np.int32)
    columns[order] = np.arange(len(order)) - np.searchsorted(component[order], component[order])
    return columns


def indicators(columns: np.ndarray) -> Iterator[np.ndarray]:
    """The strips of the matrix that has a 1 in each node's column."""
    for left in range(0, columns.max() + 1, LANES):
        strip, rows = empty_strip(len(columns)), np.flatnonzero(columns // LANES == left // LANES)
        strip[rows, columns[rows] - left] = 1
        yield strip


def kernel_times(walk: Walk, strip: np.ndarray) -> np.ndarray:
    """K @ strip"""
    later = propagated(walk, walk.second_time, strip)
    return pulled_back(walk, walk.first_time, scaled(walk.sources, _stepped(walk, later)))


def links_to_clusters(walk: Walk, columns: np.ndarray) -> np.ndarray:
    """The symmetric part of K, summed from each node to the nodes of each column."""
    return np.hstack([_symmetric_times(walk, strip) for strip in indicators(columns)])


def null_ends(walk: Walk) -> np.ndarray:
    """q, with a row for each term."""
    if walk.space.signed:
        strip = empty_strip(walk.space.nodes)
        strip[:, :2] = (walk.null_degrees / walk.space.degrees).T
        strip = scaled(walk.sources, propagated(walk, walk.time - walk.null_time, strip))
        return pulled_back(walk, walk.null_time, strip)[:, :2].T.astype(float, order="C")
    if walk.from_nodes == walk.diffusive:
        return walk.sources[None].copy()  # they are stationary
    strip = empty_strip(walk.space.nodes)
    strip[:, 0] = walk.sources
    return pulled_back(walk, walk.null_time, strip)[None, :, 0].astype(float)


def summed(labels: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Each row of p or of q, summed over each cluster."""
    return np.array([np.bincount(labels, row) for row in terms])


def null_inside(walk: Walk, ends: np.ndarray, labels: np.ndarray) -> float:
    return float(np.vdot(summed(labels, walk.null), summed(labels, ends)))


def _symmetric_times(walk: Walk, strip: np.ndarray) -> np.ndarray:
    later = propagated(walk, walk.second_time, strip)
    forward = scaled(walk.sources, _stepped(walk, later))
    if walk.first_time == walk.second_time:
        # J commutes with E, so both halves share their series.
        backward = _stepped_back(walk, scaled(walk.sources, later))
        return pulled_back(walk, walk.first_time, (forward + backward) / 2)
    backward = _stepped_back(walk, scaled(walk.sources, strip))
    return (forward + pulled_back(walk, walk.second_time, backward)) / 2


def _stepped(walk: Walk, strip: np.ndarray) -> np.ndarray:
    """J @ strip"""
    if walk.step == 0:
        return strip
    return (1 - walk.step) * strip + scaled(
        walk.step / walk.space.degrees, spread(walk.space, strip)
    )


def _stepped_back(walk: Walk, strip: np.ndarray) -> np.ndarray:
    """Jᵀ @ strip"""
    if walk.step == 0:
        return strip
    return (1 - walk.step) * strip + spread(
        walk.space, scaled(walk.step / walk.space.degrees, strip)
    )
