# The checked settings, and the code that each rule depends on.

import os
import sys
from functools import cache
from pathlib import Path

# A checkout runs its own package, installed or not; so do the jobs that it starts.
SOURCE = Path(workflow.current_basedir.get_path_or_uri(secret_free=True), "../../../src").resolve()
if (SOURCE / "mesoscale").is_dir():
    sys.path.insert(0, str(SOURCE))
    search_path = [str(SOURCE), os.environ.get("PYTHONPATH")]
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, search_path)))

from mesoscale.core.errors import MesoscaleError
from mesoscale.pipeline.locations import WORKFLOW_ROOT as ROOT
from mesoscale.pipeline import handover, launch
from mesoscale.pipeline.code_digest import code_digest
from mesoscale.pipeline.config import resolve_config
from mesoscale.pipeline.experiments import experiments
from mesoscale.pipeline.logins import without_logins

# --directory moves the output, but a path is still meant from where it was typed.
TYPED_IN = [Path(os.environ.get("PWD", "."))] if workflow.overwrite_workdir else []
FOLDERS = [*TYPED_IN, Path.cwd()]
try:
    launch.prepare(workflow, config, FOLDERS, lambda job: job.rule.module_globals is globals())
    SETTINGS = resolve_config(config, ROOT, FOLDERS, workflow.is_main_process)
except MesoscaleError as error:
    sys.exit(without_logins(str(error)))  # one line, where an exception would bring a traceback
# Only now, since a mistyped setting may still hold a password.
handover.hand_over_config_as_a_file(workflow)

EXPERIMENTS = experiments(SETTINGS)
ENVIRONMENT = str(ROOT / "envs/mesoscale.yaml")
PUBLISHED = ROOT / "resources/published"


def code(script):
    """As a parameter, reruns a rule when a module that its script uses changes."""
    return lambda wildcards: script_digest(script)


@cache
def script_digest(script, without=None):
    return code_digest(ROOT / "scripts" / f"{script}.py", without=without)


def run_description(wildcards):
    from mesoscale.pipeline.provenance import describe_run

    return describe_run(SETTINGS, ROOT, openflights.CHECKSUMS)
