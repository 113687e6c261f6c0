"""One method's partitions from fine to coarse, and how well they bear each other out."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from mesoscale.core.labels import similarity_where_cut
from mesoscale.core.methods import parse_method
from mesoscale.core.parallel import in_parallel
from mesoscale.core.partition import Partition

# Neighbours are this many rungs to each side: on the geometric grid, a factor of 2 in τ.
REACH = 2


class Ladder:
    """Looks at each partition once, since an engine may optimise it only then."""

    def __init__(
        self, name: str, partitions: Sequence[Partition], component: np.ndarray, threads: int
    ) -> None:
        self._compare = partial(similarity_where_cut, component=component)
        self.method, self._partitions, self._threads = parse_method(name), partitions, threads
        self._seen: dict[int, Partition] = {}
        self._similarity: dict[tuple[int, int], float] = {}

    def __len__(self) -> int:
        return len(self._partitions)

    def __getitem__(self, index: int) -> Partition:
        return self.rungs([index])[0]

    def rungs(self, indices: Iterable[int] | None = None) -> list[Partition]:
        """By default all."""
        wanted = list(range(len(self)) if indices is None else indices)
        new = [index for index in wanted if index not in self._seen]
        found = in_parallel(self._partitions.__getitem__, new, max(min(self._threads, len(new)), 1))
        self._seen.update(zip(new, found, strict=True))
        return [self._seen[index] for index in wanted]

    def neighbours(self, index: int) -> list[Partition]:
        return self.rungs(self._around(index))

    def support(self, index: int) -> float:
        """The mean EC of a rung with its neighbours."""
        return _mean(self._alike(index, other.tau_index) for other in self.neighbours(index))

    def far_support(self, index: int) -> float:
        """The same with the farthest neighbours only."""
        far = [other for other in self._around(index) if abs(other - index) == REACH]
        return _mean(self._alike(index, other) for other in far)

    def support_of(self, labels: np.ndarray, index: int) -> float:
        """The same for a partition that stands in for the rung."""
        return _mean(self._compare(labels, other.labels) for other in self.neighbours(index))

    def nearest(self, labels: np.ndarray) -> int:
        """The rung whose neighbours bear `labels` out best."""
        alike = [self._compare(labels, rung.labels) for rung in self.rungs()]
        return max(
            range(len(self)),
            key=lambda index: (
                alike[index] + _mean(alike[p.tau_index] for p in self.neighbours(index))
            ),
        )

    def _around(self, index: int) -> list[int]:
        near = range(max(index - REACH, 0), min(index + REACH + 1, len(self)))
        return [other for other in near if other != index]

    def _alike(self, one: int, other: int) -> float:
        pair = min(one, other), max(one, other)
        if pair not in self._similarity:
            self._similarity[pair] = self._compare(*(rung.labels for rung in self.rungs(pair)))
        return self._similarity[pair]


def _mean(values: Iterable[float]) -> float:
    listed = list(values)
    return float(np.mean(listed)) if listed else 0.0
