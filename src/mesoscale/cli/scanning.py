"""One network from its file to its results: the steps of scripts/network, in one process."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from mesoscale.choosing.analysis import check_request
from mesoscale.choosing.kinds import analysis_of
from mesoscale.cli.worker import Answer, Reading, Remark, Stage, Task, Tell
from mesoscale.core.compiling import compilation_announced
from mesoscale.core.findings import Findings
from mesoscale.core.partition import in_table_order
from mesoscale.engines.interface import Job
from mesoscale.engines.sweep import sweep
from mesoscale.formats.loading import describe, read_entry
from mesoscale.formats.network import Network
from mesoscale.formats.stored.description import Description, save_description
from mesoscale.formats.stored.findings import save_findings
from mesoscale.pipeline.config import resolve_config
from mesoscale.pipeline.experiments import Config, experiments
from mesoscale.pipeline.locations import COMMAND_STAMP, WORKFLOW_ROOT
from mesoscale.pipeline.names import NETWORK_PREFIX
from mesoscale.pipeline.provenance import describe_run, provenance_rows, save_provenance
from mesoscale.pipeline.resources import most_threads
from mesoscale.pipeline.spilling import spilled
from mesoscale.views.exports import write_tables
from mesoscale.views.page import write_page
from mesoscale.views.plots import write_figures
from mesoscale.views.result import described_result
from mesoscale.views.summary import summary_lines


def scan_file(task: Task, tell: Tell) -> Answer:
    settings = resolve_config({"networks": {task.name: task.entry}}, WORKFLOW_ROOT, [Path.cwd()])
    tell(Stage("Reading"))
    stamp = task.staged / COMMAND_STAMP
    _write_stamp(stamp, settings, task.name)
    network, description = _read(settings["networks"][task.name])
    save_description(task.staged / "stored/description.npz", description)
    tell(Reading(description.reading, description.warnings))

    with compilation_announced(lambda notice: tell(Remark(notice))):
        findings = _find(network, settings, task, tell)
        tell(Stage("Writing the tables"))
        save_findings(task.staged / "stored/findings.npz", findings)
        result = described_result(task.name, network.adjacency, description, findings)
        result = replace(result, provenance=provenance_rows(stamp, task.name))
        write_tables(result, task.staged)
        tell(Stage("Drawing the report"))
        figures = settings["figures"]
        write_figures(result, task.staged, figures["formats"], figures["dpi"])
        write_page(result, task.staged / "report.html")
    stamp.touch()  # newer than the results, as the workflow must find it
    return Answer(summary_lines(result))


def _write_stamp(path: Path, settings: Config, name: str) -> None:
    run = {"time": datetime.now().astimezone().isoformat(), "network": settings["networks"][name]}
    save_provenance(path, describe_run(settings, WORKFLOW_ROOT, {}) | run)


def _read(entry: Config) -> tuple[Network, Description]:
    network = read_entry(entry)
    description = describe(network, entry)
    return replace(network, links=network.adjacency), description  # frees the list of edges


def _find(network: Network, settings: Config, task: Task, tell: Tell) -> Findings:
    own = settings | settings["networks"][task.name]
    choose, clusters, adjacency = own["choose"], own.get("clusters"), network.adjacency
    threads = min(task.cores, most_threads(adjacency.nnz))
    check_request(adjacency, choose, clusters)
    experiment = experiments(settings)[NETWORK_PREFIX + task.name]
    advance = _advancing("Scanning", len(experiment.methods), tell)
    job = Job(
        adjacency,
        experiment.settings,
        threads=threads,
        advance=advance,
        correlations=network.correlations,
    )
    partitions = in_table_order(spilled(sweep(job, experiment.methods), task.staged))
    tell(Stage("Choosing the levels"))
    analysis = analysis_of(
        adjacency, network.correlation_matrix, partitions, experiment.settings, threads
    )
    return analysis.findings(choose, clusters)


def _advancing(title: str, total: float, tell: Tell) -> Callable[[float], None]:
    done, lock = 0.0, threading.Lock()

    def advance(amount: float) -> None:
        nonlocal done
        with lock:
            done += amount
            tell(Stage(title, min(done / total, 1)))

    advance(0)
    return advance
