"""Scans that release 1.1.0 saved open whole, and do all that the originals did.

The files are frozen, and so is the JSON beside each, which has what the original scan held.
"""

import datetime
import json
import uuid

import numpy as np
import pandas as pd
import pytest
from release_runs import FORMAT_2

import mesoscale

SCANS = FORMAT_2 / "scans"
NAMES = [
    *("mixed_names", "placed", "signed", "correlations_signed", "correlations_drop", "sparse"),
    *("default", "two_levels", "no_structure"),
]
MIXED_NAMES = [
    *("a", "Łódź", "007", 7, -3, 2.5, True, np.int32(11), np.float64(0.25), b"raw"),
    *(datetime.date(2020, 2, 29), uuid.UUID(int=1), (1, "x"), frozenset({4}), ((1, 2), 3), ""),
    *range(100, 108),
    "alone",
]
WORDING = {"verdict", "reason", "step"}


def assert_holds(found, expected):
    if isinstance(expected, dict):
        for key in expected.keys() - WORDING:
            assert_holds(getattr(found, key), expected[key])
        assert all(getattr(found, key) for key in expected.keys() & WORDING if expected[key])
    elif isinstance(expected, list) and expected and isinstance(expected[0], dict):
        for item, value in zip(found, expected, strict=True):
            assert_holds(item, value)
    else:
        np.testing.assert_equal(np.asarray(found).tolist(), expected)


def assert_whole(scan, name):
    then = json.loads((SCANS / f"{name}.json").read_text("utf-8"))
    nodes = MIXED_NAMES if name == "mixed_names" else then["nodes"]
    assert [(type(node), node) for node in scan.nodes] == [(type(node), node) for node in nodes]
    assert_holds(scan, {key: then[key] for key in ("engine", "quality_error")})
    assert_holds(scan.findings(), then["findings"])
    assert_holds(scan.levels(), then["findings"]["levels"])

    scales = pd.DataFrame(then["scales"])
    for now, table in ((scan.findings().scales, scales), (scan.table, scales.iloc[:, :5])):
        leading = now.iloc[:, : table.shape[1]]
        pd.testing.assert_frame_equal(leading, table, check_dtype=False, check_exact=True)
    rows = zip(scales["method"], scales["tau_index"], strict=True)
    assert [" ".join(map(str, scan.labels(*row))) for row in rows] == then["labels"]

    labels = then["findings"]["recommended"]["labels"]
    members = [np.flatnonzero(np.equal(labels, label)) for label in range(max(labels) + 1)]
    assert scan.communities() == [{nodes[index] for index in group} for group in members]
    frame = scan.to_frame()
    assert list(frame.index) == nodes and frame["community"].tolist() == labels
    for number, level in enumerate(then["findings"]["levels"], 1):
        assert frame[f"level_{number}"].tolist() == level["labels"]


@pytest.mark.parametrize("name", NAMES)
def test_a_scan_opens_whole_and_is_saved_whole(name, tmp_path):
    scan = mesoscale.load(SCANS / f"{name}.npz")
    assert_whole(scan, name)
    assert_whole(mesoscale.load(scan.save(tmp_path / "again.npz")), name)


@pytest.mark.parametrize("name", NAMES)
def test_further_work_runs_and_leaves_the_saved_answer(name, tmp_path):
    scan = mesoscale.load(SCANS / f"{name}.npz", threads=1)
    halves = scan.communities(clusters=2)
    assert len(halves) == 2 and halves[0] | halves[1] == set(scan.nodes)
    assert scan.to_frame(clusters=2)["community"].nunique() == 2
    assert name in scan.report(tmp_path / f"{name}.html").read_text("utf-8")
    assert_whole(scan, name)


@pytest.mark.parametrize("name", ["mixed_names", "sparse", "default"])
def test_the_saved_weights_give_the_saved_code_length(name):
    """Only the network itself, with every weight, gives these figures again."""
    scan = mesoscale.load(SCANS / f"{name}.npz")
    saved, anew = scan.findings().scales, scan.findings(choose="map_equation").scales
    assert anew["code_length"].tolist() == pytest.approx(saved["code_length"].tolist())


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("mixed_names", "adjacency/data"),
        ("signed", "adjacency/data"),
        ("placed", "place/xy"),
        ("correlations_drop", "correlations/as_given"),
    ],
)
def test_what_no_attribute_shows_is_saved_again(name, key, tmp_path):
    """A later format may name and arrange these numbers as it likes."""
    path = mesoscale.load(SCANS / f"{name}.npz").save(tmp_path / "again.npz")
    with np.load(SCANS / f"{name}.npz") as then, np.load(path) as now:
        numbers = [array for array in now.values() if array.dtype.kind in "fi"]
        assert any(np.isin(then[key][then[key] != 1], array).all() for array in numbers)


def test_the_report_still_says_how_the_file_was_read(tmp_path):
    page = mesoscale.load(SCANS / "placed.npz").report(tmp_path / "placed.html")
    assert "Read as GML" in page.read_text("utf-8")
