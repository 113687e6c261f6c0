"""Matrices of numbers, wherever they come from: text, a binary file or a Python object."""

from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.network import About, Network
from mesoscale.formats.phrases import counted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Lines, Listing
from mesoscale.formats.reading.merging import merge, opening_notes
from mesoscale.kinds import network_of

ENTRIES = "the matrix's entries"
INCIDENCE = "If its rows and columns are two kinds of node, set `format` to incidence."
_SINGLE_PRECISION = 1e-6


def from_matrix(
    document: Document,
    kind: str,
    matrix: Any,
    names: list[Any] | None = None,
    lines: Lines | None = None,
    weights_from: str = ENTRIES,
) -> Network:
    """`matrix` is dense or sparse, and is left as it is. `lines` has the line of each row."""
    if matrix.dtype.kind not in "biuf":
        raise document.error(f"a matrix holds real numbers, and this holds {matrix.dtype}.")
    if document.options.format == "incidence" and matrix.ndim == 2:
        return from_incidence(
            document, kind, matrix, *(_numbers(document, n) for n in matrix.shape)
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise document.error(
            f"an adjacency matrix is square, and this one has shape {matrix.shape}.",
            option=INCIDENCE if matrix.ndim == 2 and not document.in_memory else "",
        )
    if names is None:
        names = _numbers(document, matrix.shape[0])
        if not document.in_memory:
            document.notes.append("The matrix has no names, so nodes are numbered from 1.")
    if not sparse.issparse(matrix):
        matrix = _without_gaps(document, matrix, names, lines)
    matrix = _without_marked_diagonal(document, _canonical(matrix))
    _refuse_infinite(document, matrix, names, lines)
    weighted = bool((matrix.data != 1).any())
    weights_from = weights_from if weighted else ""
    _warn_of_distances(document, matrix)
    symmetric = None if document.options.repeated else _symmetric(matrix)
    if symmetric is not None and _needs_no_change(document, symmetric):
        about = About(opening_notes(document, kind, weights_from), document.warnings)
        return network_of(symmetric, names, about)
    entries = matrix.tocoo() if symmetric is None else sparse.triu(symmetric, format="coo")
    listing = Listing(
        kind,
        names,
        np.c_[entries.row, entries.col],
        entries.data if weighted else None,
        weights_from,
        None if lines is None else np.asarray(lines)[entries.row],
        directed=symmetric is None and has_directions(matrix),
    )
    if symmetric is None and document.in_memory and not listing.directed:
        # A triangle in memory draws the warning, though its edges run both ways.
        listing.directed, listing.undirected = True, np.ones(entries.nnz, bool)
    return merge(document, listing)


def has_directions(matrix: Any) -> bool:
    """Whether its two triangles differ. To fill only one is a way to write undirected edges."""
    matrix = _canonical(matrix)
    rows, columns = matrix.tocoo(copy=False).coords
    return bool((rows < columns).any() and (rows > columns).any()) and _symmetric(matrix) is None


def from_incidence(
    document: Document, kind: str, matrix: Any, rows: list[Any], columns: list[Any]
) -> Network:
    """A bipartite network: an entry joins its row to its column. NaN is no edge."""
    entries = _canonical(matrix).tocoo()
    if set(rows) & set(columns):
        rows, columns = [f"row {name}" for name in rows], [f"column {name}" for name in columns]
    document.notes.append(
        f"Edges join {counted(len(rows), 'row')} to {counted(len(columns), 'column')}."
    )
    listing = Listing(kind, [*rows, *columns], np.c_[entries.row, entries.col + len(rows)])
    listing.weights = entries.data
    listing.sides = np.arange(len(listing.nodes)) >= len(rows)
    listing.take(~np.isnan(entries.data))
    if (listing.weights == 1).all():
        listing.weights = None
    else:
        listing.weights_from = ENTRIES
    return merge(document, listing)


def _numbers(document: Document, size: int) -> list[Any]:
    """Python counts from 0. Files count from 1, and their names are text."""
    if document.in_memory:
        return list(range(size))
    return list(map(str, range(1, document.declared_nodes(str(size)) + 1)))


def _canonical(matrix: Any) -> sparse.csr_array:
    """Float64 CSR with sorted, single, non-zero entries; copied only if it is not that already."""
    if not sparse.issparse(matrix):
        return sparse.csr_array(np.asarray(matrix, dtype=float))
    if matrix.format == "coo":
        # Widen before repeated entries are summed: narrow integers would wrap around.
        data = matrix.data.astype(float, copy=False)
        matrix = sparse.coo_array((data, matrix.coords), shape=matrix.shape)
    result = sparse.csr_array(matrix, dtype=float)
    if not (result.has_canonical_format and result.data.all()):
        result = result.copy()
        result.sum_duplicates()
        result.eliminate_zeros()
    return result


def _without_gaps(
    document: Document, matrix: np.ndarray, names: list[Any], lines: Lines | None
) -> np.ndarray:
    """NaN means no edge in a triangle left empty, and in a matrix that never says 0."""
    gaps = np.isnan(matrix)
    np.fill_diagonal(gaps, False)
    if not gaps.any():
        return matrix
    lower = np.tri(len(matrix), k=-1, dtype=bool)
    stray = gaps.copy()
    for side in (lower, lower.T):
        if gaps[side].all():
            stray &= ~side
    if gaps[lower | lower.T].all():
        raise document.error("the network has no edges, since no entry is a finite number.")
    if stray.any() and (matrix[lower | lower.T] == 0).any():
        row, column = np.argwhere(stray)[0]
        raise document.error(
            f"the value for {names[row]!r} and {names[column]!r} is missing, and weights must be "
            "finite. Write 0 for no edge.",
            None if lines is None else lines[row],
        )
    # A few gaps in a full matrix are more likely lost values than absent edges.
    lost = 0 < stray.sum() < stray.size / 4
    (document.warnings if lost else document.notes).append("Empty cells mean no edge.")
    return np.where(gaps, 0, matrix)


def _without_marked_diagonal(document: Document, matrix: sparse.csr_array) -> sparse.csr_array:
    diagonal = matrix.diagonal()
    marked = ~np.isfinite(diagonal)
    if len(diagonal) > 2 and diagonal[0] < 0 and (diagonal == diagonal[0]).all():
        # A code such as -1 or -999. A Laplacian has the other signs, and its rows add up to 0.
        marked |= np.count_nonzero(matrix.data < 0) == len(diagonal)
    if not marked.any():
        return matrix
    rows = np.repeat(np.arange(len(diagonal)), np.diff(matrix.indptr))
    matrix = matrix.copy()
    matrix.data[(rows == matrix.indices) & marked[rows]] = 0
    matrix.eliminate_zeros()
    document.notes.append("The marks on the diagonal are not self-loops.")
    return matrix


def _refuse_infinite(
    document: Document, matrix: sparse.csr_array, names: list[Any], lines: Lines | None
) -> None:
    if len(bad := np.flatnonzero(~np.isfinite(matrix.data))):
        row = int(np.searchsorted(matrix.indptr, bad[0], side="right")) - 1
        raise document.error(
            f"the weight between {names[row]!r} and {names[matrix.indices[bad[0]]]!r} is "
            f"{matrix.data[bad[0]]:g}, and weights must be finite.",
            None if lines is None else lines[row],
        )


def _warn_of_distances(document: Document, matrix: sparse.csr_array) -> None:
    """No detour is shorter than a distance. Strengths that vary much are never like that."""
    size = matrix.shape[0]
    if size < 6 or matrix.nnz != size * (size - 1) or document.options.weight is False:
        return
    some = np.unique(np.linspace(0, size - 1, 40).astype(int))
    part = matrix[some][:, some].toarray()
    shortest = (part[:, :, None] + part[None]).min(axis=1)
    if part.max() > 3 * part[part > 0].min(initial=np.inf) and (part <= 1.02 * shortest).all():
        document.warnings.append(
            "The entries look like distances, but a larger one counts as a stronger tie. If they "
            "are distances, turn them into similarities first."
        )


def _symmetric(matrix: sparse.csr_array) -> sparse.csr_array | None:
    """The matrix without its rounding differences, or None if its two halves really differ."""
    mirror = matrix.T.tocsr()
    parts = ("indptr", "indices", "data")
    if all(np.array_equal(getattr(matrix, part), getattr(mirror, part)) for part in parts):
        return matrix
    if abs(matrix - mirror).max() > _SINGLE_PRECISION * np.abs(matrix.data).max():
        return None
    return _canonical(matrix / 2 + mirror / 2)


def _needs_no_change(document: Document, matrix: sparse.csr_array) -> bool:
    loops = np.count_nonzero(matrix.diagonal())
    return bool(
        document.options.weight is not False
        and loops < min(matrix.nnz, matrix.shape[0])
        and matrix.data.min() > 0
        and matrix.data.max() < np.finfo(float).max / (2 * matrix.nnz)
    )
