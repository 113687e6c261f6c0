"""How compact clusters are on the globe, and the methods' ranking by that."""

import numpy as np
import pandas as pd
from scipy import sparse

SILHOUETTES = {
    "silhouette_nodes": "mean over airports",
    "silhouette_clusters": "mean over clusters",
}
EARTH_RADIUS_KM = 6371.0


def partition_column(method: str, tau_index: int) -> str:
    """A partition's column in the table of airports."""
    return f"{method}@{tau_index}"


def silhouette_ranking(flights: pd.DataFrame) -> pd.DataFrame:
    """For each silhouette, the methods by their best score over τ."""
    rankings = []
    for silhouette in SILHOUETTES:
        best = best_scales(flights, silhouette).rename(columns={silhouette: "score"})
        best = best.sort_values("score", ascending=False, kind="stable")
        rankings.append(best.assign(silhouette=silhouette, rank=range(1, len(best) + 1)))
    return pd.concat(rankings)[["silhouette", "rank", "method", "tau_index", "clusters", "score"]]


def haversine_distances(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """Great-circle kilometres between all points, given in degrees."""
    phi, lam = np.radians(latitude), np.radians(longitude)
    chord = np.sin((phi[:, None] - phi) / 2) ** 2
    chord += np.outer(np.cos(phi), np.cos(phi)) * np.sin((lam[:, None] - lam) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(chord, 0, 1)))


def silhouettes(distances: np.ndarray, labels: np.ndarray) -> tuple[float, float]:
    """The silhouette as a mean over nodes, and as a plain mean of cluster means.

    A singleton scores 0. Both are NaN for a single cluster.
    """
    _, labels, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    if len(sizes) == 1:
        return float("nan"), float("nan")
    if len(sizes) == len(labels):
        return 0.0, 0.0
    nodes = np.arange(len(labels))
    averaging = sparse.csr_array((1 / sizes[labels], (labels, nodes)))
    to_cluster = averaging @ distances
    own_size = sizes[labels]
    within = to_cluster[labels, nodes] * own_size / np.maximum(own_size - 1, 1)
    to_cluster[labels, nodes] = np.inf
    nearest = to_cluster.min(axis=0)
    spread = np.maximum(within, nearest)
    scored = (own_size > 1) & (spread > 0)
    values = np.divide(nearest - within, spread, out=np.zeros(len(labels)), where=scored)
    return float(values.mean()), float((averaging @ values).mean())


def best_scales(table: pd.DataFrame, score: str) -> pd.DataFrame:
    """One row a method that has the score at all. Of equal scales, the earliest."""
    scored = table.dropna(subset=score).reset_index(drop=True)
    return scored.loc[scored.groupby("method", sort=False)[score].idxmax()]
