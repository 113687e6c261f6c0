"""Numbering millions of names that are held as bytes of one width, a multiple of eight."""

import numpy as np

from mesoscale.formats.reading.listing import number_integers

_EVERY_BYTE = 0x0101010101010101
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_BLOCK = 2**14


def number_cells(chunks: list[np.ndarray]) -> tuple[list[str], np.ndarray] | None:
    """The different texts in order of appearance, and each cell's position among them.

    The chunks are used up. None if two texts share a hash, or one has a line break.
    """
    width = chunks[0].itemsize
    blocks = [
        words[start : start + _BLOCK]
        for words in (chunk.view("<u8").reshape(-1, width // 8) for chunk in chunks)
        for start in range(0, len(words), _BLOCK)
    ]
    chunks.clear()
    if width == 8 and (values := _as_integers(blocks)) is not None:
        used, positions = number_integers(values)
        return list(map(str, used.tolist())), positions
    words, positions = _number_by_hash(blocks)
    if words is None:
        return None
    # One call decodes them all: each gets a line break, and loses its padding.
    text = np.c_[words.view(np.uint8), np.full(len(words), 10, np.uint8)].ravel()
    texts = text[text != 0].tobytes().decode().split("\n")[:-1]
    return (texts, positions) if len(texts) == len(words) else None


def _number_by_hash(blocks: list[np.ndarray]) -> tuple[np.ndarray | None, np.ndarray]:
    import pandas as pd

    starts = np.cumsum([0, *map(len, blocks)])
    hashes = np.zeros(starts[-1], np.uint64)
    for block, start in zip(blocks, starts, strict=False):
        mixed = hashes[start : start + len(block)]
        for word in block.T:
            mixed ^= word
            mixed *= _GOLDEN
            mixed ^= mixed >> np.uint64(29)
    positions, different = pd.factorize(hashes, size_hint=len(hashes) // 8)
    del hashes
    positions = positions.astype(np.int32)
    words, known = np.empty((len(different), blocks[0].shape[1]), "<u8"), 0
    for block, start in zip(blocks, starts, strict=False):
        places = positions[start : start + len(block)]
        new = np.flatnonzero(places >= known)
        words[places[new]] = block[new]
        known = max(known, places.max() + 1)
        # The mixing of a single word can be undone, so only longer names can collide.
        if block.shape[1] > 1 and not np.array_equal(words.take(places, axis=0), block):
            return None, positions
    return words, positions


def _as_integers(blocks: list[np.ndarray]) -> np.ndarray | None:
    """The values, if every cell is a number written as Python writes it: `007` is not.

    Numbers can index a table, which is several times as fast as hashing them.
    """
    values, start = np.empty(sum(map(len, blocks)), np.int32), 0
    zeros, high = np.uint64(0x30 * _EVERY_BYTE), np.uint64(0xF0 * _EVERY_BYTE)
    for block in blocks:
        cells = block[:, 0]
        length = np.bitwise_count(cells & np.uint64(0x10 * _EVERY_BYTE))
        padding = (64 - 8 * length).astype(np.uint64)
        digits = cells ^ (zeros >> padding)
        stray = (digits | (digits + np.uint64(6 * _EVERY_BYTE))) & high | (digits >> (64 - padding))
        if stray.any() or ((digits.astype(np.uint8) == 0) & (length != 1)).any():
            return None
        # Neighbouring digits are joined into pairs, then fours, then all eight.
        digits <<= padding
        for bits, mask in [(8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)]:
            digits *= np.uint64((10 ** (bits // 8) << bits) + 1)
            digits >>= np.uint64(bits)
            digits &= np.uint64(mask)
        values[start : start + len(cells)] = digits
        start += len(cells)
    return values
