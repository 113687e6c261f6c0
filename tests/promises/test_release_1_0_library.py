"""A program written against the Python manual of release 1.0.0 (commit 9c29b4b).

Frozen: if a change breaks it, mend the change. It pins what that manual promised and no more, so
tables may gain columns, the default sweep methods, and the recommendation may improve.
"""

import gzip
from importlib import import_module

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mesoscale
from mesoscale import (
    MesoscaleError,
    Scan,
    communities,
    element_centric,
    lfr_graph,
    r_matrix,
    read_network,
    scan,
    tau_grid,
)

GRAPH = nx.ring_of_cliques(6, 5)
CLIQUES = {frozenset(range(first, first + 5)) for first in range(0, 30, 5)}
DEFAULT_METHODS = {"Markov-Diff", "Markov-RW", "MultiLouvain", "RW", "RW-2", "RW-10", "RW-100"}
SCALES = [
    *("method", "tau_index", "tau", "clusters", "quality", "code_length", "restart_agreement"),
    *("robust", "recommended"),
]
DYNAMICS = {
    "random_walk": "RW",
    "diffusion": "Diff",
    "consensus": "Consensus",
    "graph_walk": "GW",
    "discrete_random_walk": "RW-discrete",
    "discrete_graph_walk": "GW-discrete",
}


def test_the_entry_points():
    assert callable(import_module("mesoscale.cli").main)
    assert issubclass(mesoscale.MesoscaleError, ValueError)


