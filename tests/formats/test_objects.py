"""Networks as people hold them in Python."""

import subprocess
import sys
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading_support import refused, weights
from scipy import sparse

import mesoscale
from mesoscale.formats.inputs import as_network, read_entry
from mesoscale.formats.stored.networks import load_network, save_network
from mesoscale.kinds.correlation import Correlation

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RING = nx.ring_of_cliques(4, 5)
NAMED = nx.relabel_nodes(RING, "n{}".format)
BACKWARDS = nx.relabel_nodes(RING, lambda node: 20 - node)
KARATE = nx.karate_club_graph()
A = nx.to_numpy_array(RING)
BLOCKS = np.kron(np.eye(4), np.ones((5, 5))) * 9.9 + 0.1 - 10 * np.eye(20)
BLOCKS[np.diag_indices(20)] = 0
CORRELATIONS = np.corrcoef(np.random.default_rng(0).normal(size=(8, 30)))


def changed(matrix, where, value):
    matrix = matrix.copy()
    matrix[where] = value
    return matrix


def assert_same(network, graph):
    assert sorted(network.nodes) == sorted(graph)
    assert np.array_equal(network.adjacency.toarray(), nx.to_numpy_array(graph, network.nodes))


CASES = {
    "Weight": (nx.from_numpy_array(BLOCKS, edge_attr="Weight"), nx.Graph(BLOCKS)),
    "value": (nx.from_numpy_array(BLOCKS, edge_attr="value"), nx.Graph(BLOCKS)),
    "score": (nx.from_numpy_array(BLOCKS, edge_attr="score"), nx.Graph(BLOCKS)),
    "labelled": (nx.to_pandas_adjacency(BACKWARDS), BACKWARDS),
    "other order": (nx.to_pandas_adjacency(NAMED).sort_index(axis=1), NAMED),
    "columns as text": (nx.to_pandas_adjacency(BACKWARDS).rename(columns=str), BACKWARDS),
    "names in a column": (nx.to_pandas_adjacency(NAMED).reset_index(), NAMED),
    "names above only": (pd.DataFrame(A, columns=list(NAMED)), NAMED),
    "nullable": (pd.DataFrame(A).astype("Float64"), RING),
    "masked": (np.ma.masked_where(A == 0, np.ones((20, 20))), RING),
    "nan diagonal": (changed(A, np.diag_indices(20), np.nan), RING),
    "inf diagonal": (changed(A, np.diag_indices(20), np.inf), RING),
    "noise": (changed(A, ([0, 9], [9, 0]), -1e-17), RING),
    "igraph": (igraph.Graph.from_networkx(KARATE), KARATE),
    "igraph names": (igraph.Graph.TupleList(NAMED.edges), NAMED),
    "edges": (nx.to_pandas_edgelist(NAMED), NAMED),
    "integer edges": (nx.to_pandas_edgelist(KARATE), KARATE),
    "bare edges": (pd.DataFrame(list(KARATE.edges(data="weight"))), KARATE),
    "categories": (nx.to_pandas_edgelist(NAMED).astype("category"), NAMED),
    "tuples as nodes": (nx.to_pandas_edgelist(nx.grid_2d_graph(3, 4)), nx.grid_2d_graph(3, 4)),
    "grouped": (nx.to_pandas_edgelist(KARATE).groupby(["source", "target"]).weight.sum(), KARATE),
    "three edges": (nx.to_pandas_edgelist(KARATE.subgraph([0, 1, 2])), KARATE.subgraph([0, 1, 2])),
    "pairs": (list(RING.edges), RING),
    "two pairs": ([(0, 1), (1, 2)], nx.path_graph(3)),
    "triples": (list(KARATE.edges(data="weight")), KARATE),
    "edge view": (KARATE.edges(data=True), KARATE),
    "array of pairs": (np.array(RING.edges), RING),
    "anndata": (
        SimpleNamespace(
            obsp={"distances": sparse.csr_array(7 * A), "connectivities": sparse.csr_array(A)},
            obs_names=pd.Index(NAMED),
        ),
        NAMED,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_object_gives_its_network_with_its_names(name):
    given, expected = CASES[name]
    assert_same(as_network(given), expected)
    assert set(as_network(given, weight=None).adjacency.data) == {1}


def test_communities_have_the_frames_labels_and_a_path_is_read(tmp_path):
    nx.to_pandas_edgelist(NAMED).to_csv(tmp_path / "ties.csv")
    found = mesoscale.communities(CASES["labelled"][0])
    assert sorted(map(sorted, found)) == [list(range(start, start + 5)) for start in (1, 6, 11, 16)]
    assert_same(as_network(str(tmp_path / "ties.csv")), NAMED)


@pytest.mark.parametrize("convert", [nx.Graph, igraph.Graph.from_networkx, nx.to_pandas_edgelist])
def test_weight_names_the_attribute(convert):
    graph = nx.from_numpy_array(BLOCKS, edge_attr="calls")
    nx.set_edge_attributes(graph, 7, "weight")
    assert_same(as_network(convert(graph), weight="calls"), nx.Graph(BLOCKS))
    with refused("'texts'.*'calls'"):
        as_network(convert(graph), weight="texts")


def test_unused_numbers_draw_a_warning_at_the_users_line():
    graph = RING.copy()
    nx.set_edge_attributes(graph, 2.5, "distance")
    with pytest.warns(UserWarning, match="not used: 'distance'") as caught:
        assert_same(as_network(graph), RING)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "graph",
    [
        KARATE.to_directed(),
        nx.DiGraph(KARATE.edges(data=True)),
        nx.MultiDiGraph(KARATE.edges(data=True)),
        np.triu(nx.to_numpy_array(KARATE)),
        sparse.csr_array(nx.to_numpy_array(KARATE) * (0.25 + 0.5 * np.tri(34))),
    ],
)
def test_directions_are_merged_with_a_warning(graph):
    with pytest.warns(UserWarning, match="ignores directions"):
        assert_same(as_network(graph), KARATE)


def test_parallel_edges_add_up():
    assert as_network(nx.MultiGraph([(0, 1), (1, 0), (1, 2)])).adjacency[0, 1] == 2
    assert as_network(nx.MultiGraph([(0, 0), (0, 0), (0, 1)])).adjacency[0, 0] == 2


def test_read_network_takes_a_frame_with_options():
    frame = pd.DataFrame({"p": ["a", "b"], "q": ["b", "c"], "r": ["c", "a"]})
    with refused("`source`.*read_network"):
        as_network(frame)
    assert weights(mesoscale.read_network(frame, source="p", target="r")) == {"a-c": 1, "a-b": 1}


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ([[1, 2], [0], [0, 3], [2]], "lists of neighbours"),
        ([[0, 1], [2, 3]], "matrix or a list of edges"),
        ([([0], [1]), ([1], [2])], "hashable"),
        ({0: [1]}, "networkx.Graph"),
        (None, "NoneType"),
        (3, "int"),
        ([1, 2], "Expected"),
        ([], "no edges"),
        (pd.DataFrame(), "no edges"),
        (np.zeros((0, 0)), "no edges"),
        (np.ones(4), "square"),
        (np.ones((2, 2, 2)), "square"),
        (A.astype(complex), "real numbers"),
        (pd.DataFrame(np.random.default_rng(0).normal(size=(30, 6))), "square"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}), "row 2.*two nodes"),
        (pd.DataFrame({"source": ["a"], "target": ["b"], "weight": [np.nan]}), "finite"),
        (SimpleNamespace(obsp={}, obs_names=[]), "scanpy.pp.neighbors"),
    ],
)
def test_anything_else_is_refused(graph, message):
    with refused(message):
        as_network(graph)


