"""What the sweep asks of an engine."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from mesoscale.core.methods import Method
from mesoscale.core.network import Network
from mesoscale.core.partition import Partition
from mesoscale.core.seeds import derive_seed
from mesoscale.core.settings import SweepSettings

# From the number of scales in a grid to the τ indices that are wanted of it.
Indices = Callable[[int], Iterable[int]]


@dataclass(frozen=True)
class Job:
    network: Network
    settings: SweepSettings
    graph_name: str = ""
    indices: Indices = range
    threads: int = 1
    scored: bool = True  # if not, an engine may leave out qualities that cost time
    # Told of each scale done, as a share of its method's grid.
    advance: Callable[[float], object] = lambda share: None

    def seed(self, method: Method, index: int) -> int:
        return derive_seed(self.settings.seed, self.graph_name, method.name, index)


class Engine(Protocol):
    """Works on one job.

    A partition depends on the graph and its name, the settings, its method and its τ index: never
    on the threads, or on what else is asked for.
    """

    def __init__(self, job: Job) -> None: ...

    def sweep(self, methods: Sequence[Method]) -> Iterator[Partition]:
        """The best partition of each method at each of the job's scales, in any order."""

    def by_scale(self, methods: Sequence[Method]) -> list[Sequence[Partition]]:
        """Each method's partitions by τ index. One may be optimised only when it is looked at."""

    def labels_at(self, method: Method, tau: float, seed: int, restarts: int) -> np.ndarray:
        """The best partition at any τ, on the grid or not."""
