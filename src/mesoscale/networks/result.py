"""Everything that is known about a user's network once it has been scanned."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.findings import Findings


@dataclass(frozen=True)
class NetworkResult:
    name: str
    nodes: list[str]
    adjacency: sparse.csr_array  # symmetric, in the order of `nodes`
    findings: Findings  # with `truth`, its `scales` also has a column `ec`
    reading: list[str]  # sentences on how the file was read
    truth: list[str | None] | None  # one true label a node, None where it is unknown
    xy: np.ndarray | None  # N × 2, NaN where a position is unknown
    geographic: bool  # `xy` is longitude, latitude
    recommended_ec: float | None  # against `truth`
    provenance: dict[str, str]  # label -> text, shown in the report
