"""Each method's best EC in each benchmark setting: beside the paper's, and beside each other."""

from dataclasses import dataclass

import pandas as pd
from scipy import special

from mesoscale.dynamics.names import BASELINES, is_energy_method, parse_method

SETTING = ["family", "avg_degree", "mu"]
PERFECT = 1 - 1e-9


def mean_with_interval(table: pd.DataFrame, by: list[str], column: str) -> pd.DataFrame:
    """Each group's mean of `column` with Student's 95% interval, which one value lacks."""
    stats = table.groupby(by, sort=False)[column].agg(["mean", "sem", "count"])
    margin = special.stdtrit(stats["count"] - 1, 0.975) * stats["sem"]
    mean = stats["mean"]
    return pd.DataFrame({column: mean, "ci_low": mean - margin, "ci_high": mean + margin})


def best_ec(scores: pd.DataFrame) -> pd.DataFrame:
    """`ec_best` over realizations and τ, and `ec_mean` of each realization's best τ."""
    cell = [*SETTING, "method"]
    best = scores.groupby([*cell, "realization"], sort=False)["ec"].max().reset_index()
    table = mean_with_interval(best, cell, "ec").rename(columns={"ec": "ec_mean"})
    table[["ci_low", "ci_high"]] = table[["ci_low", "ci_high"]].clip(0, 1)
    table.insert(0, "ec_best", best.groupby(cell, sort=False)["ec"].max())
    return table.reset_index()


def method_comparison(scores: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    cell, as_float = [*SETTING, "method"], {"avg_degree": float, "mu": float}
    theirs = published[[*cell, "ec"]].rename(columns={"ec": "ec_published"})
    return best_ec(scores).astype(as_float).merge(theirs.astype(as_float), on=cell, how="left")


@dataclass(frozen=True)
class Agreement:
    """All but `cells` are NaN if no cell has a published value."""

    cells: int
    mean_error: float  # absolute
    bias: float
    share_within: float


def agreement(comparison: pd.DataFrame, column: str, within: float) -> Agreement:
    errors = (comparison[column] - comparison["ec_published"]).dropna()
    close = errors.abs().round(9) <= within
    return Agreement(len(errors), errors.abs().mean(), errors.mean(), close.mean())


def inertia_gain(comparison: pd.DataFrame) -> pd.DataFrame:
    """Relative gains over the least inertia swept, empty where that is already perfect."""
    table = comparison[comparison["method"].map(is_energy_method)]
    table = table[[*SETTING, "method", "ec_best", "ec_published"]]
    inertia = table["method"].map(lambda name: parse_method(name).inertia)
    reference = table[inertia == inertia.min()]
    table = table.assign(inertia=inertia).merge(reference, on=SETTING, suffixes=("", "_reference"))
    for gain, ec in (("gain", "ec_best"), ("gain_published", "ec_published")):
        start = table[f"{ec}_reference"]
        table[gain] = (table[ec] / start - 1).where(start < PERFECT)
    table = table.rename(columns={"method_reference": "reference"})
    return table[[*SETTING, "method", "inertia", "reference", "ec_best", "gain", "gain_published"]]


def lead_over_baselines(
    comparison: pd.DataFrame, column: str = "ec_best", method: str | None = None
) -> pd.Series:
    """In each setting, `method` (or the best energy method) minus the best baseline."""
    baseline = comparison["method"].isin(list(BASELINES))
    contender = comparison["method"] == method if method else ~baseline
    ours, theirs = (
        comparison[rows].groupby(SETTING)[column].max() for rows in (contender, baseline)
    )
    return (ours - theirs).dropna()
