"""Frozen samples of stored format 3: a directed, two-mode network with node attributes."""

from pathlib import Path

import pytest

import mesoscale
from mesoscale.formats.stored.scans import load_scan

SAMPLES = Path(__file__).with_name("format_3")
GROUPS = [{(side, n) for side in "pe" for n in range(first, first + 3)} for first in (0, 3, 6)]


def test_each_gives_the_answer_that_it_holds():
    assert mesoscale.load(SAMPLES / "scan.npz").communities() == GROUPS
    folder = mesoscale.load(SAMPLES / "folder")
    assert sorted(map(len, folder.communities())) == [6, 12]
    assert folder.communities(clusters=3) == GROUPS


@pytest.mark.parametrize("name", ["scan.npz", "folder"])
def test_the_network_and_the_settings_open_whole(name):
    network, _, request = load_scan(SAMPLES / name)
    about = network.about
    assert network.nodes == [(side, n) for side in "pe" for n in range(9)]
    assert network.arcs.nnz == 29 and (network.arcs[9, 4], network.arcs[4, 9]) == (0.5, 0)
    assert (network.arcs + network.arcs.T != network.adjacency).nnz == 0
    assert about.sides.tolist() == [False] * 9 + [True] * 9
    assert dict(about.attributes["age"]) == {n: 20 + n for n in range(9)}
    assert dict(about.attributes["title"]) == {9 + n: f"é{n}" for n in range(9)}
    assert about.coordinates.xy.tolist() == [[n, side] for side in (0, 1) for n in range(9)]
    assert "directions" in about.warnings[0]
    assert (request.settings.restarts, request.settings.seed, request.named) == (2, 4, True)
