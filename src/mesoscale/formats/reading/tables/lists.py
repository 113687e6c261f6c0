"""Rows that give a node and all its neighbours: adjacency lists, neighbour tables and SIF."""

import re

from mesoscale.formats.endings import has_ending
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, from_pairs
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.profiles import ENOUGH, sampled
from mesoscale.formats.reading.tables.checks import check_names, split_list
from mesoscale.formats.reading.tables.headers import is_edge_header
from mesoscale.formats.reading.tables.table import Row, Table
from mesoscale.formats.reading.vocabulary import key, shape

_PADDING = ("", "NA", "NaN", "nan", "-1")
_HEAD_AND_COLON = re.compile(r"(.+?)\s*:(?:\s+(.*))?")


def list_format(document: Document, table: Table) -> str | None:
    """sif or adjacencylist, if the rows are such lists."""
    if has_ending(document.path, "adjlist") or len(_neighbour_columns(table)) > 2:
        return "adjacencylist"
    if is_edge_header(document.options, table.rows[0].cells):
        return None
    rows = [[cell for cell in row.cells if cell] for row in sampled(_without_header(table))]
    widths = set(map(len, rows))
    if len(widths) > 1 and (has_ending(document.path, "sif") or _have_relations(rows)):
        return "sif"
    if all(_HEAD_AND_COLON.fullmatch(row[0]) for row in rows) and len(rows) > 1:
        return "adjacencylist"
    return "adjacencylist" if _are_neighbours(table, rows) else None


def _are_neighbours(table: Table, rows: list[list[str]]) -> bool:
    """Each node heads one row, and the other cells name such nodes, each once."""
    widths = set(map(len, rows))
    if len({row[0] for row in rows}) < len(rows) or len(rows) < 3 or widths <= {2, 3}:
        return False  # Three columns may always be an edge list, whose reader asks if in doubt.
    if any(len(set(row[1:])) < len(row[1:]) for row in rows):
        return False
    cells = {cell for row in rows for cell in row[1:]}
    if all(map(is_number, cells)) and not all(map(str.isdigit, cells)):
        return False
    if table.unseen:  # A sample cannot tell. The reader of all rows will.
        return len(widths) > 2
    heads = {row.cells[0] for row in table.rows}
    if len(widths) > 2 or 1 in widths:
        return 4 * len(cells & heads) >= len(cells)
    # Nearly as regular as an edge list with row numbers: every column must range over the nodes.
    columns = [set(column) for column in zip(*rows, strict=False)][1:]
    in_words = not any(map(is_number, cells))
    return (in_words or len(rows) >= ENOUGH) and all(
        len(column & heads) >= (0.5 if in_words else 1) * len(column)
        and (in_words or (3 * len(column) > len(rows) and 4 * len(cells) > 3 * len(rows)))
        for column in columns
    )


def _have_relations(rows: list[list[str]]) -> bool:
    """Whether the second cells are a few words that name no node, before one node or several."""
    relations = {row[1] for row in rows if len(row) > 1}
    sources = {row[0] for row in rows}
    targets = {cell for row in rows for cell in row[2:]}
    return (
        all(len(row) != 2 for row in rows)
        and 0 < 3 * len(relations) <= len(rows)
        and not any(map(is_number, relations))
        and not relations & (sources | targets)
        and bool(sources & {row[-1] for row in rows if len(row) > 3} or 1 in map(len, rows))
    )


def _neighbour_columns(table: Table) -> list[int]:
    """The column of the node itself, then those with names such as nn1, nn2 and nn3."""
    header, rows = table.rows[0].cells, sampled(table.rows[1:])
    stems = [re.sub(r"\d+(id)?$", "", key(cell)) for cell in header]
    columns = [
        index
        for index, stem in enumerate(stems)
        if stem in vocabulary.NEIGHBOUR and stem != key(header[index])
    ]
    head = vocabulary.find(header, vocabulary.NODE)
    if head is None:
        head = next((i for i, cell in enumerate(header[: min(columns, default=0)]) if cell), 0)
    if (
        not columns
        or head in columns
        or vocabulary.role(header[head]) not in vocabulary.MAY_BE_NODES
    ):
        return []
    # `id, friend1, friend2` may as well be a numbered list of edges.
    if len(columns) == 2 and not stems[columns[0]].startswith(("nn", "knn", "nearest", "neigh")):
        shared = {row.cell(head) for row in rows} & {row.cell(columns[0]) for row in rows}
        if all(map(is_number, shared)):
            return []
    return [head, *columns]


