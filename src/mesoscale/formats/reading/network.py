"""The public reader, which returns a networkx graph."""

from typing import TYPE_CHECKING, Any

from mesoscale.formats.reading.options import Options

if TYPE_CHECKING:
    import networkx as nx


def read_network(
    path: Any,
    *,
    format: str | None = None,
    weight: str | int | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    repeated: str | None = None,
    negative: str | None = None,
    part: str | None = None,
) -> "nx.Graph":
    """Read a network from a file in any of the formats of docs/formats.md, or from a DataFrame.

    The graph is undirected. A file's nodes are strings, in its order, and every edge has a float
    "weight". `graph.graph["reading"]` lists sentences that say how it was read, and a guess is
    raised as a warning. What is faulty or ambiguous raises MesoscaleError, naming the option
    that settles it.

    Args:
        path: the file, which may be compressed, or a DataFrame.
        format: such as edgelist, matrix, adjacencylist or incidence, if the content leaves a doubt.
        weight: a column's name or number from 1, or an edge attribute. True looks for weights,
            and so does None, unlike in `scan` and `communities`. False ignores them.
        source: the column of an edge's first end, by name or number from 1.
        target: the column of its other end.
        header: whether a table's first row names its columns.
        delimiter: one character, "tab" or "space".
        decimal: "." or ",".
        encoding: for text that is neither Unicode nor Windows-1252.
        repeated: sum, mean or max, to merge repeated and opposite edges that way.
        negative: signed, drop or absolute, for a network with negative weights.
        part: the sheet of a workbook, the variable of a .mat or .npz file, or the file in a zip.

    Returns:
        The network as a `networkx.Graph`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ties.csv")
    ...     _ = path.write_text("From;To;Weight\\nNA;007;0,5\\n")
    ...     list(read_network(path).edges(data="weight"))
    [('NA', '007', 0.5)]
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    import networkx as nx

    from mesoscale.formats.account import account, raise_warnings
    from mesoscale.formats.inputs import read_any

    network = read_any(path, Options(**options))
    raise_warnings(network)
    nodes, about = network.nodes, network.about
    graph = nx.Graph(reading=[*account(network), *about.warnings])
    if about.correlations is not None:
        graph.graph["correlations"] = True
    graph.add_nodes_from(nodes)
    for name, values in about.attributes.items():
        for position, value in values.items():
            graph.nodes[nodes[position]][name] = value
    pairs = network.edges().pairs if about.listed_pairs is None else about.listed_pairs
    edges = zip(pairs.tolist(), network.adjacency[*pairs.T].tolist(), strict=True)
    graph.add_weighted_edges_from((nodes[i], nodes[j], value) for (i, j), value in edges)
    return graph
