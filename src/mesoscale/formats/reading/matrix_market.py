"""Matrix Market files.

scipy.io.mmread allocates the declared size, and mirrors entries before they can be counted.
"""

from collections.abc import Iterator

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing
from mesoscale.formats.reading.matrix import Entry, matrix_listing
from mesoscale.formats.reading.table import Row

_KIND = "a Matrix Market file"


def read_matrix_market(document: Document) -> Listing:
    lines = [Row(number, line.split()) for number, line in enumerate(document.text.split("\n"), 1)]
    filled = [row for row in lines if row.cells]
    banner = " ".join(filled[0].cells).lower()
    declared = banner.split() if "matrixmarket" in banner else []
    for word in ("complex", "skew-symmetric", "vector"):
        if word in declared:
            raise document.error(f"a {word} file is not an adjacency matrix.", filled[0].line)
    data = [row for row in filled if row.cells[0][0] not in "%#"]
    if not data:
        raise document.error("the line with the matrix's size is missing.")
    sizes, *rows = data
    dense = "array" in declared
    if len(sizes.cells) != (2 if dense else 3):
        expected = "rows and columns" if dense else "rows, columns and entries"
        raise document.error(
            f"expected the numbers of {expected}.",
            sizes.line,
            "If this is an edge list, set `format` to edgelist.",
        )
    nodes, columns = (document.declared_nodes(text, sizes.line) for text in sizes.cells[:2])
    if nodes != columns:
        raise document.error(
            f"an adjacency matrix is square, and this is {nodes:,} × {columns:,}. Write a "
            "bipartite network as an edge list, with different names on its two sides.",
            sizes.line,
        )
    if dense:
        triangle = "symmetric" in declared or "hermitian" in declared
        rows = [Row(row.line, [text]) for row in rows for text in row.cells]
        count = nodes * (nodes + 1) // 2 if triangle else nodes**2
    else:
        count = document.whole_number(sizes.cells[2], "the number of entries", sizes.line)
    if len(rows) != count:
        cause = " It may be cut short." if len(rows) < count else ""
        raise document.error(
            f"it declares {count:,} entries and holds {len(rows):,}.{cause}", sizes.line
        )
    if dense:
        entries = [
            Entry(str(i), str(j), row.cells[0], row.line)
            for (i, j), row in zip(_column_by_column(nodes, triangle), rows, strict=True)
        ]
    else:
        # Network Repository has "pattern" files with weights, and "real" ones without.
        has_values = any(len(row.cells) > 2 for row in rows)
        entries = [
            Entry(
                document.node_number(row.cell(0), nodes, row.line),
                document.node_number(row.cell(1), nodes, row.line),
                row.cell(2) if has_values else "1",
                row.line,
            )
            for row in rows
        ]
    return matrix_listing(document, _KIND, [str(node + 1) for node in range(nodes)], entries)


def _column_by_column(nodes: int, triangle: bool) -> Iterator[tuple[int, int]]:
    for column in range(1, nodes + 1):
        for row in range(column if triangle else 1, nodes + 1):
            yield row, column