@pytest.mark.parametrize("hold", [np.array, pd.DataFrame, sparse.csr_array, nx.Graph])
def test_a_correlation_matrix_is_flagged_and_loses_its_diagonal(hold):
    with refused("(?s)signed: .*drop: .*absolute: "):
        as_network(hold(CORRELATIONS))
    links = changed(CORRELATIONS, np.diag_indices(8), 0)
    for choice, expected in {
        "signed": links,
        "drop": links.clip(0),
        "absolute": abs(links),
    }.items():
        network = as_network(hold(CORRELATIONS), negative=choice)
        assert isinstance(network.kind, Correlation)
        np.testing.assert_allclose(network.adjacency.toarray(), expected)


def test_other_matrices_are_not_correlations():
    assert isinstance(as_network(abs(CORRELATIONS)).kind, Correlation)
    for matrix in (2 * abs(CORRELATIONS), A + np.eye(20)):
        network = as_network(matrix)
        assert not isinstance(network.kind, Correlation)
        assert network.adjacency.diagonal().all()


def test_the_flag_and_the_warnings_are_stored(tmp_path):
    names = [f"é{number}" for number in range(8)]
    pd.DataFrame(CORRELATIONS, names, names).to_csv(tmp_path / "r.csv", encoding="cp1252")
    entry = {"file": tmp_path / "r.csv", "read": {"negative": "drop"}}
    save_network(tmp_path / "r.npz", read_entry(entry))
    stored = load_network(tmp_path / "r.npz")
    assert isinstance(stored.kind, Correlation)
    assert "Windows-1252" in stored.about.warnings[0]


def test_a_matrix_imports_no_other_package():
    code = (
        "import sys, numpy; from mesoscale.formats.inputs import as_network;"
        "as_network(1 - numpy.eye(3));"
        "assert not {'igraph', 'networkx', 'pandas', 'h5py', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, env={"PYTHONPATH": ":".join(sys.path)})
