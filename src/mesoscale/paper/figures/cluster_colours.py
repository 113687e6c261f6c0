"""Colours for clusters of points, such that clusters that meet look different."""

import numpy as np
from matplotlib.colors import to_rgba_array
from scipy.spatial import KDTree

# The earlier ones are further apart; none is pale or grey, as land and sea are.
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#f0b400", "#8e44ad", "#e8408f", "#35c4e8", "#7a4a1e"),
    *("#8cc63f", "#1b1f6b", "#b3001b", "#111111", "#ff9d7a", "#1d5c2e", "#b79cf0", "#8a8400"),
    *("#ff00e6", "#00e0a8", "#4f5bff", "#6b0f4a"),
)
STRONG_COLOURS = 9
NEIGHBOURS = 12
# Roughly how much the eye makes of a difference in red, green and blue.
CHANNEL_WEIGHTS = np.sqrt([3, 4, 2])


def cluster_colours(points: np.ndarray, clusters: np.ndarray) -> list[str]:
    """One colour a cluster, numbered largest first. None repeats until all are in use."""
    count = clusters.max() + 1
    _, nearest = KDTree(points).query(points, range(1, min(NEIGHBOURS, len(points)) + 1))
    contacts = np.zeros((count, count))
    np.add.at(contacts, (clusters[:, None], clusters[nearest]), 1)
    contacts += contacts.T
    rgb = to_rgba_array(COLOURS)[:, :3] * CHANNEL_WEIGHTS
    likeness = np.exp(-3 * np.linalg.norm(rgb[:, None] - rgb, axis=2))
    chosen: list[int] = []
    for cluster in range(count):
        clash = likeness[:, chosen] @ contacts[cluster, :cluster]
        offered = range(STRONG_COLOURS if cluster < STRONG_COLOURS else len(COLOURS))
        unused = [colour for colour in offered if colour not in chosen]
        chosen.append(min(unused or offered, key=clash.__getitem__))
    return [COLOURS[colour] for colour in chosen]
