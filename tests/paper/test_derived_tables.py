import numpy as np
import pandas as pd
import pytest
from study_examples import crossed, partition

from mesoscale.paper.tables.comparison import agreement, inertia_gain, lead_over_baselines
from mesoscale.paper.tables.flights import silhouette_ranking
from mesoscale.paper.tables.scoring import airport_clusters
from mesoscale.paper.tables.stability import ec_by_scale, mean_scale_similarity


def comparison(methods, ec):
    table = crossed(family=["lfr"], avg_degree=[10], mu=[0.1, 0.5], method=methods)
    return table.assign(ec_best=ec, ec_published=np.nan)


def test_gain_is_relative_and_empty_where_nothing_is_left_to_gain():
    gains = inertia_gain(comparison(["Markov-RW", "RW", "RW-2"], [1, 1, 1, 0.9, 0.4, 0.6]))
    assert list(gains["method"]) == ["RW", "RW-2"] * 2
    assert list(gains["gain"]) == pytest.approx([np.nan, np.nan, 0, 0.5], nan_ok=True)


def test_without_inertia_0_gain_is_over_the_least_inertia():
    gains = inertia_gain(comparison(["RW-2", "RW-10"], [0.5, 0.25, 0.5, 1]))
    assert set(gains["reference"]) == {"RW-2"}
    assert list(gains["gain"]) == pytest.approx([0, -0.5, 0, 1])


def test_lead_is_over_the_best_baseline():
    table = comparison(["Markov-RW", "MultiLouvain", "RW", "RW-2"], [0.5, 0.7, 0.2, 0.8] * 2)
    assert list(lead_over_baselines(table)) == pytest.approx([0.1, 0.1])
    assert list(lead_over_baselines(table, method="RW")) == pytest.approx([-0.5, -0.5])


def test_agreement_leaves_out_cells_that_the_paper_lacks():
    table = pd.DataFrame({"ec_best": [1, 0.5, 0.1], "ec_published": [0.95, 0.65, np.nan]})
    found = agreement(table, "ec_best", 0.05)
    assert (found.cells, found.share_within) == (2, 0.5)
    assert (found.mean_error, found.bias) == pytest.approx((0.1, -0.05))


def test_similarity_of_scales_is_averaged_over_realizations():
    halves, whole = [0, 0, 1, 1], [0, 0, 0, 0]
    table = mean_scale_similarity(
        (f"lfr_n4_k2_mu0.1_r{n}", [partition("RW", 0, halves), partition("RW", 1, late)])
        for n, late in enumerate([halves, whole])
    )
    assert list(table["ec"]) == [1, 0.75, 0.75, 1]


def test_curve_has_a_student_interval():
    scores = crossed(family=["lfr"], avg_degree=[10], mu=[0.1], method=["RW"], tau_index=[0] * 3)
    [row] = ec_by_scale(scores.assign(ec=[0.4, 0.5, 0.6]), "RW").itertuples()
    assert (row.ec_mean, row.ci_high, row.realizations) == pytest.approx((0.5, 0.7484, 3), abs=1e-4)


def test_ranking_takes_each_silhouette_at_its_own_best_scale():
    scores = crossed(method=["Markov-RW", "RW"], tau_index=[0, 1]).assign(
        clusters=2,
        silhouette_nodes=[np.nan, 0.1, 0.3, 0.2],
        silhouette_clusters=[np.nan, 0.5, 0.1, 0.4],
    )
    ranking = silhouette_ranking(scores)[["rank", "method", "tau_index"]].to_numpy().tolist()
    assert ranking == [[1, "RW", 0], [2, "Markov-RW", 1], [1, "Markov-RW", 1], [2, "RW", 1]]


def test_airport_clusters_are_numbered_largest_first():
    table = airport_clusters(pd.DataFrame({"code": list("ABC")}), [partition("RW", 3, [0, 1, 1])])
    assert list(table["RW@3"]) == [1, 0, 0]
