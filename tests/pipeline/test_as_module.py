"""The workflow as the catalog deploys it, and as a module of somebody else's."""

import shutil
import sys
from dataclasses import replace

import pytest

MODULE = """
module mesoscale:
    snakefile: {snakefile!r}
    config: config

use rule * from mesoscale {renaming}
"""
OWN_RULE = """
rule mine:
    output: "mine.txt"
    shell: "touch {output}"
"""
EITHER_SNAKEFILE = pytest.mark.parametrize("snakefile", ["Snakefile", "workflow/Snakefile"])
# What Snakemake's --verbose says if it limits the rate of jobs.
LIMITED = "Submitting maximum"


@pytest.fixture
def plain(fresh):
    fresh.folder.mkdir()
    return replace(fresh, program=(sys.executable, "-m", "snakemake"), variables={"PYTHONPATH": ""})


def write_host(study, snakefile="workflow/Snakefile", renaming="", before="", after=""):
    module = MODULE.format(snakefile=str(study.checkout / snakefile), renaming=renaming)
    (study.folder / "Snakefile").write_text(before + module + after, encoding="utf-8")


def test_the_catalogs_snakefile_plans_what_the_top_one_does(plain):
    top, catalogs = (
        plain.run("--dry-run", f"--snakefile={plain.checkout / name}").jobs
        for name in ("Snakefile", "workflow/Snakefile")
    )
    assert catalogs == top
    assert {"all", "study_report"} <= set(top)


@pytest.mark.parametrize(
    ("snakefile", "prefix"),
    [("workflow/Snakefile", ""), ("workflow/Snakefile", "study_"), ("Snakefile", "study_")],
)
def test_a_host_without_rules_plans_the_study(plain, snakefile, prefix):
    write_host(plain, snakefile, renaming=prefix and f"as {prefix}*")
    assert {f"{prefix}all", f"{prefix}study_report"} <= set(plain.run("--dry-run").jobs)


@EITHER_SNAKEFILE
@pytest.mark.parametrize("place", ["before", "after"])
def test_the_hosts_first_rule_stays_its_default(plain, snakefile, place):
    write_host(plain, snakefile, "as study_*", **{place: OWN_RULE})
    assert plain.run("--dry-run").jobs == {"mine": 1}


def test_a_module_closes_with_its_notice_and_drops_the_idle_rate_limit(plain):
    handlers = "onstart:\n    print('host', 'starts')\nonsuccess:\n    print('host', 'ends')\n"
    write_host(plain, before=handlers)
    output = plain.run("flights", "--verbose").output
    assert "The flights part was left out" in output.rpartition("(100%) done")[2]
    assert LIMITED not in output
    assert "host starts" in output
    assert "host ends" in output


def test_a_rate_limit_that_the_user_chose_stays(plain):
    write_host(plain, after=OWN_RULE)
    assert f"{LIMITED} 5 " in plain.run("--verbose", "--max-jobs-per-timespan=5/1s").output


@pytest.mark.parametrize(
    ("missing", "in_checkout", "hint"),
    [
        ("mesoscale", False, "pip install git+URL"),
        ("psutil", True, "pip install '{checkout}'"),
        ("fcntl", True, "WSL"),
    ],
)
def test_a_missing_package_is_told_in_one_line(plain, missing, in_checkout, hint):
    if not in_checkout:
        shutil.copytree(plain.checkout / "workflow", plain.folder / "fetched/workflow")
        plain = replace(plain, checkout=plain.folder / "fetched")
    refusal = (
        "import sys\n"
        "class Finder:\n"
        "    def find_spec(name, *_):\n"
        f"        if name == {missing!r}:\n"
        "            raise ModuleNotFoundError(f'No module named {name!r}', name=name)\n"
        "sys.meta_path.insert(0, Finder)\n"
        f"sys.modules.pop({missing!r}, None)\n"
    )
    write_host(plain, before=refusal)
    [line] = plain.run("--dry-run", fails=True).output.splitlines()
    assert hint.format(checkout=plain.checkout) in line


def test_planning_needs_only_what_the_catalogs_linter_has(plain, tmp_path):
    for library in ("scipy", "numba", "networkx", "matplotlib"):
        (tmp_path / f"{library}.py").write_text(f"raise ImportError('no {library}')")
    bare = replace(plain, variables={"PYTHONPATH": tmp_path})
    run = bare.run("--dry-run", "--snakefile", str(plain.checkout / "workflow/Snakefile"))
    assert run.jobs["optimise"] and run.jobs["study_report"]
