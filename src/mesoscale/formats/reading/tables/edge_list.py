"""Edge lists: a plan is made from a sample of the rows, and then applied to all of them."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from mesoscale.formats.phrases import listed
from mesoscale.formats.reading import strengths, vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing, from_pairs, parse_weights
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.profiles import ENOUGH, Kind, Profile, sampled
from mesoscale.formats.reading.tables import checks, dialects
from mesoscale.formats.reading.tables.ends import choose_ends
from mesoscale.formats.reading.tables.headers import split_header
from mesoscale.formats.reading.tables.table import Row, Table, column_index, refuse_wider_rows
from mesoscale.formats.reading.vocabulary import Role


@dataclass
class Plan:
    kind: str
    width: int
    source: Profile
    target: Profile
    weight: Profile | None
    sides: tuple[str, str] | None
    """What to call the two sides of a bipartite network, if their names are to be kept apart."""
    directed: bool
    """Whether the table says so."""
    first_row: Row | None
    """Set if it was taken for an edge and may yet prove to be a header."""

    def finish(self, document: Document, listing: Listing) -> Listing:
        """Check the listing that this plan gave, and correct it where that is safe."""
        if self.weight:
            listing.weights_from = f"column {self.weight.title}"
        if self.first_row:
            checks.check_first_row(document, listing, self.first_row)
        checks.check_names(document, listing)
        checks.check_sides(
            document, listing, (self.source, self.target), self.sides, self.first_row
        )
        # SNAP also calls an undirected network directed, and lists all its edges both ways.
        listing.directed = self.directed and not _is_listed_both_ways(listing)
        return listing


def _is_listed_both_ways(listing: Listing) -> bool:
    source, target = listing.ends.T
    if listing.weights is not None or not np.array_equal(np.bincount(source), np.bincount(target)):
        return False
    size = np.int64(len(listing.nodes))
    return np.array_equal(np.sort(source * size + target), np.sort(target * size + source))


def read_edge_list(document: Document, table: Table) -> Listing:
    names, rows = split_header(document, table)
    plan = plan_edges(document, table, names, rows)
    pairs = [(row.cell(plan.source.index), row.cell(plan.target.index)) for row in rows]
    for row, (source, target) in zip(rows, pairs, strict=True):
        if not (source and target):
            raise document.error(
                f"an edge needs two nodes, and this row ({listed(filter(None, row.cells))}) lacks "
                "one. Complete or remove it.",
                row.line,
            )
        if "\n" in source or "\n" in target:
            raise document.error("a name runs over the line's end. Check its quotes.", row.line)
    listing = from_pairs(plan.kind, pairs)
    listing.lines = [row.line for row in rows]
    if plan.weight:
        texts = [row.cell(plan.weight.index) for row in rows]
        listing.weights = parse_weights(document, texts, listing.lines, table.delimiter)
    return plan.finish(document, listing)


def plan_edges(document: Document, table: Table, names: list[str], rows: list[Row]) -> Plan:
    options, width = document.options, _width(document, table, names, rows)
    columns = _profiles(table, names, rows, width)
    source, target, weight = (
        columns[column_index(document, option, wanted, names, width)] if wanted else None
        for option in ("source", "target", "weight")
        for wanted in [getattr(options, option)]
    )
    dialect = dialects.dialect_of(document.path, table, names, columns)
    if dialect and not (source or target):
        source, target = (
            columns[dialect.column(part, names) or 0] for part in (dialect.source, dialect.target)
        )
    _refuse_table_of_nodes(document, names, columns)
    source, target = _ends(document, columns, source, target, weight)
    others = [column for column in columns if column not in (source, target)]
    if options.weight is None:
        weight = _choose_weight(document, dialect, names, columns, others, rows[0].line)
    document.notes.append(f"Edges join column {source.title} and column {target.title}.")
    if unused := [f"column {column.title}" for column in others if column is not weight]:
        document.notes.append(f"Not used: {', '.join(unused[:12])}.")
    kind = f"an edge list {f'from {dialect.name}, ' if dialect else ''}{table.description}"
    in_doubt = rows[0] is table.rows[0] and options.header is None and not dialect
    first_row, sides = rows[0] if in_doubt else None, dialect.sides if dialect else None
    directed = dialects.declares_directions(table)
    return Plan(kind, width, source, target, weight, sides, directed, first_row)


def _width(document: Document, table: Table, names: list[str], rows: list[Row]) -> int:
    """The number of columns, with the refusal of rows that do not fit it."""
    options = document.options
    if max(row.width for row in table.rows) < 2:
        raise document.error(
            "an edge needs two columns, and this has one.",
            table.rows[0].line,
            "If the separator was not recognised, set `delimiter`.",
        )
    if not rows:
        raise document.error("the network has no edges, only a header.")
    width = len(names) or _usual_width(rows)
    if not names and not (options.source or options.target or options.format):
        _refuse_ragged_names(document, rows, width)
    if names or options.weight is None:
        refuse_wider_rows(document, table, rows, width)
    return width


def _ends(
    document: Document,
    columns: list[Profile],
    source: Profile | None,
    target: Profile | None,
    weight: Profile | None,
) -> tuple[Profile, Profile]:
    """The columns of the nodes, given those that are known already."""
    options = document.options
    free = [c for c in columns if c is not weight or c in (source, target) or _names_end(c)]
    source, target = choose_ends(document, free, source, target)
    if source is target:
        raise document.error("`source` and `target` are the same column.")
    if weight in (source, target):
        raise document.error(f"`weight` is {options.weight!r}, which is a column of nodes.")
    for column, wanted in [(source, options.source), (target, options.target)]:
        if not wanted and _names_end(column):
            strengths.refuse_twins(document, column, columns)
    return source, target


def _profiles(table: Table, names: list[str], rows: list[Row], width: int) -> list[Profile]:
    sample = sampled(rows)
    partial = bool(table.unseen) or len(sample) < len(rows)
    # Names such as V1 and V2 say nothing. The empty one is that of R's and pandas' row names.
    silent = not names or vocabulary.is_numbering([name for name in names if name])
    return [
        Profile(
            index,
            None if silent and (not names or names[index]) else names[index],
            [row.cell(index) for row in sample],
            partial,
        )
        for index in range(width)
    ]


def _names_end(column: Profile) -> bool:
    return vocabulary.key(column.name or "") in vocabulary.SOURCE + vocabulary.TARGET


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(row.width for row in rows)
    return max(widths, key=lambda width: (width > 1, widths[width], width))


def _refuse_ragged_names(document: Document, rows: list[Row], width: int) -> None:
    """Ignoring weights must not cut lists of neighbours, or names with spaces, short."""
    sample = sampled(rows)
    widths = {row.width for row in sample if row.width > 1}
    if len(widths) < 2:
        return
    names = {cell for row in sample for cell in row.cells[:2]}
    later = [cell for row in sample for cell in row.cells[2:] if cell in names]
    if (len(widths) > 2 and len(later) > 1) or not all(map(is_number, later)):
        raise document.error(
            f"its rows have from {min(widths)} to {max(widths)} columns. If a row has a node and "
            "its neighbours, set `format` to adjacencylist. Put double quotes around a name that "
            "holds the separator. If only the first two columns count, set `source` and `target`.",
            next(row.line for row in sample if row.width != width),
        )


def _choose_weight(
    document: Document,
    dialect: dialects.Dialect | None,
    names: list[str],
    columns: list[Profile],
    others: list[Profile],
    line: int,
) -> Profile | None:
    if dialect:
        index = dialect.column(dialect.weight, names)
        weight = next((column for column in others if column.index == index), None)
        if weight is None or not weight.holds_times:
            return weight
    if any(column.name for column in columns):
        return strengths.weight_column(document, others)
    data = [column for column in columns if column.role is not Role.ROW]
    ends_come_first = len(data) > 2 and not set(data[:2]) & set(others)
    usual = data[2].index if ends_come_first else None
    return strengths.unnamed_weight_column(document, others, usual, line)


def _refuse_table_of_nodes(document: Document, names: list[str], columns: list[Profile]) -> None:
    """A row for each node, under a header such as `Id, Label, modularity_class`."""
    options = document.options
    if options.source or options.target or not names or len(columns[0].cells) < ENOUGH / 2:
        return
    if vocabulary.has_paired_names(names) or vocabulary.names_endpoints(names):
        return
    found = vocabulary.find(names, vocabulary.NODE)
    if found is None or not columns[found].unique:
        return
    others = [column for column in columns if column.index != found and column.name]
    described = {*vocabulary.NODE, *vocabulary.CLASS, *vocabulary.LATITUDE, "label", "x"}
    keys = {vocabulary.key(column.name or "") for column in others}
    words = Counter(word for c in columns if c.kind is Kind.TEXT for word in c.counts)
    if keys & described and max(words.values(), default=1) == 1:
        raise document.error(
            f"this seems to be a table of nodes ({listed(names, 5)}), with a row for each. Name "
            "the file of edges; this one can give labels or coordinates. If its rows are edges, "
            "set `source` and `target`."
        )
