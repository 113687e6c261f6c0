import infomap
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import awkward_graph, nested_blocks, quick, small_graphs
from scipy import sparse

import mesoscale
from mesoscale.core.adjacency import components
from mesoscale.core.labels import encode
from mesoscale.formats.inputs import as_network
from mesoscale.kinds.judges.block_model import BlockModel
from mesoscale.kinds.judges.criteria import MapEquation, Modularity
from mesoscale.kinds.judges.link_evidence import rewiring_evidence
from mesoscale.optimise.problem import local_search


def infomap_code_length(a, labels):
    network = infomap.Network()
    network.add_nodes(range(len(a)))
    for i, j in np.argwhere(np.triu(a)).tolist():
        network.add_link(i, j, a[i, j])
    modules = dict(enumerate((labels + 1).tolist()))
    return infomap.run(
        network, initial_partition=modules, two_level=True, no_infomap=True
    ).codelength


def test_code_lengths_equal_infomaps():
    a = awkward_graph()
    findings = mesoscale.scan(a, ["RW-2", "MultiLouvain"], restarts=2).findings(
        choose="map_equation"
    )
    for labels, length in zip(findings.labels, findings.scales["code_length"], strict=True):
        assert length == pytest.approx(infomap_code_length(a, labels), abs=1e-9)
    best = findings.recommended
    assert best.code_length == pytest.approx(infomap_code_length(a, best.labels), abs=1e-9)
    assert best.code_length <= findings.best_swept.code_length
    assert findings.best_swept.code_length == pytest.approx(findings.scales["code_length"].min())
    assert findings.best_energy.method == "RW-2"


@quick
@given(small_graphs(14), st.sampled_from(["modularity", "map equation", "block model"]))
def test_the_optimisers_gain_is_the_change_in_the_score(a, judge):
    adjacency = sparse.csr_array(a)
    code, modular = MapEquation(adjacency), Modularity(adjacency)
    model = BlockModel(adjacency, components(adjacency))
    problem, cost = {
        "modularity": (modular.problem, modular.cost),
        "map equation": (code.problem, code.cost),
        "block model": (model.problem, lambda labels: model.length([labels])),
    }[judge]
    start = encode(np.arange(len(a)) % 3 + 3 * components(adjacency))
    labels, gain = local_search(problem, start, np.random.default_rng(0))
    assert gain >= 0
    assert gain == pytest.approx(cost(start) - cost(labels), abs=1e-4)


@pytest.mark.parametrize(
    ("sizes", "degrees"),
    [((4, 4, 16), (13, 4, 1)), ((2, 4, 30), (15, 4, 1)), ((5, 5, 10), (7, 3, 1))],
)
def test_both_levels_of_a_hierarchy_are_robust(sizes, degrees):
    a, *levels = nested_blocks(sizes, degrees, seed=5)
    scan = mesoscale.scan(a)
    found = [scan.labels(p.method, p.tau_index) for p in scan.findings().plateaus]
    assert len(found) == 2
    for labels, level in zip(found, levels, strict=True):
        assert mesoscale.element_centric(labels, level) > 0.95


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(200, 400, seed=0),
        nx.gnm_random_graph(100, 1000, seed=0),
        nx.barabasi_albert_graph(200, 3, seed=0),
        nx.complete_graph(8),
        nx.star_graph(9),
        nx.path_graph(2),
    ],
)
def test_a_network_with_no_structure_is_called_that(graph):
    scan = mesoscale.scan(graph, restarts=2)
    findings = scan.findings()
    assert not findings.structured
    assert "no community structure" in findings.verdict
    assert findings.plateaus == []
    assert scan.communities() == sorted(nx.connected_components(graph), key=len, reverse=True)


def test_few_random_graphs_pass_for_structured():
    graphs = (as_network(nx.gnm_random_graph(60, 180, seed=seed)).adjacency for seed in range(40))
    assert sum(rewiring_evidence(graph, components(graph), 0).structured for graph in graphs) <= 2


def test_structure_in_the_weights_alone_is_found():
    groups = np.arange(30) // 10
    a = np.triu(np.random.default_rng(0).random((30, 30)) + 3.0 * (groups[:, None] == groups), 1)
    assert mesoscale.communities(a + a.T) == [set(range(n, n + 10)) for n in (0, 10, 20)]


def test_dense_groups_that_shorten_no_code_are_still_found():
    graph = nx.planted_partition_graph(2, 60, 0.5, 0.2, seed=0)
    best = mesoscale.scan(graph).findings(choose="map_equation").recommended
    assert "modularity" in best.step
    assert mesoscale.element_centric(best.labels, np.arange(120) // 60) > 0.9


def test_two_triangles_are_two_communities():
    assert mesoscale.communities(nx.barbell_graph(3, 0)) == [{0, 1, 2}, {3, 4, 5}]


def test_named_methods_are_all_chosen_from_even_if_they_are_the_default_ones():
    graph = nx.les_miserables_graph()
    default = mesoscale.scan(graph, restarts=2)
    names = default.table["method"].unique().tolist()
    assert default.findings().recommended.method in ("RW-inf", "Diff-inf")
    every = mesoscale.scan(graph, names, restarts=2).findings().recommended
    assert every.method not in ("RW-inf", "Diff-inf")
    for unchosen in sorted(set(names) - {every.method})[:2]:
        fewer = mesoscale.scan(graph, set(names) - {unchosen}, restarts=2).findings().recommended
        assert np.array_equal(fewer.labels, every.labels)


@pytest.mark.parametrize("engine", ["dense", "sparse"])
@pytest.mark.parametrize("unit", [1e-7, 1e-4, 1e5])
def test_an_isolated_node_leaves_the_unit_of_the_weights_without_effect(unit, engine):
    a = np.pad(nx.to_numpy_array(nx.ring_of_cliques(8, 5)), (0, 1))
    plain, scaled = (mesoscale.scan(w * a, ["RW-10"], 2, engine=engine) for w in (1, unit))
    errors = scaled.quality_error + plain.quality_error + 1e-9
    assert (abs(scaled.table["quality"] - plain.table["quality"]) <= errors).all()
    assert scaled.communities() == plain.communities()
    assert len(scaled.communities()) == 9
