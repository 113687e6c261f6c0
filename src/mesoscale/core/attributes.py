"""The attributes of nodes. Of those in Python objects, only plain values are kept."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from numbers import Number
from typing import Any

import numpy as np

# For each attribute, a mapping from the position of a node to its value.
Attributes = dict[str, Any]
# A position or a colour. What is longer is a vector of features.
_LONGEST_TUPLE = 4


def is_plain(value: Any) -> bool:
    if isinstance(value, str | int | float):  # The usual case, and the quickest to test.
        return True
    if isinstance(value, tuple):
        return len(value) <= _LONGEST_TUPLE and all(map(is_plain, value))
    if isinstance(value, datetime.date | np.datetime64):
        return bool(value == value)  # pandas' NaT is a date too.
    return isinstance(value, Number | np.bool_)


def plain_attributes(nodes: Iterable[Mapping[Any, Any]]) -> Attributes:
    attributes: Attributes = {}
    for position, values in enumerate(nodes):
        for name, value in values.items():
            if isinstance(name, str) and is_plain(value):
                attributes.setdefault(name, {})[position] = value
    return attributes


class ColumnValues(Mapping[int, Any]):
    """An array or Series by position, unpacked on first use. What is not plain is None."""

    def __init__(self, column: Any) -> None:
        self._column = column

    @cached_property
    def _values(self) -> list[Any]:
        return [value if is_plain(value) else None for value in self._column.tolist()]

    def __getitem__(self, position: int) -> Any:
        if not 0 <= position < len(self._values):
            raise KeyError(position)
        return self._values[position]

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._column)
