"""Matrix Market files.

scipy.io.mmread allocates the declared size, and mirrors entries before they can be counted.
"""

import io
import re
from contextlib import suppress

import numpy as np
from scipy import sparse

from mesoscale.core.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.graphs.line_formats import rows_of
from mesoscale.formats.reading.listing import Listing, parse_weights
from mesoscale.formats.reading.matrices import ENTRIES, INCIDENCE, from_incidence, has_directions
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.tables.table import Row

_KIND = "a Matrix Market file"


def read_matrix_market(document: Document) -> Network:
    document.refuse_options(_KIND, "weight")
    banner = re.search(r"^\s*%+ ?matrixmarket.*", document.head.lower(), re.MULTILINE)
    declared = banner[0].split() if banner else []
    for word in ("complex", "skew-symmetric", "vector"):
        if word in declared:
            raise document.error(f"a {word} file is not an adjacency matrix.", 1)
    text = document.text
    size_line = re.search(r"^[ \t]*[^%#\s].*", text, re.MULTILINE)
    if not size_line:
        raise document.error("the line with the matrix's size is missing.")
    sizes = Row(text.count("\n", 0, size_line.start()) + 1, size_line[0].split())
    dense = "array" in declared
    if len(sizes.cells) != (2 if dense else 3):
        expected = "rows and columns" if dense else "rows, columns and entries"
        raise document.error(
            f"expected the numbers of {expected}.",
            sizes.line,
            "If this is an edge list, set `format` to edgelist.",
        )
    rows, columns = (document.declared_nodes(text, sizes.line) for text in sizes.cells[:2])
    two_kinds = document.options.format == "incidence"
    if rows != columns and not two_kinds:
        raise document.error(
            f"an adjacency matrix is square, and this is {rows:,} × {columns:,}.",
            sizes.line,
            INCIDENCE,
        )
    body = text[size_line.end() :]
    if dense:
        triangle = rows == columns and ("symmetric" in declared or "hermitian" in declared)
        listing = _array(document, sizes, body, (rows, columns), triangle)
    else:
        listing = _coordinates(document, sizes, body, (rows, columns))
    listing.nodes = list(map(str, range(1, rows + 1)))
    matrix = sparse.coo_array((listing.weights, tuple(listing.ends.T)), shape=(rows, columns))
    if two_kinds:
        names = list(map(str, range(1, columns + 1)))
        return from_incidence(document, _KIND, matrix, listing.nodes, names)
    assert listing.weights is not None
    listing.directed = "general" in declared and has_directions(matrix)
    listing.take(listing.weights != 0)
    if (listing.weights == 1).all():
        listing.weights, listing.weights_from = None, ""
    return merge(document, listing)


def _check_count(document: Document, line: int, declared: int, found: int) -> None:
    if found != declared:
        cause = " It may be cut short." if found < declared else ""
        raise document.error(f"it declares {declared:,} entries and holds {found:,}.{cause}", line)


def _array(
    document: Document, sizes: Row, body: str, shape: tuple[int, int], triangle: bool
) -> Listing:
    """The entries come column by column."""
    rows = list(rows_of(body, "%#", sizes.line))
    texts = [text for row in rows for text in row.cells]
    lines = [row.line for row in rows for _ in row.cells]
    count = shape[0] * (shape[0] + 1) // 2 if triangle else shape[0] * shape[1]
    _check_count(document, sizes.line, count, len(texts))
    column, row = np.triu_indices(shape[0]) if triangle else np.divmod(np.arange(count), shape[0])
    weights = parse_weights(document, texts, lines, remedy="Write 0 for no edge.")
    return Listing(_KIND, [], np.c_[row, column], weights, ENTRIES, lines)


def _coordinates(document: Document, sizes: Row, body: str, shape: tuple[int, int]) -> Listing:
    count = document.whole_number(sizes.cells[2], "the number of entries", sizes.line)
    if count and not document.options.decimal and (table := _clean_table(body, count, shape)):
        lines = np.arange(count) + sizes.line + 1 if body.rstrip().count("\n") == count else None
        return Listing(_KIND, [], *table, ENTRIES, lines)
    rows = list(rows_of(body, "%#", sizes.line))
    _check_count(document, sizes.line, count, len(rows))
    ends = [
        [document.node_position(row.cell(side), shape[side], row.line) for side in (0, 1)]
        for row in rows
    ]
    # Network Repository has "pattern" files with weights, and "real" ones without.
    has_values = any(len(row.cells) > 2 for row in rows)
    texts = [row.cell(2) if has_values else "1" for row in rows]
    numbers = [row.line for row in rows]
    weights = parse_weights(document, texts, numbers, remedy="Write 0 for no edge.")
    return Listing(_KIND, [], np.array(ends, np.int32).reshape(-1, 2), weights, ENTRIES, numbers)


def _clean_table(
    body: str, count: int, shape: tuple[int, int]
) -> tuple[np.ndarray, np.ndarray] | None:
    """The ends and weights through NumPy's parser, if nothing is wrong with them."""
    with suppress(ValueError):
        if body.lstrip()[:1].isdigit():
            table = np.loadtxt(io.BytesIO(body.encode()), comments="%", ndmin=2)
            ends = table[:, :2]
            if table.shape in ((count, 2), (count, 3)) and np.isfinite(table).all():
                weights = table[:, 2].copy() if table.shape[1] == 3 else np.ones(count)
                if ((ends >= 1) & (ends <= shape) & (ends % 1 == 0)).all():
                    return ends.astype(np.int32) - 1, weights
    return None
