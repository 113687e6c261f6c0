"""What a scan says about a network when no labels are known."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Choice:
    """A chosen partition and where it came from."""

    labels: np.ndarray  # one community a node, numbered from 0, largest first
    method: str
    tau_index: int  # the swept scale that it is, or started from
    tau: float
    step: str  # what produced it, as a phrase: "sweep", "sweep, then polished", ...
    code_length: float  # two-level map equation, bits


@dataclass(frozen=True)
class Plateau:
    """Consecutive scales of one method whose partitions agree, across τ and across restarts."""

    method: str
    first_index: int
    last_index: int
    tau_index: int  # the scale that stands for the plateau
    clusters: int
    agreement: float  # mean EC between the plateau's partitions
    restart_agreement: float  # mean EC between restarts


@dataclass(frozen=True, eq=False, repr=False)
class Level:
    """One of the few partitions that describe a network."""

    labels: np.ndarray  # one community a node, numbered from 0, largest first
    support: float  # 0 to 1: how closely other runs, at nearby scales, find it again
    recommended: bool
    method: str
    tau_index: int  # the swept scale that it is, or started from
    tau: float
    nodes: Sequence[Hashable] | None = None  # None: 0, 1, 2, ...

    @property
    def clusters(self) -> int:
        return int(self.labels.max()) + 1

    def communities(self) -> list[set[Hashable]]:
        """The nodes of each community, largest first."""
        return as_sets(self.labels, self.nodes)

    def __repr__(self) -> str:
        remark = ", recommended" * self.recommended
        return f"<Level: {self.clusters:,} communities, support {self.support:.2f}{remark}>"


def as_sets(labels: np.ndarray, nodes: Sequence[Hashable] | None) -> list[set[Hashable]]:
    groups: list[set[Hashable]] = [set() for _ in range(labels.max() + 1)]
    for node, label in zip(nodes or range(len(labels)), labels.tolist(), strict=True):
        groups[label].add(node)
    return groups


@dataclass(frozen=True)
class Findings:
    # One row a swept partition: method, tau_index, tau, clusters, quality, code_length,
    # restart_agreement, robust (stands for a plateau) and recommended (the choice started here).
    scales: pd.DataFrame
    labels: np.ndarray  # row r is the partition of row r of `scales`
    recommended: Choice
    best_swept: Choice  # the sweep's shortest code or, with signs, its highest modularity
    best_energy: Choice | None  # the same among energy methods; None if none was swept
    plateaus: list[Plateau]  # distinct levels, finest first; may be empty
    one_module_code_length: float
    structured: bool  # False: no better than a random graph, and `recommended` is the components
    verdict: str  # a sentence or two, with the evidence for `structured`
    levels: list[Level] = field(default_factory=list)  # at most five, finest first
    firmness: np.ndarray | None = None  # 0 to 1 a node: how firmly it is in its community
    reason: str = ""  # what chose `recommended`, in plain words
    engine: str = "dense"
