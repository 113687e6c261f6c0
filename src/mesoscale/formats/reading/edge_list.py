"""Edge lists: which row is the header, and which columns are the ends and the weight."""

import re
from collections import Counter

from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import IGNORE_WEIGHTS, Edge, Listing, parse_weights
from mesoscale.formats.reading.numerals import is_missing, is_number
from mesoscale.formats.reading.options import Options
from mesoscale.formats.reading.phrases import counted, listed, quoted
from mesoscale.formats.reading.spelling import unify_spellings
from mesoscale.formats.reading.table import Row, Table, column_index, refuse_wider_rows
from mesoscale.formats.reading.vocabulary import find, key

_CHOOSE_WEIGHT = "Set `weight` to the column of weights, or to false if there is none."


def is_edge_header(options: Options, cells: list[str]) -> bool:
    """Whether a row has the usual names of an edge's ends, or the ones the user gave."""
    given = _given_names(options)
    return vocabulary.names_endpoints(cells) or (
        bool(given) and len(cells) > 1 and given <= set(map(key, cells))
    )


def konect_kind(table: Table) -> str | None:
    """sym, asym or bip, from the first line of a KONECT file."""
    found = re.match(r"%\s*(sym|asym|bip)\s+\w+", "".join(table.comments[:1]))
    return found[1] if found else None


def are_timestamps(rows: list[Row], column: int) -> bool:
    """Whether a column holds dates, or seconds or milliseconds since 1970."""
    moment = re.compile(r"([6-9]\d{8}|[12]\d{9})(\d{3}|\.\d+)?|\d{4}-\d\d-\d\d.*")
    return all(moment.fullmatch(row.cell(column)) for row in rows)


def read_edge_list(document: Document, table: Table) -> Listing:
    if max(row.width for row in table.rows) < 2:
        raise document.error(
            "an edge needs two columns, and this has one.",
            table.rows[0].line,
            "If the separator was not recognised, set `delimiter`.",
        )
    names, rows = _split_header(document, table)
    if not rows:
        raise document.error("the network has no edges, only a header.")
    width = len(names) or _usual_width(rows)
    if names or document.options.weight is None:
        refuse_wider_rows(document, table, rows, width)
    source, target = _end_columns(document, names, rows, width)
    for row in rows:
        if not (row.cell(source) and row.cell(target)):
            raise document.error(
                f"an edge needs two nodes, and this row ({listed(filter(None, row.cells))}) lacks "
                "one. Complete or remove it.",
                row.line,
            )
        if "\n" in row.cells[source] + row.cells[target]:
            raise document.error("a name runs over the line's end. Check its quotes.", row.line)
    node = unify_spellings(document, (row.cells[end] for row in rows for end in (source, target)))
    ends = [(node[row.cells[source]], node[row.cells[target]]) for row in rows]
    if sides := _sides_with_own_ids(table, [names[source], names[target]] if names else [], ends):
        ends = [(f"{sides[0]} {left}", f"{sides[1]} {right}") for left, right in ends]
        document.notes.append(
            "The network is bipartite and each side has its own ids: "
            f"'{sides[0]} 1' is not '{sides[1]} 1'."
        )

    def title(column: int) -> str:
        return f"column {quoted(names[column]) if names else column + 1}"

    document.notes.append(f"Edges join {title(source)} and {title(target)}.")
    others = [column for column in range(width) if column not in (source, target)]
    weight = _weight_column(document, table, names, rows, others, width)
    if unused := [title(column) for column in others if column != weight]:
        document.notes.append(f"Not used: {', '.join(unused[:12])}.")
    weights = [1.0] * len(rows)
    if weight is not None:
        cells = [(row.cell(weight), row.line) for row in rows]
        weights = parse_weights(document, cells, table.delimiter)
    return Listing(
        f"an edge list {table.description}",
        {name: {} for pair in ends for name in pair},
        [Edge(*pair, value) for pair, value in zip(ends, weights, strict=True)],
        None if weight is None else title(weight),
    )


