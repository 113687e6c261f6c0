"""What other libraries write is read back, and damaged files never crash the readers."""

import csv
import io
from contextlib import suppress

import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_support import read, weights, with_file

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.reading import read_coordinates, read_labels

quick = settings(derandomize=True, database=None, deadline=None, max_examples=30)
NAMES = st.text("abNA07é字 ,;'&<", min_size=1, max_size=5).filter(lambda name: name == name.strip())


@st.composite
def graphs(draw):
    names = draw(st.lists(NAMES, min_size=4, max_size=7, unique=True))
    graph = nx.path_graph(names)
    graph.add_edges_from(draw(st.lists(st.tuples(*[st.sampled_from(names)] * 2), max_size=6)))
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] = draw(st.sampled_from([1.0, 2.0, 0.125, 1e-7, 1234.5, 3e20]))
    return graph


def table(rows, delimiter):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def edge_list(graph, delimiter=","):
    return table([("Source", "Target", "Weight"), *graph.edges(data="weight")], delimiter)


def matrix(graph, delimiter=","):
    rows = zip(graph, nx.to_numpy_array(graph).tolist(), strict=True)
    return table([["", *graph], *([name, *row] for name, row in rows)], delimiter)


def matrix_market(graph, dense=False):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, (nx.to_numpy_array if dense else nx.to_scipy_sparse_array)(graph))
    return stream.getvalue().decode()


WRITERS = {
    "edge list": edge_list,
    "edge list, tabs": lambda graph: edge_list(graph, "\t"),
    "matrix": matrix,
    "matrix, semicolons": lambda graph: matrix(graph, ";"),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "pajek": lambda graph: "\n".join(nx.generate_pajek(graph)),
}


@pytest.mark.parametrize("kind", WRITERS)
@quick
@given(graphs(), st.sampled_from(["utf-8", "utf-16"]))
def test_round_trip(kind, graph, encoding):
    found = read(WRITERS[kind](graph).encode(encoding))
    assert weights(found) == weights(graph)
    assert kind.startswith("edge list") or list(found) == list(graph)


@quick
@given(graphs(), st.booleans())
def test_matrix_market_round_trip(graph, dense):
    numbered = nx.convert_node_labels_to_integers(graph, first_label=1)
    assert weights(read(matrix_market(graph, dense))) == pytest.approx(weights(numbered))


SMALL = nx.Graph([("a", "b", {"weight": 1.5}), ("b", "c", {"weight": 2.0})])
SAMPLES = [write(SMALL) for write in [*WRITERS.values(), matrix_market]]


@settings(quick, max_examples=400)
@given(st.sampled_from([*SAMPLES, "id,x,y\na,1,2\nb,3,4\n"]), st.data())
def test_damage_is_read_or_refused(text, data):
    start = data.draw(st.integers(0, len(text)))
    end = start + data.draw(st.sampled_from([0, 1, 5, 30, len(text)]))
    damaged = text[:start] + data.draw(st.text(' \n\t,;"#[]<*-.0²a', max_size=3)) + text[end:]
    for reader in (read_labels, read_coordinates):
        with suppress(MesoscaleError):
            with_file(damaged, lambda path, reader=reader: reader(SMALL, file=path))
    with suppress(MesoscaleError):
        read(damaged)
