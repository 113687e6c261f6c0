"""The routes to the kernel and to U, against `expm` and against each other."""

import gc
import tracemalloc
import weakref

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import CONTINUOUS, direct_r, quick
from scipy import sparse
from scipy.linalg import expm
from sweeps import job_of, network

import mesoscale
from mesoscale.core.memory import dense_bytes, most_dense_nodes
from mesoscale.core.methods import Method
from mesoscale.dynamics.builtin import DYNAMICS
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense import reversible, series
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.dense.matrices import QualityMatrices
from mesoscale.engines.dense.triangles import unfold

METHODS = ["Markov-Diff", "Markov-RW", "RW-2", "Diff", "Consensus"]


def expander(nodes=330, weighted=True):
    """Sparse and well mixed, so that the series reach its slowest scale. It has a loose node."""
    a = nx.to_numpy_array(nx.random_regular_graph(4, nodes - 1, seed=1))
    weights = np.triu(np.random.default_rng(0).uniform(1, 3 if weighted else 1, a.shape))
    a = np.pad(a * (weights + weights.T), (0, 1))
    a[0, 0] = 2
    return a


def matrices_of(a, methods, scales=range):
    job = job_of(a, indices=scales)
    tasks = objectives(job, [parse_method(name) for name in methods])
    return {(method.name, index): objective.matrix() for method, index, objective in tasks}


@pytest.fixture
def calls(monkeypatch):
    """The number of series in each call that sums some, by the kind of sum."""

    def count(name):
        original, found = getattr(series.Chebyshev, name), []

        def counted(self, rows, **options):
            found.append(len(rows))
            return original(self, rows, **options)

        monkeypatch.setattr(series.Chebyshev, name, counted)
        return found

    return {name: count(name) for name in ("kernels", "correlations")}


@quick
@given(
    st.integers(2, 70), st.integers(0, 1000), st.lists(st.floats(1e-9, 30), min_size=1, max_size=4)
)
def test_both_sums_equal_expm_at_any_size(nodes, seed, taus):
    rng = np.random.default_rng(seed)
    h = np.triu(rng.normal(size=(nodes, nodes)) * (rng.random((nodes, nodes)) < 0.2), 1)
    h = h + h.T + np.diag(rng.normal(size=nodes))
    lowest, highest = np.linalg.eigvalsh(h)[[0, -1]]
    similarity = 10 ** rng.uniform(-1, 1, nodes)
    chebyshev = series.Chebyshev(sparse.csr_array(h), lowest, highest)
    kernels = chebyshev.kernels([chebyshev.coefficients(tau, 1e4) for tau in taus])
    doubled = [chebyshev.coefficients(2 * tau, 1e4) for tau in taus]
    correlations = chebyshev.correlations(doubled, similarity)
    ours = np.full(h.shape, np.nan)
    for tau, kernel, u in zip(taus, kernels, correlations, strict=True):
        exact = expm(-tau * (h - lowest * np.eye(nodes)))
        g = similarity[:, None] * exact / similarity
        for triangle, theirs in ((kernel, exact), (u, g @ g.T)):
            unfold(triangle, 1.0, ours)
            assert np.abs(ours - theirs).max() <= 1e-10 * np.abs(theirs).max()
            assert np.array_equal(ours, ours.T)


@pytest.mark.parametrize("whole_grid_nodes", [0, 1000])
@pytest.mark.parametrize("dynamics", CONTINUOUS)
def test_every_route_equals_the_direct_form(dynamics, whole_grid_nodes, monkeypatch, calls):
    monkeypatch.setattr(reversible, "WHOLE_GRID_NODES", whole_grid_nodes)
    a = expander()
    matrices = QualityMatrices(network(a), Method(DYNAMICS[dynamics]))
    for tau in matrices.tau_grid()[9] * np.array([0.1, 1, 3, 20, 100, 400]):
        [r] = matrices.energies(tau, [Method(DYNAMICS[dynamics])])
        ours, theirs = r.matrix(), direct_r(a, tau, dynamics)
        assert np.abs(ours - theirs).max() <= 1e-9 * np.abs(theirs).max() + 1e-12
    lopsided = dynamics in ("random_walk", "consensus")
    assert bool(calls["correlations"]) == (lopsided and whole_grid_nodes > 0)
    assert calls["kernels"]


