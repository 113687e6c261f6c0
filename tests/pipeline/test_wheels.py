"""./run says at once where a pin has no wheel."""

import runpy
import shutil

import pytest
from workflow_runs import REPOSITORY

WHEELS = runpy.run_path(str(REPOSITORY / "envs/wheels.py"))
System, announce = WHEELS["System"], WHEELS["announce_source_builds"]
PINS = (REPOSITORY / "envs/requirements.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    "system", [System((3, 13), "x86_64", glibc=(2, 28)), System((3, 11), "arm64", macos=(15, 1))]
)
def test_nothing_is_compiled_on_a_usual_system(system, capsys):
    assert announce(PINS, system) == ["connection-pool"]
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        (System((3, 11), "x86_64", glibc=(2, 17)), "old glibc"),
        (System((3, 12), "x86_64", macos=(15, 0)), "Intel Mac"),
    ],
)
def test_a_hopeless_build_is_refused(system, cause):
    with pytest.raises(SystemExit, match=cause):
        announce(PINS, system)


@pytest.mark.parametrize(
    ("system", "package"),
    [
        (System((3, 14), "x86_64", glibc=(2, 36)), "immutables"),
        (System((3, 12), "arm64", macos=(14, 6)), "infomap"),
    ],
)
def test_a_small_build_is_announced_and_needs_its_compiler(system, package, monkeypatch, capsys):
    monkeypatch.setattr(shutil, "which", lambda name: f"/usr/bin/{name}")
    assert package in announce(PINS, system)
    assert f"{package} has no wheel" in capsys.readouterr().err
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(SystemExit, match="not on PATH"):
        announce(PINS, system)
