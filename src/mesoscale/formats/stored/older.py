"""The scans of formats 1 and 2, which were laid out differently, as today's."""

import json
from array import array
from itertools import takewhile
from pathlib import Path

import numpy as np
from defusedxml import ElementTree
from scipy import sparse

from mesoscale.core.findings import Findings
from mesoscale.core.labels import largest_first
from mesoscale.core.network import About, Coordinates, Edges, Network
from mesoscale.core.settings import Request, SweepSettings
from mesoscale.dynamics.names import DEFAULT_METHODS
from mesoscale.formats.account import SIZE
from mesoscale.formats.folders import DESCRIPTION, STAMP, is_the_workflows
from mesoscale.formats.stored.archive import Arrays, Facts, group, load_facts
from mesoscale.formats.stored.findings import unpack_findings
from mesoscale.formats.stored.values import unpack_names
from mesoscale.kinds import network_of


def saved_scan(facts: Facts, arrays: Arrays) -> tuple[Network, Findings, Request]:
    """What `Scan.save` wrote in format 2."""
    nodes = unpack_names(facts["nodes"])
    matrix, place = group(arrays, "adjacency"), group(arrays, "place")
    parts = (matrix["data"], matrix["indices"], matrix["indptr"])
    adjacency = sparse.csr_array(parts, shape=(len(nodes), len(nodes)))
    adjacency.check_format()
    about = About(
        facts["notes"],
        facts["warnings"],
        coordinates=Coordinates(place["xy"], bool(place["geographic"])) if place else None,
        correlations=arrays.get("correlations/as_given", _correlations(facts, adjacency)),
    )
    labels = np.array([largest_first(row) for row in arrays["partitions/labels"]])
    findings, _ = unpack_findings(facts["findings"], group(arrays, "findings") | {"labels": labels})
    request = Request(*_methods(findings), SweepSettings(**facts["settings"]))
    return network_of(adjacency, nodes, about), findings, request


def network_in(folder: Path) -> Network:
    """Such a folder has its edges only in its GraphML file."""
    adjacency = _written_adjacency(folder / "communities.graphml")
    files: dict[str, str] = next(iter(_stamp(folder).get("network_inputs", {}).values()), {})
    return with_description(adjacency, folder / DESCRIPTION).described(files=files)


def with_description(adjacency: sparse.csr_array, path: Path) -> Network:
    facts, _ = load_facts(path, "description", ("json",))
    xy = facts["xy"]
    about = About(
        # The sentences after these are worked out from the network.
        list(takewhile(lambda sentence: not sentence.startswith(SIZE), facts["reading"])),
        facts.get("warnings", []),
        groups=facts["truth"] or None,
        coordinates=None if xy is None else Coordinates(np.array(xy, float), facts["geographic"]),
        correlations=_correlations(facts, adjacency),
    )
    return network_of(adjacency, facts["nodes"], about)


def request_in(folder: Path, findings: Findings) -> Request:
    """Only the command's seed and engine are on record. The rest shows in the findings' words."""
    given, answer, reason = _stamp(folder).get("network", {}), findings.recommended, findings.reason
    settings = SweepSettings(seed=given.get("seed", 0), engine=given.get("engine", "auto"))
    clusters = int(answer.labels.max()) + 1 if "asked for" in answer.step else None
    by_code = ("map equation" in reason or "the code" in reason) and "That rule" not in reason
    return Request(*_methods(findings), settings, "map_equation" if by_code else "auto", clusters)


def _written_adjacency(graphml: Path) -> sparse.csr_array:
    """As a stream and to the letter, where the reader of users' files limits and tidies."""
    position: dict[str, int] = {}
    ends, weights = array("i"), array("d")
    for _, element in ElementTree.iterparse(graphml):
        tag = element.tag.rpartition("}")[2]
        if tag == "node":
            position[element.get("id")] = len(position)
            element.clear()
        elif tag == "edge":
            ends.extend(position[element.get(end)] for end in ("source", "target"))
            weights.append(float(element[0].text))
            element.clear()
    return Edges(np.array(ends).reshape(-1, 2), np.array(weights)).adjacency(len(position))


def _methods(findings: Findings) -> tuple[list[str], bool]:
    """Whether they were named was not kept, and any list but the default ones counted as named."""
    names = findings.scales["method"].unique().tolist()
    defaults = [{*DEFAULT_METHODS}, {*DEFAULT_METHODS} - {"Markov-Diff", "Markov-RW"}]
    return names, set(names) not in defaults


def _correlations(facts: Facts, adjacency: sparse.csr_array) -> np.ndarray | None:
    return adjacency.toarray() if facts.get("correlations") else None


def _stamp(folder: Path) -> Facts:
    return {} if is_the_workflows(folder) else json.loads((folder / STAMP).read_bytes())
