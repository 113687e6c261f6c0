"""Numbers as people type them: a decimal point or comma, and grouped thousands."""

import re
from collections.abc import Iterable

from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading.document import Document

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "?", ".", "\\n"}
_COMMA_NOTE = "Numbers have a decimal comma."
_SPACERS = " '’\xa0\u202f\u2009"
_GROUPING = {".": "," + _SPACERS, ",": "." + _SPACERS}
_NUMBER = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, grouping in _GROUPING.items()
}
_TO_PYTHON = {
    mark: str.maketrans(mark + "−", ".-", grouping) for mark, grouping in _GROUPING.items()
}


def is_missing(text: str) -> bool:
    return text.casefold() in _MISSING


def is_number(text: str) -> bool:
    if text.isdigit():
        return text.isascii()
    return bool(_NUMBER["."].fullmatch(text) or _NUMBER[","].fullmatch(text))


def to_number(text: str, mark: str) -> float | None:
    return float(text.translate(_TO_PYTHON[mark])) if _NUMBER[mark].fullmatch(text) else None


def decimal_mark(document: Document, cells: Iterable[tuple[str, int]], delimiter: str = "") -> str:
    """The one decimal mark that fits all of `cells`, each a text and its line."""
    if document.options.decimal:
        return document.options.decimal
    proof: dict[str, tuple[str, int]] = {}
    undecided: dict[str, tuple[str, int]] = {}
    for text, line in cells:
        if "." in text or "," in text:
            fitting = [mark for mark, number in _NUMBER.items() if number.fullmatch(text)]
            if len(fitting) == 1:
                proof.setdefault(fitting[0], (text, line))
            elif fitting:
                undecided.setdefault("," if "," in text else ".", (text, line))
    if len(proof) == 2:
        (first, first_line), (second, line) = proof.values()
        raise document.error(
            f"{quoted(second)} has another decimal mark than {quoted(first)} on line "
            f"{first_line}. Use one throughout.",
            line,
        )
    # Spreadsheets separate with semicolons where the comma is the decimal mark.
    usual, unusual = ",." if delimiter == ";" else ".,"
    if not proof and unusual in undecided:
        text, line = undecided[unusual]
        raise document.error(
            f"the {unusual!r} in {quoted(text)} may mark decimals or thousands. "
            "Add a decimal digit or remove the thousands marks.",
            line,
            "Or set `decimal` to '.' or ','.",
        )
    mark = next(iter(proof), usual)
    if mark == "," and (proof or undecided) and _COMMA_NOTE not in document.notes:
        document.notes.append(_COMMA_NOTE)
    return mark
