# The checked settings, and the code that each rule depends on.

import os
import sys
from functools import cache
from pathlib import Path

# A checkout runs its own package, installed or not; so do the jobs that it starts.
SOURCE = (Path(workflow.snakefile).parent / "../../../src").resolve()
if (SOURCE / "mesoscale").is_dir():
    sys.path.insert(0, str(SOURCE))
    search_path = [str(SOURCE), os.environ.get("PYTHONPATH")]
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, search_path)))

try:
    from mesoscale.core.errors import MesoscaleError
    from mesoscale.pipeline import compat, launch
    from mesoscale.pipeline.code_digest import code_digest
    from mesoscale.pipeline.config import resolve_config
    from mesoscale.pipeline.experiments import experiments
    from mesoscale.pipeline.locations import WORKFLOW_ROOT as ROOT
    from mesoscale.pipeline.logins import without_logins
except ModuleNotFoundError as error:
    if error.name == "fcntl":
        sys.exit("The workflow needs Linux or macOS. On Windows, run it under WSL.")
    package = SOURCE.parent if SOURCE.is_dir() else "git+URL"
    sys.exit(f"{error}. Install mesoscale beside Snakemake: pip install '{package}'")

# --directory moves the output, but a path is still meant from where it was typed.
TYPED_IN = [Path(os.environ.get("PWD", "."))] if compat.output_was_moved(workflow) else []
FOLDERS = [*TYPED_IN, Path.cwd()]
try:
    launch.prepare(workflow, globals(), FOLDERS)
    SETTINGS = resolve_config(config, ROOT, FOLDERS, compat.is_main_process(workflow))
except MesoscaleError as error:
    sys.exit(without_logins(str(error)))  # one line, where an exception would bring a traceback

EXPERIMENTS = experiments(SETTINGS)
ENVIRONMENT = str(ROOT / "envs/mesoscale.yaml")
PUBLISHED = ROOT / "resources/published"


def code(script, *without):
    """As a parameter, reruns a rule when a module that its script uses changes."""
    return lambda wildcards: script_digest(script, *without)


@cache
def script_digest(script, *without):
    return code_digest(ROOT / "scripts" / f"{script}.py", without=without)


def run_description(wildcards):
    from mesoscale.pipeline.provenance import describe_run

    return describe_run(SETTINGS, ROOT, openflights.CHECKSUMS)
