"""The findings of a user's network on disk, and the result that its outputs are made from."""

from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from mesoscale.core.findings import Choice, Findings, Plateau
from mesoscale.core.labels import encode, similarities
from mesoscale.files import PathLike
from mesoscale.networks.archive import load_facts, save_facts
from mesoscale.networks.description import load_description
from mesoscale.networks.result import NetworkResult
from mesoscale.storage.graphs import load_graph

CHOICES = ("recommended", "best_swept", "best_energy")


def save_findings(path: PathLike, findings: Findings) -> None:
    facts = asdict(replace(findings, scales=findings.scales.to_dict("list")))
    arrays = {"labels": facts.pop("labels")}
    arrays |= {name: facts[name].pop("labels") for name in CHOICES if facts[name]}
    save_facts(path, "findings", facts, arrays)


def load_findings(path: PathLike) -> Findings:
    facts, arrays = load_facts(path, "findings")
    for name in CHOICES:
        facts[name] = facts[name] and Choice(labels=arrays[name], **facts[name])
    facts["plateaus"] = [Plateau(**plateau) for plateau in facts["plateaus"]]
    facts["scales"] = pd.DataFrame(facts["scales"])
    return Findings(labels=arrays["labels"], **facts)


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
