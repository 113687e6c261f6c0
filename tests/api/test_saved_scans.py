import datetime
import enum
import json
import zipfile
from collections import namedtuple
from dataclasses import asdict, dataclass
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as numpy_st

import mesoscale
from mesoscale.formats.stored.values import (
    pack_attributes,
    pack_names,
    unpack_attributes,
    unpack_names,
)

NAMES = [1, "1", 2.5, False, np.int16(70), np.float32(0.1), np.str_("é"), "x\0"]
SCALARS = st.one_of(
    *(st.none(), st.booleans(), st.integers(), st.floats(), st.text(st.characters()), st.binary()),
    *(st.dates(), st.uuids(), st.fractions(), st.decimals(allow_nan=False)),
    st.sampled_from(["?", "i1", "u8", "f2", "f4", "f8", "g", "U3", "M8[D]"])
    .map(np.dtype)
    .flatmap(lambda dtype: numpy_st.arrays(dtype, 1))
    .map(lambda array: array[0]),
)


def through_json(names):
    return unpack_names(json.loads(json.dumps(pack_names(names))))


def plain(findings):
    return asdict(findings) | {"scales": findings.scales.to_dict("list")}


@pytest.fixture(scope="module", params=["dense", "sparse"])
def scan(request):
    graph = nx.relabel_nodes(nx.karate_club_graph(), dict(enumerate(NAMES, 24)) | {0: "a", 1: "b"})
    graph.add_edge("a", "a", weight=0.1)
    graph.add_edges_from([("a", (1, ("a", 2.0))), ("b", ())])
    graph.add_node("alone")
    return mesoscale.scan(graph, ["RW-10", "RW-inf"], 3, np.int64(5), engine=request.param)


@pytest.fixture
def saved(scan, tmp_path):
    return scan.save(tmp_path / "scan.npz")


def test_a_loaded_scan_does_all_that_the_original_does(scan, saved):
    loaded = mesoscale.load(str(saved))
    assert list(map(repr, loaded.nodes)) == list(map(repr, scan.nodes))
    pd.testing.assert_frame_equal(loaded.table, scan.table)
    np.testing.assert_equal(loaded.quality_error, scan.quality_error)
    for method, index in zip(scan.table["method"], scan.table["tau_index"], strict=True):
        np.testing.assert_equal(loaded.labels(method, index), scan.labels(method, index))
    for request in [{}, {"clusters": 3}, {"choose": "map_equation"}]:
        assert loaded.communities(**request) == scan.communities(**request)
        np.testing.assert_equal(plain(loaded.findings(**request)), plain(scan.findings(**request)))
        pd.testing.assert_frame_equal(loaded.to_frame(**request), scan.to_frame(**request))
    assert [a.communities() for a in loaded.levels()] == [a.communities() for a in scan.levels()]
    pages = [each.report(saved.with_suffix(".html")).read_bytes() for each in (scan, loaded)]
    assert pages[0] == pages[1]
    assert loaded.save(saved.with_name("again")).read_bytes() == saved.read_bytes()


def test_a_scan_that_release_1_1_saved_opens_whole(tmp_path):
    """A ring of four cliques of five, whose nodes are (clique, member), scanned with RW-inf."""
    loaded = mesoscale.load(Path(__file__).with_name("saved_by_1_1.npz"))
    cliques = [{(clique, member) for member in range(5)} for clique in range(4)]
    assert loaded.communities() == cliques
    assert loaded.to_frame()["firmness"].between(0.5, 1).all()
    assert len(loaded.communities(clusters=2)) == 2
    assert "4 communities" in loaded.report(tmp_path / "page.html").read_text(encoding="utf-8")


def test_the_saved_answer_is_not_worked_out_again(scan, saved):
    with np.load(saved) as archive:
        arrays = dict(archive)
    halves = np.arange(len(scan.nodes)) % 2
    np.savez(saved, **arrays | {"findings/recommended": halves})
    assert mesoscale.load(saved).communities() == [set(scan.nodes[::2]), set(scan.nodes[1::2])]


def test_numpy_opens_the_file_without_pickles(saved):
    with np.load(saved, allow_pickle=False) as archive:
        arrays = dict(archive)
    assert arrays["kind"] == "scan"
    np.savez(saved, **arrays | {"format_version": 99})
    with pytest.raises(mesoscale.MesoscaleError, match="Upgrade mesoscale"):
        mesoscale.load(saved)


def test_other_files_are_refused_with_no_advice_to_delete_them(saved, tmp_path):
    with np.load(saved) as archive:
        arrays = dict(archive)
    (tmp_path / "cut.npz").write_bytes(saved.read_bytes()[:-100])
    (tmp_path / "edges.csv").write_text("a,b\n")
    np.savez(tmp_path / "foreign.npz", x=[1])
    np.savez(tmp_path / "objects.npz", **arrays | {"json": np.array([{}], object)})
    np.savez(tmp_path / "no_edges.npz", **{k: v for k, v in arrays.items() if "edges" not in k})
    zipfile.ZipFile(tmp_path / "empty.zip", "w").close()
    saved.unlink()
    for path in [*tmp_path.iterdir(), saved, tmp_path]:
        with pytest.raises(mesoscale.MesoscaleError, match=path.name) as refusal:
            mesoscale.load(path)
        assert "Delete" not in str(refusal.value)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.recursive(SCALARS, lambda inner: st.lists(inner, max_size=3).map(tuple), max_leaves=5))
def test_a_name_keeps_its_value_and_type(name):
    assert repr(through_json([name])) == repr([name])


def test_other_usual_names_come_back_equal():
    names = [
        *(frozenset({1, "a", (2, 3)}), namedtuple("Point", "x y")(1, 2), 1 + 2j),
        *(enum.IntEnum("Rank", "FIRST").FIRST, enum.Enum("Word", {"A": "a"}, type=str).A),
        *(pd.Timestamp("2020-01-02 03:04:05.000000006", tz="Asia/Tokyo"), np.bytes_(b"\xff")),
        *(datetime.datetime(2020, 1, 2, 3), datetime.datetime(2020, 1, 2, tzinfo=datetime.UTC)),
    ]
    assert through_json(names) == names


def test_names_of_other_types_become_distinct_text_with_a_warning():
    @dataclass(frozen=True)
    class Person:
        number: int

        def __str__(self):
            return "Ann"

    with pytest.warns(UserWarning, match="Person"):
        names = through_json([Person(0), "Ann", Person(1), 4])
    assert names == ["Ann (0)", "Ann", "Ann (2)", 4]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    st.sampled_from([st.integers(), st.floats(), st.booleans(), st.text(), st.dates()]).flatmap(
        lambda values: st.lists(values | st.just(1), max_size=6)
    ),
    st.integers(1, 2),
)
def test_an_attribute_keeps_its_values_and_their_types(values, step):
    given = dict(zip(range(0, 12, step), values, strict=False))
    facts, arrays = pack_attributes({"a/b": given})
    assert not any(array.dtype == object for array in arrays.values())
    [(name, found)] = unpack_attributes(json.loads(json.dumps(facts)), arrays).items()
    assert name == "a/b" and list(found) == list(given)
    assert [*map(type, found.values())] == [*map(type, values)]
    np.testing.assert_equal(list(found.values()), values)
