import csv
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scanned_examples import (
    blocks_of,
    example_result,
    findings_of,
    odd_result,
    result_of,
    without_levels,
)
from scipy import sparse

from mesoscale.core.labels import element_centric
from mesoscale.formats.plain_text import spreadsheet_text
from mesoscale.views.exports import node_frame, write_tables


def with_groups(result, groups):
    return replace(result, network=result.network.described(groups=groups))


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
    assert header == ["node", "community", "firmness"]
    assert [row[0] for row in rows] == [
        "'" * (name in formulas) + name for name in result.network.nodes
    ]
    assert [int(row[1]) for row in rows] == result.findings.recommended.labels.tolist()
    assert [float(row[2]) for row in rows] == result.findings.firmness.tolist()


@pytest.mark.parametrize("file", ["levels.csv", "communities.csv", "partitions.csv"])
@pytest.mark.parametrize("separator", ";\t")
def test_another_separator_starts_no_cell_with_a_formula(folder, file, separator):
    with (folder / file).open(encoding="utf-8-sig", newline="") as lines:
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
    assert any(cell.startswith("x;=1+1;") for cell in cells)
    assert not [cell for cell in cells if cell.startswith("=")]


def test_levels_run_from_fine_to_coarse(result, folder):
    levels = pd.read_csv(folder / "levels.csv", index_col="node")
    assert levels.nunique().to_dict() == {"level_1": 16, "level_2": 8, "level_3": 2}
    np.testing.assert_array_equal(levels.T, [level.labels for level in result.findings.levels])


def test_findings_without_levels_give_their_recommended_partition(result, tmp_path):
    write_tables(without_levels(result), tmp_path)
    communities = pd.read_csv(tmp_path / "communities.csv")
    assert communities["firmness"].isna().all()
    levels = pd.read_csv(tmp_path / "levels.csv", index_col="node")
    assert levels.to_dict("list") == {"level_1": communities["community"].tolist()}


def test_with_no_structure_levels_csv_lists_only_the_nodes(tmp_path):
    write_tables(example_result(nx.path_graph(2), structured=False, nodes=["", "b"]), tmp_path)
    levels = pd.read_csv(tmp_path / "levels.csv", keep_default_na=False)
    assert levels.to_dict("list") == {"node": ["", "b"]}


def test_the_frame_keeps_any_names_in_the_order_of_the_graph():
    for nodes in ([(2, 0), (0, 1), (1, 1)], [3, "a", frozenset([1])]):
        frame = node_frame(example_result(nx.path_graph(3), levels=[[0, 0, 1]], nodes=nodes))
        assert (list(frame.index), frame.index.nlevels) == (nodes, 1)
        expected = {"community": [0, 0, 1], "firmness": [1, 0.25, 1], "level_1": [0, 0, 1]}
        assert frame.to_dict("list") == expected


def test_scores_count_only_the_nodes_with_a_true_label(result, monkeypatch):
    monkeypatch.setattr("mesoscale.views.result.LABELS_SCORED_AT_ONCE", 100)
    truth = result.network.about.groups
    partly = with_groups(result, [None] * 7 + truth[7:])
    expected = [element_centric(row[7:], truth[7:]) for row in result.findings.labels]
    np.testing.assert_allclose(partly.scales["ec"], expected)
    assert "ec" not in result.findings.scales


@pytest.mark.parametrize("seed", range(8))
def test_random_networks_read_back_whatever_the_size_of_a_block(seed, tmp_path, monkeypatch):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr("mesoscale.views.pieces.PIECES_AT_ONCE", int(rng.integers(1, 200)))
    monkeypatch.setattr("mesoscale.views.edges.ENTRIES_AT_ONCE", int(rng.integers(1, 50)))
    letters = list("ab ,;\t\n\r\"'<>&{}é")
    names = ["n" + "".join(rng.choice(letters, rng.integers(5))) + str(n) for n in range(30)]
    upper = np.triu(rng.normal(size=(30, 30)) * (rng.random((30, 30)) < 0.1))
    findings = findings_of(blocks_of(30), [rng.integers(4, size=30)])
    result = result_of("x", names, sparse.csr_array(upper + upper.T), findings, groups=names)
    write_tables(result, tmp_path)
    partitions = pd.read_csv(tmp_path / "partitions.csv", index_col="node")
    assert list(partitions.index) == names
    np.testing.assert_array_equal(partitions.T, findings.labels)
    graph = nx.read_graphml(tmp_path / "communities.graphml")
    assert list(graph.nodes(data="true_label")) == list(zip(names, names, strict=True))
    np.testing.assert_array_equal(nx.to_numpy_array(graph), upper + upper.T)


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
    pd.testing.assert_frame_equal(
        pd.read_csv(folder / "scales.csv"), result.scales, check_dtype=False
    )


def test_graphml_holds_the_network_and_its_annotations(result, folder):
    graph = nx.read_graphml(folder / "communities.graphml")
    assert list(graph) == [name.replace("\x07", "␇") for name in result.network.nodes]
    assert (nx.to_scipy_sparse_array(graph) != result.network.adjacency).nnz == 0
    node = result.network.nodes.index("São Paulo")
    x, y = result.network.about.coordinates.xy[node]
    assert graph.nodes["São Paulo"] == {
        "label": "São Paulo",
        "community": result.findings.recommended.labels[node],
        "firmness": 1,
        **{f"level_{n}": lv.labels[node] for n, lv in enumerate(result.findings.levels, 1)},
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
    write_tables(with_groups(result, ["a", None]), tmp_path)
    graph = nx.read_graphml(tmp_path / "communities.graphml")
    assert dict(graph.nodes(data="label")) == {"n0": "1", "n1": "1"}
    assert dict(graph.nodes(data="true_label")) == {"n0": "a", "n1": None}
