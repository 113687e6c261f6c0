"""Pajek networks and project files.

networkx reads only the first section of edges, and merges vertices that share a label.
"""

import html
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mesoscale.core.network import Network
from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.records import EdgeRecord, NodeRecord, Records
from mesoscale.formats.reading.matrices import has_directions
from mesoscale.formats.reading.numerals import is_number, to_number
from mesoscale.formats.reading.tables.delimiters import split_at_spaces
from mesoscale.formats.reading.tables.table import Row

_PER_VERTEX = ("partition", "vector", "permutation")
# Drawing parameters, which may stand where the weight would.
_LINE_STYLE = re.compile(r"[cwplsa]|[hak][12]|ap|lp|lr|lphi|lc|la|fos|font", re.IGNORECASE)
_PAIRS, _LISTS = ("edges", "arcs", "links"), ("edgeslist", "arcslist")
_WITHOUT_EDGES = ("vertices", "network", "cluster", "description", "bipartite", *_PER_VERTEX)
_TIMES = re.compile(r"\s\[[-\d\s,*]*\](?=\s|$)")
_REFERENCE = re.compile(r"&#(\d{1,7}|[xX][0-9a-fA-F]{1,6});")


@dataclass
class _Section:
    line: int
    name: str
    arguments: list[str]
    rows: list[Row] = field(default_factory=list)


@dataclass
class _Numbering:
    document: Document
    size: int
    first: int

    def id(self, text: str, line: int) -> str:
        return str(self.document.node_position(text, self.size, line, self.first) + self.first)


def read_pajek(document: Document) -> Network:
    sections = _sections(document)
    vertices = [section for section in sections if section.name == "vertices"]
    if len(vertices) != 1:
        raise document.error(f"expected one network, and found {len(vertices)} *Vertices lines.")
    stated = "".join(vertices[0].arguments[:1]) or str(len(vertices[0].rows))
    size = document.declared_nodes(stated, vertices[0].line)
    numbering = _Numbering(document, size, first=0 if _counts_from_zero(sections, size) else 1)
    records = Records("Pajek", _vertices(numbering, vertices[0]), default_weight="1")
    # A two-mode network also states how many of its vertices are of the first mode.
    if (first_mode := "".join(vertices[0].arguments[1:2])).isdecimal() and len(first_mode) < 19:
        records.sides = np.arange(size) >= int(first_mode)
    for section in sections:
        if section.name in _PAIRS + _LISTS:
            for row in section.rows:
                records.edges += _edges(numbering, row, section.name)
        elif section.name == "matrix":
            records.edges += _matrix(numbering, section, vertices[0])
        elif section.name in _PER_VERTEX and len(section.rows) == size:
            for node, row in zip(records.nodes, section.rows, strict=True):
                node.attributes[" ".join(section.arguments) or section.name] = row.cells[0]
        elif section.name not in _WITHOUT_EDGES:
            raise document.error(
                f"the section *{section.name} is not supported. Remove it, or list the edges "
                "under *Edges or *Arcs.",
                section.line,
            )
    return records.network(document)


def _counts_from_zero(sections: list[_Section], size: int) -> bool:
    cells = {"vertices": 1, **dict.fromkeys(_PAIRS, 2), **dict.fromkeys(_LISTS)}
    ids = {
        cell
        for section in sections
        if section.name in cells
        for row in section.rows
        for cell in row.cells[: cells[section.name]]
    }
    return "0" in ids and str(size) not in ids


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
            if sections[-1].name in _PAIRS + _LISTS:
                line = re.sub(r"^\d+:\s+", "", line)  # The number of a relation.
            label, quote, rest = line.rpartition('"')
            cells = split_at_spaces(label + quote + _TIMES.sub("", rest))
            sections[-1].rows.append(Row(number, cells))
    return sections


def _vertices(numbering: _Numbering, section: _Section) -> list[NodeRecord]:
    document = numbering.document
    ids = map(str, range(numbering.first, numbering.first + numbering.size))
    nodes = {number: NodeRecord(section.line, number, "", {}) for number in ids}
    for row in section.rows:
        number = numbering.id(row.cells[0], row.line)
        if nodes[number].line != section.line:
            raise document.error(f"vertex {number} is listed twice.", row.line)
        label, *rest = row.cells[1:] or [""]
        if label.startswith('"') and label.count('"') == 1:
            raise document.error("a quote opens here and is never closed.", row.line)
        label = _REFERENCE.sub(lambda found: html.unescape(found[0]), label)
        attributes: dict[str, Any] = {"label": label} if label else {}
        for axis in "xyz":
            if rest and is_number(rest[0]):
                attributes[axis] = _number(rest.pop(0))
        if len(rest) % 2:
            attributes["shape"] = rest.pop(0)
        attributes |= dict(zip(rest[::2], rest[1::2], strict=True))
        nodes[number] = NodeRecord(row.line, number, label, attributes)
    return list(nodes.values())


def _number(text: str) -> float | None:
    return to_number(text, "," if "," in text else ".")


def _edges(numbering: _Numbering, row: Row, section: str) -> list[EdgeRecord]:
    is_list = section in _LISTS
    ends = row.cells if is_list else [row.cell(0), row.cell(1)]
    source, *targets = (numbering.id(end, row.line) for end in ends)
    weighted = not is_list and row.cell(2) and not _LINE_STYLE.fullmatch(row.cell(2))
    attributes = {"weight": row.cell(2)} if weighted else {}
    directed = None if section == "links" else section.startswith("arcs")
    return [EdgeRecord(row.line, source, target, attributes, directed) for target in targets]


def _matrix(numbering: _Numbering, section: _Section, vertices: _Section) -> list[EdgeRecord]:
    document, size, first = numbering.document, numbering.size, numbering.first
    # In a two-mode network the rows are the first mode and the columns the second.
    two_mode = len(vertices.arguments) > 1
    first_mode = (
        document.node_position(vertices.arguments[1], size, vertices.line) + 1 if two_mode else 0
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
    entries = np.nan_to_num([_number(text) or 0 for text, _ in cells])
    directed = (not two_mode and has_directions(entries.reshape(size, size))) or None
    return [
        EdgeRecord(
            line,
            str(index // columns + first),
            str(index % columns + first + first_mode),
            {} if to_number(text, ".") == 1 else {"weight": text},
            directed,
        )
        for index, (text, line) in enumerate(cells)
        if text.strip("0.,")
    ]
