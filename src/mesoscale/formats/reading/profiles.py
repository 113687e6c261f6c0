"""The evidence that a sample of a column gives on what the column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import TypeVar

from mesoscale.formats.phrases import quoted
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.numerals import is_missing, is_number, to_number
from mesoscale.formats.reading.vocabulary import shape

Item = TypeVar("Item")

SAMPLE_HEAD = 1000
SAMPLE_SPREAD = 3000
# Fewer values than this fall into a pattern by chance.
ENOUGH = 6

_WHOLE = re.compile(r"-?\d{1,40}", re.ASCII)
_WHOLE_AS_FLOAT = re.compile(r"-?\d+(\.0+|(\.\d+)?[eE]\+?\d{1,2})", re.ASCII)
_DATE = re.compile(
    r"(\d{4}[-/]\d\d?([-/]\d\d?)?|\d{4}\.\d\d\.\d\d|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.]\d\d(\d\d)?|"
    r"[A-Z][a-z]{2,8} \d\d?, \d{4})([T ]\d\d?:\d\d.*)?|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?"
)
_MOMENT = re.compile(
    r"([6-9]\d{8}|[12]\d{9})(\d{3}|\d{6}|\d{9}|\.\d+)?"  # since 1970
    r"|(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d(\d{4}|\d{6})?)?"  # 20210304
    r"|(19\d\d|20[0-4]\d)"
)
FLAGS = {"true": "1", "false": "0", "wahr": "1", "falsch": "0", "yes": "1", "no": "0"}


class Kind(Enum):
    EMPTY = auto()
    WHOLE = auto()
    DECIMAL = auto()
    DATE = auto()
    FLAG = auto()
    TEXT = auto()


def sample_positions(size: int) -> list[int]:
    """The first rows, and others from all over: the start of a sorted file misleads."""
    step = max(1, (size - SAMPLE_HEAD) // SAMPLE_SPREAD)
    return [*range(min(size, SAMPLE_HEAD)), *range(SAMPLE_HEAD, size, step)]


def sampled(values: Sequence[Item]) -> list[Item]:
    return [values[position] for position in sample_positions(len(values))]


def whole_form(text: str) -> str:
    """`2` for `2.0` and `2e+00`; any other text as it is."""
    if text.isdigit() or not _WHOLE_AS_FLOAT.fullmatch(text):
        return text
    return str(int(value)) if (value := float(text)).is_integer() else text


@dataclass(eq=False)
class Profile:
    index: int
    name: str | None
    """None without a header."""
    cells: list[str]
    partial: bool = False
    """Whether the column has more cells than these."""

    @property
    def title(self) -> str:
        return quoted(self.name) if self.name else str(self.index + 1)

    @cached_property
    def role(self) -> vocabulary.Role:
        return vocabulary.Role.UNKNOWN if self.name is None else vocabulary.role(self.name)

    @cached_property
    def forms(self) -> list[str]:
        forms = {cell: whole_form(cell) for cell in set(self.cells)}
        return [forms[cell] for cell in self.cells]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(form for form in self.forms if not is_missing(form))

    @cached_property
    def kind(self) -> Kind:
        """One bad cell must not change it."""
        if not self.counts:
            return Kind.EMPTY
        numbers = [value for value in self.counts if is_number(value)]
        if 2 * sum(map(self.counts.__getitem__, numbers)) >= self.counts.total():
            return Kind.WHOLE if all(map(_WHOLE.fullmatch, numbers)) else Kind.DECIMAL
        if all(map(_DATE.fullmatch, self.counts)):
            return Kind.DATE
        return Kind.FLAG if all(value.lower() in FLAGS for value in self.counts) else Kind.TEXT

    @property
    def numeric(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.DECIMAL)

    @cached_property
    def numbers(self) -> list[float]:
        values = {form: to_number(form, "," if "," in form else ".") for form in self.counts}
        return [value for form in self.forms if (value := values.get(form)) is not None]

    @property
    def unique(self) -> bool:
        return len(self.counts) == len(self.cells)

    @cached_property
    def rises(self) -> bool:
        """Whether the numbers never fall, and take several steps."""
        steps = pairwise(self.numbers)
        return self.numeric and len(self.counts) >= 4 and all(a <= b for a, b in steps)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether these are row numbers: in any order, or rising with some rows taken out."""
        if self.kind is not Kind.WHOLE or not self.unique or len(self.numbers) < ENOUGH:
            return False
        return self.rises or max(self.numbers) - min(self.numbers) < len(self.numbers)

    @cached_property
    def holds_times(self) -> bool:
        """Dates, years, or seconds and their fractions since 1970."""
        if self.kind is Kind.DATE:
            return True
        # A constant such as 2000 is as likely an amount.
        varies = len(self.counts) > 1 or any(len(value) > 4 for value in self.counts)
        return self.numeric and varies and all(map(_MOMENT.fullmatch, self.counts))

    @cached_property
    def looks_serial(self) -> bool:
        """Like ids or a clock: amounts repeat or vary in size, and seldom come in rising order."""
        if self.kind is not Kind.WHOLE or len(self.numbers) < ENOUGH or len(self.counts) < 4:
            return False
        low, high = min(self.numbers), max(self.numbers)
        distinct = len(self.counts) >= max(0.9 * len(self.cells), 2 * ENOUGH)
        same_length = high < 10 * low and (low >= 100_000 or (low >= 1000 and distinct))
        evenly_spread = distinct and 4 * median(self.numbers) > max(high, 20_000)
        return same_length or evenly_spread or (self.rises and (low == 0 or low >= 10))

    @property
    def few_words(self) -> bool:
        """Like the kinds of relation."""
        few = len(self.counts) <= min(len(self.cells) / 3, 12)
        return self.kind is Kind.TEXT and few


def kinship(first: Profile, second: Profile) -> float:
    """How surely two columns draw on one set of names, from 0 to 1."""
    shared = first.counts.keys() & second.counts.keys()
    overlap = len(shared) / max(1, len(first.counts) + len(second.counts) - len(shared))
    # Numbers coincide by chance. Words do not.
    if not all(map(is_number, shared)):
        return 0.6 + 0.4 * overlap
    varied = min(len(first.counts), len(second.counts)) > len(first.cells) / 10
    if first.partial and varied and first.kind is second.kind:
        # A sample of a large network names few nodes twice.
        if first.kind is Kind.WHOLE:
            bounds = [(min(column.numbers), max(column.numbers)) for column in (first, second)]
            lows, highs = zip(*bounds, strict=True)
            return max(overlap, (min(highs) - max(lows)) / (max(highs) - min(lows) + 1))
        if first.kind is Kind.TEXT and set(map(shape, first.counts)) & set(
            map(shape, second.counts)
        ):
            return 0.6
    return overlap
