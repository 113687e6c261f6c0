"""Graphviz's DOT language. pydot takes minutes for networks that these few rules read at once."""

import re
from itertools import pairwise, product
from typing import NamedTuple

from mesoscale.core.network import Network
from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records

_TOKEN = re.compile(
    r"(?P<skip>\s+|//.*|(?<![^\n])#.*|/\*(?s:.*?)(?:\*/|\Z))"
    r'|"(?P<quoted>(?:[^"\\]|\\(?s:.))*+)"'
    r"|<(?P<markup>(?:[^<>]++|<[^<>]*+>)*+)>"
    r"|(?P<sign>--|->|[\[\]{};,=:+])"
    r"|(?P<word>-?[\d.]+[eE][-+]?\d+|-?[\w.\x80-\U0010ffff]+)"
    r"|(?P<stray>.)"
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME = "a name"
_DEEPEST = 50


class _Token(NamedTuple):
    line: int
    kind: str
    """A sign, a keyword, or _NAME."""
    text: str


def read_dot(document: Document) -> Network:
    parser = _Parser(document)
    strict = parser.accept("strict")
    if not parser.accept("digraph"):
        parser.expect("graph")
    parser.accept(_NAME)
    parser.block({}, 0)
    parser.expect("the end")
    records = Records("DOT", edges=parser.edges, default_weight="1")
    if strict:  # A repeated edge only adds attributes.
        merged: dict[object, EdgeRecord] = {}
        for edge in records.edges:
            pair = (tuple if edge.directed else frozenset)((edge.source, edge.target))
            merged.setdefault(pair, edge).attributes.update(edge.attributes)
        records.edges = list(merged.values())
    for name, (line, attributes) in parser.nodes.items():
        label = attributes.get("name", attributes.get("label", "")).replace("\\N", name)
        records.nodes.append(NodeRecord(line, name, label, attributes))
    return records.network(document)


def _tokens(document: Document) -> list[_Token]:
    tokens, line = [], 1
    for found in _TOKEN.finditer(document.text):
        kind = found.lastgroup or ""
        text = found[kind]
        if kind == "stray":
            raise document.error(f"{quoted(text)} cannot stand here in a DOT file.", line)
        if kind == "sign" or (kind == "word" and text.lower() in _KEYWORDS):
            tokens.append(_Token(line, text.lower(), text))
        elif kind != "skip":
            tokens.append(_Token(line, _NAME, text.replace("\\\n", "").replace('\\"', '"')))
        line += found[0].count("\n")
    return [_Token(line, "the end", ""), *reversed(tokens)]


class _Parser:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.waiting = _tokens(document)
        self.nodes: dict[str, tuple[int, dict[str, str]]] = {}
        self.edges: list[EdgeRecord] = []

    def accept(self, *kinds: str) -> _Token | None:
        return self.waiting.pop() if self.waiting[-1].kind in kinds else None

    def expect(self, kind: str) -> str:
        line, _, text = self.waiting[-1]
        if not self.accept(kind):
            found = quoted(text) if len(self.waiting) > 1 else "the end. It may be cut short"
            raise self.document.error(f"expected {kind} in this DOT file, and found {found}.", line)
        return text

    def name(self) -> str:
        text = self.expect(_NAME)
        while self.accept("+"):
            text += self.expect(_NAME)
        return text

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                name = self.name()
                found[name] = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        return found

    def block(self, defaults: dict[str, str], depth: int) -> list[str]:
        """The nodes named between braces. `defaults` are the attributes of its edges."""
        if depth > _DEEPEST:
            raise self.document.error("the braces are nested too deeply.", self.waiting[-1].line)
        self.expect("{")
        named: list[str] = []
        while not self.accept("}"):
            if keyword := self.accept("graph", "node", "edge"):
                found = self.attributes()
                defaults = defaults | found if keyword.kind == "edge" else defaults
            elif len(self.waiting) > 2 and self.waiting[-2].kind == "=":
                self.name(), self.expect("="), self.name()
            elif not self.accept(";", ","):
                named += self.statement(defaults, depth)
        return list(dict.fromkeys(named))

    def statement(self, defaults: dict[str, str], depth: int) -> list[str]:
        line, directed = self.waiting[-1].line, False
        groups = [self.operand(defaults, depth)]
        while arrow := self.accept("--", "->"):
            directed = arrow.kind == "->"
            groups.append(self.operand(defaults, depth))
        attributes = self.attributes()
        directed &= (defaults | attributes).get("dir") not in ("both", "none")
        for sources, targets in pairwise(groups):
            if len(self.edges) + len(sources) * len(targets) > 10**6 + len(self.document.data):
                raise self.document.error("these groups make too many edges. List them.", line)
            self.edges += [
                EdgeRecord(line, *pair, defaults | attributes, directed)
                for pair in product(sources, targets)
            ]
        for name in groups[0] if len(groups) == 1 else []:
            self.nodes[name][1].update(attributes)
        return [name for group in groups for name in group]

    def operand(self, defaults: dict[str, str], depth: int) -> list[str]:
        if self.accept("subgraph"):
            self.accept(_NAME)
        if self.waiting[-1].kind == "{":
            return self.block(defaults, depth + 1)
        names: list[str] = []
        while not names or self.accept(","):
            line = self.waiting[-1].line
            names.append(self.name())
            self.nodes.setdefault(names[-1], (line, {}))
            while self.accept(":"):  # A port.
                self.name()
        return names
