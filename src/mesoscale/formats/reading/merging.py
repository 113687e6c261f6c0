"""From a list of edges to a network: one weight a pair, and beside it the directions."""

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


class _Merged(NamedTuple):
    edges: Edges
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
    with np.errstate(over="ignore", invalid="ignore"):
        (ends, weights), sentence, symmetric = _merge_pairs(listing, options.repeated)
        if listing.weights is not None and not np.isfinite(2 * np.abs(weights).sum()):
            raise document.error("the weights are too large to add up. Scale them down.")
    if directed := np.any(listing.directed):
        document.warnings.append(f"The method ignores directions. {sentence}")
    correlations = full and symmetric
    kept = weights != 0  # Signed weights can cancel.
    if ties is not None and symmetric:
        kept &= ends[:, 0] != ends[:, 1]
        if directed:
            listing.take(listing.ends[:, 0] != listing.ends[:, 1])
        _note_diagonal(document, correlations)
    if not kept.all():
        ends, weights = ends[kept], weights[kept]
        if not (ends[:, 0] != ends[:, 1]).any():
            raise document.error("the network has no edges: the signed weights cancel.")
    notes = opening_notes(document, listing.format, listing.weights_from)
    if zeros:
        notes.append(f"Left out {counted(zeros, 'edge')} of weight 0.")
    ends = np.ascontiguousarray(ends, dtype=np.int32)
    adjacency = Edges(ends, weights).adjacency(size)
    if correlations and as_given is None:
        as_given = adjacency.toarray()
    about = About(
        [*notes, sentence],
        document.warnings,
        attributes=listing.attributes,
        sides=_sides(listing),
        correlations=as_given if correlations else None,
        listed_pairs=ends,
    )
    arcs = _arcs(listing, options.repeated) if directed else None
    return network_of(adjacency, listing.nodes, about, arcs)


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
    zeros = 0
    if listing.weights is not None:
        zeros = len(listing.weights) - int(np.count_nonzero(listing.weights))
        # A matrix has its entries even if weights are ignored, since they say what is an edge.
        ignored = document.options.weight is False
        if not ignored or document.options.negative:
            listing.weights = settle_signs(document, listing, listing.weights)
        if not listing.weights.all():
            listing.take(listing.weights != 0)
        if ignored:
            signed = document.options.negative == "signed"
            listing.weights = np.sign(listing.weights) if signed else None
    if not (listing.ends[:, 0] != listing.ends[:, 1]).any():
        detail = (
            ", only self-loops" if len(listing.ends) else " with a weight above 0" if zeros else ""
        )
        raise document.error(f"the network has no edges{detail}.")
    return zeros


def _sides(listing: Listing) -> np.ndarray | None:
    """Those that are declared, or marked as networkx and igraph do, if every edge joins the two."""
    candidates = [] if listing.sides is None else [listing.sides]
    for name in ("bipartite", "type"):
        marks = list(map(str, listing.attributes.get(name, {}).values()))
        is_mark = len(set(marks)) == 2 if name == "bipartite" else set(marks) == {"False", "True"}
        if is_mark and len(marks) == len(listing.nodes):
            candidates.append(np.array(marks) == max(marks))
    source, target = listing.ends.T
    return next((sides for sides in candidates if (sides[source] != sides[target]).all()), None)


class _Repeats:
    """The edges that share their key with others: a group for each key, in the order listed.

    Sparse matrices would add them up too, but lose that order, and with it the sums' last digits.
    """

    def __init__(self, keys: np.ndarray, with_single: bool = False) -> None:
        """`keys` are used up. `with_single` makes groups of one from the other edges."""
        bits = len(keys).bit_length()
        if int(keys.max()).bit_length() + bits < 64:
            # Sorting keys that carry their position is ten times as fast as a stable argsort.
            keys <<= bits
            keys |= np.arange(len(keys))
            keys.sort()
            order = keys & ((1 << bits) - 1)
            keys >>= bits
        else:
            order = np.argsort(keys, kind="stable")
            keys = keys[order]
        is_first = np.r_[True, keys[1:] != keys[:-1], True]
        grouped = ~(is_first[:-1] & is_first[1:]) | with_single
        self.rows, self.starts = order[grouped], np.flatnonzero(is_first[:-1][grouped])
        self.sizes = np.diff(self.starts, append=len(self.rows))

    def total(self, values: np.ndarray) -> np.ndarray:
        """For each group, from a value for each of `rows`."""
        return np.add.reduceat(values, self.starts)

    def combined(self, weights: np.ndarray | None, rule: str) -> np.ndarray:
        if weights is None:
            return self.sizes if rule == "sum" else np.ones(len(self.sizes))
        if rule == "max":
            return np.maximum.reduceat(weights[self.rows], self.starts)
        return self.total(weights[self.rows]) / (self.sizes if rule == "mean" else 1)

    def edges(self, ends: np.ndarray, weights: np.ndarray | None, merged: np.ndarray) -> Edges:
        """With each group as one edge of the weight `merged`, where it is first listed."""
        first, kept = self.rows[self.starts], np.ones(len(ends), bool)
        kept[self.rows] = False
        kept[first] = True
        weights = np.ones(len(ends)) if weights is None else weights.copy()
        weights[first] = merged
        return Edges(ends.compress(kept, axis=0), weights[kept])


