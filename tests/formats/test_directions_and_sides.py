"""A network keeps the directions, sides and node attributes that its input declares."""

import datetime
import json
import tracemalloc
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading_support import with_file
from scipy import io, sparse

from mesoscale.formats.inputs import read_any
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import from_pairs
from mesoscale.formats.reading.merging import merge
from mesoscale.formats.reading.options import Options
from mesoscale.formats.stored.networks import load_network, save_network


def network_in(source, **options):
    """A path, an object, or the text of a file."""
    if isinstance(source, str):
        return with_file(source, lambda path: read_any(path, Options(**options)))
    return read_any(source, Options(**options))


def stored(network):
    return with_file(b"", lambda path: save_network(path, network) or load_network(path), "a.npz")


def arcs_of(network):
    """As in {"ab": 1.0}."""
    if network.arcs is None:
        return None
    return {
        f"{network.nodes[row]}{network.nodes[column]}": weight
        for (row, column), weight in network.arcs.todok().items()
    }


def warns(network):
    return any("ignores directions" in warning for warning in network.about.warnings)


def test_sides_follow_their_nodes():
    listing = from_pairs("pairs", [("1", "1"), ("2", "1"), ("3", "2"), ("4", "2")])
    listing.separate(("user", "item"))
    listing.remove_nodes(np.array([node == "user 2" for node in listing.nodes]))
    listing.rename(node.replace("4", "3") for node in listing.nodes)
    network = merge(Document("pairs"), listing)
    assert network.nodes == ["user 1", "item 1", "user 3", "item 2"]
    assert network.about.sides.tolist() == [False, True, False, True]


def test_a_directed_listing_keeps_its_arcs():
    listing = from_pairs("pairs", ["ab", "ab", "ba", "cb"])
    listing.directed = True
    arcs = merge(Document("pairs"), listing).arcs
    assert arcs.toarray().tolist() == [[0, 1, 0], [1, 0, 0], [0, 1, 0]]


def as_text(write):
    return lambda graph, path: path.write_text(write(graph))


def write_dot(graph):
    edges = [f"{a} -> {b} [weight={weight}]" for a, b, weight in graph.edges(data="weight")]
    return "\n".join(["digraph {", *graph, *edges, "}"])


def write_gdf(graph):
    edges = [f"{a},{b},{weight},true" for a, b, weight in graph.edges(data="weight")]
    heading = "edgedef>node1,node2,weight DOUBLE,directed BOOLEAN"
    return "\n".join(["nodedef>name VARCHAR", *graph, heading, *edges])


WRITERS = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "net": nx.write_pajek,
    "json": as_text(lambda graph: json.dumps(nx.node_link_data(graph, edges="links"))),
    "adjacency.json": as_text(lambda graph: json.dumps(nx.adjacency_data(graph))),
    "cyjs": as_text(lambda graph: json.dumps(nx.cytoscape_data(graph))),
    "dot": as_text(write_dot),
    "gdf": as_text(write_gdf),
    "csv": as_text(lambda graph: nx.to_pandas_adjacency(graph).to_csv()),
    "mtx": lambda graph, path: io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
    "npy": lambda graph, path: np.save(path, nx.to_numpy_array(graph)),
    "npz": lambda graph, path: sparse.save_npz(path, nx.to_scipy_sparse_array(graph)),
    "mat": lambda graph, path: io.savemat(path, {"A": nx.to_numpy_array(graph)}),
}
HOLDERS = [
    nx.MultiDiGraph,
    igraph.Graph.from_networkx,
    nx.to_numpy_array,
    nx.to_scipy_sparse_array,
    nx.to_pandas_adjacency,
]


