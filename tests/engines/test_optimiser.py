from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import correlations, direct_r, inside, operators, quick, small_graphs
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from sweeps import job_of

import mesoscale
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.dense.objective import Objective
from mesoscale.engines.dense.optimiser import Optimiser

METHODS = ["RW", "RW-3", "Diff-1", "Consensus", "RW-discrete", "GW-discrete-1"]


def scanned(a, name, index, **options):
    """The partition at one scale, its plain R, and the rounding that R's sums are allowed."""
    scan, method = mesoscale.scan(a, [name], restarts=2, **options), parse_method(name)
    row = scan.table.iloc[index % len(scan.table)]
    labels = scan.labels(name, row.tau_index)
    r = direct_r(a, row.tau, method.dynamics.name, method.inertia)
    h = operators(a, method.dynamics.name, method.inertia)[0]
    z = np.trace(correlations(h, row.tau, method.dynamics.name))
    assert row.quality == pytest.approx(
        inside(r, labels) / z, abs=1e-9 * np.abs(r).sum() / z + 1e-12
    )
    assert row.clusters == len(set(labels))
    return labels, r, 1e-5 * np.abs(r).sum() + 1e-12


def is_connected(a, labels):
    return connected_components(a * (labels[:, None] == labels))[0] == len(set(labels))


@quick
@given(small_graphs(), st.sampled_from(METHODS), st.integers(0, 18), st.booleans())
def test_no_merge_improves_a_louvain_partition(a, name, index, anywhere):
    labels, r, slack = scanned(a, name, index, moves="any" if anywhere else "neighbours")
    for one, other in combinations(set(labels), 2):
        block = np.ix_(labels == one, labels == other)
        if anywhere or a[block].any():
            assert r[block].sum() >= -slack


@quick
@given(small_graphs(), st.sampled_from(METHODS), st.integers(0, 18), st.booleans())
def test_no_move_improves_a_moves_only_partition(a, name, index, anywhere):
    moves = "any" if anywhere else "neighbours"
    labels, r, slack = scanned(a, name, index, optimiser="moves_only", moves=moves)
    for node in range(len(a)):
        for target in range(len(a) + 1) if anywhere else labels[a[node] > 0]:
            moved = labels.copy()
            moved[node] = target
            assert inside(r, moved) >= inside(r, labels) - slack


@quick
@given(small_graphs(24), st.sampled_from(METHODS), st.integers(0, 18))
def test_leiden_is_connected_and_no_worse_than_a_connected_louvain(a, name, index):
    louvain, r, slack = scanned(a, name, index)
    leiden = scanned(a, name, index, optimiser="leiden")[0]
    assert is_connected(a, leiden)
    if is_connected(a, louvain):
        assert inside(r, leiden) <= inside(r, louvain) + slack


def test_leiden_improves_on_louvain_where_that_is_stuck():
    adjacency, _ = mesoscale.lfr_graph(300, 10, 0.5, seed=1)
    louvain, leiden = (
        mesoscale.scan(adjacency, ["MultiLouvain"], 2, optimiser=name).table["quality"][1:]
        for name in ("louvain", "leiden")
    )
    assert (leiden >= louvain - 1e-9).all()
    assert (leiden > louvain + 1e-3).any()


def test_modularity_of_the_karate_club_reaches_the_known_optimum():
    a = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    labels = mesoscale.scan(a, ["Diff"], restarts=20).labels("Diff", 0)
    groups = [np.flatnonzero(labels == label) for label in set(labels)]
    found = nx.community.modularity(nx.from_numpy_array(a), groups)
    assert found == pytest.approx(0.4198, abs=1e-4)  # Brandes et al. 2008


@pytest.mark.parametrize("name", ["RW", "RW-5000"])
def test_single_precision_hides_no_move(name):
    """Where R cancels most, the partition is still a local optimum of the float64 matrix."""
    adjacency, _ = mesoscale.lfr_graph(300, 10, 0.1, seed=0)
    optimiser = Optimiser(adjacency)
    job = job_of(adjacency, indices=lambda _: [1, 17, 18])
    for _, _, objective in objectives(job, [parse_method(name)]):
        labels = optimiser.optimise(objective, 0, 2, "moves_only", anywhere=True).labels
        r = objective.matrix()
        np.fill_diagonal(r, 0)
        sums = r @ np.eye(labels.max() + 2)[labels]
        missed = sums[np.arange(300), labels] - sums.min(axis=1)
        assert (missed <= 1e-5 * np.abs(r).sum(axis=1)).all()


def test_a_stored_matrix_gives_the_partition_of_its_terms():
    adjacency, _ = mesoscale.lfr_graph(200, 10, 0.6, seed=0)
    optimiser = Optimiser(adjacency)
    methods = list(map(parse_method, ["RW-5", "Diff-2", "GW"]))
    for _, index, terms in objectives(job_of(adjacency), methods):
        whole = Objective.of_matrix(terms.matrix(), terms.tau, True, terms.norm)
        one, other = optimiser.optimise(terms, index, 2), optimiser.optimise(whole, index, 2)
        assert np.array_equal(one.labels, other.labels)
        assert one.quality == other.quality


def test_seeds_come_from_names_and_matter():
    graph = nx.gnm_random_graph(80, 240, seed=0)
    alone = mesoscale.scan(graph, ["RW-2"], restarts=1)
    among = mesoscale.scan(graph, ["RW-10", "Markov-RW", "RW-2.0", "Diff"], restarts=1)
    reseeded = mesoscale.scan(graph, ["RW-2"], restarts=1, seed=1)
    for index in range(19):
        assert np.array_equal(alone.labels("RW-2", index), among.labels("RW-2", index))
    assert not alone.table.equals(reseeded.table)


def test_more_restarts_never_lower_the_quality():
    graph = nx.gnm_random_graph(80, 240, seed=0)
    few, many = (mesoscale.scan(graph, ["RW"], restarts).table["quality"] for restarts in (2, 10))
    assert (many <= few + 1e-7).all()
    assert (many < few).any()


@pytest.mark.parametrize("optimiser", ["louvain", "moves_only", "leiden"])
def test_an_isolated_node_is_its_own_cluster(optimiser):
    a = sparse.block_diag([nx.to_numpy_array(nx.karate_club_graph()), np.zeros((2, 2))])
    scan = mesoscale.scan(a, [*METHODS, "GW", "Markov-RW", "MultiLouvain"], 1, optimiser=optimiser)
    for row in scan.table.itertuples():
        labels = scan.labels(row.method, row.tau_index)
        assert np.bincount(labels)[labels[-2:]].tolist() == [1, 1]


@pytest.mark.parametrize("factor", [2.0**-80, 2.0**80])
def test_the_unit_of_weights_does_not_matter(factor):
    a = nx.to_numpy_array(nx.karate_club_graph())
    methods = ["RW-2", "Markov-Diff", "MultiLouvain", "Diff"]
    plain, scaled = mesoscale.scan(a, methods), mesoscale.scan(a * factor, methods)
    assert plain.table["clusters"].equals(scaled.table["clusters"])
