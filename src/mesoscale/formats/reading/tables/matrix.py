"""Adjacency matrices and incidence tables in cells, with or without the names of the nodes."""

from collections import Counter

import numpy as np

from mesoscale.core.network import Network
from mesoscale.formats.phrases import counted, listed, quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import first_uses, number_names, parse_weights
from mesoscale.formats.reading.matrices import INCIDENCE, from_incidence, from_matrix
from mesoscale.formats.reading.numerals import is_missing
from mesoscale.formats.reading.profiles import FLAGS
from mesoscale.formats.reading.tables.grids import INFINITE, as_row_names, is_entry, mostly_entries
from mesoscale.formats.reading.tables.table import Row, Table, refuse_wider_rows
from mesoscale.formats.reading.vocabulary import is_numbering

_ON_THE_DIAGONAL = ("x", "*", "--", "—", "–")


def read_matrix(document: Document, table: Table) -> Network:
    column_names, row_names, rows = _layout(document, table)
    size = len(rows)
    _refuse_repeated_names(document, row_names, column_names)
    refuse_wider_rows(document, table, rows, size)
    place = {name: index for index, name in enumerate(column_names)}
    order = [place[name] for name in row_names]
    lower_triangle = all(len(row.cells) <= index + 1 for index, row in enumerate(rows))
    for row, diagonal in zip(rows, order, strict=True):
        if len(row.cells) < size and not lower_triangle:
            raise document.error(
                f"this row of the matrix has {len(row.cells)} of its {size} values.", row.line
            )
        if row.cell(diagonal).lower() in _ON_THE_DIAGONAL:
            row.cells[diagonal] = ""
    matrix = _numbers(document, table, rows, size)[:, order]
    kind = f"an adjacency matrix {table.description}"
    return from_matrix(document, kind, matrix, row_names, [row.line for row in rows])


def read_incidence(document: Document, table: Table) -> Network:
    first, *rest = table.rows
    width = max(len(row.cells) for row in table.rows)
    header = document.options.header
    if header is None:
        header = not (first.cells[0] and all(map(is_entry, first.cells[1:]))) or (
            not is_entry(first.cells[0]) and is_numbering(first.cells[1:]) and width > 3
        )
    rows = rest if header else table.rows
    starts = [row.cells[0] for row in rows]
    named_rows = not mostly_entries(rows, 0) or (
        header and len(set(starts)) == len(rows) and "" not in starts
    )
    size = width - named_rows
    columns = first.cells[-size:] if header else [str(n + 1) for n in range(size)]
    names = starts if named_rows else [str(n + 1) for n in range(len(rows))]
    _refuse_repeated_names(document, names, columns)
    rows = [Row(row.line, row.cells[named_rows:]) for row in rows]
    if not document.options.format:
        document.warnings.append(
            f"Its rows ({listed(names, 2)}) and columns ({listed(columns, 2)}) were taken for two "
            "kinds of node, joined by the entries. If that is right, set `format` to incidence."
        )
    matrix = _numbers(document, table, rows, len(columns))
    return from_incidence(
        document, f"an incidence table {table.description}", matrix, names, columns
    )


def _numbers(document: Document, table: Table, rows: list[Row], size: int) -> np.ndarray:
    """NaN where a value is missing. Each different text is converted once."""
    padding = [""] * size
    texts, positions = number_names(cell for row in rows for cell in (row.cells + padding)[:size])
    lines = np.array([row.line for row in rows])[first_uses(positions)[1] // size]
    values, plain = np.full(len(texts), np.nan), []
    for index, text in enumerate(texts):
        if text[-1:].isdigit():
            plain.append(index)
        elif text.lower() in FLAGS or INFINITE.fullmatch(text):
            values[index] = float(FLAGS.get(text.lower(), text))
        elif not is_missing(text):
            plain.append(index)
    values[plain] = parse_weights(
        document, [texts[i] for i in plain], lines[plain], table.delimiter, "Write 0 for no edge."
    )
    return values[positions].reshape(len(rows), size)


def _refuse_repeated_names(document: Document, *sides: list[str]) -> None:
    for names in sides:
        for name, uses in Counter(names).items():
            if not name or uses > 1:
                problem = f"the name {quoted(name)} is used twice" if name else "a name is missing"
                raise document.error(f"{problem} in the matrix's row or column names.")


def _layout(document: Document, table: Table) -> tuple[list[str], list[str], list[Row]]:
    """The names of the columns and of the rows, and the rows without their names."""
    first, *rest = table.rows
    width = max(len(row.cells) for row in table.rows)
    header = document.options.header
    if header is None:
        header = _has_header(document, first, rest, width)
    rows = rest if header else table.rows
    starts = [row.cells[0] for row in rows]
    named_rows = not mostly_entries(rows, 0) or (
        header and (not first.cells[0] or width == len(rows) + 1)
    )
    if not named_rows and not header and width == len(rows) + 1:
        named_rows = is_numbering(starts)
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
            option=f"{INCIDENCE} If it is an edge list, set it to edgelist.",
        )
    if not header:
        if not named_rows:
            document.notes.append("The matrix has no names, so nodes are numbered from 1.")
        names = starts if named_rows else [str(number + 1) for number in range(len(rows))]
        return names, names, rows
    if not named_rows or sorted(column_names) == sorted(starts):
        return column_names, starts if named_rows else column_names, rows
    if respelt := as_row_names(column_names, starts):
        return respelt, starts, rows
    if is_numbering(column_names):
        return starts, starts, rows
    if is_numbering(starts):
        return column_names, column_names, rows
    raise document.error(
        "the rows and columns of an adjacency matrix name the same nodes, but "
        f"{listed(sorted(set(starts) ^ set(column_names)), 4)} are in only one of them.",
        first.line,
        INCIDENCE,
    )


def _has_header(document: Document, first: Row, rest: list[Row], width: int) -> bool:
    corner, *others = first.cells
    if not all(map(is_entry, others)):
        return True
    starts = [row.cells[0] for row in rest]
    ids = all(map(str.isdigit, starts)) and len(set(starts)) == len(starts) > 1
    if ids and sorted(first.cells[-len(rest) :]) == sorted(starts):
        if not (corner and is_entry(corner) and len(first.cells) == width):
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
        return is_numbering(others)
    return len(rest) == width and (not is_entry(corner) or is_numbering(first.cells))