@pytest.mark.parametrize("seed", range(5))
def test_every_source_has_the_arcs_and_the_warning_of_the_digraph(seed, tmp_path):
    random = np.random.default_rng(seed)
    matrix = random.integers(1, 40, (9, 9)) / 8 * (random.random((9, 9)) < 0.35)
    graph = nx.from_numpy_array(matrix, create_using=nx.DiGraph, nodelist=list("abcdefghi"))
    expected = network_in(graph)
    assert warns(expected)
    for ending, write in WRITERS.items():
        write(graph, tmp_path / f"ties.{ending}")
    for source in (graph, *tmp_path.iterdir(), *(hold(graph) for hold in HOLDERS)):
        network = stored(network_in(source))
        assert np.array_equal(network.arcs.toarray(), matrix), source
        assert (network.adjacency != expected.adjacency).nnz == 0, source
        assert network.about.warnings == expected.about.warnings, source


@pytest.mark.parametrize("ending", sorted(WRITERS.keys() - {"dot", "gdf"}))
def test_an_undirected_file_has_no_arcs_and_no_warning(ending, tmp_path):
    WRITERS[ending](nx.les_miserables_graph(), tmp_path / f"ties.{ending}")
    network = network_in(tmp_path / f"ties.{ending}")
    assert network.arcs is None and not warns(network)


def xml(root, default, extra):
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    edges = f'<edge source="a" target="b"/><edge source="c" target="b" {extra}/>'
    return f"<{root}><graph {default}>{nodes}{edges}</graph></{root}>"


def node_link(link, **graph):
    links = [{"source": "a", "target": "b"}, {"source": "c", "target": "b", **link}]
    return json.dumps({**graph, "links": links})


GML = "graph [ {} node [ id a ] node [ id b ] node [ id c ] edge [ source a target b ] {} ]"
MATRIX_MARKET = "%%MatrixMarket matrix coordinate pattern {}\n3 3 2\n{}\n3 2\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (xml("graphml", "", ""), ""),
        (xml("graphml", "", 'directed="true"'), "ab ba cb"),
        (xml("graphml", 'edgedefault="directed"', 'directed="false"'), "ab bc cb"),
        (xml("gexf", "", ""), ""),
        (xml("gexf", "", 'type="directed"'), "ab ba cb"),
        (xml("gexf", 'defaultedgetype="directed"', 'type="mutual"'), "ab bc cb"),
        (GML.format("directed 0", "edge [ source c target b directed 1 ]"), "ab ba cb"),
        (GML.format("directed 1", "edge [ source c target b directed 0 ]"), "ab bc cb"),
        (node_link({}), ""),
        (node_link({"directed": True}), "ab ba cb"),
        (node_link({"undirected": True}, options={"type": "mixed"}), "ab bc cb"),
        ("digraph { a -> b; c -> b [dir=none] }", "ab bc cb"),
        ("graph { a -- b -- c }", ""),
        ("edgedef>node1,node2,directed\na,b,\nc,b,true\n", "ab ba cb"),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "12 23 32"),
        ("*Vertices 3\n*Arcs\n*Edges\n1 2\n2 3\n", ""),
        ("*Vertices 3\n*Arcslist\n1 2 3\n", "12 13"),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 1 0\n", "12 32"),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", ""),
        ("p max 3 2\na 1 2\na 3 2\n", "12 32"),
        (MATRIX_MARKET.format("general", "1 2"), "12 32"),
        (MATRIX_MARKET.format("general", "2 1"), ""),
        (MATRIX_MARKET.format("symmetric", "1 2"), ""),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\n", ""),
    ],
)
def test_defaults_and_single_edges_decide_the_directions(content, expected):
    network = network_in(content)
    assert arcs_of(network) == (dict.fromkeys(expected.split(), 1) or None)
    assert warns(network) == bool(expected)


