"""GraphML files."""

import re
from typing import Any

from mesoscale.core.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records
from mesoscale.formats.reading.graphs.xml_tree import Element, parse_graph_xml, typed

_DIRECTED = {"true": True, "1": True, "directed": True}
_DIRECTED |= {"false": False, "0": False, "undirected": False}


def read_graphml(document: Document) -> Network:
    root, graph = parse_graph_xml(document, "graphml")
    if hyperedge := next(graph.anywhere("hyperedge"), None):
        raise document.error("hyperedges are not supported. List pairs of nodes.", hyperedge.line)
    keys = {key.get("id"): key for key in root.below("key")}
    nodes = list(graph.anywhere("node"))
    # igraph and yEd number the ids n0, n1, ... and keep the names elsewhere.
    serial_ids = all(re.fullmatch(r"n\d+(::n\d+)*", node.get("id")) for node in nodes)
    records = Records("GraphML")
    for node in nodes:
        data = _data(node, keys)
        attributes = _drawing(node) | {name: typed(*entry) for name, entry in data.items()}
        label = str(attributes.get("name", attributes.get("label", ""))) if serial_ids else ""
        is_group = bool(node.below("graph") or node.get("yfiles.foldertype"))
        records.nodes.append(NodeRecord(node.line, node.get("id"), label, attributes, is_group))
    defaults = {
        id(edge): inner.get("edgedefault")
        for inner in graph.anywhere("graph")
        for edge in inner.below("edge")
    }
    for edge in graph.anywhere("edge"):
        direction = edge.get("directed") or defaults.get(id(edge)) or graph.get("edgedefault")
        directed = _DIRECTED.get(direction.lower())
        texts = {name: text for name, (text, _) in _data(edge, keys).items()}
        records.edges.append(
            EdgeRecord(edge.line, edge.get("source"), edge.get("target"), texts, directed)
        )
    return records.network(document)


def _data(element: Element, keys: dict[str, Element]) -> dict[str, tuple[str, str]]:
    """The text and declared type of each attribute, defaults included."""
    values = [
        (key_id, default)
        for key_id, key in keys.items()
        if key.get("for") in (element.tag, "all", "")
        for default in key.below("default")
    ]
    values += [(data.get("key"), data) for data in element.below("data")]
    found = {}
    for key_id, value in values:
        declaration = keys[key_id].attributes if key_id in keys else {}
        if not value.children:
            name = declaration.get("attr.name", key_id)
            found[name] = value.text.strip(), declaration.get("attr.type", "")
    return found


def _drawing(node: Element) -> dict[str, Any]:
    """The label and position that yEd keeps in its own markup."""
    found: dict[str, Any] = {}
    for data in node.below("data"):
        if label := next(filter(None, (e.text.strip() for e in data.anywhere("NodeLabel"))), ""):
            found.setdefault("label", label)
        if geometry := next(data.anywhere("Geometry"), None):
            found |= {axis: typed(geometry.get(axis), "double") for axis in "xy"}
    return found
