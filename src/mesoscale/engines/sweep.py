"""Optimising every method at every scale of one graph."""

from collections.abc import Iterator, Sequence

from scipy import sparse

from mesoscale.core.methods import SweepSettings
from mesoscale.core.partition import Partition
from mesoscale.engines.dense.engine import dense_engine
from mesoscale.engines.interface import Engine, Scales


def sweep(
    adjacency: sparse.csr_array,
    methods: Sequence[str],
    settings: SweepSettings,
    graph_name: str = "",
    scales: Scales = range,
) -> Iterator[Partition]:
    engine: Engine = dense_engine
    return engine(adjacency, methods, settings, graph_name, scales)