@pytest.mark.parametrize("graph", [np.tri(4, k=-1), nx.path_graph(4).to_directed()])
def test_a_triangle_or_mutual_arcs_in_memory_warn_but_have_no_arcs(graph):
    network = network_in(graph)
    assert network.arcs is None and warns(network)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"negative": "signed"}, {"ab": 6, "ba": -3, "bc": 1}),
        ({"negative": "drop"}, {"ab": 6, "bc": 1}),
        ({"negative": "absolute", "repeated": "max"}, {"ab": 4, "ba": 3, "bc": 1}),
        ({"negative": "drop", "repeated": "mean"}, {"ab": 3, "bc": 1}),
        ({"weight": False}, {"ab": 1, "ba": 1, "bc": 1}),
        ({"weight": False, "repeated": "sum"}, {"ab": 2, "ba": 1, "bc": 1}),
    ],
)
def test_the_options_apply_to_each_direction(options, expected):
    content = "digraph { a -> b [weight=2] a -> b [weight=4] b -> a [weight=-3] b -> c }"
    assert arcs_of(network_in(content, **options)) == expected


EDGES = [(0, 2), (1, 2)]


def marked(name, *marks):
    graph = nx.empty_graph(3)
    graph.add_edges_from(EDGES)
    nx.set_node_attributes(graph, dict(enumerate(marks)), name)
    return graph


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (marked("bipartite", 0, 0, 1), {}),
        ("\n".join(nx.generate_graphml(marked("bipartite", 0, 0, 1))), {}),
        (igraph.Graph.Bipartite([0, 0, 1], EDGES), {}),
        ("*Vertices 3 2\n*Edges\n1 3\n2 3\n", {}),
        ("*Vertices 3 2\n*Matrix\n1\n1\n", {}),
        (",x\na,1\nb,2\n", {"format": "incidence"}),
        (np.ones((2, 1)), {"format": "incidence"}),
    ],
)
def test_sides_are_kept(source, options):
    network = stored(network_in(source, **options))
    assert network.about.sides.tolist() == [False, False, True]
    assert network.arcs is None


@pytest.mark.parametrize(
    "source",
    [
        marked("bipartite", 0, 1, 1),
        marked("bipartite", 0, 1),
        marked("type", "cat", "cat", "dog"),
        "*Vertices 3 2\n*Edges\n1 3\n1 2\n",
    ],
)
def test_sides_need_a_mark_on_every_node_and_no_edge_within(source):
    assert network_in(source).about.sides is None


@pytest.mark.parametrize("hold", [nx.Graph, igraph.Graph.from_networkx])
def test_only_plain_attributes_are_kept(hold):
    plain = {"job": "cook", "age": np.int64(3), "born": datetime.date(2001, 2, 3), "at": (1, 2.5)}
    graph = nx.path_graph(3)
    graph.nodes[1].update(plain, vector=np.ones(3), long=(0,) * 50, other=object(), left=pd.NaT)
    attributes = stored(network_in(hold(graph))).about.attributes
    attributes.pop("_nx_name", None)
    assert attributes == {name: {1: value} for name, value in plain.items()}


def cells_with(obs):
    ring = sparse.eye_array(len(obs), k=1, format="csr")
    return SimpleNamespace(obsp={"connectivities": ring + ring.T}, obs_names=obs.index, obs=obs)


def test_the_columns_of_obs_are_attributes():
    day = pd.Timestamp("2024-05-06")
    plain = {"type": ["B", "T", "B"], "genes": [5, None, 7], "day": [day, None, day]}
    obs = pd.DataFrame(plain | {"vector": list(np.eye(3))}, list("cab"))
    network = network_in(cells_with(obs.astype({"type": "category", "genes": "Int64"})))
    for attributes in (network.about.attributes, stored(network).about.attributes):
        assert attributes == {name: dict(enumerate(values)) for name, values in plain.items()}


def test_the_columns_of_obs_are_not_unpacked_unless_used():
    obs = pd.DataFrame(np.ones((20_000, 100)))
    cells = cells_with(obs)
    network_in(cells_with(obs[:3]))  # Imports do not count.
    tracemalloc.start()
    network = network_in(cells)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(network.about.attributes) == 100
    assert peak < obs.to_numpy().nbytes / 2
