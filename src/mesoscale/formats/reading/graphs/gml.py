"""GML files.

networkx's parser refuses repeated edges, repeated labels, accents and 1e-05, and turns the
label 007 into 7, so the few rules of the grammar are applied here.
"""

import html
import re
from typing import Any, NamedTuple

from mesoscale.core.network import Network
from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records

_TOKEN = re.compile(r'\n|#.*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,32};")
_KEYWORDS = ("graph", "node", "edge", "source", "target")
_DEEPEST = 50


class _Item(NamedTuple):
    line: int
    key: str
    token: str
    children: list["_Item"]

    @property
    def text(self) -> str:
        if not self.token.startswith('"'):
            return self.token
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), self.token[1:-1])

    @property
    def value(self) -> Any:
        if self.token == "[":
            return {child.key: child.value for child in self.children}
        if re.fullmatch(r"[-+]?(0|[1-9][0-9]{0,18})", self.token):
            return int(self.token)
        if re.fullmatch(r"[-+]?(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d+)?|NAN", self.token, re.I):
            return float(self.token)
        return self.text

    def texts(self) -> dict[str, str]:
        return {child.key: child.text for child in self.children if child.token != "["}


def read_gml(document: Document) -> Network:
    graphs = [item for item in _parse(document) if item.key == "graph"]
    if len(graphs) != 1:
        raise document.error(f"expected one `graph [ ... ]`, and found {len(graphs)}.")
    records, default = Records("GML"), graphs[0].texts().get("directed")
    for item in graphs[0].children:
        texts = item.texts()
        if item.key == "node":
            attributes = {child.key: child.value for child in item.children}
            attributes |= {name: texts[name] for name in ("id", "label") if name in texts}
            if isinstance(graphics := attributes.get("graphics"), dict):
                place = graphics["center"] if isinstance(graphics.get("center"), dict) else graphics
                attributes = {axis: place[axis] for axis in "xy" if axis in place} | attributes
            label = texts.get("label", texts.get("name", ""))
            label = label or next(filter(None, _drawn_labels(item)), "")
            is_group = texts.get("isGroup") == "1"
            records.nodes.append(
                NodeRecord(item.line, texts.get("id", ""), label, attributes, is_group)
            )
        elif item.key == "edge":
            source, target = texts.pop("source", ""), texts.pop("target", "")
            directed = texts.get("directed", default) == "1" or None
            records.edges.append(EdgeRecord(item.line, source, target, texts, directed))
    return records.network(document)


def _drawn_labels(node: _Item) -> list[str]:
    """Those of yEd."""
    drawn = [child for child in node.children if child.key == "LabelGraphics"]
    return [label.texts().get("text", "").strip() for label in drawn]


def _parse(document: Document) -> list[_Item]:
    open_lists = [_Item(1, "", "[", [])]
    line = key_line = 1
    key = None
    for token in _TOKEN.findall(document.text):
        if token == "\n" or token[0] == "#":
            pass
        elif token == '"':
            raise document.error("a quote opens here and is never closed.", line)
        elif key is not None:
            if token == "]":
                raise document.error(f"{quoted(key)} has no value.", key_line)
            item = _Item(key_line, key.lower() if key.lower() in _KEYWORDS else key, token, [])
            open_lists[-1].children.append(item)
            key = None
            if token == "[":
                open_lists.append(item)
            if len(open_lists) > _DEEPEST:
                raise document.error("the brackets are nested too deeply for GML.", line)
        elif token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif token[0].isalpha() or token[0] == "_":
            key, key_line = token, line
        else:
            raise document.error(f"expected a GML key, and found {quoted(token)}.", line)
        line += token.count("\n")
    if len(open_lists) > 1:
        unclosed = open_lists[-1]
        raise document.error(
            f"`{unclosed.key} [` is never closed. The file may be cut short.", unclosed.line
        )
    return open_lists[0].children
