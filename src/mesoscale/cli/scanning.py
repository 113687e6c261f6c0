"""One network from its file to its results: read, scan, write."""

import json
from pathlib import Path

from mesoscale.api.scan import Scan
from mesoscale.cli.worker import Answer, Reading, Remark, Stage, Task, Tell
from mesoscale.core.parallel import most_threads
from mesoscale.core.progress import compilation_announced
from mesoscale.formats.account import account
from mesoscale.formats.folders import STAMP
from mesoscale.formats.inputs import read_entry, with_companions
from mesoscale.pipeline.config import resolve_config
from mesoscale.pipeline.experiments import experiments, network_request
from mesoscale.pipeline.locations import WORKFLOW_ROOT
from mesoscale.pipeline.provenance import save_provenance
from mesoscale.views import folder  # noqa: F401 (imported while the collector is still off)
from mesoscale.views.result import Result
from mesoscale.views.summary import summary_lines


def scan_file(task: Task, tell: Tell) -> Answer:
    config = resolve_config({"networks": {task.name: task.entry}}, WORKFLOW_ROOT, [Path.cwd()])
    entry = config["networks"][task.name]
    tell(Stage("Reading"))
    network = with_companions(read_entry(entry), entry)
    tell(Reading(account(network), network.about.warnings))
    with compilation_announced(lambda notice: tell(Remark(notice))):
        tell(Stage("Scanning", 0))
        scan = Scan(
            network,
            network_request(config, task.name, experiments(config)),
            threads=min(task.cores, most_threads(network.adjacency.nnz)),
            progress=lambda share: tell(Stage("Scanning", share)),
            scratch=task.staged,
        )
        tell(Stage("Choosing the levels"))
        findings = scan.findings()
        tell(Stage("Writing the files"))
        stamp = scan.write(task.staged, title=task.name) / STAMP
    save_provenance(stamp, json.loads(stamp.read_bytes()) | {"network": entry})
    return Answer(summary_lines(Result(task.name, network, findings)))
