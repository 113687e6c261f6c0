"""What the command shows of the workflow, and how the two share a network's folder."""

import re
import subprocess
from dataclasses import replace

import pandas as pd
from terminal import Terminal
from workflow_runs import clean_environment, write_two_cliques


def test_the_command_writes_the_workflows_files_and_does_not_mislead_it(fresh):
    def command(*arguments):
        environment = clean_environment(PYTHONPATH=fresh.checkout / "src")
        subprocess.run([*fresh.program, *arguments], cwd=fresh.folder, env=environment, check=True)

    write_two_cliques(fresh.folder / "ties.csv")
    folder, settings = "results/networks/ties", {"restarts": 10, "networks": {"ties": "ties.csv"}}
    run = replace(fresh, verbose=False).run(settings=settings)
    assert run.output.splitlines()[-1] == f"Report: {fresh.folder / folder}/report.html"
    kinds = ("*.csv", "*.graphml", "*.html", "stored/*.npz")
    made = {kind: fresh.contents(f"{folder}/{kind}") for kind in kinds}

    command("ties.csv")
    assert {kind: fresh.contents(f"{folder}/{kind}") for kind in kinds} == made

    command("ties.csv", "--methods", "RW")
    assert fresh.contents(f"{folder}/*.csv") != made["*.csv"]
    run = fresh.run(f"{folder}/scales.csv", settings=settings)
    assert set(run.jobs) == {"describe_network", "choose_scale", "network_tables"}
    assert fresh.contents(f"{folder}/*.csv") == made["*.csv"]
    assert set(fresh.run("--dry-run", settings=settings).jobs) == {"network_report", "all"}


def test_the_study_ends_with_its_headline_even_if_nothing_was_left_to_do(finished):
    finished = replace(finished, verbose=False)
    lines = finished.run().output.splitlines()
    verdicts = pd.read_csv(finished.folder / "results/tables/reproduction.csv")["verdict"]
    assert len(lines) < 20
    assert f"{(verdicts == 'reproduced').sum():9}  reproduced, of " in "\n".join(lines)
    assert "reduced grid" in lines[-2]
    assert lines[-1] == f"Report: {finished.folder}/results/report.html"


def test_a_dry_run_is_a_summary(fresh):
    output = replace(fresh, verbose=False).run("--dry-run").output
    assert len(output.splitlines()) < 20
    assert "build_lfr (4)" in output
    total = int(re.match(r"A run would start (\d+) jobs", output)[1])
    assert sum(map(int, re.findall(r"^ +(\d+)  ", output, re.M))) == total


def test_a_failure_stays_on_the_screen_and_the_status_line_does_not(fresh):
    fresh.folder.mkdir()
    (fresh.folder / "bad.csv").write_text("source,target,weight\na,b,1\nb,c,heavy\n")
    command = [*fresh.program, "results/graphs/network-bad.npz", "--config", "network=bad.csv"]
    environment = clean_environment(PYTHONPATH=fresh.checkout / "src")
    with Terminal(command, cwd=fresh.folder, env=environment) as terminal:
        terminal.read()
        assert terminal.process.wait() == 1
    assert "0 of 1 job done after " in terminal.written
    assert not any("of 1 job" in line for line in terminal.screen)
    assert re.match("Error: .*bad.csv, line 3", terminal.screen[0])
    assert terminal.screen.count("Error in rule read_network:") == 1
    assert terminal.screen[-2].startswith("Failed after")
    log = fresh.folder / terminal.screen[-1].removeprefix("Complete log: ")
    assert "localrule read_network:" in log.read_text()
