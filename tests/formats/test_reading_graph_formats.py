"""Matrix Market, GML, GraphML, GEXF and Pajek."""

import json

import pytest
from reading_support import notes, read, refused, weights

from mesoscale.formats.reading import read_coordinates
from mesoscale.formats.reading.readers import TEXT_FORMATS
from mesoscale.formats.reading.tables.reader import TABLE_FORMATS
from mesoscale.pipeline.config import READ_OPTIONS

MARKET = "%%MatrixMarket matrix "


def gml(labels, edges="edge [ source 0 target 1 ]"):
    nodes = (f"node [ id {i} {label and 'label ' + label} ]\n" for i, label in enumerate(labels))
    return f"graph [\n{''.join(nodes)}{edges} ]"


def gexf(edges, first_node='<node id="a"/>'):
    return (
        '<gexf xmlns="http://www.gexf.net/1.3" xmlns:viz="viz"><graph>\n'
        f'<nodes>{first_node}<node id="b"/><node id="c"/></nodes>\n'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def graphml(edges, default=""):
    return (
        f'<graphml><key id="w" for="edge" attr.name="weight">{default}</key><graph>\n'
        f'<node id="a"/><node id="b"/>\n{edges}</graph></graphml>'
    )


AB = '<edge source="a" target="b"/>'
BA_3 = '<edge source="b" target="a"><data key="w">3</data></edge>'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (MARKET + "coordinate real general\n2 2 3\n1 2 3\n2 1 3\n1 1 2\n", {"1-2": 3, "1-1": 2}),
        (MARKET + "coordinate real general\n2 2 2\n1 2 3\n2 1 4\n", {"1-2": 7}),
        (MARKET + "coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n", {"1-2": 1, "2-3": 1}),
        (MARKET + "array real symmetric\n2 2\n5\n2\n0\n", {"1-1": 5, "1-2": 2}),
        (gml(["007", '"S&#227;o"'], "edge [ source 0 target 1 value 1e-05 ]"), {"007-São": 1e-5}),
        (gml(["", ""], "edge [ source 0 target 1 value 1 weight 2 ]"), {"0-1": 2}),
        (gml(['"a [#]"', '"R&D"'], "edge [ source 0 target 1 ] " * 2), {"R&D-a [#]": 1}),
        (gexf(AB + '<edge source="b" target="c" weight="2"/>'), {"a-b": 1, "b-c": 2}),
        (graphml(AB + BA_3, "<default>2</default>"), {"a-b": 5}),
        ('\n<?xml version="1.0" encoding="UTF-16"?>' + graphml(AB), {"a-b": 1}),
        ("*Vertices 3\n*Arcs\n1 2 2\n*Edges\n2 3 c Blue\n", {"1-2": 2, "2-3": 1}),
        ("*vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 1\n3\n", {"1-2": 1, "1-3": 1}),
        ("*Vertices 2\n1 a\n2 'b\n*Matrix\n1 2.5\n2.5 0\n", {"'b-a": 2.5, "a-a": 1}),
        ("*Vertices 3 1\n*Matrix\n1 2\n", {"1-2": 1, "1-3": 2}),
    ],
)
def test_weights(text, expected):
    assert weights(read(text)) == expected


