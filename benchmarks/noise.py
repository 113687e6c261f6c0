"""Two runs with different seeds against each other and the paper, as Markdown.

It tells whether the paper's values lie further from ours than drawing other graphs explains.

`python benchmarks/noise.py results other/results`
"""

import argparse
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import special

from mesoscale.core.errors import MesoscaleError
from mesoscale.paper.tables.comparison import SETTING
from mesoscale.paper.tables.csv_files import read_table

PUBLISHED = Path(__file__).resolve().parents[1] / "resources/published/method_comparison.csv"
PAIRS = {
    "the first run and the paper": ("first", "paper"),
    "the second run and the paper": ("second", "paper"),
    "our two runs": ("first", "second"),
}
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


def show_errors(cells: pd.DataFrame) -> None:
    print("| Between | Mean absolute error | On LFR | On SBM | Within 0.05 | Over the limit |")
    print("|---" * 6 + "|")
    for title, (one, other) in PAIRS.items():
        errors = (cells[one] - cells[other]).abs()
        lfr, sbm = (errors[cells["family"] == family].mean() for family in ("lfr", "sbm"))
        within, over = (errors.round(9) <= 0.05).mean(), len(beyond_noise(cells, one, other))
        print(f"| {title} | {errors.mean():.4f} | {lfr:.4f} | {sbm:.4f} | {within:.1%} | {over} |")


def show_cells(cells: pd.DataFrame) -> None:
    named = beyond_noise(cells, "paper", "first", "second")
    print(f"\nIn {len(named)} of {len(cells)} cells the paper is over the limit from both runs.\n")
    print("| Graphs | ⟨k⟩ | μ | Methods | Ours minus the paper's |")
    print("|---" * 5 + "|")
    named = named.assign(gap=(named["first"] + named["second"]) / 2 - named["paper"])
    for (family, degree, mu), rows in named.groupby(SETTING):
        methods = ", ".join(f"`{method}`" for method in rows["method"])
        gaps = " to ".join(dict.fromkeys(f"{gap:+.3f}" for gap in rows["gap"].agg(["min", "max"])))
        print(f"| {str(family).upper()} | {degree:g} | {mu:g} | {methods} | {gaps} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, nargs=2, help="the results folder of each run")
    paths = [folder / "tables/scores.csv" for folder in parser.parse_args().results]
    try:
        first, second = (read_table(path, [*CELL, "realization", "ec"]) for path in paths)
        if first.equals(second):
            raise MesoscaleError("The two runs are the same. Give the second another seed.")
        table = two_runs(first, second, read_table(PUBLISHED))
    except (MesoscaleError, OSError) as error:
        sys.exit(f"Error: {error}")
    show_errors(table)
    show_cells(table)
