"""`Scan.write`, and `load` of a folder."""

import shutil
import signal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reference import awkward_graph

import mesoscale
from mesoscale import MesoscaleError

FILES = {
    *("report.html", "scan.pdf", "scan.png", "communities.graphml"),
    *("levels.csv", "communities.csv", "partitions.csv", "scales.csv"),
    *("stored/network.npz", "stored/findings.npz", "stored/command.json"),
}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def scan():
    graph = nx.relabel_nodes(nx.ring_of_cliques(6, 5), lambda node: (node // 5, f"é{node}"))
    return mesoscale.scan(graph, ["RW-10", "Diff-inf"], restarts=2, seed=3)


@pytest.fixture(scope="module")
def written(scan, tmp_path_factory):
    return scan.write(tmp_path_factory.mktemp("written") / "new/ring", clusters=3)


def test_a_folder_opens_with_the_answer_that_it_holds(scan, written):
    loaded = mesoscale.load(str(written))
    assert set(contents(written)) == FILES
    assert loaded.nodes == scan.nodes
    assert loaded.communities() == scan.communities(clusters=3) != scan.communities()
    assert loaded.communities(clusters=2) == scan.communities(clusters=2)
    pd.testing.assert_frame_equal(loaded.table, scan.table)


def test_a_loaded_scan_writes_the_same_files_again(written, tmp_path):
    saved = mesoscale.load(written).save(tmp_path / "scan.npz")
    again, first = contents(mesoscale.load(saved).write(tmp_path / "ring")), contents(written)
    assert {name for name in FILES if again[name] != first[name]} == {"stored/command.json"}


@pytest.mark.parametrize("engine", ["dense", "sparse"])
@pytest.mark.parametrize("optimiser", ["louvain", "leiden"])
def test_partitions_come_back_numbered_as_they_were_swept(engine, optimiser, tmp_path):
    methods = ["MultiLouvain", "RW", *["RW-discrete"] * (engine == "dense")]
    scan = mesoscale.scan(awkward_graph(), methods, 2, engine=engine, optimiser=optimiser)
    loaded = mesoscale.load(scan.save(tmp_path / "scan.npz"))
    for place in zip(scan.table["method"], scan.table["tau_index"], strict=True):
        assert np.array_equal(loaded.labels(*place), scan.labels(*place))


def test_the_networks_own_file_is_never_replaced(tmp_path):
    (path := tmp_path / "levels.csv").write_text("source,target\na,b\nb,c\nc,a\n")
    before = contents(tmp_path)
    with pytest.raises(MesoscaleError, match=r"would replace .*levels.csv, an input"):
        mesoscale.scan(path, ["RW"], 1).write(tmp_path)
    assert contents(tmp_path) == before


def test_a_file_is_no_place_to_write(scan, tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(MesoscaleError, match="notes is a file, not a folder"):
        scan.write(tmp_path / "notes")
    assert contents(tmp_path) == {"notes": b"mine"}


@pytest.mark.parametrize("part", ["network.npz", "findings.npz"])
@pytest.mark.parametrize("damage", ["lost", "cut"])
def test_a_damaged_folder_names_the_part_and_asks_for_no_deletion(written, tmp_path, part, damage):
    path = shutil.copytree(written, tmp_path / "copy") / "stored" / part
    path.unlink() if damage == "lost" else path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(MesoscaleError, match=part) as refusal:
        mesoscale.load(tmp_path / "copy")
    assert "Delete" not in str(refusal.value)


def test_the_parts_of_two_scans_are_refused(written, tmp_path):
    other = mesoscale.scan(nx.barbell_graph(4, 0), ["RW"], 1).write(tmp_path)
    shutil.copy(written / "stored/findings.npz", other / "stored")
    with pytest.raises(MesoscaleError, match="not of one network"):
        mesoscale.load(other)


def test_the_usual_answer_can_still_be_asked_for(scan, written):
    assert mesoscale.load(written).communities(choose="auto") == scan.communities()


def test_a_loaded_scan_knows_its_input_by_the_checksum(tmp_path):
    (path := tmp_path / "data/levels.csv").parent.mkdir()
    path.write_text(edges := "source,target\na,b\nb,c\nc,a\n")
    loaded = mesoscale.load(mesoscale.scan(path, ["RW"], 1).save(tmp_path / "scan.npz"))
    with pytest.raises(MesoscaleError, match="an input"):
        loaded.write(path.parent)
    assert path.read_text() == edges


def test_a_second_write_keeps_the_users_figure_and_outlasts_ctrl_c(written, tmp_path, monkeypatch):
    folder = mesoscale.scan(nx.barbell_graph(4, 0), ["RW"], 1).write(tmp_path / "ring")
    (folder / "scan.svg").write_text("mine")
    move = Path.replace

    def interrupted(path, target):
        if target.parent == folder:
            signal.raise_signal(signal.SIGINT)
        return move(path, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    mesoscale.load(written).write(folder)
    now, expected = contents(folder), contents(written) | {"scan.svg": b"mine"}
    assert {name for name in expected if now[name] != expected[name]} == {"stored/command.json"}
