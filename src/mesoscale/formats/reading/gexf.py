"""GEXF files, of any version."""

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import EdgeRecord, Listing, NodeRecord, Records
from mesoscale.formats.reading.xml_tree import Element, parse_graph_xml, typed


def read_gexf(document: Document) -> Listing:
    _, graph = parse_graph_xml(document, "gexf")
    node_columns, edge_columns = _columns(graph, "node"), _columns(graph, "edge")
    # Gephi leaves out a weight that has the default value.
    records = Records("GEXF", default_weight="1")
    for node in graph.anywhere("node"):
        attributes = {"label": node.get("label")} if node.get("label") else {}
        for position in node.below("position"):
            attributes |= {axis: typed(position.get(axis), "double") for axis in "xy"}
        attributes |= {name: typed(*entry) for name, entry in _values(node, node_columns).items()}
        records.nodes.append(NodeRecord(node.line, node.get("id"), node.get("label"), attributes))
    for edge in graph.anywhere("edge"):
        texts = {name: text for name, (text, _) in _values(edge, edge_columns).items()}
        if "weight" in edge.attributes:
            texts = {"weight": edge.get("weight").strip()} | texts
        records.edges.append(EdgeRecord(edge.line, edge.get("source"), edge.get("target"), texts))
    if graph.get("mode") == "dynamic":
        document.notes.append(
            "Times are ignored: every edge is kept, and an attribute has its last listed value."
        )
    return records.listing(document)


def _columns(graph: Element, owner: str) -> dict[str, Element]:
    return {
        column.get("id"): column
        for group in graph.below("attributes")
        if group.get("class") == owner
        for column in group.below("attribute")
    }


def _values(element: Element, columns: dict[str, Element]) -> dict[str, tuple[str, str]]:
    """The text and declared type of each attribute, defaults included."""
    texts = {
        column_id: default.text
        for column_id, column in columns.items()
        for default in column.below("default")
    }
    for value in element.below("attvalues", "attvalue"):
        texts[value.get("for") or value.get("id")] = value.get("value")
    found = {}
    for column_id, text in texts.items():
        declaration = columns[column_id].attributes if column_id in columns else {}
        found[declaration.get("title", column_id)] = text.strip(), declaration.get("type", "")
    return found
