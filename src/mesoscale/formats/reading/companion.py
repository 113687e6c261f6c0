"""Tables with a row for each node, matched to the nodes of a graph."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from mesoscale.core.attributes import Attributes
from mesoscale.core.errors import MesoscaleError
from mesoscale.core.network import Network
from mesoscale.formats.files import PathLike
from mesoscale.formats.phrases import listed, quoted
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.binary.workbooks import is_workbook, read_sheet
from mesoscale.formats.reading.decoding import decode
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.tables.table import Row, Table, read_table, refuse_wider_rows
from mesoscale.formats.reading.unpacking import load
from mesoscale.formats.reading.vocabulary import appearance

Value = TypeVar("Value")
Lookup = dict[str, int]


@dataclass
class Companion:
    document: Document
    delimiter: str
    names: list[str]
    """The column names; empty without a header."""
    width: int
    node_column: int
    rows: list[tuple[int, Row]]
    """The rows that are about a node of the graph, each with that node's position."""

    def by_node(self, what: str, value_of: Callable[[Row], Value | None]) -> dict[int, Value]:
        """The value for each node's position. Rows that repeat a node must agree."""
        found: dict[int, tuple[Value, int]] = {}
        for position, row in self.rows:
            if (value := value_of(row)) is not None:
                earlier, line = found.setdefault(position, (value, row.line))
                if earlier != value:
                    raise self.document.error(
                        f"node {quoted(row.cells[self.node_column])} has the {what} {value!r} "
                        f"here and {earlier!r} on line {line}. Keep one.",
                        row.line,
                    )
        if not found:
            raise self.document.error(f"it gives no {what} for any node of the network.")
        return {position: value for position, (value, _) in found.items()}


class Nodes(NamedTuple):
    names: Sequence[Any]
    attributes: Attributes


def nodes_of(graph: Any) -> Nodes:
    if isinstance(graph, Network):
        return Nodes(graph.nodes, graph.about.attributes)
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise MesoscaleError(f"Expected a networkx graph, not a {type(graph).__name__}.")
    attributes: Attributes = {}
    for position, (_, values) in enumerate(graph.nodes(data=True)):
        for name, value in values.items():
            if isinstance(name, str):
                attributes.setdefault(name, {})[position] = value
    return Nodes(list(graph), attributes)


def _open(path: PathLike) -> tuple[Document, Table]:
    document = load(path)
    if is_workbook(document):
        return document, read_sheet(document, vocabulary.names_node_columns)
    decode(document)
    return document, read_table(document, vocabulary.names_node_columns)


def read_companion(
    nodes: Nodes, path: PathLike, is_value_column: Callable[[str], bool]
) -> Companion:
    """Read a table and find its column of nodes, which is not one of the value columns."""
    document, table = _open(path)
    if table.totals:
        table.rows.append(table.totals)  # It counts only if it names a node.
    if max(row.width for row in table.rows) < 2:
        raise document.error("expected a column of nodes and one of values.", table.rows[0].line)
    lookups = _lookups(nodes)
    names, rows, width = _split_header(table, lookups)
    refuse_wider_rows(document, table, rows, width)
    columns = [i for i in range(width) if not (i < len(names) and is_value_column(names[i]))]
    if not (found := _node_column(names, rows, columns, lookups)):
        raise document.error(
            f"none of its rows ({listed((row.cells[0] for row in rows), 3)}) names a node of the "
            f"network ({listed(map(str, nodes.names[:4]), 3)})."
        )
    column, cells, lookup = found
    if ("0" in lookup) != ("0" in cells):
        _refuse_shifted_numbers(document, set(cells), set(lookup))
    matched = [(lookup[cell], row) for cell, row in zip(cells, rows, strict=True) if cell in lookup]
    return Companion(document, table.delimiter, names, width, column, matched)


def _split_header(table: Table, lookups: list[Lookup]) -> tuple[list[str], list[Row], int]:
    """The names of the columns, the other rows, and the number of columns."""

    def is_node(text: str) -> bool:
        return any(appearance(text) in lookup for lookup in lookups)

    first, *rest = table.rows
    has_header = bool(rest) and (
        vocabulary.find(first.cells[:1], vocabulary.NODE) is not None or not is_node(first.cells[0])
    )
    # With the nodes in a later column, the first row is data if it names one there.
    if has_header and not any(is_node(row.cells[0]) for row in rest):
        has_header = not any(map(is_node, first.cells)) or not first.cells[0]
    names, rows = (first.cells, rest) if has_header else ([], table.rows)
    if names and all(row.width == first.width + 1 for row in rows):
        return ["", *names[: first.width]], rows, first.width + 1  # R heads no row names.
    return names, rows, max(first.width, 2)


def _node_column(
    names: list[str], rows: list[Row], columns: list[int], lookups: list[Lookup]
) -> tuple[int, list[str], Lookup] | None:
    """Which of `columns` names the most nodes, with its cells and the lookup that knows them."""
    # Row numbers and numeric labels match numeric nodes too, so a named column goes first.
    named = [i for i in columns if i < len(names) and vocabulary.key(names[i]) in vocabulary.NODE]
    preferences = [named, columns[:1], columns]
    if names:
        # Under a header the nodes may be anywhere, and their column seldom repeats itself.
        distinct = [i for i in columns if len({row.cell(i) for row in rows}) == len(rows)]
        preferences.insert(1, [i for i in distinct if not all(is_number(r.cell(i)) for r in rows)])
    for candidates in preferences:
        cells = {i: [appearance(row.cell(i)) for row in rows] for i in candidates}
        choices = [(i, cells[i], lookup) for lookup in lookups for i in candidates]
        counts = [len(lookup.keys() & texts) for _, texts, lookup in choices]
        if any(counts):
            return choices[counts.index(max(counts))]
    return None


def _lookups(nodes: Nodes) -> list[Lookup]:
    """Positions of the nodes by name, then by the ids and labels of their own file."""
    lookups = []
    for values in (
        enumerate(nodes.names),
        *(nodes.attributes[name].items() for name in ("id", "label") if name in nodes.attributes),
    ):
        texts = [(appearance(str(value)), at) for at, value in values if value is not None]
        lookup = dict(texts)
        if len(lookup) < len(texts):
            uses = Counter(text for text, _ in texts)
            lookup = {text: at for text, at in texts if uses[text] == 1}
        lookup.pop("", None)
        lookups.append(lookup)
    return lookups


def _refuse_shifted_numbers(document: Document, in_file: set[str], in_graph: set[str]) -> None:
    """Counting from 0 in one file and from 1 in the other would give nodes a neighbour's value."""
    if len(in_file) > 2 and all(name.isdecimal() and len(name) < 19 for name in in_file | in_graph):
        ours, theirs = set(map(int, in_file)), set(map(int, in_graph))
        if {min(ours), min(theirs)} == {0, 1}:
            shift = min(theirs) - min(ours)
            if {number + shift for number in ours} == theirs:
                raise document.error(
                    f"it numbers the nodes from {min(ours)} and the network numbers them from "
                    f"{min(theirs)}. Use the same numbers in both."
                )
