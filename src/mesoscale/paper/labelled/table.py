"""The table of the comparison: a row a network, smallest first, and then their mean."""

from collections.abc import Mapping

import pandas as pd

MEAN = "(mean)"  # no network's name has brackets
COLUMNS = [
    *("nodes", "edges", "groups", "communities", "levels"),
    *("recommended", "map_equation", "leiden", "infomap", "pygenstability"),
    *("best_level", "best_swept", "pygenstability_best"),
    *("given_count", "spectral_given_count", "leiden_given_count"),
    *("energy_chosen", "baselines_chosen", "energy_best", "baselines_best"),
    *("firm_share", "firm_agreement", "other_agreement"),
]


def comparison_table(scores: Mapping[str, Mapping[str, float]]) -> pd.DataFrame:
    """Means are comparable, since a column with a gap has none."""
    table = pd.DataFrame.from_dict(dict(scores), orient="index").reindex(columns=COLUMNS)
    table = table.astype(float).sort_values("nodes", kind="stable")
    means = table.loc[:, "recommended":].mean(skipna=False)
    # Where all nodes are equally firm there are no others, and so nothing to compare.
    firmness = table.loc[:, "firm_share":].dropna().mean()
    table.loc[MEAN] = pd.Series({**means, **firmness})
    return table.rename_axis("network").reset_index()
