"""Long edge lists, read with no Python object for each edge.

The plan comes from a sample, by the same rules as for any table. A list that proves irregular is
left to the reader of rows.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.network import Network
from mesoscale.formats.phrases import counted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, first_uses, parse_weights
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.numerals import decimal_mark
from mesoscale.formats.reading.profiles import SAMPLE_HEAD, SAMPLE_SPREAD
from mesoscale.formats.reading.tables.delimiters import SPACE
from mesoscale.formats.reading.tables.dialects import with_cytoscape_ends
from mesoscale.formats.reading.tables.edge_list import Plan, plan_edges, read_edge_list
from mesoscale.formats.reading.tables.headers import split_header
from mesoscale.formats.reading.tables.reader import EDGE_LISTS, table_format
from mesoscale.formats.reading.tables.table import Row, Table, read_table

if TYPE_CHECKING:
    from mesoscale.formats.reading.tables.scanner import Scanned

# Below this, loading compiled code takes longer than reading the rows.
FEWEST_LINES = 100_000
_CONTROLS = bytes([*range(9), 13, *range(14, 28)])
IsHeader = Callable[[list[str]], bool]


def read_long_edge_list(document: Document, is_header: IsHeader) -> Network | None:
    data = document.data
    if (lines := _count_lines(data)) < max(FEWEST_LINES, 2 * SAMPLE_HEAD):
        return None
    head = [0]
    for _ in range(SAMPLE_HEAD):
        head.append(data.find(b"\n", head[-1]) + 1)
    draft = document.draft()
    try:
        sample = replace(draft, data=_sample(data, head[-1]))
        table = read_table(sample, is_header)
        table.unseen = lines - _count_lines(sample.data)
        if table_format(draft, table) not in EDGE_LISTS or with_cytoscape_ends(table):
            return None
    except MesoscaleError:
        return None
    if table.totals:
        return None
    table.note_skipped(draft)
    names, rows = split_header(draft, table)
    if not (rows and rows[0].line < SAMPLE_HEAD and table.delimiter.isascii()):
        return None
    # The lines of the sample are not those of the file, so faulty rows are left to the scanner.
    width = len(names) or sorted(row.width for row in rows)[len(rows) // 2]
    if 2 * len(regular := [row for row in rows if row.width <= width]) < len(rows):
        regular = rows
    plan = plan_edges(draft, table, names, regular)
    scanned = _scan(draft, table, plan, rows[0], head, lines, is_header)
    listing = scanned and _as_listing(draft, table, plan, names, scanned)
    if not listing:
        return None
    del scanned, data
    plan.finish(draft, listing)
    document.data = draft.data = b""  # Merging needs the memory.
    return merge(draft, listing)


def _count_lines(data: bytes) -> int:
    text, block = np.frombuffer(data, np.uint8), 2**18
    breaks = (np.count_nonzero(text[i : i + block] == 10) for i in range(0, len(text), block))
    return int(sum(breaks)) + (not data.endswith(b"\n"))


def _sample(data: bytes, head: int) -> bytes:
    end = len(data) - len(tail := data[-4096:]) + len(tail.rstrip())
    places = np.linspace(head, max(head, end), SAMPLE_SPREAD, dtype=int).tolist()
    starts = dict.fromkeys(data.rfind(b"\n", 0, place) + 1 for place in places)
    lines = (data[start : data.find(b"\n", start) + 1 or len(data)] for start in starts)
    return data[:head] + b"".join(lines)


def _scan(
    document: Document,
    table: Table,
    plan: Plan,
    first: Row,
    head: list[int],
    lines: int,
    is_header: IsHeader,
) -> "Scanned | None":
    """`head` has the offsets of the first lines."""
    from mesoscale.formats.reading.tables.scanner import IrregularRow, Layout, scan

    data, delimiter, start = document.data, table.delimiter, head[first.line - 1]
    # The empty columns that a spreadsheet writes before the table.
    line = data[start : head[first.line]]
    margin = len(line) - len(line.lstrip(delimiter.encode()))
    margin = 0 if delimiter == SPACE else margin - [bool(c) for c in first.cells].index(True)
    columns = [margin + c.index for c in (plan.source, plan.target, plan.weight) if c]
    mark = ""
    if plan.weight:
        try:
            mark = decimal_mark(document, ((cell, 0) for cell in plan.weight.cells), delimiter)
        except MesoscaleError:
            mark = ""  # All the weights together may settle it.
    try:
        layout = Layout(ord(delimiter), margin + plan.width, columns)
        scanned = scan(data, start, first.line, lines, layout, mark)
    except IrregularRow as irregular:
        _explain(document, data[: head[-1]], irregular.args[0], irregular.args[1], is_header)
        return None
    return scanned


def _explain(document: Document, head: bytes, start: int, line: int, is_header: IsHeader) -> None:
    """Raise what the reader of rows has against this row, without reading all before it."""
    row = document.data[start : start + 2**16].partition(b"\n")[0]
    if row.count(b'"') % 2 or row.startswith(b"#"):
        return
    excerpt = replace(document.draft(), data=head + row * (start >= len(head)))
    table = read_table(excerpt, is_header)
    if table.rows[-1].line > SAMPLE_HEAD:
        table.rows[-1] = table.rows[-1]._replace(line=line)
    table.unseen = 1
    read_edge_list(excerpt, table)


def _as_listing(
    document: Document, table: Table, plan: Plan, header: list[str], scanned: "Scanned"
) -> Listing | None:
    listing = Listing(plan.kind, scanned.names, scanned.ends, lines=scanned.lines)
    listing.weights = scanned.weights if plan.weight else None
    joined = "\n".join(["", *listing.nodes, ""]).encode()
    # Whether `#tag` is a name or a comment depends on the other rows.
    if len(joined.translate(None, _CONTROLS)) < len(joined) or (
        b"#" in joined and b"\n#" in joined and not any(c[:1] == "#" for c in plan.target.cells)
    ):
        return None
    if not joined.isascii() or (b" " in joined and re.search(rb"\n | \n", joined)):
        stripped = [name.replace("\ufeff", "").strip() for name in listing.nodes]
        if not all(stripped):
            return None
        if stripped != listing.nodes:
            listing.rename(stripped)
    if header:
        _skip_repeats(document, listing, [header[plan.source.index], header[plan.target.index]])
    if scanned.weight_texts and listing.weights is not None:
        used, rows = first_uses(listing.weights)
        texts = [scanned.weight_texts[position].strip() for position in used.tolist()]
        values = np.zeros(len(scanned.weight_texts))
        values[used] = parse_weights(
            document, texts, np.asarray(listing.lines)[rows], table.delimiter
        )
        listing.weights = values[listing.weights]
    return listing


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
