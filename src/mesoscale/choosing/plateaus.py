"""Robust scales: partitions that persist across τ and that restarts agree on."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from mesoscale.choosing import constants
from mesoscale.choosing.scales import is_informative
from mesoscale.core.findings import Plateau
from mesoscale.core.labels import similarities, similarity, similarity_matrix
from mesoscale.core.partition import Partition


def robust_scales(partitions: Sequence[Partition], components: int) -> list[Plateau]:
    """One plateau a level, finest first. `partitions` are in table order."""
    found = [
        plateau
        for _, scales in groupby(partitions, key=lambda partition: partition.method)
        for stretch in _stretches(list(scales), components)
        for plateau in _plateaus(stretch)
    ]
    # Where methods see one level a little differently, the one that most scales confirm wins.
    found.sort(key=lambda pair: -sum(_confirmation(pair[1], other) for other in partitions))
    levels: list[tuple[Plateau, np.ndarray]] = []
    for plateau, labels in found:
        kept = np.array([other for _, other in levels])
        if not levels or similarities(labels, kept).max() < constants.SAME_PLATEAU:
            levels.append((plateau, labels))
    return sorted((plateau for plateau, _ in levels), key=lambda plateau: -plateau.clusters)


def _confirmation(labels: np.ndarray, other: Partition) -> float:
    return similarity(labels, other.labels) ** constants.CONFIRMATION_POWER


def _stretches(scales: list[Partition], components: int) -> list[list[Partition]]:
    """Runs in which each scale agrees with the next. Only within them can all pairs agree."""
    runs: list[list[Partition]] = [[]]
    for scale in scales:
        if not _is_candidate(scale, components):
            runs.append([])
        elif runs[-1] and similarity(runs[-1][-1].labels, scale.labels) < constants.PLATEAU_EC:
            runs.append([scale])
        else:
            runs[-1].append(scale)
    return [run for run in runs if len(run) >= constants.PLATEAU_SCALES]


def _plateaus(scales: list[Partition]) -> Iterator[tuple[Plateau, np.ndarray]]:
    """The longest runs of agreeing scales that do not overlap."""
    alike = similarity_matrix(np.array([scale.labels for scale in scales]))
    free = np.ones(len(scales), bool)
    for length in range(len(scales), constants.PLATEAU_SCALES - 1, -1):
        for first in range(len(scales) - length + 1):
            run = slice(first, first + length)
            block = alike[run, run]
            if not free[run].all() or block.min() < constants.PLATEAU_EC:
                continue
            free[run] = False
            centre = scales[first + int(block.sum(axis=1).argmax())]
            plateau = Plateau(
                method=centre.method,
                first_index=scales[run][0].tau_index,
                last_index=scales[run][-1].tau_index,
                tau_index=centre.tau_index,
                clusters=centre.clusters,
                agreement=float(block[np.triu_indices(length, 1)].mean()),
                restart_agreement=float(np.mean([s.restart_agreement for s in scales[run]])),
            )
            yield plateau, centre.labels


def _is_candidate(scale: Partition, components: int) -> bool:
    disputed = scale.restart_agreement < constants.PLATEAU_RESTART_EC  # NaN after one restart
    return is_informative(scale, components) and not disputed
