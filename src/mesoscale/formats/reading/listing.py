"""Nodes and edges as a file lists them, before any are merged."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import decimal_mark, is_missing, is_number, to_number
from mesoscale.formats.reading.phrases import counted, listed, quoted

IGNORE_WEIGHTS = "To ignore the weights, set `weight` to false."


class Edge(NamedTuple):
    source: str
    target: str
    weight: float = 1.0


@dataclass
class Listing:
    format: str
    nodes: dict[str, dict[str, Any]]
    edges: list[Edge]
    weights_from: str | None = None
    """Where the weights were found, as in "column 3"; None if there are none."""


class NodeRecord(NamedTuple):
    line: int
    id: str
    label: str
    attributes: dict[str, Any]


class EdgeRecord(NamedTuple):
    line: int
    source: str
    target: str
    attributes: dict[str, str]


def parse_weights(
    document: Document,
    cells: list[tuple[str, int]],
    delimiter: str = "",
    remedy: str = IGNORE_WEIGHTS,
) -> list[float]:
    """The weights in `cells`, each a text and its line."""
    mark = decimal_mark(document, cells, delimiter)
    weights = []
    for text, line in cells:
        weight = to_number(text, mark)
        if weight is None or not 0 <= weight < math.inf:
            raise document.error(_weight_problem(text, weight, mark), line, remedy)
        weights.append(weight)
    return weights


def _weight_problem(text: str, weight: float | None, mark: str) -> str:
    if is_missing(text):
        return f"the weight is missing{f' ({text})' if text else ''}."
    if weight is not None:
        return f"the weight {quoted(text)} is {'negative' if weight < 0 else 'too large'}."
    reason = f" with the decimal mark {mark!r}" if is_number(text) else ""
    return f"the weight {quoted(text)} is not a number{reason}."


@dataclass
class Records:
    """What a format with declared nodes holds: GML, GraphML, GEXF or Pajek."""

    format: str
    nodes: list[NodeRecord] = field(default_factory=list)
    edges: list[EdgeRecord] = field(default_factory=list)
    default_weight: str = ""
    """The format's own value for an edge that leaves out `weight`."""

    def listing(self, document: Document) -> Listing:
        names = _name_nodes(document, self.nodes)
        for edge in self.edges:
            for end in (edge.source, edge.target):
                if end not in names:
                    problem = f"the undeclared node {quoted(end)}" if end else "a missing end"
                    raise document.error(f"this edge has {problem}.", edge.line)
        attribute = _weight_attribute(document, self.edges)
        weights = [1.0] * len(self.edges)
        if attribute is not None:
            default = self.default_weight if attribute == "weight" else ""
            cells = [(edge.attributes.get(attribute, default), edge.line) for edge in self.edges]
            weights = parse_weights(document, cells)
        return Listing(
            self.format,
            {names[node.id]: {"id": node.id} | node.attributes for node in self.nodes},
            [
                Edge(names[edge.source], names[edge.target], weight)
                for edge, weight in zip(self.edges, weights, strict=True)
            ],
            None if attribute is None else f"the edge attribute {quoted(attribute)}",
        )


def _name_nodes(document: Document, nodes: list[NodeRecord]) -> dict[str, str]:
    """A different name for each node id."""
    ids: dict[str, str] = {}
    for node in nodes:
        if not node.id:
            raise document.error("this node has no id.", node.line)
        if node.id in ids:
            raise document.error(f"the node id {quoted(node.id)} is used twice.", node.line)
        ids[node.id] = node.id
    labels = Counter(node.label for node in nodes if node.label.strip())
    if not labels:
        return ids
    wanted = {node.id: node.label if node.label in labels else node.id for node in nodes}
    uses = Counter(wanted.values())
    names = {id_: name if uses[name] == 1 else f"{name} ({id_})" for id_, name in wanted.items()}
    if 2 * len(labels) <= labels.total() or len(set(names.values())) < len(names):
        document.notes.append("Nodes are named by id, because their labels repeat.")
        return ids
    document.notes.append("Nodes are named by label.")
    if unlabelled := len(nodes) - labels.total():
        document.notes.append(f"The id stands in for {counted(unlabelled, 'missing label')}.")
    if renamed := [name for id_, name in names.items() if name != wanted[id_]]:
        document.notes.append(
            f"{len(renamed):,} nodes share a label and are kept apart by adding the id: "
            f"{listed(renamed, 4)}."
        )
    return names


def _weight_attribute(document: Document, edges: list[EdgeRecord]) -> str | None:
    wanted = document.options.weight
    if wanted is False or not edges:
        return None
    names = list(dict.fromkeys(name for edge in edges for name in edge.attributes))
    if wanted in names:
        return str(wanted)
    words = [vocabulary.key(str(wanted))] if wanted else [*vocabulary.WEIGHT, "value"]
    if (found := vocabulary.find(names, words)) is not None:
        return names[found]
    if wanted:
        raise document.error(
            f"`weight` is {wanted!r}, which no edge has. The edge attributes are: {listed(names)}."
        )
    numeric = [
        name
        for name in names
        if vocabulary.key(name) not in vocabulary.NEVER_WEIGHT
        and all(is_number(edge.attributes.get(name, "")) for edge in edges)
    ]
    if numeric:
        document.notes.append(
            f"Numbers on the edges were not used: {listed(numeric)}. Set `weight` to use one."
        )
    return None
