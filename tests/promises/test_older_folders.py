"""The folders that release 1.1.0 wrote open whole, although it could not open them itself."""

import json
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mesoscale

FORMAT_2 = Path(__file__).with_name("format_2")
FOLDERS = sorted(path.parents[1] for path in FORMAT_2.rglob("findings.npz"))
TABLES = ["communities.csv", "levels.csv", "partitions.csv", "scales.csv", "communities.graphml"]


def test_the_samples_are_there():
    assert {"towns", "camps", "series", "teams"} <= {folder.name for folder in FOLDERS}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_folder_gives_its_own_files_again_and_further_answers(folder, tmp_path):
    scan = mesoscale.load(folder)
    scan.write(tmp_path)
    for name in TABLES[:-1]:
        then, now = (pd.read_csv(top / name, dtype=str) for top in (folder, tmp_path))
        pd.testing.assert_frame_equal(now[list(then)], then)
    then, now = (nx.read_graphml(top / TABLES[-1]) for top in (folder, tmp_path))
    assert list(now.edges(data=True)) == list(then.edges(data=True))
    assert all(now.nodes[node].items() >= data.items() for node, data in then.nodes.items())
    with np.load(folder / "stored/description.npz") as stored:
        facts = json.loads(stored["json"].tobytes())
    assert scan.nodes == facts["nodes"]
    assert facts["reading"][-1] in (tmp_path / "report.html").read_text("utf-8")
    assert len(scan.communities(clusters=2)) == 2


def test_the_stamp_of_an_overwritten_run_is_not_believed(tmp_path):
    folder = shutil.copytree(FORMAT_2 / "command/camps", tmp_path / "camps")
    (folder / "stored/command.json").write_text(json.dumps({"network": {"clusters": 2}}))
    scan, stored = mesoscale.load(folder), pd.read_csv(folder / "communities.csv")["community"]
    assert len(scan.communities()) == stored.nunique() == 3
    assert len(scan.communities(clusters=2)) == 2
