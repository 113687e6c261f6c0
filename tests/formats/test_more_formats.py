"""One network through each format's own writer, and the finer points of the specifications."""

import io
import json
import pickle
import sys
import zipfile

import h5py
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from reading_support import notes, read, refused, weights
from scipy import sparse

from mesoscale.formats.endings import network_name
from mesoscale.formats.reading import read_labels, read_network

NUMBERED = nx.convert_node_labels_to_integers(nx.karate_club_graph(), first_label=1)
NAMED = nx.relabel_nodes(NUMBERED, "n{}é".format)
NAMED.graph.clear()
MATRIX = nx.to_scipy_sparse_array(NAMED, dtype=float)
EDGES = nx.to_pandas_edgelist(NAMED)


def saved(write, name):
    def save(folder):
        write(folder / name)
        return folder / name

    return save


def text(content, name="network"):
    return saved(lambda path: path.write_text(content, "utf-8"), name)


def by_igraph(format, graph):
    graph = igraph.Graph.TupleList(nx.relabel_nodes(graph, str).edges(data="weight"), weights=True)
    return saved(lambda path: graph.write(str(path), format), "network")


def workbook(path):
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Id": list(NAMED), "Club": "x"}).to_excel(book, sheet_name="One", index=False)
        pd.DataFrame([["Ties in a club"]]).to_excel(
            book, sheet_name="Two", header=False, index=False
        )
        EDGES.to_excel(book, sheet_name="Two", startrow=2, startcol=1)


def anndata(path):
    with h5py.File(path, "w") as file:
        file.create_group("var")
        file["obs/_index"] = list(NAMED)
        file["obs/kind/categories"], file["obs/kind/codes"] = ["T", "B"], [1, -1] + [0] * 32
        for name, matrix in [("connectivities", MATRIX), ("distances", MATRIX * 7)]:
            for part in ("data", "indices", "indptr"):
                file[f"obsp/{name}/{part}"] = getattr(matrix, part)


