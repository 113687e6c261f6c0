import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import (
    CONTINUOUS,
    OPERATORS,
    awkward_graph,
    direct_r,
    operators,
    prepared,
    quick,
    small_graphs,
)
from scipy.linalg import expm
from sweeps import job_of

import mesoscale
from mesoscale.core.settings import NULL_MODELS
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense import spectrum
from mesoscale.engines.dense.engine import objectives


def assert_close(ours, theirs):
    assert np.abs(ours - theirs).max() <= 1e-9 * np.abs(theirs).max() + 1e-13


@pytest.mark.parametrize("null_model", NULL_MODELS)
@pytest.mark.parametrize("inertia", [0, 0.5, 10, 5000])
@pytest.mark.parametrize("dynamics", OPERATORS)
def test_r_equals_the_direct_form(dynamics, inertia, null_model):
    a = awkward_graph()
    for tau in mesoscale.tau_grid(a, dynamics, inertia):
        if dynamics == "graph_walk" and tau * np.linalg.norm(prepared(a, inertia), 2) > 300:
            continue  # the direct form overflows
        ours = mesoscale.r_matrix(a, tau, dynamics, inertia, null_model=null_model)
        assert_close(ours, direct_r(a, tau, dynamics, inertia, null_model))
        assert np.array_equal(ours, ours.T)


@quick
@given(
    small_graphs(), st.sampled_from(list(OPERATORS)), st.sampled_from(NULL_MODELS), st.floats(0, 3)
)
def test_r_equals_the_direct_form_on_random_graphs(a, dynamics, null_model, inertia):
    ours = mesoscale.r_matrix(a, 1, dynamics, inertia, null_model=null_model)
    assert_close(ours, direct_r(a, 1, dynamics, inertia, null_model))


def test_diffusion_at_time_zero_is_modularity():
    graph = nx.karate_club_graph()
    r = mesoscale.r_matrix(graph, 0, "diffusion")
    assert_close(r, -2 * nx.modularity_matrix(graph, weight="weight"))


@pytest.mark.parametrize("null_model", NULL_MODELS)
@pytest.mark.parametrize("dynamics", CONTINUOUS)
def test_linearised_r_has_the_matrix_form_and_a_second_order_error(dynamics, null_model):
    a = awkward_graph()
    h, null = operators(a, dynamics, 2, null_model)
    r0 = h + h.T - null - null.T
    r1 = h @ h + h.T @ h.T + 2 * h @ h.T - null @ h - null @ h.T - h @ null.T - h.T @ null.T
    errors = []
    for tau in mesoscale.tau_grid(a, dynamics, 2)[1] * np.array([0.02, 0.01]):
        ours = mesoscale.r_matrix(a, tau, dynamics, 2, null_model=null_model, linearised=True)
        assert_close(ours, r0 - tau * r1)
        errors.append(np.abs(ours - direct_r(a, tau, dynamics, 2, null_model)).max())
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.02)


@pytest.mark.parametrize(("dynamics", "tau"), [("graph_walk", 500), ("discrete_graph_walk", 600)])
def test_a_late_graph_walk_is_its_leading_mode_and_does_not_overflow(dynamics, tau):
    a = nx.to_numpy_array(nx.karate_club_graph())
    h, null = operators(a, dynamics)
    leading = np.linalg.eigh(a)[1][:, -1]
    u = np.outer(leading, leading)
    continuous = (h - null) @ u + u @ (h - null).T
    expected = continuous if dynamics == "graph_walk" else null @ u @ null.T - h @ u @ h.T
    ours = mesoscale.r_matrix(a, tau, dynamics)
    assert_close(ours / np.abs(ours).max(), expected / np.abs(expected).max())


