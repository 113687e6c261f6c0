import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import inside, quick, small_graphs
from scipy import sparse
from signed_examples import blocks, signed_communities, signed_groups

import mesoscale
from mesoscale import MesoscaleError, element_centric
from mesoscale.kinds.judges.criteria import SignedModularity
from mesoscale.kinds.judges.rewiring import rewirer


def recommended(graph, **options):
    [level] = [
        level
        for level in mesoscale.levels(graph, negative="signed", **options)
        if level.recommended
    ]
    return level


@pytest.mark.parametrize("engine", ["dense", "sparse"])
def test_groups_that_only_the_signs_reveal_are_found_without_labels(engine):
    adjacency, planted = signed_groups(7)
    level = recommended(adjacency, engine=engine)
    assert element_centric(level.labels, planted) >= 0.95
    assert level.support > 0.8


def test_the_default_scan_leaves_out_what_has_no_signed_form_and_gives_every_finding(tmp_path):
    adjacency, planted = signed_communities(0, nodes=120, groups=4, flipped=0.05)
    scan = mesoscale.scan(adjacency, negative="signed", restarts=3)
    findings = scan.findings()
    assert not scan.table["method"].str.startswith("Markov").any()
    assert findings.structured
    assert findings.scales["code_length"].isna().all()
    assert element_centric(findings.recommended.labels, planted) > 0.95
    assert element_centric(findings.best_swept.labels, planted) > 0.95
    assert np.median(findings.firmness) > 0.9
    assert scan.communities() == mesoscale.communities(adjacency, negative="signed", restarts=3)
    assert mesoscale.load(scan.save(tmp_path / "scan.npz")).communities() == scan.communities()


def test_two_levels_and_any_number_of_communities():
    rng, fine, coarse = np.random.default_rng(0), blocks(180, 9), blocks(180, 3)
    linked = rng.random((180, 180)) < np.where(fine[:, None] == fine, 0.7, 0.1)
    upper = np.triu(linked * np.where(coarse[:, None] == coarse, 1.0, -1.0), 1)
    scan = mesoscale.scan(upper + upper.T, ["RW-inf", "Diff-inf"], 3, negative="signed")
    for level, planted in zip(scan.levels(), (fine, coarse), strict=True):
        assert element_centric(level.labels, planted) > 0.95
    for count in (1, 2, 5, 20):
        groups = scan.communities(clusters=count)
        assert len(groups) == count
        assert count < 3 or all(len(set(coarse[list(group)])) == 1 for group in groups)


@pytest.mark.parametrize("seed", range(3))
def test_random_signs_show_no_structure(seed):
    adjacency, _ = signed_groups(seed, nodes=80, degree=10, flipped=0.5)
    assert mesoscale.levels(adjacency, negative="signed", restarts=2) == []


def test_a_full_matrix_is_told_from_noise():
    noise, planted = np.triu(np.random.default_rng(0).standard_normal((60, 60)), 1), blocks(60, 3)
    assert mesoscale.levels(noise + noise.T, negative="signed", restarts=2) == []
    signal = np.triu(noise + 1.2 * (planted[:, None] == planted), 1)
    assert element_centric(recommended(signal + signal.T).labels, planted) > 0.9


def test_tiny_camps_and_groups_of_common_enemies():
    sides = np.repeat([1.0, -1.0], 3)
    assert recommended(np.outer(sides, sides) - np.eye(6)).communities() == [{0, 1, 2}, {3, 4, 5}]
    enemies = -nx.to_numpy_array(nx.complete_multipartite_graph(8, 8, 8))
    enemies *= np.triu(np.random.default_rng(0).random(enemies.shape) < 0.9)
    assert element_centric(recommended(enemies + enemies.T).labels, blocks(24, 3)) == 1


def test_the_map_equation_is_refused():
    with pytest.raises(MesoscaleError, match="map equation has no signed form"):
        mesoscale.communities(signed_groups(0, 40)[0], negative="signed", choose="map_equation")


@pytest.mark.parametrize("degree", [8, 40])
def test_rewiring_keeps_the_degrees_of_each_sign_and_mixes_even_a_full_matrix(degree):
    adjacency, _ = signed_groups(0, nodes=40, degree=degree)
    upper = sparse.triu(adjacency, format="coo")
    rewired = rewirer(np.c_[upper.row, upper.col].astype(np.int64), upper.data, np.zeros(40, int))
    edges, weights = rewired(np.random.default_rng(0))
    copy = sparse.csr_array((weights, tuple(edges.T)), adjacency.shape).toarray()
    copy, original = copy + copy.T, adjacency.toarray()
    for sign in (1, -1):
        assert np.array_equal((copy == sign).sum(axis=1), (original == sign).sum(axis=1))
    assert not copy.diagonal().any()
    assert (copy * original).sum() < 0.35 * adjacency.nnz


def signs_on(a, seed):
    flips = np.triu(np.random.default_rng(seed).random(a.shape) < 0.4)
    flips[0, 1] = True
    return np.where(flips | flips.T, -a, a)


@quick
@given(small_graphs(), st.integers(0, 99))
def test_signed_modularity_is_the_plain_formula(a, seed):
    a, labels = signs_on(a, seed), np.random.default_rng(seed).integers(3, size=len(a))
    plus, minus = a.clip(0).sum(axis=1), (-a).clip(0).sum(axis=1)
    null = np.outer(plus, plus) / (plus.sum() or 1) - np.outer(minus, minus) / minus.sum()
    ours = -SignedModularity(sparse.csr_array(a)).cost(np.unique(labels, return_inverse=True)[1])
    assert ours == pytest.approx(inside(a - null, labels) / abs(a).sum(), abs=1e-6)


@settings(quick, max_examples=20)
@given(small_graphs(), st.integers(0, 99), st.sampled_from(["dense", "sparse"]), st.integers(1, 3))
@pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")
def test_any_small_signed_network_gets_a_partition(a, seed, engine, count):
    scan = mesoscale.scan(signs_on(a, seed), ["RW-inf"], 1, negative="signed", engine=engine)
    assert sorted(set().union(*scan.communities())) == list(range(len(a)))
    assert len(scan.findings(clusters=count).levels) >= 1
    assert len(scan.communities(clusters=count)) == count


def test_where_no_scale_qualifies_the_reason_says_what_chose_and_then_why():
    a, _ = signed_groups(0, nodes=60, groups=2, degree=12, flipped=0.22)
    reason = mesoscale.scan(a, ["RW-inf"], negative="signed").findings().reason
    first, second = reason.split(". ")
    assert first.startswith("It has the highest signed modularity")
    assert second.startswith("That rule chose because no scale")
