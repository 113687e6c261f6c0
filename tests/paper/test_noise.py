"""Telling the noise between two runs from a real difference, on simulated scores."""

import numpy as np
import pandas as pd
import pytest
from noise import CELL, beyond_noise, spread_of_maximum, two_runs

from mesoscale.core.errors import MesoscaleError

METHODS = [f"RW-{inertia}" for inertia in range(1, 501)]


def scores(seed, realizations=10, spread=0.02):
    """Two scales a graph, of which the second is the better."""
    levels = [["lfr"], [10], [0.5], METHODS, range(realizations), [0, 1]]
    table = pd.MultiIndex.from_product(levels, names=[*CELL, "realization", "tau_index"])
    table = table.to_frame(index=False)
    noise = np.random.default_rng(seed).normal(0, spread, len(table))
    return table.assign(ec=0.2 + 0.5 * table["tau_index"] + noise)


def as_published(table):
    return table.groupby(CELL)["ec"].max().reset_index()


@pytest.mark.parametrize("count", [2, 10, 50])
def test_the_spread_of_a_maximum_is_that_of_a_simulation(count):
    maxima = np.random.default_rng(0).normal(size=(40_000, count)).max(axis=1)
    assert spread_of_maximum(count) == pytest.approx(maxima.std(), rel=0.02)


def test_a_third_run_passes_for_noise_and_a_shifted_cell_does_not():
    paper = as_published(scores(2))
    cells = two_runs(scores(0), scores(1), paper)
    gaps = cells["first"] - cells["second"]
    assert cells["limit"].mean() == pytest.approx(3 * gaps.std(), rel=0.1)
    assert len(beyond_noise(cells, "paper", "first", "second")) < 0.01 * len(METHODS)

    paper.loc[paper["method"] == "RW-7", "ec"] -= 0.15
    cells = two_runs(scores(0), scores(1), paper)
    assert "RW-7" in set(beyond_noise(cells, "paper", "first", "second")["method"])


def test_a_rounding_is_no_difference_where_all_graphs_agree():
    same = scores(0, spread=0)
    cells = two_runs(same, same, as_published(same).assign(ec=0.701))
    assert beyond_noise(cells, "paper", "first", "second").empty


@pytest.mark.parametrize("realizations", [(10, 3), (1, 1)])
def test_runs_that_cannot_be_compared_are_refused(realizations):
    with pytest.raises(MesoscaleError, match="realizations"):
        two_runs(*map(scores, (0, 1), realizations), as_published(scores(2)))
