"""Adjacency matrices in delimited text, with or without the names of the nodes."""

import re
from collections import Counter
from typing import NamedTuple

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.edge_list import are_timestamps, is_edge_header, konect_kind
from mesoscale.formats.reading.listing import Edge, Listing, parse_weights
from mesoscale.formats.reading.numerals import is_missing, is_number
from mesoscale.formats.reading.phrases import counted, listed, quoted
from mesoscale.formats.reading.spelling import appearance
from mesoscale.formats.reading.table import Row, Table, refuse_wider_rows

_ZERO = re.compile(r"-?0+([.,]0*)?([eE][-+]?0+)?")


class Entry(NamedTuple):
    row: str
    column: str
    text: str
    line: int


def is_matrix(document: Document, table: Table) -> bool:
    """Tell a matrix from an edge list, or refuse a table that may be either."""
    options = document.options
    first, *rest = table.rows
    if options.source or options.target or options.weight or not rest:
        return False
    if konect_kind(table):
        return False
    width = max(len(row.cells) for row in table.rows)
    row_names = [row.cells[0] for row in rest]
    all_numbers = all(map(_is_entry, first.cells)) and bool(first.cells[0])
    if not all_numbers and width > 2 and _as_row_names(first.cells[-len(rest) :], row_names):
        return len(first.cells) - len(rest) in (0, 1) and _mostly_entries(rest, 1)
    if is_edge_header(options, first.cells) or not _mostly_entries(rest, 1):
        return False
    if not first.cells[0]:
        numbered = all(name.isdigit() for name in row_names)
        return not numbered or width > 4
    if not _mostly_entries(rest, 0):
        return width > 3 and (width > len(rest) or bool(set(row_names) & set(first.cells)))
    has_header = not all_numbers or options.header or (width > 2 and _counts_up(first.cells))
    if len(table.rows) != width and not (has_header and len(rest) == width):
        return False
    if width > 3:
        return not are_timestamps(rest, 3)
    if not all(cell.isdigit() for row in rest for cell in row.cells[:2]):
        return True
    if len(rest) == width and not _is_symmetric(rest):
        return False
    if len(rest) < width and not all_numbers:
        return False
    raise document.error(
        f"these {width} × {width} numbers may be an adjacency matrix or an edge list. "
        "Set `format` to matrix or edgelist."
    )


def read_matrix(document: Document, table: Table) -> Listing:
    column_names, row_names, rows = _layout(document, table)
    size = len(rows)
    for names in (row_names, column_names):
        for name, uses in Counter(names).items():
            if not name or uses > 1:
                problem = f"the name {quoted(name)} is used twice" if name else "a name is missing"
                raise document.error(f"{problem} in the matrix's row or column names.")
    refuse_wider_rows(document, table, rows, size)
    entries = _entries(document, rows, row_names, column_names)
    kind = f"an adjacency matrix {table.description}"
    return matrix_listing(document, kind, row_names, entries, table.delimiter)


def _entries(
    document: Document, rows: list[Row], row_names: list[str], column_names: list[str]
) -> list[Entry]:
    """The cells that are neither zero nor blank."""
    size = len(rows)
    lower_triangle = all(len(row.cells) <= index + 1 for index, row in enumerate(rows))
    entries = []
    has_zeros = False
    first_blank_line: dict[str, int] = {}
    filled_sides = set()
    for i, (row, name) in enumerate(zip(rows, row_names, strict=True)):
        if len(row.cells) < size and not lower_triangle:
            raise document.error(
                f"this row of the matrix has {len(row.cells)} of its {size} values.", row.line
            )
        for j, (text, other) in enumerate(zip(row.cells, column_names, strict=False)):
            side = "upper" if j > i else "lower"
            zero = text == "0" or _ZERO.fullmatch(text)
            if name == other:
                if not (zero or is_missing(text)):
                    entries.append(Entry(name, name, text, row.line))
            elif not text:
                first_blank_line.setdefault(side, row.line)
            else:
                filled_sides.add(side)
                if zero:
                    has_zeros = True
                else:
                    entries.append(Entry(name, other, text, row.line))
    # Blank means "no edge" in a matrix that never writes 0, and in a triangle left empty.
    gaps = [line for side, line in first_blank_line.items() if side in filled_sides]
    if gaps and has_zeros:
        raise document.error("a value is missing from this row. Write 0 for no edge.", min(gaps))
    if first_blank_line:
        document.notes.append("Empty cells mean no edge.")
    return entries


