import pytest
from study_examples import SMALLEST, made_up

from mesoscale.paper.reproduction.claims import VERDICTS, above, between, near
from mesoscale.paper.reproduction.table import reproduction_table

ERROR = "mean absolute error of ec_best"


def verdicts(table, words):
    return set(table["verdict"][table["claim"].str.contains(words, regex=False)])


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (near("", 0.11, 0.13, 0.02), "reproduced"),
        (near("", 0.11, 0.1301, 0.02), "differs"),
        (near("", 0.11, float("nan"), 0.02), "not run"),
        (between("", 0.4, 0.5, 0.35, 0.05), "reproduced"),
        (between("", 0.4, 0.5, 0.56, 0.05), "differs"),
        (above("", 0, 0.0), "differs"),
        (above("", 0, None), "not run"),
    ],
)
def test_verdict_follows_from_the_tolerance(claim, verdict):
    assert claim.verdict == verdict


def test_the_default_study_runs_every_claim_on_the_papers_settings():
    table = reproduction_table(made_up({}))
    assert list(table) == ["claim", "published", "ours", "tolerance", "verdict"]
    assert set(table["verdict"]) < set(VERDICTS)
    assert "not run" not in set(table["verdict"])
    assert not verdicts(table, "[")
    assert table["claim"].is_unique
    for words in ("the 684 published", "Toy graphs:", "Comparison:", "LHR", "mean relative gain"):
        assert verdicts(table, words) == {"reproduced"}
    for words in ("statistic over", "block size", "panel for ⟨k⟩ = 20", "clusters without inertia"):
        assert verdicts(table, words) == {"differs"}


def test_worse_results_differ_unless_the_tolerance_is_wider():
    assert verdicts(reproduction_table(made_up({}, shift=0.03)), ERROR) == {"differs"}
    lenient = made_up({"reproduction": {"mean_error": 0.04}}, shift=0.03)
    assert verdicts(reproduction_table(lenient), ERROR) == {"reproduced"}


def test_a_reduced_grid_and_other_settings_are_named():
    config = {"restarts": 2, "benchmarks": {"mus": [0.5], "nodes": 500}}
    table = reproduction_table(made_up(config))
    assert list(table["claim"][:3]) == [
        "Reduced grid: benchmarks.mus",
        "Other settings: restarts",
        "Other settings: benchmarks.nodes",
    ]
    assert verdicts(table, "114 of the 684 published EC values [reduced grid, other settings]")
    assert verdicts(table, "μ = 0.05") == {"not run"}
    assert not table["claim"].str.match("Ring.*reduced").any()


def test_a_larger_grid_is_no_departure():
    config = {"benchmarks": {"mus": [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]}, "moves": "neighbours"}
    assert not verdicts(reproduction_table(made_up(config)), "[")


def test_claims_whose_cells_were_not_run_say_so():
    table = reproduction_table(made_up(SMALLEST, flights=False))
    judged = table[table["verdict"] != "not run"]["claim"].str.split(":").str[0]
    assert set(judged) == {"Other settings", "Toy graphs"}
