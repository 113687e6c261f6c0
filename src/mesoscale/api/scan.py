"""The result of a scan."""

import numbers
from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.choosing.analysis import Analysis
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.findings import Findings, Level, as_sets
from mesoscale.core.methods import parse_method
from mesoscale.core.partition import Partition, engines_of, in_table_order
from mesoscale.core.scale_table import partition_rows


class Scan:
    """The best partition of each method at each scale. Made by `scan`.

    Attributes:
        nodes: The graph's nodes, in the order of every array of labels.
        table: One row a partition: method, tau_index, tau, clusters and quality.
        engine: "dense" or "sparse"; both, joined by "and", if the methods differ in it.
        quality_error: For each row of `table`, 0 if its quality is exact. Otherwise the quality
            is an estimate and this bounds its error; it is infinite where no bound can be given.
    """

    def __init__(
        self,
        adjacency: sparse.csr_array,
        nodes: list[Hashable],
        partitions: Iterable[Partition],
        seed: int,
        threads: int = 1,
    ) -> None:
        self.nodes = nodes
        self._adjacency, self._seed = adjacency, seed
        self._partitions = in_table_order(partitions)
        self._analysis = Analysis(adjacency, self._partitions, seed, threads)
        self._findings: dict[tuple[int | None, str], Findings] = {}
        self.table: pd.DataFrame = partition_rows(self._partitions)
        self.engine = engines_of(self._partitions)
        self.quality_error = np.array([partition.quality_error for partition in self._partitions])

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

    def findings(self, *, clusters: int | None = None, choose: str = "auto") -> Findings:
        """The recommended partition, the levels and the evidence for them, from no labels."""
        if (clusters, choose) not in self._findings:
            findings = self._analysis.findings(choose, clusters)
            levels = [replace(level, nodes=self.nodes) for level in findings.levels]
            self._findings[clusters, choose] = replace(findings, levels=levels)
        return self._findings[clusters, choose]

    def levels(self, *, choose: str = "auto") -> list[Level]:
        """At most five partitions from fine to coarse, of which one is recommended."""
        return [replace(level, nodes=self.nodes) for level in self._analysis.levels(choose)]

    def communities(
        self, *, clusters: int | None = None, choose: str = "auto"
    ) -> list[set[Hashable]]:
        """The recommended partition, largest community first."""
        return as_sets(self._analysis.recommended(choose, clusters).labels, self.nodes)

    def __repr__(self) -> str:
        return f"<Scan of {len(self.nodes)} nodes: {', '.join(self.table['method'].unique())}>"
