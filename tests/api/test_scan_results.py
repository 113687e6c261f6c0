"""What users do with a scan: a table, a figure, a page, and labels for other libraries."""

from types import SimpleNamespace
from xml.etree import ElementTree

import igraph
import matplotlib as mpl
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import mesoscale

CLIQUES, SIZE = 6, 5


@pytest.fixture(scope="module")
def graph():
    """A ring of cliques whose nodes, such as "c2-13", are in neither sorted nor planted order."""
    ring = nx.relabel_nodes(nx.ring_of_cliques(CLIQUES, SIZE), lambda n: f"c{n // SIZE}-{n}")
    shuffled = nx.empty_graph(np.random.default_rng(0).permutation(list(ring)).tolist())
    shuffled.add_edges_from(ring.edges)
    return shuffled


@pytest.fixture(scope="module")
def scan(graph):
    return mesoscale.scan(graph, ["RW-10", "RW-inf"], restarts=3)


def are_the_cliques(names, labels):
    return mesoscale.element_centric([name[:2] for name in names], list(labels)) == 1


def test_the_frame_holds_the_recommendation_and_every_level(graph, scan):
    frame, levels = scan.to_frame(), scan.levels()
    assert frame.index.tolist() == list(graph)
    assert list(frame)[:2] == ["community", "firmness"]
    assert are_the_cliques(frame.index, frame["community"])
    assert list(frame)[2:] == [f"level_{number + 1}" for number in range(len(levels))]
    for column, level in zip(list(frame)[2:], levels, strict=True):
        assert [set(rows.index) for _, rows in frame.groupby(column)] == level.communities()


def test_a_number_of_clusters_reaches_every_view(scan, tmp_path):
    assert scan.to_frame(clusters=3)["community"].nunique() == 3
    assert scan.plot(clusters=3).get_suptitle() == "3 communities recommended"
    pyplot.close()
    assert "3 communities asked for" in scan.report(tmp_path / "s", clusters=3).read_text("utf-8")
    for wrong in [3.0, [3]]:
        with pytest.raises(mesoscale.MesoscaleError, match="whole number"):
            scan.to_frame(clusters=wrong)


def test_changing_the_frame_leaves_the_scan_alone(scan):
    before, frame = scan.communities(), scan.to_frame()
    frame.iloc[:, :] = 0
    assert scan.communities() == before
    assert scan.to_frame()["community"].nunique() == CLIQUES


@pytest.mark.parametrize("names", [[(n, "a") for n in range(10)], [2.5, 2**60 + 1, *range(3, 11)]])
def test_the_index_keeps_names_as_they_are(names):
    graph = nx.relabel_nodes(nx.barbell_graph(5, 0), dict(enumerate(names)))
    index = mesoscale.scan(graph, ["RW"], restarts=1).to_frame().index
    assert index.nlevels == 1
    assert list(map(repr, index)) == list(map(repr, names))


def test_labels_line_up_with_networkx(graph, scan):
    for groups in [scan.communities(), *(level.communities() for level in scan.levels())]:
        assert nx.community.is_partition(graph, groups)
    coverage, _ = nx.community.partition_quality(graph, scan.communities())
    assert coverage == pytest.approx(1 - CLIQUES / graph.number_of_edges())


def test_labels_line_up_with_igraph(graph):
    held = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    scan = mesoscale.scan(held, ["RW-10"], restarts=3)
    held.vs["community"] = scan.to_frame()["community"].tolist()
    assert are_the_cliques(held.vs["name"], held.vs["community"])
    [level] = [level for level in scan.levels() if level.recommended]
    clustering = igraph.VertexClustering(held, level.labels)
    assert clustering.modularity == pytest.approx(
        nx.community.modularity(graph, scan.communities())
    )


@pytest.mark.parametrize("real", [False, True], ids=["stand-in", "anndata"])
def test_labels_line_up_with_the_obs_of_scanpy(graph, real):
    obs = pd.DataFrame(index=list(graph))
    parts = {"obs": obs, "obsp": {"connectivities": nx.to_scipy_sparse_array(graph, dtype="f4")}}
    cells = SimpleNamespace(obs_names=obs.index, **parts)
    if real:
        cells = pytest.importorskip("anndata").AnnData(**parts)
    frame = mesoscale.scan(cells, ["RW-10"], restarts=3).to_frame()
    cells.obs["community"] = frame["community"].astype("category")
    assert are_the_cliques(cells.obs_names, cells.obs["community"])


