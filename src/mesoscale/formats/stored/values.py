"""The names and attributes of nodes as JSON values that keep their types, and as arrays.

Text, numbers, booleans and None stand for themselves, and a list is a tuple. Any other type is an
object with one key, which names the type.
"""

import datetime
import sys
import uuid
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from mesoscale.core.attributes import Attributes, ColumnValues
from mesoscale.core.errors import warn
from mesoscale.formats.stored.archive import Arrays, Facts

# With the way from a subclass, such as an enum, to the plain value.
PLAIN: dict[type, Callable[[Any], Any]] = {str: str.__str__, bool: bool, int: int, float: float}
# By key: the type, and the way to text and back. Subclasses come before their parents.
AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Hashable]]] = {
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "complex": (complex, str, complex),
    "decimal": (Decimal, str, Decimal),
    "fraction": (Fraction, str, Fraction),
    "uuid": (uuid.UUID, str, uuid.UUID),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
}


class _UnknownTypeError(TypeError):
    pass


def pack_names(nodes: Sequence[Hashable]) -> list[Any]:
    """A name of an unknown type becomes text, with a warning: a refusal could cost a long scan."""
    packed, unknown = [], {}
    for position, node in enumerate(nodes):
        try:
            packed.append(_packed(node))
        except _UnknownTypeError as error:
            packed.append(None)
            unknown[position] = str(error)
    if unknown:
        taken = set(nodes)
        for position in unknown:
            text = str(nodes[position])
            while text in taken:
                text += f" ({position})"
            taken.add(text)
            packed[position] = text
        warn(
            f"Node names that hold a {' or '.join(sorted(set(unknown.values())))} cannot be "
            "stored as they are, so they were saved as text. The nodes keep their order."
        )
    return packed


def unpack_names(packed: list[Any]) -> list[Hashable]:
    return list(map(_unpacked, packed))


def pack_attributes(attributes: Attributes) -> tuple[Facts, Arrays]:
    """Numbers of one type are an array. Any other values are listed once, and an array picks them.

    A value of an unknown type becomes text.
    """
    facts: Facts = {}
    arrays: Arrays = {}
    for number, (name, own) in enumerate(attributes.items()):
        values, facts[name] = list(own.values()), None
        types = set(map(type, values))
        column = np.array(values) if types in ({float}, {int}, {bool}) else None
        if column is None or not (column.dtype.kind in "ib" or types == {float}):
            codes: dict[tuple[type, Hashable], int] = {}
            keys = ((type(v), v if isinstance(v, Hashable) else str(v)) for v in values)
            column = np.fromiter((codes.setdefault(key, len(codes)) for key in keys), np.int32)
            facts[name] = [_packed_or_text(value) for _, value in codes]
        arrays[f"attributes/{number}/values"] = column
        if list(own) != list(range(len(own))):
            arrays[f"attributes/{number}/nodes"] = np.fromiter(own, np.int32)
    return facts, arrays


def unpack_attributes(facts: Facts, arrays: Arrays) -> Attributes:
    attributes: Attributes = {}
    for number, (name, listed) in enumerate(facts.items()):
        column = arrays[f"attributes/{number}/values"]
        if listed is not None:
            column = np.fromiter(map(_unpacked, listed), object)[column]
        if (nodes := arrays.get(f"attributes/{number}/nodes")) is None:
            attributes[name] = ColumnValues(column)
        else:
            attributes[name] = dict(zip(nodes.tolist(), column.tolist(), strict=True))
    return attributes


def _packed_or_text(value: Any) -> Any:
    try:
        return _packed(value)
    except _UnknownTypeError:
        return str(value)


def _packed(name: Any) -> Any:
    if name is None or type(name) in PLAIN:
        return name
    if isinstance(name, np.generic) and name.dtype.kind in "biufcUM":
        return {"numpy": [name.dtype.str, name.item() if name.dtype.kind in "biuU" else str(name)]}
    if isinstance(name, tuple):
        return list(map(_packed, name))
    if isinstance(name, frozenset):
        return {"frozenset": sorted(map(_packed, name), key=repr)}
    # Whoever holds one has imported pandas, which is too slow to import in every job.
    if (pandas := sys.modules.get("pandas")) and isinstance(name, pandas.Timestamp):
        return {"timestamp": name.isoformat()}
    for key, (kind, as_text, _) in AS_TEXT.items():
        if isinstance(name, kind):
            return {key: as_text(name)}
    for kind, as_plain in PLAIN.items():
        if isinstance(name, kind):
            return as_plain(name)
    raise _UnknownTypeError(type(name).__name__)


def _unpacked(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_unpacked, value))
    if not isinstance(value, dict):
        return value
    [(key, content)] = value.items()
    if key == "numpy":
        return np.array(content[1], content[0]).flat[0]
    if key == "frozenset":
        return frozenset(map(_unpacked, content))
    if key == "timestamp":
        import pandas as pd

        return pd.Timestamp(content)
    return AS_TEXT[key][2](content)
