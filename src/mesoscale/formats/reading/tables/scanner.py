"""A compiled parser of delimited text that turns names into numbers as it goes.

The parsers of pandas and pyarrow give strings, and numbering those takes longer than reading them.
"""

from typing import NamedTuple

import numpy as np

from mesoscale.core.jit import in_place, prefetch

_BLOCK = 4096
_AHEAD = 24
_TAB, _NEWLINE, _RETURN, _SPACE, _QUOTE, _HASH, _PERCENT, _PLUS, _MINUS, _ZERO = b'\t\n\r "#%+-0'
_SMALL_E, _CAPITAL_E = b"eE"
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F], np.uint64)
_ONES = np.uint64(0x0101010101010101)
_LOW_HALF = np.uint64(2**32 - 1)
_POWERS = np.array([float(10**exponent) for exponent in range(309)])


class Layout(NamedTuple):
    delimiter: int
    """A byte. The space stands for any run of spaces and tabs."""
    width: int
    columns: list[int]
    """Those of the source, the target and, if there is one, the weight."""


class Scanned(NamedTuple):
    names: list[str]
    ends: np.ndarray
    lines: np.ndarray
    weights: np.ndarray
    """Numbers, or positions in `weight_texts` if any weight is not a plain number."""
    weight_texts: list[str]


class IrregularRow(Exception):
    """Its arguments are the row's offset and line."""


def scan(data: bytes, start: int, line: int, most: int, layout: Layout, mark: str) -> Scanned:
    """At most `most` rows from the offset `start`. Without a decimal `mark`, weights are text."""
    text = np.frombuffer(data, np.uint8)
    words = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))  # Eight bytes from each byte on.
    slots = np.full(layout.width, -1, np.int64)
    slots[layout.columns] = range(len(layout.columns))
    weighted = len(layout.columns) == 3
    spans = np.empty((2 * _BLOCK, 2), np.int64), np.empty((_BLOCK, 2), np.int64)
    ends, lines = np.empty((most, 2), np.int32), np.empty(most, np.int32)
    weights = np.empty(most * weighted, float if mark else np.int32)
    names, texts = _Numbering(text, words), _Numbering(text, words)
    done, position, at = 0, start, line
    while position < len(text) and done < most:
        rows, position, at, regular = _split_rows(
            text, words, position, at, layout.delimiter, slots, *spans, lines[done:]
        )
        if not regular:
            raise IrregularRow(position, at)
        names.number(spans[0][: 2 * rows], ends[done:].ravel())
        if weighted and not mark:
            texts.number(spans[1][:rows], weights[done:])
        elif weighted and not _parse_numbers(text, spans[1][:rows], ord(mark), weights[done:]):
            return scan(data, start, line, most, layout, "")
        done += rows
    return Scanned(names.texts(), ends[:done], lines[:done], weights[:done], texts.texts())


class _Numbering:
    """A hash table that knows a text by 96 bits: a million texts collide once in 10^17 files."""

    def __init__(self, text: np.ndarray, words: np.ndarray) -> None:
        self.text, self.words, self.count, self.used = text, words, 0, 0
        self.table = np.zeros((16 * _BLOCK, 2), np.uint64)
        self.pool = np.empty(0, np.uint8)
        self.keys = np.empty((2 * _BLOCK, 2), np.uint64)

    def number(self, spans: np.ndarray, numbers: np.ndarray) -> None:
        if 3 * (self.count + len(spans)) > len(self.table):
            old, self.table = self.table, np.zeros((4 * len(self.table), 2), np.uint64)
            _rehash(old, self.table)
        needed = self.used + _hash_spans(self.words, spans, self.keys)
        if needed > len(self.pool):
            self.pool = np.concatenate([self.pool, np.empty(needed, np.uint8)])
        self.count, self.used = _look_up(
            self.text, spans, self.keys, self.table, self.pool, self.count, self.used, numbers
        )

    def texts(self) -> list[str]:
        joined = self.pool[: self.used].tobytes().decode()
        return joined.replace('""', '"').split("\n")[:-1]


