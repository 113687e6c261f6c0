"""The sparse engine on signed networks, against the dense engine's exact matrices."""

import numpy as np
import pytest
from reference import awkward_graph, inside
from scipy import sparse
from signed_examples import signed_communities, signed_groups
from sweeps import job_of, network, swept

from mesoscale import element_centric
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import parse_method
from mesoscale.engines.dense.engine import objectives, optimise_all
from mesoscale.engines.sparse import problems
from mesoscale.engines.sparse.constants import SIGNED_BUDGET
from mesoscale.engines.sparse.engine import Prepared, SparseEngine

METHODS = ["MultiLouvain", "RW", "RW-2", "RW-inf", "Diff-10", "Diff-inf"]


def awkward_signed_graph():
    """Its components are unbalanced, balanced, positive, and a single node."""
    a = awkward_graph()
    flips = np.triu(np.random.default_rng(0).random(a.shape) < 0.3)
    flips[38:] = False
    return sparse.csr_array(np.where(flips | flips.T, -a, a))


def both_engines(adjacency, name, scales=range, budget=None):
    """The sparse engine's partition at each scale, with the dense objective."""
    job = job_of(adjacency, SweepSettings(engine="sparse", restarts=3), indices=scales)
    [found] = SparseEngine(job, budget).by_scale([parse_method(name)])
    for task in objectives(job, [parse_method(name)]):
        yield found[task[1]], task


@pytest.mark.parametrize("name", METHODS)
def test_grid_and_quality_are_those_of_the_dense_engine(name):
    for found, (_, _, objective) in both_engines(awkward_signed_graph(), name):
        assert found.tau == pytest.approx(objective.tau)
        exact = inside(objective.matrix(), found.labels) / objective.norm
        assert found.quality == pytest.approx(exact, abs=found.quality_error, nan_ok=True)


@pytest.mark.parametrize("name", ["RW-2", "Diff-10"])
@pytest.mark.parametrize("on_coarse_graph", [False, True])
def test_signed_walkers_estimate_the_exact_kernel(name, on_coarse_graph):
    prepared = Prepared(network(signed_groups(0, nodes=60, degree=8)[0]), seed=0)
    kernel = prepared.kernel(parse_method(name), 0.5 if name == "RW-2" else 0.1)
    if on_coarse_graph:
        kernel = kernel.on(prepared.graph.coarse(np.arange(60, dtype=np.int32) // 3))
    labels = np.arange(kernel.graph.nodes, dtype=np.int32) % 4
    coarse, pairs = kernel.graph.coarse(labels), kernel.sample(400_000, np.random.default_rng(0))
    exact = problems.exact(kernel, labels, coarse)
    sampled = problems.sampled(kernel, labels, coarse, pairs)
    noise = 4 * kernel.sources.sum() / np.sqrt(4 * 400_000)
    assert sampled.weights == pytest.approx(exact.weights, abs=noise)
    assert sampled.node_data == pytest.approx(exact.node_data, abs=noise)
    score = kernel.pair_scores(pairs, labels).mean()
    assert score == pytest.approx(exact.score(exact.singletons()), abs=2 * noise)


@pytest.mark.parametrize("example", [signed_groups, signed_communities])
def test_it_gains_what_the_dense_engine_gains_with_the_budgets_of_a_large_network(example):
    budget = SIGNED_BUDGET._replace(free_work=6e4, usual_work=6e5, most_work=4e6)
    adjacency, _ = example(0, nodes=600)
    job = job_of(adjacency, SweepSettings(restarts=3))
    for found, task in both_engines(adjacency, "RW-inf", lambda count: range(4, count, 3), budget):
        r, [dense] = task[2].matrix(), optimise_all(job, [task])
        gain, best = (inside(r, p.labels) - np.trace(r) for p in (found, dense))
        assert gain / best > 0.9


@pytest.mark.slow
def test_late_scales_find_large_groups_that_only_the_signs_reveal():
    adjacency, planted = signed_groups(1, nodes=20_000)
    job = job_of(adjacency, SweepSettings(engine="sparse"), indices=lambda n: [n - 3], scored=False)
    [found] = swept(job, ["RW-inf"])
    assert element_centric(found.labels, planted) > 0.95
