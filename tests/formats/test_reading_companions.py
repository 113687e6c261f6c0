"""Labels and coordinates."""

import networkx as nx
import numpy as np
import pytest
from reading_support import read, refused, with_file

from mesoscale.formats.reading import read_coordinates, read_labels

GRAPH = nx.path_graph(["São Paulo", "NA", "007"])


def labels(content, graph=GRAPH, **options):
    return with_file(content, lambda path: read_labels(graph, file=path, **options))


def coordinates(content):
    return with_file(content, lambda path: read_coordinates(GRAPH, file=path))


@pytest.mark.parametrize(
    "content",
    [
        "007,01\nSão Paulo,NA\n",
        "stranger,x\n007,01\nSão Paulo,NA\nNA,\n007,01\n",
        '007 01\n"São Paulo" NA\n',
        "Clubs, 2024\n\nNode;Club\n007;01\nSão Paulo;NA\n".encode("utf-16"),
        "city,club\r\n007,01\r\nSão Paulo,NA\r\n".encode("cp1252"),
        "club,city\n01,007\nNA,Sa\u0303o Paulo\n",
        ",city,club\n0,007,01\n1,São Paulo,NA\n",
        "Id,Label,modularity_class\n007,Bond,01\nSão Paulo,SP,NA\n",
    ],
)
def test_label_files(content):
    assert labels(content) == ["NA", None, "01"]


def test_choosing_the_label_column():
    text = "node,club,age\n007,a,40\n"
    with refused("'club', 'age'.*`column`"):
        labels(text)
    assert labels(text, column="Age") == labels(text, column=3) == [None, None, "40"]


def test_numeric_labels_are_not_taken_for_nodes():
    graph = nx.path_graph(3)
    assert labels("0 1\n1 2\n2 0\n", graph) == ["1", "2", "0"]
    assert labels("club,node\n1,0\n2,1\n0,2\n", graph) == ["1", "2", "0"]


def test_rows_may_use_the_ids_of_the_network_file():
    assert labels("2 x\n1 y\n", read("*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n")) == ["y", "x"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,1\ny,2\n", "none of its rows"),
        ("NA,1\n007,1\nNA,2\n", "line 3.*'NA'.*line 1"),
        ("node,club\nNA,\n", "no label"),
        ("1\n2\n1\n", "column of nodes"),
        ("NA,a\n007,b,c\n", "line 2.*3 columns"),
    ],
)
def test_faulty_label_files(content, message):
    with refused(message):
        labels(content)


def test_numbering_that_is_off_by_one_is_refused():
    with refused("from 1.*from 0"):
        labels("1 a\n2 a\n3 b\n", nx.path_graph(3))


def test_labels_from_an_attribute():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, {0: 0, 1: 2.0, 2: float("nan")}, "club")
    assert read_labels(graph, attribute="Club") == ["0", "2", None, None]
    with refused("'team'.*'club'"):
        read_labels(graph, attribute="team")
    with refused("either"):
        read_labels(graph)


@pytest.mark.parametrize(
    ("content", "geographic"),
    [
        ("name,lat,lon\nSão Paulo,-23.55,-46.633\n007,51.5,0\nNA,,\n", True),
        ("Cities\nLONGITUDE;Latitude;City\n313,367;−23,55;São Paulo\n0;51,5;007\n", True),
        ("id\tX\tY\nSão Paulo\t-46,633\t-23,55\n007\t0\t51,5\n".encode("utf-16"), False),
    ],
)
def test_coordinate_files(content, geographic):
    found = coordinates(content)
    np.testing.assert_allclose(found.xy, [[-46.633, -23.55], [np.nan, np.nan], [0, 51.5]])
    assert found.geographic == geographic


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("007,1,2\n", "needs a header"),
        ("id,lat,lon\n007,120,30\n", "line 2.*swapped"),
        ("id,x,y\n007,left,30\n", "line 2.*not a number"),
        ("id,x,y\n007,1,2\n007,1,3\n", "line 3.*line 2"),
    ],
)
def test_faulty_coordinate_files(content, message):
    with refused(message):
        coordinates(content)


def test_degrees_go_before_a_drawing():
    graph = nx.Graph()
    graph.add_node("a", x=1, y=2, Latitude="59.9", Longitude=10.7)
    xy, geographic = read_coordinates(graph)
    assert (xy.tolist(), geographic) == ([[10.7, 59.9]], True)
    assert read_coordinates(GRAPH) is None