@pytest.mark.parametrize(
    ("labels", "names", "note"),
    [
        (["a", "b", "a"], ["a (0)", "b", "a (2)"], "2 nodes share a label"),
        (["a", "", "b"], ["a", "1", "b"], "1 missing label"),
        (["a", "a", "b", "b"], ["0", "1", "2", "3"], "named by id"),
        (["a", "a", '"a (0)"'], ["0", "1", "2"], "named by id"),
    ],
)
def test_labels_never_merge_nodes(labels, names, note):
    graph = read(gml(labels))
    assert list(graph) == names
    assert note in notes(graph)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MARKET + "coordinate real general\n2 3 1\n1 2 1\n", "line 2.*square"),
        (MARKET + "coordinate real general\n3 3 2\n1 2 1\n", "cut short"),
        (MARKET + "coordinate real general\n3 3 1\n0 2 1\n", "line 3.*outside"),
        (MARKET + "coordinate real general\n3 3 1\n1 2 -1\n", "line 3.*negative"),
        (MARKET + "coordinate complex general\n", "complex"),
        (MARKET + "coordinate pattern general\n9999999999 9999999999 1\n1 2\n", "GB of memory"),
        (MARKET + "array real general\n100000 100000\n1\n", "cut short"),
        ("*Vertices 9999999999\n*Edges\n1 2\n", "GB of memory"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3.*outside"),
        ('*Vertices 2\n1 "a b\n', "line 2.*never closed"),
        ("*Vertices 2\n*Matrix\n0 1\n", "4 values"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "one network"),
        (gml("ab")[:-2], "cut short"),
        (gml("ab", "edge [ source 0 target 5 ]"), "line 4.*undeclared node '5'"),
        (gml("ab", "node [ id 1 ]"), "line 4.*used twice"),
        ("graph [ " + "a [ " * 5000, "nested"),
        (graphml(BA_3 + "\n" + AB), "line 4.*missing"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (gexf(AB)[:-9], "line 3.*cut short"),
        (gexf(""), "no edges"),
        ('<!DOCTYPE graphml [<!ENTITY e "x">]>' + graphml(AB), "never expanded"),
    ],
)
def test_faults_are_named(text, message):
    with refused(message):
        read(text)


def test_external_entities_are_refused(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("3")
    with refused("never expanded"):
        read(f'<!DOCTYPE gexf [<!ENTITY e SYSTEM "{other.as_uri()}">]>' + gexf("&e;"))


def test_the_declared_encoding_is_used():
    text = '<?xml version="1.0" encoding="windows-1251"?>' + gexf(AB, '<node id="a" label="Иван"/>')
    assert "Иван" in read(text.encode("cp1251"))


def test_choosing_the_weight_attribute():
    text = gml("ab", "edge [ source 0 target 1 calls 4 ]")
    with pytest.warns(UserWarning, match="'pmi' were taken for the weights"):
        assert weights(read(text.replace("calls", "pmi"))) == {"a-b": 4}
    assert weights(read(text, weight="calls")) == {"a-b": 4}
    with refused("no edge has.*'calls'"):
        read(text, weight="texts")
    with refused("`header` does not apply"):
        read(text, header=True)


def test_matrix_market_without_its_banner():
    assert list(read("3 3 1\n1 2\n", name="a.mtx")) == ["1", "2", "3"]


def test_igraph_names_replace_serial_ids():
    graph = read(
        '<graphml><key id="v" for="node" attr.name="name"/><graph>'
        '<node id="n0"><data key="v">ann</data></node><node id="n1"><data key="v">bob</data></node>'
        '<edge source="n0" target="n1"/></graph></graphml>'
    )
    assert list(graph) == ["ann", "bob"]


def test_pajek_partitions_become_attributes():
    graph = read("*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition club\n*Vertices 2\n4\n5\n")
    assert dict(graph.nodes(data="club")) == {"1": "4", "2": "5"}


@pytest.mark.parametrize(
    "text",
    [
        gml(["a graphics [ x 0.5 y 2 ]", "b"]),
        gexf(AB, '<node id="a"><viz:position x="0.5" y="2"/></node>'),
        '*Vertices 2\n1 "a" 0.5 2 0.5 ic Red\n*Edges\n1 2\n',
    ],
)
def test_drawn_positions(text):
    xy, geographic = read_coordinates(read(text))
    assert xy[0].tolist() == [0.5, 2]
    assert str(xy[1, 0]) == "nan"
    assert not geographic


@pytest.mark.parametrize(
    "content", ["a,b,3\nb,c,2\n", "graph { a -- b [weight=3] b -- c [weight=2] }"]
)
def test_weight_true_looks_for_weights_and_is_not_the_first_column(content):
    assert weights(read(content, weight=True)) == {"a-b": 3, "b-c": 2}


def test_the_schema_offers_the_formats_that_have_a_reader():
    schema = json.loads(READ_OPTIONS.read_text())["properties"]["format"]
    assert set(schema["enum"]) == {*TABLE_FORMATS, *TEXT_FORMATS}
    assert schema["description"] == f"one of {', '.join(schema['enum'])}"
