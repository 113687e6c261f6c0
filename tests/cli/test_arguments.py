"""Which calls scan files and which run the workflow, and how mistakes are told."""

import re
import shlex
import sys

import pytest
from snakemake.cli import get_argument_parser
from workflow_runs import REPOSITORY

import mesoscale
from mesoscale.cli import main
from mesoscale.cli.arguments import (
    FILE_OPTIONS,
    WORKFLOW_PATH,
    in_terms_of_options,
    names_files,
    parse_request,
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    (tmp_path / "results").mkdir()
    for name in ("ties.csv", "edges", "toy", "-odd.csv", "results/example.csv", "results/my.csv"):
        (tmp_path / name).write_text("a,b\n")
    return tmp_path


@pytest.fixture
def call(monkeypatch, capsys):
    def call(line):
        monkeypatch.setattr(sys, "argv", ["mesoscale", *shlex.split(line)])
        monkeypatch.setenv("PWD", ".")
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    return call


@pytest.mark.parametrize(
    "line",
    [
        *("ties.csv", "edges", "missing.csv", "ties.csv edges", "ties.csv --cores 2"),
        *("--cores 2 ties.csv", "-c2 ties.csv", "--weight calls ties.csv", "-- -odd.csv", "./toy"),
        *("results/example.csv", "results/example.csv --cores 2 --seed=1", "results/my.csv -c 2"),
    ],
)
def test_these_name_files(line):
    assert names_files(shlex.split(line))


@pytest.mark.parametrize(
    "line",
    [
        *("--cores 8", "toy", "toy ring --cores 2", "--cores 2 -- toy", "toy --cores", "toy -j2"),
        *("results/example.csv --cores 1", "./results/example.csv -c1", "results/example.csv -n"),
        *("-c1 {here}/results/graphs/ring.npz", "results/tables/ring.csv", "--profile slurm"),
        *("/out/results/report.html -c1 --directory /out", "--configfile ties.csv", "--unlock"),
        *("--cores 2 --config network=ties.csv", "--report ties.csv", "download_openflights -c1"),
        *("mine.txt -c1 --snakefile Other", "logs/example.log -c1", "-n -R optimise"),
        "--cluster-generic-submit-cmd 'sbatch --output=x -o y'",
    ],
)
def test_these_mean_what_they_meant_to_snakemake(line, folder):
    assert not names_files(shlex.split(line.format(here=shlex.quote(str(folder)))))


def test_a_profile_in_the_environment_supplies_the_cores(monkeypatch):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "slurm")
    assert not names_files(["results/example.csv"])
    assert names_files(["ties.csv"])


def test_options_for_files_take_nothing_from_snakemake_even_its_abbreviations():
    theirs = get_argument_parser()._option_string_actions
    taken = {ours: [name for name in theirs if name.startswith(ours)] for ours in FILE_OPTIONS}
    # Snakemake refuses an abbreviation that fits several options.
    shared = [ours for ours, names in taken.items() if len(names) == 1 or ours in names]
    assert shared == ["--output"]
    assert not names_files(["toy", "--cores", "1", "--output", "5"])
    assert names_files(["--output", "2024", "ties.csv"])


def test_every_place_that_a_rule_writes_to_counts_as_a_target():
    rules = "".join(path.read_text("utf-8") for path in REPOSITORY.glob("workflow/**/*.smk"))
    places = set(re.findall(r'"(results/[\w.]+)', rules))
    assert len(places) > 10
    assert not [p for p in places if not WORKFLOW_PATH.fullmatch(p if "." in p else f"{p}/x")]


def test_options_become_an_entry_of_the_config():
    line = r"--weight 3 ties.csv --labels edges --label-column 2 edges --delimiter '\t' -c 3"
    request = parse_request([*shlex.split(line), "--methods=RW-10,Diff", "ties.csv"])
    assert (request.files, request.cores) == (["ties.csv", "edges"], 3)
    assert request.entry == {
        "methods": ["RW-10", "Diff"],
        "read": {"weight": "3", "delimiter": "tab"},
        "labels": {"file": "edges", "column": "2"},
    }
    assert parse_request(["edges", "--labels", "club"]).entry == {"labels": {"attribute": "club"}}
    assert parse_request(["--", "-odd.csv"]).files == ["-odd.csv"]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("tie.csv", "no file 'tie.csv'. Did you mean ties.csv?"),
        ("benchmark", "Did you mean benchmarks?"),
        ("results", "a folder"),
        ("''", "a folder"),
        ("ties.csv --wieght calls", "Did you mean --weight?"),
        ("ties.csv --dry-run", "--dry-run is not an option for a file"),
        ("ties.csv --weight", "--weight: expected one argument"),
        ("ties.csv --cores 0", "--cores takes a whole number"),
        ("ties.csv --labels lost.csv", "no file 'lost.csv'"),
        ("ties.csv --label-column 2", "needs a file of labels"),
        ("ring ties.csv", "ring is a target"),
        ("--clusters 3", "name the file"),
        ("--cores 2 --no-such-option", "unrecognized arguments: --no-such-option"),
    ],
)
def test_a_mistake_is_one_line(call, line, told):
    status, printed, errors = call(line)
    [error] = errors.splitlines()
    assert (status, printed) == (2, "")
    assert told in error


def test_help_fits_a_screen_and_names_every_option(call):
    status, printed, _ = call("ties.csv --help")
    *lines, _folder = printed.splitlines()
    assert status == 0
    assert len(lines) < 23
    assert max(map(len, lines)) <= 80
    assert set(FILE_OPTIONS) <= set(re.findall(r"-[-\w]+", printed))
    manual = (REPOSITORY / "docs/command.md").read_text("utf-8")
    assert set(FILE_OPTIONS) <= set(re.findall(r"`(-[-\w]+)", manual))


def test_version(call):
    status, printed, _ = call("--version")
    assert status == 0
    assert printed.startswith(f"mesoscale {mesoscale.__version__}, revision ")


def test_advice_names_the_options_of_the_command():
    assert in_terms_of_options("Set `weight` to `calls`.") == "Set --weight to `calls`."
    refusal = "Config error at 'networks.a.b.read.header': expected true or false, got 'x'."
    assert in_terms_of_options(refusal) == "--header: expected true or false, got 'x'."
