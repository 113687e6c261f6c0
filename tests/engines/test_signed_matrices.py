import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import OPERATORS, awkward_graph, direct_r, inside, prepared, quick, small_graphs
from scipy import sparse
from scipy.linalg import block_diag, expm
from signed_examples import signed_groups
from sweeps import job_of, network, swept

from mesoscale import MesoscaleError, element_centric
from mesoscale.core.methods import Method
from mesoscale.core.settings import NULL_MODELS, SweepSettings
from mesoscale.core.signs import camps
from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.sweep import scales_of

WALKS = ["random_walk", "diffusion"]


def with_signs(a, seed=0, share=0.35):
    flips = np.triu(np.random.default_rng(seed).random(a.shape) < share)
    return np.where(flips | flips.T, -a, a)


def expected_weights(layer, null_model="configuration"):
    d = layer.sum(axis=1)
    if null_model == "erdos_renyi" or not d.any():
        return np.full(layer.shape, layer.mean())
    return np.outer(d, d) / d.sum()


def signed_operators(a, dynamics, inertia=0, null_model="configuration"):
    a = a + np.diag(~a.any(axis=1) * abs(a[a != 0]).mean())
    positive, negative = a.clip(0) + inertia * np.diag(abs(a).sum(axis=1)), (-a).clip(0)
    nulls = [expected_weights(layer, null_model) for layer in (positive, negative)]
    return [
        OPERATORS[dynamics](plus - minus, (plus + minus).sum(axis=1))
        for plus, minus in [(positive, negative), nulls]
    ]


def direct_signed_r(a, tau, dynamics, inertia=0, null_model="configuration"):
    h, null = signed_operators(a, dynamics, inertia, null_model)
    g = expm(-tau * h)
    return (h - null) @ g @ g.T + g @ g.T @ (h - null).T


def swept_matrices(a, methods, **settings):
    job = job_of(a, SweepSettings(**settings))
    for method, _, objective in objectives(job, methods):
        yield method, objective.tau, objective.matrix()


def assert_close(ours, theirs, tolerance=1e-9):
    assert np.abs(ours - theirs).max() <= tolerance * np.abs(theirs).max() + 1e-13


@pytest.mark.parametrize("null_model", NULL_MODELS)
@pytest.mark.parametrize("dynamics", WALKS)
def test_signed_r_equals_the_direct_form(dynamics, null_model):
    a = with_signs(awkward_graph())
    methods = [Method(DYNAMICS[dynamics], inertia) for inertia in (0, 0.5, 10, 5000)]
    for method, tau, ours in swept_matrices(a, methods, null_model=null_model):
        assert_close(ours, direct_signed_r(a, tau, dynamics, method.inertia, null_model))
        assert np.array_equal(ours, ours.T)


@quick
@given(small_graphs(), st.sampled_from(WALKS), st.floats(0, 3), st.floats(0.1, 1))
def test_signed_r_equals_the_direct_form_on_random_graphs(a, dynamics, inertia, share):
    a = with_signs(a, share=share)
    for _, tau, ours in swept_matrices(a, [Method(DYNAMICS[dynamics], inertia)]):
        assert_close(ours, direct_signed_r(a, tau, dynamics, inertia))


@pytest.mark.parametrize("dynamics", WALKS)
def test_infinite_inertia_is_the_limit(dynamics):
    a, x = with_signs(awkward_graph()), 1e8
    for _, tau, ours in swept_matrices(a, [Method(DYNAMICS[dynamics], np.inf)]):
        if dynamics == "diffusion":
            assert_close(ours, direct_signed_r(a, tau, dynamics, x) / x, 1e-5)
        else:
            assert_close(ours, direct_signed_r(a, tau * x, dynamics, x), 1e-5)


@pytest.mark.parametrize("dynamics", WALKS)
def test_a_vanishing_negative_weight_gives_the_unsigned_r(dynamics):
    unsigned = prepared(awkward_graph())
    a = unsigned.copy()
    a[0, 33] = a[33, 0] = -1e-13
    for _, tau, ours in swept_matrices(a, [Method(DYNAMICS[dynamics], 2)]):
        if tau < 10:
            assert_close(ours, direct_r(unsigned, tau, dynamics, 2))


def test_diffusion_starts_as_signed_modularity_and_the_baseline_scans_its_resolution():
    a = with_signs(awkward_graph())[:-1, :-1]
    positive, negative = expected_weights(a.clip(0)), expected_weights((-a).clip(0))
    _, tau, r = next(swept_matrices(a, [parse_method("Diff")]))
    assert tau == 0
    assert_close(r, -2 * (a - positive + negative))
    first, *others = swept(job_of(a), ["MultiLouvain"])
    assert first.clusters == len(a)
    for found in others:
        matrix = (a - positive / found.tau + negative) / abs(a).sum()
        assert found.quality == pytest.approx(inside(matrix, found.labels))


def component(kind):
    a = nx.to_numpy_array(nx.karate_club_graph())
    sides = np.where(np.arange(len(a)) % 3, 1, -1)
    return {"positive": a, "balanced": a * np.outer(sides, sides), "unbalanced": with_signs(a)}[
        kind
    ]


@pytest.mark.parametrize("dynamics", WALKS)
@pytest.mark.parametrize(
    "kinds", [["balanced"], ["unbalanced"], ["unbalanced", "positive", "balanced", "unbalanced"]]
)
def test_the_grid_spans_the_eigenvalues_that_are_not_zero(kinds, dynamics):
    a = block_diag(*map(component, kinds))
    rates = np.linalg.eigvals(signed_operators(a, dynamics)[0]).real
    grid = scales_of(network(a), Method(DYNAMICS[dynamics]))
    assert grid[[0, 9, 18]] == pytest.approx([0, 1 / rates.max(), 1 / rates[rates > 1e-9].min()])
    scales = scales_of(network(a), Method(DYNAMICS[dynamics], np.inf))
    assert (np.diff(grid) > 0).all()
    assert (np.diff(scales) > 0).all()
    assert grid[-1] <= scales[-1] * (1 + 1e-9) < 1000


@quick
@given(small_graphs(), st.floats(0, 1))
def test_camps_are_the_zero_modes_of_the_signed_laplacian(a, share):
    a = with_signs(a, share=share)
    laplacian, sides = np.diag(abs(a).sum(axis=1)) - a, camps(sparse.csr_array(a))
    assert np.allclose(laplacian @ sides, 0)
    balanced = [c for c in nx.connected_components(nx.Graph(a)) if sides[list(c)].all()]
    assert len(balanced) == (np.linalg.eigvalsh(laplacian) < 1e-9).sum()


@pytest.mark.parametrize("name", ["RW", "Diff-inf", "MultiLouvain"])
def test_common_enemies_share_a_community(name):
    a = -nx.to_scipy_sparse_array(nx.complete_multipartite_graph(5, 5, 5), dtype=float)
    found = swept(job_of(a), [name])
    assert max(element_centric(p.labels, np.arange(15) // 5) for p in found) == 1


@pytest.mark.parametrize("name", ["Markov-RW", "Markov-Diff", "GW", "Consensus-2", "RW-discrete"])
def test_a_method_without_a_signed_form_is_refused_by_name(name):
    job = job_of(signed_groups(0, nodes=40)[0])
    with pytest.raises(MesoscaleError, match=f"no signed form of {name}. Use RW or Diff"):
        swept(job, ["RW", name])
