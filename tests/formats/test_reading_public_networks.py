"""Published networks, against counts made with other readers."""

import csv
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from reading_support import notes

from mesoscale.formats.reading import read_coordinates, read_labels, read_network

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data" / "networks"
MANIFEST = FOLDER / "MANIFEST.tsv"


def manifest():
    if not MANIFEST.exists():
        return [{"file": "absent"}]
    lines = MANIFEST.read_text("utf-8").splitlines()
    return [row for row in csv.DictReader(lines, delimiter="\t") if row["nodes"]]


@pytest.fixture(autouse=True)
def require_networks():
    if not MANIFEST.exists():
        pytest.skip("there is no ../shared/data/networks")


@pytest.mark.parametrize("entry", manifest(), ids=lambda entry: entry["file"])
def test_counts_match_the_manifest(entry):
    graph = read_network(FOLDER / entry["file"])
    loops = nx.number_of_selfloops(graph)
    values = [weight for *_, weight in graph.edges(data="weight")]
    assert len(graph) == int(entry["nodes"])
    assert graph.number_of_edges() - loops == int(entry["undirected_pairs_no_loops"])
    assert loops == int(entry["self_loops"])
    assert nx.number_connected_components(graph) == int(entry["connected_components"])
    assert (set(values) != {1.0}) == entry["weighted"].startswith("yes")
    assert {type(value) for value in values} == {float}
    assert {type(node) for node in graph} == {str}
    largest = {"netscience.gml": 4.75, "USAir97.net": 0.5326, "Gap_sortRC.csv": 23}
    assert max(values) == largest.get(entry["file"], max(values))


def test_football_conferences():
    graph = read_network(FOLDER / "football_dups.gml")
    assert set(read_labels(graph, attribute="value")) == set(map(str, range(12)))
    assert read_coordinates(graph) is None


def test_email_departments():
    graph = read_network(FOLDER / "email-Eu-core.txt")
    path = FOLDER / "email-Eu-core-department-labels.txt"
    expected = dict(map(str.split, path.read_text().splitlines()))
    assert read_labels(graph, file=path) == [expected[node] for node in graph]


def test_diseasome_attributes():
    graph = read_network(FOLDER / "diseasome.gexf")
    assert read_labels(graph, attribute="disclass").count("gene") == 903
    assert "2 nodes share a label" in notes(graph)
    assert np.isfinite(read_coordinates(graph).xy).all()