def _pair_keys(ends: np.ndarray, nodes: int) -> np.ndarray:
    return np.minimum(*ends.T, dtype=np.int64) * nodes + np.maximum(*ends.T)


def _merge_pairs(listing: Listing, repeated: str | None) -> _Merged:
    ends, weights = listing.ends, listing.weights
    mixed = listing.undirected is not None and bool(listing.undirected.any())
    repeats = _Repeats(_pair_keys(ends, len(listing.nodes)), with_single=mixed)
    if not (repeats.sizes > 1).any():
        sentence = "Edges are taken as undirected. No pair is listed twice, so none were merged."
        return _Merged(Edges(ends, np.ones(len(ends)) if weights is None else weights), sentence)
    rising = np.less_equal(*ends.take(repeats.rows, axis=0).T)
    up = repeats.total(rising)
    down = repeats.sizes - up
    pairs = {"both ways": (up > 0) & (down > 0), "repeatedly": (up > 1) | (down > 1)}
    found = [
        f"{counted(some.sum(), 'pair')} listed {how}" for how, some in pairs.items() if some.any()
    ]
    symmetric = True
    if repeated:
        merged = repeats.combined(weights, repeated)
        rule = f"each pair has the {repeated} of its weights, as set"
    elif weights is None:
        merged, rule = repeats.combined(None, "max"), "each pair counts once"
    else:
        merged, symmetric = _add_directions(listing, repeats, weights[repeats.rows], rising)
        rule = (
            "the two directions always have equal weights, so they count once"
            if symmetric
            else "their weights are added up"
        )
    sentence = f"Edges are taken as undirected, with {' and '.join(found)}: {rule}."
    return _Merged(repeats.edges(ends, weights, merged), sentence, symmetric)


def _add_directions(
    listing: Listing, repeats: _Repeats, weights: np.ndarray, rising: np.ndarray
) -> tuple[np.ndarray, bool]:
    """One weight a pair, and whether the two directions of every pair agree."""
    rows, starts = repeats.rows, repeats.starts
    loops = listing.ends[:, 0] == listing.ends[:, 1]
    loop = loops[rows[starts]]
    all_listed = np.count_nonzero(~loops) == repeats.sizes[~loop].sum()
    up, down = rising, ~rising
    if listing.undirected is not None:
        both = listing.undirected[rows]
        # Only where directed edges answer each other does it matter how others are counted.
        if ((repeats.total(up & ~both) > 0) & (repeats.total(down & ~both) > 0)).any():
            up, down = up | both, down | both
    there, back = repeats.total(weights * up), repeats.total(weights * down)
    back[loop] = 0
    agree = loop | (np.abs(there - back) <= _ROUNDING * np.abs(there) + noise_level(weights))
    if not (all_listed and agree.all()):
        return there + back, False
    merged = np.where((there == 0) | (back == 0), there + back, there + (back - there) / 2)
    # Writing every edge both ways writes a self-loop twice.
    twice = np.flatnonzero(loop & (repeats.sizes == 2))
    merged[twice[weights[starts[twice]] == weights[starts[twice] + 1]]] /= 2
    return merged, True


def _arcs(listing: Listing, repeated: str | None) -> sparse.csr_array | None:
    """The weight from each row to each column. None if that is symmetric."""
    ends, weights, size = listing.ends, listing.weights, len(listing.nodes)
    both_ways = ~np.broadcast_to(listing.directed, len(ends))
    if listing.undirected is not None:
        both_ways |= listing.undirected
    # Each reverse follows its edge, so that the two directions add up in the same order.
    copies = 1 + (both_ways & (ends[:, 0] != ends[:, 1]))
    if len(reverses := np.cumsum(copies)[copies == 2] - 1):
        ends = ends.repeat(copies, axis=0)
        ends[reverses] = ends[reverses, ::-1]
        weights = None if weights is None else weights.repeat(copies)
    repeats = _Repeats(ends[:, 0].astype(np.int64) * size + ends[:, 1])
    merged = repeats.combined(weights, repeated or ("max" if weights is None else "sum"))
    ends, weights = repeats.edges(ends, weights, merged)
    arcs = sparse.csr_array((weights, tuple(ends.T)), shape=(size, size))
    arcs.eliminate_zeros()
    return arcs if (arcs != arcs.T).nnz else None