def matlab_73(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["A/data"], file["A/ir"], file["A/jc"] = MATRIX.data, MATRIX.indices, MATRIX.indptr
        file["A"].attrs["MATLAB_sparse"] = 34
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file")


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


WEIGHTED_ROWS = [[x for v in NUMBERED[u] for x in (v, NUMBERED[u][v]["weight"])] for u in NUMBERED]
ARCHIVE = {"x/ties.csv": EDGES.to_csv(), "x/README.txt": "a b", "__MACOSX/x/._ties.csv": ""}
WITH_NAMES = {
    "excel": saved(workbook, "a.xlsx"),
    "excel matrix": saved(nx.to_pandas_adjacency(NAMED).to_excel, "a.xlsx"),
    "parquet": saved(EDGES.to_parquet, "network"),
    "parquet matrix": saved(nx.to_pandas_adjacency(NAMED).to_parquet, "network"),
    "h5ad": saved(anndata, "network"),
    "npz": saved(lambda path: np.savez(path, a=MATRIX.toarray(), names=list(NAMED)), "a.npz"),
    "zip": saved(lambda path: path.write_bytes(zipped(ARCHIVE)), "network"),
    "node-link": text(json.dumps(nx.node_link_data(NAMED, edges="links"))),
    "cytoscape": text(json.dumps(nx.cytoscape_data(NAMED))),
    "adjacency json": text(json.dumps(nx.adjacency_data(NAMED))),
    "dict of dicts": text(json.dumps(nx.to_dict_of_dicts(NAMED))),
    "records": text(EDGES.to_json(orient="records")),
    "json lines": text(EDGES.to_json(orient="records", lines=True)),
    "json rows": text(EDGES.to_json(orient="values")),
    "printed": text(str(list(NAMED.edges(data="weight")))),
    "dot": by_igraph("dot", NAMED),
    "gdf": text(
        "nodedef>name\nedgedef>node1,node2,weight DOUBLE\n"
        + EDGES.to_csv(index=False, header=False)
    ),
}
WITH_NUMBERS = {
    "npy": saved(lambda path: np.save(path, MATRIX.toarray()), "a.npy"),
    "npy edges": saved(lambda path: np.save(path, list(NUMBERED.edges(data="weight"))), "a.npy"),
    "scipy": saved(lambda path: sparse.save_npz(path, MATRIX.tocoo()), "a.npz"),
    "mat": saved(
        lambda path: scipy.io.savemat(path, {"W": MATRIX.toarray(), "xy": np.ones((34, 2))}),
        "a.mat",
    ),
    "mat struct": saved(lambda path: scipy.io.savemat(path, {"Problem": {"A": MATRIX}}), "a.mat"),
    "mat 7.3": saved(matlab_73, "a.mat"),
    "lgl": by_igraph("lgl", NUMBERED),
    "metis": text("% club\n34 78 001\n" + lines(WEIGHTED_ROWS)),
    "dimacs": text(
        "c club\np edge 34 78\n" + lines(("e", *e) for e in NUMBERED.edges(data="weight"))
    ),
}


@pytest.mark.parametrize("name", WITH_NAMES | WITH_NUMBERS)
def test_each_format_gives_the_network(name, tmp_path):
    path = (WITH_NAMES | WITH_NUMBERS)[name](tmp_path)
    expected = weights(NAMED if name in WITH_NAMES else NUMBERED)
    assert weights(read_network(path)) == expected
    assert weights(read_network(path, weight=False)) == dict.fromkeys(expected, 1)


@pytest.mark.parametrize("name", ["excel", "parquet", "h5ad", "npz", "zip", "npy", "mat", "dot"])
def test_a_file_that_is_cut_short_is_refused(name, tmp_path):
    content = (WITH_NAMES | WITH_NUMBERS)[name](tmp_path).read_bytes()
    with refused("cut short"):
        read(content[: len(content) // 2])


@pytest.mark.parametrize("graph", [NAMED, NUMBERED], ids=["names", "numbers"])
@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_adjlist(graph)),
        lambda graph: "\n".join(nx.generate_adjlist(graph, ",")),
        lambda graph: "".join(f"{u}: {', '.join(map(str, graph[u]))}\n" for u in graph),
        lambda graph: "node neighbours\n" + lines([u, *graph[u]] for u in graph),
        lambda graph: lines([u, "pp", *graph[u]] for u in graph),
        lambda graph: lines([u, "->", v] for u, v in graph.edges),
        lambda graph: json.dumps(nx.to_dict_of_lists(graph)),
        lambda graph: (
            lines([*([i, u] for i, u in enumerate(graph, 101)), "#"])
            + lines(nx.convert_node_labels_to_integers(graph, 101).edges)
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:Columns 1 and 3")
def test_lists_of_neighbours(write, graph):
    assert weights(read(write(graph))) == dict.fromkeys(weights(graph), 1)


def test_nodes_without_neighbours_are_kept():
    assert list(read("alone\na b c d\nb c\nc d\nd\n")) == ["alone", "a", "b", "c", "d"]
    assert len(read("4 2\n2\n1 4\n\n2\n")) == 4


def test_an_incidence_table():
    table = "site,fern,moss,oak\nbog,0,3,0\nhill,1,0,2\nwood,0,0,5\n"
    expected = {"bog-moss": 3, "fern-hill": 1, "hill-oak": 2, "oak-wood": 5}
    with pytest.warns(UserWarning, match="`format` to incidence"):
        assert weights(read(table)) == expected
    assert weights(read(table, format="incidence")) == expected


def test_the_cells_of_anndata_have_labels(tmp_path):
    graph = read_network(WITH_NAMES["h5ad"](tmp_path))
    assert read_labels(graph, attribute="kind")[:3] == ["B", None, "T"]


def test_one_of_several_parts_is_chosen(tmp_path):
    np.savez(tmp_path / "a.npz", one=1 - np.eye(2), two=2 - 2 * np.eye(2))
    archive = zipped({"one": "1 2 1\n", "two": "1 2 2\n"})
    for content in (archive, (tmp_path / "a.npz").read_bytes()):
        with refused("'one', 'two'.*`part`"):
            read(content)
        assert weights(read(content, part="two")) == {"1-2": 2}


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def test_pickles_are_never_loaded():
    contents = [pickle.dumps(Trap())]
    for save in (np.save, np.savez):
        save(stream := io.BytesIO(), np.array([Trap()]))
        contents.append(stream.getvalue())
    for content in contents:
        with refused("pickle"):
            read(content)


def test_a_missing_library_is_named(tmp_path, monkeypatch):
    path = WITH_NAMES["h5ad"](tmp_path)
    monkeypatch.setitem(sys.modules, "h5py", None)
    with refused(r"h5py.*mesoscale\[formats\]"):
        read_network(path)


def gexf(edges, nodes='<node id="a"/><node id="b"/><node id="c"/>'):
    column = '<attribute id="0" title="Weight" type="float"><default>9</default></attribute>'
    return (
        f'<gexf><graph><attributes class="edge">{column}</attributes><nodes>{nodes}</nodes>'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def gexf_edge(*values):
    inner = "".join(f'<attvalue for="0" value="{value}"/>' for value in values)
    return f'<edge source="a" target="b" weight="5"><attvalues>{inner}</attvalues></edge>'


def graphml_edge(source, target, extra=""):
    return f'<edge source="{source}" target="{target}" {extra}><data key="weight">2</data></edge>'


AB, BC = '<edge source="a" target="b"/>', '<edge source="b" target="c"/>'
YED_NODE = '<node id="n{}"><data><NodeLabel> </NodeLabel><NodeLabel>{}</NodeLabel></data></node>'


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (gexf(gexf_edge(3) + BC), {"a-b": 3, "b-c": 9}),
        (gexf(gexf_edge() + BC), {"a-b": 5, "b-c": 9}),
        (gexf(gexf_edge(4, 3, 0) + BC), {"a-b": 3, "b-c": 9}),
        (gexf(AB, '<node id="g"><nodes><node id="a"/><node id="b"/></nodes></node>'), {"a-b": 9}),
        (gexf(AB, '<node id="g"/><node id="a" pid="g"/><node id="b"/>'), {"a-b": 9}),
        (
            '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/>'
            + graphml_edge("a", "b")
            + graphml_edge("b", "a")
            + graphml_edge("b", "c", 'directed="false"')
            + "</graph></graphml>",
            {"a-b": 2, "b-c": 2},
        ),
        (
            f"<graphml><graph>{YED_NODE.format(0, 'a')}{YED_NODE.format(1, 'b')}"
            '<edge source="n0" target="n1"/></graph></graphml>',
            {"a-b": 1},
        ),
        (
            "graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] "
            "edge [ source 1 target 2 ] ]",
            {"1-2": 1},
        ),
        ("*Vertices 3\n*Edges\n0 1\n1 2 4\n", {"0-1": 1, "1-2": 4}),
        ('*Vertices 2\n1 "a [1]" [1-5, 7]\n2 b [2-*]\n*Edges\n1 2 [3]\n', {"a [1]-b": 1}),
        ('*Vertices 2\n*Arcs :1 "likes"\n2: 1 2 3 [1-4]\n', {"1-2": 3}),
        (
            'digraph { size=1; edge [weight=2]\n a:n -> {b "c d"} // no\n b -> e [weight=.5] }',
            {"a-b": 2, "a-c d": 2, "b-e": 0.5},
        ),
        ("strict graph { a -- b -- c; b -- a [weight=3] }", {"a-b": 3, "b-c": 1}),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}], '
            '"links": [{"source": 1, "target": 0, "value": 4}]}',
            {"a-b": 4},
        ),
    ],
)
def test_specifications(content, expected):
    graph = read(content)
    assert weights(graph) == expected
    assert not list(nx.isolates(graph)), notes(graph)


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("a/ties.CSV.gz", "ties"),
        ("cells.h5ad", "cells"),
        ("my net.v2.xlsx", "my_net.v2"),
        (".zip", "network"),
    ],
)
def test_a_network_is_named_after_its_file(file, name):
    assert network_name(file) == name
