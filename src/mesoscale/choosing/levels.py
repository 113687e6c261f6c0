"""The few levels of a network: the answer, and the partitions that say something more."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mesoscale.choosing import constants
from mesoscale.choosing.scales import Candidate, Scales, is_informative
from mesoscale.core.labels import largest_first, similarity_where_cut
from mesoscale.core.parallel import in_parallel
from mesoscale.kinds.judges.judge import Judge

Gain = tuple[float, Candidate]


def levels_around(
    answer: Candidate, judge: Judge, pool: Sequence[Scales], threads: int
) -> list[Candidate]:
    """Finest first."""

    def differs(one: Candidate, others: list[Candidate]) -> bool:
        return not any(_same_level(one, other, judge.component) for other in others)

    def length(levels: list[Candidate]) -> float:
        return judge.length([level.labels for level in _finest_first(levels)])

    def gains(levels: list[Candidate], others: list[Candidate]) -> list[Gain]:
        """Those `others` that shorten the nested description of `levels`, and by how much."""
        before, after = length(levels), in_parallel(lambda c: length([*levels, c]), others, threads)
        pairs = [(before - own, level) for own, level in zip(after, others, strict=True)]
        return [pair for pair in pairs if pair[0] > constants.LEAST_GAIN]

    chosen, most = [answer], constants.MOST_LEVELS
    candidates = _supported(pool, int(judge.component.max()) + 1)
    useful = adding = gains(chosen, [level for level in candidates if differs(level, chosen)])
    while adding and len(chosen) < most:
        chosen.append(max(adding, key=lambda pair: pair[0] * pair[1].support)[1])
        adding = gains(chosen, [level for _, level in adding if differs(level, chosen[-1:])])
    # Where scales merge into each other, those that are found again better than the answer follow.
    for _, level in sorted(useful, key=lambda pair: -pair[0] * pair[1].support):
        if len(chosen) < most and level.support > answer.support and differs(level, chosen):
            chosen.append(level)
    return [replace(level, labels=largest_first(level.labels)) for level in _finest_first(chosen)]


def with_pieced_level(
    levels: list[Candidate], judge: Judge, pool: Sequence[Scales]
) -> list[Candidate]:
    """With a finest level that is pieced together from several scales.

    Subgroups that differ little show only in a narrow range of scales, and that range differs from
    one community to the next.
    """
    swept = [partition.labels for scales in pool for partition in scales.partitions()]

    def pieced(fine: Candidate, coarser: list[Candidate]) -> Candidate:
        labels = _pieced(judge, fine.labels, [level.labels for level in coarser], swept)
        return max((scales.placed(labels) for scales in pool), key=lambda level: level.support)

    if not levels[0].reason:
        levels = [pieced(levels[0], levels[1:]), *levels[1:]]
    finer = pieced(levels[0], levels)
    new = not _same_level(finer, levels[0], judge.component)
    return [finer, *levels] if new and len(levels) < constants.MOST_LEVELS else levels


def _pieced(
    judge: Judge, fine: np.ndarray, coarser: list[np.ndarray], swept: Sequence[np.ndarray]
) -> np.ndarray:
    """`fine`, with each community of `coarser[0]` taken from a scale that divides it further."""
    shortest = judge.length(coarser if fine is coarser[0] else [fine, *coarser])
    for parent in range(coarser[0].max() + 1):
        members = np.flatnonzero(coarser[0] == parent)
        before = max(_subgroups(fine[members]), 1)
        divisions = {own.tobytes(): own for own in (largest_first(p[members]) for p in swept)}
        for division in (own for own in divisions.values() if _subgroups(own) > before):
            labels = fine.copy()
            labels[members] = len(labels) + division
            labels = largest_first(labels)
            if (length := judge.length([labels, *coarser])) < shortest - 1e-9:
                shortest, fine = length, labels
    return fine


def _subgroups(labels: np.ndarray) -> int:
    return int(np.count_nonzero(np.bincount(labels) > 2))


def _supported(pool: Sequence[Scales], components: int) -> Iterator[Candidate]:
    for scales in pool:
        for index, partition in enumerate(scales.partitions()):
            informative = is_informative(partition, components)
            if informative and scales.support(index) >= constants.LEAST_SUPPORT:
                yield scales.swept(index)


def _same_level(one: Candidate, other: Candidate, component: np.ndarray) -> bool:
    # Each further component adds a cluster to every partition.
    fewer, more = sorted(level.clusters - int(component.max()) for level in (one, other))
    if more < constants.LEAST_RATIO * fewer:
        return True
    return similarity_where_cut(one.labels, other.labels, component) >= constants.SAME_LEVEL


def _finest_first(levels: list[Candidate]) -> list[Candidate]:
    return sorted(levels, key=lambda level: -level.clusters)
