"""Whether the paper's values lie further from ours than drawing other graphs explains."""

import numpy as np
import pandas as pd
from scipy import special

from mesoscale.core.errors import MesoscaleError
from mesoscale.paper.tables.comparison import SETTING

CELL = [*SETTING, "method"]
DEVIATIONS = 3
# Where every graph gives the same EC, the limit would otherwise be zero.
LEAST_LIMIT = 0.005


def two_runs(first: pd.DataFrame, second: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """For each published cell that both tables of scores have: the three values and their `limit`.

    The limit is `DEVIATIONS` standard deviations of the difference between two runs. Two maxima
    say little about that deviation, so it comes from the spread between all the cell's graphs.
    """
    as_float = {"avg_degree": float, "mu": float}
    runs = [
        scores.astype(as_float).groupby([*CELL, "realization"])["ec"].max().groupby(CELL)
        for scores in (first, second)
    ]
    paper = published.astype(as_float).set_index(CELL)["ec"]
    columns = {"paper": paper, "first": runs[0].max(), "second": runs[1].max()}
    cells = pd.concat(columns, axis=1, join="inner")
    if cells.empty:
        raise MesoscaleError("The two runs share no setting and method with the paper.")
    counts = {int(count) for run in runs for count in run.size()[cells.index]}
    if len(counts) > 1 or counts == {1}:
        raise MesoscaleError("Both runs need the same number of realizations, and at least two.")
    variance = (runs[0].var() + runs[1].var()) / 2
    deviation = np.sqrt(2 * variance) * spread_of_maximum(*counts)
    return cells.assign(limit=(DEVIATIONS * deviation).clip(lower=LEAST_LIMIT)).reset_index()


def beyond_noise(cells: pd.DataFrame, one: str, *others: str) -> pd.DataFrame:
    """The cells in which column `one` lies over the limit from all the `others`."""
    gaps = cells[list(others)].sub(cells[one], axis=0).abs()
    return cells[gaps.min(axis=1) > cells["limit"]]


def spread_of_maximum(count: int) -> float:
    """The standard deviation of the largest of `count` standard normal values."""
    x = np.linspace(-8, 8, 2001)
    density = np.exp(-(x**2) / 2) * special.ndtr(x) ** (count - 1)
    return float(np.sqrt(np.cov(x, aweights=density, ddof=0)))
