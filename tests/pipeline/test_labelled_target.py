import networkx as nx
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import mesoscale


def write(path, rows, columns):
    path.parent.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(rows, columns=columns).to_csv(path, sep="\t", index=False)


def test_the_comparison_scores_what_users_get_and_reruns_only_what_changed(fresh):
    folder, settings = fresh.folder / "mes réseaux", {"labelled": {"folder": "mes réseaux"}}
    graph = nx.planted_partition_graph(3, 20, 0.5, 0.08, seed=1)
    edges, labels = folder / "three blocks/edges.tsv.gz", folder / "three blocks/labels.tsv"
    for path in (edges, folder / "bare/edges.tsv"):
        write(path, list(graph.edges), ["source", "target"])
    write(labels, [(node, node // 20) for node in graph], ["node", "label"])

    def row():
        table = pd.read_csv(fresh.folder / "results/tables/labelled.csv", index_col="network")
        assert list(table.index) == ["three_blocks", "(mean)"]
        return table.iloc[0]

    assert "bare is left out" in fresh.run("labelled", settings=settings).output
    assert row()[["nodes", "edges", "groups"]].tolist() == [60, graph.number_of_edges(), 3]
    assert (row()["recommended":"baselines_best"].dropna() > 0.8).all()
    assert row().drop(["pygenstability", "pygenstability_best", "other_agreement"]).notna().all()
    assert fresh.contents("results/figures/labelled.png")

    groups = [node // 30 for node in graph]
    write(labels, list(enumerate(groups)), ["node", "label"])
    rerun = fresh.run("labelled", settings=settings)
    assert not rerun.jobs.keys() & {"read_labelled", "optimise"}
    found = mesoscale.communities(edges, restarts=2)
    ours = {int(node): number for number, nodes in enumerate(found) for node in nodes}
    expected = adjusted_mutual_info_score(groups, [ours[node] for node in graph])
    assert row()["recommended"] == pytest.approx(expected)


def test_the_comparison_asks_for_its_folder(fresh):
    output = fresh.run("labelled", fails=True).output
    assert "labelled={folder: PATH}" in output
    assert "Traceback" not in output
