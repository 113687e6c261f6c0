"""AnnData's .h5ad and MATLAB 7.3, of which only the network is read from the disk."""

import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from mesoscale.core.attributes import ColumnValues
from mesoscale.core.network import Network
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading.binary.arrays import from_array, from_variables
from mesoscale.formats.reading.binary.libraries import choose_part, damage_reported, library
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.unpacking import MAX_BYTES, check_size

_KIND = "an HDF5 file"


def read_hdf5(document: Document) -> Network:
    h5py = library(document, "h5py", _KIND)
    source = Path(document.path).expanduser() if document.on_disk else io.BytesIO(document.data)
    with damage_reported(document, _KIND), h5py.File(source, "r") as file:
        if "obs" in file and "var" in file:
            return _read_anndata(document, file)
        variables = _variables(document, file)
    return from_variables(document, _KIND, variables)


def neighbour_graph(document: Document, names: list[str]) -> str:
    """The entry of an AnnData's `obsp` that holds strengths."""
    wanted = document.options.part or document.options.weight
    if wanted in names:
        return str(wanted)
    if wanted and wanted != "weight":
        option = "part" if document.options.part else "weight"
        raise document.error(f"`{option}` is {wanted!r}, but its graphs are {listed(names)}.")
    strengths = [name for name in names if "distance" not in name]
    if not strengths:
        raise document.error("it has no neighbour graph. Run scanpy.pp.neighbors on it first.")
    if "connectivities" in names or len(strengths) == 1:
        return "connectivities" if "connectivities" in names else strengths[0]
    raise document.error(f"it has several graphs: {listed(strengths)}. Set `weight` to one.")


def from_cells(document: Document, kind: str, name: str, matrix: Any, cells: list[str]) -> Network:
    """The network in an AnnData's graph of this name."""
    if len(set(cells)) != len(cells) or len(cells) != matrix.shape[0]:
        raise document.error("its cells' names repeat. Call obs_names_make_unique() on it first.")
    document.notes.append(f"The network is the graph {name!r} between its cells.")
    if document.options.weight:  # It has named the graph, and a matrix would refuse it.
        document = replace(document, options=replace(document.options, weight=None))
    return from_array(document, kind, matrix, cells)


def _read_anndata(document: Document, file: Any) -> Network:
    graphs = file.get("obsp", file.get("uns/neighbors", {}))
    name = neighbour_graph(document, [name for name in graphs if name != "params"])
    entry, obs = graphs[name], file["obs"]
    if hasattr(entry, "keys"):
        layout = sparse.csc_array if "csc" in str(dict(entry.attrs)) else sparse.csr_array
        parts = tuple(_read(document, entry[part]) for part in ("data", "indices", "indptr"))
        matrix = layout(parts, shape=(len(parts[2]) - 1,) * 2)
    else:
        matrix = _read(document, entry)
    index = obs.attrs.get("_index", "_index")
    names = list(map(str, _column(document, obs[index])))
    network = from_cells(document, "an AnnData file", name, matrix, names)
    attributes = {
        column: ColumnValues(values)
        for column in obs
        if column != index and len(values := _column(document, obs[column])) == len(names)
    }
    return network.described(attributes=attributes)


def _column(document: Document, entry: Any) -> np.ndarray:
    if not hasattr(entry, "keys"):
        values = _read(document, entry)
        if values.dtype.kind not in "OS":
            return values
        texts = (v.decode(errors="replace") if isinstance(v, bytes) else v for v in values)
        return np.fromiter(texts, object)
    if "codes" in entry:
        # The code -1 is no value.
        categories = np.array([*_column(document, entry["categories"]).tolist(), None], object)
        return categories[_column(document, entry["codes"])]
    if "values" in entry and "mask" in entry:
        return np.ma.array(_column(document, entry["values"]), mask=_read(document, entry["mask"]))
    return np.empty(0)


def _read(document: Document, dataset: Any) -> np.ndarray:
    check_size(
        document, dataset.size * dataset.dtype.itemsize, MAX_BYTES if document.on_disk else 0
    )
    return dataset[()]


def _variables(document: Document, file: Any) -> dict[str, Any]:
    """The one matrix that is wanted. MATLAB stores it transposed."""
    entries: dict[str, Any] = {}

    def note(name: str, entry: Any) -> None:
        is_table = len(shape := getattr(entry, "shape", None) or ()) == 2 and min(shape) > 1
        if not name.startswith("#") and (is_table or "MATLAB_sparse" in entry.attrs):
            entries[name.replace("/", ".")] = entry

    def shape_of(entry: Any) -> tuple[int, int]:
        if hasattr(entry, "keys"):
            return int(entry.attrs["MATLAB_sparse"]), len(entry["jc"]) - 1
        return entry.shape

    file.visititems(note)
    square = [name for name, entry in entries.items() if len(set(shape_of(entry))) == 1]
    name = choose_part(document, "matrix variable", list(entries), square)
    entry = entries[name]
    if hasattr(entry, "keys"):
        parts = tuple(_read(document, entry[part]) for part in ("data", "ir", "jc"))
        return {name: sparse.csc_array(parts, shape=shape_of(entry))}
    matrix = _read(document, entry)
    return {name: matrix.T if "MATLAB_class" in entry.attrs else matrix}
