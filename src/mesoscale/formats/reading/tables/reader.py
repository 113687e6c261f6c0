"""What a table is: a matrix, lists of neighbours, or a list of edges."""

from mesoscale.core.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.tables.dialects import konect_kind, with_cytoscape_ends
from mesoscale.formats.reading.tables.edge_list import read_edge_list
from mesoscale.formats.reading.tables.grids import grid_format
from mesoscale.formats.reading.tables.lists import list_format, read_lists
from mesoscale.formats.reading.tables.matrix import read_incidence, read_matrix
from mesoscale.formats.reading.tables.table import Table

EDGE_LISTS = ("edgelist", "bipartite")
TABLE_FORMATS = (*EDGE_LISTS, "adjacencylist", "sif", "matrix", "incidence")


def table_format(document: Document, table: Table) -> str:
    """`weight: false` has no say here: it must never turn one kind of table into another."""
    options = document.options
    if options.format:
        return options.format
    if options.source or options.target or options.weight or konect_kind(table):
        return "edgelist"
    if len(table.rows) < 2:
        return "edgelist"
    return grid_format(document, table) or list_format(document, table) or "edgelist"


def read_cells(document: Document, table: Table) -> Network:
    format = table_format(document, table)
    if format in ("adjacencylist", "sif"):
        listing = read_lists(document, table, format)
        table.note_skipped(document)
        return merge(document, listing)
    table.note_skipped(document)
    if format in EDGE_LISTS:
        return merge(document, read_edge_list(document, with_cytoscape_ends(table) or table))
    document.refuse_options("a matrix", "source", "target", "weight")
    return (read_matrix if format == "matrix" else read_incidence)(document, table)
