"""Long edge lists, read with no Python object for each edge.

The plan comes from a sample, by the same rules as for any table. pyarrow then splits the plain
lines, and the reader of rows those in between. A list that defies the plan is left to the latter.
"""

import io
import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.network import Network
from mesoscale.formats.phrases import counted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, first_uses, parse_weights
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.numerals import decimal_mark
from mesoscale.formats.reading.profiles import SAMPLE_HEAD, SAMPLE_SPREAD
from mesoscale.formats.reading.tables.delimiters import IsHeader
from mesoscale.formats.reading.tables.dialects import with_cytoscape_ends
from mesoscale.formats.reading.tables.edge_list import Plan, plan_edges, read_edge_list
from mesoscale.formats.reading.tables.headers import split_header
from mesoscale.formats.reading.tables.reader import EDGE_LISTS, table_format
from mesoscale.formats.reading.tables.table import Row, Table, read_table, split_rows

# Below this, little is gained by loading pyarrow.
FEWEST_LINES = 100_000
# A block that is not plain is halved down to the smallest, which is then read as rows.
_SMALLEST_BLOCK, _LARGEST_BLOCK = 2**13, 2**20
_ROWS_AT_A_TIME = 1000
_CONTROLS = bytes([*range(9), 13, *range(14, 28)])


