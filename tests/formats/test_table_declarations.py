"""The directions and sides that a table declares, in short files and in long ones."""

import pytest
from reading_support import with_file

from mesoscale.formats.inputs import read_entry
from mesoscale.formats.reading.tables import long_lists

ONE_WAY = [(node, (node + 1) % 2500) for node in range(2500)]
BOTH_WAYS = [*ONE_WAY, *(pair[::-1] for pair in ONE_WAY)]
SAVED_ONCE = "# Directed graph (each unordered pair of nodes is saved once): a.txt"


@pytest.fixture(params=[0, 10**9], ids=["long", "short"])
def read(request, monkeypatch):
    monkeypatch.setattr(long_lists, "FEWEST_LINES", request.param)

    def read(head, pairs, **options):
        content = head + "\n" + "".join(f"{source}\t{target}\n" for source, target in pairs)
        return with_file(content, lambda path: read_entry({"file": path, "read": options}))

    return read


@pytest.mark.parametrize("head", ["% asym unweighted", "# Directed graph: a.txt", SAVED_ONCE])
def test_declared_directions_are_kept(head, read):
    network = read(head, ONE_WAY)
    assert list(zip(*network.arcs.nonzero(), strict=True)) == ONE_WAY
    assert "ignores directions" in network.about.warnings[-1]


@pytest.mark.parametrize(
    ("head", "pairs"),
    [
        ("% sym unweighted", ONE_WAY),
        ("# Undirected graph: a.txt", ONE_WAY),
        ("source\ttarget", ONE_WAY),
        (SAVED_ONCE, BOTH_WAYS),
    ],
)
def test_other_tables_have_no_directions(head, pairs, read):
    network = read(head, pairs)
    assert network.arcs is None
    assert "directions" not in " ".join(network.about.warnings)


@pytest.mark.parametrize(
    ("head", "options", "second"),
    [
        ("user_id\titem_id", {}, "i"),
        ("from\tto", {"format": "bipartite"}, "i"),
        ("% bip unweighted", {}, "right"),
    ],
)
def test_two_kinds_of_node_are_sides_though_their_names_differ(head, options, second, read):
    network = read(head, [(f"u{a % 50}", f"i{b % 71}") for a, b in ONE_WAY], **options)
    assert network.about.sides.tolist() == [name.startswith(second) for name in network.nodes]


def test_columns_that_merely_share_no_name_are_no_sides(read):
    assert read("from\tto", [(f"u{a % 50}", f"i{b % 71}") for a, b in ONE_WAY]).about.sides is None
