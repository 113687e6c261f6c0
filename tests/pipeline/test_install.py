"""The package, installed into a new environment. These tests download its dependencies."""

import shutil
import subprocess
import sys
import venv
from dataclasses import replace

import pandas as pd
import pytest
from workflow_runs import REPOSITORY, Study, clean_environment, copy_product, write_two_cliques

from mesoscale.pipeline.provenance import provenance_rows

pytestmark = pytest.mark.downloads


def call(*command, cwd=None):
    result = subprocess.run(
        command, cwd=cwd, env=clean_environment(), capture_output=True, encoding="utf-8"
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.strip()


def pip_install(environment, *arguments):
    venv.create(environment, symlinks=True)
    call(sys.executable, "-m", "pip", "--python", environment, "install", *arguments)


def site_packages(environment):
    return next(environment.glob("lib/python*/site-packages"))


@pytest.fixture(scope="session")
def repository(built_once, checkout):
    def commit(folder):
        copy_product(checkout, folder)
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        call("git", "init", cwd=folder)
        call("git", "add", ".", cwd=folder)
        call("git", *identity, "commit", "--no-gpg-sign", "--message", "Test", cwd=folder)

    return built_once("repository", commit)


@pytest.fixture(scope="session")
def from_wheel(built_once, repository):
    def install(folder):
        # By way of a source archive, which has to carry the revision too.
        call(sys.executable, "-m", "build", "--outdir", folder / "dist", repository)
        [wheel] = folder.glob("dist/*.whl")
        pip_install(folder, wheel, "--constraint", REPOSITORY / "envs/requirements.txt")

    return built_once("installé from wheel", install)


@pytest.fixture
def from_git_url(from_wheel, repository, tmp_path):
    folder = tmp_path / "from git"
    pip_install(folder, "--no-deps", f"git+{repository.as_uri()}")
    # The dependencies are borrowed; the environment's own package comes first on its path.
    borrowed = f"import sys; sys.path.append({str(site_packages(from_wheel))!a})\n"
    (site_packages(folder) / "dependencies.pth").write_text(borrowed)
    return folder


@pytest.mark.parametrize(("kind", "target"), [("from_wheel", "study"), ("from_git_url", "ring")])
def test_the_command_runs_in_an_empty_folder(
    kind, target, request, repository, reference, tmp_path
):
    environment = request.getfixturevalue(kind)
    # Saves compiling the kernel again, which the test of read-only folders does.
    for entry in reference.checkout.glob("src/**/*.nbc"):
        shutil.copy(
            entry, site_packages(environment) / entry.relative_to(reference.checkout / "src")
        )
    command = environment / "bin/mesoscale"
    assert str(environment) in call(command, "--help")
    study = Study(tmp_path / "empty", repository, (command,), {"PYTHONPATH": ""})
    # A later --configfile replaces the earlier one, and several merge.
    files = ["--configfile", "config/quick.yaml", "small grid.yaml"]
    study.run(target, *files, settings={"store_r": []})
    assert study.contents("results/tables/*").items() <= reference.contents("results/*/*").items()
    rows = provenance_rows(study.folder / "results/provenance.json")
    assert rows["Code revision"] == call("git", "rev-parse", "HEAD", cwd=repository)

    study = replace(study, folder=tmp_path / "own network")
    cliques = write_two_cliques(study.folder / "mine.csv")
    assert not study.run("--config", "network=mine.csv").written_in("tables/")
    found = pd.read_csv(study.folder / "results/networks/mine/communities.csv")
    assert set(found.groupby("community").node.agg(frozenset)) == cliques
    assert rows["Code revision"] in study.text("results/networks/mine/report.html")
    call(command, "mine.csv", "--output", "short", cwd=study.folder)
    assert study.text("short/communities.csv") == study.text(
        "results/networks/mine/communities.csv"
    )


def test_a_module_from_a_repository_uses_the_installed_package(from_wheel, repository, tmp_path):
    """As snakedeploy and the workflow catalog set it up."""
    commit = call("git", "rev-parse", "HEAD", cwd=repository)
    (tmp_path / "Snakefile").write_text(
        "module mesoscale:\n"
        f"    snakefile: gitfile({str(repository)!r}, 'workflow/Snakefile', commit={commit!r})\n"
        "    config: config\n"
        "use rule * from mesoscale\n"
    )
    study = Study(tmp_path, repository, (from_wheel / "bin/snakemake",), {"PYTHONPATH": ""})
    assert study.run("results/graphs/ring.npz").written == {"graphs/ring.npz"}
