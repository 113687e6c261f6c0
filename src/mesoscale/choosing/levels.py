"""The few levels of a network: the answer, and the partitions that say something more."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mesoscale.choosing.answer import Answer
from mesoscale.choosing.best_supported import LEAST_SUPPORT
from mesoscale.choosing.description import Model
from mesoscale.choosing.ladders import Ladder
from mesoscale.core.findings import Level
from mesoscale.core.labels import largest_first, similarity_where_cut
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition

MOST_LEVELS = 5
# Partitions are one level if they are this alike, or if their numbers of clusters are this close.
SAME_LEVEL, LEAST_RATIO = 0.75, 1.5
# In nats: a level must make the network about 20 times as likely.
LEAST_GAIN = 3.0


def levels_around(
    answer: Answer,
    model: Model,
    ladders: Sequence[Ladder],
    component: np.ndarray,
    threads: int,
) -> list[Level]:
    """Finest first."""
    components = int(component.max()) + 1

    def differs(one: Level, others: list[Level]) -> bool:
        return not any(same_level(one, other, component) for other in others)

    def gains(levels: list[Level], others: list[Level]) -> list[tuple[float, Level]]:
        """Those `others` that shorten the nested description of `levels`, and by how much."""
        length = _nested_length(model, levels)
        after = in_parallel(lambda new: _nested_length(model, [*levels, new]), others, threads)
        pairs = [(length - own, level) for own, level in zip(after, others, strict=True)]
        return [pair for pair in pairs if pair[0] > LEAST_GAIN]

    chosen = [_level(answer.labels, answer.support, True, answer.start)]
    candidates = [level for ladder in ladders for level in _candidates(ladder, components)]
    useful = adding = gains(chosen, [level for level in candidates if differs(level, chosen)])
    while adding and len(chosen) < MOST_LEVELS:
        chosen.append(max(adding, key=lambda pair: pair[0] * pair[1].support)[1])
        adding = gains(chosen, [level for _, level in adding if differs(level, chosen[-1:])])
    # Where scales merge into each other, those that are found again better than the answer follow.
    for _, level in sorted(useful, key=lambda pair: -pair[0] * pair[1].support):
        if len(chosen) < MOST_LEVELS and level.support > answer.support and differs(level, chosen):
            chosen.append(level)
    return [replace(level, labels=largest_first(level.labels)) for level in _finest_first(chosen)]


def _candidates(ladder: Ladder, components: int) -> Iterator[Level]:
    for index, rung in enumerate(ladder.rungs()):
        # Mostly singletons, or the components themselves, persist on any graph.
        informative = 0 < rung.clusters - components <= (len(rung.labels) - components) / 2
        if informative and (support := ladder.support(index)) >= LEAST_SUPPORT:
            yield _level(rung.labels, support, False, rung)


def _level(labels: np.ndarray, support: float, recommended: bool, start: Partition) -> Level:
    return Level(labels, support, recommended, start.method, start.tau_index, start.tau)


def same_level(one: Level, other: Level, component: np.ndarray) -> bool:
    # Each further component adds a cluster to every partition.
    fewer, more = sorted(level.clusters - int(component.max()) for level in (one, other))
    close = more < LEAST_RATIO * fewer
    return close or similarity_where_cut(one.labels, other.labels, component) >= SAME_LEVEL


def _nested_length(model: Model, levels: list[Level]) -> float:
    return model.nested_length([level.labels for level in _finest_first(levels)])


def _finest_first(levels: list[Level]) -> list[Level]:
    return sorted(levels, key=lambda level: -level.clusters)
