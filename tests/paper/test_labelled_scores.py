from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.metrics import adjusted_mutual_info_score
from sweeps import job_of, swept

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.settings import SweepSettings
from mesoscale.dynamics.names import in_table_order
from mesoscale.formats.inputs import as_network, read_entry
from mesoscale.generators.toy import ring_of_cliques
from mesoscale.paper.extensions.peers import leiden_with_count
from mesoscale.paper.labelled.component import known_groups, largest_component
from mesoscale.paper.labelled.folder import list_networks
from mesoscale.paper.labelled.ours import our_scores
from mesoscale.paper.labelled.table import comparison_table
from mesoscale.paper.labelled.truth import Truth


def folder_with(root, *files):
    for file in files:
        (root / file).parent.mkdir(exist_ok=True)
        (root / file).touch()
    return str(root)


def test_a_network_without_labels_is_left_out_with_a_note(tmp_path):
    files = ["my net/Edges.csv", "my net/labels.tsv.gz", "bare/edges.txt", ".git/edges", "README"]
    networks, notes = list_networks(folder_with(tmp_path, *files))
    assert networks == {
        "my_net": {"edges": str(tmp_path / files[0]), "labels": str(tmp_path / files[1])}
    }
    assert notes == ["bare is left out: it has no file of labels."]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (["edges.csv", "labels.csv"], "holds no labelled network"),
        (["a/edges.csv", "a/edges.tsv", "a/labels.csv"], "Keep one file of edges"),
        (["a b/edges", "a b/labels", "a_b/edges", "a_b/labels"], "would both be a_b"),
    ],
)
def test_a_folder_that_is_laid_out_otherwise_is_refused(tmp_path, files, cause):
    with pytest.raises(MesoscaleError, match=cause):
        list_networks(folder_with(tmp_path, *files))


def test_the_largest_component_is_symmetrised_and_keeps_its_labels(tmp_path):
    edges, labels = tmp_path / "edges.csv", tmp_path / "labels.csv"
    edges.write_text("source,target,weight\nx,y,1\na,b,1\nb,a,2\nb,c,5\nc,d,1\n")
    labels.write_text("node,label\nd,red\nx,green\na,red\nb,blue\n")
    network = read_entry({"file": edges})
    path = nx.Graph([(0, 1, {"weight": 3}), (1, 2, {"weight": 5}), (2, 3)])
    found = largest_component(network, edges).adjacency.toarray()
    assert (found == nx.to_numpy_array(path)).all()
    assert known_groups(network, labels)["group"].tolist() == [0, 1, -1, 0]
    labels.write_text("node,label\nx,green\na,red\nb,red\n")
    with pytest.raises(MesoscaleError, match="two groups or more"):
        known_groups(network, labels)


def test_a_signed_network_is_refused():
    network = as_network(np.array([[0, 2, -3], [2, 0, 2], [-3, 2, 0]]), negative="signed")
    with pytest.raises(MesoscaleError, match="ties holds correlations or negative weights"):
        largest_component(network, "ties")


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 2**32))
def test_the_best_ami_is_that_of_scoring_every_partition_on_the_labelled_nodes(seed):
    rng = np.random.default_rng(seed)
    groups = rng.integers(-1, 3, 40)
    partitions = [
        np.where(rng.random(40) < 0.3, groups + 1, rng.integers(0, k, 40)) for k in (1, 2, 5, 40)
    ]
    known = groups >= 0
    plain = max(adjusted_mutual_info_score(groups[known], labels[known]) for labels in partitions)
    assert Truth(groups).best_ami(partitions) == plain


def test_a_node_agrees_if_its_group_is_the_commonest_in_its_community():
    truth, labels = Truth(np.array([1, 1, 0, 0, 0, 1, -1])), np.array([0, 0, 0, 1, 1, 1, 1])
    assert truth.agreement_by_firmness(labels, np.array([1, 1, 1, 1, 0, 0, 0])) == {
        "firm_share": 4 / 6,
        "firm_agreement": 3 / 4,
        "other_agreement": 1 / 2,
    }


@pytest.mark.parametrize("count", [2, 30])
def test_leiden_is_brought_to_a_number_that_modularity_misses(count):
    assert len(set(leiden_with_count(ring_of_cliques(30, 5), count, trials=2, seed=0))) == count


def test_each_pool_is_scored_on_its_own_partitions():
    ring, two = ring_of_cliques(30, 5), SweepSettings(2)
    partitions = in_table_order(swept(job_of(ring.adjacency, two), ["RW-inf", "MultiLouvain"]))
    # The baseline keeps only the scales at which it has merged cliques.
    kept = [p for p in partitions if p.method == "RW-inf"]
    coarse = [p for p in partitions if p.method != "RW-inf" and p.clusters < 20]
    coarse = [replace(p, tau_index=index) for index, p in enumerate(coarse)]
    scores = our_scores(ring, coarse + kept, two, Truth(ring.about.groups))
    assert scores["energy_best"] == scores["best_swept"] == pytest.approx(1)
    assert scores["baselines_best"] < 0.95


def test_a_column_with_a_gap_has_no_mean():
    table = comparison_table(
        {
            "large": {"nodes": 9, "recommended": 0.25},
            "small": {"nodes": 3, "recommended": 0.75, "pygenstability": 1},
        }
    ).set_index("network")
    assert table["recommended"].to_dict() == {"small": 0.75, "large": 0.25, "(mean)": 0.5}
    assert np.isnan(table.loc["(mean)", "pygenstability"])
