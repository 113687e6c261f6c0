"""The result of optimising one method at one scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import pandas as pd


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


def partition_rows(partitions: Sequence[Partition]) -> "pd.DataFrame":
    import pandas as pd  # which an optimiser job need not wait for

    columns = ("method", "tau_index", "tau", "clusters", "quality")
    return pd.DataFrame({name: [getattr(p, name) for p in partitions] for name in columns})
