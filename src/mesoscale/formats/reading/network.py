"""Recognising a file's format and reading it."""

import re
from collections.abc import Callable
from functools import partial

import networkx as nx

from mesoscale.formats.files import PathLike
from mesoscale.formats.reading.attribute_dicts import has_attribute_dicts, read_attribute_dicts
from mesoscale.formats.reading.decoding import open_document
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.edge_list import is_edge_header, read_edge_list
from mesoscale.formats.reading.gexf import read_gexf
from mesoscale.formats.reading.gml import read_gml
from mesoscale.formats.reading.graphml import read_graphml
from mesoscale.formats.reading.listing import Listing
from mesoscale.formats.reading.matrix import is_matrix, read_matrix
from mesoscale.formats.reading.matrix_market import read_matrix_market
from mesoscale.formats.reading.merging import build_graph
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.pajek import read_pajek
from mesoscale.formats.reading.table import read_table

_READERS: dict[str, Callable[[Document], Listing]] = {
    "matrixmarket": read_matrix_market,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "pajek": read_pajek,
}
_HEAD_LENGTH = 65_536
_SIGNATURES = {
    "matrixmarket": r"\A\s*%+ ?MatrixMarket",
    "graphml": r"\A\s*(?=<)(?s:.*?)<(\w+:)?graphml[\s>]",
    "gexf": r"\A\s*(?=<)(?s:.*?)<(\w+:)?gexf[\s>]",
    "pajek": r"^[ \t]*\* ?vertices[ \t]*-?\d",
    "gml": r'(^|["\d] )[ \t]*graph\s*\[',
}
_UNSUPPORTED = {
    "a web page, perhaps saved in place of the file it links to": r"<(!doctype )?html",
    "XML, but neither GraphML nor GEXF": r"<\?xml",
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "a Graphviz file": r'(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{',
    "a UCINET file": r"dl[\s,]+n[rc]?\s*=",
}
_TABLE_OPTIONS = ("source", "target", "header", "delimiter")


def read_network(
    path: PathLike,
    *,
    format: str | None = None,
    weight: str | int | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    repeated: str | None = None,
) -> nx.Graph:
    """Read an edge list, adjacency matrix, Matrix Market, GML, GraphML, GEXF or Pajek file.

    The graph is undirected. Its nodes are strings, in the file's order, and every edge has a
    float "weight". `graph.graph["reading"]` lists sentences that say how the file was read.
    A file that is faulty or ambiguous raises MesoscaleError, naming the option that settles it.

    Args:
        format: edgelist, matrix, matrixmarket, gml, graphml, gexf or pajek.
        weight: a column's name or number from 1, or an edge attribute; False ignores weights.
        source, target: the columns of an edge's ends, by name or number from 1.
        header: whether a table's first row names its columns.
        delimiter: one character, "tab" or "space".
        decimal: "." or ",".
        encoding: for text that is neither Unicode nor Windows-1252.
        repeated: sum, mean or max, to merge repeated and opposite edges that way.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ties.csv")
    ...     _ = path.write_text("From;To;Weight\\nNA;007;0,5\\n")
    ...     list(read_network(path).edges(data="weight"))
    [('NA', '007', 0.5)]
    """
    options = Options(
        format, weight, source, target, header, delimiter, decimal, encoding, repeated
    )
    document = open_document(path, options)
    kind = format or _detect_format(document)
    if kind in _READERS:
        _refuse_options(document, kind, _TABLE_OPTIONS)
        if kind == "matrixmarket" and weight:
            _refuse_options(document, kind, ("weight",))
        listing = _READERS[kind](document)
    else:
        listing = _read_delimited(document)
    return build_graph(document, listing)


def _detect_format(document: Document) -> str | None:
    """The format that the content announces; None for delimited text."""
    head = document.text[:_HEAD_LENGTH]
    for kind, signature in _SIGNATURES.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            return kind
    for description, signature in _UNSUPPORTED.items():
        if re.match(signature, head.lstrip(), re.IGNORECASE):
            raise document.error(
                f"this is {description}. Use an edge list, an adjacency matrix, Matrix Market, "
                "GML, GraphML, GEXF or Pajek."
            )
    # Without its banner, the size line of such a file would pass for an edge.
    return "matrixmarket" if re.search(r"\.mtx(\.\w+)?$", document.path, re.I) else None


def _read_delimited(document: Document) -> Listing:
    kind = document.options.format
    head = document.text[:_HEAD_LENGTH]
    if size := re.search(r"^# Nodes: (\d+) Edges: \d+|^% \d+ (\d+) \d+[ \t]*$", head, re.MULTILINE):
        document.declared_nodes(size[1] or size[2], head.count("\n", 0, size.start()) + 1)
    if has_attribute_dicts(document):
        return read_attribute_dicts(document)
    table = read_table(document, partial(is_edge_header, document.options))
    if kind == "matrix" or (kind is None and is_matrix(document, table)):
        columns = (
            ("source", "target", "weight") if document.options.weight else ("source", "target")
        )
        _refuse_options(document, "matrix", columns)
        return read_matrix(document, table)
    return read_edge_list(document, table)


def _refuse_options(document: Document, kind: str, names: tuple[str, ...]) -> None:
    for name in names:
        if getattr(document.options, name) is not None:
            raise document.error(f"`{name}` does not apply to the {kind} format. Remove it.")
