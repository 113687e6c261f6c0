"""Which two columns hold the ends of the edges: every reading is scored, and one must clearly win.

Shared names and telling headings count for a pair of columns, as does coming first. Times, row
numbers, measurements, relations, self-loops and repeats count against it.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from operator import eq

from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.numerals import is_number
from mesoscale.formats.reading.profiles import ENOUGH, Kind, Profile, kinship
from mesoscale.formats.reading.vocabulary import Role

_MOST_COLUMNS = 40
# Kinship, from 0 to 1.
_SOME, _MUCH = 0.15, 0.45
# Points. Full kinship gives 4, as do headings such as gene1 and gene2.
_CLEAR_LEAD, _NARROW_LEAD = 1.5, 0.75


@dataclass(eq=False)
class _Reading:
    source: Profile
    target: Profile
    usual: bool
    """Whether these are the columns that convention suggests."""

    @property
    def columns(self) -> tuple[Profile, Profile]:
        return self.source, self.target

    @property
    def in_words(self) -> bool:
        return self.source.kind is self.target.kind is Kind.TEXT

    @cached_property
    def kinship(self) -> float:
        shared = self.source.counts.keys() & self.target.counts.keys()
        by_chance = len(self.source.cells) < ENOUGH and all(map(is_number, shared))
        if by_chance and not self.usual:
            return 0
        return kinship(self.source, self.target)

    @cached_property
    def naming(self) -> float:
        """How surely the headings name the two ends."""
        first, second = self.source.name, self.target.name
        if not (first and second):
            return 0
        if all(_is_moment(column) for column in self.columns):
            return 0
        if vocabulary.names_endpoints([first, second]):
            return 1.5
        return max(vocabulary.pairing(first, second), vocabulary.are_two_kinds(first, second))

    @cached_property
    def flaws(self) -> float:
        names = Counter(self.source.forms + self.target.forms)
        if len(names) == len(self.source.cells) + 1 == max(names.values()) + 1 and not self.mixed:
            return 0  # A star.
        few_words = any(c.few_words or len(c.counts) == 1 for c in self.columns)
        points = _CLEAR_LEAD * (few_words and not self.kinship)
        if self.naming < 1:
            points += _CLEAR_LEAD * self.mixed + sum(map(self._flaw, self.columns))
        return points

    @property
    def mixed(self) -> bool:
        return self.source.numeric != self.target.numeric

    def _flaw(self, column: Profile) -> float:
        related = self.kinship >= _SOME
        if _ruled_out(column) or (column.role is Role.RELATION and not related):
            return 4
        if column.holds_times:
            return 0.5 if related else 3
        is_chain = related and self.source.unique and self.target.unique and not self.loops
        serial = (column.counts_rows and not is_chain) or (column.looks_serial and not related)
        return 2 if serial else 0

    @cached_property
    def loops(self) -> int:
        return sum(map(eq, self.source.forms, self.target.forms))

    @cached_property
    def blemishes(self) -> float:
        """Columns that share numbers by chance give self-loops and repeats."""
        pairs = list(zip(self.source.forms, self.target.forms, strict=True))
        if not self.kinship or len(pairs) < ENOUGH:
            return 0
        loops = self.loops
        return _NARROW_LEAD * min(2, loops + len(pairs) - len(set(pairs))) + 6 * loops / len(pairs)

    @cached_property
    def score(self) -> float:
        return 4 * (self.kinship + self.naming) + self.usual - self.flaws - self.blemishes

    @property
    def supported(self) -> bool:
        return self.kinship >= _SOME or self.naming > 0

    def renames(self, other: "_Reading") -> bool:
        """Whether both give one network, as columns of ids and columns of names do."""
        ours, theirs = (r.source.forms + r.target.forms for r in (self, other))
        pairs = set(zip(ours, theirs, strict=True))
        return len(pairs) == len(set(ours)) == len(set(theirs)) < len(ours)

    def __str__(self) -> str:
        return f"{self.source.title} and {self.target.title}"

    @property
    def setting(self) -> str:
        return f"`source` to {self.source.title} and `target` to {self.target.title}"


def choose_ends(
    document: Document, columns: list[Profile], source: Profile | None, target: Profile | None
) -> tuple[Profile, Profile]:
    """`source` and `target` are those that the user has set."""
    if source and target:
        return source, target
    if len(columns) < 2:
        raise document.error("two columns of nodes are needed. Set `source` and `target`.")
    given = source or target
    usual = _Reading(*_usual_pair(columns, source, target), usual=True)
    rivals = [
        reading
        for pair in combinations(_candidates(columns), 2)
        if set(pair) != set(usual.columns) and (given is None or given in pair)
        if (reading := _Reading(*_in_order(pair, source, target), usual=False)).supported
        or reading.in_words
    ]
    best, *others = sorted([usual, *rivals], key=lambda reading: -reading.score)
    others = [other for other in others if not other.renames(best)]
    lead = best.score - others[0].score if others else float("inf")
    if not (_keeps_its_place(best, others, lead) if best.usual else _wins(best, others, lead)):
        raise _undecided(document, [best, *others])
    if best.usual and given is None:
        _refuse_unlikely(document, best, len(columns))
    if lead < _NARROW_LEAD or not (best.usual or best.naming or best.in_words):
        other = f" For the next best reading, set {others[0].setting}." if others else ""
        document.warnings.append(f"Columns {best} were taken for the ends of the edges.{other}")
    return best.columns


def _is_moment(column: Profile) -> bool:
    """Under `start`, `end`, `from` and `to` there may be nodes or times."""
    if column.role is not Role.TIME or not (column.numeric or column.kind is Kind.DATE):
        return False
    return column.holds_times or vocabulary.key(column.name or "") in ("start", "end")


def _ruled_out(column: Profile) -> bool:
    if column.kind is Kind.TEXT:
        return column.role is Role.WEIGHT
    if column.kind is not Kind.WHOLE:
        return True
    may_be_nodes = vocabulary.key(column.name or "") in vocabulary.SOURCE + vocabulary.TARGET
    return column.role not in vocabulary.MAY_BE_NODES and not may_be_nodes


def _candidates(columns: list[Profile]) -> list[Profile]:
    likely = [c for c in columns if c.name or c.kind in (Kind.WHOLE, Kind.TEXT)]
    return sorted(sorted(likely, key=_ruled_out)[:_MOST_COLUMNS], key=lambda c: c.index)


def _usual_pair(
    columns: list[Profile], source: Profile | None, target: Profile | None
) -> tuple[Profile, Profile]:
    """The columns with the best known names, or else the first that may hold nodes."""
    free = [column for column in columns if column not in (source, target)]
    named = [column for column in free if not (_is_moment(column) and column.holds_times)]
    ends = [source, target]
    for side, words in enumerate((vocabulary.SOURCE, vocabulary.TARGET)):
        found = vocabulary.find([column.name or "" for column in named], words)
        if ends[side] is None and found is not None:
            ends[side] = named[found]
    if ends[0] and ends[1] and not all(end and _is_moment(end) for end in ends):
        return ends[0], ends[1]

    def unlikely(column: Profile) -> bool:
        numbers_rows = column.role is Role.ROW and column.unique
        return column.name is not None and (numbers_rows or _ruled_out(column))

    free.sort(key=unlikely)
    if source or target:
        return source or free[0], target or free[0]
    return _in_order((free[0], free[1]), None, None)


def _in_order(
    pair: tuple[Profile, ...], source: Profile | None, target: Profile | None
) -> tuple[Profile, Profile]:
    first, second = sorted(pair, key=lambda column: column.index)
    names = first.name or "", second.name or ""
    swapped = (
        vocabulary.pairing(*names[::-1]) > vocabulary.pairing(*names)
        or vocabulary.key(names[0]) in vocabulary.TARGET
        or vocabulary.key(names[1]) in vocabulary.SOURCE
    )
    if source or target:
        swapped = second is source or first is target
    return (second, first) if swapped else (first, second)


def _keeps_its_place(usual: _Reading, rivals: list[_Reading], lead: float) -> bool:
    if usual.naming >= 1:
        return lead >= _NARROW_LEAD
    if not usual.supported and any(r.kinship >= _MUCH and not (r.loops or r.flaws) for r in rivals):
        return False
    # Words are not shared by chance: a third column of the same names is no mere attribute.
    if any(r.in_words and r.kinship and set(r.columns) & set(usual.columns) for r in rivals):
        return False
    return lead >= (1 if usual.flaws else 0)


def _wins(best: _Reading, others: list[_Reading], lead: float) -> bool:
    usual = next((other for other in others if other.usual), None)
    credible = usual and usual.kinship >= _MUCH and not usual.flaws
    if usual and credible and (usual.in_words or not best.naming):
        return False
    enough = best.naming > 0 or len(best.source.cells) >= ENOUGH
    return enough and min(lead, best.score) >= _CLEAR_LEAD


def _undecided(document: Document, readings: list[_Reading]) -> Exception:
    shown = readings[:3]
    advice = f"Set {', or '.join(reading.setting for reading in shown)}."
    if len(shown) > 1 and set(shown[0].columns) & set(shown[1].columns):
        advice += " If a row lists a node and its neighbours, set `format` to adjacencylist."
    return document.error(
        f"the ends of the edges may be in columns {', or in '.join(map(str, shown))}. {advice}"
    )


def _refuse_unlikely(document: Document, reading: _Reading, width: int) -> None:
    """Columns taken by position may share no node, if nothing else speaks against them."""
    if reading.naming >= 1:
        return
    names = reading.source.counts.keys() | reading.target.counts.keys()
    if names == {"0", "1"} and width > 2 and len(reading.source.cells) >= ENOUGH:
        raise document.error(
            f"columns {reading} hold only 0 and 1. If this is a matrix or an incidence table, "
            "remove the columns that are not part of it. Otherwise set `source` and `target`."
        )
    shared = reading.source.counts.keys() & reading.target.counts.keys()
    if shared if len(reading.source.cells) < ENOUGH else reading.kinship >= _SOME:
        return
    # Ids may look like times. Then those of both ends are as long.
    lengths = {len(name) for column in reading.columns for name in column.counts}
    alike = len(lengths) == 1 and reading.source.kind is reading.target.kind is Kind.WHOLE
    for column in reading.columns:
        if (column.holds_times and not alike) or column.role is Role.RELATION or _ruled_out(column):
            what = "times" if column.holds_times else "measurements or kinds"
        elif column.counts_rows and width > 2 and reading.flaws:
            what = "row numbers"
        else:
            continue
        raise document.error(
            f"columns {reading} may not be the ends of edges: they have "
            f"{'few nodes' if shared else 'no node'} in common, and {column.title} seems to hold "
            f"{what}. Set `source` and `target` to the columns of nodes."
        )
