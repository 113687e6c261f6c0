"""Telling a grid of numbers, an adjacency matrix or an incidence table, from a list of edges."""

import re

from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import is_missing, is_number
from mesoscale.formats.reading.profiles import ENOUGH, FLAGS, Kind, Profile, sampled
from mesoscale.formats.reading.tables.headers import is_edge_header
from mesoscale.formats.reading.tables.table import Row, Table
from mesoscale.formats.reading.vocabulary import appearance

INFINITE = re.compile(r"[-+]?inf(inity)?", re.IGNORECASE)
_BINARY = {"0", "1", "0.0", "1.0", "", *FLAGS}


def grid_format(document: Document, table: Table) -> str | None:
    """matrix or incidence. A table that may as well be an edge list is refused."""
    first, *rest = table.rows
    width = max(len(row.cells) for row in table.rows)
    row_names = [row.cells[0] for row in rest]
    all_entries = all(map(is_entry, first.cells)) and bool(first.cells[0])
    if not all_entries and width > 2 and as_row_names(first.cells[-len(rest) :], row_names):
        square = len(first.cells) - len(rest) in (0, 1)
        return "matrix" if square and mostly_entries(rest, 1) else None
    if is_edge_header(document.options, first.cells) or not mostly_entries(rest, 1):
        return None
    if not all_entries and _is_incidence(first, rest, width):
        return "incidence"
    if _is_matrix(document, table, width, all_entries) or _is_wide_grid(rest, width):
        return "matrix"
    return None


def _is_incidence(header: Row, rest: list[Row], width: int) -> bool:
    """Named rows and other named columns, with ones or counts among many zeros."""
    rows, names = sampled(rest), header.cells[1:] if len(header.cells) == width else header.cells
    starts = {row.cells[0] for row in rows}
    if width < 3 or len(rows) < 3 or len(starts) < len(rows) or starts & set(names):
        return False
    if header.cells[0] and any(map(is_entry, names)):
        return False
    # A matrix may name its nodes along one side only, and number the other or leave it bare.
    numbered_rows = vocabulary.is_numbering([row.cells[0] for row in rest])
    if len(names) == len(rest) and (numbered_rows or vocabulary.is_numbering(names)):
        return False
    if len(rest) == width and all(map(is_entry, starts)) and not numbered_rows:
        return False
    cells = [cell.lower() for row in rows for cell in row.cells[1:]]
    if set(cells) <= _BINARY:
        return True
    empty = sum(cell in ("", "0", "0.0") for cell in cells)
    paired = vocabulary.has_paired_names(header.cells)
    return width > 3 and not paired and all(map(is_entry, cells)) and 4 * empty >= len(cells)


def _is_matrix(document: Document, table: Table, width: int, all_entries: bool) -> bool:
    first, *rest = table.rows
    row_names = [row.cells[0] for row in rest]
    if not mostly_entries(rest, 0):
        if not first.cells[0]:
            return mostly_entries(rest, 2) and len(set(row_names)) == len(rest) > 1
        named_alike = bool(set(row_names) & set(first.cells))
        return width > 3 and (width > len(rest) or named_alike) and _is_all_entries(rest, 1)
    if not first.cells[0]:
        # Numbered rows are also those of an edge list from pandas.
        return width > 4 and width >= len(rest) - 1 and _is_all_entries(rest, 1)
    has_header = (
        not all_entries
        or document.options.header
        or (width > 2 and vocabulary.is_numbering(first.cells))
    )
    if len(table.rows) != width and not (has_header and len(rest) == width):
        return False
    if width > 3:
        lengths = [row.width for row in rest]
        ragged = len({len(row.cells) for row in rest}) > 1 and lengths != sorted(set(lengths))
        if ragged and len(set(row_names)) == len(rest) and not _has_zeros(rest):
            return False
        times = Profile(3, None, [row.cell(3) for row in rest]).holds_times
        return not times and _is_all_entries(rest, 0)
    if not all(cell.isdigit() for row in rest for cell in row.cells[:2]):
        return True
    if len(rest) == width and not _is_symmetric(rest, 0):
        return False
    if len(rest) < width and not all_entries:
        return False
    raise document.error(
        f"these {width} × {width} numbers may be an adjacency matrix or an edge list. "
        "Set `format` to matrix or edgelist."
    )


def _is_wide_grid(rest: list[Row], width: int) -> bool:
    """Numbers in which no columns can be nodes: a matrix that is not square, or not whole."""
    rows = sampled(rest)
    if width < 3 or len(rows) < 3 or not _is_all_entries(rows, 1):
        return False
    columns = [Profile(i, None, [row.cell(i) for row in rows]) for i in range(min(width, 40))]
    if all(set(column.counts) <= {"0", "1"} for column in columns):
        return width > 3 or len(rows) >= ENOUGH
    varied = [
        column
        for column in columns
        if column.kind in (Kind.WHOLE, Kind.TEXT) and 2 * column.counts["0"] < len(rows)
    ]
    return width > 4 and len(varied) < 2


def is_entry(text: str) -> bool:
    return (
        is_number(text)
        or is_missing(text)
        or text.lower() in FLAGS
        or bool(INFINITE.fullmatch(text))
    )


def mostly_entries(rows: list[Row], column: int) -> bool:
    """Whether a column is numeric. One bad cell must not change the format."""
    filled = [row.cell(column) for row in sampled(rows) if not is_missing(row.cell(column))]
    return not filled or 2 * sum(map(is_entry, filled)) > len(filled)


def _is_all_entries(rows: list[Row], start: int) -> bool:
    width = min(max(len(row.cells) for row in rows), 40)
    return all(mostly_entries(rows[:200], column) for column in range(start, width))


def _has_zeros(rows: list[Row]) -> bool:
    return any(row.cells.count("0") > 1 for row in rows)


def as_row_names(column_names: list[str], row_names: list[str]) -> list[str]:
    """The columns as the rows spell them, allowing for case and R's respelling; or nothing."""
    if len(column_names) != len(row_names):
        return []
    if sorted(column_names) == sorted(row_names):
        return column_names
    if column_names == [re.sub(r"[^\w.]", ".", re.sub(r"^(?=\d)", "X", n)) for n in row_names]:
        return row_names
    by_look = {appearance(name).casefold(): name for name in row_names}
    matched = [by_look.get(appearance(name).casefold(), "") for name in column_names]
    return matched if sorted(matched) == sorted(row_names) else []


def _is_symmetric(rows: list[Row], start: int) -> bool:
    return all(
        row.cell(start + j) == rows[j].cell(start + i)
        for i, row in enumerate(rows)
        for j in range(i)
    )
