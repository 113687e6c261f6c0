"""Inputs modelled on public bug reports, with the counts that they must give."""

import csv
from pathlib import Path

import networkx as nx
import pytest
from reading_support import read, refused, weights

from mesoscale.formats.reading import read_network

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FOLDER = Path(__file__).parent / "awkward"
ROWS = list(csv.DictReader((FOLDER / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))
# What a refusal must say, and the options that it leads to.
REMEDIES = {
    "inverse-weight.csv": ("'p_adj'.*`weight`.*false", {"weight": False}),
    "time-as-weight.txt": ("times.*`weight` to false", {"weight": False}),
    "list-in-cell.csv": ("list of nodes.*`format` to adjacencylist", {"format": "adjacencylist"}),
    "size-line.txt": ("numbers of nodes and edges.*`header` to true", {"header": True}),
}


def files(*expectations):
    rows = [row for row in ROWS if row["expect"] in expectations]
    return pytest.mark.parametrize("row", rows, ids=lambda row: row["file"])


def counts(graph):
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return len(graph), graph.number_of_edges(), pytest.approx(graph.size("weight"))


@files("read", "either")
def test_the_file_is_read_or_its_remedy_works(row):
    message, options = REMEDIES.get(row["file"], (None, {}))
    if message:
        assert row["expect"] == "either"
        with refused(message):
            read_network(FOLDER / row["file"])
    expected = int(row["nodes"]), int(row["edges"]), float(row["total_weight"])
    assert counts(read_network(FOLDER / row["file"], **options)) == expected


@files("read", "either")
def test_ignoring_weights_changes_no_edge(row):
    options = REMEDIES.get(row["file"], (None, {}))[1]
    usual = read_network(FOLDER / row["file"], **options)
    plain = read_network(FOLDER / row["file"], **options | {"weight": False})
    assert weights(plain) == dict.fromkeys(weights(usual), 1)


@files("refuse")
@pytest.mark.parametrize("options", [{}, {"weight": False}])
def test_a_table_of_nodes_is_called_that(row, options):
    with refused("table of nodes"):
        read_network(FOLDER / row["file"], **options)


@files("signed")
def test_each_way_with_negative_weights_works(row):
    path = FOLDER / row["file"]
    with refused("(?s)negative.*\n  signed: .*\n  drop: .*\n  absolute: "):
        read_network(path)
    header, *lines = csv.reader(path.read_text().splitlines())
    entries = {
        f"{line[0]}-{name}": float(text)
        for line in lines
        for name, text in zip(header[1:], line[1:], strict=True)
        if line[0] < name and float(text)
    }
    for choice, expected in {
        "signed": entries,
        "drop": {pair: value for pair, value in entries.items() if value > 0},
        "absolute": {pair: abs(value) for pair, value in entries.items()},
    }.items():
        graph = read_network(path, negative=choice)
        assert weights(graph) == expected
        assert graph.graph["correlations"]


def test_character_references_in_pajek():
    assert list(read_network(FOLDER / "pajek-unicode.net")) == ["Müller", "Žiga", "Ann"]


SAVED = {
    "title": lambda text: "My network in 2024\n\n" + text,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "capitals": str.upper,
    "semicolons": lambda text: text.replace("\t" if "\t" in text else ",", ";"),
    "code fence": lambda text: f"```\n{text}```\n",
}
FREE_FORM = [
    row
    for row in ROWS
    if row["nodes"] and not row["file"].endswith((".npz", ".gexf", ".graphml", ".dot"))
]


@pytest.mark.parametrize("row", FREE_FORM, ids=lambda row: row["file"])
def test_the_way_of_saving_and_the_files_name_change_nothing(row):
    text = (FOLDER / row["file"]).read_text()
    options = REMEDIES.get(row["file"], (None, {}))[1]
    expected = int(row["nodes"]), int(row["edges"]), float(row["total_weight"])
    for name, save in SAVED.items():
        assert counts(read(save(text), **options)) == expected, name