def matrix_listing(
    document: Document, kind: str, names: list[str], entries: list[Entry], delimiter: str = ""
) -> Listing:
    """A matrix of zeros and ones is an unweighted network."""
    if document.options.weight is False:
        # An entry still has to say whether there is an edge.
        for entry in entries:
            if not is_number(entry.text):
                raise document.error(f"the entry {quoted(entry.text)} is not a number.", entry.line)
        weights = [0.0 if _ZERO.fullmatch(entry.text) else 1.0 for entry in entries]
    else:
        cells = [(entry.text, entry.line) for entry in entries]
        weights = parse_weights(document, cells, delimiter, "Write 0 for no edge.")
    edges = [
        Edge(entry.row, entry.column, weight)
        for entry, weight in zip(entries, weights, strict=True)
        if weight
    ]
    weighted = any(edge.weight != 1 for edge in edges)
    return Listing(
        kind, {name: {} for name in names}, edges, "the matrix's entries" if weighted else None
    )


def _layout(document: Document, table: Table) -> tuple[list[str], list[str], list[Row]]:
    """The names of the columns and of the rows, and the rows without their names."""
    first, *rest = table.rows
    width = max(len(row.cells) for row in table.rows)
    header = document.options.header
    if header is None:
        header = _has_header(document, first, rest, width)
    rows = rest if header else table.rows
    starts = [row.cells[0] for row in rows]
    named_rows = not _mostly_entries(rows, 0) or (
        header and (not first.cells[0] or width == len(rows) + 1)
    )
    if not named_rows and not header and width == len(rows) + 1:
        named_rows = _counts_up(starts)
    if named_rows:
        rows = [Row(row.line, row.cells[1:]) for row in rows]
    columns = width - named_rows
    if header:
        has_corner = named_rows and (len(first.cells) == width or not first.cells[0])
        column_names = first.cells[has_corner:]
        columns = len(column_names)
    if columns != len(rows):
        raise document.error(
            f"an adjacency matrix is square, and this has {counted(len(rows), 'row')} and "
            f"{counted(columns, 'column')}. Look for missing rows, or rows and columns of totals.",
            option="If it is an edge list, set `format` to edgelist.",
        )
    if not header:
        if not named_rows:
            document.notes.append("The matrix has no names, so nodes are numbered from 1.")
        names = starts if named_rows else [str(number + 1) for number in range(len(rows))]
        return names, names, rows
    if not named_rows or sorted(column_names) == sorted(starts):
        return column_names, starts if named_rows else column_names, rows
    if respelt := _as_row_names(column_names, starts):
        return respelt, starts, rows
    if _counts_up(column_names):
        return starts, starts, rows
    if _counts_up(starts):
        return column_names, column_names, rows
    raise document.error(
        "the rows and columns of an adjacency matrix name the same nodes, but "
        f"{listed(sorted(set(starts) ^ set(column_names)), 4)} are in only one of them.",
        first.line,
    )


def _has_header(document: Document, first: Row, rest: list[Row], width: int) -> bool:
    corner, *others = first.cells
    if not all(map(_is_entry, others)):
        return True
    starts = [row.cells[0] for row in rest]
    ids = all(map(str.isdigit, starts)) and len(set(starts)) == len(starts) > 1
    if ids and sorted(first.cells[-len(rest) :]) == sorted(starts):
        if not (corner and _is_entry(corner) and len(first.cells) == width):
            return True
        # The first row and column of any symmetric matrix are equal, but seldom ascending.
        if starts == sorted(starts, key=lambda start: (len(start), start)):
            raise document.error(
                "the first row and column may be node numbers or weights. "
                "Set `header` to true if they are node numbers, or to false.",
                first.line,
            )
        return False
    if not corner:
        return _counts_up(others)
    return len(rest) == width and (not _is_entry(corner) or _counts_up(first.cells))


def _is_entry(text: str) -> bool:
    return is_number(text) or is_missing(text)


def _mostly_entries(rows: list[Row], column: int) -> bool:
    """Whether a column is numeric. One bad cell must not change the format."""
    filled = [row.cell(column) for row in rows if not is_missing(row.cell(column))]
    return not filled or 2 * sum(map(is_number, filled)) > len(filled)


def _counts_up(cells: list[str]) -> bool:
    """Whether these are the default names of pandas or R: 0, 1, ... or 1, 2, ... or V1, V2, ..."""
    return len(cells) > 1 and any(
        cells == [f"{prefix}{start + index}" for index in range(len(cells))]
        for prefix, start in [("", 0), ("", 1), ("V", 1), ("X", 1)]
    )


def _as_row_names(column_names: list[str], row_names: list[str]) -> list[str]:
    """The columns as the rows spell them, allowing for case and R's respelling; or nothing."""
    if sorted(column_names) == sorted(row_names):
        return column_names
    if column_names == [re.sub(r"[^\w.]", ".", re.sub(r"^(?=\d)", "X", n)) for n in row_names]:
        return row_names
    by_look = {appearance(name).casefold(): name for name in row_names}
    matched = [by_look.get(appearance(name).casefold(), "") for name in column_names]
    return matched if sorted(matched) == sorted(row_names) else []


def _is_symmetric(rows: list[Row]) -> bool:
    return all(row.cell(j) == rows[j].cell(i) for i, row in enumerate(rows) for j in range(i))
