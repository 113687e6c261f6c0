"""Long, clean edge lists, through pandas' parser and with no Python object for each edge.

The plan comes from a sample, by the same rules as for any table. Whatever is irregular returns
None, and is left to the reader of rows, which can say what is wrong and where.
"""

import io
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.network import Network
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, parse_weights
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.numerals import decimal_mark
from mesoscale.formats.reading.profiles import SAMPLE_HEAD, SAMPLE_SPREAD
from mesoscale.formats.reading.tables.delimiters import SPACE
from mesoscale.formats.reading.tables.dialects import with_cytoscape_ends
from mesoscale.formats.reading.tables.edge_list import Plan, plan_edges
from mesoscale.formats.reading.tables.headers import split_header
from mesoscale.formats.reading.tables.packed import number_cells
from mesoscale.formats.reading.tables.reader import EDGE_LISTS, table_format
from mesoscale.formats.reading.tables.table import Row, Table, read_table

# Below this, importing pandas takes longer than reading the rows.
FEWEST_LINES = 30_000
_CHUNK_ROWS = 2**16
_WIDEST_CELL = 512
_COMMENT_LINE = re.compile(rb"\n(?:#(?![^\s#!=*-])|%)[^\n]*")
_IRREGULAR_NAME = re.compile(r"[\x00-\x08\n\x0e-\x1b\ufeff]")


def read_long_edge_list(
    document: Document, is_header: Callable[[list[str]], bool]
) -> Network | None:
    data = document.data
    head = _line_starts(data, SAMPLE_HEAD)
    if len(head) <= SAMPLE_HEAD or data.count(b"\n", 0, 2**24) < FEWEST_LINES:
        return None
    draft = document.draft()
    try:
        sample = replace(draft, data=_sample(data, head[-1]))
        table = read_table(sample, is_header)
        lines = _count_lines(data)
        table.unseen = lines - _count_lines(sample.data)
        if table_format(draft, table) not in EDGE_LISTS or with_cytoscape_ends(table):
            return None
    except MesoscaleError:
        return None
    table.note_titles(draft)
    names, rows = split_header(draft, table)
    width = len(names) or rows[0].width
    if rows[0].line > SAMPLE_HEAD or any(row.width > width for row in rows):
        return None
    plan = plan_edges(draft, table, names, rows)
    start = head[rows[0].line - 1]
    margin = _left_margin(data[start : head[rows[0].line]], table.delimiter, rows[0])
    if b"\0" in data or len(table.delimiter.encode()) > 1 or plan.width != width:
        return None
    if data.find(b"#", start) >= 0 or data.find(b"%", start) >= 0:
        data, start = _COMMENT_LINE.sub(b"\n", data[start:]), 0
    listing = _Parser(draft, table, plan, data, start, margin).listing(lines - rows[0].line + 1)
    if listing is None or _repeats_header(listing, plan, names):
        return None
    if listing.lines is not None:
        listing.lines = np.arange(rows[0].line, lines + 1, dtype=np.int32)
    del data
    document.data = b""
    plan.finish(draft, listing)
    draft.data = b""
    return merge(draft, listing)


def _line_starts(data: bytes, lines: int) -> list[int]:
    starts = [0]
    while len(starts) <= lines and (start := data.find(b"\n", starts[-1]) + 1):
        starts.append(start)
    return starts


def _count_lines(data: bytes) -> int:
    """Up to the last one that is filled."""
    end = len(data) - len(tail := data[-4096:]) + len(tail.rstrip())
    text = np.frombuffer(data, np.uint8, end)
    return 1 + sum(int(np.count_nonzero(text[i : i + 2**18] == 10)) for i in range(0, end, 2**18))


def _sample(data: bytes, head: int) -> bytes:
    places = np.linspace(head, len(data), SAMPLE_SPREAD, dtype=int).tolist()
    starts = dict.fromkeys(data.find(b"\n", place) + 1 for place in places)
    lines = (data[start : data.find(b"\n", start) + 1] for start in starts if start)
    return data[:head] + b"".join(lines)


def _left_margin(line: bytes, delimiter: str, row: Row) -> int:
    """The empty columns that a spreadsheet writes before the table."""
    if delimiter == SPACE or not row.cells[0]:
        return 0
    return len(line) - len(line.lstrip(delimiter.encode()))


def _repeats_header(listing: Listing, plan: Plan, names: list[str]) -> bool:
    return bool(names) and names[plan.source.index] in listing.nodes


