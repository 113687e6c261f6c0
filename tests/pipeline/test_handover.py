"""Users' text reaches the scheduler and the jobs as it was typed, under plain `snakemake` too."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from snakemake.cli import parse_set_resources
from snakemake.resources import Resources
from snakemake.settings.types import ResourceSettings
from snakemake_interface_executor_plugins.utils import format_cli_pos_arg
from workflow_runs import write_two_cliques

from mesoscale.pipeline import handover

AWKWARD = 'Bob\'s $5 `touch ran` "net" #2'
ONE_METHOD = {"network_methods": ["RW"], "restarts": 1}
SLURM_COMMANDS = {
    "sbatch": 'printf "%s\\n" "$@" >>sbatch.arguments; cat >sbatch.script; echo 1',
    "sacct": "echo '1|CANCELLED by 1000'",
    "sacctmgr": "echo 2024-22",
    **dict.fromkeys(["scancel", "scontrol", "sinfo", "squeue", "sshare"], "true"),
}


def plain_snakemake(study, profile):
    program = (sys.executable, "-m", "snakemake", f"--snakefile={study.checkout}/Snakefile")
    program += (f"--profile={study.checkout}/profiles/{profile}",)
    return replace(study, program=program, variables=study.variables | {"PWD": study.folder})


@pytest.mark.slow
def test_shells_leave_the_names_of_files_and_folders_alone(fresh):
    write_two_cliques(fresh.folder / f"{AWKWARD}.csv")
    (fresh.folder / AWKWARD).mkdir()
    (fresh.folder / AWKWARD / "submit.sh").write_text('sh "$1" >>cluster.log 2>&1 & echo $!')
    run = plain_snakemake(fresh, "generic").run(
        "results/networks/Bob_s_5_touch_ran_net_2/stored/findings.npz",
        *("--cluster-generic-submit-cmd=sh submit.sh", "--seconds-between-status-checks=1"),
        *("--retries=0", f"--directory={AWKWARD}", "--config", f"network={AWKWARD}.csv"),
        settings=ONE_METHOD,
    )
    assert "Submitted job" in run.output
    assert not list(fresh.folder.rglob("ran"))


@pytest.mark.slow
def test_slurm_gets_names_as_typed_and_a_short_log_folder_and_may_cancel(fresh, tmp_path):
    for name, script in SLURM_COMMANDS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    name = "".join(chr(ord("網") + step) for step in range(60))
    write_two_cliques(fresh.folder / f"{name}.csv")
    study = replace(fresh, variables={"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"})
    run = plain_snakemake(study, "slurm").run(
        f"results/networks/{name}/stored/findings.npz",
        *(
            "--retries=0",
            "--slurm-status-command=sacct",
            "--slurm-init-seconds-before-status-checks=1",
        ),
        *("--seconds-between-status-checks=1", "--config", f"network={name}.csv"),
        *("--default-resources", "slurm_account=2024-22", "slurm_partition=all"),
        settings=ONE_METHOD,
        fails=True,
    )
    assert "SLURM status is: 'CANCELLED'" in run.output
    words = fresh.text("sbatch.arguments").splitlines()
    following = dict(pairwise(words))
    assert (following["-A"], following["-p"]) == ("2024-22", "all")
    assert name[:20] in Path(following["--output"]).parent.name
    assert f"{name}.csv" not in fresh.text("sbatch.script")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((name, name) for name in ["2024-22", "all", "007", "2024_22", "12", "1e3", "a.b,input"]),
        ("'2024-22'", "2024-22"),
        ("$ACCOUNT", "1-1"),
        ("'long' if attempt > 1 else 'short'", "long"),
    ],
)
def test_a_site_name_stays_text_and_an_expression_is_evaluated(monkeypatch, typed, meant):
    argument = f"slurm_account={typed}"
    monkeypatch.setattr(sys, "argv", ["snakemake", "--default-resources", argument])
    monkeypatch.setenv("ACCOUNT", "1-1")
    given = ResourceSettings(
        default_resources=Resources.parse([argument], allow_expressions=True),
        overwrite_resources=parse_set_resources([f"optimise:{argument}"]),
    )
    handover.keep_site_names_as_text(SimpleNamespace(resource_settings=given))
    in_job = Resources.parse(given.default_resources.args, allow_expressions=True)
    job = {"input": [], "attempt": 2, "threads": 1, "rulename": "optimise", "async_run": None}
    for resources in (given.default_resources, given.overwrite_resources["optimise"], in_job):
        assert resources["slurm_account"].evaluate({}, **job).value == meant


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.text("a '\"$\\\n*~é", min_size=1))
def test_a_shell_reads_back_any_path(name):
    handover.mend_cluster_executors()
    quoted = format_cli_pos_arg(f"/{name}")
    assert subprocess.check_output(f"printf %s {quoted}", shell=True).decode() == f"/{name}"


def test_long_log_folders_stay_apart():
    names = [f"{'網' * 70}_RW-{inertia}" for inertia in range(50)]
    folders = set(map(handover.log_folder, names))
    assert len(folders) == len(names)
    assert max(len(folder.encode()) for folder in folders) <= 255
