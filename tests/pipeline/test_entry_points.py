"""./run, the command's packaged files, and use as a module."""

import site
import subprocess
import sys
from dataclasses import replace

import pytest
import yaml
from workflow_runs import REPOSITORY, RING, clean_environment, copy_product

from mesoscale.cli.workflow import snakemake_arguments

HOST_SNAKEFILE = """
module study:
    snakefile: {snakefile!r}
    config: config["study"]

use rule * from study as study_*

rule copy_ring_table:
    input: "results/tables/ring.csv", rules.study_flights.input
    output: "ring.csv"
    shell: "cp {{input[0]}} {{output}}"
"""


@pytest.mark.parametrize(
    ("option", "value", "packaged"),
    [
        ("--configfile", "config/quick.yaml", "config/quick.yaml"),
        ("--configfile", "quick.yaml", "config/quick.yaml"),
        ("--profile", "slurm", "profiles/slurm"),
        ("--profile", "profiles/generic", "profiles/generic"),
    ],
)
def test_packaged_files_stand_in_for_missing_ones(tmp_path, monkeypatch, option, value, packaged):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert snakemake_arguments([option, value])[-1] == str(REPOSITORY / packaged)
    assert snakemake_arguments([f"{option}={value}"])[-1] == f"{option}={REPOSITORY / packaged}"
    assert snakemake_arguments([option, "other", "-n", value])[-3:] == ["other", "-n", value]
    own = tmp_path / value / ("config.yaml" if option == "--profile" else "")
    own.parent.mkdir(parents=True, exist_ok=True)
    own.write_text("jobs: 1")
    assert snakemake_arguments([option, value])[-1] == value


@pytest.mark.parametrize("namesake", ["slurm/job.out", "slurm"], ids=["folder", "script"])
def test_a_namesake_that_is_no_profile_hides_none(tmp_path, monkeypatch, namesake):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "home"))
    (tmp_path / namesake).parent.mkdir(exist_ok=True)
    (tmp_path / namesake).write_text("#!/bin/sh\nsbatch job.sh\n")
    assert snakemake_arguments(["--profile", "slurm"])[-1] == str(REPOSITORY / "profiles/slurm")
    own = tmp_path / "home/snakemake/slurm"
    own.mkdir(parents=True)
    (own / "config.yaml").write_text("jobs: 1")
    assert snakemake_arguments(["--profile", "slurm"])[-1] == str(own)


def test_another_snakefile_uses_the_workflow_as_a_module(fresh, reference):
    fresh.folder.mkdir()
    host = HOST_SNAKEFILE.format(snakefile=str(fresh.checkout / "workflow/Snakefile"))
    (fresh.folder / "Snakefile").write_text(host, encoding="utf-8")
    settings = {"study": yaml.safe_load(reference.text("results/config.yaml")), "hosts_own_key": 1}
    study = replace(
        fresh, program=(sys.executable, "-m", "snakemake"), variables={"PYTHONPATH": ""}
    )
    assert "study_optimise" in study.run(settings=settings).jobs
    assert study.text("ring.csv") == reference.text(RING)


@pytest.mark.parametrize("line", ["prefix: 'sub'", "replace_prefix: {'results/': 'sub/'}"])
def test_a_module_with_a_prefix_is_refused(fresh, line):
    fresh.folder.mkdir()
    host = f"module study:\n    snakefile: {str(fresh.checkout / 'Snakefile')!r}\n    {line}\n"
    (fresh.folder / "Snakefile").write_text(host + "use rule * from study\n", encoding="utf-8")
    run = replace(fresh, program=(sys.executable, "-m", "snakemake")).run("-n", fails=True)
    assert "cannot be a module with prefix:" in run.output


def test_run_builds_its_environment_only_when_needed(fresh, tmp_path):
    """With no pins, so that nothing is downloaded."""

    def run(*arguments, **variables):
        environment = clean_environment(**{"PYTHON": sys.executable, **variables})
        command = [checkout / "run", *arguments]
        return subprocess.run(command, cwd="/", env=environment, capture_output=True, text=True)

    checkout = copy_product(fresh.checkout, tmp_path / "à cloner")
    pins, trace = checkout / "envs/requirements.txt", checkout / ".venv/trace"
    pins.write_text("")
    assert "Python 3.11 or newer is needed" in run("--help", PYTHON="false").stderr
    first = run("--help")
    assert "Installing" in first.stderr
    assert str(checkout) in first.stdout
    trace.touch()
    assert run("--help").stderr == ""

    pins.write_text("not a pin\n")
    failed = run("--help")
    assert failed.returncode
    assert "Could not install" in failed.stderr
    pins.write_text("# newer\n")
    assert "Installing" in run("--help").stderr
    assert trace.exists()

    (checkout / ".venv/mesoscale-stamp").write_text("unfinished")
    assert run("--help").returncode == 0
    assert not trace.exists()

    [packages] = checkout.glob(".venv/lib/python*/site-packages")
    (packages / "zz-borrowed.pth").write_text(f"import sys; sys.path += {site.getsitepackages()!a}")
    study = replace(fresh, program=(checkout / "run",), variables={"PYTHONPATH": ""})
    assert study.run("results/graphs/ring.npz").written == {"graphs/ring.npz"}
