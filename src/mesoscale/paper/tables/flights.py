"""The methods' ranking on the flights network."""

import pandas as pd

from mesoscale.paper.tables.best_scales import best_scales

SILHOUETTES = {
    "silhouette_nodes": "mean over airports",
    "silhouette_clusters": "mean over clusters",
}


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
