"""What release 1.0.0 stored opens whole, and gives its tables again with no optimising.

The files and the expected values are frozen. Only the calls of the loaders may follow the code.
"""

import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from release_runs import RUN, command, copy_run, outputs

from mesoscale.formats.account import account
from mesoscale.formats.stored import older
from mesoscale.formats.stored.findings import load_findings
from mesoscale.formats.stored.networks import load_network
from mesoscale.formats.stored.partitions import load_partitions
from mesoscale.pipeline.provenance import provenance_rows
from mesoscale.pipeline.stored_r import load_r

RESULTS, SAMPLES = RUN / "results", RUN.with_name("samples")
NETWORK = "networks/towns"
SETTINGS = ("--configfile", "settings.yaml")
# As in docs/workflow.md.
KEEP_FINISHED_WORK = ("--touch", "--until", "optimise")
FLIGHTS_TABLES = ["tables/flights.csv", "tables/flights_ranking.csv"]
STORED_TABLES = [
    *(f"tables/{name}.csv" for name in ("scores", "method_comparison", "toy", "ring")),
    *(f"{NETWORK}/{name}.csv" for name in ("communities", "partitions", "scales")),
]


def stored(pattern):
    paths = sorted(RUN.parent.glob(pattern))
    assert paths, pattern
    return paths


def assert_holds(loaded, expected):
    """Every stored value is there; what a later release adds is its own business."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(getattr(loaded, key), value)
    elif isinstance(expected, list) and expected and isinstance(expected[0], dict):
        for item, value in zip(loaded, expected, strict=True):
            assert_holds(item, value)
    else:
        np.testing.assert_array_equal(loaded, expected)


def contents(path):
    with np.load(path, allow_pickle=False) as archive:
        arrays = dict(archive)
    assert arrays.pop("format_version") == 1 and arrays.pop("kind")
    return (json.loads(arrays.pop("json").tobytes()) if "json" in arrays else {}) | arrays


def test_graphs_open_whole():
    for path in stored("run/results/graphs/*.npz") + stored("samples/graph.npz"):
        network, expected = load_network(path), contents(path)
        assert network.size == expected.pop("nodes")
        np.testing.assert_array_equal(network.about.groups, expected.pop("planted", None))
        assert_holds(network.edges(), {"pairs": expected.pop("edges")} | expected)


def test_partitions_open_whole():
    for path in stored("run/results/partitions/*/*/*.npz") + stored("samples/partitions.npz"):
        columns, by_graph = contents(path), load_partitions(path)
        graphs = [graph for graph, partitions in by_graph.items() for _ in partitions]
        assert graphs == columns.pop("graph").tolist()
        rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        assert_holds([row for partitions in by_graph.values() for row in partitions], rows)


def test_r_matrices_open_whole():
    for path in stored("**/tau*.npy"):
        matrix, facts = np.load(path), json.loads(path.with_suffix(".json").read_text())
        objective = load_r(path, len(matrix))
        assert np.array_equal(objective.matrix(), matrix)
        assert (objective.tau, objective.norm) == (facts["tau"], facts["z"])


def test_findings_open_whole():
    for path in stored("**/findings.npz"):
        expected = contents(path)
        with np.load(path) as archive:
            facts = json.loads(archive["json"].tobytes())
        for choice in ("recommended", "best_swept", "best_energy"):
            expected[choice] = facts[choice] | {"labels": expected[choice]}
        assert_holds(load_findings(path)[0], expected)


def test_descriptions_open_whole():
    for path, graph in [
        (SAMPLES / "description.npz", SAMPLES / "graph.npz"),
        (RESULTS / NETWORK / "stored/description.npz", RESULTS / "graphs/network-towns.npz"),
    ]:
        network, then = older.with_description(load_network(graph).adjacency, path), contents(path)
        assert (network.nodes, network.about.groups) == (then["nodes"], then["truth"])
        assert account(network)[: len(then["reading"])] == then["reading"]
        xy, geographic = network.about.coordinates or (None, False)
        np.testing.assert_array_equal(xy, then["xy"])
        assert geographic == then["geographic"]


def test_provenance_opens():
    assert provenance_rows(SAMPLES / "provenance.json", network="sample") == {
        "Code revision": "unknown",
        "Python": "3.11.7",
        "mesoscale": "1.0.0",
        "SHA-256 of sample.gml": "0" * 64,
    }


def assert_same_tables(folder, tables):
    """Later releases may append columns."""
    for table in tables:
        options = {"encoding": "utf-8-sig", "keep_default_na": False, "na_values": [""]}
        then, now = (pd.read_csv(top / table, **options) for top in (RESULTS, folder / "results"))
        pd.testing.assert_frame_equal(now.iloc[:, : then.shape[1]], then, obj=table)


def assert_nothing_computed(printed):
    made = outputs(printed)
    assert made and not [path for path in made if re.match("results/(graphs|r_m|partit)", path)]


@pytest.mark.slow
def test_the_workflow_builds_its_tables_without_optimising(tmp_path):
    folder = copy_run(tmp_path, "tables", "communities.csv", "partitions.csv", "scales.csv")
    command(folder, "study", "networks", *KEEP_FINISHED_WORK, *SETTINGS)
    targets = [f"results/{table}" for table in STORED_TABLES]
    printed = command(folder, *targets, "results/tables/reproduction.csv", *SETTINGS)
    assert_nothing_computed(printed)
    assert_same_tables(folder, [table for table in STORED_TABLES if "scales" not in table])

    def read(table):
        return pd.read_csv(folder / "results" / table)

    claims = ["claim", "published", "ours", "tolerance", "verdict"]
    assert list(read("tables/reproduction.csv"))[:5] == claims
    # Which rows are marked is for the current release to choose.
    then, now = pd.read_csv(RESULTS / NETWORK / "scales.csv"), read(f"{NETWORK}/scales.csv")
    assert set(then) <= set(now) and list(now)[:9] == list(then)[:9]
    measured = then.columns.drop(["robust", "recommended"])
    pd.testing.assert_frame_equal(now[measured], then[measured])
    graph = nx.read_graphml(folder / "results" / NETWORK / "communities.graphml")
    assert all({"community", "true_label"} <= set(data) for data in graph.nodes.values())


@pytest.mark.slow
def test_so_it_does_for_the_flights(tmp_path, openflights_folder):
    folder, options = copy_run(tmp_path, "tables"), {"flights": openflights_folder}
    # The data has a licence of its own, so its graph is not among the stored files.
    command(folder, "results/graphs/flights.npz", *SETTINGS, **options)
    command(folder, "flights", *KEEP_FINISHED_WORK, *SETTINGS, **options)
    targets = [f"results/{table}" for table in FLIGHTS_TABLES]
    assert_nothing_computed(command(folder, *targets, *SETTINGS, **options))
    assert_same_tables(folder, FLIGHTS_TABLES)
