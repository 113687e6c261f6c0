"""GEXF files, of any version."""

from typing import NamedTuple

from mesoscale.core.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records
from mesoscale.formats.reading.graphs.xml_tree import Element, parse_graph_xml, typed


class Column(NamedTuple):
    name: str
    type: str
    default: str | None


def read_gexf(document: Document) -> Network:
    _, graph = parse_graph_xml(document, "gexf")
    node_columns, edge_columns = _columns(graph, "node"), _columns(graph, "edge")
    # Gephi leaves out a weight that has the default value.
    records = Records("GEXF", default_weight="1")
    nodes = list(graph.anywhere("node"))
    parents = {node.get("pid") for node in nodes}
    parents |= {parent.get("for") for node in nodes for parent in node.below("parents", "parent")}
    for node in nodes:
        attributes = {"label": node.get("label")} if node.get("label") else {}
        for position in node.below("position"):
            attributes |= {axis: typed(position.get(axis), "double") for axis in "xy"}
        values = _defaults(node_columns) | _values(node, node_columns)
        attributes |= {name: typed(*entry) for name, entry in values.items()}
        is_group = node.get("id") in parents or bool(node.below("nodes", "node"))
        records.nodes.append(
            NodeRecord(node.line, node.get("id"), node.get("label"), attributes, is_group)
        )
    defaults = {name: text for name, (text, _) in _defaults(edge_columns).items()}
    for edge in graph.anywhere("edge"):
        own = {"weight": edge.get("weight").strip()} if "weight" in edge.attributes else {}
        values = _values(edge, edge_columns)
        texts = defaults | own | {name: text for name, (text, _) in values.items()}
        directed = (edge.get("type") or graph.get("defaultedgetype")).lower() == "directed"
        records.edges.append(
            EdgeRecord(edge.line, edge.get("source"), edge.get("target"), texts, directed)
        )
    if graph.get("mode") == "dynamic":
        document.notes.append(
            "Times are ignored: every edge is kept, with its last listed weight other than 0."
        )
    return records.network(document)


def _columns(graph: Element, owner: str) -> dict[str, Column]:
    columns = {}
    for group in graph.below("attributes"):
        for column in group.below("attribute") if group.get("class") == owner else []:
            title = column.get("title") or column.get("id")
            is_weight = owner == "edge" and "weight" in (title.lower(), column.get("id"))
            default = next((default.text.strip() for default in column.below("default")), None)
            name = "weight" if is_weight else title
            columns[column.get("id")] = Column(name, column.get("type"), default)
    return columns


def _defaults(columns: dict[str, Column]) -> dict[str, tuple[str, str]]:
    return {c.name: (c.default, c.type) for c in columns.values() if c.default is not None}


def _values(element: Element, columns: dict[str, Column]) -> dict[str, tuple[str, str]]:
    """The text and declared type of each attribute. Of several values in time, the last counts."""
    found: dict[str, tuple[str, str]] = {}
    for value in element.below("attvalues", "attvalue"):
        column_id, text = value.get("for") or value.get("id"), value.get("value").strip()
        column = columns.get(column_id, Column(column_id, "", None))
        has_ended = element.tag == "edge" and column.name in found and typed(text, "double") == 0
        if not has_ended:
            found[column.name] = text, column.type
    return found
