"""Which of the other columns or attributes of the edges says how strong they are."""

from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import IGNORE_WEIGHTS
from mesoscale.formats.reading.profiles import Kind, Profile
from mesoscale.formats.reading.vocabulary import Role

CHOOSE_WEIGHT = "Set `weight` to the column of weights, or to false if there is none."
_NEVER = (Role.ROW, Role.ID, Role.TIME, Role.RELATION, Role.TRAIT)


def called_weight(columns: list[Profile], words: list[str] = vocabulary.WEIGHT) -> Profile | None:
    found = vocabulary.find([column.name or "" for column in columns], words)
    return None if found is None else columns[found]


def refuse_twins(document: Document, chosen: Profile, columns: list[Profile]) -> None:
    name = vocabulary.key(chosen.name or "")
    if name and sum(vocabulary.key(column.name or "") == name for column in columns) > 1:
        raise document.error(
            f"several columns are called {chosen.title}. Rename one, or set `source`, `target` "
            "and `weight` to column numbers."
        )


def weight_column(document: Document, columns: list[Profile]) -> Profile | None:
    """Among the named columns of a table, which is refused if they leave a doubt."""
    if found := called_weight(columns):
        refuse_twins(document, found, columns)
        return found
    candidates, doubtful = _candidates(columns)
    if len(candidates) == 1:
        return _guess(document, candidates[0], columns)
    if candidates or doubtful:
        raise document.error(
            f"no column is called weight, and {_titles(candidates or doubtful)} may or may not "
            f"measure how strong a tie is. {CHOOSE_WEIGHT}"
        )
    # Such a time may be a duration.
    times = [column for column in columns if column.role is Role.TIME and column.numeric]
    durations = [c for c in times if "time" in vocabulary.tokens(c.name or "")]
    _warn_unused(
        document,
        [column for column in durations if not (column.holds_times or column.rises)],
    )
    return None


def weight_attribute(document: Document, attributes: list[Profile]) -> Profile | None:
    """Among the attributes of a graph's edges, which stand well enough without weights."""
    if found := called_weight(attributes):
        return found
    if (found := called_weight(attributes, ["value"])) and found.numeric:
        return found
    candidates, _ = _candidates(attributes)
    if len(candidates) == 1:
        only = candidates[0]
        complete = len(only.numbers) == len(only.cells)
        # Zeros and signs would take edges away, on no more than a guess.
        safe = only.role is not Role.UNKNOWN or document.options.negative
        if complete and (safe or min(only.numbers) > 0):
            return _guess(document, only, attributes)
    numeric = [column for column in attributes if column.numeric and column.role is not Role.ROW]
    _warn_unused(document, numeric)
    return None


def unnamed_weight_column(
    document: Document, columns: list[Profile], usual: int | None, line: int
) -> Profile | None:
    """In a table without a header. `usual` is the column after ends that come first."""
    numeric = [column for column in columns if column.numeric and column.role is not Role.ROW]
    amounts = [column for column in numeric if not _is_serial(column)]
    if len(amounts) > 1:
        raise document.error(
            f"it has no header, and columns {_titles(amounts)} hold numbers. {CHOOSE_WEIGHT}", line
        )
    chosen = amounts[0] if amounts else None
    if chosen and (chosen.index == usual or chosen.kind is Kind.DECIMAL):
        if chosen.index != usual or chosen.rises:
            document.warnings.append(
                f"Column {chosen.title} has no name and was taken for the weights. If a larger "
                "number there is not a stronger tie, set `weight` to false."
            )
        return chosen
    # Where the weights usually are, nothing is passed over in silence.
    doubtful = amounts + [
        column
        for column in numeric
        if column.index == usual or not (column.holds_times or column.counts_rows)
    ]
    if doubtful:
        what = "times" if doubtful[0].holds_times else "ids or times"
        raise document.error(
            f"column {doubtful[0].title} has no name, and may hold {what} rather than weights. "
            f"{IGNORE_WEIGHTS} If they are weights, set it to {doubtful[0].title}.",
            line,
        )
    return None


def _is_serial(column: Profile) -> bool:
    return column.holds_times or column.counts_rows or column.looks_serial


def _candidates(columns: list[Profile]) -> tuple[list[Profile], list[Profile]]:
    """The columns with the best claim to be strengths, and numbers that only the user can judge."""
    numeric = [column for column in columns if column.numeric and column.role not in _NEVER]
    numeric = [c for c in numeric if c.role is not Role.UNKNOWN or not c.holds_times]
    for role in (Role.AMOUNT, Role.MEASURE):
        if named := [column for column in numeric if column.role is role]:
            return named, []
    unknown = [c for c in numeric if c.role is Role.UNKNOWN and not _is_serial(c)]
    return unknown, [c for c in numeric if c not in unknown and not (c.counts_rows and c.rises)]


def _guess(document: Document, chosen: Profile, columns: list[Profile]) -> Profile:
    if chosen.role is Role.UNKNOWN:
        document.warnings.append(
            f"The numbers in {chosen.title} were taken for the weights. If a larger one is not a "
            "stronger tie, set `weight` to false; if it is, set `weight` to that name."
        )
    elif chosen.role is Role.MEASURE or document.in_memory:
        others = [c for c in columns if c is not chosen and c.numeric and c.role not in _NEVER]
        _warn_unused(document, others, f" The weights are {chosen.title}.")
    return chosen


def _warn_unused(document: Document, columns: list[Profile], instead: str = "") -> None:
    if columns:
        document.warnings.append(
            f"Numbers on the edges were not used: {_titles(columns)}.{instead} Set `weight` to "
            "use one as the weights, or to false for none."
        )


def _titles(columns: list[Profile]) -> str:
    return ", ".join(column.title for column in columns[:8]) + (", ..." if columns[8:] else "")