def test_baselines_equal_their_formulas():
    a = prepared(awkward_graph())
    d, n = a.sum(axis=1), len(a)
    pi = d / d.sum()
    formulas = {
        "Markov-RW": lambda t: expm(-t * (np.eye(n) - a / d)) * pi - np.outer(pi, pi),
        "Markov-Diff": lambda t: expm(-t * (np.diag(d) - a)) / n - 1 / n**2,
        "MultiLouvain": lambda t: a - np.outer(d, pi) / t,
    }
    tasks = objectives(
        job_of(awkward_graph()),
        list(map(parse_method, [*formulas, "RW"])),
    )
    checked = 0
    for method, index, objective in tasks:
        if method.baseline and index:
            assert_close(objective.matrix(), formulas[method.name](objective.tau))
            checked += not objective.minimise
    assert checked == 3 * 18


@pytest.mark.parametrize("inertia", [0, 7])
@pytest.mark.parametrize("dynamics", CONTINUOUS)
def test_tau_grid_spans_the_spectrum(dynamics, inertia):
    a = awkward_graph()
    values = np.sort(np.linalg.eigvals(operators(a, dynamics, inertia)[0]).real)
    values -= values[0] if dynamics == "graph_walk" else 0
    grid = mesoscale.tau_grid(a, dynamics, inertia)
    assert grid[:10] == pytest.approx(np.linspace(0, 1 / values[-1], 10))
    assert grid[9:] == pytest.approx(np.geomspace(1 / values[-1], 1 / values[4], 10))


def test_a_weak_link_sets_the_last_scale():
    graph = nx.barbell_graph(5, 0)
    graph.edges[4, 5]["weight"] = 1e-10
    assert mesoscale.tau_grid(graph, "diffusion")[-1] == pytest.approx(5 / 2e-10, rel=1e-3)


@pytest.mark.parametrize("dynamics", ["random_walk", "diffusion", "consensus"])
@pytest.mark.parametrize("link", [0, 1e-7, 1])
def test_lanczos_gives_the_dense_tau_grid(dynamics, link, monkeypatch):
    halves = [nx.gnm_random_graph(300, 1200, seed=seed) for seed in (0, 1)]
    graph = nx.disjoint_union_all([*halves, nx.path_graph(3), nx.empty_graph(1)])
    graph.add_edge(0, 300, weight=link)
    with monkeypatch.context() as patch:
        patch.setattr(spectrum.linalg, "eigvalsh", None)
        by_lanczos = mesoscale.tau_grid(graph, dynamics)
    monkeypatch.setattr(spectrum, "LANCZOS_FROM", 10**9)
    assert by_lanczos == pytest.approx(
        mesoscale.tau_grid(graph, dynamics), rel=1e-4 if link else 1e-9
    )


@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_the_unit_of_the_weights_only_stretches_the_grid(unit):
    a = nx.to_scipy_sparse_array(nx.barabasi_albert_graph(601, 1, seed=1), dtype=float)
    grid = mesoscale.tau_grid(a, "diffusion")
    assert mesoscale.tau_grid(a * unit, "diffusion") * unit == pytest.approx(grid, rel=1e-8)


def test_a_long_path_has_its_slowest_scale():
    last = mesoscale.tau_grid(nx.path_graph(900), "diffusion")[-1]
    assert 1 / last == pytest.approx(2 - 2 * np.cos(np.pi / 900), rel=1e-7)


def test_hubs_need_no_dense_spectrum_under_diffusion(monkeypatch):
    graph = nx.disjoint_union(nx.barabasi_albert_graph(600, 2, seed=0), nx.path_graph(3))
    for one, other in graph.edges:
        graph.edges[one, other]["weight"] = (graph.degree(one) * graph.degree(other)) ** 1.5
    values = np.linalg.eigvalsh(nx.laplacian_matrix(graph).toarray())
    factored, factor = [], spectrum.linalg.cho_factor
    monkeypatch.setattr(spectrum.linalg, "eigvalsh", None)
    monkeypatch.setattr(
        spectrum.linalg, "cho_factor", lambda *a, **k: factored.append(1) or factor(*a, **k)
    )
    grid = mesoscale.tau_grid(graph, "diffusion")
    assert factored
    assert 1 / grid[[-1, 9]] == pytest.approx(values[[2, -1]], rel=1e-8)
