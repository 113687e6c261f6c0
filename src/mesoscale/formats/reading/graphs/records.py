"""Nodes and edges with attributes, as the formats that declare their nodes hold them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from mesoscale.core.attributes import Attributes
from mesoscale.core.network import Network
from mesoscale.formats.phrases import counted, listed, quoted
from mesoscale.formats.reading import strengths, vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, parse_weights
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.profiles import Profile, sample_positions


class NodeRecord(NamedTuple):
    line: int
    id: str
    label: str
    attributes: dict[str, Any]
    is_group: bool = False
    """Whether it only holds other nodes. Such a one is left out, unless it has edges."""


class EdgeRecord(NamedTuple):
    line: int
    source: str
    target: str
    attributes: dict[str, str]
    directed: bool | None = None
    """None where the file does not say."""


@dataclass
class Records:
    format: str
    nodes: list[NodeRecord] = field(default_factory=list)
    edges: list[EdgeRecord] = field(default_factory=list)
    default_weight: str = ""
    """The format's own value for an edge that leaves out `weight`."""
    sides: np.ndarray | None = None

    def declare_ends(self) -> None:
        """For formats in which an edge may name a new node."""
        known = {node.id for node in self.nodes}
        for edge in self.edges:
            for end in (edge.source, edge.target):
                if end and end not in known:
                    known.add(end)
                    self.nodes.append(NodeRecord(edge.line, end, "", {}))

    def network(self, document: Document) -> Network:
        nodes, edges = self._without_groups(document), self.edges
        names = list(_name_nodes(document, nodes).values())
        place = {node.id: position for position, node in enumerate(nodes)}
        for edge in edges:
            for end in (edge.source, edge.target):
                if end not in place:
                    problem = f"the undeclared node {quoted(end)}" if end else "a missing end"
                    raise document.error(f"this edge has {problem}.", edge.line)
        attributes: Attributes = {}
        for position, node in enumerate(nodes):
            for name, value in ({"id": node.id} | node.attributes).items():
                attributes.setdefault(name, {})[position] = value
        ends = [(place[edge.source], place[edge.target]) for edge in edges]
        listing = Listing(self.format, names, np.array(ends, np.int32).reshape(-1, 2))
        listing.lines = [edge.line for edge in edges]
        listing.attributes, listing.sides = attributes, self.sides
        listing.directed = np.array([edge.directed is True for edge in edges], bool)
        listing.undirected = np.array([edge.directed is False for edge in edges], bool)
        present = list(dict.fromkeys(name for edge in edges for name in edge.attributes))
        attribute = weight_attribute(
            document, present, len(edges), lambda row, name: edges[row].attributes.get(name, "")
        )
        if attribute is not None:
            default = self.default_weight if attribute == "weight" else ""
            texts = [edge.attributes.get(attribute, default) for edge in edges]
            listing.weights = parse_weights(document, texts, listing.lines)
            listing.weights_from = f"the edge attribute {quoted(attribute)}"
        return merge(document, listing)

    def _without_groups(self, document: Document) -> list[NodeRecord]:
        if not any(node.is_group for node in self.nodes):
            return self.nodes
        linked = {end for edge in self.edges for end in (edge.source, edge.target)}
        nodes = [node for node in self.nodes if not node.is_group or node.id in linked]
        if groups := len(self.nodes) - len(nodes):
            document.notes.append(f"Left out {counted(groups, 'group')} of nodes.")
        return nodes


def weight_attribute(
    document: Document, names: Sequence[str], edges: int, text_of: Callable[[int, str], str]
) -> str | None:
    """The attribute that the user asked for, or else the one that holds strengths."""
    wanted = document.options.weight
    if wanted is False or not edges:
        return None
    if wanted:
        found = vocabulary.find(list(names), [vocabulary.key(str(wanted))])
        if wanted in names or found is not None:
            return str(wanted) if wanted in names else names[found or 0]
        # networkx's own functions take weight="weight" for graphs that have none.
        if not (document.in_memory and wanted == "weight"):
            raise document.error(
                f"`weight` is {wanted!r}, which no edge has. "
                f"The edge attributes are: {listed(names)}."
            )
    if "weight" in names:
        return "weight"
    rows = sample_positions(edges)
    columns = [
        Profile(index, name, [text_of(row, name) for row in rows], len(rows) < edges)
        for index, name in enumerate(names)
    ]
    chosen = strengths.weight_attribute(document, columns)
    return chosen.name if chosen else None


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
