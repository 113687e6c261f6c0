"""Bad settings are refused before any job runs, in one line that names the key."""

import pytest
import yaml
from workflow_runs import REPOSITORY

from mesoscale.core.errors import MesoscaleError
from mesoscale.pipeline.config import resolve_config


def resolve(text):
    return resolve_config(yaml.safe_load(text), REPOSITORY, [REPOSITORY])


@pytest.mark.parametrize(
    ("setting", "key"),
    [
        ("restart=3", "restart"),
        ("inertia=[0,-1]", "inertia"),
        ("benchmarks={mus: [1.5]}", "benchmarks.mus"),
    ],
)
def test_the_command_refuses_in_one_line(fresh, setting, key):
    run = fresh.run("--config", setting, fails=True)
    [line] = [line for line in run.output.splitlines() if not line.startswith("Using workflow")]
    assert line.startswith(f"Config error at '{key}': ")
    assert not (fresh.folder / "results").exists()


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("benchmarks: {realisations: 2}", "benchmarks.realisations"),
        ("benchmarks: {lfr: {max_degre: 2}}", "benchmarks.lfr.max_degre"),
        ("benchmarks: {families: [er]}", "benchmarks.families"),
        ("benchmarks: {mus: []}", "benchmarks.mus"),
        ("benchmarks: {mus: [.nan]}", "benchmarks.mus"),
        ("benchmarks: {nodes: 1001}", "benchmarks"),
        ("benchmarks: {avg_degrees: [60]}", "benchmarks"),
        ("benchmarks: 3", "benchmarks"),
        ("restarts: 0", "restarts"),
        ("restarts: 2.5", "restarts"),
        ("seed: abc", "seed"),
        ("seed: true", "seed"),
        ("inertia: null", "inertia"),
        ("openflights: {required: maybe}", "openflights.required"),
        ("figures: {formats: [jpg]}", "figures.formats"),
        ("figures: {map: {method: RW-x}}", "figures.map.method"),
        ("networks: {a: {file: missing.gml}}", "networks.a.file"),
        ("networks: {a/b: {file: README.md}}", "networks.a/b"),
    ],
)
def test_the_key_is_named(text, key):
    with pytest.raises(MesoscaleError) as error:
        resolve(text)
    assert str(error.value).startswith(f"Config error at '{key}': ")
    assert "\n" not in str(error.value)


def test_nested_command_line_values_get_their_types():
    config = resolve("{benchmarks: {realizations: '5'}, openflights: {required: 'false'}}")
    assert config["benchmarks"]["realizations"] == 5
    assert config["openflights"]["required"] is False
