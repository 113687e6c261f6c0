"""A dynamics that the package does not know, whose H is similar to no symmetric matrix."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import awkward_graph, inside, prepared, quick, small_graphs
from scipy import sparse
from scipy.linalg import expm
from sweeps import job_of, network

import mesoscale
from mesoscale.core.methods import Method
from mesoscale.core.operator import DiagonalPlusLowRank, Dynamics, Operator
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.dense.matrices import QualityMatrices


class Drift(Operator):
    """Diffusion that is four times as fast towards later nodes, so that it circles on a cycle."""

    def __init__(self, adjacency, decay, discrete):
        self.couplings = sparse.tril(adjacency) * 4 + sparse.triu(adjacency, 1)
        self.losses, self.discrete = self.couplings.sum(axis=0) + decay, discrete

    @property
    def matrix(self):
        return sparse.csr_array(sparse.diags_array(self.losses) - self.couplings)

    def null(self, null):
        """The couplings are rewired, and the losses kept."""
        into, out_of = self.couplings.sum(axis=1), self.couplings.sum(axis=0)
        return DiagonalPlusLowRank(self.losses, [(-into / into.sum(), out_of)])


@dataclass(frozen=True)
class Drifting(Dynamics):
    decay: float = 0.0
    discrete: bool = False
    name, method = "drift", "Drift"

    def operator(self, adjacency):
        return Drift(adjacency, self.decay, self.discrete)


def plain_r(a, tau, inertia=0, decay=0.0, discrete=False):
    """R and Z."""
    w = 4 * np.tril(prepared(a, inertia)) + np.triu(a, 1)
    losses = np.diag(w.sum(axis=0) + decay)
    h, null = losses - w, losses - np.outer(w.sum(axis=1), w.sum(axis=0)) / w.sum()
    g = np.linalg.matrix_power(h, int(tau)) if discrete else expm(-tau * h)
    u = g @ g.T
    r = null @ u @ null.T - h @ u @ h.T if discrete else (h - null) @ u + u @ (h - null).T
    return r, np.trace(u)


def assert_close(ours, theirs):
    assert np.abs(ours - theirs).max() <= 1e-9 * np.abs(theirs).max() + 1e-13


def test_the_operator_has_no_real_spectrum():
    h = Drifting().operator(sparse.csr_array(awkward_graph())).matrix.toarray()
    assert np.abs(np.linalg.eigvals(h).imag).max() > 0.1


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("inertia", [0, 2])
def test_r_equals_the_plain_formula_at_every_scale(inertia, discrete):
    a, method = awkward_graph(), Method(Drifting(0.3, discrete), inertia)
    taus = []
    for _, _, r in objectives(job_of(a), [method]):
        expected, z = plain_r(a, r.tau, inertia, 0.3, discrete)
        assert_close(r.matrix(), expected)
        assert r.norm == pytest.approx(z)
        taus.append(r.tau)
    assert len(taus) == (6 if discrete else 19) and (np.diff(taus) > 0).all()


@quick
@given(small_graphs(), st.floats(0, 2), st.floats(-1, 1))
def test_so_it_does_on_random_graphs(a, tau, decay):
    method = Method(Drifting(decay))
    [r] = QualityMatrices(network(a), method).energies(tau, [method])
    assert_close(r.matrix(), plain_r(a, tau, decay=decay)[0])


def test_a_rate_that_all_nodes_share_changes_no_quality_and_overflows_nothing():
    graph = nx.ring_of_cliques(4, 5)
    plain, growing = (mesoscale.scan(graph, [Method(Drifting(decay))]) for decay in (0, -2000))
    assert growing.table["tau"].tolist() == pytest.approx(plain.table["tau"].tolist())
    assert growing.table["quality"].tolist() == pytest.approx(plain.table["quality"].tolist())


def test_a_scan_takes_it_beside_the_built_in_methods():
    graph = nx.ring_of_cliques(6, 5)
    scan = mesoscale.scan(graph, [Method(Drifting()), "RW"], restarts=3)
    assert scan.table["method"].unique().tolist() == ["RW", "Drift"]
    for row in scan.table[scan.table["method"] == "Drift"].itertuples():
        r, z = plain_r(nx.to_numpy_array(graph), row.tau)
        labels = scan.labels(Method(Drifting()), row.tau_index)
        assert row.quality == pytest.approx(inside(r, labels) / z)
    found = mesoscale.communities(graph, [Method(Drifting())])
    assert found == [set(range(first, first + 5)) for first in range(0, 30, 5)]
