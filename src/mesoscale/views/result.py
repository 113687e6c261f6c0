"""Everything that is known about a user's network once it has been scanned."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mesoscale.core.findings import Findings
from mesoscale.core.labels import encode, similarities
from mesoscale.formats.files import PathLike
from mesoscale.formats.stored.description import load_description
from mesoscale.formats.stored.findings import load_findings
from mesoscale.formats.stored.graphs import load_graph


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


def load_result(
    name: str, graph: PathLike, description: PathLike, found: PathLike
) -> NetworkResult:
    """The findings, scored against the true labels on the nodes that have one."""
    about, findings = load_description(description), load_findings(found)
    recommended_ec = None
    if about.truth:
        known = [label is not None for label in about.truth]
        truth = encode(about.truth)[known]
        findings.scales["ec"] = similarities(truth, findings.labels[:, known])
        recommended_ec = float(similarities(truth, findings.recommended.labels[None, known])[0])
    return NetworkResult(
        name=name,
        nodes=about.nodes,
        adjacency=load_graph(graph).adjacency(),
        findings=findings,
        reading=about.reading,
        truth=about.truth,
        xy=None if about.xy is None else np.array(about.xy),
        geographic=about.geographic,
        recommended_ec=recommended_ec,
        provenance={},
    )
