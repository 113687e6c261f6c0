"""Splitting slow pockets off atoms.

Late in a walk, the clusters are often small pockets that signals are slow to leave, such as a
chain that hangs from the core. Modularity folds those into larger atoms.
"""

import numpy as np

from mesoscale.core.jit.plain import LANES
from mesoscale.engines.sparse.series import add_by_label, propagated, scaled
from mesoscale.engines.sparse.walks import Walk

MOST_POCKETS = 24


def with_pockets(walk: Walk, atoms: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Spread random signals, and split off the nodes that then differ most from their atom."""
    noise = scaled(walk.capacity**-0.5, rng.random((len(atoms), LANES), np.float32) - 0.5)
    signals, sizes = propagated(walk, walk.time / 2, noise), np.bincount(atoms)
    means = np.zeros((len(sizes), LANES))
    add_by_label(atoms, 1 / sizes[atoms], signals, means)
    misfit, atoms = ((signals - means[atoms]) ** 2).sum(axis=1), atoms.copy()
    for pocket in range(len(sizes), len(sizes) + MOST_POCKETS):
        centre = (misfit * walk.capacity).argmax()
        members = np.flatnonzero(atoms == atoms[centre])
        distance = ((signals[members] - signals[centre]) ** 2).sum(axis=1)
        nearer = distance < misfit[members]
        atoms[members[nearer]], misfit[members[nearer]] = pocket, distance[nearer]
    return np.unique(atoms, return_inverse=True)[1].astype(np.int32)
