"""envs/ and the citation are in step with pyproject.toml. envs/update_pins.sh rewrites the pins."""

import re
import tomllib
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from workflow_runs import REPOSITORY

PROJECT = tomllib.loads((REPOSITORY / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = {
    "requirements.txt": ["cluster", "extensions", "formats"],
    "requirements-test.txt": ["cluster", "extensions", "formats", "test"],
}


def lines(name):
    return (REPOSITORY / "envs" / name).read_text(encoding="utf-8").splitlines()


def applies(requirement, **platform):
    return not requirement.marker or requirement.marker.evaluate({"extra": "", **platform})


def pinned_versions(name, **platform):
    pins = [pin for pin in map(Requirement, lines(name)) if applies(pin, **platform)]
    return {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in pins}


def unmet(requirements, versions):
    return [
        str(wanted)
        for wanted in filter(applies, map(Requirement, requirements))
        if not (version := versions.get(canonicalize_name(wanted.name)))
        or not wanted.specifier.contains(version, prereleases=True)
    ]


@pytest.mark.parametrize("name", EXTRAS)
def test_every_line_is_an_exact_pin_and_none_names_an_index(name):
    assert [
        line for line in lines(name) if not re.fullmatch(r"[\w.-]+==[\w.]+( ; .+)?", line)
    ] == []


@pytest.mark.parametrize("name", EXTRAS)
@pytest.mark.parametrize("python", ["3.11.0", "3.13.0"])
def test_the_pins_meet_pyproject(name, python):
    extras = [entry for extra in EXTRAS[name] for entry in PROJECT["optional-dependencies"][extra]]
    versions = pinned_versions(name, python_full_version=python)
    assert unmet([*PROJECT["dependencies"], *extras], versions) == []


def test_the_pins_need_nothing_unpinned():
    versions = pinned_versions("requirements.txt")
    assert unmet([r for name in versions for r in metadata.requires(name) or []], versions) == []


def test_the_tests_run_on_the_pins_of_users():
    assert (
        pinned_versions("requirements.txt").items()
        <= pinned_versions("requirements-test.txt").items()
    )


def test_the_conda_environment_has_the_same_pins():
    python, pip, packages = yaml.safe_load("\n".join(lines("mesoscale.yaml")))["dependencies"]
    assert (python, pip) == (f"python={PROJECT['requires-python'].removeprefix('>=')}", "pip")
    assert packages == {"pip": lines("requirements.txt")}


def test_the_citation_has_this_version():
    citation = yaml.safe_load((REPOSITORY / "CITATION.cff").read_text(encoding="utf-8"))
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])
