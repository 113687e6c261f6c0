"""Tables that well-known programs and collections write, whose columns need no guessing."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from mesoscale.formats.endings import has_ending
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.profiles import ENOUGH, Kind, Profile, kinship
from mesoscale.formats.reading.tables.table import Row, Table
from mesoscale.formats.reading.vocabulary import find

_CYTOSCAPE_EDGE = re.compile(r"(.+?) \([^()]+\) (.+)")


@dataclass(frozen=True)
class Dialect:
    """A column is given by its heading, or by its position in a dialect that has no header."""

    name: str
    source: str | int
    target: str | int
    weight: str | int | None = None
    sides: tuple[str, str] | None = None
    """What to call the two sides of a bipartite network that numbers each from 1."""
    matches: Callable[[str, Table, list[Profile]], bool] | None = None

    def column(self, part: str | int | None, names: list[str]) -> int | None:
        return find(names, [vocabulary.key(part)]) if isinstance(part, str) else part


def konect_kind(table: Table) -> str | None:
    """sym, asym or bip, from the first line of a KONECT file."""
    found = re.match(r"%\s*(sym|asym|bip)\s+\w+", "".join(table.comments[:1]))
    return found[1] if found else None


def declares_directions(table: Table) -> bool:
    """As KONECT and SNAP do in a comment."""
    in_snap = any(re.match(r"#\s*Directed graph\b", line) for line in table.comments)
    return in_snap or konect_kind(table) == "asym"


def _is_konect(path: str, table: Table, columns: list[Profile]) -> bool:
    return konect_kind(table) is not None


def _is_bipartite_konect(path: str, table: Table, columns: list[Profile]) -> bool:
    return konect_kind(table) == "bip"


def _is_sif(path: str, table: Table, columns: list[Profile]) -> bool:
    return has_ending(path, "sif") and len(columns) == 3 and not columns[1].numeric


def _is_sociopatterns(path: str, table: Table, columns: list[Profile]) -> bool:
    """A clock that ticks every 20 seconds, two badges, and perhaps their wearers' classes."""
    clock = columns[0]
    return (
        (len(columns) == 3 or (len(columns) == 5 and kinship(columns[3], columns[4]) > 0.5))
        and clock.kind is Kind.WHOLE
        and clock.rises
        and len(clock.numbers) >= ENOUGH
        and len({moment % 20 for moment in clock.numbers}) == 1
        and kinship(columns[1], columns[2]) > 2 * kinship(clock, columns[1])
    )


_WITH_HEADER = [
    Dialect("STRING", "node1", "node2", "combined_score"),
    Dialect("STRING", "protein1", "protein2", "combined_score"),
    Dialect("STRING", "preferredName_A", "preferredName_B", "score"),
    Dialect("BioGRID", "Official Symbol Interactor A", "Official Symbol Interactor B"),
    Dialect("BioGRID", "OFFICIAL_SYMBOL_A", "OFFICIAL_SYMBOL_B"),
    Dialect("PSI-MITAB", "ID(s) interactor A", "ID(s) interactor B"),
    Dialect("PSI-MITAB", "ID Interactor A", "ID Interactor B"),
]
_WITHOUT_HEADER = [
    Dialect("KONECT", 0, 1, 2, ("left", "right"), _is_bipartite_konect),
    Dialect("KONECT", 0, 1, 2, matches=_is_konect),
    Dialect("SIF", 0, 2, matches=_is_sif),
    Dialect("SocioPatterns", 1, 2, matches=_is_sociopatterns),
]


def dialect_of_header(names: list[str]) -> Dialect | None:
    keys = set(map(vocabulary.key, names))
    for dialect in _WITH_HEADER:
        parts = (dialect.source, dialect.target, dialect.weight)
        if all(vocabulary.key(str(part)) in keys for part in parts if part):
            return dialect
    return None


def dialect_of(path: str, table: Table, names: list[str], columns: list[Profile]) -> Dialect | None:
    if any(column.name for column in columns):
        return dialect_of_header(names)
    return next((d for d in _WITHOUT_HEADER if d.matches and d.matches(path, table, columns)), None)


def with_cytoscape_ends(table: Table) -> Table | None:
    """Cytoscape's table of edges has both ends in one cell: `a (pp) b`. This gives them columns."""
    header, rows = table.rows[0], table.rows[1:]
    column = find(header.cells, ["sharedname", "name"])
    if column is None or not rows or vocabulary.names_endpoints(header.cells):
        return None
    if 2 * sum(bool(_CYTOSCAPE_EDGE.fullmatch(row.cell(column))) for row in rows) <= len(rows):
        return None
    split = [Row(header.line, [*header.cells, "source", "target"])]
    for row in rows:
        found = _CYTOSCAPE_EDGE.fullmatch(row.cell(column))
        cells = [row.cell(index) for index in range(len(header.cells))]
        split.append(Row(row.line, [*cells, *(found.groups() if found else ())]))
    return Table(split, "from Cytoscape", table.delimiter)