def _sides_with_own_ids(
    table: Table, headings: list[str], ends: list[tuple[str, str]]
) -> list[str]:
    """What to call the two sides of a bipartite network whose ids would collide."""
    if konect_kind(table) == "bip":
        return ["left", "right"]
    sides = [key(heading).removesuffix("id") for heading in headings]
    if sides and sides[0] in vocabulary.ACTOR and sides[1] in vocabulary.THING:
        return sides if {left for left, _ in ends} & {right for _, right in ends} else []
    return []


def _given_names(options: Options) -> set[str]:
    given = (options.source, options.target, options.weight)
    return {key(name) for name in given if isinstance(name, str) and not name.isdigit()}


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(row.width for row in rows)
    return max(widths, key=lambda width: (width > 1, widths[width], width))


def _split_header(document: Document, table: Table) -> tuple[list[str], list[Row]]:
    first, *rest = table.rows
    header = document.options.header
    if not (_has_header(document, first, rest) if header is None else header):
        return [], table.rows
    if all(map(is_number, first.cells)) and rest:
        document.notes.append(f"Line {first.line} was skipped as a header.")
        return [], rest
    names = first.cells[: first.width]
    rows = [row for row in rest if row.cells != first.cells]
    if len(rows) < len(rest):
        document.notes.append(f"Skipped {counted(len(rest) - len(rows), 'repeat')} of the header.")
    # R's write.table numbers the rows and has no heading for that column.
    if rows and all(
        row.width == len(names) + 1 and row.cells[0] == str(number)
        for number, row in enumerate(rows, 1)
    ):
        names = ["", *names]
    return names, rows


def _has_header(document: Document, first: Row, rest: list[Row]) -> bool:
    if _given_names(document.options) or vocabulary.names_endpoints(first.cells):
        return True
    if any(key(cell) in ("source", "target", "weight") for cell in first.cells[2:]):
        return True
    if not rest:
        return False
    if not first.cells[0] and all(row.cells[0].isdigit() for row in rest):
        return True
    ends = [first.cell(0), first.cell(1)]
    names = {cell for row in rest for cell in row.cells[:2]}
    if all(end.isdecimal() for end in ends):
        sizes = {str(len(names)), str(len(names) + 1)}
        if ends[0] in sizes and ends[1] == str(len(rest)) and ends[1] not in names:
            raise _header_or_edge(document, first, "the numbers of nodes and edges")
        return False
    if names.intersection(ends):
        return False
    numeric_columns = [
        cell
        for column, cell in enumerate(first.cells)
        if 2 * sum(is_number(row.cell(column)) for row in rest[:100]) > len(rest[:100])
    ]
    if any(is_number(cell) or is_missing(cell) for cell in numeric_columns):
        return False
    if numeric_columns:
        return True
    if all(_shape(end) in set(map(_shape, names)) for end in ends):
        return False
    stems = [re.fullmatch(r"(.+)[1a]", key(ends[0])), re.fullmatch(r"(.+)[2b]", key(ends[1]))]
    if stems[0] and stems[1] and stems[0][1] == stems[1][1]:
        return True
    raise _header_or_edge(document, first, "a header")


def _shape(name: str) -> str:
    """What serial names have in common: `n1` with `n27`, and `a` with `b`."""
    return "letter" if len(name) == 1 else re.sub(r"\d+", "0", name)


def _header_or_edge(document: Document, first: Row, alternative: str) -> Exception:
    return document.error(
        f"{listed(first.cells)} may be {alternative} or an edge. "
        "Set `header` to true to skip it, or to false if it is an edge.",
        first.line,
    )


def _end_columns(
    document: Document, names: list[str], rows: list[Row], width: int
) -> tuple[int, int]:
    options = document.options
    source, target = (
        column_index(document, option, wanted, names, width) if wanted else find(names, words)
        for option, wanted, words in [
            ("source", options.source, vocabulary.SOURCE),
            ("target", options.target, vocabulary.TARGET),
        ]
    )
    if source is not None and target is not None:
        for column, wanted in [(source, options.source), (target, options.target)]:
            if not wanted:
                _refuse_twin(document, names, column)
        if source == target:
            raise document.error("`source` and `target` are the same column.")
        return source, target

    taken = {source, target, find(names, vocabulary.WEIGHT)}
    if options.weight:
        taken.add(column_index(document, "weight", options.weight, names, width))
    free = [column for column in range(width) if column not in taken]
    if names and key(names[0]) in ("", "id", "index", "edge", "edgeid", "unnamed0") and width > 2:
        free = [column for column in free if column or not _counts_rows(rows)]
    if len(free) < (source is None) + (target is None):
        raise document.error("two columns of nodes are needed. Set `source` and `target`.")
    source = free.pop(0) if source is None else source
    target = free.pop(0) if target is None else target
    if not (options.source or options.target):
        _refuse_unlikely_ends(document, names, rows, (source, target), free)
    return source, target


