from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import quick

import mesoscale
from mesoscale.core.scores import modularity
from mesoscale.generators.sbm import sbm
from mesoscale.generators.toy import ring_of_cliques, toy_graph
from mesoscale.generators.wiring import wire_between, wire_inside

PUBLISHED = Path(__file__).parents[2] / "resources/published"
LFR_REFERENCE = pd.read_csv(PUBLISHED / "lfr_reference_statistics.csv")


def mixing(adjacency, planted):
    entries = adjacency.tocoo()
    return np.mean(planted[entries.row] != planted[entries.col])


@pytest.mark.parametrize("row", list(LFR_REFERENCE.itertuples()), ids=lambda r: f"{r[1]}-{r[2]}")
def test_lfr_matches_the_original_generator(row):
    graphs = [mesoscale.lfr_graph(1000, row.avg_degree, row.mu, seed) for seed in range(10)]
    for adjacency, _ in graphs:
        assert not adjacency.diagonal().any()
        assert set(adjacency.data) == {1}
    assert np.mean([mixing(*graph) for graph in graphs]) == pytest.approx(row.mu, abs=0.01)
    assert np.mean([a.nnz / 1000 for a, _ in graphs]) == pytest.approx(row.mean_degree, abs=0.5)
    assert np.mean([len(set(p)) for _, p in graphs]) == pytest.approx(row.communities, abs=10)


@quick
@given(st.integers(0, 10**6))
def test_wiring_is_simple_and_never_exceeds_a_degree(seed):
    rng = np.random.default_rng(seed)
    degrees, community = rng.integers(0, 12, 14), rng.integers(0, 3, 14)
    between = wire_between(community, degrees, rng)
    assert all(community[a] != community[b] for a, b in between)
    for edges in (between, wire_inside(np.arange(14), degrees, rng)):
        assert all(a < b for a, b in edges)
        assert len(set(edges)) == len(edges)
        assert (np.bincount(np.array(edges, int).ravel(), minlength=14) <= degrees).all()


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"mu": 1.5}, "mu"),
        ({"mu": float("nan")}, "mu"),
        ({"avg_degree": 80}, "avg_degree"),
        ({"avg_degree": 0.5}, "avg_degree"),
        ({"nodes": 30}, "max_degree"),
        ({"nodes": 60, "avg_degree": 45, "mu": 0.05}, "nodes"),
        ({"min_community": 200}, "min_community"),
        ({"max_community": 20, "mu": 0.1}, "max_community"),
    ],
)
def test_impossible_lfr_settings_are_named(settings, named):
    with pytest.raises(mesoscale.MesoscaleError, match=named):
        mesoscale.lfr_graph(**settings)


def test_sbm_has_the_degree_and_mixing_asked_for():
    graph = sbm(2000, 15, 0.4, 50, seed=0)
    assert graph.adjacency.nnz / 2000 == pytest.approx(15 * (0.4 + 0.6 * 49 / 50), rel=0.03)
    assert mixing(graph.adjacency, graph.about.groups) == pytest.approx(0.4, abs=0.02)


def test_toy_graphs_are_the_papers():
    assert len(toy_graph("sbm_asymmetric").edges().pairs) == 618
    graph = toy_graph("sbm_symmetric")
    assert len(graph.edges().pairs) == 584
    scan = mesoscale.scan(graph.adjacency, ["RW"])
    for row in pd.read_csv(PUBLISHED / "toy.csv").query("graph == 'sbm_symmetric'").itertuples():
        labels = scan.labels("RW", row.tau_index)
        assert mesoscale.element_centric(labels, graph.about.groups) == row.ec
        assert modularity(graph.adjacency, labels) == pytest.approx(row.modularity, abs=1e-4)


def test_inertia_resolves_the_ring():
    ring = ring_of_cliques(30, 5)
    scan = mesoscale.scan(ring.adjacency, ["RW", "RW-0.5"])
    best = {
        method: max(
            mesoscale.element_centric(scan.labels(method, i), ring.about.groups) for i in range(19)
        )
        for method in ("RW", "RW-0.5")
    }
    assert best["RW"] < 0.65
    assert best["RW-0.5"] == 1
