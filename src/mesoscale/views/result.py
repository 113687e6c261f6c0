"""A network with its findings, and the figures that several views derive from the two."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from mesoscale.core.findings import Findings, Level
from mesoscale.core.labels import encode, similarities
from mesoscale.core.network import Network
from mesoscale.core.scores import modularity
from mesoscale.core.signs import negative_share_between
from mesoscale.views.sweeps import MethodScales, sweeps_by_method

LABELS_SCORED_AT_ONCE = 2**24


@dataclass(frozen=True, eq=False)
class NumberedLevel:
    """A level, with what the views say about it. NaN stands for what does not apply."""

    number: int  # from 1, the finest
    level: Level
    sizes: np.ndarray
    modularity: float
    ec: float  # with the true labels
    negative_between: float  # the share of the negative weight

    @property
    def column(self) -> str:
        return f"level_{self.number}"

    def holding(self, share: float) -> int:
        """The fewest communities that hold this share of the nodes."""
        return int(np.searchsorted(self.sizes.cumsum(), share * self.sizes.sum())) + 1


@dataclass(frozen=True, eq=False)
class Result:
    name: str
    network: Network
    findings: Findings

    @cached_property
    def names(self) -> list[str]:
        return [str(node) for node in self.network.nodes]

    @property
    def firmness(self) -> np.ndarray:
        """NaN throughout if the findings have none."""
        firmness = self.findings.firmness
        return np.full(self.network.size, np.nan) if firmness is None else firmness.astype(float)

    @property
    def rounded_firmness(self) -> np.ndarray:
        """As the files give it."""
        return self.firmness.round(4)

    @cached_property
    def partition_names(self) -> list[str]:
        scales = self.findings.scales
        return list(map(partition_name, scales["method"], scales["tau_index"]))

    @cached_property
    def levels(self) -> list[NumberedLevel]:
        adjacency = self.network.adjacency
        return [
            NumberedLevel(
                number,
                level,
                np.bincount(level.labels),
                np.nan if self.network.kind.signed else modularity(adjacency, level.labels),
                self._ec(level.labels[None])[0],
                negative_share_between(adjacency, level.labels),
            )
            for number, level in enumerate(self.findings.levels, 1)
        ]

    @cached_property
    def scales(self) -> pd.DataFrame:
        """The findings' table, with a column `ec` if there are true labels."""
        scales = self.findings.scales.reset_index(drop=True)
        if self.network.about.groups is not None:
            after = list(scales).index("recommended") + 1
            scales.insert(after, "ec", self._ec(self.findings.labels))
        return scales

    @cached_property
    def sweeps(self) -> dict[str, MethodScales]:
        return sweeps_by_method(self.scales, self.findings)

    def _ec(self, partitions: np.ndarray) -> np.ndarray:
        """EC of each row with the true labels, on the nodes that have one."""
        known, truth = self._known_truth
        if not len(known):
            return np.full(len(partitions), np.nan)
        step = max(1, LABELS_SCORED_AT_ONCE // len(known))
        blocks = (partitions[row : row + step] for row in range(0, len(partitions), step))
        return np.concatenate([similarities(truth, block.take(known, axis=1)) for block in blocks])

    @cached_property
    def _known_truth(self) -> tuple[np.ndarray, np.ndarray]:
        truth = () if self.network.about.groups is None else self.network.about.groups
        known = np.flatnonzero([label is not None for label in truth])
        return known, encode(truth)[known]


def partition_name(method: str, tau_index: int) -> str:
    return f"{method}:tau{tau_index}"
