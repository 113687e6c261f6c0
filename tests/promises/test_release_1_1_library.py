"""A program written against the Python manual of release 1.1.0 (commit 6b8c231).

Frozen: if a change breaks it, mend the change. It pins what that manual added to the one of 1.0.0
and no more, so its networks are those whose communities are beyond doubt.
"""

import datetime
import inspect
import math
import uuid
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import mesoscale
from mesoscale import MesoscaleError, communities, element_centric, levels, load, scan

GRAPH = nx.ring_of_cliques(4, 6)
CLIQUE = np.arange(24) // 6
CLIQUES = np.arange(24).reshape(4, 6).tolist()
# The cliques attract, and everything else repels.
SIGNED = np.where(CLIQUE[:, None] == CLIQUE, 1.0, -0.5) - np.eye(24)
SIGNED_METHODS = {"MultiLouvain", "RW", "RW-2", "RW-10", "RW-100", "RW-inf", "Diff-10", "Diff-inf"}

READING = {"weight": True, "negative": None}
WORK = {"engine": "auto", "threads": None, "progress": None} | READING
SEARCH = {"methods": None, "restarts": 10, "seed": 0}
REQUEST = {"clusters": None, "choose": "auto"}
QUALITY = {"null_model": "configuration", "linearised": False}
OPTIONS = "format weight source target header delimiter decimal encoding repeated negative part"
# The parameters that go by position, and the defaults.
SIGNATURES = {
    "communities": ("graph methods restarts seed", SEARCH | REQUEST | WORK),
    "levels": ("graph", SEARCH | WORK | {"choose": "auto"}),
    "scan": (
        "graph methods restarts seed",
        SEARCH | WORK | QUALITY | {"optimiser": "louvain", "moves": "auto"},
    ),
    "load": ("path", {"threads": None}),
    "read_network": ("path", dict.fromkeys(OPTIONS.split())),
    "tau_grid": ("graph dynamics inertia", READING),
    "r_matrix": ("graph tau dynamics inertia", READING | QUALITY),
    "Scan.levels": ("self", {"choose": "auto"}),
    "Scan.communities": ("self", REQUEST),
    "Scan.labels": ("self method tau_index", {}),
    "Scan.findings": ("self", REQUEST),
    "Scan.to_frame": ("self", REQUEST),
    "Scan.plot": ("self", REQUEST),
    "Scan.report": ("self path", REQUEST | {"title": None}),
    "Scan.save": ("self path", {}),
}


def groups(found):
    return sorted(map(sorted, found))