@pytest.mark.parametrize("convert", [nx.Graph, nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_communities_of_each_kind_of_graph(convert):
    found = communities(convert(GRAPH))
    assert isinstance(found, list) and all(isinstance(group, set) for group in found)
    assert set(map(frozenset, found)) == CLIQUES


def test_communities_by_position_and_by_keyword():
    graph = nx.disjoint_union_all(map(nx.complete_graph, (5, 7, 6)))
    graph.add_edges_from([(0, 5), (6, 12)])
    found = communities(graph, ["RW-10"], 3, 1)
    assert [len(group) for group in found] == [7, 6, 5]
    assert found == communities(graph=graph, methods=["RW-10"], restarts=3, seed=1, progress=False)


def test_weights_are_under_weight():
    graph = nx.complete_graph(12)
    for a, b in graph.edges:
        graph[a][b]["weight"] = 30 if a // 4 == b // 4 else 1
    assert sorted(map(sorted, communities(graph))) == np.arange(12).reshape(3, 4).tolist()


def test_a_default_scan_and_its_findings():
    result = scan(nx.relabel_nodes(GRAPH, lambda node: f"n{node}"))
    assert isinstance(result, Scan) and isinstance(result.table, pd.DataFrame)
    assert list(result.table) == ["method", "tau_index", "tau", "clusters", "quality"]
    indices = result.table.groupby("method")["tau_index"].agg(list)
    assert all(indices[method] == list(range(19)) for method in DEFAULT_METHODS)
    assert list(result.nodes) == [f"n{node}" for node in GRAPH]
    labels = result.labels(method="RW-10", tau_index=12)
    assert labels.shape == (30,) and np.issubdtype(labels.dtype, np.integer)
    assert {f"n{node}" for node in range(5)} in result.communities()

    findings = result.findings()
    assert findings.structured and isinstance(findings.verdict, str)
    assert list(findings.scales)[: len(SCALES)] == SCALES
    assert len(findings.scales) == len(result.table)
    for choice in (findings.recommended, findings.best_swept, findings.best_energy):
        assert element_centric(choice.labels, np.arange(30) // 5) == pytest.approx(1)
        assert result.labels(choice.method, choice.tau_index).shape == (30,)
        assert choice.tau >= 0 and choice.code_length > 0 and isinstance(choice.step, str)
    counts = [plateau.clusters for plateau in findings.plateaus]
    assert 6 in counts and counts == sorted(counts, reverse=True)
    for plateau in findings.plateaus:
        assert plateau.first_index <= plateau.tau_index <= plateau.last_index
        assert len(set(result.labels(plateau.method, plateau.tau_index))) == plateau.clusters
        assert plateau.agreement > 0.8 and plateau.restart_agreement > 0.8


def test_findings_without_energy_methods_or_structure():
    assert scan(GRAPH, ["Markov-RW"], 2, 0).findings().best_energy is None
    findings = scan(nx.complete_graph(12), ["RW"]).findings()
    assert not findings.structured
    assert (findings.recommended.method, findings.recommended.tau_index) == ("", -1)
    assert len(set(findings.recommended.labels)) == 1


@pytest.mark.parametrize(
    "options",
    [
        *({"null_model": name} for name in ("configuration", "erdos_renyi")),
        *({"optimiser": name} for name in ("louvain", "moves_only", "leiden")),
        *({"moves": name} for name in ("auto", "neighbours", "any")),
        {"linearised": True},
    ],
    ids=str,
)
def test_the_keywords_of_a_scan(options):
    result = scan(graph=GRAPH, methods=["Diff-0.5"], restarts=2, seed=1, progress=False, **options)
    assert len(set(result.labels("Diff-0.5", 1))) == 6


def test_steps_and_the_progress_bar(capsys):
    assert scan(GRAPH, ["RW-discrete"]).table["tau"].tolist() == [0, 1, 2, 3, 5, 8]
    assert not capsys.readouterr().err
    assert scan(GRAPH, ["RW-discrete"], steps=[1, 4], progress=True).table["tau"].tolist() == [1, 4]
    assert capsys.readouterr().err


@pytest.mark.parametrize(("dynamics", "method"), DYNAMICS.items())
def test_each_dynamics_has_a_method_a_grid_and_a_matrix(dynamics, method):
    taus = tau_grid(GRAPH, dynamics, 2)
    assert np.array_equal(taus, tau_grid(graph=GRAPH, dynamics=dynamics, inertia=2))
    assert scan(GRAPH, [f"{method}-2"], 1).table["tau"].tolist() == pytest.approx(taus)
    r = r_matrix(GRAPH, taus[1], dynamics, 2)
    assert r.shape == (30, 30) and r.dtype == np.float64


def test_the_numbers_of_the_grid_and_of_r():
    assert tau_grid(nx.cycle_graph(6))[[0, 9, 18]] == pytest.approx([0, 0.5, 2])
    a = nx.to_numpy_array(nx.path_graph(4))
    h = np.diag(a.sum(0)) - a
    gap = h - a.mean() * (4 * np.eye(4) - 1)
    u = np.eye(4) - 0.1 * (h + h.T)
    options = {"null_model": "erdos_renyi", "linearised": True}
    r = r_matrix(graph=a, tau=0.1, dynamics="diffusion", inertia=0, **options)
    assert r == pytest.approx(gap @ u + u @ gap.T)
    assert np.array_equal(r_matrix(a, 1), r_matrix(a, 1, "random_walk", 0))


def test_benchmarks():
    shape = {"max_degree": 20, "degree_exponent": 2, "size_exponent": 3}
    shape |= {"min_community": 15, "max_community": 50}
    adjacency, planted = lfr_graph(200, 10, 0.1, 1, **shape)
    assert sparse.issparse(adjacency) and adjacency.shape == (200, 200) and len(planted) == 200
    again, _ = lfr_graph(nodes=200, avg_degree=10, mu=0.1, seed=1, **shape)
    assert (adjacency != again).nnz == 0
    assert lfr_graph()[0].shape == (1000, 1000)
    assert element_centric(labels_a=list("aabb"), labels_b=[0, 0, 0, 0]) == pytest.approx(0.5)


@pytest.mark.parametrize("matrix", [[[0, -1], [-1, 0]], [[0, 1, 1], [1, 0, 1]]])
def test_bad_input_raises_the_packages_error(matrix):
    with pytest.raises(MesoscaleError):
        communities(np.array(matrix))


FILES = {
    "edgelist": "source,target,weight\n1,2,2.5\n2,3,1\n3,4,1\n",
    "matrix": "0 2.5 0 0\n2.5 0 1 0\n0 1 0 1\n0 0 1 0\n",
    "matrixmarket": "%%MatrixMarket matrix coordinate real symmetric\n"
    "4 4 3\n2 1 2.5\n3 2 1\n4 3 1\n",
    "pajek": "*Vertices 4\n*Edges\n1 2 2.5\n2 3\n3 4\n",
}


@pytest.mark.parametrize("name", [*FILES, "gml", "graphml", "gexf"])
def test_each_format_is_read_with_and_without_its_name(name, tmp_path):
    expected, path = nx.Graph(), tmp_path / "network"
    expected.add_weighted_edges_from([("1", "2", 2.5), ("2", "3", 1.0), ("3", "4", 1.0)])
    if name in FILES:
        path.write_text(FILES[name])
    else:
        getattr(nx, f"write_{name}")(expected, path)
    (packed := tmp_path / "packed").write_bytes(gzip.compress(path.read_bytes()))
    for graph in (read_network(path), read_network(path=str(packed), format=name)):
        assert isinstance(graph, nx.Graph) and not graph.is_directed()
        assert list(graph.edges(data="weight")) == list(expected.edges(data="weight"))
        assert graph.graph["reading"] and all(isinstance(n, str) for n in graph.graph["reading"])


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({"weight": "minutes", "repeated": "sum"}, 4),
        ({"weight": 5, "repeated": "mean"}, 2),
        ({"weight": "minutes", "repeated": "max", "source": 2, "target": 3}, 2.5),
        ({"weight": False}, 1),
    ],
)
def test_the_reading_options(options, weight, tmp_path):
    path = tmp_path / "calls.txt"
    text = "year;caller;callee;calls;minutes\n2023;Łódź;007;2;1,5\n2024;007;Łódź;1;2,5\n"
    path.write_bytes(text.encode("cp1250"))
    usual = {"source": "caller", "target": "callee", "header": True}
    usual |= {"delimiter": ";", "decimal": ",", "encoding": "cp1250"}
    assert read_network(path, **usual | options)["Łódź"]["007"]["weight"] == weight


@pytest.mark.parametrize(("delimiter", "character"), [("tab", "\t"), ("space", " ")])
def test_delimiters_by_name(delimiter, character, tmp_path):
    (path := tmp_path / "ties").write_text("NA b\nb c\n".replace(" ", character))
    assert list(read_network(path, delimiter=delimiter, header=False)) == ["NA", "b", "c"]
