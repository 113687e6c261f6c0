"""The world's land, as a backdrop for maps that needs no download."""

import json
from importlib.resources import files

import numpy as np

POINTS_PER_DEGREE = 100


def land_polygons() -> list[np.ndarray]:
    """Natural Earth's 1:110m land, as closed rings of (longitude, latitude) in degrees.

    Rings are cut at the antimeridian. Land runs anticlockwise and the one hole, the Caspian Sea,
    clockwise, so filling all the rings as a single compound path leaves it open.
    """
    stored = json.loads(
        files("mesoscale.views").joinpath("world_land.json").read_text(encoding="utf-8")
    )
    rings = (np.reshape(steps, (-1, 2)).cumsum(axis=0) for steps in stored["rings"])
    return [np.vstack([ring, ring[:1]]) / POINTS_PER_DEGREE for ring in rings]
