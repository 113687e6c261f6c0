import networkx as nx
import numpy as np
import pytest
from clusim.clustering import Clustering
from clusim.sim import element_sim
from hypothesis import given
from hypothesis import strategies as st
from reference import quick
from sklearn import metrics

import mesoscale
from mesoscale.core.scores import modularity
from mesoscale.paper.tables.flights import EARTH_RADIUS_KM, haversine_distances, silhouettes

pairs_of_labels = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 8)), min_size=1, max_size=40)


@quick
@given(pairs_of_labels)
def test_ec_equals_clusim(pairs):
    a, b = map(list, zip(*pairs, strict=True))
    theirs = element_sim(Clustering().from_membership_list(a), Clustering().from_membership_list(b))
    assert mesoscale.element_centric(a, b) == pytest.approx(theirs)


def test_ec_takes_any_labels():
    narrow = np.array([-128, -128, 127, 127], np.int8)
    assert mesoscale.element_centric(narrow, ["b", "b", None, None]) == 1
    assert mesoscale.element_centric(np.array([2**63, 2**63 + 1], np.uint64), [0, 0]) == 0.5


@pytest.mark.parametrize("other", [[0], [{0}, {1}], {0: 1, 1: 1}, np.zeros((2, 2))])
def test_ec_refuses_what_is_not_a_label_a_node(other):
    with pytest.raises(mesoscale.MesoscaleError):
        mesoscale.element_centric([0, 1], other)


@quick
@given(st.integers(0, 10**6), st.integers(2, 15))
def test_silhouettes_equal_scikit_learn(seed, clusters):
    rng = np.random.default_rng(seed)
    latitude, longitude = rng.uniform(-90, 90, 30), rng.uniform(-180, 180, 30)
    labels = np.r_[0, 1, rng.integers(clusters, size=28)]
    points = np.radians(np.c_[latitude, longitude])
    distances = haversine_distances(latitude, longitude)
    assert distances == pytest.approx(
        EARTH_RADIUS_KM * metrics.pairwise.haversine_distances(points)
    )
    theirs = metrics.silhouette_samples(points, labels, metric="haversine")
    by_cluster = np.mean([theirs[labels == label].mean() for label in set(labels)])
    assert silhouettes(distances, labels) == pytest.approx((theirs.mean(), by_cluster))


def test_silhouette_of_one_cluster_is_undefined_and_of_singletons_zero():
    distances = haversine_distances(np.arange(4.0), np.arange(4.0))
    assert np.isnan(silhouettes(distances, np.zeros(4, int))).all()
    assert silhouettes(distances, np.arange(4)) == (0, 0)


def test_modularity_equals_networkx():
    graph = nx.les_miserables_graph()
    labels = np.arange(len(graph)) // 10
    groups = [np.array(graph)[labels == label] for label in set(labels)]
    ours = modularity(nx.to_scipy_sparse_array(graph), labels)
    assert ours == pytest.approx(nx.community.modularity(graph, groups))
