"""Columns of text in pyarrow: split from plain lines, then numbered or read as numbers.

`pa.array` and `to_numpy` are avoided: they import pandas, which takes longer than a million rows.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from mesoscale.formats.reading.listing import first_uses
from mesoscale.formats.reading.tables.delimiters import SPACE

_GROUPS = 16
_MAY_BE_COMMENT = re.compile(rb"\n[ \t]*(?:#[\s#!=*-]|%|//\s|```)")


def split_plain(
    block: bytes, delimiter: str, width: int, wanted: list[int]
) -> list[pa.Array] | None:
    """The wanted columns, if each line is a row of the same cells with those filled."""
    block = block if block.endswith(b"\n") else block + b"\n"
    if b"\r" in block:
        block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
    if any(mark in block for mark in b"#%/`") and _MAY_BE_COMMENT.search(b"\n" + block):
        return None
    tidy = _single_spaced(block) if delimiter == SPACE else block
    if b"\r" in block or (b'"' in block and not (tidy == block and _well_quoted(block, delimiter))):
        return None
    try:
        table = csv.read_csv(
            pa.BufferReader(tidy),
            csv.ReadOptions(
                use_threads=False, block_size=len(tidy) + 1, autogenerate_column_names=True
            ),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            csv.ConvertOptions(
                check_utf8=False,
                column_types={f"f{index}": pa.string() for index in range(width)},
                null_values=[""],
            ),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_columns <= max(wanted) or set(table.schema.types[width:]) - {pa.null()}:
        return None
    columns = [table[index].chunk(0) for index in wanted]
    if any(pad in tidy for pad in {b" ", b"\t"} - {delimiter.encode()}):
        columns = list(map(pc.ascii_trim_whitespace, columns))
    return columns if all(_lengths(column).all() for column in columns) else None


def _single_spaced(block: bytes) -> bytes:
    block = block.replace(b"\t", b" ").lstrip(b" ")
    text = np.frombuffer(block, np.uint8)
    gaps = text <= ord(" ")
    if not (gaps[1:] & gaps[:-1]).any():
        return block
    surplus = (text[1:] == ord(" ")) & ((text[:-1] == ord(" ")) | (text[:-1] == ord("\n")))
    return text[np.r_[True, ~surplus]].tobytes().replace(b" \n", b"\n")


def _well_quoted(block: bytes, delimiter: str) -> bool:
    """Whether quotes only enclose whole cells on one line, on which all parsers agree."""
    end = rf"\x{ord(delimiter):02x}\n"
    cells = rf'^(?:(?:"(?:[^"\n]|"")*"|[^"{end}]*)[{end}])*$'
    return pc.match_substring_regex(as_column([block]), cells)[0].as_py()


def as_column(cells: list[bytes]) -> pa.Array:
    offsets = np.cumsum([0, *map(len, cells)], dtype=np.int32)
    return _array(pa.string(), len(cells), offsets, b"".join(cells))


def _array(type: pa.DataType, size: int, *buffers: np.ndarray | bytes) -> pa.Array:
    return pa.Array.from_buffers(type, size, [None, *map(pa.py_buffer, buffers)])


def numbered(*columns: list[pa.Array]) -> tuple[list[str], np.ndarray]:
    """The different texts in order of appearance, row by row, and each cell's position among them.

    No cell may be empty. Each column comes in pieces, which are taken away to free their memory.
    """
    cells = pa.chunked_array([piece for column in columns for piece in column if len(piece)])
    numbers = _as_whole_numbers(cells)
    texts, codes = _encoded(cells) if numbers is None else _ranked(numbers)
    del cells, numbers
    _free(*columns)
    codes = np.stack(np.split(codes, len(columns)), axis=1)
    used, _ = first_uses(codes.ravel())
    positions = np.empty(used.max() + 1, np.int32)
    positions[used] = np.arange(len(used))
    names = texts.take(_array(pa.int32(), len(used), used)).cast(pa.string())
    return names.to_pylist(), positions[codes]


def _as_whole_numbers(cells: pa.ChunkedArray) -> np.ndarray | None:
    """None if one is large, or would lose its spelling as `007` would."""
    numbers = []
    for piece in cells.chunks:
        try:
            numbers.append(np.from_dlpack(piece.cast(pa.uint32())))
        except pa.ArrowInvalid:
            return None
        if (_lengths(piece.filter(pc.starts_with(piece, "0"))) > 1).any():
            return None
    return np.concatenate(numbers)


def _ranked(numbers: np.ndarray) -> tuple[pa.Array, np.ndarray]:
    """Whole numbers need no hashing: small ones are their own codes, and others sort fast."""
    if numbers.max() <= len(numbers):
        distinct, codes = np.arange(numbers.max() + 1, dtype=np.uint32), numbers.view(np.int32)
    else:
        keys = numbers.astype(np.uint64) << 32
        keys |= np.arange(len(keys), dtype=np.uint32)
        keys.sort()
        places, rising = keys.astype("<u8", copy=False).view("<u4").reshape(-1, 2).T
        is_new = np.r_[True, rising[1:] != rising[:-1]]
        distinct, codes = rising[is_new], np.empty(len(keys), np.int32)
        codes[places] = np.cumsum(is_new, dtype=np.int32) - 1
    return _array(pa.uint32(), len(distinct), distinct), codes


def _encoded(cells: pa.ChunkedArray) -> tuple[pa.Array, np.ndarray]:
    """In groups by a checksum. Their tables fit the cache, so this takes less than half as long."""
    groups = np.concatenate(list(map(_checksums, cells.chunks))) % _GROUPS
    texts: list[pa.Array] = []
    codes = np.empty(len(cells), np.int32)
    for group in range(_GROUPS):
        if len(places := np.flatnonzero(members := groups == group)):
            mask = _array(pa.bool_(), len(cells), np.packbits(members, bitorder="little"))
            pieces = cells.filter(mask).dictionary_encode().chunks
            indices = np.concatenate([np.from_dlpack(piece.indices) for piece in pieces])
            codes[places] = indices + sum(map(len, texts))
            texts.append(pieces[0].dictionary)
    return pa.concat_arrays(texts), codes


def _checksums(piece: pa.Array) -> np.ndarray:
    _, offsets, data = piece.buffers()
    bounds = np.frombuffer(offsets, np.int32, len(piece) + 1)
    return np.add.reduceat(np.frombuffer(data, np.uint8, bounds[-1]), bounds[:-1], dtype=np.uint8)


def _lengths(piece: pa.Array) -> np.ndarray:
    return np.from_dlpack(pc.binary_length(piece))


def plain_numbers(column: list[pa.Array], mark: str) -> np.ndarray | None:
    """None unless all are finite, and have this decimal mark or none. Then it frees the column."""
    try:
        numbers = np.concatenate([_as_floats(piece, mark) for piece in column])
    except pa.ArrowInvalid:
        return None
    if not np.isfinite(numbers).all():
        return None
    _free(column)
    return numbers


def _as_floats(piece: pa.Array, mark: str) -> np.ndarray:
    if mark == ",":
        piece = pc.replace_substring(pc.replace_substring(piece, ".", "?"), ",", ".")
    return np.from_dlpack(piece.cast(pa.float64()))


def _free(*columns: list[pa.Array]) -> None:
    for column in columns:
        column.clear()
    pa.default_memory_pool().release_unused()
