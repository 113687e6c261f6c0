import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sweeps import job_of, swept

from mesoscale.core.partition import Partition
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import in_table_order
from mesoscale.formats.inputs import as_network
from mesoscale.generators.toy import ring_of_cliques
from mesoscale.paper.extensions import summaries
from mesoscale.paper.extensions.label_free import choices
from mesoscale.paper.extensions.measures import clusters_connected
from mesoscale.paper.extensions.peers import peer_partitions


def chosen(ecs):
    """`ecs` maps μ to each chooser's EC by realization."""
    rows = [
        ("lfr", 10, mu, realization, chooser, ec)
        for mu, choosers in ecs.items()
        for chooser, values in choosers.items()
        for realization, ec in enumerate(values)
    ]
    return pd.DataFrame(rows, columns=[*summaries.DRAW, "chooser", "ec"])


CHOSEN = chosen(
    {
        0.1: {"communities": [0.9, 0.8, 0.7], "Infomap": [0.9, 0.8, 0.73], "Leiden": [1, 0, 0]},
        0.5: {
            "communities": [0.5, 0.5, 0.5],
            "Infomap": [0.1, 0.2, 0.3],
            "Leiden": [0.6, 0.5, 0.6],
        },
    }
)


def test_the_goal_is_judged_against_the_peer_that_is_better_in_the_setting():
    table = summaries.goal_table(CHOSEN)
    assert table["lead"].tolist() == pytest.approx([-0.01, -0.2 / 3])
    assert table["goal_met"].tolist() == [True, False]


def test_leads_have_the_interval_of_a_paired_t_test():
    row = summaries.leads_over_peers(CHOSEN).query("family == 'all' and peer == 'Infomap'").iloc[0]
    ours, theirs = (CHOSEN["ec"][CHOSEN["chooser"] == name] for name in ("communities", "Infomap"))
    assert (row.ci_low, row.ci_high) == pytest.approx(
        tuple(stats.ttest_rel(ours, theirs).confidence_interval())
    )


def test_planted_labels_change_no_choice():
    ring = ring_of_cliques(12, 4)
    partitions = in_table_order(
        swept(job_of(ring.adjacency, SweepSettings(2)), ["RW", "Markov-RW"])
    )
    peers = peer_partitions(ring, trials=2, seed=0)
    (table, labels), (misled, same) = (
        choices(ring.described(groups=planted), partitions, peers, 0)
        for planted in (ring.about.groups, np.arange(48) % 2)
    )
    assert np.array_equal(labels, same)
    assert table.set_index("chooser")["ec"][["communities", "Infomap"]].tolist() == [1, 1]
    assert (misled["ec"] < 0.5).all()


def test_a_cluster_in_two_pieces_is_not_connected():
    partitions = [Partition("RW", 0, 0, 0, 0, np.array(x)) for x in ([0, 0, 1], [0, 1, 0])]
    assert clusters_connected(as_network(nx.path_graph(3)).adjacency, partitions) == [True, False]
