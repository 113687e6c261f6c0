"""Chebyshev series whose terms are symmetric matrices, summed for many τ at once.

The series of all τ have the same terms and differ in their coefficients alone. Each is summed on
its own and in rising order, so its bits do not depend on the others.

A triangle holds a symmetric matrix: its strips one after another, each from the diagonal down and
padded to whole square tiles.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from mesoscale.core.jit import add_row, in_place, store_row, zero_row
from mesoscale.engines.dense.strips import WIDTH, Links, fetch, next_term

# The sums are read and written once for this many terms.
TERMS_KEPT = 8


class Sums(NamedTuple):
    coefficients: np.ndarray  # a row for each series, as wide as the longest
    lengths: np.ndarray
    triangles: np.ndarray


@in_place
def padded(nodes: int) -> int:
    return (nodes + WIDTH - 1) // WIDTH * WIDTH


@in_place
def strip_start(nodes: int, left: int) -> int:
    """The row of a triangle that holds entry (left, left)."""
    before = left // WIDTH
    return before * padded(nodes) - WIDTH * before * (before - 1) // 2


@in_place
def sum_kernels(h: Links, sums: Sums, lefts: np.ndarray, terms: np.ndarray) -> None:
    """The series in a symmetric H, in the strips at `lefts`. `terms` is room for strips."""
    nodes, longest = terms.shape[1], sums.coefficients.shape[1]
    for left in lefts:
        _clear(terms[0])
        _clear(terms[-1])
        for j in range(min(WIDTH, nodes - left)):
            terms[0, left + j, j] = 1
        for first in range(0, longest, TERMS_KEPT):
            for order in range(max(first, 1), min(first + TERMS_KEPT, longest)):
                slot = order % TERMS_KEPT
                next_term(h, order, terms[slot - 1], terms[slot - 2], terms[slot])
            _add_terms(sums, first, terms, left, strip_start(nodes, left) - left)


@in_place
def sum_correlations(half: Links, sums: Sums, terms: np.ndarray, strips: np.ndarray) -> None:
    """The series in the map X → (H X + X Hᵀ) / 2, applied to the identity.

    `half` is H / 2. `terms` is room for triangles, and `strips` for three padded strips.
    """
    nodes, longest = len(half.starts) - 1, sums.coefficients.shape[1]
    for room in (terms[0], terms[-1], strips[1], strips[2]):
        _clear(room)
    for i in range(nodes):
        terms[0, strip_start(nodes, i - i % WIDTH) + i % WIDTH, i % WIDTH] = 1
    for first in range(0, longest, TERMS_KEPT):
        for order in range(max(first, 1), min(first + TERMS_KEPT, longest)):
            slot = order % TERMS_KEPT
            _next_triangle(half, order, terms[slot - 1], terms[slot - 2], terms[slot], strips)
        _add_terms(sums, first, terms, np.int64(0), np.int64(0))


@in_place
def unfold(triangle: np.ndarray, factor: float, out: np.ndarray) -> None:
    """out = factor times the matrix that `triangle` holds, symmetric to the last bit."""
    nodes = len(out)
    for left in range(0, nodes, WIDTH):
        width = index(min(WIDTH, nodes - left))
        for top in range(left, nodes, WIDTH):
            tile, height = _tile(triangle, nodes, top, left), index(min(WIDTH, nodes - top))
            for i in range(height):
                fetch(out, top + WIDTH + int(i), left)
                for j in range(width):
                    out[index(top) + i, index(left) + j] = factor * tile[i, j]
            for j in range(width):
                # A tile on the diagonal holds both halves, which differ by rounding.
                for i in range(j if top == left else index(0), height):
                    out[index(left) + j, index(top) + i] = factor * tile[i, j]


@in_place
def _next_triangle(
    half: Links,
    order: int,
    last: np.ndarray,
    older: np.ndarray,
    out: np.ndarray,
    strips: np.ndarray,
) -> None:
    """out = P + Pᵀ - older, where P = half last."""
    nodes = len(half.starts) - 1
    whole, product, zeros = strips[0], strips[1], strips[2]
    for left in range(0, nodes, WIDTH):
        shift = strip_start(nodes, left) - left
        for top in range(0, left, WIDTH):
            tile, mirrored = _tile(last, nodes, left, top), whole[top:]
            for i in range(WIDTH):
                for j in range(WIDTH):
                    mirrored[j, i] = tile[i, j]
        for i in range(left, nodes):
            store_row(add_row(zero_row(last), 1.0, last, shift + i), whole, i)
        next_term(half, order, whole[:nodes], zeros, product)
        for i in range(left, len(product)):
            total = add_row(zero_row(out), 1.0, product, i)
            store_row(add_row(total, -1.0, older, shift + i), out, shift + i)
        for top in range(0, left + 1, WIDTH):
            tile, mirrored = _tile(out, nodes, left, top), product[top:]
            for i in range(WIDTH):
                for j in range(WIDTH):
                    tile[i, j] += mirrored[j, i]


@in_place
def _add_terms(sums: Sums, first: int, terms: np.ndarray, start: int, shift: int) -> None:
    """Those of the orders from `first`, from row `start`. A sum's rows lie `shift` further down."""
    rows = terms.shape[1]
    stacked = terms.reshape((TERMS_KEPT * rows, WIDTH))
    for top in range(start, rows, WIDTH):
        for k in range(len(sums.lengths)):
            factors = sums.coefficients[k, first : min(first + TERMS_KEPT, sums.lengths[k])]
            if len(factors) == 0:
                continue
            triangle = sums.triangles[k]
            for i in range(top, min(top + WIDTH, rows)):
                total = zero_row(triangle)
                if first:
                    total = add_row(total, 1.0, triangle, shift + i)
                for slot in range(len(factors)):
                    total = add_row(total, factors[slot], stacked, slot * rows + i)
                store_row(total, triangle, shift + i)


@in_place(inline=True)
def _tile(triangle: np.ndarray, nodes: int, top: int, left: int) -> np.ndarray:
    return triangle[strip_start(nodes, left) + top - left :]


@in_place
def _clear(strip: np.ndarray) -> None:
    for i in range(len(strip)):
        store_row(zero_row(strip), strip, i)