def _refuse_unlikely_ends(
    document: Document, names: list[str], rows: list[Row], ends: tuple[int, int], others: list[int]
) -> None:
    """Columns taken by position may share no node, if nothing else speaks against them."""
    sources, targets = ({row.cell(column) for row in rows} for column in ends)
    if sources & targets:
        return
    nodes = sources | targets
    nodes_elsewhere = any(
        cell in nodes and not (is_number(cell) or is_missing(cell))
        for row in rows
        for cell in map(row.cell, others)
    )
    not_nodes = bool(names) and any(key(names[end]) in ("type", "weight") for end in ends)
    measurements = any(
        all(map(is_number, side)) and any(re.search(r"[.,]\d*[1-9]", cell) for cell in side)
        for side in (sources, targets)
    )
    if nodes_elsewhere or not_nodes or measurements:
        raise document.error(
            f"columns {ends[0] + 1} and {ends[1] + 1} have no node in common and may not be the "
            "ends of edges. Set `source` and `target` to the columns of nodes."
        )


def _counts_rows(rows: list[Row]) -> bool:
    return len({row.cells[0] for row in rows if row.cells[0].isdigit()}) == len(rows)


def _refuse_twin(document: Document, names: list[str], column: int) -> None:
    if sum(key(name) == key(names[column]) for name in names) > 1:
        raise document.error(
            f"several columns are called {quoted(names[column])}. Rename one, or set `source`, "
            "`target` and `weight` to column numbers."
        )


def _weight_column(
    document: Document,
    table: Table,
    names: list[str],
    rows: list[Row],
    others: list[int],
    width: int,
) -> int | None:
    wanted = document.options.weight
    if wanted:
        column = column_index(document, "weight", wanted, names, width)
        if column not in others:
            raise document.error(f"`weight` is {wanted!r}, which is a column of nodes.")
        return column
    if wanted is False or not others:
        return None
    if names:
        return _named_weight_column(document, names, rows, others)
    if are_timestamps(rows, others[0]):
        raise document.error(
            f"column {others[0] + 1} looks like times, not weights. {IGNORE_WEIGHTS} "
            f"If they are weights, set it to {others[0] + 1}.",
            rows[0].line,
        )
    if konect_kind(table) or all(are_timestamps(rows, column) for column in others[1:]):
        return others[0]
    raise document.error(
        f"it has {width} columns, no header, and not the {width} rows of a square matrix. "
        f"{_CHOOSE_WEIGHT}",
        rows[0].line,
    )


def _named_weight_column(
    document: Document, names: list[str], rows: list[Row], others: list[int]
) -> int | None:
    if (found := find(names, vocabulary.WEIGHT)) in others:
        _refuse_twin(document, names, found)
        return found
    numeric = [
        column
        for column in others
        if key(names[column]) not in ["", "unnamed0", *vocabulary.NEVER_WEIGHT]
        and any(is_number(row.cell(column)) for row in rows)
        and 2 * sum(is_number(row.cell(column)) or is_missing(row.cell(column)) for row in rows)
        >= len(rows)
        and not are_timestamps(rows, column)
    ]
    likely = [column for column in others if key(names[column]) in vocabulary.WEIGHT_LIKE]
    candidates = likely or numeric
    if not candidates:
        return None
    only_one = len(candidates) == 1 and key(names[candidates[0]]) not in vocabulary.NOT_A_STRENGTH
    if only_one:
        return candidates[0]
    raise document.error(
        f"no column is called weight, and {listed(names[column] for column in candidates)} may "
        f"or may not measure how strong a tie is. {_CHOOSE_WEIGHT}"
    )
