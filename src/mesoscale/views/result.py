"""Everything that is known about a user's network once it has been scanned."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from mesoscale.core.findings import Findings, Level
from mesoscale.core.labels import encode, similarities
from mesoscale.core.scores import modularity
from mesoscale.core.signs import is_signed, negative_share_between
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.description import Description, load_description
from mesoscale.formats.stored.findings import load_findings
from mesoscale.formats.stored.graphs import load_graph
from mesoscale.views.sweeps import Sweep, sweeps_by_method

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
class NetworkResult:
    name: str
    nodes: Sequence[Hashable]
    adjacency: sparse.csr_array  # symmetric, in the order of `nodes`
    findings: Findings
    reading: Sequence[str] = ()  # sentences on how the file was read
    warnings: Sequence[str] = ()  # guesses of the reader that the user should check
    truth: Sequence[str | None] | None = None  # one true label a node, None where it is unknown
    xy: np.ndarray | None = None  # N × 2, NaN where a position is unknown
    geographic: bool = False  # `xy` is longitude, latitude
    provenance: dict[str, str] = field(default_factory=dict)  # label -> text, shown in the report

    @cached_property
    def names(self) -> list[str]:
        return [str(node) for node in self.nodes]

    @cached_property
    def signed(self) -> bool:
        return is_signed(self.adjacency)

    @property
    def firmness(self) -> np.ndarray:
        """NaN throughout if the findings have none."""
        firmness = self.findings.firmness
        return np.full(len(self.nodes), np.nan) if firmness is None else firmness.astype(float)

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
        """Findings that were stored without levels have one: their recommended partition."""
        levels, choice = self.findings.levels, self.findings.recommended
        if self.findings.structured and not levels:
            levels = [
                Level(choice.labels, np.nan, True, choice.method, choice.tau_index, choice.tau)
            ]
        positive = self.adjacency.nnz and not self.signed
        return [
            NumberedLevel(
                number,
                level,
                np.bincount(level.labels),
                modularity(self.adjacency, level.labels) if positive else np.nan,
                self._ec(level.labels[None])[0],
                negative_share_between(self.adjacency, level.labels),
            )
            for number, level in enumerate(levels, 1)
        ]

    @cached_property
    def scales(self) -> pd.DataFrame:
        """The findings' table, with a column `ec` if there are true labels."""
        scales = self.findings.scales.reset_index(drop=True)
        if "engine" not in scales:  # stored by release 1.0.0
            scales = scales.assign(engine="dense", quality_error=0.0)
        if self.truth is not None:
            after = list(scales).index("recommended") + 1
            scales.insert(after, "ec", self._ec(self.findings.labels))
        return scales

    @cached_property
    def sweeps(self) -> dict[str, Sweep]:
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
        truth = () if self.truth is None else self.truth
        known = np.flatnonzero([label is not None for label in truth])
        return known, encode(truth)[known]


def partition_name(method: str, tau_index: int) -> str:
    return f"{method}:tau{tau_index}"


def described_result(
    name: str, adjacency: sparse.csr_array, about: Description, findings: Findings
) -> NetworkResult:
    return NetworkResult(
        name=name,
        nodes=about.nodes,
        adjacency=adjacency,
        findings=findings,
        reading=about.reading,
        warnings=about.warnings,
        truth=about.truth or None,
        xy=None if about.xy is None else np.array(about.xy),
        geographic=about.geographic,
    )


def load_result(
    name: str, graph: PathLike, description: PathLike, found: PathLike
) -> NetworkResult:
    # The findings come last: they are the largest, and building the others takes room for a while.
    adjacency, about = load_graph(graph).adjacency(), load_description(description)
    return described_result(name, adjacency, about, load_findings(found))
