"""The whole workflow on a small grid, with and without the flights data."""

import hashlib
import json

import pandas as pd
import pytest
from workflow_runs import RING, SCORES

from mesoscale.paper.openflights import CHECKSUMS
from mesoscale.pipeline.provenance import provenance_rows

LEFT_OUT = "flights part was left out"


def figure_numbers(study):
    return {int(path.name[3]) for path in study.folder.glob("results/figures/fig*.png")}


def test_flights_are_left_out_until_the_source_answers(finished, server, openflights_folder):
    # One method and one setting: the flights network is large whatever the grid.
    settings = {
        "inertia": [10],
        "baselines": ["MultiLouvain"],
        "benchmarks": {"mus": [0.5], "realizations": 1},
        "figures": {"formats": ["pdf", "png"]},
        "openflights": {"source": server.url},
    }
    last_lines = "\n".join(finished.run(settings=settings).output.splitlines()[-5:])
    for text in (last_lines, finished.text("results/report.html")):
        assert LEFT_OUT in text
        assert "answered 404" in text
        assert "openflights.source" in text
    assert not (finished.folder / "results/tables/flights.csv").exists()
    assert figure_numbers(finished) == {1, 2, 3, 4, 5}

    server.files = {name: (openflights_folder / name).read_bytes() for name in CHECKSUMS}
    run = finished.run(settings=settings)
    assert LEFT_OUT not in run.output + finished.text("results/report.html")
    assert {path.split("/")[0] for path in run.written_in("partitions/")} == {"flights"}
    assert figure_numbers(finished) == {1, 2, 3, 4, 5, 6, 7}
    assert len(finished.contents("results/figures/fig*.pdf")) == 7
    assert "3214 nodes, 18859 edges" in finished.text("logs/build_flights.log")
    flights = pd.read_csv(finished.folder / "results/tables/flights.csv")
    assert flights.groupby("method").size().to_dict() == {"MultiLouvain": 19, "RW-10": 19}

    server.requests.clear()
    assert not finished.run(settings=settings).jobs
    assert not server.requests


def test_required_flights_that_cannot_be_had_are_an_error(fresh, server):
    run = fresh.run(settings={"openflights": {"source": server.url, "required": True}}, fails=True)
    assert f"The flights data is required: {server.url}airports.dat answered 404" in run.output


def test_a_wrong_checksum_is_an_error_although_flights_are_optional(fresh, server):
    server.files["airports.dat"] = b"other data\n"
    run = fresh.run(settings={"openflights": {"source": server.url}}, fails=True)
    assert f"Wrong checksum for {server.url}airports.dat" in run.output
    assert not list(fresh.folder.glob("resources/**/*.dat"))


def test_a_wrong_file_put_into_the_cache_is_named(fresh):
    cache = fresh.folder / "resources/openflights"
    cache.mkdir(parents=True)
    for name in CHECKSUMS:
        (cache / name).write_text("other data\n")
    output = fresh.run("results/graphs/flights.npz", fails=True).output
    assert "Wrong checksum for resources/openflights/airports.dat" in output
    assert "Delete it and run again" in output


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (
            "scores",
            "graph family avg_degree mu realization method inertia tau_index tau clusters "
            "quality ec",
        ),
        (
            "method_comparison",
            "family avg_degree mu method ec_best ec_mean ci_low ci_high ec_published",
        ),
        ("toy", "graph method tau_index tau clusters modularity ec"),
        ("ring", "graph method tau_index tau clusters modularity ec"),
        ("reproduction", "claim published ours tolerance verdict"),
    ],
)
def test_tables_have_their_columns(reference, table, columns):
    found = pd.read_csv(reference.folder / f"results/tables/{table}.csv")
    assert set(columns.split()) <= set(found.columns)
    assert len(found)


def test_every_graph_method_and_scale_is_scored(reference):
    scores = pd.read_csv(reference.folder / SCORES)
    assert len(scores) == len(scores.groupby(["graph", "method", "tau_index"])) == 8 * 5 * 19
    assert scores[scores.mu == 0.1].groupby("graph").ec.max().min() > 0.95


def test_the_report_shows_the_provenance(reference):
    rows = provenance_rows(reference.folder / "results/provenance.json")
    published = (reference.checkout / "resources/published/toy.csv").read_bytes()
    assert rows["SHA-256 of published/toy.csv"] == hashlib.sha256(published).hexdigest()
    assert rows["pandas"] == pd.__version__
    report = reference.text("results/report.html")
    assert all(label in report and text in report for label, text in rows.items())


def test_the_stored_config_repeats_the_run(finished):
    before = json.loads(finished.text("results/provenance.json"))
    run = finished.run(SCORES, RING, "provenance", "--configfile", "results/config.yaml")
    assert not run.jobs
    assert json.loads(finished.text("results/provenance.json")) == before


def test_snakemake_makes_its_own_report(finished):
    finished.run("--report", "snakemake.html")
    assert "fig1_toy" in finished.text("snakemake.html")
