import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from mesoscale.views.layout import community_layout, disc_layout


def test_nodes_lie_beside_their_own_community_and_never_coincide():
    graph = nx.planted_partition_graph(6, 30, 0.4, 0.03, seed=0)
    graph = nx.disjoint_union_all([graph, *[nx.path_graph(3)] * 40, nx.empty_graph(30)])
    labels = np.r_[np.repeat(range(6), 30), np.repeat(range(6, 46), 3), range(46, 76)]
    xy = community_layout(nx.to_scipy_sparse_array(graph), labels)
    distances, nearest = KDTree(xy).query(xy, k=2)
    assert (labels[nearest[:300, 1]] == labels[:300]).mean() > 0.95
    assert distances[:, 1].min() > 0.005 * np.ptp(xy)


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.star_graph(50), nx.Graph([(0, 0), (1, 1)])])
def test_degenerate_networks_get_distinct_repeatable_positions(graph):
    adjacency, labels = nx.to_scipy_sparse_array(graph), np.zeros(len(graph), int)
    xy = community_layout(adjacency, labels)
    assert np.isfinite(xy).all()
    assert len(np.unique(xy.round(1), axis=0)) == len(graph)
    np.testing.assert_array_equal(xy, community_layout(adjacency, labels))


def test_no_leaf_of_a_large_star_strays():
    xy = community_layout(nx.to_scipy_sparse_array(nx.star_graph(3000)), np.zeros(3001, int))
    reach = np.hypot(*(xy - xy[0]).T)
    assert reach.max() < 2 * np.median(reach)


def test_negative_weights_move_nothing():
    upper = np.triu(np.random.default_rng(0).normal(size=(20, 20)), 1)
    signed, labels = upper + upper.T, np.arange(20) // 10
    np.testing.assert_array_equal(
        community_layout(sparse.csr_array(signed), labels),
        community_layout(sparse.csr_array(np.maximum(signed, 0)), labels),
    )


def test_discs_of_very_different_sizes_do_not_overlap():
    areas = 10_000 // np.arange(1, 101)
    star = nx.to_scipy_sparse_array(nx.star_graph(99))
    xy, radii = disc_layout(star, np.zeros(100, int), areas)
    np.testing.assert_allclose(radii**2 / radii[0] ** 2, areas / areas[0])
    assert (pdist(xy) >= (radii[:, None] + radii)[np.triu_indices(100, 1)]).all()
