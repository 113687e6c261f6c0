"""The default rule, the levels, a fixed number of clusters, and firmness."""

import math
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import nested_blocks, quick, small_graphs
from scipy import sparse

import mesoscale
from mesoscale.choosing.firmness import companions_kept
from mesoscale.core.adjacency import components
from mesoscale.core.labels import encode
from mesoscale.kinds.judges.block_model import BlockModel
from mesoscale.kinds.judges.rewiring import rewirer


def labels_of(groups):
    return [k for _, k in sorted((node, k) for k, group in enumerate(groups) for node in group)]


def plain_length(a, labels):
    """The formula of docs/levels.md, in whole numbers."""

    def pairings(ends):
        return math.prod(range(ends - 1, 0, -2))

    members = [labels == cluster for cluster in range(labels.max() + 1)]
    ends, inner = [int(a[m].sum()) for m in members], [int(a[m][:, m].sum()) for m in members]
    ways = math.comb(len(a) - 1, len(members) - 1) * math.factorial(len(a))
    ways /= math.factorial(len(members)) * math.prod(math.factorial(m.sum()) for m in members)
    for e, twice_m in zip(ends, inner, strict=True):
        ways *= (e / 2 + 1) * math.comb(e, twice_m) * pairings(twice_m)
    leaving = np.subtract(ends, inner)
    if total := int(leaving.sum()):
        ways *= pairings(total) * (1 - ((leaving / total) ** 2).sum()) ** (total / 2)
    return math.log(ways)


@quick
@given(small_graphs(), st.integers(1, 4), st.sampled_from([1, 0.01, 250]))
def test_the_description_length_is_the_plain_formula_in_any_unit(a, clusters, unit):
    a = ((a > 0) | (nx.to_numpy_array(nx.path_graph(len(a))) > 0)) * (1 - np.eye(len(a)))
    labels, adjacency = encode(np.arange(len(a)) % clusters), sparse.csr_array(unit * a)
    model = BlockModel(adjacency, components(adjacency))
    assert model.length([labels]) == pytest.approx(plain_length(a, labels))


@pytest.mark.parametrize("engine", ["dense", "sparse"])
@pytest.mark.parametrize(
    ("sizes", "degrees"),
    [((4, 4, 16), (13, 4, 1)), ((5, 5, 10), (7, 3, 1)), ((3, 3, 3, 12), (9, 4, 2, 0.7))],
)
def test_a_hierarchy_gives_its_levels_and_no_others(sizes, degrees, engine):
    a, *planted = nested_blocks(sizes, degrees, seed=5)
    levels = mesoscale.levels(a, engine=engine, restarts=3)
    assert len(levels) == len(planted)
    assert sum(level.recommended for level in levels) == 1
    for level, truth in zip(levels, planted, strict=True):
        assert mesoscale.element_centric(level.labels, truth) > 0.95
        assert 0.5 <= level.support <= 1


def test_a_flat_benchmark_has_one_level():
    adjacency, planted = mesoscale.lfr_graph(500, 15, 0.3)
    [level] = mesoscale.levels(adjacency)
    assert mesoscale.element_centric(level.labels, planted) > 0.99


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(300, 300, seed=1),
        nx.gnm_random_graph(150, 900, seed=1),
        nx.random_labeled_tree(200, seed=1),
        nx.barabasi_albert_graph(200, 2, seed=1),
    ],
)
@pytest.mark.parametrize("spread", [0, 2])
def test_a_random_graph_has_none_however_thin_or_unevenly_weighted(graph, spread):
    a = np.triu(nx.to_numpy_array(graph))
    a *= np.random.default_rng(0).lognormal(0, spread, a.shape)
    assert mesoscale.levels(a + a.T, restarts=2) == []


@pytest.mark.parametrize("engine", ["dense", "sparse"])
@pytest.mark.slow
def test_the_short_cuts_give_what_a_whole_scan_gives(engine):
    graph = nx.les_miserables_graph()
    scan = mesoscale.scan(graph, engine=engine, restarts=2)
    options = {"engine": engine, "restarts": 2, "threads": 2}
    for choose, clusters in product(["auto", "map_equation"], [None, 4]):
        wish = {"choose": choose, "clusters": clusters}
        assert mesoscale.communities(graph, **options, **wish) == scan.communities(**wish)
    ours, theirs = mesoscale.levels(graph, **options), scan.levels()
    assert [level.communities() for level in ours] == [level.communities() for level in theirs]


