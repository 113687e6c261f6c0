"""A change reruns what it touches, and nothing else."""

from dataclasses import replace

import pytest
from workflow_runs import COMPARISON, RING, SCORES, copy_product

from mesoscale.pipeline.shards import Shard

TOY = "results/tables/toy.csv"
TABLES = (TOY, RING, COMPARISON)
# Four settings of the benchmarks, three toy graphs and the ring.
OPTIMISER_JOBS = 8


def rows(study, table=SCORES):
    return set(study.text(table).splitlines())


def dry_run_after_editing(study, module, tmp_path):
    checkout = copy_product(study.checkout, tmp_path / "edited")
    with (checkout / "src/mesoscale" / module).open("a") as source:
        source.write("\nEDITED = True\n")
    # The copy has the published tables under another path, which is not the change under test.
    triggers = ("--rerun-triggers", "mtime", "params", "code", "--dry-run")
    figure = "results/figures/fig1_toy.png"
    return replace(study, checkout=checkout).run(*TABLES, figure, *triggers)


def test_no_change_runs_nothing_but_another_try_at_the_flights(finished):
    run = finished.run()
    assert run.jobs["download_openflights"] == 1
    assert run.written <= {"report.html"}


def test_the_order_of_a_list_changes_nothing(finished):
    settings = {
        "inertia": [10.0, 0, 10],
        "baselines": ["MultiLouvain", "Markov-RW", "Markov-Diff"],
        "benchmarks": {"mus": [0.5, 0.1], "families": ["sbm", "lfr"]},
    }
    assert not finished.run(*TABLES, "provenance", settings=settings).jobs


def test_a_figure_setting_redraws_figures_and_report(finished, reference):
    settings, figure = {"figures": {"dpi": 30}}, "results/figures/fig3_inertia.png"
    jobs = set(finished.run("--dry-run", settings=settings).jobs)
    plots = {rule for rule in jobs if rule.startswith("plot_")}
    assert len(plots) == len(reference.contents("results/figures/*.png"))
    # The claims wait for the download, which a dry run does not try.
    assert jobs - plots - {"check_claims"} == {
        *("download_openflights", "provenance", "study_report", "all")
    }
    finished.run(figure, settings=settings)
    assert finished.contents(figure) != reference.contents(figure)


def test_plotting_code_redraws_only_figures(finished, tmp_path):
    jobs = dry_run_after_editing(finished, "paper/figures/style.py", tmp_path).jobs
    assert jobs == {"plot_toy": 1}


def test_the_optimisers_code_reruns_every_optimiser_job(finished, tmp_path):
    run = dry_run_after_editing(finished, "engines/dense/louvain.py", tmp_path)
    assert run.computing_jobs["optimise"] == OPTIMISER_JOBS
    assert not any(rule.startswith("build_") for rule in run.jobs)


@pytest.mark.parametrize(
    ("grid", "mark", "new_graphs"),
    [
        ({"mus": [0.1, 0.3, 0.5]}, "_mu0.3_", 2),
        ({"avg_degrees": [10, 12]}, "_k12_", 4),
        ({"realizations": 3}, "_r2", 2),
    ],
    ids=["mu", "degree", "realization"],
)
def test_one_more_value_runs_the_new_graphs(finished, reference, grid, mark, new_graphs):
    run = finished.run(COMPARISON, settings={"benchmarks": {**grid, "families": ["lfr"]}})
    built = {name.removesuffix(".npz") for name in run.written_in("graphs/")}
    assert len(built) == new_graphs
    assert all(mark in name for name in built)
    shards = map(Shard.from_path, run.written_in("partitions/"))
    assert {graph for shard in shards for graph in shard.graphs} == built
    assert run.written_in("tables/") == {"scores.csv", "method_comparison.csv"}
    assert {row for row in rows(reference) if row.startswith("lfr")} < rows(finished)
    assert {row.split(",")[0] for row in rows(finished) - rows(reference)} == built


def test_one_more_inertia_optimises_that_inertia_alone(finished, reference, fresh, tmp_path):
    settings = {"inertia": [0, 2, 10], "benchmarks": {"mus": [0.5], "families": ["lfr"]}}
    run = finished.run(SCORES, settings=settings)
    assert run.computing_jobs == {"optimise": 1}
    assert {Shard.from_path(path).methods for path in run.written_in("partitions/")} == {("RW-2",)}
    assert {row for row in rows(reference) if "lfr_n200_k10_mu0.5_" in row} < rows(finished)

    at_once = replace(fresh, folder=tmp_path / "at once")
    at_once.run(SCORES, settings=settings)
    assert finished.text(SCORES) == at_once.text(SCORES)


def test_one_value_fewer_disappears_from_tables_and_figures(finished, reference):
    settings = {"inertia": [0], "benchmarks": {"mus": [0.5], "realizations": 1}}
    figure = "results/figures/fig4_comparison.png"
    assert not finished.run(figure, settings=settings).computing_jobs
    kept = {r for r in rows(reference) if "_mu0.5_" in r and "_r0," in r and ",RW-10," not in r}
    assert set(finished.text(SCORES).splitlines()[1:]) == kept
    assert "RW-10" not in finished.text(COMPARISON)
    assert finished.contents(figure) != reference.contents(figure)


def test_restarts_rerun_every_optimiser_job(finished):
    run = finished.run(*TABLES, "--dry-run", settings={"restarts": 3})
    assert run.computing_jobs == {"optimise": OPTIMISER_JOBS}


def test_the_seed_reruns_random_graphs_and_every_optimiser_job(finished):
    run = finished.run(*TABLES, "--dry-run", settings={"seed": 1})
    assert run.computing_jobs == {"build_lfr": 4, "build_sbm": 4, "optimise": OPTIMISER_JOBS}


def test_results_that_sat_out_a_change_of_seed_are_not_reused(finished, reference):
    lfr = {"families": ["lfr"]}
    finished.run(SCORES, settings={"seed": 1, "benchmarks": {**lfr, "mus": [0.1]}})
    run = finished.run(SCORES, settings={"seed": 1, "benchmarks": lfr})
    assert run.computing_jobs == {"build_lfr": 2, "optimise": 1}
    middle = {row for row in rows(finished) if ",MultiLouvain," in row and ",9," in row}
    assert middle
    assert not middle & rows(reference)


def test_one_core_gives_the_tables_of_two(fresh, reference):
    fresh.run(COMPARISON, cores=1)
    assert fresh.contents("results/**/*").items() <= reference.contents("results/**/*").items()


def test_ten_graphs_are_drawn_in_one_job_and_a_lost_one_alone(fresh):
    settings = {"benchmarks": {"realizations": 11, "mus": [0.1], "families": ["lfr"]}}
    paths = [f"results/graphs/lfr_n200_k10_mu0.1_r{number}.npz" for number in range(11)]
    assert fresh.run(*paths, settings=settings).jobs == {"build_ten_lfr": 1, "build_lfr": 1}
    together = fresh.contents("results/graphs/*")
    assert len(set(together.values())) == 11

    (fresh.folder / paths[3]).unlink()
    assert fresh.run(*paths, settings=settings).written == {paths[3].removeprefix("results/")}
    assert fresh.contents("results/graphs/*") == together
    assert not fresh.run(*paths, settings=settings).jobs
    reseeded = fresh.run(paths[3], "--dry-run", settings=settings | {"seed": 1})
    assert reseeded.jobs == {"build_ten_lfr": 1}
