"""True labels of nodes, from a companion file or a node attribute."""

import math
from typing import Any

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import PathLike
from mesoscale.formats.phrases import listed
from mesoscale.formats.reading import vocabulary
from mesoscale.formats.reading.companion import (
    Companion,
    Nodes,
    nodes_of,
    read_companion,
)
from mesoscale.formats.reading.tables.table import collector_paused, column_index
from mesoscale.formats.reading.vocabulary import key


def read_labels(
    graph: Any,
    *,
    file: PathLike | None = None,
    attribute: str | None = None,
    column: str | int | None = None,
) -> list[str | None]:
    """The label of each node, in the graph's order; None for a node that has none.

    Give either a `file` with a column of nodes and one of labels, or a node `attribute`.
    `column` picks the labels, by name or number from 1, in a file with more columns.

    >>> import networkx as nx
    >>> read_labels(nx.karate_club_graph(), attribute="club")[-2:]
    ['Officer', 'Officer']
    """
    nodes = nodes_of(graph)
    if (file is None) == (attribute is None):
        raise MesoscaleError("Labels need either `file` or `attribute`, and not both.")
    if file is None:
        if column is not None:
            raise MesoscaleError("`column` applies to a `file` of labels, not to an `attribute`.")
        return _from_attribute(nodes, str(attribute))

    def holds_labels(name: str) -> bool:
        return key(name) in ([key(column)] if isinstance(column, str) else vocabulary.CLASS)

    with collector_paused():
        companion = read_companion(nodes, file, holds_labels)
        index = _label_column(companion, column)
        labels = companion.by_node("label", lambda row: row.cell(index) or None)
    return list(map(labels.get, range(len(nodes.names))))


def _from_attribute(nodes: Nodes, attribute: str) -> list[str | None]:
    names = list(nodes.attributes)
    if attribute not in names and (found := vocabulary.find(names, [key(attribute)])) is not None:
        attribute = names[found]
    values = nodes.attributes.get(attribute, {})
    labels = [_as_label(values.get(position)) for position in range(len(nodes.names))]
    if not any(labels):
        raise MesoscaleError(
            f"No node has a value for {attribute!r}. The node attributes are: {listed(names, 20)}."
        )
    return labels


def _as_label(value: object) -> str | None:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return None
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value) or None


def _label_column(companion: Companion, wanted: str | int | None) -> int:
    document, names = companion.document, companion.names
    if wanted is not None:
        index = column_index(document, "column", wanted, names, companion.width)
        if index == companion.node_column:
            raise document.error(f"`column` is {wanted!r}, which is the column of nodes.")
        return index
    others = [index for index in range(companion.width) if index != companion.node_column]
    if len(others) == 1:
        return others[0]
    keys = {index: key(names[index]) for index in others if index < len(names)}
    # Gephi's "Label" is a display name, so a column named like a class goes first.
    for candidates in (
        [index for index, name in keys.items() if name in vocabulary.CLASS],
        [index for index, name in keys.items() if name],
    ):
        if len(candidates) == 1:
            return candidates[0]
    choices = listed(names[index] for index in keys) if keys else f"{len(others)} columns"
    raise document.error(f"the labels may be in any of {choices}. Set `column` to the right one.")
