"""One method's partitions from fine to coarse, and how well they bear each other out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from mesoscale.choosing import constants
from mesoscale.core.labels import similarity_where_cut
from mesoscale.core.methods import Method
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition


@dataclass(frozen=True, eq=False)
class Candidate:
    """A partition that may become a level, placed among the scales of a method."""

    labels: np.ndarray
    start: Partition  # the swept partition that it is, or came from
    scales: "Scales"
    index: int  # the scale that it stands in for
    support: float
    step: str = "sweep"  # what produced it
    reason: str = ""  # why it is recommended, if it is

    @property
    def clusters(self) -> int:
        return int(self.labels.max()) + 1


class Scales:
    """Looks at each partition once, since an engine may optimise it only then."""

    def __init__(
        self, method: Method, partitions: Sequence[Partition], component: np.ndarray, threads: int
    ) -> None:
        self._compare = partial(similarity_where_cut, component=component)
        self.method, self._partitions, self._threads = method, partitions, threads
        self._seen: dict[int, Partition] = {}
        self._similarity: dict[tuple[int, int], float] = {}

    def __len__(self) -> int:
        return len(self._partitions)

    def __getitem__(self, index: int) -> Partition:
        return self.partitions([index])[0]

    def partitions(self, indices: Iterable[int] | None = None) -> list[Partition]:
        """By default all."""
        wanted = list(range(len(self)) if indices is None else indices)
        new = [index for index in wanted if index not in self._seen]
        found = in_parallel(self._partitions.__getitem__, new, max(min(self._threads, len(new)), 1))
        self._seen.update(zip(new, found, strict=True))
        return [self._seen[index] for index in wanted]

    def neighbours(self, index: int) -> list[Partition]:
        return self.partitions(self._around(index))

    def support(self, index: int) -> float:
        """The mean EC of a scale's partition with those of its neighbours."""
        return _mean(self._alike(index, other.tau_index) for other in self.neighbours(index))

    def far_support(self, index: int) -> float:
        """The same with the farthest neighbours only."""
        far = [other for other in self._around(index) if abs(other - index) == constants.NEIGHBOURS]
        return _mean(self._alike(index, other) for other in far)

    def support_of(self, labels: np.ndarray, index: int) -> float:
        """The same for a partition that stands in for the scale's own."""
        return _mean(self._compare(labels, other.labels) for other in self.neighbours(index))

    def swept(self, index: int) -> Candidate:
        return Candidate(self[index].labels, self[index], self, index, self.support(index))

    def placed(self, labels: np.ndarray, start: Partition | None = None) -> Candidate:
        """At the scale that, with its neighbours, bears `labels` out best."""
        alike = [self._compare(labels, partition.labels) for partition in self.partitions()]
        index = max(
            range(len(self)), key=lambda i: alike[i] + _mean(alike[j] for j in self._around(i))
        )
        return Candidate(labels, start or self[index], self, index, self.support_of(labels, index))

    def _around(self, index: int) -> list[int]:
        near = range(index - constants.NEIGHBOURS, index + constants.NEIGHBOURS + 1)
        return [other for other in near if other != index and 0 <= other < len(self)]

    def _alike(self, one: int, other: int) -> float:
        pair = min(one, other), max(one, other)
        if pair not in self._similarity:
            self._similarity[pair] = self._compare(*(p.labels for p in self.partitions(pair)))
        return self._similarity[pair]


def is_informative(partition: Partition, components: int) -> bool:
    """Mostly singletons, or the components themselves, persist on any graph."""
    return 0 < partition.clusters - components <= (len(partition.labels) - components) / 2


def _mean(values: Iterable[float]) -> float:
    listed = list(values)
    return float(np.mean(listed)) if listed else 0.0