@pytest.mark.parametrize("growth", [1.5, 3, 10])
def test_weights_that_grow_along_a_chain_of_layers_cost_no_accuracy(growth):
    layer, a = np.arange(600) // 50, np.zeros((600, 600))
    for targets in np.random.default_rng(0).integers(50, size=(2, 600)):
        a[np.arange(600), 50 * np.minimum(layer + 1, 11) + targets] = growth**layer
    a += a.T
    tau = mesoscale.tau_grid(a)[17]
    theirs = direct_r(a, tau, "random_walk")
    assert np.abs(mesoscale.r_matrix(a, tau) - theirs).max() <= 1e-9 * np.abs(theirs).max()


def test_a_signed_walk_shares_its_terms_too(calls):
    a = expander()
    flips = np.triu(np.random.default_rng(1).random(a.shape) < 0.2, 1)
    a[flips | flips.T] *= -1
    a[-1, -1] = 1
    g = expm(-0.8 * (np.eye(len(a)) - a / np.abs(a).sum(axis=0)))
    ours = QualityMatrices(network(a), Method(DYNAMICS["random_walk"])).propagation
    assert ours.correlations(0.8) == pytest.approx(g @ g.T, abs=1e-12)
    assert calls["correlations"] == [1]


def test_a_sweep_makes_the_terms_once(calls):
    matrices_of(expander(), ["Markov-RW", "RW", "RW-10"])
    [kernels], [correlations] = calls.values()
    assert kernels == 18 and correlations > 12


@pytest.mark.parametrize("whole_grid_nodes", [0, 1000])
def test_a_matrix_has_the_same_bits_whatever_is_summed_with_it(whole_grid_nodes, monkeypatch):
    monkeypatch.setattr(reversible, "WHOLE_GRID_NODES", whole_grid_nodes)
    a = expander()
    together = matrices_of(a, METHODS)
    for method in METHODS:
        for key, alone in matrices_of(a, [method], lambda _: [2, 11, 18]).items():
            assert np.array_equal(alone, together[key])


def test_threads_change_no_bit_of_the_series(monkeypatch):
    monkeypatch.setattr(reversible, "WHOLE_GRID_NODES", 0)
    alone = mesoscale.r_matrix(expander(), 0.1)
    monkeypatch.setattr(series, "THREADS_FROM", 0)
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    assert np.array_equal(mesoscale.r_matrix(expander(), 0.1), alone)


def test_the_matrices_are_freed_without_the_collector():
    used = QualityMatrices(network(expander()), Method(DYNAMICS["random_walk"])).propagation
    used.kernel(1.0), used.correlations(1.0)
    gc.disable()
    try:
        alive = weakref.ref(used)
        del used
        assert alive() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("whole_grid_nodes", [0, 1000])
@pytest.mark.parametrize("signed", [False, True])
def test_a_sweep_keeps_to_the_memory_that_it_asks_for(whole_grid_nodes, signed, monkeypatch):
    for module in (reversible, mesoscale.core.memory):
        monkeypatch.setattr(module, "WHOLE_GRID_NODES", whole_grid_nodes)
    a, names = sparse.csr_array(expander(700)), METHODS
    if signed:  # and slow to mix, so that a second grid starts while the eigenvectors are held
        ring = nx.cycle_graph(700)
        ring.edges[0, 1]["weight"] = -1
        a, names = nx.to_scipy_sparse_array(ring, dtype=float), ["Diff", "Diff-inf"]
    methods = [parse_method(name) for name in names]

    def sweep():
        for task in objectives(job_of(a), methods):
            del task

    sweep()  # compiles
    tracemalloc.start()
    try:
        sweep()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    optimiser_table = 0.75 * 8 * 700**2
    assert 2 * 8 * 700**2 < peak + optimiser_table <= dense_bytes(700, a.nnz)


@quick
@given(st.integers(10**4, 10**12))
def test_the_size_that_an_error_names_fits(available):
    nodes = most_dense_nodes(available)
    assert max(map(dense_bytes, (nodes, min(nodes, 1250)))) <= available < dense_bytes(nodes + 1)
