"""Matrices that NumPy, SciPy and MATLAB save."""

import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.network import Network
from mesoscale.formats.reading.binary.libraries import choose_part, damage_reported
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.matrices import from_matrix
from mesoscale.formats.reading.unpacking import check_size

_CSR_PARTS = ("data", "indices", "indptr", "shape")


def read_npy(document: Document) -> Network:
    document.refuse_options("a .npy file", "part")
    with damage_reported(document, "a NumPy file"):
        array = _load(document, document.data)
    if array is None:
        raise document.error(
            "it holds pickled Python objects, which are never loaded. Save an array of numbers, "
            "or a sparse matrix with scipy.sparse.save_npz."
        )
    return from_array(document, "a NumPy array", array)


def read_npz(document: Document) -> Network:
    kind = "a NumPy archive"
    with damage_reported(document, kind), np.load(io.BytesIO(document.data)) as archive:
        if {"format", "shape", "data"} <= set(archive):
            matrix = sparse.load_npz(io.BytesIO(document.data))
            return from_variables(document, "a SciPy archive", {"matrix": matrix})
        loaded = {name: _load(document, archive.zip.read(f"{name}.npy")) for name in archive}
        variables: dict[str, Any] = {k: array for k, array in loaded.items() if array is not None}
        if "format_version" in variables:
            raise document.error("this is a file that mesoscale stored. Name the network's own.")
        if not variables:
            raise document.error("it holds only pickled Python objects, which are never loaded.")
        for prefix in [name[:-6] for name in variables if name.endswith("indptr")]:
            *parts, shape = (variables.pop(prefix + part) for part in _CSR_PARTS)
            variables[prefix.strip("_.") or "matrix"] = sparse.csr_array(tuple(parts), tuple(shape))
    return from_variables(document, kind, variables)


def _load(document: Document, data: bytes) -> np.ndarray | None:
    """None for Python objects."""
    stream = io.BytesIO(data)
    major, _ = np.lib.format.read_magic(stream)
    shape, _, dtype = getattr(np.lib.format, f"read_array_header_{min(major, 2)}_0")(stream)
    if dtype.hasobject:
        return None
    if math.prod(shape) * dtype.itemsize > len(data):
        raise document.error(f"it declares an array of shape {shape}, and is cut short.")
    return np.load(io.BytesIO(data), allow_pickle=False)


def read_matlab(document: Document) -> Network:
    from scipy.io import loadmat, whosmat

    kind = "a MATLAB file"
    with damage_reported(document, kind):
        listed = whosmat(io.BytesIO(document.data))
        cells = sum(
            math.prod(shape) for _, shape, type in listed if type not in ("sparse", "logical")
        )
        check_size(document, cells)
        content = loadmat(io.BytesIO(document.data), simplify_cells=True, spmatrix=False)
    return from_variables(document, kind, dict(_fields(content)))


def _fields(struct: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in struct.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{name}.")
        elif isinstance(value, np.ndarray) or sparse.issparse(value):
            yield prefix + name, value


def from_variables(document: Document, kind: str, variables: dict[str, Any]) -> Network:
    """One matrix is the network. Vectors of its length give names and attributes."""
    tables = [name for name, value in variables.items() if value.ndim > 1 and min(value.shape) > 1]
    square = [name for name in tables if len(set(variables[name].shape)) == 1]
    chosen = choose_part(document, "matrix variable", tables, square)
    matrix = variables[chosen]
    if len(variables) > 1:
        document.notes.append(f"The network is the variable {chosen!r}.")
    if chosen not in square and len(variables) > 1 and not document.options.part:
        document.warnings.append(
            f"Only the variable {chosen!r} was read. Set `part` to confirm it."
        )
    vectors = {
        name: [item.strip() if isinstance(item, str) else item for item in value.tolist()]
        for name, value in variables.items()
        if chosen in square and value.shape == matrix.shape[:1]
    }
    names = [
        vector
        for vector in vectors.values()
        if all(isinstance(item, str) and item for item in vector)
        and len(set(vector)) == len(vector)
    ]
    network = from_array(document, kind, matrix, names[0] if names else None)
    attributes = {name: dict(enumerate(vector)) for name, vector in vectors.items()}
    return network.described(attributes=attributes)


def from_array(
    document: Document, kind: str, array: Any, names: list[str] | None = None
) -> Network:
    """A matrix, or a list of edges if it has two or three columns and more rows."""
    if sparse.issparse(array):
        if not document.in_memory:
            for size in array.shape:
                document.declared_nodes(str(size))
            with damage_reported(document, kind):
                getattr(array, "check_format", bool)(True)
    elif _lists_edges(document, array):
        import pandas as pd

        from mesoscale.formats.reading.tables.frames import read_frame

        return read_frame(document, pd.DataFrame(array), f"in {kind}")
    document.refuse_options("a matrix", "source", "target")
    if document.options.weight != "weight":
        document.refuse_options("a matrix", "weight")
    return from_matrix(document, kind, array, names)


def _lists_edges(document: Document, array: np.ndarray) -> bool:
    if array.dtype.names or document.options.format:
        return array.ndim in (1, 2) and document.options.format not in ("matrix", "incidence")
    if array.ndim != 2 or array.shape[1] not in (2, 3) or len(array) <= array.shape[1]:
        return False
    ends = array[:, :2]
    if array.dtype.kind not in "iuf":
        return array.dtype.kind in "UO"
    return bool(np.isfinite(ends).all() and (ends % 1 == 0).all() and ends.max() > 1)
