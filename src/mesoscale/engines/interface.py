"""What the sweep asks of an engine."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from scipy import sparse

from mesoscale.core.methods import SweepSettings
from mesoscale.core.partition import Partition

# From the number of scales in a grid to the τ indices that are wanted of it.
Scales = Callable[[int], Iterable[int]]


class Engine(Protocol):
    def __call__(
        self,
        adjacency: sparse.csr_array,
        methods: Sequence[str],
        settings: SweepSettings,
        graph_name: str,
        scales: Scales,
    ) -> Iterator[Partition]:
        """The best partition of each method at each of its `scales`, in any order.

        A partition depends on the graph, its method, its τ index, the settings and `graph_name`,
        which seeds it, and never on what else is asked for.
        """
