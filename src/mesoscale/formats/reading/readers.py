"""From a file to its reader. A format is told by content; the file's ending only settles doubts."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mesoscale.core.network import Network
from mesoscale.formats.endings import has_ending
from mesoscale.formats.files import PathLike
from mesoscale.formats.reading.binary import arrays
from mesoscale.formats.reading.binary.hdf5 import read_hdf5
from mesoscale.formats.reading.binary.workbooks import is_workbook, read_sheet
from mesoscale.formats.reading.decoding import decode
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs import line_formats
from mesoscale.formats.reading.graphs.dot import read_dot
from mesoscale.formats.reading.graphs.gexf import read_gexf
from mesoscale.formats.reading.graphs.gml import read_gml
from mesoscale.formats.reading.graphs.graphml import read_graphml
from mesoscale.formats.reading.graphs.matrix_market import read_matrix_market
from mesoscale.formats.reading.graphs.node_link import read_json
from mesoscale.formats.reading.graphs.pajek import read_pajek
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.tables.headers import is_edge_header
from mesoscale.formats.reading.tables.long_lists import read_long_edge_list
from mesoscale.formats.reading.tables.reader import TABLE_FORMATS, read_cells
from mesoscale.formats.reading.tables.table import collector_paused, read_table
from mesoscale.formats.reading.tables.tuples import read_tuples
from mesoscale.formats.reading.unpacking import HDF5, load, network_in, open_zip


class TextFormat(NamedTuple):
    """How it is read, and the three ways to tell it, in the order in which they are tried."""

    read: Callable[[Document], Network]
    signature: str | None = None
    ending: str | None = None
    has_layout: Callable[[Document], bool] | None = None


_DOT_COMMENTS = r"(?:\s+|//.*|#.*|/\*(?s:.*?)\*/)*+"
TEXT_FORMATS = {
    # Without its banner, the size line of a Matrix Market file would pass for an edge.
    "matrixmarket": TextFormat(read_matrix_market, r"\A\s*%+ ?MatrixMarket", "mtx"),
    "graphml": TextFormat(read_graphml, r"\A\s*(?=<)(?s:.*?)<(\w+:)?graphml[\s>]"),
    "gexf": TextFormat(read_gexf, r"\A\s*(?=<)(?s:.*?)<(\w+:)?gexf[\s>]"),
    "pajek": TextFormat(read_pajek, r"^[ \t]*\* ?vertices[ \t]*(-?\d|$)"),
    "dot": TextFormat(
        read_dot, rf'\A{_DOT_COMMENTS}(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.]+)?\s*\{{'
    ),
    "json": TextFormat(read_json, r'\A(?:\s|//.*)*+(\{\s*("|//)|\[\s*\{)'),
    "gml": TextFormat(read_gml, r'(^|["\d] )[ \t]*graph\s*\['),
    "gdf": TextFormat(line_formats.read_gdf, r"^[ \t]*(node|edge)def>"),
    "dimacs": TextFormat(
        line_formats.read_dimacs,
        r"\A(?:\s*c(?:[ \t].*)?\n)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s+[acen]\s",
    ),
    "tgf": TextFormat(line_formats.read_tgf, None, "tgf", line_formats.is_tgf),
    "lgl": TextFormat(line_formats.read_lgl, None, "lgl", line_formats.is_lgl),
    "metis": TextFormat(line_formats.read_metis, None, "metis", line_formats.is_metis),
}
_UNSUPPORTED = {
    "a web page, perhaps saved in place of the file it links to": r"<(!doctype )?html",
    "XML, but neither GraphML nor GEXF": r"<\?xml",
    "a UCINET file": r"dl[\s,]+n[rc]?\s*=",
    "a LEDA file": r"(#.*\s+)*LEDA\.GRAPH",
    "a Tulip file": r"\(tlp\s",
    "a NetDraw file": r"\*(node|tie) data",
}


def read_file(path: PathLike, options: Options) -> Network:
    with collector_paused():
        return _read(load(path, options))


def _read(document: Document, in_archive: bool = False) -> Network:
    is_header = partial(is_edge_header, document.options)
    if is_workbook(document):
        _refuse_text_format(document)
        return read_cells(document, read_sheet(document, is_header))
    if reader := _binary_reader(document):
        _refuse_text_format(document)
        document.refuse_options("a binary file", "header", "delimiter")
        return reader(document)
    if document.data.startswith(b"PK") and document.data[2:4] in (b"\x03\x04", b"\x05\x06"):
        if in_archive:
            raise document.error("this is an archive inside an archive. Unpack it.")
        return _read(network_in(document), in_archive=True)
    decode(document)
    document.refuse_options("a text file", "part")
    return _read_text(document, is_header)


def _refuse_text_format(document: Document) -> None:
    if document.options.format not in TABLE_FORMATS:
        document.refuse_options("a binary file", "format")


def _binary_reader(document: Document) -> Callable[[Document], Network] | None:
    data = document.data
    if re.match(HDF5, data):
        return read_hdf5
    if data.startswith(b"PAR1\x15"):
        # It imports pandas, which a text file should not wait for.
        from mesoscale.formats.reading.binary.parquet import read_parquet

        return read_parquet
    if data.startswith(b"\x93NUMPY"):
        return arrays.read_npy
    if re.match(rb"MATLAB \d\.\d MAT", data):
        return arrays.read_matlab
    members = open_zip(document).namelist() if data.startswith(b"PK\x03\x04") else []
    return arrays.read_npz if members and all(name.endswith(".npy") for name in members) else None


def _text_format(document: Document) -> str | None:
    """None for delimited text."""
    options = document.options
    for format, known in TEXT_FORMATS.items():
        if known.signature and re.search(
            known.signature, document.head, re.IGNORECASE | re.MULTILINE
        ):
            return format
    for description, signature in _UNSUPPORTED.items():
        if re.match(signature, document.head.lstrip(), re.IGNORECASE):
            raise document.error(
                f"this is {description}. Use an edge list, an adjacency matrix, GraphML, GEXF, "
                "GML or Pajek."
            )
    for format, known in TEXT_FORMATS.items():
        if known.ending and has_ending(document.path, known.ending):
            return format
    if options.source or options.target or options.delimiter or options.header is not None:
        return None
    layouts = ((format, known.has_layout) for format, known in TEXT_FORMATS.items())
    return next((format for format, fits in layouts if fits and fits(document)), None)


def _read_text(document: Document, is_header: Callable[[list[str]], bool]) -> Network:
    format = document.options.format
    if format is None or format == "incidence":
        detected = _text_format(document)
        format = detected if format is None or detected == "matrixmarket" else format
    if format in TEXT_FORMATS:
        document.refuse_options(f"the {format} format", "source", "target", "header", "delimiter")
        return TEXT_FORMATS[format].read(document)
    head = document.head
    if size := re.search(r"^# Nodes: (\d+) Edges: \d+|^% \d+ (\d+) \d+[ \t]*$", head, re.MULTILINE):
        document.declared_nodes(size[1] or size[2], head.count("\n", 0, size.start()) + 1)
    if line_formats.has_attribute_dicts(document):
        return line_formats.read_attribute_dicts(document)
    if table := read_tuples(document):
        return read_cells(document, table)
    if format is None and re.match(r"\s*\[\s*\[", head):
        return read_json(document)
    network = read_long_edge_list(document, is_header)
    return network or read_cells(document, read_table(document, is_header))
