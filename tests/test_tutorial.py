"""The tutorial, followed from top to bottom in an empty folder."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest
from workflow_runs import REPOSITORY, clean_environment

TEXT = (REPOSITORY / "docs/tutorial.md").read_text("utf-8")


def run_command(line):
    program, *arguments = shlex.split(line)
    assert program == "mesoscale"
    command = [sys.executable, "-m", "mesoscale.cli", *arguments]
    environment = clean_environment(PYTHONPATH=REPOSITORY / "src")
    return subprocess.check_output(command, env=environment, encoding="utf-8")


@pytest.mark.slow
def test_the_tutorial_shows_what_happens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(\w+)\n(.*?)```", TEXT, re.DOTALL)
    assert {language for language, _ in blocks} == {"sh", "text", "pycon"}
    names, screen = {}, ""
    for language, block in blocks:
        if language == "sh":
            screen = "".join(map(run_command, block.splitlines()))
        elif language == "text":
            assert block in screen
        else:
            session = doctest.DocTestParser().get_doctest(block, names, "tutorial", None, None)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names = session.globs
