import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import mesoscale
from mesoscale.engines import choice

KARATE = nx.karate_club_graph()
WEIGHTS = nx.to_numpy_array(KARATE)


def narrow_coo():
    matrix = sparse.coo_matrix(WEIGHTS.astype(np.int8))
    matrix.row, matrix.col = matrix.row.astype(np.int64), matrix.col.astype(np.int64)
    return matrix


@pytest.mark.parametrize(
    "graph",
    [
        nx.relabel_nodes(KARATE, lambda node: (str(-node), node) if node % 2 else f"n{node}"),
        nx.MultiGraph(KARATE),
        KARATE.to_directed(),
        WEIGHTS.astype(np.uint8),
        WEIGHTS.astype(np.float16),
        WEIGHTS.tolist(),
        np.asfortranarray(WEIGHTS),
        narrow_coo(),
        sparse.lil_matrix(WEIGHTS),
        sparse.csc_array(WEIGHTS.astype(np.int16)),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_every_kind_of_graph_gives_the_same_scan(graph):
    assert mesoscale.scan(graph, ["RW-2"]).table.equals(mesoscale.scan(KARATE, ["RW-2"]).table)


def test_communities_are_sets_of_the_graphs_own_nodes():
    graph = nx.les_miserables_graph()
    graph.add_node("alone")
    found = mesoscale.communities(graph)
    assert nx.community.is_partition(graph, found)
    assert found[-1] == {"alone"}
    assert nx.community.modularity(graph, found) > 0.5


def test_the_callers_matrix_is_left_alone():
    matrix = sparse.csr_array(WEIGHTS)
    matrix.data[[0, matrix.indptr[1]]] = 0
    before = matrix.copy()
    mesoscale.communities(matrix)
    assert np.array_equal(matrix.data, before.data)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mesoscale.scan(-WEIGHTS), "negative"),
        (lambda: mesoscale.scan(WEIGHTS * np.nan), "finite"),
        (lambda: mesoscale.scan(WEIGHTS[:3]), "square"),
        (lambda: mesoscale.scan(np.eye(3)), "no edges"),
        (lambda: mesoscale.scan(nx.Graph()), "no edges"),
        (lambda: mesoscale.scan("my.gml"), "no such file"),
        (lambda: mesoscale.scan(nx.Graph([(0, 1, {"weight": "heavy"})])), "heavy"),
        (lambda: mesoscale.scan(KARATE, ["RW--1"]), "Unknown method"),
        (lambda: mesoscale.scan(KARATE, []), "empty"),
        (lambda: mesoscale.scan(KARATE, restarts=0), "restarts"),
        (lambda: mesoscale.scan(KARATE, optimiser="best"), "optimiser"),
        (lambda: mesoscale.scan(KARATE, ["RW-discrete"], linearised=True), "linearised"),
        (lambda: mesoscale.scan(KARATE, ["RW"]).labels("RW-2", 0), "not scanned"),
        (lambda: mesoscale.scan(KARATE, ["RW"]).labels("RW", 19), "tau_index"),
        (lambda: mesoscale.r_matrix(KARATE, -1), "tau"),
        (lambda: mesoscale.r_matrix(KARATE, 0.5, "discrete_random_walk"), "whole"),
        (lambda: mesoscale.r_matrix(KARATE, 1, inertia=-1), "inertia"),
        (lambda: mesoscale.tau_grid(KARATE, "walk"), "Unknown dynamics"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(mesoscale.MesoscaleError, match=cause):
        call()


@pytest.mark.parametrize(
    ("available", "options", "message"),
    [
        (10**9, {"engine": "dense"}, r"100,000 nodes .* needs 480\.\d GB.*Set engine to sparse"),
        (10**9, {"methods": ["GW"]}, "Only the dense engine has the graph_walk dynamics"),
        (10**8, {}, r"needs 0\.\d GB of memory, and 0\.1 GB is available"),
    ],
)
def test_a_network_too_large_is_refused_with_what_it_needs(
    monkeypatch, available, options, message
):
    monkeypatch.setattr(choice, "available_bytes", lambda: available)
    with pytest.raises(mesoscale.MesoscaleError, match=message):
        mesoscale.scan(sparse.diags_array([np.ones(99_999)] * 2, offsets=[-1, 1]), **options)


@pytest.mark.parametrize("progress", [True, False])
def test_progress_bar(progress, capsys):
    mesoscale.scan(KARATE, ["RW"], progress=progress)
    assert ("100%" in capsys.readouterr().err) == progress
