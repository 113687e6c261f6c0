"""From a file to a network: each format's way to its reader."""

import re
from collections.abc import Callable
from functools import partial

from mesoscale.core.network import Network
from mesoscale.formats.files import PathLike
from mesoscale.formats.reading.binary.archives import network_in
from mesoscale.formats.reading.binary.workbooks import is_workbook, read_sheet
from mesoscale.formats.reading.decoding import decode
from mesoscale.formats.reading.detection import text_format
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs import attribute_dicts, line_formats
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
from mesoscale.formats.reading.unpacking import HDF5, load, open_zip

_TEXT_READERS: dict[str, Callable[[Document], Network]] = {
    "matrixmarket": read_matrix_market,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "pajek": read_pajek,
    "json": read_json,
    "dot": read_dot,
    "gdf": line_formats.read_gdf,
    "tgf": line_formats.read_tgf,
    "lgl": line_formats.read_lgl,
    "metis": line_formats.read_metis,
    "dimacs": line_formats.read_dimacs,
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
        return _read(network_in(document, open_zip(document)), in_archive=True)
    decode(document)
    document.refuse_options("a text file", "part")
    return _read_text(document, is_header)


def _refuse_text_format(document: Document) -> None:
    if document.options.format not in TABLE_FORMATS:
        document.refuse_options("a binary file", "format")


def _binary_reader(document: Document) -> Callable[[Document], Network] | None:
    """These import SciPy or pandas, which a text file should not wait for."""
    data = document.data
    if re.match(HDF5, data):
        from mesoscale.formats.reading.binary.hdf5 import read_hdf5

        return read_hdf5
    if re.match(rb"PAR1\x15", data):
        from mesoscale.formats.reading.binary.parquet import read_parquet

        return read_parquet
    members = open_zip(document).namelist() if data.startswith(b"PK\x03\x04") else []
    is_npz = bool(members) and all(name.endswith(".npy") for name in members)
    if is_npz or re.match(rb"\x93NUMPY|MATLAB \d\.\d MAT", data):
        from mesoscale.formats.reading.binary import arrays

        return (
            arrays.read_npz
            if is_npz
            else arrays.read_npy
            if data[0] == 0x93
            else arrays.read_matlab
        )
    return None


def _read_text(document: Document, is_header: Callable[[list[str]], bool]) -> Network:
    format = document.options.format
    if format is None or format == "incidence":
        detected = text_format(document)
        format = detected if format is None or detected == "matrixmarket" else format
    if format in _TEXT_READERS:
        document.refuse_options(f"the {format} format", "source", "target", "header", "delimiter")
        return _TEXT_READERS[format](document)
    head = document.head
    if size := re.search(r"^# Nodes: (\d+) Edges: \d+|^% \d+ (\d+) \d+[ \t]*$", head, re.MULTILINE):
        document.declared_nodes(size[1] or size[2], head.count("\n", 0, size.start()) + 1)
    if attribute_dicts.has_attribute_dicts(document):
        return attribute_dicts.read_attribute_dicts(document)
    if table := read_tuples(document):
        return read_cells(document, table)
    if format is None and re.match(r"\s*\[\s*\[", head):
        return read_json(document)
    network = read_long_edge_list(document, is_header)
    return network or read_cells(document, read_table(document, is_header))
