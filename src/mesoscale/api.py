"""The functions that users call."""

import math
import numbers
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from tqdm.auto import tqdm

from mesoscale.core.dynamics import dynamics_named
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Findings
from mesoscale.core.memory import require_memory
from mesoscale.core.methods import (
    DEFAULT_METHODS,
    DEFAULT_STEPS,
    SweepSettings,
    check_inertia,
    ordered_methods,
    parse_method,
)
from mesoscale.core.partition import Partition, in_table_order
from mesoscale.core.scale_table import partition_rows
from mesoscale.engines.dense.matrices import QualityMatrices, stretch
from mesoscale.engines.sweep import sweep
from mesoscale.formats.objects import as_network
from mesoscale.generators.lfr import LfrSettings, lfr
from mesoscale.levels.analysis import analyse


def tau_grid(
    graph: Any,
    dynamics: str = "random_walk",
    inertia: float = 0,
    *,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> np.ndarray:
    """The 19 scales of a scan; for discrete dynamics, the default steps.

    >>> import networkx as nx
    >>> tau_grid(nx.cycle_graph(6))[[0, 9, 18]].round(3).tolist()
    [0.0, 0.5, 2.0]
    """
    matrices = _matrices(
        as_network(graph, weight=weight, negative=negative).adjacency, dynamics, inertia
    )
    return matrices.tau_grid() * stretch(matrices.dynamics, inertia)


def r_matrix(
    graph: Any,
    tau: float,
    dynamics: str = "random_walk",
    inertia: float = 0,
    *,
    null_model: str = "configuration",
    linearised: bool = False,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> np.ndarray:
    """R in float64: a good partition has a low sum of it inside clusters.

    Where a graph walk's G would exceed e^300, the result is R times a positive constant.

    >>> import networkx as nx
    >>> r_matrix(nx.path_graph(2), tau=0, dynamics="diffusion").tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    SweepSettings(null_model=null_model)
    if not isinstance(tau, numbers.Real) or not math.isfinite(tau) or tau < 0:
        raise MesoscaleError(f"tau must be a number of at least 0, not {tau!r}.")
    matrices = _matrices(
        as_network(graph, weight=weight, negative=negative).adjacency, dynamics, inertia
    )
    if matrices.dynamics.discrete and not float(tau).is_integer():
        raise MesoscaleError(f"tau counts the steps of {dynamics} and must be whole, not {tau!r}.")
    shared_tau = float(tau) / stretch(matrices.dynamics, inertia)
    return matrices.leakage(shared_tau, null_model, linearised).objective(float(inertia)).matrix()


class Scan:
    """The best partition of each method at each scale. Made by `scan`."""

    def __init__(
        self,
        adjacency: sparse.csr_array,
        nodes: list[Hashable],
        partitions: Iterable[Partition],
        seed: int,
    ) -> None:
        self.nodes = nodes
        self._adjacency, self._seed = adjacency, seed
        self._partitions = in_table_order(partitions)
        self.table: pd.DataFrame = partition_rows(self._partitions)

    def labels(self, method: str, tau_index: int) -> np.ndarray:
        """The cluster of each node, in the graph's node order."""
        name = parse_method(method).name
        scales = [partition for partition in self._partitions if partition.method == name]
        if not scales:
            scanned = ", ".join(self.table["method"].unique())
            raise MesoscaleError(f"{method} was not scanned; this scan has {scanned}.")
        if not isinstance(tau_index, numbers.Integral) or not 0 <= tau_index < len(scales):
            raise MesoscaleError(f"tau_index is 0 to {len(scales) - 1}, not {tau_index!r}.")
        return scales[tau_index].labels.astype(np.int64)

    def findings(self) -> Findings:
        """The recommended partition and the robust scales, chosen without labels."""
        return self._findings

    def communities(self) -> list[set[Hashable]]:
        """The recommended partition, largest community first."""
        labels = self.findings().recommended.labels
        groups: list[set[Hashable]] = [set() for _ in range(labels.max() + 1)]
        for node, label in zip(self.nodes, labels, strict=True):
            groups[label].add(node)
        return groups

    @cached_property
    def _findings(self) -> Findings:
        return analyse(self._adjacency, self._partitions, self._seed)

    def __repr__(self) -> str:
        return f"<Scan of {len(self.nodes)} nodes: {', '.join(self.table['method'].unique())}>"


def scan(
    graph: Any,
    methods: Sequence[str] = DEFAULT_METHODS,
    restarts: int = 10,
    seed: int = 0,
    *,
    null_model: str = "configuration",
    linearised: bool = False,
    optimiser: str = "louvain",
    moves: str = "auto",
    steps: Sequence[int] = DEFAULT_STEPS,
    progress: bool | None = None,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> Scan:
    """Optimise each method at each of its scales.

    A long scan shows a progress bar in a terminal or notebook; `progress` forces it on or off.

    >>> import networkx as nx
    >>> result = scan(nx.ring_of_cliques(30, 5), methods=["RW-10"])
    >>> len(set(result.labels("RW-10", 5)))
    30
    """
    names = ordered_methods([methods] if isinstance(methods, str) else methods)
    if not names:
        raise MesoscaleError("methods is empty; name at least one, such as RW-10.")
    settings = SweepSettings(restarts, seed, null_model, linearised, optimiser, moves, tuple(steps))
    network = as_network(graph, weight=weight, negative=negative)
    adjacency, nodes = network.adjacency, network.nodes
    partitions = tqdm(
        sweep(adjacency, names, settings),
        total=sum(settings.scale_count(parse_method(name)) for name in names),
        unit="scale",
        delay=0 if progress else 2,
        disable=None if progress is None else not progress,
    )
    return Scan(adjacency, nodes, partitions, seed)


def communities(
    graph: Any,
    methods: Sequence[str] = DEFAULT_METHODS,
    restarts: int = 10,
    seed: int = 0,
    *,
    progress: bool | None = None,
    weight: str | int | bool | None = True,
    negative: str | None = None,
) -> list[set[Hashable]]:
    """The communities at a scale chosen without labels, largest first.

    A network with no structure comes back as its connected components.

    >>> import networkx as nx
    >>> [len(group) for group in communities(nx.ring_of_cliques(4, 6))]
    [6, 6, 6, 6]
    """
    return scan(
        graph, methods, restarts, seed, progress=progress, weight=weight, negative=negative
    ).communities()


def lfr_graph(
    nodes: int = 1000,
    avg_degree: float = 10,
    mu: float = 0.5,
    seed: int = 0,
    *,
    max_degree: int = 50,
    degree_exponent: float = 2,
    size_exponent: float = 3,
    min_community: int = 10,
    max_community: int = 100,
) -> tuple[sparse.csr_array, np.ndarray]:
    """An LFR benchmark graph: its adjacency matrix and its planted labels.

    >>> adjacency, planted = lfr_graph(nodes=1000, avg_degree=10, mu=0.5, seed=0)
    >>> adjacency.shape, planted.shape
    ((1000, 1000), (1000,))
    """
    if not isinstance(seed, numbers.Integral) or seed < 0:
        raise MesoscaleError(f"seed must be a whole number from 0, not {seed!r}.")
    shape = (max_degree, degree_exponent, size_exponent, min_community, max_community)
    graph = lfr(LfrSettings(nodes, avg_degree, mu, *shape), seed)
    return graph.adjacency(), np.asarray(graph.planted, dtype=np.int64)


def _matrices(adjacency: sparse.csr_array, dynamics: str, inertia: float) -> QualityMatrices:
    chosen, inertia = dynamics_named(dynamics), check_inertia(inertia)
    require_memory(adjacency.shape[0])
    return QualityMatrices(adjacency, chosen, inertia)
