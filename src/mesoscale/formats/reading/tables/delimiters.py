"""Finding the character between columns, and splitting a line at spaces."""

import re
from collections.abc import Callable
from statistics import median

from mesoscale.formats.reading.numerals import is_number

SPACE = " "
NAMES = {"\t": "tabs", ";": "semicolons", "|": "vertical bars", ",": "commas", SPACE: "spaces"}

_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"((?:[^"\\]|\\"(?![ \t]|$)|\\|"")*)"(?=[ \t]|$)|([^ \t]+)')


def split_at_spaces(line: str) -> list[str]:
    """Split at runs of spaces and tabs, outside double quotes."""
    if '"' not in line and line.isascii():
        return line.split()
    return [
        (bare or re.sub(r'""|\\"', '"', inside)).strip()
        for inside, bare in _WORD.findall(line.strip())
    ]


def detect_delimiter(lines: list[str], is_header: Callable[[list[str]], bool]) -> str:
    """The delimiter of a sample of lines with no comments, of which the first may be titles."""
    bare = [_QUOTED.sub("q", line) for line in lines]
    # Rarest first: names and numbers hold commas and spaces far more often than the others.
    candidates = [
        mark
        for mark in "\t;|,"
        if 2 * sum(mark in (line.rstrip() if mark == "\t" else line) for line in bare) >= len(bare)
    ]
    candidates = [mark for mark in candidates if not _outnumbered(mark, candidates, bare)]
    delimiter = _header_delimiter(lines, candidates, is_header) or next(iter(candidates), SPACE)
    if delimiter == "\t" and _aligned_by_eye(bare):
        return SPACE
    if delimiter == "," and _commas_are_decimal(bare):
        return SPACE
    return delimiter


def _outnumbered(mark: str, candidates: list[str], lines: list[str]) -> bool:
    """Whether `mark` comes and goes, while another stands more often and evenly on every line."""
    counts = [line.count(mark) for line in lines]
    return len(set(counts)) > 1 and any(
        len(even := {line.count(other) for line in lines}) == 1 and min(even) > median(counts)
        for other in candidates
    )


def _header_delimiter(
    lines: list[str], candidates: list[str], is_header: Callable[[list[str]], bool]
) -> str | None:
    """The mark that splits one of the first lines into known column names."""
    for mark in [*candidates, *"\t;|,"]:
        in_use = any(mark in line for line in lines[-2:])
        if in_use and any(is_header(line.split(mark)) for line in lines[:10]):
            return mark
    return None


def _aligned_by_eye(lines: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or tabs repeated, as mere white space."""
    widths = {len(line.split()) for line in lines}
    if len(widths) > 1:
        return False
    if all(is_number(word) for line in lines for word in line.split()):
        return any(len(line.strip().split("\t")) != len(line.split()) for line in lines)
    if widths == {2}:
        return any(line.strip().count("\t") != 1 for line in lines)
    return widths == {3} and len({line.strip().count("\t") for line in lines}) > 1


def _commas_are_decimal(lines: list[str]) -> bool:
    rows = [line.split() for line in lines if "," in line]
    return all(
        len(words) >= 3
        and all(is_number(word) and word[-1] != "," for word in words if "," in word)
        for words in rows
    )
