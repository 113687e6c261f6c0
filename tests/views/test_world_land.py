import numpy as np
import pytest
from matplotlib.path import Path

from mesoscale.views.world import land_polygons


def test_rings_are_closed_and_never_cross_the_antimeridian():
    for ring in land_polygons():
        assert (ring[0] == ring[-1]).all()
        assert (np.abs(ring) <= [180, 90]).all()
        assert np.abs(np.diff(ring[:, 0])).max() < 90


@pytest.mark.parametrize(
    ("place", "on_land"),
    [
        pytest.param((2.3, 48.9), True, id="Paris"),
        pytest.param((-176, 66.8), True, id="Chukotka"),
        pytest.param((0, -88), True, id="Antarctica"),
        pytest.param((-10, 67), False, id="Norwegian Sea"),
        pytest.param((51, 42), False, id="Caspian Sea"),
    ],
)
def test_places_are_on_land_or_at_sea(place, on_land):
    enclosing = sum(Path(ring).contains_point(place) for ring in land_polygons())
    assert enclosing % 2 == on_land
