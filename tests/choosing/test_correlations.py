from itertools import islice

import numpy as np
import pandas as pd
import pytest
from signed_examples import NOISES, blocks, correlation, factor_series

import mesoscale
from mesoscale import element_centric
from mesoscale.kinds.judges.correlation_copies import Copies, common_loadings

TREATMENTS = ["signed", "drop", "absolute"]


def hollow(matrix):
    return matrix - np.diag(matrix.diagonal())


def assert_levels(levels, *planted):
    assert len(levels) == len(planted)
    for level, labels in zip(levels, planted, strict=True):
        assert element_centric(level.labels, labels) > 0.95


@pytest.mark.parametrize("negative", TREATMENTS)
def test_a_two_level_factor_model_gives_both_levels(negative):
    fine, coarse = blocks(240, 12), blocks(240, 3)
    table = pd.DataFrame(factor_series(3, [(coarse, 0.6), (fine, 0.6)]))
    assert_levels(mesoscale.levels(table.corr(), negative=negative, restarts=3), fine, coarse)


def test_levels_show_under_a_market_that_leaves_no_negative_entry():
    fine, coarse = blocks(120, 6), blocks(120, 2)
    factors = [(blocks(120, 1), 0.8), (coarse, 0.5), (fine, 0.5)]
    matrix = correlation(factor_series(0, factors, spread=0.4))
    assert matrix.min() > 0
    assert_levels(mesoscale.levels(matrix, restarts=3), fine, coarse)


def test_subgroups_that_differ_little_are_pieced_together_from_several_scales():
    fine, coarse = blocks(240, 12), blocks(240, 3)
    matrix = correlation(factor_series(1, [(coarse, 0.8), (fine, 0.4)]))
    assert_levels(mesoscale.levels(matrix, negative="signed", restarts=3), fine, coarse)


@pytest.mark.parametrize("steps", [50, 20_000])
def test_one_level_gives_one_level_however_long_the_series(steps):
    planted = blocks(90, 5)
    matrix = correlation(factor_series(0, [(planted, 1.2)], steps, spread=0.4))
    assert_levels(mesoscale.levels(matrix, negative="signed", restarts=3), planted)


def test_series_that_follow_nothing_stay_alone():
    rng, planted = np.random.default_rng(0), np.maximum(np.arange(80), 11)
    series = rng.standard_normal((300, 80)) + rng.standard_normal((300, 1)) * (planted == 11)
    assert mesoscale.communities(correlation(series), negative="signed")[0] == set(range(12))


def test_opposed_series_are_two_camps_unless_signs_are_ignored():
    rng, sides = np.random.default_rng(0), np.repeat([1, -1], [28, 12])
    matrix = correlation(rng.standard_normal((200, 40)) + rng.standard_normal((200, 1)) * sides)
    assert_levels(mesoscale.levels(matrix, negative="signed"), sides)
    assert mesoscale.levels(matrix, negative="absolute") == []


def test_pure_noise_gives_no_structure():
    matrices = (correlation(np.random.default_rng(s).standard_normal((200, 40))) for s in range(20))
    found = [mesoscale.levels(matrix, negative="signed", restarts=1) for matrix in matrices]
    assert found.count([]) >= 19


@pytest.mark.parametrize("negative", TREATMENTS)
@pytest.mark.parametrize("noise", NOISES)
def test_awkward_noise_gives_no_structure(noise, negative):
    matrix = correlation(NOISES[noise](np.random.default_rng(0), 40))
    assert mesoscale.levels(matrix, negative=negative, restarts=1, methods=["RW"]) == []


def test_a_saved_scan_remembers_the_signs_that_were_dropped(tmp_path):
    matrix = correlation(factor_series(0, [(blocks(30, 3), 1)], steps=100))
    scan = mesoscale.scan(matrix, ["RW-inf"], negative="drop")
    loaded = mesoscale.load(scan.save(tmp_path / "scan.npz"))
    again, first = loaded.findings(clusters=4), scan.findings(clusters=4)
    assert "same eigenvalues" in first.verdict
    assert again.verdict == first.verdict
    assert again.recommended.labels.max() == 3


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("series", [3, 4, 12])
@pytest.mark.parametrize("value", [0.3, -0.05])
def test_equal_correlations_have_no_groups(series, value):
    matrix = np.full((series, series), value) + (1 - value) * np.eye(series)
    assert not mesoscale.scan(matrix, ["RW-inf"], negative="signed").findings().structured


def test_the_common_factor_is_recovered_and_camps_are_not_one():
    loadings = np.random.default_rng(0).uniform(0.1, 0.9, 30)
    assert common_loadings(hollow(np.outer(loadings, loadings))) == pytest.approx(loadings, 1e-4)
    loadings[:10] *= -1
    assert not common_loadings(hollow(np.outer(loadings, loadings))).any()


def test_turned_copies_keep_the_eigenvalues_and_lose_the_groups():
    planted = blocks(100, 5)
    matrix = hollow(correlation(factor_series(0, [(planted, 1)], steps=60)))
    matrix *= np.outer(*[np.tile([1, -1], 50)] * 2)  # so that no factor is common
    inside = planted[:, None] == planted
    for copy in islice(Copies(matrix, np.random.default_rng(0)).turned(), 3):
        assert np.linalg.eigvalsh(copy) == pytest.approx(np.linalg.eigvalsh(matrix), 0.05, 0.3)
        assert abs(copy[inside]).mean() < 1.2 * abs(copy[~inside]).mean()
