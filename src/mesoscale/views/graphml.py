"""A scanned network as GraphML, for Gephi and Cytoscape."""

from collections.abc import Iterator

import numpy as np

from mesoscale.formats.files import PathLike
from mesoscale.formats.plain_text import printable
from mesoscale.views.edges import edge_blocks
from mesoscale.views.pieces import joined, number_pieces, pieces, row_blocks, write_blocks
from mesoscale.views.result import Result, partition_name

OPENING = """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" \
xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" \
xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns \
http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd">
"""
TYPES = {"O": "string", "i": "long", "u": "long", "f": "double"}  # by the kind of an array
# A parser turns a bare tab or line end in an attribute into a space.
ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {letter: f"&#{ord(letter)};" for letter in "\t\n\r"}
)


def write_graphml(result: Result, path: PathLike) -> None:
    write_blocks(path, _blocks(result))


def _blocks(result: Result) -> Iterator[str]:
    columns = _node_attributes(result)
    ids = columns["label"]
    if not all(ids) or len(set(ids)) < len(ids):
        ids = pieces(f"n{index}" for index in range(len(ids)))
    yield OPENING
    keys = [(key, "node", TYPES[values.dtype.kind]) for key, values in columns.items()]
    for key, owner, kind in [*keys, ("weight", "edge", "double")]:
        yield f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    for rows in row_blocks(len(ids), len(columns)):
        data = [_data(key, values[rows]) for key, values in columns.items()]
        yield joined(['    <node id="' + ids[rows] + '">', *data], "</node>\n")
    as_source, as_target = '    <edge source="' + ids, '" target="' + ids + '">'
    for sources, targets, weights in edge_blocks(result.network.adjacency):
        yield joined(
            [as_source[sources], as_target[targets], _data("weight", weights)], "</edge>\n"
        )
    yield "  </graph>\n</graphml>\n"


def _data(key: str, values: np.ndarray) -> np.ndarray:
    """Each value as an element, and nothing where it is None or NaN."""
    element = f'<data key="{key}">{{}}</data>'.format
    if values.dtype == object:
        return pieces("" if text is None else element(text) for text in values)
    return number_pieces(values, element)


def _escaped(text: str) -> str:
    return printable(text).translate(ESCAPES)


def _node_attributes(result: Result) -> dict[str, np.ndarray]:
    findings, about = result.findings, result.network.about
    columns = {
        "label": pieces(map(_escaped, result.names)),
        "community": findings.recommended.labels,
    }
    if findings.firmness is not None:
        columns["firmness"] = result.rounded_firmness
    columns |= {shown.column: shown.level.labels for shown in result.levels}
    for plateau in findings.plateaus:
        name = partition_name(plateau.method, plateau.tau_index)
        columns[name] = findings.labels[result.partition_names.index(name)]
    if about.groups is not None:
        texts = {label: label and _escaped(label) for label in set(about.groups)}
        columns["true_label"] = np.array([texts[label] for label in about.groups], object)
    if place := about.coordinates:
        known = np.isfinite(place.xy).all(axis=1)
        columns["x"], columns["y"] = np.where(known, place.xy.T, np.nan)
        if place.geographic:
            columns |= {"longitude": columns["x"], "latitude": columns["y"]}
    return columns