@in_place
def _split_rows(
    text: np.ndarray,
    words: np.ndarray,
    position: int,
    line: int,
    delimiter: int,
    slots: np.ndarray,
    ends: np.ndarray,
    weights: np.ndarray,
    lines: np.ndarray,
) -> tuple[int, int, int, bool]:
    """Fill in where the cells of ends and weights begin and end. Stops at an irregular row."""
    size, rows = len(text), 0
    while position < size and rows < min(len(weights), len(lines)):
        start, breaks, column, filled, ends_found = position, 0, 0, 0, 0
        weights[rows, 0] = weights[rows, 1] = 0
        if _is_comment(text, position):
            position = _next_of(text, words, position, _NEWLINE, _NEWLINE)
        while position < size and text[position] != _NEWLINE:
            begin, end, position, inner_breaks = _next_cell(text, words, position, delimiter)
            if end < begin or (end > begin and column >= len(slots)):
                return rows, start, line, False
            if end > begin:
                filled, breaks, slot = filled + 1, breaks + inner_breaks, slots[column]
                if slot >= 0 and not inner_breaks:
                    if slot < 2:
                        ends[2 * rows + slot, 0], ends[2 * rows + slot, 1] = begin, end
                        ends_found += 1
                    else:
                        weights[rows, 0], weights[rows, 1] = begin, end
            column += 1
        if filled:
            if ends_found < 2:
                return rows, start, line, False
            lines[rows] = line
            rows += 1
        position, line = position + 1, line + breaks + 1
    return rows, position, line, True


@in_place(inline=True)
def _next_cell(
    text: np.ndarray, words: np.ndarray, position: int, delimiter: int
) -> tuple[int, int, int, int]:
    """A cell's begin and end, the position after it, and the line breaks inside its quotes.

    If the quotes are faulty, the end lies before the begin.
    """
    spaced, size, breaks = delimiter == _SPACE, len(text), 0
    while position < size and _is_padding(text[position], -1 if spaced else delimiter):
        position += 1
    begin = closed = position
    if position < size and text[position] == _QUOTE:
        closed, breaks = _past_quotes(text, position)
    stop = end = _next_of(text, words, max(closed, begin), delimiter, _TAB if spaced else delimiter)
    while end > begin and _is_padding(text[end - 1], -1):
        end -= 1
    if stop < size and text[stop] != _NEWLINE:
        stop += 1
    if closed == begin:
        return begin, end, stop, 0
    return begin + 1, end - 1 if end == closed else begin, stop, breaks


@in_place
def _next_of(text: np.ndarray, words: np.ndarray, position: int, first: int, second: int) -> int:
    """Where the next of these two bytes stands, or else the line ends."""
    while position < len(words):
        word = words[np.uint64(position)]
        hits = _flags(word, first) | _flags(word, second) | _flags(word, _NEWLINE)
        if hits:
            # A 1 for each byte below the lowest flag, added up in the top byte.
            below = ((hits ^ (hits - np.uint64(1))) >> np.uint64(8)) & _ONES
            return position + int(np.int64((below * _ONES) >> np.uint64(56)))
        position += 8
    while position < len(text) and text[position] not in (
        np.int64(first),
        np.int64(second),
        np.int64(_NEWLINE),
    ):
        position += 1
    return position


@in_place
def _flags(word: np.uint64, byte: int) -> np.uint64:
    """Sets the top bit of the first of eight bytes that equals `byte`, and none below it."""
    difference = word ^ (_ONES * np.uint64(byte))
    return (difference - _ONES) & ~difference & (_ONES << np.uint64(7))


@in_place
def _is_padding(byte: int, delimiter: int) -> bool:
    return byte <= _SPACE and byte != delimiter and byte in (_SPACE, _TAB, _RETURN)


@in_place
def _is_comment(text: np.ndarray, position: int) -> bool:
    if text[position] == _HASH:
        return position + 1 == len(text) or text[position + 1] <= _SPACE
    return text[position] == _PERCENT


@in_place
def _past_quotes(text: np.ndarray, position: int) -> tuple[int, int]:
    """Where a quoted cell ends, or -1, and how many line breaks it holds."""
    breaks, is_open = 0, False
    while position < len(text) and (is_open or text[position] == _QUOTE):
        is_open ^= text[position] == _QUOTE
        breaks += text[position] == _NEWLINE
        position += 1
    return -1 if is_open else position, breaks