@quick
@given(small_graphs(12), st.data())
def test_any_possible_number_of_clusters_is_met_exactly(a, data):
    count = data.draw(st.integers(1, len(a)))
    groups = mesoscale.communities(a, restarts=1, clusters=count)
    assert len(groups) == count
    assert sorted(node for group in groups for node in group) == list(range(len(a)))


def test_strays_do_not_use_up_the_clusters():
    graph = nx.planted_partition_graph(3, 30, 0.4, 0.03, seed=0)
    nx.add_path(graph, [0, 90, 91, 92])
    graph.add_edges_from([(93, 94), (95, 96), (96, 97)])
    graph.add_nodes_from([98, 99])
    labels = labels_of(mesoscale.communities(graph, clusters=3))
    assert mesoscale.element_centric(labels[:90], np.arange(90) // 30) == 1
    assert len(set(labels[93:])) == 1


def test_a_number_between_two_levels_keeps_the_finer_groups_whole():
    a, fine, coarse = nested_blocks((4, 4, 16), (13, 4, 1), seed=0)
    labels = labels_of(mesoscale.communities(a, clusters=9, restarts=3))
    assert len(set(zip(labels, fine, strict=True))) == 16
    assert len(set(zip(labels, coarse, strict=True))) == 9


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"clusters": 35}, "only 34 nodes"),
        ({"clusters": 0}, "whole number from 1"),
        ({"clusters": 2.5}, "whole number from 1"),
        ({"choose": "best"}, "auto or map_equation"),
    ],
)
def test_an_impossible_wish_is_refused(options, message):
    with pytest.raises(mesoscale.MesoscaleError, match=message):
        mesoscale.communities(nx.karate_club_graph(), **options)


def test_firmness_minds_defections_and_not_splits_or_merges():
    labels = np.repeat([0, 1], 4)
    assert companions_kept(labels, [np.arange(8) // 2, np.zeros(8, int)]).tolist() == [1] * 8
    assert companions_kept(labels, [np.repeat([0, 1], [3, 5])]).tolist() == [1, 1, 1, 0, 1, 1, 1, 1]


def test_firm_nodes_are_right_more_often_and_all_of_it_is_stored(tmp_path):
    a, planted = nested_blocks((6, 50), (5, 4), seed=0)
    scan = mesoscale.scan(a, ["RW-inf", "Diff-inf"], restarts=3)
    findings = scan.findings()
    labels = findings.recommended.labels
    majority = np.array([np.bincount(planted[labels == k]).argmax() for k in np.unique(labels)])
    right, firm = majority[labels] == planted, findings.firmness > np.median(findings.firmness)
    assert right[firm].mean() > right[~firm].mean() + 0.05
    again = mesoscale.load(scan.save(tmp_path / "scan.npz")).findings()
    assert np.array_equal(again.firmness, findings.firmness)
    assert again.reason == findings.reason
    assert [(v.support, v.labels.tolist()) for v in again.levels] == [
        (v.support, v.labels.tolist()) for v in findings.levels
    ]


@quick
@given(small_graphs(14))
def test_rewiring_keeps_degrees_components_and_weights_and_repeats_no_edge(a):
    component, edges = components(sparse.csr_array(a)), np.argwhere(np.triu(a, 1))
    edges = edges[np.argsort(component[edges[:, 0]], kind="stable")]
    copy, weights = rewirer(edges, a[tuple(edges.T)], component)(np.random.default_rng(0))
    assert sorted(copy.ravel()) == sorted(edges.ravel())
    assert sorted(weights) == sorted(a[tuple(edges.T)])
    assert len({frozenset(pair) for pair in copy.tolist() if pair[0] != pair[1]}) == len(edges)
    assert (component[copy[:, 0]] == component[copy[:, 1]]).all()


def test_many_small_components_hide_no_level():
    a, *planted = nested_blocks((4, 4, 16), (13, 4, 1), seed=5)
    levels = mesoscale.levels(sparse.block_diag([a, *[np.ones((3, 3))] * 300]), restarts=2)
    assert [level.clusters for level in levels] == [316, 304]
    for level, truth in zip(levels, planted, strict=True):
        assert mesoscale.element_centric(level.labels[: len(a)], truth) > 0.95
