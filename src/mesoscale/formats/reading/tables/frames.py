"""Data frames, from Python or from a Parquet file. Their nodes keep their own types."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mesoscale.core.network import Network
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import IGNORE_WEIGHTS, Listing, parse_weights
from mesoscale.formats.reading.matrices import from_matrix
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.profiles import sample_positions, whole_form
from mesoscale.formats.reading.tables.dialects import with_cytoscape_ends
from mesoscale.formats.reading.tables.edge_list import Plan, plan_edges
from mesoscale.formats.reading.tables.grids import as_row_names
from mesoscale.formats.reading.tables.reader import EDGE_LISTS, read_cells, table_format
from mesoscale.formats.reading.tables.table import Row, Table


def read_frame(document: Document, frame: pd.DataFrame, description: str) -> Network:
    document.unit = "row"
    if frame.empty:
        raise document.error("the network has no edges, since the table is empty.")
    if matrix := _as_matrix(document, frame):
        return from_matrix(document, f"an adjacency matrix {description}", *matrix)
    frame = _with_index_as_columns(frame)
    table = _as_table(frame, sample_positions(len(frame)), description)
    small = len(frame) <= 3 and not document.options.format
    if (small or table_format(document, table) in EDGE_LISTS) and not with_cytoscape_ends(table):
        header, *rows = table.rows
        plan = plan_edges(document, table, header.cells, rows)
        return merge(document, plan.finish(document, _listing(document, frame, plan)))
    document.options = replace(document.options, header=True)
    network = read_cells(document, _as_table(frame, list(range(len(frame))), description))
    if document.in_memory:
        columns = [frame.columns, *(frame.iloc[:, i] for i in reversed(range(frame.shape[1])))]
        own = {_text(value): value for column in columns for value in column.tolist()}
        return replace(network, nodes=[own.get(str(name), name) for name in network.nodes])
    return network


def _as_matrix(document: Document, frame: pd.DataFrame) -> tuple[Any, list[Any] | None] | None:
    """The entries, with the columns in the order of the rows, and the names."""
    options = document.options
    if options.source or options.target or options.format not in (None, "matrix"):
        return None
    if frame.shape[1] == len(frame) + 1:
        labels, rest = frame.iloc[:, 0], frame.iloc[:, 1:]
        if as_row_names(list(map(_text, rest.columns)), list(map(_text, labels))):
            frame = rest.set_axis(labels.tolist())
    if frame.shape[0] != frame.shape[1]:
        return None
    rows, columns = list(map(_text, frame.index)), list(map(_text, frame.columns))
    names = frame.index
    if matched := as_row_names(columns, rows):
        place = {name: index for index, name in enumerate(matched)}
        if len(place) < len(rows):
            twice = [name for name in place if rows.count(name) > 1]
            raise document.error(f"the matrix has the name {listed(twice, 1)} twice.")
        frame = frame.iloc[:, [place[name] for name in rows]]
    elif vocabulary.is_numbering(rows):
        if vocabulary.names_endpoints(columns) or (len(rows) <= 4 and not options.format):
            entries = frame.to_numpy()
            if not np.array_equal(entries, entries.T):
                return None
        names = frame.columns
    elif not vocabulary.is_numbering(columns):
        return None
    try:
        entries = frame.to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError):
        return None
    if options.weight not in (None, False, "weight"):
        document.refuse_options("a matrix", "weight")
    return entries, names.tolist() if document.in_memory else list(map(_text, names))


def _with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """The index may hold nodes, as after groupby. One that only numbers the rows is left out."""
    index = frame.index
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu":
        return frame
    names = ["" if name is None else name for name in index.names]
    if index.nlevels == 2 and (not any(names) or names[0] == names[1]):
        names = ["source", "target"]
        frame = frame.set_axis(["weight"], axis=1) if list(frame.columns) == [0] else frame
    return frame.reset_index(names=names, allow_duplicates=True)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else whole_form(repr(value))
    if isinstance(value, np.ndarray):
        return str(value.tolist())
    return "" if value is None or value is pd.NA or value is pd.NaT else str(value)


def _as_table(frame: pd.DataFrame, positions: list[int], description: str) -> Table:
    part = frame.iloc[positions]
    columns = [map(_text, part.iloc[:, index].tolist()) for index in range(part.shape[1])]
    rows = [Row(at + 1, list(cells)) for at, *cells in zip(positions, *columns, strict=True)]
    header = Row(0, list(map(_text, frame.columns)))
    if vocabulary.is_numbering(header.cells):
        header = Row(0, [f"V{index + 1}" for index in range(frame.shape[1])])
    return Table([header, *rows], description, unseen=len(frame) - len(part))


def _listing(document: Document, frame: pd.DataFrame, plan: Plan) -> Listing:
    sides = [frame.iloc[:, column.index] for column in (plan.source, plan.target)]
    size = len(frame)
    if sides[0].dtype != sides[1].dtype and not all(side.dtype.kind in "iu" for side in sides):
        sides = [side.astype(object) for side in sides]  # As floats, long ids would merge.
    interleaved = np.arange(2 * size).reshape(2, size).T.ravel()
    try:
        positions, names = pd.factorize(pd.concat(sides, ignore_index=True).take(interleaved))
    except (TypeError, NotImplementedError):
        raise document.error(
            "a cell holds a list in place of a node. If a row has a node and a list of its "
            "neighbours, set `format` to adjacencylist."
        ) from None
    if (positions < 0).any():
        raise document.error(
            "an edge needs two nodes, and this row lacks one. Complete or remove it.",
            int((positions < 0).argmax()) // 2 + 1,
        )
    listing = Listing(plan.kind, names.tolist(), positions.astype(np.int32).reshape(-1, 2))
    listing.lines = np.arange(1, size + 1, dtype=np.int32)
    if not document.in_memory:
        listing.rename(map(_text, listing.nodes))
    if plan.weight:
        listing.weights = _weights(document, frame.iloc[:, plan.weight.index], listing.lines)
    return listing


def _weights(document: Document, column: pd.Series, lines: np.ndarray) -> np.ndarray:
    if column.dtype.kind not in "biuf":
        return parse_weights(document, list(map(_text, column.tolist())), lines)
    weights = column.to_numpy(float, na_value=np.nan, copy=True)
    if len(bad := np.flatnonzero(~np.isfinite(weights))):
        raise document.error(
            f"the weight is {weights[bad[0]]}, and weights must be finite. {IGNORE_WEIGHTS}",
            int(lines[bad[0]]),
        )
    return weights