@pytest.fixture(scope="module")
def teams():
    """Nine teams of eight in three departments, named against the order of the graph."""
    graph = nx.disjoint_union_all([nx.complete_graph(8)] * 9)
    pairs = [(a, b) for a in graph for b in range(a) if a // 24 == b // 24 and a % 8 == b % 8]
    graph.add_edges_from([*pairs, (0, 25), (26, 51), (52, 5)])
    return nx.relabel_nodes(graph, lambda node: f"n{99 - node}")


@pytest.fixture(scope="module")
def result(teams):
    return scan(teams, restarts=2)


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_order_names_and_defaults_of_the_parameters(name):
    positional, defaults = SIGNATURES[name]
    signature = inspect.signature(attrgetter(name)(mesoscale))
    names = positional.split()
    assert signature.bind(*names).arguments == dict(zip(names, names, strict=True))
    by_keyword = signature.bind(**dict.fromkeys([*names, *defaults]))
    assert set(by_keyword.arguments) == {*names, *defaults}
    assert {key: signature.parameters[key].default for key in defaults} == defaults


def test_the_public_names():
    names = {name.partition(".")[0] for name in SIGNATURES}
    assert names | {"MesoscaleError", "element_centric", "lfr_graph"} <= set(mesoscale.__all__)
    assert tuple(map(int, mesoscale.__version__.split(".")[:2])) >= (1, 1)


def test_levels_run_from_fine_to_coarse(teams, result):
    for found in (levels(teams, restarts=2), result.levels(), result.findings().levels):
        assert isinstance(found, list) and [level.clusters for level in found] == [9, 3]
        for level, size in zip(found, (8, 24), strict=True):
            assert element_centric(level.labels, np.arange(72) // size) == pytest.approx(1)
            members = [np.array(teams)[level.labels == label] for label in range(level.clusters)]
            assert level.communities() == [set(nodes) for nodes in members]
            assert 0.5 <= level.support <= 1
            row = result.table.set_index(["method", "tau_index"]).loc[level.method, level.tau_index]
            assert level.tau == pytest.approx(row["tau"])
        (recommended,) = (level for level in found if level.recommended)
        assert recommended.communities() == result.communities()
    assert communities(teams, restarts=2) == result.communities()


def test_the_default_scan_and_its_findings(result):
    assert SIGNED_METHODS | {"Markov-Diff", "Markov-RW"} <= set(result.table["method"])
    assert result.engine == "dense"
    assert list(result.quality_error) == [0] * len(result.table)
    findings = result.findings()
    assert isinstance(findings.reason, str) and findings.reason
    assert findings.firmness.shape == (72,)
    assert 0.5 < findings.firmness.min() <= findings.firmness.max() <= 1
    assert list(findings.scales)[9:11] == ["engine", "quality_error"]
    assert "<table" in result._repr_html_()


def test_the_frame(teams, result):
    frame = result.to_frame()
    assert list(frame.index) == list(teams)
    assert list(frame)[:4] == ["community", "firmness", "level_1", "level_2"]
    assert frame["community"].tolist() == result.findings().recommended.labels.tolist()
    assert frame["firmness"].tolist() == pytest.approx(result.findings().firmness, abs=1e-3)
    for number, level in enumerate(result.levels(), 1):
        assert frame[f"level_{number}"].tolist() == level.labels.tolist()
    assert len(igraph.VertexClustering(igraph.Graph(72), result.levels()[0].labels)) == 9


@pytest.mark.parametrize("count", [1, 5, 72])
def test_a_given_number_of_communities(teams, result, count):
    for found in (
        communities(teams, restarts=2, clusters=count),
        result.communities(clusters=count),
    ):
        assert len(found) == count and nx.community.is_partition(teams, found)
        assert list(map(len, found)) == sorted(map(len, found), reverse=True)
    assert set(result.findings(clusters=count).recommended.labels) == set(range(count))
    assert result.to_frame(clusters=count)["community"].nunique() == count


def test_the_map_equation_chooses_on_request():
    request, result = {"choose": "map_equation"}, scan(GRAPH, ["RW-10"], 2)
    assert groups(communities(GRAPH, restarts=2, **request)) == CLIQUES
    assert groups(result.communities(**request)) == CLIQUES
    for found in (levels(GRAPH, methods=["RW-10"], **request), result.levels(**request)):
        assert [level.clusters for level in found if level.recommended] == [4]
    findings = result.findings(**request)
    assert findings.recommended.code_length <= findings.best_swept.code_length + 1e-9
    assert result.to_frame(**request)["community"].nunique() == 4


def test_no_structure_gives_no_levels_and_the_components():
    graph = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(8))
    result = scan(graph, ["RW-inf"], 2)
    assert levels(graph) == result.levels() == [] and result.findings().firmness is None
    assert communities(graph) == [set(range(5, 13)), set(range(5))]
    assert len(communities(graph, clusters=3)) == 3


def test_the_figure_belongs_to_pyplot(tmp_path):
    figure = scan(GRAPH, ["RW-10"], 2).plot(clusters=2, choose="auto")
    assert pyplot.fignum_exists(figure.number)
    figure.savefig(tmp_path / "scan.pdf")
    pyplot.close(figure)
    assert (tmp_path / "scan.pdf").read_bytes().startswith(b"%PDF")


def test_the_report_makes_its_folder_and_replaces_its_file(tmp_path):
    result, path = scan(GRAPH, ["RW-10"], 2), tmp_path / "new/four cliques.html"
    assert result.report(str(path)) == path and "four cliques" in path.read_text("utf-8")
    written = result.report(path=path, title="Les Misérables", clusters=2, choose="map_equation")
    assert isinstance(written, Path) and "Les Misérables" in written.read_text("utf-8")


def test_a_saved_scan_keeps_the_names_and_types_of_its_nodes(tmp_path):
    names = ["a", -1, 2.5, True, np.int32(7), b"b", datetime.date(2020, 2, 29), uuid.UUID(int=1)]
    names += [(1, "x"), frozenset({4}), *range(100, 114)]
    result, path = (
        scan(nx.relabel_nodes(GRAPH, dict(enumerate(names))), ["RW"]),
        tmp_path / "a/b.npz",
    )
    assert result.save(str(path)) == path == result.save(path=path)
    with np.load(path, allow_pickle=False) as archive:
        assert dict(archive)["format_version"] >= 2
    again = load(path=str(path), threads=1)
    assert [(type(node), node) for node in again.nodes] == [(type(name), name) for name in names]
    assert again.communities() == result.communities()


def test_any_other_name_is_saved_as_text(tmp_path):
    result = scan(nx.relabel_nodes(GRAPH, {0: range(2)}), ["RW"], 1)
    with pytest.warns(UserWarning):
        path = result.save(tmp_path / "scan.npz")
    assert isinstance(load(path).nodes[0], str)


@pytest.mark.parametrize("engine", ["dense", "sparse"])
def test_each_engine_gives_one_result_on_any_number_of_threads(engine):
    methods = ["Markov-Diff", "Markov-RW", "MultiLouvain", "RW-10", "Diff-inf"]
    one, two = (scan(GRAPH, methods, 2, engine=engine, threads=count) for count in (1, 2))
    pd.testing.assert_frame_equal(one.table, two.table)
    assert one.engine == engine and set(one.findings().scales["engine"]) == {engine}
    assert len(one.quality_error) == len(one.table) and min(one.quality_error) >= 0
    options = {"engine": engine, "threads": 1, "progress": False, "seed": 1}
    assert groups(communities(GRAPH, **options)) == CLIQUES
    assert 4 in [level.clusters for level in levels(GRAPH, **options)]


@pytest.mark.parametrize(("dynamics", "method"), [("random_walk", "RW"), ("diffusion", "Diff")])
def test_infinite_inertia(dynamics, method):
    taus = mesoscale.tau_grid(GRAPH, dynamics, math.inf)
    assert len(taus) <= 64 and taus[1:] / taus[:-1] == pytest.approx(math.sqrt(2), rel=0.05)
    assert scan(GRAPH, [f"{method}-inf"], 1).table["tau"].tolist() == pytest.approx(taus)
    assert mesoscale.r_matrix(GRAPH, taus[1], dynamics, math.inf).shape == (24, 24)


EDGES = [(a, b, 2.0) for a, b in GRAPH.edges]
MATRIX = nx.to_numpy_array(GRAPH)
OBJECTS = {
    "igraph": igraph.Graph(list(GRAPH.edges)),
    "multigraph": nx.MultiGraph(GRAPH),
    "rows": MATRIX.tolist(),
    "masked": np.ma.masked_array(1 - np.eye(24), MATRIX == 0),
    "square frame": pd.DataFrame(MATRIX).iloc[:, ::-1],
    "frame of edges": pd.DataFrame(EDGES, columns=["source", "target", "weight"]),
    "array of pairs": np.array(GRAPH.edges),
    "series": pd.Series({(a, b): weight for a, b, weight in EDGES}),
    "pairs": list(GRAPH.edges),
    "triples": EDGES,
    "attributes": [(a, b, {"weight": weight}) for a, b, weight in EDGES],
}


@pytest.mark.parametrize("name", OBJECTS)
def test_each_kind_of_object(name):
    assert groups(communities(OBJECTS[name], restarts=2)) == CLIQUES


def test_the_names_of_igraph_and_anndata():
    names = [f"cell {node}" for node in GRAPH]
    named = igraph.Graph(list(GRAPH.edges), vertex_attrs={"name": names})
    graphs = {"connectivities": nx.to_scipy_sparse_array(GRAPH)}
    # What the manual says is read of an AnnData, which the tests do not install.
    cells = SimpleNamespace(obs_names=pd.Index(names), obsp=graphs, obs=pd.DataFrame(index=names))
    for graph in (named, cells):
        assert set(names[:6]) in communities(graph, restarts=2)


def test_a_path_is_a_graph(tmp_path):
    nx.write_gml(GRAPH, path := tmp_path / "ring.gml")
    assert set("012345") in communities(path) and 4 in [level.clusters for level in levels(path)]
    assert list(scan(str(path), ["RW"], 1).nodes) == list(map(str, GRAPH))
    assert mesoscale.tau_grid(path) == pytest.approx(mesoscale.tau_grid(GRAPH))
    assert mesoscale.r_matrix(path, 1) == pytest.approx(mesoscale.r_matrix(GRAPH, 1))


def test_a_directed_graph_is_merged_with_a_warning():
    with pytest.warns(UserWarning):
        assert groups(communities(nx.DiGraph(list(GRAPH.edges)))) == CLIQUES


def test_weight_names_or_ignores_the_weights():
    graph = nx.complete_graph(24)
    for a, b in graph.edges:
        graph[a][b].update(calls=30 if a // 6 == b // 6 else 1, weight=30 if a % 2 == b % 2 else 1)
    assert len(communities(graph, weight=True)) == 2
    assert groups(communities(graph, weight="calls")) == CLIQUES
    assert groups(scan(graph, ["RW-inf"], 2, weight="calls").communities()) == CLIQUES
    assert levels(graph, weight=None) == levels(graph, weight=False) == []
    calls = nx.to_numpy_array(graph, weight="calls")
    assert mesoscale.tau_grid(graph, weight="calls") == pytest.approx(mesoscale.tau_grid(calls))
    assert np.allclose(mesoscale.r_matrix(graph, 1, weight="calls"), mesoscale.r_matrix(calls, 1))


@pytest.mark.parametrize(("how", "same"), [("drop", SIGNED.clip(0)), ("absolute", abs(SIGNED))])
def test_negative_weights_are_dropped_or_turned_over(how, same):
    assert communities(SIGNED, negative=how) == communities(same)
    assert mesoscale.tau_grid(SIGNED, negative=how) == pytest.approx(mesoscale.tau_grid(same))
    assert np.allclose(mesoscale.r_matrix(SIGNED, 1, negative=how), mesoscale.r_matrix(same, 1))


def test_a_signed_network():
    result = scan(SIGNED, restarts=2, negative="signed")
    assert set(result.table["method"]) >= SIGNED_METHODS
    assert result.findings().scales["code_length"].isna().all()
    assert groups(result.communities()) == CLIQUES
    assert groups(communities(SIGNED, negative="signed", engine="sparse")) == CLIQUES
    assert 4 in [level.clusters for level in levels(SIGNED, negative="signed")]
    assert len(mesoscale.tau_grid(SIGNED, negative="signed")) == 19


def test_diffusion_with_signs_starts_at_signed_modularity():
    plus, minus = SIGNED.clip(0).sum(0), (-SIGNED).clip(0).sum(0)
    null = np.outer(plus, plus) / plus.sum() - np.outer(minus, minus) / minus.sum()
    r, pairs = (
        mesoscale.r_matrix(SIGNED, 0, "diffusion", negative="signed"),
        ~np.eye(24, dtype=bool),
    )
    assert r[pairs] == pytest.approx(-2 * (SIGNED - null)[pairs])


@pytest.mark.parametrize("negative", ["signed", "drop", "absolute"])
def test_a_correlation_matrix(negative):
    rng = np.random.default_rng(0)
    series = pd.DataFrame(rng.normal(size=(500, 4))[:, CLIQUE] + rng.normal(size=(500, 24)))
    assert groups(communities(series.corr(), restarts=2, negative=negative)) == CLIQUES


@pytest.mark.parametrize(
    "options",
    [
        {"graph": SIGNED},
        {"graph": GRAPH, "clusters": 0},
        {"graph": GRAPH, "clusters": 25},
        {"graph": GRAPH, "choose": "no such rule"},
        {"graph": GRAPH, "engine": "no such engine"},
        {"graph": "no such file.csv"},
    ],
)
def test_bad_input_raises_the_packages_error(options):
    with pytest.raises(MesoscaleError):
        communities(**options)