@in_place
def _hash_spans(words: np.ndarray, spans: np.ndarray, keys: np.ndarray) -> int:
    """Returns the bytes that the texts would take, each with a line break."""
    total = 0
    for index in range(len(spans)):
        begin, end = spans[index, 0], spans[index, 1]
        first = second = np.uint64(end - begin) * _MIXERS[1]
        while begin < end:
            # The last word of the file begins before its last cell does.
            place = min(begin, len(words) - 1)
            word = words[np.uint64(place)] >> np.uint64(8 * (begin - place))
            word <<= np.uint64(8 * max(8 - (end - begin), 0))
            first, second = _mix(first ^ word, _MIXERS[0]), _mix(second + word, _MIXERS[1])
            begin += 8
        keys[index, 0], keys[index, 1] = first, second & ~_LOW_HALF
        total += end - spans[index, 0] + 1
    return total


@in_place
def _mix(value: np.uint64, factor: np.uint64) -> np.uint64:
    value = (value ^ value >> np.uint64(32)) * factor
    value = (value ^ value >> np.uint64(29)) * factor
    return value ^ value >> np.uint64(32)


@in_place
def _look_up(
    text: np.ndarray,
    spans: np.ndarray,
    keys: np.ndarray,
    table: np.ndarray,
    pool: np.ndarray,
    count: int,
    used: int,
    numbers: np.ndarray,
) -> tuple[int, int]:
    """A slot holds 64 bits of the key, then 32 more above the text's number from 1."""
    mask = np.uint64(len(table) - 1)
    for index in range(len(spans)):
        prefetch(table, np.int64(keys[min(index + _AHEAD, len(spans) - 1), 0] & mask))
        first, second = keys[index, 0], keys[index, 1]
        slot = first & mask
        while table[slot, 1] and (table[slot, 0] != first or table[slot, 1] & ~_LOW_HALF != second):
            slot = (slot + np.uint64(1)) & mask
        if not table[slot, 1]:
            count += 1
            table[slot, 0], table[slot, 1] = first, second | np.uint64(count)
            for position in range(spans[index, 0], spans[index, 1]):
                pool[used] = text[position]
                used += 1
            pool[used] = _NEWLINE
            used += 1
        numbers[index] = np.int64(table[slot, 1] & _LOW_HALF) - 1
    return count, used


@in_place
def _rehash(old: np.ndarray, table: np.ndarray) -> None:
    mask = np.uint64(len(table) - 1)
    for index in range(len(old)):
        if old[index, 1]:
            slot = old[index, 0] & mask
            while table[slot, 1]:
                slot = (slot + np.uint64(1)) & mask
            table[slot, 0], table[slot, 1] = old[index, 0], old[index, 1]


@in_place
def _parse_numbers(text: np.ndarray, spans: np.ndarray, mark: int, values: np.ndarray) -> bool:
    """False at the first that is not plain. Beyond 15 digits, the last binary one may be off."""
    for row in range(len(spans)):
        position, end = spans[row, 0], spans[row, 1]
        negative = position < end and text[position] == _MINUS
        position += position < end and text[position] in (_MINUS, _PLUS)
        digits, mantissa, exponent, is_fraction = 0, 0, 0, False
        while position < end:
            digit = int(np.int64(text[position])) - _ZERO
            if 0 <= digit <= 9:
                fits = mantissa < 10**17
                mantissa = 10 * mantissa + digit if fits else mantissa
                digits, exponent = digits + 1, exponent + 1 - fits - is_fraction
            elif text[position] == mark and not is_fraction:
                is_fraction = True
            else:
                break
            position += 1
        if position + 1 < end and text[position] in (_SMALL_E, _CAPITAL_E):
            sign, power = -1 if text[position + 1] == _MINUS else 1, 0
            position += 1 + (position + 2 < end and text[position + 1] in (_MINUS, _PLUS))
            while position < end and _ZERO <= text[position] <= _ZERO + 9 and power < 1000:
                power = 10 * power + int(np.int64(text[position])) - _ZERO
                position += 1
            exponent += sign * power
        while mantissa > 2**53 and mantissa % 10 == 0:
            mantissa, exponent = mantissa // 10, exponent + 1
        if position < end or not digits or abs(exponent) > 280:
            return False
        value = mantissa / _POWERS[-exponent] if exponent < 0 else mantissa * _POWERS[exponent]
        values[row] = -value if negative else value
    return True
