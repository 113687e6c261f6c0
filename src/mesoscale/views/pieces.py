"""Writing millions of rows as text.

Each distinct piece of text is made once, and a table is an array of references to its pieces, so
no string is made for a cell or for a row.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from mesoscale.formats.files import PathLike, atomic_path

PIECES_AT_ONCE = 2**18


def pieces(texts: Iterable[str]) -> np.ndarray:
    return np.fromiter(texts, object)


def number_pieces(values: np.ndarray, text: Callable[[Any], str], missing: str = "") -> np.ndarray:
    """`text` of each value, and `missing` for NaN."""
    distinct, which = np.unique(values, return_inverse=True)
    return pieces(text(value) if value == value else missing for value in distinct.tolist())[which]


def row_blocks(rows: int, columns: int) -> Iterator[slice]:
    step = max(1, PIECES_AT_ONCE // columns)
    return (slice(start, start + step) for start in range(0, rows, step))


def joined(columns: Sequence[np.ndarray], end: str) -> str:
    """Row after row, each closed by `end`. A two-dimensional array gives several columns."""
    ends = np.empty(len(columns[0]), object)
    ends.fill(end)
    return "".join(np.column_stack([*columns, ends]).ravel().tolist())


def write_blocks(path: PathLike, blocks: Iterable[str], encoding: str = "utf-8") -> None:
    with (
        atomic_path(path) as partial,
        partial.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        file.writelines(blocks)