def test_guesses_in_reading_stay_with_a_saved_scan(tmp_path):
    with pytest.warns(UserWarning, match="irect"):
        scan = mesoscale.scan(nx.cycle_graph(6, nx.DiGraph), ["RW"], restarts=1)
    loaded = mesoscale.load(scan.save(tmp_path / "s.npz"))
    assert "Warning:" in loaded._repr_html_()
    assert 'id="warnings"' in loaded.report(tmp_path / "s.html").read_text(encoding="utf-8")


def scan_of_file(folder, **attributes):
    graph = nx.barbell_graph(4, 0)
    graph.add_node(0, **attributes)
    nx.write_graphml(graph, folder / "placed.graphml")
    return mesoscale.scan(folder / "placed.graphml", ["RW"], restarts=1)


def test_the_coordinates_of_a_file_stay_with_a_saved_scan(tmp_path):
    loaded = mesoscale.load(scan_of_file(tmp_path, lat=60, lon=10).save(tmp_path / "s.npz"))
    assert "<h2>Map</h2>" in loaded.report(tmp_path / "s.html").read_text(encoding="utf-8")


def test_attributes_that_are_no_coordinates_cost_only_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="coordinates are left out"):
        page = scan_of_file(tmp_path, x="many", y="features").report(tmp_path / "s.html")
    assert "Force-directed" in page.read_text(encoding="utf-8")


def test_the_figure_is_pyplots_and_marks_the_levels(scan):
    figure = scan.plot()
    assert pyplot.gcf() is figure
    assert figure.get_suptitle() == f"{CLIQUES} communities recommended"
    marks = [line.get_xdata()[0] for line in figure.axes[0].lines]
    assert marks == [level.clusters for level in scan.levels()]
    pyplot.close(figure)


def test_a_notebook_shows_the_figure_once(scan, monkeypatch):
    figure = scan.plot()
    monkeypatch.setattr(mpl, "get_backend", lambda: "inline")
    assert figure._repr_mimebundle_()["image/png"].startswith(b"\x89PNG")
    assert not pyplot.fignum_exists(figure.number)


def test_a_notebook_shows_the_levels(scan):
    root = ElementTree.fromstring(scan._repr_html_())
    counts = [int(row[1].text) for row in root.iterfind("table/tbody/tr")]
    assert counts == [level.clusters for level in scan.levels()]
    assert scan.findings().verdict in "".join(root.itertext())


def test_the_report_takes_its_title_from_the_file_or_the_user(scan, tmp_path):
    page = scan.report(str(tmp_path / "new" / "ring.html"))
    assert "<h1>ring</h1>" in page.read_text(encoding="utf-8")
    assert "<h1>&lt;i&gt;</h1>" in scan.report(page, title="<i>").read_text(encoding="utf-8")


@pytest.mark.parametrize("method", ["report", "save"])
def test_a_path_that_cannot_be_written_is_named(scan, tmp_path, method):
    (tmp_path / "file").write_text("mine")
    for path, cause in [(tmp_path, "folder"), (tmp_path / "file/x", "Cannot write"), (3, "int")]:
        with pytest.raises(mesoscale.MesoscaleError, match=cause):
            getattr(scan, method)(path)
    assert (tmp_path / "file").read_text() == "mine"


def test_a_network_with_no_structure_has_every_view(tmp_path):
    scan = mesoscale.load(mesoscale.scan(nx.complete_graph(6), ["RW"]).save(tmp_path / "s.npz"))
    assert scan.levels() == []
    assert list(scan.to_frame()) == ["community", "firmness"]
    assert "<table" not in scan._repr_html_()
    assert "No community structure" in scan.report(tmp_path / "s.html").read_text(encoding="utf-8")
    assert "No community structure" in scan.plot().get_suptitle()
    pyplot.close()
