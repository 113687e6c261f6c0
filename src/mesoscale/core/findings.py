"""What a scan says about a network when no labels are known."""

from dataclasses import dataclass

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


@dataclass(frozen=True)
class Findings:
    # One row a swept partition: method, tau_index, tau, clusters, quality, code_length,
    # restart_agreement, robust (stands for a plateau) and recommended (the choice started here).
    scales: pd.DataFrame
    labels: np.ndarray  # row r is the partition of row r of `scales`
    recommended: Choice
    best_swept: Choice  # the shortest code length of the sweep, before any polish
    best_energy: Choice | None  # the same among energy methods; None if none was swept
    plateaus: list[Plateau]  # distinct levels, finest first; may be empty
    one_module_code_length: float
    structured: bool  # False: no better than a random graph, and `recommended` is the components
    verdict: str  # a sentence or two, with the evidence for `structured`
