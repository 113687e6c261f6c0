"""Each method's best EC in each benchmark setting, beside the paper's."""

import pandas as pd
from scipy import special

SETTING = ["family", "avg_degree", "mu"]


def mean_with_interval(table: pd.DataFrame, by: list[str], column: str) -> pd.DataFrame:
    """The `mean` of each group with Student's 95% interval, which one value does not have."""
    stats = table.groupby(by, sort=False)[column].agg(["mean", "sem", "count"])
    margin = special.stdtrit(stats["count"] - 1, 0.975) * stats["sem"]
    mean = stats["mean"]
    return pd.DataFrame({"mean": mean, "ci_low": mean - margin, "ci_high": mean + margin})


def best_ec(scores: pd.DataFrame) -> pd.DataFrame:
    """`ec_best` over realizations and τ, and `ec_mean` of each realization's best τ."""
    cell = [*SETTING, "method"]
    best = scores.groupby([*cell, "realization"], sort=False)["ec"].max().reset_index()
    table = mean_with_interval(best, cell, "ec").rename(columns={"mean": "ec_mean"})
    table[["ci_low", "ci_high"]] = table[["ci_low", "ci_high"]].clip(0, 1)
    table.insert(0, "ec_best", best.groupby(cell, sort=False)["ec"].max())
    return table.reset_index()


def method_comparison(scores: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    cell, as_float = [*SETTING, "method"], {"avg_degree": float, "mu": float}
    theirs = published[[*cell, "ec"]].rename(columns={"ec": "ec_published"})
    return best_ec(scores).astype(as_float).merge(theirs.astype(as_float), on=cell, how="left")
