"""The result of optimising one method at one scale."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from mesoscale.core.methods import ordered_methods


@dataclass(frozen=True)
class Partition:
    method: str
    tau_index: int
    tau: float
    quality: float
    restart_agreement: float  # mean EC of the other restarts with the best
    labels: np.ndarray  # numbered from 0 without gaps
    engine: str = "dense"
    quality_error: float = 0.0  # 0: the quality is exact. Otherwise it is an estimate.

    @property
    def clusters(self) -> int:
        return int(self.labels.max()) + 1


def engines_of(partitions: Iterable[Partition]) -> str:
    return " and ".join(sorted({partition.engine for partition in partitions}))


def in_table_order(partitions: Iterable[Partition]) -> list[Partition]:
    partitions = list(partitions)
    rank = {name: n for n, name in enumerate(ordered_methods({p.method for p in partitions}))}
    return sorted(partitions, key=lambda partition: (rank[partition.method], partition.tau_index))