def read_long_edge_list(document: Document, is_header: IsHeader) -> Network | None:
    if (lines := _count_lines(document.data)) < max(FEWEST_LINES, 2 * SAMPLE_HEAD):
        return None
    draft = document.draft()
    try:
        sample = replace(draft, data=_sample(document.data))
        table = read_table(sample, is_header)
        table.unseen = lines - _count_lines(sample.data)
        if table_format(draft, table) not in EDGE_LISTS or with_cytoscape_ends(table):
            return None
    except MesoscaleError:
        return None
    table.note_skipped(draft)
    header, rows = split_header(draft, table)
    if table.totals or not (rows and rows[0].line < SAMPLE_HEAD and table.delimiter.isascii()):
        return None
    # The lines of the sample are not those of the file, so faulty rows are found later.
    width = len(header) or sorted(row.width for row in rows)[len(rows) // 2]
    if 2 * len(regular := [row for row in rows if row.width <= width]) < len(rows):
        regular = rows
    plan = plan_edges(draft, table, header, regular)
    if not (listing := _listing(draft, table, plan, header, rows[0])):
        return None
    plan.finish(draft, listing)
    document.data = draft.data = b""  # Merging needs the memory.
    return merge(draft, listing)


def _count_lines(data: bytes) -> int:
    """Several times as fast as `bytes.count`."""
    text, block = np.frombuffer(data, np.uint8), 2**18
    breaks = (np.count_nonzero(text[i : i + block] == 10) for i in range(0, len(text), block))
    return int(sum(breaks)) + (not data.endswith(b"\n"))


def _sample(data: bytes) -> bytes:
    head = sum(map(len, islice(io.BytesIO(data), SAMPLE_HEAD)))
    end = len(data) - len(tail := data[-4096:]) + len(tail.rstrip())
    places = np.linspace(head, max(head, end), SAMPLE_SPREAD, dtype=int).tolist()
    starts = dict.fromkeys(data.rfind(b"\n", 0, place) + 1 for place in places)
    lines = (data[start : data.find(b"\n", start) + 1 or len(data)] for start in starts)
    return data[:head] + b"".join(lines)


def _listing(
    document: Document, table: Table, plan: Plan, header: list[str], first: Row
) -> Listing | None:
    from mesoscale.formats.reading.tables.columns import numbered, plain_numbers

    if not (split := _split(document, table, plan, first)):
        return None
    lines, (sources, targets, *weights) = split
    listing = Listing(plan.kind, *numbered(sources, targets), lines=lines)
    texts: list[str] = []
    if plan.weight:
        with suppress(MesoscaleError):  # All the weights together may settle the mark.
            cells = ((cell, 0) for cell in plan.weight.cells)
            mark = decimal_mark(document, cells, table.delimiter)
            listing.weights = plain_numbers(weights[0], mark)
        if listing.weights is None:
            texts, positions = numbered(weights[0])
            listing.weights = positions.ravel()
    if not _tidy_names(listing, plan):
        return None
    if header:
        _skip_repeats(document, listing, [header[plan.source.index], header[plan.target.index]])
    if texts and listing.weights is not None:
        used, rows = first_uses(listing.weights)
        values, lines = np.zeros(len(texts)), np.asarray(listing.lines)[rows]
        texts = [texts[position].strip() for position in used.tolist()]
        values[used] = parse_weights(document, texts, lines, table.delimiter)
        listing.weights = values[listing.weights]
    return listing


def _split(
    document: Document, table: Table, plan: Plan, first: Row
) -> tuple[np.ndarray, list[list[Any]]] | None:
    """The line of each edge, and the plan's columns in pieces."""
    from mesoscale.formats.reading.tables.columns import as_column, split_plain

    stream, margin = io.BytesIO(document.data), table.margin
    stream.seek(sum(map(len, islice(stream, first.line - 1))))
    wanted = [column.index for column in (plan.source, plan.target, plan.weight) if column]
    layout = table.delimiter, margin + plan.width, [margin + index for index in wanted]
    line, size, lines, pieces = first.line, _LARGEST_BLOCK, [], []
    while (start := stream.tell()) < len(document.data):
        if columns := split_plain(stream.read(size) + stream.readline(), *layout):
            lines.append(np.arange(line, line + len(columns[0]), dtype=np.int32))
            pieces.append(columns)
            line, size = line + len(columns[0]), min(2 * size, _LARGEST_BLOCK)
            continue
        stream.seek(start)
        if size > _SMALLEST_BLOCK:
            size //= 2
            continue
        if (rows := _next_rows(document, table, plan, stream, line)) is None:
            return None
        lines.append(np.array([row.line for row in rows], np.int32))
        pieces.append([as_column([row.cell(i).encode() or b" " for row in rows]) for i in wanted])
        line += document.data.count(b"\n", start, stream.tell())
    return np.concatenate(lines), list(map(list, zip(*pieces, strict=True)))


def _next_rows(
    document: Document, table: Table, plan: Plan, stream: io.BytesIO, line: int
) -> list[Row] | None:
    """None if only the whole file can tell what they mean."""
    start, texts = stream.tell(), (document.clean(text).rstrip("\n") for text in stream)
    try:
        rows = list(islice(split_rows(document, texts, table.delimiter, line), _ROWS_AT_A_TIME))
    except MesoscaleError:
        return None
    if re.search(rb"\r[^\r\n]", document.data[start : stream.tell()]):
        return None  # A line that ends in a bare return was not counted.
    if table.margin:
        rows = [Row(row.line, row.cells[table.margin :]) for row in rows]
    for row in rows:
        ends = row.cell(plan.source.index), row.cell(plan.target.index)
        if row.width > plan.width or not all(ends) or "\n" in "".join(ends):
            if row.width and not row.cells[0].startswith("#"):
                # Raise what is wrong with it, without reading all the rows before it.
                head = [above for above in table.rows if above.line <= SAMPLE_HEAD]
                excerpt = head + [row] * (row.line > SAMPLE_HEAD)
                read_edge_list(document.draft(), replace(table, rows=excerpt, unseen=1))
            return None
    return rows


def _tidy_names(listing: Listing, plan: Plan) -> bool:
    """Strip them as the reader of rows does. False if they need that reader."""
    joined = "\n".join(["", *listing.nodes, ""]).encode()
    # Whether `#tag` is a name or a comment depends on the other rows.
    if len(joined.translate(None, _CONTROLS)) < len(joined) or (
        b"#" in joined and b"\n#" in joined and not any(c[:1] == "#" for c in plan.target.cells)
    ):
        return False
    if not joined.isascii() or (b" " in joined and re.search(rb"\n | \n", joined)):
        stripped = [name.replace("\ufeff", "").strip() for name in listing.nodes]
        if stripped != listing.nodes:
            listing.rename(stripped)
        return all(stripped)
    return True


def _skip_repeats(document: Document, listing: Listing, header: list[str]) -> None:
    """Joined files repeat the header."""
    if all(name in listing.nodes for name in header):
        pair = [listing.nodes.index(name) for name in header]
        repeats = (listing.ends == pair).all(axis=1)
        if repeats.any():
            listing.take(~repeats)
            listing.remove_nodes(
                np.bincount(listing.ends.ravel(), minlength=len(listing.nodes)) == 0
            )
            document.notes.append(f"Skipped {counted(int(repeats.sum()), 'repeat')} of the header.")
