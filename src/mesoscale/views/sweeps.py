"""The findings regrouped by method, as the scan plots draw them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from mesoscale.core.findings import Choice, Findings, Level, Plateau
from mesoscale.core.labels import grouped, similarity_matrix

MOST_NODES_COMPARED = 20_000  # beyond this, the similarity of scales is estimated
PAIRS_DRAWN = 10_000  # for a standard error of at most 0.005


@dataclass(frozen=True, eq=False)
class MethodScales:
    """One method's scales, in the order of τ."""

    method: str
    scales: pd.DataFrame
    labels: list[np.ndarray]  # rows of the findings' labels, which are too large to copy
    plateaus: list[Plateau]

    def position(self, tau_index: int) -> int:
        """Where a scale stands in this sweep, which may not hold the whole grid."""
        return int(np.searchsorted(self.scales["tau_index"], tau_index))

    @property
    def similarity_is_estimated(self) -> bool:
        return len(self.labels[0]) > MOST_NODES_COMPARED

    @cached_property
    def similarity(self) -> np.ndarray:
        """EC between the partitions at each pair of scales."""
        if self.similarity_is_estimated:
            return estimated_similarity(self.labels)
        return similarity_matrix(np.array(self.labels))


def sweeps_by_method(scales: pd.DataFrame, findings: Findings) -> dict[str, MethodScales]:
    """`scales` is indexed by the rows of `findings.labels`."""
    sweeps = {}
    for method, group in scales.groupby("method", sort=False):
        ordered = group.sort_values("tau_index")
        plateaus = [plateau for plateau in findings.plateaus if plateau.method == method]
        labels = [findings.labels[row] for row in ordered.index]
        sweeps[method] = MethodScales(method, ordered, labels, plateaus)
    return sweeps


def origin(
    sweeps: dict[str, MethodScales], chosen: Choice | Level
) -> tuple[MethodScales, int] | None:
    """The sweep and the position that a partition started from, if it started from one."""
    sweep = sweeps.get(chosen.method)
    if sweep is None or chosen.tau_index not in sweep.scales["tau_index"].to_numpy():
        return None
    return sweep, sweep.position(chosen.tau_index)


def nearest_scale(
    sweeps: dict[str, MethodScales], chosen: Choice | Level
) -> tuple[MethodScales, int]:
    """A partition's origin, or else the scale that is closest to it in its number of clusters."""
    count = chosen.labels.max() + 1
    gaps = {s: np.abs(np.log(s.scales["clusters"].to_numpy() / count)) for s in sweeps.values()}
    closest = min(gaps, key=lambda sweep: gaps[sweep].min())
    return origin(sweeps, chosen) or (closest, int(gaps[closest].argmin()))


def estimated_similarity(partitions: list[np.ndarray]) -> np.ndarray:
    """EC between all partitions, without bias, from random pairs of nodes.

    EC is the mean over nodes of n_ab / max(n_a, n_b), and n_ab / n_a is the chance that a random
    member of the node's cluster a is also in its cluster b. EC on a sample of nodes would not do:
    it sees small clusters as single nodes.
    """
    rng = np.random.default_rng(0)
    nodes = rng.integers(len(partitions[0]), size=PAIRS_DRAWN)
    clusters = [labels[nodes] for labels in partitions]
    sizes = [np.bincount(labels)[own] for labels, own in zip(partitions, clusters, strict=True)]
    similarity = np.eye(len(partitions))
    for a, labels in enumerate(partitions[:-1]):
        members, starts = grouped(labels)
        partners = members[starts[clusters[a]] + rng.integers(sizes[a])]
        for b in range(a + 1, len(partitions)):
            together = partitions[b][partners] == clusters[b]
            scores = together * sizes[a] / np.maximum(sizes[a], sizes[b])
            similarity[a, b] = similarity[b, a] = scores.mean()
    return similarity
