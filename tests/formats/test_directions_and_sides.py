"""A network keeps the directions, sides and node attributes that its input declares."""

import numpy as np

from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import from_pairs
from mesoscale.formats.reading.merging import merge


def test_sides_follow_their_nodes():
    listing = from_pairs("pairs", [("1", "1"), ("2", "1"), ("3", "2"), ("4", "2")])
    listing.separate(("user", "item"))
    listing.remove_nodes(np.array([node == "user 2" for node in listing.nodes]))
    listing.rename(node.replace("4", "3") for node in listing.nodes)
    network = merge(Document("pairs"), listing)
    assert network.nodes == ["user 1", "item 1", "user 3", "item 2"]
    assert network.about.sides.tolist() == [False, True, False, True]


def test_a_directed_listing_keeps_its_arcs():
    listing = from_pairs("pairs", ["ab", "ab", "ba", "cb"])
    listing.directed = True
    arcs = merge(Document("pairs"), listing).arcs
    assert arcs.toarray().tolist() == [[0, 1, 0], [1, 0, 0], [0, 1, 0]]
