"""Whether the first row of a table names its columns."""

from mesoscale.formats.phrases import counted, listed
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import is_missing, is_number
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.profiles import ENOUGH, Kind, Profile, sampled
from mesoscale.formats.reading.tables.dialects import dialect_of_header
from mesoscale.formats.reading.tables.table import Row, Table
from mesoscale.formats.reading.vocabulary import key


def is_edge_header(options: Options, cells: list[str]) -> bool:
    """Whether a row has the usual names of an edge's ends, or the ones the user gave."""
    given = _given_names(options)
    return (
        vocabulary.names_endpoints(cells)
        or dialect_of_header(cells) is not None
        or (bool(given) and len(cells) > 1 and given <= set(map(key, cells)))
    )


def split_header(document: Document, table: Table) -> tuple[list[str], list[Row]]:
    """The names of the columns, if there are any, and the other rows.

    A first row in doubt stays among them, and is judged when the whole network is known.
    """
    first, rest = table.rows[0], table.rows[1:]
    header = document.options.header
    if header is None and _is_line_of_counts(first, rest, table.unseen):
        if first.width >= rest[0].width:
            raise header_or_edge(document, first, "the numbers of nodes and edges")
        header = True
    if not (_has_header(document.options, first, sampled(rest)) if header is None else header):
        return [], table.rows
    if rest and all(map(is_number, first.cells[: first.width])):
        document.notes.append(f"{document.unit.title()} {first.line} was skipped as a header.")
        return [], rest
    names = first.cells[: first.width]
    rows = [row for row in rest if row.cells != first.cells]
    if len(rows) < len(rest) and not table.unseen:
        document.notes.append(f"Skipped {counted(len(rest) - len(rows), 'repeat')} of the header.")
    return ["", *names] if _has_row_names(names, rows) else names, rows


def header_or_edge(document: Document, first: Row, alternative: str) -> Exception:
    return document.error(
        f"{listed(first.cells)} may be {alternative} or an edge. "
        "Set `header` to true to skip it, or to false if it is an edge.",
        first.line,
    )


def _given_names(options: Options) -> set[str]:
    given = (options.source, options.target, options.weight)
    return {key(name) for name in given if isinstance(name, str) and not name.isdigit()}


def _has_row_names(names: list[str], rows: list[Row]) -> bool:
    """R's write.table has no heading for them. A weight with a decimal comma is as wide."""
    return (
        all(len(row.cells) == len(names) + 1 for row in rows)
        and any(row.cells[-1] for row in rows)
        and len(starts := {row.cells[0] for row in rows}) == len(rows)
        and (
            starts == {str(number + 1) for number in range(len(rows))}
            or (len(rows) >= ENOUGH and _name_no_nodes(starts, rows))
        )
    )


def _name_no_nodes(starts: set[str], rows: list[Row]) -> bool:
    """Numbers recur by chance, so they only have to rise."""
    if all(start.isdecimal() and len(start) < 19 for start in starts):
        return Profile(0, None, [row.cells[0] for row in rows]).rises
    second = {row.cells[1] for row in rows}
    return not starts & second and any(second.intersection(row.cells[2:]) for row in rows)


def _has_header(options: Options, first: Row, rest: list[Row]) -> bool:
    if _given_names(options):
        return True
    if is_edge_header(options, first.cells):
        # In a network of words, `from to 3` is an edge.
        ends = {cell for row in rest for cell in row.cells[:2] if row.cells != first.cells}
        return not (any(map(is_number, first.cells)) and ends & set(first.cells[:2]))
    if not rest:
        return first.width > 2 and not any(map(is_number, first.cells))
    columns = [Profile(i, None, [row.cell(i) for row in rest]) for i in range(first.width)]
    cells = list(zip(first.cells, columns, strict=False))
    if not first.cells[0] and columns[0].unique and columns[0].kind is Kind.WHOLE:
        return True
    words = {word for column in columns for word in column.counts if not is_number(word)}
    if any(key(cell) in ("source", "target", "weight") for cell in set(first.cells[2:]) - words):
        return True
    if vocabulary.is_numbering(first.cells) and first.cells[0].isdigit():
        return any(
            column.kind is Kind.TEXT and not any(map(is_number, column.counts))
            for column in columns
        )
    measured = [
        cell for cell, column in cells if column.numeric or column.kind in (Kind.DATE, Kind.FLAG)
    ]
    if any(Profile(0, None, [cell]).kind is not Kind.TEXT for cell in measured):
        return False
    recurring = sum(cell in words and not is_missing(cell) for cell in first.cells)
    if measured:
        # One name of a column may also be that of a node, as `a` may.
        return not recurring or len(measured) > 1 or vocabulary.role(measured[0]) in _HEADINGS
    shifted = all(len(row.cells) == first.width + 1 for row in rest)
    return not recurring and (shifted or (first.width > 2 and _reads_as_names(first.cells)))


_HEADINGS = set(vocabulary.Role) - {vocabulary.Role.UNKNOWN}


def _reads_as_names(cells: list[str]) -> bool:
    return vocabulary.has_paired_names(cells) or any(
        vocabulary.role(cell) in _HEADINGS for cell in cells if len(cell) > 1
    )


def _is_line_of_counts(first: Row, rest: list[Row], unseen: int) -> bool:
    """As `nodes edges`, in either order, or `nodes nodes edges`."""
    cells = first.cells[: first.width]
    if not rest or not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    if len(cells) == 3 and cells[0] == cells[1]:
        cells = cells[1:]
    if len(cells) != 2:
        return False
    rows = len(rest) + unseen
    for nodes, edges in (map(int, order) for order in [cells, cells[::-1]][: 1 + (rows >= ENOUGH)]):
        # The length of a sampled file is known only in lines, of which some may be blank.
        slack = rows // 100 if unseen and edges > nodes else 0
        if min(abs(edges - rows), abs(2 * edges - rows)) > slack:
            continue
        names = {cell for row in rest for cell in row.cells[:2]}
        if str(edges) in names and rows < 2 * ENOUGH:
            continue
        # Nodes without edges, and those outside a sample, count too.
        numbered = all(name.isdecimal() and len(name) < 19 and int(name) <= nodes for name in names)
        room = nodes if rows >= ENOUGH and (unseen or numbered) else 1
        if len(names) <= nodes <= len(names) + room:
            return True
    return False