def _without_header(table: Table) -> list[Row]:
    first, rest = table.rows[0], table.rows[1:]
    words = {*vocabulary.NODE, *vocabulary.NEIGHBOUR, *vocabulary.SOURCE, *vocabulary.TARGET}
    cells = [cell for cell in first.cells if cell]
    named = any(key(cell) in words or key(cell).removesuffix("s") in words for cell in cells)
    numbers = all(row.cells[0].isdigit() for row in rest) and not any(map(is_number, cells))
    if rest and (named or numbers or vocabulary.is_numbering(cells[1:])):
        names = {cell for row in rest for cell in row.cells}
        if not names.intersection(cells) and not all(map(is_number, cells)):
            return rest
    return table.rows


def read_lists(document: Document, table: Table, format: str) -> Listing:
    kind = "a SIF file" if format == "sif" else "an adjacency list"
    document.refuse_options(kind, "source", "target", "weight")
    header = document.options.header
    rows = _without_header(table) if header is None else table.rows[header:]
    if header is not False and (columns := _neighbour_columns(table)):
        lists = [[row.cell(index) for index in columns] for row in table.rows[1:]]
    elif format == "sif":
        lists = [_sif_nodes(document, row) for row in rows]
    else:
        lists = _split_cells([row.cells[: row.width] for row in rows])
    lists = [*_lone_nodes(table, lists), *lists]
    if not all(cells[0] for cells in lists):
        raise document.error("a row lacks the node whose neighbours it lists.")
    padding = set(_PADDING) - {cells[0] for cells in lists}
    pairs = [(head, cell) for head, *cells in lists for cell in cells if cell not in padding]
    nodes = [cell for cells in lists for cell in cells if cell not in padding]
    listing = from_pairs(f"{kind} {table.description}", pairs, nodes)
    check_names(document, listing)
    return listing


def _sif_nodes(document: Document, row: Row) -> list[str]:
    if row.width == 2:
        raise document.error(
            "a SIF row has a node, a relation and other nodes, or one node alone.",
            row.line,
            "If this is an edge list, set `format` to edgelist.",
        )
    return [row.cells[0], *row.cells[2:]]


def _split_cells(lists: list[list[str]]) -> list[list[str]]:
    """Take apart `a: b`, and a list of neighbours in one cell."""
    heads = [_HEAD_AND_COLON.fullmatch(cells[0]) for cells in lists]
    if all(heads):
        return [
            [head[1], *(name for cell in [head[2] or "", *cells[1:]] for name in split_list(cell))]
            for head, cells in zip(heads, lists, strict=True)
            if head
        ]
    if max(map(len, lists), default=0) != 2:
        return lists
    known = {cells[0] for cells in lists}
    spaces = not any(" " in name for name in known) and not any(
        re.search(r"[,;|]", cells[-1]) for cells in lists
    )
    return [
        [head, *(n for c in cells for n in ([c] if c in known else split_list(c, spaces)))]
        for head, *cells in lists
    ]


def _lone_nodes(table: Table, lists: list[list[str]]) -> list[list[str]]:
    """Nodes without neighbours at the top look like titles. They are taken back from those."""
    names = {cell for cells in lists for cell in cells} if table.titles else set()
    shapes = set(map(shape, names))

    def is_node(row: Row) -> bool:
        name = row.cells[0].removesuffix(":")
        adjoins = table.rows[0].line - row.line <= len(table.titles)
        return row.width == 1 and (
            name in names or shape(name) in shapes or (adjoins and name.isalnum())
        )

    nodes = [[row.cells[0].removesuffix(":")] for row in table.titles if is_node(row)]
    table.titles = [row for row in table.titles if not is_node(row)]
    return nodes