class _Parser:
    def __init__(
        self, document: Document, table: Table, plan: Plan, data: bytes, start: int, margin: int
    ) -> None:
        self.document, self.table, self.plan = document, table, plan
        self.data, self.start, self.margin = data, start, margin

    def listing(self, lines: int) -> Listing | None:
        """`lines` is the number of rows if no line is blank, and only then are lines known."""
        plan = self.plan
        longest = max(len(cell.encode()) for cell in plan.source.cells + plan.target.cells)
        width, as_text = longest // 8 * 8 + 8, False
        while width <= _WIDEST_CELL:
            try:
                parsed = self._parse(width, as_text)
            except ValueError:
                if as_text or not plan.weight:
                    return None
                as_text = True
                continue
            if parsed is not None:
                return self._assemble(*parsed, lines)
            width *= 2
        return None

    def _parse(self, width: int, as_text: bool) -> tuple[list[Any], list[Any]] | None:
        """Chunks of names and of weights; None if a cell may have been cut at `width` bytes."""
        import pandas as pd

        plan, delimiter = self.plan, self.table.delimiter
        source, target = (self.margin + column.index for column in (plan.source, plan.target))
        beyond = self.margin + plan.width
        types: dict[int, str] = dict.fromkeys(range(beyond + 1), "S1")
        types |= {source: f"S{width}", target: f"S{width}"}
        mark = "."
        if plan.weight:
            weight = self.margin + plan.weight.index
            types[weight] = f"S{max(width, 32)}" if as_text else "float64"
            cells = ((cell, 0) for cell in plan.weight.cells)
            mark = "." if as_text else decimal_mark(self.document.draft(), cells, delimiter)
        stream = io.BytesIO(self.data)
        stream.seek(self.start)
        ends, weights = [], []
        with pd.read_csv(
            stream,
            sep=r"\s+" if delimiter == SPACE else delimiter,
            skipinitialspace=True,
            header=None,
            names=list(types),
            index_col=False,
            dtype=types,
            decimal=mark,
            na_filter=False,
            chunksize=_CHUNK_ROWS,
            low_memory=False,
            engine="c",
        ) as chunks:
            for chunk in chunks:
                if np.asarray(chunk[beyond], "S1").view(np.uint8).any():
                    raise ValueError("a row is too wide")
                pair = np.empty((len(chunk), 2), f"S{width}")
                pair[:, 0], pair[:, 1] = chunk[source], chunk[target]
                ends.append(pair.ravel())
                if _is_cut(ends[-1]):
                    return None
                if plan.weight:
                    weights.append(np.array(chunk[weight], types[weight]))
                    if as_text and _is_cut(weights[-1]):
                        return None
                    if not as_text and not np.isfinite(weights[-1]).all():
                        raise ValueError("a weight is not finite")
        if mark == ",":
            self.document.notes.append("Numbers have a decimal comma.")
        return ends, weights

    def _assemble(self, ends: list[Any], weights: list[Any], lines: int) -> Listing | None:
        if (numbered := number_cells(ends)) is None:
            return None
        listing = Listing(self.plan.kind, numbered[0], numbered[1].reshape(-1, 2))
        joined = "\t" + "\t".join(listing.nodes) + "\t"
        if "\t\t" in joined or "\t#" in joined or "\t//" in joined or not _is_regular(joined):
            return None
        if " \t" in joined or "\t " in joined or not joined.isascii():
            stripped = [name.strip() for name in listing.nodes]
            if not all(stripped):
                return None
            if stripped != listing.nodes:
                listing.rename(stripped)
        if len(listing.ends) == lines:
            listing.lines = ()
        if weights and weights[0].dtype.kind == "S":
            if (numbered := number_cells(weights)) is None:
                return None
            texts, positions = numbered
            first_use = np.searchsorted(np.maximum.accumulate(positions), np.arange(len(texts)))
            first_line = _count_lines(self.document.data) - lines + 1
            places = (first_use + first_line) * (len(listing.ends) == lines)
            texts = [text.strip() for text in texts]
            values = parse_weights(self.document, texts, places, self.table.delimiter)
            listing.weights = values[positions]
        elif weights:
            listing.weights = np.concatenate(weights)
        return listing


def _is_cut(cells: np.ndarray) -> bool:
    return bool(cells.view(np.uint8)[cells.itemsize - 1 :: cells.itemsize].any())


def _is_regular(joined: str) -> bool:
    return not _IRREGULAR_NAME.search(joined)
