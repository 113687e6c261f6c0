"""Runs the workflow by each route through conda, and compares with this interpreter's run.

    .venv/bin/python tests/cluster/conda_routes.py SCRATCH

Needs conda on PATH, or micromamba, which then installs it. Only conda-forge is used.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from compared_runs import CHECKOUT, MESOSCALE, check, run, same_tables

CONDARC = """\
channels: [conda-forge]
default_channels: []
channel_priority: strict
pkgs_dirs: [{scratch}/packages]
register_envs: false
number_channel_notices: 0
"""
WORK = ["results/tables/ring.csv", "results/provenance.json", "--cores=1"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scratch", type=Path, help="for environments and results; no spaces")
    scratch = parser.parse_args().scratch.resolve()
    scratch.mkdir(parents=True, exist_ok=True)
    provide_conda(scratch)
    plain, activated, deployed = (scratch / name for name in ("plain", "activated", "deployed"))
    run([*MESOSCALE, *WORK], plain)

    environment = scratch / "environment"
    if not environment.exists():
        definition = f"--file={CHECKOUT}/envs/mesoscale.yaml"
        run(["conda", "env", "create", definition, f"--prefix={environment}"], scratch)
    inside = ["conda", "run", f"--prefix={environment}"]
    run([*inside, "snakemake", f"--snakefile={CHECKOUT}/Snakefile", *WORK], activated, None)

    deployment = ["--sdm=conda", f"--conda-prefix={scratch}/of-jobs"]
    run([*MESOSCALE, *WORK, *deployment], deployed)
    [of_jobs] = scratch.glob("of-jobs/*/bin/python")

    # The jobs' environment lacks the package, and has to find the launcher's.
    run([*inside, "pip", "install", "--no-deps", CHECKOUT], scratch, None)
    installed = scratch / "installed"
    run([*inside, "mesoscale", "results/provenance.json", "-c1", *deployment], installed, None)

    checks = [
        same_tables(plain, activated),
        same_tables(plain, deployed),
        records_python(plain, sys.executable),
        records_python(activated, environment / "bin/python"),
        records_python(deployed, of_jobs),
        records_python(installed, of_jobs),
    ]
    sys.exit(not all(checks))


def provide_conda(scratch):
    (scratch / "condarc").write_text(CONDARC.format(scratch=scratch))
    os.environ["CONDARC"] = str(scratch / "condarc")
    if shutil.which("conda"):
        return
    base = scratch / "conda"
    if not base.exists():
        channel = ["--override-channels", "--channel=conda-forge"]
        run(["micromamba", "create", "--yes", f"--prefix={base}", *channel, "conda"], scratch)
    os.environ["PATH"] = f"{base}/condabin{os.pathsep}{os.environ['PATH']}"


def records_python(folder, interpreter):
    recorded = json.loads((folder / "results/provenance.json").read_text())["python"]
    actual = subprocess.check_output([interpreter, "--version"], text=True).split()[1]
    return check(recorded == actual, f"{folder.name}: ran on Python {actual}, records {recorded}")


if __name__ == "__main__":
    main()
