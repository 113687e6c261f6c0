"""`mesoscale FILE` as the manual of release 1.1.0 (commit 6b8c231) has it.

Frozen: if a change breaks it, mend the change. Beside each input under format_2/command lies the
folder that this release wrote, without its page and figures and with relative paths.
"""

import hashlib
import zipfile

import networkx as nx
import pytest
from release_runs import FORMAT_2, call, copy_run, read_table

import mesoscale

STORED = FORMAT_2 / "command"
FILES = [
    *("report.html", "levels.csv", "communities.csv", "communities.graphml", "scan.pdf"),
    *("scan.png", "scales.csv", "partitions.csv", "stored/command.json"),
]


@pytest.fixture
def folder(tmp_path):
    return copy_run(tmp_path, "towns", "camps", "series", "teams", run=STORED)


def run(folder, line, status=0):
    result = call(folder, *line.split())
    assert result.returncode == status, result.stdout + result.stderr
    return result


def assert_like_stored(written, name):
    assert not [file for file in FILES if not (written / file).is_file()]
    for table in ("communities", "levels", "scales", "partitions"):
        then, now = (read_table(top / f"{table}.csv") for top in (STORED / name, written))
        if table == "partitions":
            scales = read_table(written / "scales.csv")
            columns = scales["method"] + ":tau" + scales["tau_index"].astype(str)
            assert list(now)[: len(columns) + 1] == ["node", *columns]
            assert now[columns].nunique().tolist() == scales["clusters"].tolist()
        else:
            assert list(now)[: then.shape[1]] == list(then)
        if table == "scales":
            assert set(then["method"]) <= set(now["method"])
        else:
            assert now["node"].tolist() == then["node"].tolist()

    then, now = (nx.read_graphml(top / "communities.graphml") for top in (STORED / name, written))
    assert list(now) == list(then)
    assert nx.to_numpy_array(now) == pytest.approx(nx.to_numpy_array(then))
    for key in ("label", "true_label", "x", "y", "longitude", "latitude"):
        assert nx.get_node_attributes(now, key) == nx.get_node_attributes(then, key)
    for table, keys in (("communities", ["community", "firmness"]), ("levels", ["level_1"])):
        for key, column in read_table(written / f"{table}.csv")[keys].items():
            assert [value for _, value in now.nodes(data=key)] == pytest.approx(column, abs=1e-3)
    robust = columns[scales["robust"]]
    assert all(set(robust) <= set(data) for data in now.nodes.values())


def community(written):
    return read_table(written / "communities.csv")["community"]


@pytest.mark.slow
def test_a_file_with_labels_coordinates_and_a_number_of_communities(folder):
    options = "--labels regions.csv --label-column region --coordinates places.csv --clusters 3"
    printed = run(folder, f"towns.csv {options} --cores 1").stdout
    written = folder / "results/networks/towns"
    assert_like_stored(written, "towns")
    assert set(community(written)) == {0, 1, 2}
    assert community(written).value_counts().sort_index().is_monotonic_decreasing
    assert (written / "communities.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert len(printed.splitlines()) <= 20 and "results/networks/towns/report.html" in printed
    record = (written / "stored/command.json").read_text("utf-8")
    for name in ("towns.csv", "regions.csv", "places.csv"):
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() in record


@pytest.mark.slow
def test_several_files_of_which_one_fails(folder):
    (folder / "faulty.csv").write_text("source,target,weight\na,b,1\nb,c,heavy\n")
    line = "camps.csv faulty.csv series.csv --negative signed --output out -c 1"
    assert "faulty.csv" in run(folder, line, status=1).stderr
    for name in ("camps", "series"):
        written = folder / "out" / name
        assert_like_stored(written, name)
        assert mesoscale.element_centric(community(written), community(STORED / name)) == 1
        assert read_table(written / "scales.csv")["code_length"].isna().all()


@pytest.mark.slow
def test_the_settings_give_the_partitions_of_the_library(folder):
    graph = nx.ring_of_cliques(4, 6)
    nx.set_node_attributes(graph, {node: f"clique {node // 6}" for node in graph}, "group")
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    nx.write_gml(graph, folder / "ring.gml")
    settings = "--methods RW-10,Diff-inf --engine sparse --choose map_equation --seed 3"
    run(folder, f"ring.gml {settings} --labels group --weight false -o out -c 1")

    scan = mesoscale.scan(graph, ["RW-10", "Diff-inf"], seed=3, engine="sparse", weight=None)
    scales, partitions = (read_table(folder / f"out/{n}.csv") for n in ("scales", "partitions"))
    assert set(scales["engine"]) == {"sparse"} and scales["ec"].max() == pytest.approx(1)
    assert scales["quality"].tolist() == pytest.approx(scan.table["quality"].tolist(), rel=1e-4)
    for method, index in zip(scales["method"], scales["tau_index"], strict=True):
        written = partitions[f"{method}:tau{index}"]
        assert mesoscale.element_centric(written, scan.labels(method, index)) == pytest.approx(1)
    assert community(folder / "out").nunique() == 4


@pytest.mark.slow
def test_every_reading_option_on_a_network_without_structure(folder):
    text = "2023;Łódź;007;2;1,5\n2024;007;Łódź;1;2,5\n2024;a;b;1;1\n2024;b;c;1;1\n"
    with zipfile.ZipFile(folder / "calls.zip", "w") as archive:
        archive.writestr("calls.txt", text.encode("cp1250"))
        archive.write(folder / "teams.csv", "teams.csv")
    table = "--part calls.txt --format edgelist --source 2 --target 3 --weight 5 --header false"
    dialect = "--delimiter ; --decimal , --encoding cp1250 --repeated max"
    run(folder, f"calls.zip {table} {dialect} --methods RW -o out -c 1")
    assert nx.read_graphml(folder / "out/communities.graphml")["Łódź"]["007"]["weight"] == 2.5
    assert list(read_table(folder / "out/levels.csv")) == ["node"]
    found = read_table(folder / "out/communities.csv")
    assert found["community"].tolist() == [1, 1, 0, 0, 0] and found["firmness"].isna().all()


@pytest.mark.slow
def test_each_level_has_a_column(folder):
    run(folder, "teams.csv --methods RW-inf -o out -c 1")
    assert_like_stored(folder / "out", "teams")
    levels = read_table(folder / "out/levels.csv")
    assert levels[["level_1", "level_2"]].nunique().tolist() == [9, 3]
    graph = nx.read_graphml(folder / "out/communities.graphml")
    assert [label for _, label in graph.nodes(data="level_2")] == levels["level_2"].tolist()


@pytest.mark.parametrize("line", ["towns.csv --seed 0 --no-such-option 1", "missing.csv --seed 0"])
def test_a_mistake_in_the_arguments_has_status_2(folder, line):
    assert run(folder, line, status=2).stderr and not (folder / "results").exists()


def test_help(folder):
    assert "--output" in run(folder, "--help").stdout
