import csv
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scanned_examples import example_result, odd_result

from mesoscale.formats.plain_text import spreadsheet_text
from mesoscale.views.exports import write_tables


@pytest.fixture(scope="module")
def result():
    return odd_result()


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    write_tables(result, folder)
    return folder


def test_names_survive_a_csv_reader_and_only_formulas_are_guarded(result, folder):
    with (folder / "communities.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    formulas = {"=1+1", "+x", "-x", "@x"}
    assert header == ["node", "community"]
    assert [row[0] for row in rows] == ["'" * (name in formulas) + name for name in result.nodes]
    assert [int(row[1]) for row in rows] == result.findings.recommended.labels.tolist()


@pytest.mark.parametrize("name", ["-1+1", " =A1", "\t1", "\r=1", "'=1", "-", "-inf", "-1\n", "＝1"])
def test_disguised_formulas_are_guarded(name):
    assert spreadsheet_text(name) == f"'{name}"


@pytest.mark.parametrize("name", ["-1", "+2.5", "-1e-3", "a=b", "'t Zandt", ""])
def test_numbers_and_ordinary_names_are_not_guarded(name):
    assert spreadsheet_text(name) == name


def test_a_byte_order_mark_is_written_only_where_excel_needs_it(folder):
    assert (folder / "partitions.csv").read_bytes().startswith(b"\xef\xbb\xbfnode,")
    assert (folder / "scales.csv").read_bytes().startswith(b"method,")


def test_partitions_and_scales_read_back(result, folder):
    partitions = pd.read_csv(folder / "partitions.csv", index_col="node")
    assert list(partitions.columns[[0, 12, -1]]) == ["RW-10:tau0", "RW-10:tau12", "Markov-RW:tau4"]
    np.testing.assert_array_equal(partitions.to_numpy().T, result.findings.labels)
    pd.testing.assert_frame_equal(pd.read_csv(folder / "scales.csv"), result.findings.scales)


def test_graphml_holds_the_network_and_its_annotations(result, folder):
    graph = nx.read_graphml(folder / "communities.graphml")
    assert list(graph) == [name.replace("\x07", "␇") for name in result.nodes]
    assert (nx.to_scipy_sparse_array(graph) != result.adjacency).nnz == 0
    node = result.nodes.index("São Paulo")
    x, y = result.xy[node]
    assert graph.nodes["São Paulo"] == {
        "label": "São Paulo",
        "community": result.findings.recommended.labels[node],
        "RW-10:tau6": result.findings.labels[6, node],
        "RW-10:tau17": result.findings.labels[17, node],
        "true_label": "group 2",
        "x": x,
        "y": y,
        "longitude": x,
        "latitude": y,
    }
    assert "x" not in graph.nodes["=1+1"]


def test_nodes_with_the_same_name_stay_apart(tmp_path):
    result = example_result(nx.path_graph(2), nodes=["1", "1"])
    write_tables(replace(result, truth=["a", None]), tmp_path)
    graph = nx.read_graphml(tmp_path / "communities.graphml")
    assert dict(graph.nodes(data="label")) == {"n0": "1", "n1": "1"}
    assert dict(graph.nodes(data="true_label")) == {"n0": "a", "n1": None}
