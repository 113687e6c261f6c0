"""Two runs with different seeds against each other and the paper, as Markdown.

`python benchmarks/noise.py results other/results`
"""

import argparse
import sys
from pathlib import Path

import pandas as pd

from mesoscale.core.errors import MesoscaleError
from mesoscale.paper.tables.comparison import SETTING
from mesoscale.paper.tables.csv_files import read_table
from mesoscale.paper.tables.noise import CELL, beyond_noise, two_runs

PUBLISHED = Path(__file__).resolve().parents[1] / "resources/published/method_comparison.csv"
PAIRS = {
    "the first run and the paper": ("first", "paper"),
    "the second run and the paper": ("second", "paper"),
    "our two runs": ("first", "second"),
}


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
