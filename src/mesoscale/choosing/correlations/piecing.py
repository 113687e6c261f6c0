"""A fine level, pieced together from several scales.

Subgroups that differ little show only in a narrow range of scales, and that range differs from one
community to the next.
"""

from collections.abc import Sequence

import numpy as np

from mesoscale.choosing.correlations.model import FactorModel
from mesoscale.core.labels import largest_first


def pieced(
    model: FactorModel, fine: np.ndarray, coarser: list[np.ndarray], rungs: Sequence[np.ndarray]
) -> np.ndarray:
    """`fine`, with each community of `coarser[0]` taken from a rung that divides it further."""
    shortest = model.nested_length(coarser if fine is coarser[0] else [fine, *coarser])
    for parent in range(coarser[0].max() + 1):
        members = np.flatnonzero(coarser[0] == parent)
        before = max(_subgroups(fine[members]), 1)
        divisions = {own.tobytes(): own for own in (largest_first(rung[members]) for rung in rungs)}
        for division in (own for own in divisions.values() if _subgroups(own) > before):
            labels = fine.copy()
            labels[members] = len(labels) + division
            labels = largest_first(labels)
            if (length := model.nested_length([labels, *coarser])) < shortest - 1e-9:
                shortest, fine = length, labels
    return fine


def _subgroups(labels: np.ndarray) -> int:
    return int(np.count_nonzero(np.bincount(labels) > 2))
