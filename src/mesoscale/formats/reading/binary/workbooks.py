"""Excel workbooks, as tables of cells."""

import datetime
import io
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from mesoscale.formats.reading.binary.libraries import choose_part, damage_reported, library
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.tables.table import COMMENT, Row, Table, read_table, trimmed
from mesoscale.formats.reading.unpacking import check_size, open_zip
from mesoscale.formats.reading.vocabulary import tokens

OLD_SIGNATURE = b"\xd0\xcf\x11\xe0"
_KIND = "an Excel workbook"
_EDGE_SHEETS = {"edges", "edge", "edgelist", "links", "ties", "matrix", "adjacency"}
Sheets = dict[str, Callable[[], Iterable[Sequence[Any]]]]


def is_workbook(document: Document) -> bool:
    if document.data.startswith(b"PK\x03\x04"):
        return "xl/workbook.xml" in open_zip(document).namelist()
    return document.data.startswith(OLD_SIGNATURE)


def read_sheet(document: Document, is_header: Callable[[list[str]], bool]) -> Table:
    document.unit = "row"
    with damage_reported(document, _KIND), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles.
        old = document.data.startswith(OLD_SIGNATURE)
        sheets = (_old_sheets if old else _new_sheets)(document)
        tops = {name: list(islice(_rows(document, cells()), 20)) for name, cells in sheets.items()}
        filled = [name for name, rows in tops.items() if rows]
        name = choose_part(
            document,
            "sheet",
            filled,
            [name for name in filled if any(is_header(row.cells) for row in tops[name])],
            [name for name in filled if sum(row.width > 1 for row in tops[name]) > 1],
            [name for name in filled if _EDGE_SHEETS & set(tokens(name))],
        )
        rows = list(_rows(document, sheets[name]()))
    if all(row.width == 1 for row in rows):
        # A CSV file that was opened with the wrong separator.
        text = "\n".join(row.cells[0] for row in rows)
        return read_table(replace(document, data=text.encode()), is_header)
    return trimmed(document, Table(rows, f"on the sheet {name!r}"), is_header)


def _new_sheets(document: Document) -> Sheets:
    openpyxl = library(document, "openpyxl", _KIND)
    book = openpyxl.load_workbook(io.BytesIO(document.data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers state them wrongly.
    return {sheet.title: partial(sheet.iter_rows, values_only=True) for sheet in book.worksheets}


def _old_sheets(document: Document) -> Sheets:
    xlrd = library(document, "xlrd", _KIND)
    book = xlrd.open_workbook(file_contents=document.data, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def cells(sheet: Any) -> Callable[[], Iterable[Sequence[Any]]]:
        return lambda: (list(map(value, row)) for row in sheet.get_rows())

    return {sheet.name: cells(sheet) for sheet in book.sheets()}


def _rows(document: Document, sheet: Iterable[Sequence[Any]]) -> Iterable[Row]:
    size = 0
    for number, values in enumerate(sheet, 1):
        size += len(values)
        check_size(document, 8 * size)
        cells = list(map(_text, values))
        if any(cells) and not (COMMENT.match(cells[0]) and not any(cells[1:])):
            yield Row(number, cells)


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
