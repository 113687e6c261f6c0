"""The sparse engine against the plain formulas and the dense engine."""

import threading
import time
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import awkward_graph, direct_r, inside, quick, small_graphs
from scipy import sparse
from sweeps import job_of, swept

import mesoscale
from mesoscale.core import memory
from mesoscale.core.parallel import checkpoint, in_parallel
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import DEFAULT_METHODS, parse_method
from mesoscale.engines.dense.engine import objectives, optimise_all
from mesoscale.engines.sparse.constants import Budget
from mesoscale.engines.sparse.engine import SparseEngine

DYNAMICS = {"RW": "random_walk", "Diff": "diffusion"}


def with_hubs():
    """Weighted LFR with two hubs, a second component and an isolated node."""
    rng = np.random.default_rng(0)
    a = sparse.block_diag([mesoscale.lfr_graph(300, 8, 0.2)[0], awkward_graph()]).toarray()
    a[:2, :300] += rng.random((2, 300)) < 0.3
    a = np.triu(a * rng.uniform(0.5, 2, a.shape))
    return sparse.csr_array(a + np.triu(a, 1).T)


def exact_scores(adjacency, scan, name):
    """For each scale: the exact quality of the scan's partition, and that of singletons."""
    for _, index, objective in objectives(job_of(adjacency), [parse_method(name)]):
        if not np.isnan(scan.table["quality"][index]):
            matrix = objective.matrix() / objective.norm
            yield index, inside(matrix, scan.labels(name, index)), matrix.trace()


@pytest.mark.parametrize("name", [m for m in DEFAULT_METHODS if m not in ("RW-2", "RW-100")])
def test_it_reaches_the_dense_gain_and_reports_its_quality_within_the_error(name):
    adjacency = with_hubs()
    ours, dense = (mesoscale.scan(adjacency, [name], 3, engine=e) for e in ("sparse", "dense"))
    assert (ours.engine, dense.engine) == ("sparse", "dense")
    assert not dense.quality_error.any()
    assert ours.table["tau"].to_numpy() == pytest.approx(dense.table["tau"], rel=1e-6)
    gains = []
    for index, exact, alone in exact_scores(adjacency, ours, name):
        assert abs(ours.table["quality"][index] - exact) <= ours.quality_error[index]
        gains.append((exact - alone, dense.table["quality"][index] - alone))
    reached, possible = np.abs(gains).T
    worthwhile = possible > 0.05 * possible.max()
    assert (reached[worthwhile] / possible[worthwhile]).mean() > 0.98


@pytest.mark.parametrize("name", ["RW-10", "Diff-inf"])
@pytest.mark.slow
def test_the_routes_of_large_networks_hold_too(name):
    """With no budget for exact work, walkers and coarse graphs do it all."""
    budget = Budget(usual_work=3e4, most_work=3e4, scoring_work=3e4, scoring_jumps=2e5)
    job = job_of(mesoscale.lfr_graph(400, 10, 0.2)[0], SweepSettings(restarts=3))
    [ours], shares = SparseEngine(job, budget).by_scale([parse_method(name)]), []
    for task in islice(objectives(job, [parse_method(name)]), 5, None):
        _, index, objective = task
        r, found = objective.matrix() / objective.norm, ours[index]
        [dense] = optimise_all(job, [task])
        assert abs(found.quality - inside(r, found.labels)) <= found.quality_error
        shares.append((inside(r, found.labels) - r.trace()) / (dense.quality - r.trace()))
    assert np.mean(shares) > 0.97


@settings(quick, max_examples=15)
@given(small_graphs(), st.sampled_from(list(DYNAMICS)), st.sampled_from([0, 3]))
def test_its_quality_is_that_of_the_plain_formula(a, prefix, inertia):
    name = f"{prefix}-{inertia}"
    scan = mesoscale.scan(a, [name], restarts=1, engine="sparse", threads=1)
    dense = mesoscale.scan(a, [name], restarts=1, engine="dense")
    for index in (0, 6, 14):
        r = direct_r(a, scan.table["tau"][index], DYNAMICS[prefix], inertia)
        if abs(dense.table["quality"][index]) > 1e-6:
            z = inside(r, dense.labels(name, index)) / dense.table["quality"][index]
            exact = inside(r, scan.labels(name, index)) / z
            assert abs(scan.table["quality"][index] - exact) <= scan.quality_error[index]


