"""The names of nodes as JSON values that keep their types.

Text, numbers, booleans and None stand for themselves, and a list is a tuple. Any other type is an
object with one key, which names the type.
"""

import datetime
import uuid
import warnings
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

# With the way from a subclass, such as an enum, to the plain value.
PLAIN: dict[type, Callable[[Any], Any]] = {str: str.__str__, bool: bool, int: int, float: float}
# By key: the type, and the way to text and back. Subclasses come before their parents.
AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Hashable]]] = {
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "complex": (complex, str, complex),
    "decimal": (Decimal, str, Decimal),
    "fraction": (Fraction, str, Fraction),
    "uuid": (uuid.UUID, str, uuid.UUID),
    "timestamp": (pd.Timestamp, pd.Timestamp.isoformat, pd.Timestamp),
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
        warnings.warn(
            f"Node names that hold a {' or '.join(sorted(set(unknown.values())))} cannot be "
            "stored as they are, so they were saved as text. The nodes keep their order.",
            stacklevel=4,  # the caller of Scan.save
        )
    return packed


def unpack_names(packed: list[Any]) -> list[Hashable]:
    return list(map(_unpacked, packed))


def _packed(name: Any) -> Any:
    if name is None or type(name) in PLAIN:
        return name
    if isinstance(name, np.generic) and name.dtype.kind in "biufcUM":
        return {"numpy": [name.dtype.str, name.item() if name.dtype.kind in "biuU" else str(name)]}
    if isinstance(name, tuple):
        return list(map(_packed, name))
    if isinstance(name, frozenset):
        return {"frozenset": sorted(map(_packed, name), key=repr)}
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
    return AS_TEXT[key][2](content)
