"""From a list of edges to an undirected network with one weighted edge a pair."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from mesoscale.core.network import About, Edges, Network
from mesoscale.formats.phrases import counted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing
from mesoscale.formats.reading.signs import has_unit_diagonal, noise_level, settle_signs
from mesoscale.kinds import network_of

# A step in the sixth digit, which is as many as %g writes.
_ROUNDING = 1e-5
# Rounding turns some correlations into 0; a threshold turns most of them.
_FULL = 0.75
# Rows that fit in the cache.
_BLOCK = 2**15


class _Merged(NamedTuple):
    ends: np.ndarray
    weights: np.ndarray
    sentence: str
    symmetric: bool = True
    """Whether no pair's two directions disagree."""


def merge(document: Document, listing: Listing) -> Network:
    ties = _count_ties(listing) if has_unit_diagonal(listing) else None
    size, options = len(listing.nodes), document.options
    full = ties is not None and ties >= _FULL * size * (size - 1) / 2
    changed = (
        options.negative in ("drop", "absolute") or options.weight is False or options.repeated
    )
    as_given = _as_matrix(listing) if full and changed else None
    zeros = _settle_weights(document, listing)
    if not (listing.ends[:, 0] != listing.ends[:, 1]).any():
        detail = (
            ", only self-loops" if len(listing.ends) else " with a weight above 0" if zeros else ""
        )
        raise document.error(f"the network has no edges{detail}.")
    with np.errstate(over="ignore", invalid="ignore"):
        ends, weights, sentence, symmetric = _merge(listing, document.options.repeated)
        if listing.weights is not None and not np.isfinite(2 * np.abs(weights).sum()):
            raise document.error("the weights are too large to add up. Scale them down.")
    if listing.directed:
        document.warnings.append(f"The method ignores directions. {sentence}")
    correlations = full and symmetric
    kept = weights != 0  # Signed weights can cancel.
    if ties is not None and symmetric:
        kept &= ends[:, 0] != ends[:, 1]
        _note_diagonal(document, correlations)
    if not kept.all():
        ends, weights = ends[kept], weights[kept]
        if not (ends[:, 0] != ends[:, 1]).any():
            raise document.error("the network has no edges: the signed weights cancel.")
    notes = opening_notes(document, listing.format, listing.weights_from)
    if zeros:
        notes.append(f"Left out {counted(zeros, 'edge')} of weight 0.")
    edges = Edges(np.ascontiguousarray(ends, dtype=np.int32), weights)
    adjacency = edges.adjacency(size)
    if correlations and as_given is None:
        as_given = adjacency.toarray()
    about = About(
        [*notes, sentence],
        document.warnings,
        attributes=listing.attributes,
        sides=_sides(listing),
        correlations=as_given if correlations else None,
        listed_pairs=edges.pairs,
    )
    arcs = _arcs(listing, options.repeated) if listing.directed else None
    return network_of(adjacency, listing.nodes, about, arcs)


def _sides(listing: Listing) -> np.ndarray | None:
    """None unless every edge joins the two."""
    sides = listing.sides
    return None if sides is None or np.equal(*sides[listing.ends].T).any() else sides


def _arcs(listing: Listing, repeated: str | None) -> sparse.csr_array | None:
    """The weight from each row to each column. None if that is symmetric."""
    ends, size = listing.ends.astype(np.int64), len(listing.nodes)
    weights = np.ones(len(ends)) if listing.weights is None else listing.weights
    if listing.undirected is not None:
        both = listing.undirected & (ends[:, 0] != ends[:, 1])
        ends, weights = np.r_[ends, ends[both, ::-1]], np.r_[weights, weights[both]]
    keys = ends[:, 0] * size + ends[:, 1]
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    rule = repeated or ("max" if listing.weights is None else "sum")
    merged = (np.maximum if rule == "max" else np.add).reduceat(weights[order], starts)
    if rule == "mean":
        merged /= np.diff(starts, append=len(order))
    arcs = sparse.csr_array((merged, tuple(ends[order[starts]].T)), shape=(size, size))
    arcs.eliminate_zeros()
    return arcs if (arcs != arcs.T).nnz else None


def opening_notes(document: Document, format: str, weights_from: str) -> list[str]:
    weights = f"Weights come from {weights_from}." if weights_from else "The edges have no weights."
    if document.options.weight is False:
        weights = "Weights are ignored, as set."
    return [f"Read as {format}.", *document.notes, weights]


def _count_ties(listing: Listing) -> int:
    """How many pairs of different nodes have a weight other than 0."""
    linked = (listing.ends[:, 0] != listing.ends[:, 1]) & (listing.weights != 0)
    keys = np.sort(_pair_keys(listing.ends[linked], len(listing.nodes)))
    return int(np.count_nonzero(np.diff(keys, prepend=-1)))


def _as_matrix(listing: Listing) -> np.ndarray:
    """Symmetric, whichever triangles are listed, and with a diagonal of 0."""
    matrix = np.zeros((len(listing.nodes),) * 2)
    matrix[listing.ends.max(axis=1), listing.ends.min(axis=1)] = listing.weights
    np.fill_diagonal(matrix, 0)
    return matrix + matrix.T


def _note_diagonal(document: Document, correlations: bool) -> None:
    if correlations:
        document.notes.append("It is a correlation matrix: its diagonal of ones is left out.")
    else:
        document.warnings.append(
            "The diagonal of ones was left out, as that of a correlation matrix with a threshold. "
            "It would have given every node a self-loop."
        )


