"""The names of folders, and how results arrive in them."""

import socket
import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mesoscale import MesoscaleError
from mesoscale.cli.destination import distinct_names, folders_for
from mesoscale.formats.folders import PARTIAL, publish, staging


def test_namesakes_are_told_apart():
    files = ["2023/edges.csv", "2024/edges.csv", "net.csv", "Net.gml", "data/my ties.csv.gz"]
    assert distinct_names(files) == ["2023_edges", "2024_edges", "net", "Net_2", "my_ties"]


PARTS = (["", "a/", "b/"], ["a", "A", "a_2", "b_a", "x" * 70], [".csv", ".gml"])


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.tuples(*map(st.sampled_from, PARTS)).map("".join)))
def test_no_two_files_share_a_folder(files):
    names = distinct_names(files)
    assert len({name.casefold() for name in names}) == len(files)
    assert all(len(name) <= 60 for name in names)


def test_output_is_the_folder_of_one_network_and_holds_those_of_several():
    assert folders_for(["a"], None) == [Path("results/networks/a")]
    assert folders_for(["a"], Path("out")) == [Path("out")]
    assert folders_for(["a", "b"], Path("out")) == [Path("out/a"), Path("out/b")]


def test_results_replace_earlier_ones_and_nothing_else(tmp_path):
    (tmp_path / "stored").mkdir()
    for name in ("stored/findings.npz", "scan.svg", "scan.png", "notes.txt"):
        (tmp_path / name).write_text("old")
    with staging(tmp_path) as staged:
        (staged / "scan.png").write_text("new")
        publish(staged, tmp_path, [])
    held = {path.name: path.read_text() for path in tmp_path.rglob("*") if path.is_file()}
    assert held == {"findings.npz": "old", "scan.png": "new", "notes.txt": "old"}


def test_an_input_is_never_replaced(tmp_path):
    mine = tmp_path / "communities.csv"
    mine.write_text("mine")
    with pytest.raises(MesoscaleError, match="an input"), staging(tmp_path) as staged:
        (staged / "a.csv").write_text("new")
        (staged / mine.name).write_text("new")
        publish(staged, tmp_path, [mine])
    assert list(tmp_path.iterdir()) == [mine]
    assert mine.read_text() == "mine"
    with pytest.raises(MesoscaleError, match="is a file"), staging(mine / "out"):
        pass


def test_what_a_killed_run_left_is_cleared_and_a_living_one_is_left_alone(tmp_path):
    with subprocess.Popen(["true"]) as ended:
        left = tmp_path / f"{PARTIAL}-{socket.gethostname()}-{ended.pid}-x"
    left.mkdir()
    with staging(tmp_path) as first, staging(tmp_path) as second:
        assert set(tmp_path.iterdir()) == {first, second}