@pytest.mark.parametrize(("prefix", "power"), [("RW", 0), ("Diff", 1)])
def test_infinite_inertia_is_the_limit(prefix, power):
    a, dynamics, x = awkward_graph(), DYNAMICS[prefix], 1e7
    limit = direct_r(a, 0.7 * (1 + x) ** (1 - power), dynamics, x) / x**power
    assert mesoscale.r_matrix(a, 0.7, dynamics, np.inf) == pytest.approx(limit, abs=1e-4)


@pytest.mark.parametrize("engine", ["dense", "sparse"])
def test_the_geometric_grid_runs_from_singletons_past_the_planted_level(engine):
    adjacency, planted = mesoscale.lfr_graph(500, 15, 0.1)
    scan = mesoscale.scan(adjacency, ["Diff-inf"], restarts=1, engine=engine)
    taus, clusters = scan.table["tau"].to_numpy(), scan.table["clusters"].to_numpy()
    assert taus[1:] / taus[:-1] == pytest.approx(1.4, abs=0.05)
    assert clusters[0] > 400
    assert clusters[-1] <= planted.max() + 1
    found = (scan.labels("Diff-inf", index) for index in range(len(taus)))
    assert max(mesoscale.element_centric(planted, labels) for labels in found) == 1


def test_threads_and_other_methods_change_nothing():
    adjacency = mesoscale.lfr_graph(300, 8, 0.4)[0]
    alone = mesoscale.scan(adjacency, ["RW-inf"], 2, engine="sparse", threads=1)
    together = mesoscale.scan(adjacency, ["RW-inf", "Diff-10"], 2, engine="sparse", threads=3)
    assert together.table.iloc[: len(alone.table)].equals(alone.table)
    for index in range(len(alone.table)):
        assert np.array_equal(alone.labels("RW-inf", index), together.labels("RW-inf", index))


@pytest.mark.parametrize(
    ("name", "linearised", "cliques", "size", "engine"),
    [
        ("RW-10", False, 20, 5, "dense"),
        ("RW-10", False, 320, 5, "sparse"),
        ("RW-10", False, 4, 400, "dense"),
        ("Consensus", False, 320, 5, "dense"),
        ("RW-10", True, 320, 5, "dense"),
        ("Markov-RW", True, 320, 5, "sparse"),
    ],
)
def test_auto_is_dense_while_that_is_cheap_or_the_only_way(name, linearised, cliques, size, engine):
    adjacency = sparse.block_diag([1 - np.eye(size)] * cliques, format="csr")
    adjacency.eliminate_zeros()
    options = SweepSettings(engine="auto", restarts=1, linearised=linearised)
    [found] = swept(job_of(adjacency, options, indices=lambda count: [9]), [name])
    assert found.engine == engine
    assert found.labels.max() + 1 == cliques


def test_the_sparse_engine_refuses_what_it_lacks():
    with pytest.raises(mesoscale.MesoscaleError, match="does not have the consensus dynamics"):
        mesoscale.scan(nx.karate_club_graph(), ["Consensus"], engine="sparse")


@pytest.mark.parametrize(
    ("line", "file"),
    [("0::/job/step", "job/memory.max"), ("4:memory:/job", "memory/job/memory.limit_in_bytes")],
)
def test_the_limits_of_both_versions_of_control_groups_are_read(line, file, tmp_path, monkeypatch):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text("12345678\n")
    (tmp_path / "own").write_text(f"7:cpu:/other\n{line}\n")
    monkeypatch.setattr(memory, "CGROUP_ROOT", tmp_path)
    monkeypatch.setattr(memory, "OWN_CGROUPS", tmp_path / "own")
    assert memory.available_bytes() == 12345678


def test_an_interruption_ends_the_tasks_of_pools_inside_pools():
    running, gave_up = threading.Event(), []

    def endless(_):
        running.set()
        for _ in range(3000):
            checkpoint()
            time.sleep(0.01)
        gave_up.append(True)

    def task(number):
        if number:
            return list(in_parallel(endless, range(2), 2))
        running.wait()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(in_parallel(task, range(2), 2))
    assert not gave_up