def _settle_weights(document: Document, listing: Listing) -> int:
    """Settle the signs and leave out the edges of weight 0. Returns how many were listed as 0."""
    if listing.weights is None:
        return 0
    zeros = len(listing.weights) - np.count_nonzero(listing.weights)
    # A matrix comes with its entries even if weights are ignored, since they say what is an edge.
    ignored = document.options.weight is False
    if not ignored or document.options.negative:
        listing.weights = settle_signs(document, listing, listing.weights)
    if not listing.weights.all():
        listing.take(listing.weights != 0)
    if ignored:
        listing.weights = np.sign(listing.weights)
        if document.options.negative != "signed":
            listing.weights = None
    return int(zeros)


def _pair_keys(ends: np.ndarray, nodes: int) -> np.ndarray:
    keys = np.empty(len(ends), np.int64)
    for start in range(0, len(ends), _BLOCK):
        block, (first, second) = keys[start : start + _BLOCK], ends[start : start + _BLOCK].T
        np.minimum(first, second, out=block)
        block *= nodes
        block += np.maximum(first, second)
    return keys


def _sorted_with_order(keys: np.ndarray, bound: int) -> tuple[np.ndarray, np.ndarray]:
    """A stable sort. Sorting keys that carry their position is many times faster than argsort."""
    bits = len(keys).bit_length()
    if bound << bits > 2**64:
        order = np.argsort(keys, kind="stable")
        return keys[order], order
    packed, shift = keys.view(np.uint64), np.uint64(bits)
    packed <<= shift
    packed |= np.arange(len(keys), dtype=np.uint32)
    packed.sort()
    order = packed.astype(np.uint32).view(np.int32)
    order &= (1 << bits) - 1
    packed >>= shift
    return packed, order


def _merge(listing: Listing, override: str | None) -> _Merged:
    ends, size = listing.ends, len(listing.nodes)
    keys, order = _sorted_with_order(_pair_keys(ends, size), size * size)
    repeats = keys[1:] == keys[:-1]
    del keys
    if not repeats.any():
        weights = np.ones(len(ends)) if listing.weights is None else listing.weights
        sentence = "Edges are taken as undirected. No pair is listed twice, so none were merged."
        return _Merged(ends, weights, sentence)

    is_first = np.r_[True, ~repeats]
    if listing.undirected is None or not listing.undirected.any():
        # Pairs that are listed once need no work, and are usually nearly all or none.
        repeated = np.flatnonzero(~is_first | np.r_[repeats, False])
        order, is_first = order.take(repeated), is_first.take(repeated)
    starts = np.flatnonzero(is_first)
    rising = np.less_equal(*ends.take(order, axis=0).T)
    listed = np.diff(starts, append=len(order))
    up = np.add.reduceat(rising, starts, dtype=np.int32)
    down = listed - up
    found = [
        f"{counted(int(np.count_nonzero(pairs)), 'pair')} listed {how}"
        for pairs, how in [
            ((up > 0) & (down > 0), "both ways"),
            ((up > 1) | (down > 1), "repeatedly"),
        ]
        if pairs.any()
    ]
    first = order.take(starts)
    symmetric = True
    if override:
        weights = np.ones(len(order)) if listing.weights is None else listing.weights.take(order)
        merged = (np.maximum if override == "max" else np.add).reduceat(weights, starts)
        merged = merged / listed if override == "mean" else merged
        rule = f"each pair has the {override} of its weights, as set"
    elif listing.weights is None:
        merged, rule = None, "each pair counts once"
    else:
        merged, symmetric = _add_directions(listing, order, starts, rising, listed)
        rule = (
            "the two directions always have equal weights, so they count once"
            if symmetric
            else "their weights are added up"
        )
    kept = np.ones(len(ends), bool)
    kept[order] = False
    kept[first] = True
    if merged is None:
        weights = np.ones(np.count_nonzero(kept))
    else:
        weights = np.ones(len(ends)) if listing.weights is None else listing.weights.copy()
        weights[first] = merged
        weights = weights[kept]
    sentence = f"Edges are taken as undirected, with {' and '.join(found)}: {rule}."
    return _Merged(_rows_of(ends, kept), weights, sentence, symmetric)


def _rows_of(ends: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """As single numbers, pairs are selected several times as fast."""
    pairs = np.ascontiguousarray(ends, np.int32).view(np.int64).ravel()
    return pairs[kept].view(np.int32).reshape(-1, 2)


def _add_directions(
    listing: Listing, order: np.ndarray, starts: np.ndarray, rising: np.ndarray, listed: np.ndarray
) -> tuple[np.ndarray, bool]:
    """One weight a pair, and whether the two directions of every pair agree."""
    assert listing.weights is not None
    weights = listing.weights.take(order)
    loops = listing.ends[:, 0] == listing.ends[:, 1]
    loop = loops.take(order.take(starts))
    all_listed = np.count_nonzero(~loops) == np.count_nonzero(~loops.take(order))
    up, down = rising, ~rising
    if listing.undirected is not None and listing.undirected.any():
        both = listing.undirected.take(order)
        # Only where directed edges answer each other does it matter how others are counted.
        answered = [np.logical_or.reduceat(way & ~both, starts) for way in (up, down)]
        if (answered[0] & answered[1]).any():
            up, down = up | both, down | both
    there, back = (np.add.reduceat(weights * way, starts) for way in (up, down))
    back[loop] = 0
    agree = loop | (np.abs(there - back) <= _ROUNDING * np.abs(there) + noise_level(weights))
    if not (all_listed and agree.all()):
        return there + back, False
    merged = np.where((there == 0) | (back == 0), there + back, there + (back - there) / 2)
    # Writing every edge both ways writes a self-loop twice.
    twice = np.flatnonzero(loop & (listed == 2))
    merged[twice[weights[starts[twice]] == weights[starts[twice] + 1]]] /= 2
    return merged, True
