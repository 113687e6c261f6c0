"""Pajek networks and project files.

networkx reads only the first section of edges, and merges vertices that share a label.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from mesoscale.formats.reading.delimiters import split_at_spaces
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import EdgeRecord, Listing, NodeRecord, Records
from mesoscale.formats.reading.numerals import is_number, to_number
from mesoscale.formats.reading.phrases import quoted
from mesoscale.formats.reading.table import Row

_PER_VERTEX = ("partition", "vector", "permutation")
# Drawing parameters, which may stand where the weight would.
_LINE_STYLES = {"c", "w", "p", "l", "s", "a", "ap", "lp", "lr", "lphi", "lc", "la", "fos", "font"}


@dataclass
class _Section:
    line: int
    name: str
    arguments: list[str]
    rows: list[Row] = field(default_factory=list)


def read_pajek(document: Document) -> Listing:
    sections = _sections(document)
    vertices = [section for section in sections if section.name == "vertices"]
    if len(vertices) != 1:
        raise document.error(f"expected one network, and found {len(vertices)} *Vertices lines.")
    size = document.declared_nodes("".join(vertices[0].arguments[:1]), vertices[0].line)
    records = Records("Pajek", _vertices(document, vertices[0], size), default_weight="1")
    for section in sections:
        if section.name in ("edges", "arcs", "edgeslist", "arcslist"):
            for row in section.rows:
                records.edges += _edges(document, row, size, section.name.endswith("list"))
        elif section.name == "matrix":
            records.edges += _matrix(document, section, size, vertices[0])
        elif section.name in _PER_VERTEX and len(section.rows) == size:
            for node, row in zip(records.nodes, section.rows, strict=True):
                node.attributes[" ".join(section.arguments) or section.name] = row.cells[0]
        elif section.name not in ("vertices", "network", "cluster", "description", *_PER_VERTEX):
            raise document.error(f"the section *{section.name} is not supported.", section.line)
    return records.listing(document)


def _sections(document: Document) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in enumerate(document.text.split("\n"), 1):
        line = line.strip()
        if not line or line[0] in "%#":
            continue
        if heading := re.match(r"\*\s*([A-Za-z]+)(.*)", line):
            name = heading[1].lower()
            # A partition or vector states its length in a *Vertices line of its own.
            if not (name == "vertices" and sections and sections[-1].name in _PER_VERTEX):
                sections.append(_Section(number, name, split_at_spaces(heading[2])))
        elif sections:
            sections[-1].rows.append(Row(number, split_at_spaces(line)))
    return sections


def _vertices(document: Document, section: _Section, size: int) -> list[NodeRecord]:
    nodes = {str(i): NodeRecord(section.line, str(i), "", {}) for i in range(1, size + 1)}
    for row in section.rows:
        number = document.node_number(row.cells[0], size, row.line)
        if nodes[number].line != section.line:
            raise document.error(f"vertex {number} is listed twice.", row.line)
        label, *rest = row.cells[1:] or [""]
        if label.startswith('"') and label.count('"') == 1:
            raise document.error("a quote opens here and is never closed.", row.line)
        attributes: dict[str, Any] = {"label": label} if label else {}
        for axis in "xyz":
            if rest and is_number(rest[0]):
                text = rest.pop(0)
                attributes[axis] = to_number(text, "," if "," in text else ".")
        if len(rest) % 2:
            attributes["shape"] = rest.pop(0)
        attributes |= dict(zip(rest[::2], rest[1::2], strict=True))
        nodes[number] = NodeRecord(row.line, number, label, attributes)
    return list(nodes.values())


def _edges(document: Document, row: Row, size: int, is_list: bool) -> list[EdgeRecord]:
    ends = row.cells if is_list else [row.cell(0), row.cell(1)]
    source, *targets = (document.node_number(end, size, row.line) for end in ends)
    weighted = not is_list and row.cell(2) and row.cell(2).lower() not in _LINE_STYLES
    attributes = {"weight": row.cell(2)} if weighted else {}
    return [EdgeRecord(row.line, source, target, attributes) for target in targets]


def _matrix(
    document: Document, section: _Section, size: int, vertices: _Section
) -> list[EdgeRecord]:
    # In a two-mode network the rows are the first mode and the columns the second.
    two_mode = len(vertices.arguments) > 1
    first_mode = (
        int(document.node_number(vertices.arguments[1], size, vertices.line)) if two_mode else 0
    )
    columns = size - first_mode
    expected = (first_mode or size) * columns
    cells = [(text, row.line) for row in section.rows for text in row.cells]
    if len(cells) != expected:
        raise document.error(
            f"the matrix should have {expected:,} values and has {len(cells):,}.", section.line
        )
    for text, line in cells:
        if not is_number(text):
            raise document.error(f"the entry {quoted(text)} is not a number.", line)
    return [
        EdgeRecord(
            line,
            str(index // columns + 1),
            str(index % columns + 1 + first_mode),
            {} if to_number(text, ".") == 1 else {"weight": text},
        )
        for index, (text, line) in enumerate(cells)
        if text.strip("0.,")
    ]
