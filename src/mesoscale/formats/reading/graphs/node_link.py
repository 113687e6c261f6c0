"""JSON: nodes and links as networkx, D3, Cytoscape or Sigma write them, and lists of neighbours."""

import json
from typing import Any

from mesoscale.core.network import Network
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records

_WRAPPERS = ("graph", "elements")
_INNER = ("data", "attributes", "metadata", "position")


def read_json(document: Document) -> Network:
    content = _parse(document)
    directed = _declares_directions(content)
    while isinstance(content, dict) and not {"nodes", "links", "edges"} & content.keys():
        if (wrapper := next((key for key in _WRAPPERS if content.get(key)), None)) is None:
            break
        content = content[wrapper]
        directed |= _declares_directions(content)
    nodes, edges = _parts(document, content)
    records = Records("JSON", default_weight="1")
    edges = [_edge(document, edge) for edge in edges]
    named = {_text(edge[end]) for edge in edges for end in ("source", "target")}
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    ids = _ids(nodes, named)
    parents = {_text(node.get("parent")) for node in nodes}
    for node_id, node in zip(ids, nodes, strict=True):
        # An id that is a word is a name already.
        label = node.get("name", node.get("label")) if not _is_name(node_id, node) else ""
        attributes = {key: value for key, value in node.items() if key != "id"}
        records.nodes.append(NodeRecord(0, node_id, _text(label), attributes, node_id in parents))
    for edge in edges:
        texts = {key: _text(value) for key, value in edge.items() if value is not None}
        both_ways = edge.get("undirected") is True or edge.get("directed") is False
        one_way = directed or edge.get("directed") is True or None
        source, target = texts.pop("source", ""), texts.pop("target", "")
        records.edges.append(EdgeRecord(0, source, target, texts, not both_ways and one_way))
    if not nodes or not isinstance(content, dict) or "nodes" not in content:
        records.declare_ends()
    return records.network(document)


def _declares_directions(content: Any) -> bool:
    """As networkx and the JSON Graph Format do, or as Sigma does."""
    kind = _object(_object(content).get("options")).get("type")
    return _object(content).get("directed") is True or kind in ("directed", "mixed")


def _parse(document: Document) -> Any:
    try:
        try:
            return json.loads(document.text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [json.loads(line) for line in document.text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        raise document.error(
            f"the JSON is damaged or cut short ({getattr(error, 'msg', 'too large or deep')}).",
            getattr(error, "lineno", None),
        ) from None


def _parts(document: Document, content: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(content, list):
        items = [_flat(item) if isinstance(item, dict) else item for item in content]
        is_node = [isinstance(i, dict) and "id" in i and not _end_keys(i) for i in items]
        nodes = [item for item, node in zip(items, is_node, strict=True) if node]
        return nodes, [item for item, node in zip(items, is_node, strict=True) if not node]
    if not isinstance(content, dict):
        raise _unknown_layout(document, [])
    nodes, edges = content.get("nodes", []), content.get("links", content.get("edges"))
    if isinstance(nodes, dict):
        nodes = [{"id": key} | _object(value) for key, value in nodes.items()]
    if isinstance(nodes, list) and isinstance(edges, list):
        return nodes, edges
    rows = content.get("adjacency")
    if isinstance(nodes, list) and isinstance(rows, list) and len(rows) == len(nodes):
        return nodes, [
            {"source": _object(node).get("id"), "target": link.get("id")}
            | {key: value for key, value in link.items() if key != "id"}
            for node, row in zip(nodes, rows, strict=True)
            for link in map(_object, row if isinstance(row, list) else [row])
        ]
    if "nodes" in content or not all(isinstance(v, list | dict) for v in content.values()):
        raise _unknown_layout(document, list(content))
    edges = [
        {"source": node, "target": other}
        | (_object(row[other]) or _weight(row[other]) if isinstance(row, dict) else {})
        for node, row in content.items()
        for other in row
    ]
    # Neighbours are nodes too. Otherwise these are columns, or something else altogether.
    if not content.keys() & {_text(edge["target"]) for edge in edges}:
        raise _unknown_layout(document, list(content))
    return list(content), edges


def _unknown_layout(document: Document, keys: list[str]) -> Exception:
    found = f" Its keys are {listed(keys)}." if keys else ""
    return document.error(
        'this JSON is not a network: expected "nodes", and "links" or "edges" that each have a '
        f'"source" and a "target".{found}'
    )


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _weight(value: Any) -> dict[str, Any]:
    return {} if value == {} else {"weight": value}


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    flat = {key: value for key, value in item.items() if not isinstance(value, dict)}
    inner = {k: v for key in _INNER for k, v in _object(item.get(key)).items()}
    # D3 puts the nodes themselves in place of their ids.
    ends = {end: item[end] for end in ("source", "target") if isinstance(item.get(end), dict)}
    return inner | flat | {end: node.get("id", node.get("index")) for end, node in ends.items()}


def _end_keys(edge: dict[str, Any]) -> tuple[str, str] | None:
    if "source" in edge and "target" in edge:
        return "source", "target"
    keys = list(edge)
    source, target = (vocabulary.find(keys, w) for w in (vocabulary.SOURCE, vocabulary.TARGET))
    return None if source is None or target is None else (keys[source], keys[target])


def _edge(document: Document, edge: Any) -> dict[str, Any]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        extra = (_object(edge[2]) or _weight(edge[2])) if len(edge) == 3 else {}
        return extra | {"source": edge[0], "target": edge[1]}
    flat = _flat(_object(edge))
    if (keys := _end_keys(flat)) is None:
        raise _unknown_layout(document, list(flat))
    source, target = (flat.pop(key) for key in keys)
    return flat | {"source": source, "target": target}


def _ids(nodes: list[dict[str, Any]], named: set[str]) -> list[str]:
    """What the edges call the nodes: an id, a key, a name, or the position in the list."""
    choices = [
        [_text(node[key]) for node in nodes]
        for key in ("id", "key", "name", "label")
        if all(key in node for node in nodes)
    ]
    choices.append(list(map(str, range(len(nodes)))))
    return next((ids for ids in choices if named <= set(ids)), choices[0])


def _is_name(node_id: str, node: dict[str, Any]) -> bool:
    if _text(node.get("id", node_id)) != node_id:
        node.setdefault("name", node["id"])
    return not node_id.lstrip("n").isdigit()


def _text(value: Any) -> str:
    if isinstance(value, list):  # networkx writes a tuple so.
        return str(tuple(value))
    return "" if value is None else str(value)
