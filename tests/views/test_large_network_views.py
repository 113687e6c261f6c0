import tracemalloc
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scanned_examples import large_result
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from mesoscale.core.labels import largest_first, similarity_matrix
from mesoscale.views.community_graph import community_graph
from mesoscale.views.edges import degrees_and_strengths, edge_counts, heaviest_edges, random_edges
from mesoscale.views.exports import write_tables
from mesoscale.views.page import write_page
from mesoscale.views.sample import sampled_regions
from mesoscale.views.sweeps import estimated_similarity


def random_matrix(seed, nodes=60, density=0.2):
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.normal(0.5, size=(nodes, nodes)) * (rng.random((nodes, nodes)) < density))
    return upper + upper.T


@pytest.mark.parametrize("seed", range(3))
def test_the_estimated_similarity_is_close_for_clusters_of_any_size(seed):
    rng, nodes = np.random.default_rng(seed), np.arange(60_000)
    partitions = [nodes // size for size in (1, 3, 4, 50, 50, 20_000)]
    partitions += [
        np.where(rng.random(len(nodes)) < 0.3, rng.permutation(p), p) for p in partitions
    ]
    partitions = [largest_first(labels) for labels in partitions]
    estimate = estimated_similarity(partitions)
    np.testing.assert_allclose(estimate, similarity_matrix(np.array(partitions)), atol=0.02)
    assert estimate[3, 4] == 1


@pytest.mark.parametrize("seed", range(5))
def test_edges_are_counted_and_chosen_as_in_the_dense_matrix(seed):
    matrix = random_matrix(seed)
    adjacency, links = sparse.csr_array(matrix), matrix - np.diag(matrix.diagonal())
    loops = matrix.diagonal() != 0
    assert edge_counts(adjacency) == (np.count_nonzero(links) // 2, loops.sum())
    degrees, strengths = degrees_and_strengths(adjacency)
    np.testing.assert_array_equal(degrees, np.count_nonzero(links, axis=1) + 2 * loops)
    np.testing.assert_allclose(strengths, np.maximum(links, 0).sum(axis=1))
    for most in (50, 10**6):
        sources, targets, weights = random_edges(adjacency, most)
        assert len(set(60 * sources + targets)) == min(most, np.count_nonzero(np.triu(matrix)))
        np.testing.assert_array_equal(weights, matrix[sources, targets])
    top = (matrix >= np.sort(matrix)[:, [-3]]) & (matrix > 0)
    np.testing.assert_array_equal(heaviest_edges(adjacency, 3).toarray(), matrix * (top | top.T))


def test_the_graph_of_communities_sums_the_whole_network(monkeypatch):
    monkeypatch.setattr("mesoscale.views.community_graph.MOST_COMMUNITIES", 4)
    matrix, rng = random_matrix(0), np.random.default_rng(0)
    labels, ranking = largest_first(rng.integers(7, size=60)), rng.permutation(60)
    graph = community_graph(sparse.csr_array(matrix), labels, [], ranking)
    members, positive = np.eye(7)[labels][:, :4], np.maximum(matrix, 0)
    np.testing.assert_array_equal(graph.sizes, members.sum(axis=0))
    between = members.T @ positive @ members * (1 - np.eye(4))
    np.testing.assert_allclose(graph.links.toarray(), between)
    inside = np.triu(positive)[labels[:, None] == labels].sum() / np.triu(positive).sum()
    assert graph.inside == pytest.approx(inside)
    assert graph.members[2].tolist() == [node for node in ranking if labels[node] == 2][:5]


def test_a_sample_is_a_few_regions_of_whole_communities():
    adjacency = nx.to_scipy_sparse_array(nx.ring_of_cliques(1000, 5))
    nodes = sampled_regions(adjacency, np.arange(5000) // 5, 200)
    assert np.unique(nodes // 5, return_counts=True)[1].tolist() == [5] * 40
    assert connected_components(adjacency[nodes][:, nodes])[0] <= 4


@pytest.mark.parametrize("graph", [nx.star_graph(999), nx.empty_graph(1000), nx.path_graph(1000)])
@pytest.mark.parametrize("labels", [np.zeros(1000, int), np.arange(1000)])
def test_any_network_fills_its_sample(graph, labels):
    assert len(sampled_regions(nx.to_scipy_sparse_array(graph), labels, 300)) == 300


@pytest.mark.slow
def test_no_view_copies_the_swept_partitions(tmp_path):
    result = large_result(30_000)
    repeated = [result.findings.scales.assign(method=f"RW-{n}") for n in range(10, 22)]
    scales = pd.concat(repeated).assign(tau_index=np.tile(np.arange(24), 12))
    labels = np.tile(result.findings.labels, (12, 1))
    findings = replace(result.findings, scales=scales, labels=labels, levels=[], structured=False)
    result = replace(result, findings=findings)
    tracemalloc.start()
    try:
        write_tables(result, tmp_path)
        assert all(sweep.similarity.shape == (24, 24) for sweep in result.sweeps.values())
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < labels.nbytes


@pytest.mark.slow
def test_very_long_names_do_not_swell_the_page(tmp_path):
    result, rng = large_result(6000), np.random.default_rng(0)
    network = replace(result.network, nodes=[rng.bytes(3000).hex() for _ in range(6000)])
    write_page(replace(result, network=network), tmp_path / "a")
    assert (tmp_path / "a").stat().st_size < 15e6
