"""Positions of nodes, from a companion file or from node attributes."""

import math
from typing import Any

import numpy as np

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.network import Coordinates
from mesoscale.formats.files import PathLike
from mesoscale.formats.phrases import listed, quoted
from mesoscale.formats.reading.companion import Nodes, nodes_of, read_companion
from mesoscale.formats.reading.numerals import decimal_mark, is_missing, to_number
from mesoscale.formats.reading.tables.table import Row, collector_paused
from mesoscale.formats.reading.vocabulary import LATITUDE, LONGITUDE, X, Y, find, key

Point = tuple[float, float]


def read_coordinates(graph: Any, *, file: PathLike | None = None) -> Coordinates | None:
    """Positions from the lat and lon, or x and y, columns of `file`.

    Without a file they come from node attributes of those names; None if there are none.

    >>> import networkx as nx
    >>> graph = nx.Graph()
    >>> graph.add_node("Oslo", lat=59.9, lon=10.7)
    >>> read_coordinates(graph)
    Coordinates(xy=array([[10.7, 59.9]]), geographic=True)
    """
    nodes = nodes_of(graph)
    if file is not None:
        with collector_paused():
            return _from_file(nodes, file)
    names = list(nodes.attributes)
    for horizontal, vertical, geographic in _axes(names):
        points = {}
        axes = [nodes.attributes[names[axis]] for axis in (horizontal, vertical)]
        for position, node in enumerate(nodes.names):
            texts = [str(axis.get(position, "")) for axis in axes]
            mark = "," if "," in "".join(texts) else "."
            try:
                if point := _point(texts, mark, geographic):
                    points[position] = point
            except MesoscaleError as error:
                raise MesoscaleError(f"Node {quoted(str(node))}: {error}") from None
        # networkx writes 0, 0 to Pajek files for nodes that have no position.
        if set(points.values()) - {(0.0, 0.0)}:
            return _assemble(nodes, points, geographic)
    return None


def _axes(names: list[str]) -> list[tuple[int, int, bool]]:
    """The pairs of names that hold a position, and whether each is geographic."""
    pairs = [
        (find(names, LONGITUDE), find(names, LATITUDE), True),
        (find(names, X), find(names, Y), False),
    ]
    return [(x, y, geographic) for x, y, geographic in pairs if x is not None and y is not None]


def _from_file(nodes: Nodes, file: PathLike) -> Coordinates:
    companion = read_companion(nodes, file, lambda name: key(name) in LATITUDE + LONGITUDE + X + Y)
    document = companion.document
    if not (axes := _axes(companion.names)):
        found = f" Its first row is {listed(companion.names)}." if companion.names else ""
        raise document.error(f"it needs a header with lat and lon, or with x and y.{found}")
    *columns, geographic = axes[0]
    cells = [(row.cell(column), row.line) for _, row in companion.rows for column in columns]
    # Degrees never reach a thousand, so their only mark is a decimal one.
    if geographic:
        mark = "," if any("," in text for text, _ in cells) else "."
    else:
        mark = decimal_mark(document, cells, companion.delimiter)

    def point_of(row: Row) -> Point | None:
        try:
            return _point([row.cell(column) for column in columns], mark, geographic)
        except MesoscaleError as error:
            raise document.error(str(error), row.line) from None

    return _assemble(nodes, companion.by_node("position", point_of), geographic)


def _point(texts: list[str], mark: str, geographic: bool) -> Point | None:
    if any(map(is_missing, texts)):
        return None
    x, y = (_coordinate(text, mark) for text in texts)
    if geographic and not (-180 <= x <= 360 and -90 <= y <= 90):
        raise MesoscaleError(
            f"latitude {y:g}, longitude {x:g} is not on the globe. Are the two swapped? "
            "Call them x and y if they are not degrees."
        )
    return (x - 360 if geographic and x > 180 else x), y


def _coordinate(text: str, mark: str) -> float:
    value = to_number(text.removesuffix("°"), mark)
    if value is None or not math.isfinite(value):
        raise MesoscaleError(f"the coordinate {quoted(text)} is not a number like 12{mark}5.")
    return value


def _assemble(nodes: Nodes, points: dict[int, Point], geographic: bool) -> Coordinates:
    xy = np.full((len(nodes.names), 2), np.nan)
    xy[list(points)] = list(points.values())
    return Coordinates(xy, geographic)
