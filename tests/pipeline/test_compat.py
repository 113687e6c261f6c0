"""Runs under a Snakemake whose private parts have other names, and who may touch those parts."""

import re
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import snakemake
from workflow_runs import REPOSITORY

GRAPH = "results/graphs/ring.npz"
CLUSTER = (
    *("--profile=generic", "--cluster-generic-submit-cmd=sh", "--retries=0"),
    "--seconds-between-status-checks=1",
)
PUBLIC_MODULES = {
    "snakemake.iocontainers",
    "snakemake.utils",
    "snakemake_interface_logger_plugins.base",
    "snakemake_interface_logger_plugins.common",
}
PRIVATE_USE = re.compile(
    r"(?:^\s*(?:from|import) |import_module\(.|sys\.modules\W+(?:get\W+)?)(snakemake[\w.]*)"
    r"|(?<![\w./])(workflow\.(?!snakefile\b)\w+)",
    re.MULTILINE,
)


@pytest.fixture
def renaming(fresh, tmp_path):
    """Gives a study whose Snakemake and plugins work as ever, with these names changed all over."""

    def renaming(*names):
        pattern, found = re.compile(rf"\b({'|'.join(names)})\b"), set()

        def copy(source, target):
            text = Path(source).read_text(encoding="utf-8") if source.endswith(".py") else ""
            found.update(matches := pattern.findall(text))
            if matches:
                Path(target).write_text(pattern.sub(r"\1_renamed", text), encoding="utf-8")
            else:
                Path(target).symlink_to(source)

        later = tmp_path / "later release"
        for package in Path(snakemake.__file__).parents[1].glob("snakemake*/__init__.py"):
            shutil.copytree(str(package.parent), later / package.parent.name, copy_function=copy)
        assert found == set(names)
        variables = {"PYTHONPATH": f"{later}:{fresh.checkout / 'src'}"}
        return replace(fresh, variables=variables, verbose=False)

    return renaming


def losses(run):
    return re.findall(r"^mesoscale: (.*)\. Snakemake differs", run.output, re.MULTILINE)


def assert_each_told_once(run, phrases):
    assert {p: sum(p in loss for loss in losses(run)) for p in phrases} == dict.fromkeys(phrases, 1)
    assert len(losses(run)) == len(phrases)
    assert "Traceback" not in run.output


@pytest.mark.parametrize(
    "lost",
    [
        {
            "overwrite_workdir": "with --directory",
            "execution_settings": "--report needs",
            "_prefix_replacements": "prefix: is not refused",
            "config_args": "read as YAML",
            "avail_rulename": "name your target",
            "scheduling_settings": "most of a core",
            "update_needrun": "use --forceall",
            "_write_locks": "--unlock",
            "_parsed_default_resources": "2024-22",
            "register_plugin": "own output",
        },
        {"lock_type": "--unlock", "args_to_api": "give --cores", "executor_plugin": "no closing"},
    ],
    ids=["names", "parameters and the command"],
)
def test_a_run_goes_on_and_says_once_what_is_lost(renaming, lost):
    run = renaming(*lost).run(GRAPH, "flights")
    assert "graphs/ring.npz" in run.written
    assert_each_told_once(run, lost.values())


def test_a_name_that_is_missed_only_while_planning_does_not_stop_the_run(renaming):
    run = renaming("targetjobs").run(GRAPH)
    assert "Finished 1 job in" in run.output
    assert_each_told_once(run, ["use --forceall", "do not name the results"])


def test_a_cluster_run_goes_on_without_what_only_helps(renaming):
    run = renaming("get_job_wildcards", "query_job_status", "get_appdirs").run(GRAPH, *CLUSTER)
    assert run.written == {"graphs/ring.npz"}
    assert_each_told_once(run, ["very long name", "somebody cancels", "packaged profile"])


def test_without_quoting_a_cluster_run_stops_and_a_local_one_loses_nothing(renaming):
    study = renaming("base64_encode")
    refused = study.run(GRAPH, *CLUSTER, fails=True)
    [line] = refused.output.splitlines()
    assert "a shell on the cluster would run" in line
    assert not refused.written
    local = study.run(GRAPH)
    assert (local.written, losses(local)) == ({"graphs/ring.npz"}, [])


def test_quoting_that_has_its_old_names_but_no_effect_stops_a_cluster_run(fresh, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "from snakemake_interface_executor_plugins import utils\n"
        "utils.format_cli_pos_arg = lambda value, **_: str(value)\n"
    )
    study = replace(fresh, variables={"PYTHONPATH": f"{tmp_path}:{fresh.checkout / 'src'}"})
    assert "quotes in another way" in study.run(GRAPH, *CLUSTER, fails=True).output


def test_not_knowing_the_executor_counts_as_a_cluster(renaming):
    run = renaming("executor_plugin", "format_cli_value").run(GRAPH, "--dry-run", fails=True)
    assert "a shell on the cluster would run" in run.output.splitlines()[-1]


def test_a_run_that_cannot_be_told_from_its_jobs_stops(renaming):
    [line] = renaming("is_main_process").run(GRAPH, "--dry-run", fails=True).output.splitlines()
    assert "cannot be told from its jobs" in line


def test_a_login_that_cannot_be_hidden_stops_the_run(renaming, server):
    source = server.url.replace("://", "://ann:sesame@")
    study = replace(renaming("overwrite_config"), program=(sys.executable, "-m", "snakemake"))
    arguments = [f"--snakefile={study.checkout}/Snakefile", "--config"]
    output = study.run(*arguments, f"openflights={{source: '{source}'}}", fails=True).output
    assert "the login in openflights.source would be shown" in output.splitlines()[-1]
    assert "sesame" not in output


def private_uses(file):
    uses = {"".join(use) for use in PRIVATE_USE.findall(file.read_text(encoding="utf-8"))}
    return {(file.name, use) for use in uses - PUBLIC_MODULES}


def test_only_one_file_touches_the_private_parts():
    patterns = ("src/**/*.py", "scripts/**/*.py", "workflow/**/*.smk", "workflow/Snakefile")
    files = {file for pattern in (*patterns, "Snakefile") for file in REPOSITORY.glob(pattern)}
    compat = REPOSITORY / "src/mesoscale/pipeline/compat.py"
    assert {"snakemake.io", "snakemake.workflow", "workflow.check"} <= {
        use for _, use in private_uses(compat)
    }
    assert set().union(*map(private_uses, files - {compat})) == set()
