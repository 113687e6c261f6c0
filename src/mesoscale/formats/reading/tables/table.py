"""Delimited text as rows of cells, without its comments, titles and empty margins."""

import csv
import gc
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from mesoscale.formats.phrases import counted, listed, quoted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.options import Column
from mesoscale.formats.reading.tables.delimiters import (
    NAMES,
    SPACE,
    detect_delimiter,
    split_at_spaces,
)
from mesoscale.formats.reading.vocabulary import has_paired_names, key

_SAMPLE_LINES = 200
_MOST_TITLE_LINES = 20
# "#python" may be a name, so only these are comments for certain.
COMMENT = re.compile(r"\s*(?:#(?:[\s#!=*-]|$)|%|//\s|```)")
_EXCEL_HINT = re.compile(r'\s*"?sep=([^"\n])"?[,;\t ]*(?=\n)', re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """The number of cells up to the last one that is filled."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


@dataclass
class Table:
    rows: list[Row]
    description: str
    """Where the cells come from, as in "separated by tabs"."""
    delimiter: str = ""
    comments: list[str] = field(default_factory=list)
    """The lines above the first row."""
    titles: list[Row] = field(default_factory=list)
    totals: Row | None = None
    unseen: int = 0
    """How many more rows there are, if `rows` is a sample."""

    def note_skipped(self, document: Document) -> None:
        for row in self.titles:
            title = quoted(" ".join(filter(None, row.cells)))
            document.notes.append(
                f"{document.unit.title()} {row.line}, {title}, was skipped as a title."
            )
        if self.totals:
            document.warnings.append(
                f"The last row ({listed(filter(None, self.totals.cells), 3)}) was skipped as a "
                "row of totals. If it is an edge, move it up."
            )


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows form no cycles, and searching millions of them for cycles doubles the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def read_table(document: Document, is_header: Callable[[list[str]], bool]) -> Table:
    """Split a document into rows. `is_header` recognises a row of column names."""
    text = document.text
    hint = _EXCEL_HINT.match(text)
    if hint:
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    lines = text.split("\n")
    filled = (line for line in lines if line.strip() and not COMMENT.match(line))
    sample = list(islice(filled, _SAMPLE_LINES))
    sample = [line for line in sample if not line.startswith("#")] or sample
    chosen = document.options.delimiter or (hint[1] if hint else None)
    delimiter = (
        {"tab": "\t", "space": SPACE}.get(chosen, chosen)
        if chosen
        else detect_delimiter(sample, is_header)
    )
    rows = _without_hash_comments(document, _split(document, lines, delimiter), is_header)
    above = lines[: rows[0].line - 1] if rows else []
    comments = [line.strip() for line in above if line.strip(" \t,;")]
    if comments and document.options.header is not False:
        last = comments[-1].lstrip("#%/ \t")
        spaced = delimiter == SPACE or delimiter not in last
        names = [name.strip(' "') for name in last.split(None if spaced else delimiter)]
        width = len(names) if not spaced and len(names) == len(rows[0].cells) else rows[0].width
        named = is_header(names) or (width > 2 and has_paired_names(names))
        if len(names) == width and named and not is_header(rows[0].cells):
            rows.insert(0, Row(rows[0].line - 1, names))
    description = f"separated by {NAMES.get(delimiter, repr(delimiter))}"
    return trimmed(document, Table(rows, description, delimiter, comments), is_header)


def trimmed(document: Document, table: Table, is_header: Callable[[list[str]], bool]) -> Table:
    """The table without its titles and empty margins. Every row must have a filled cell."""
    if not table.rows:
        raise document.error("it has no data, only comments or empty rows.")
    rows = _without_empty_margins(table.rows)
    titles = _count_titles(rows, is_header, document.options.header)
    table.titles = rows[:titles]
    table.rows = _without_empty_margins(rows[titles:]) if titles else rows
    if _ends_in_totals(table.rows):
        table.totals = table.rows.pop()
    return table


def column_index(
    document: Document, option: str, wanted: Column, names: list[str], width: int
) -> int:
    """The position of the column that the user asked for, by name or by number from 1."""
    if isinstance(wanted, str):
        for spelling in (str, key):
            matches = [i for i, name in enumerate(names) if spelling(name) == spelling(wanted)]
            if len(matches) == 1:
                return matches[0]
    if re.fullmatch(r"[0-9]{1,9}", str(wanted)) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    present = f"its columns are {listed(names)}" if names else f"it has {counted(width, 'column')}"
    raise document.error(f"`{option}` is {wanted!r}, which is not one of its columns: {present}.")


def refuse_wider_rows(document: Document, table: Table, rows: list[Row], width: int) -> None:
    for row in rows:
        if len(row.cells) > width and row.width > width:
            raise document.error(
                f"this row has {row.width} columns {table.description}, where {width} are "
                "expected. Put double quotes around a name or number that holds the separator.",
                row.line,
                "If the separator is wrong, set `delimiter`.",
            )


def _split(document: Document, lines: list[str], delimiter: str) -> list[Row]:
    """The rows that have a filled cell."""
    if delimiter == SPACE:
        rows = [
            Row(number, _words(line))
            for number, line in enumerate(lines, 1)
            if not COMMENT.match(line)
        ]
    else:
        rows = list(_csv_rows(document, lines, delimiter))
    return [row for row in rows if any(row.cells)]


def _words(line: str) -> list[str]:
    commented = "#" in line and '"' not in line
    return split_at_spaces(re.split(r"\s#\s", line)[0] if commented else line)


def _csv_rows(document: Document, lines: list[str], delimiter: str) -> Iterator[Row]:
    start = 0  # The line on which the row in progress began.

    def feed() -> Iterator[str]:
        nonlocal start
        for number, line in enumerate(lines, 1):
            if start or not COMMENT.match(line):
                start = start or number
                # Some of SNAP's tab-separated files have the odd line with a space.
                spaced = delimiter == "\t" and re.fullmatch(r"\d+( +[\d.]+)+ *", line)
                yield ("\t".join(line.split()) if spaced else line) + "\n"
        if start:
            raise csv.Error

    try:
        for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True):
            yield Row(start, [cell.strip() for cell in cells])
            start = 0
    except csv.Error:
        raise document.error("a quote opens here and is never closed.", start) from None


def _without_hash_comments(
    document: Document, rows: list[Row], is_header: Callable[[list[str]], bool]
) -> list[Row]:
    """Tell `#comment` from a row that begins with a hashtag."""
    doubtful = [row for row in rows if row.cells[0].startswith("#")]
    if doubtful:
        lines = document.text.split("\n")
        doubtful = [row for row in doubtful if lines[row.line - 1].lstrip().startswith("#")]
    for row, below in pairwise(rows[:_MOST_TITLE_LINES]):
        names = [row.cells[0].removeprefix("#"), *row.cells[1:]]
        is_marked = row in doubtful[:_MOST_TITLE_LINES] and document.options.header is not False
        if is_marked and len(names) == len(below.cells) and is_header(names):
            doubtful.remove(row)  # As STRING and BioGRID mark their headers.
            row.cells[:] = names
            break
    skipped = {row.line for row in doubtful}
    certain = [row for row in rows if row.line not in skipped]
    data = [row for row in certain[:1] if not is_header(row.cells)] + certain[1:]
    if not doubtful or not data or any(row.cell(1).startswith("#") for row in rows):
        return rows
    if not all(is_number(row.cells[0]) for row in data):
        nodes = {cell for row in data for cell in row.cells[:2]}
        for row in doubtful:
            among_data = row.line > certain[0].line or row.cell(1) in nodes
            if row.width == data[0].width and among_data:
                raise document.error(
                    f"{quoted(row.cells[0])} may be a name or begin a comment. Put double quotes "
                    "around a name, or a space after the # of a comment.",
                    row.line,
                )
    return certain


def _without_empty_margins(rows: list[Row]) -> list[Row]:
    left = 0
    while not any(row.cell(left) for row in rows):
        left += 1
    right = max(row.width for row in rows)
    if not left and all(len(row.cells) <= right for row in rows):
        return rows
    return [
        Row(row.line, row.cells[left:right]) if left or len(row.cells) > right else row
        for row in rows
    ]


def _ends_in_totals(rows: list[Row]) -> bool:
    word, *sums = filter(None, rows[-1].cells)
    return (
        key(word) in ("total", "totals", "grandtotal", "sum", "summe", "gesamt")
        and len(rows) > 3
        and all(map(is_number, sums))
        and not any(word in row.cells for row in rows[:-1])
    )


def _count_titles(
    rows: list[Row], is_header: Callable[[list[str]], bool], header: bool | None
) -> int:
    """How many of the first rows are titles. Rows that could be data are never among them."""
    if header is not False and (index := _find_header(rows, is_header)) is not None:
        return index
    usual_width = Counter(row.width for row in rows).most_common(1)[0][0]
    for index, row in enumerate(rows[:_MOST_TITLE_LINES]):
        one_cell = sum(map(bool, row.cells)) == 1
        if not (one_cell or _is_text_above_numbers(row, rows[index + 1 :], usual_width)):
            return index
    return 0


def _find_header(rows: list[Row], is_header: Callable[[list[str]], bool]) -> int | None:
    """The position of a recognised header with nothing but titles above it."""
    for index, row in enumerate(rows[:-1][:_MOST_TITLE_LINES]):
        below = rows[index + 1 :]
        heads_matrix = (
            row.width > 2
            and not row.cells[0]
            and all(other.cells[0] in row.cells[1:] for other in below[:2])
        )
        has_names = is_header(row.cells) and not (index and is_number(row.cell(2)))
        if (heads_matrix or has_names) and not _is_prose(row, below, is_header):
            above = {title.cells[0] for title in rows[:index]}
            above |= {title.cell(1) for title in rows[:index] if not is_number(title.cell(1))}
            if not any(cell in above for other in below for cell in other.cells[:2] if cell):
                return index
    return None


def _is_text_above_numbers(row: Row, below: list[Row], usual_width: int) -> bool:
    # One cell short is the header of a table with row names.
    return (
        row.width not in (usual_width, usual_width - 1)
        and bool(below and row.cells[0])
        and row.width != len(below[0].cells)
        and not is_number(row.cells[0])
        and not all(map(is_number, row.cells[1:]))
        and all(is_number(other.cells[0]) for other in below[2:] or below[-1:])
    )


def _is_prose(row: Row, below: list[Row], is_header: Callable[[list[str]], bool]) -> bool:
    """A title such as "Flights from Oslo to Rome" has the words of a header."""
    return is_header(below[0].cells) and below[0].cells != row.cells and row.width > below[0].width
