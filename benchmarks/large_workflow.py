"""The workflow from a text file to the report, with each job's time and peak memory.

`python benchmarks/large_workflow.py lfr-1000000-15-0.4 --cores 2 --into FOLDER`
"""

import argparse
import re
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from command import CHECKOUT
from networks import load
from scipy import sparse

INTERVAL = 0.5


def watch(process: psutil.Popen) -> dict[str, list[float]]:
    """For each job, its peak bytes and the seconds for which it was seen."""
    jobs: dict[str, list[float]] = defaultdict(lambda: [0, 0])
    while process.poll() is None:
        with suppress(psutil.Error, OSError, TypeError):
            for one in [process, *process.children(recursive=True)]:
                script = re.search(r"\.(\w+)\.py$", one.cmdline()[-1] if one.cmdline() else "")
                job = jobs[script[1] if script else "snakemake"]
                job[:] = max(job[0], _peak(one)), job[1] + INTERVAL * bool(script or one == process)
        time.sleep(INTERVAL)
    if process.returncode:
        sys.exit("The workflow failed.")
    return jobs


def _peak(process: psutil.Process) -> int:
    """Linux keeps the high-water mark. Elsewhere a brief peak can be missed."""
    status = Path(f"/proc/{process.pid}/status")
    mark = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return 1024 * int(mark[1]) if mark else process.memory_info().rss


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network")
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--cores", default="2")
    parser.add_argument("--into", type=Path, required=True, help="an empty folder for the results")
    options = parser.parse_args()
    options.into.mkdir(parents=True, exist_ok=True)
    edges = np.column_stack(sparse.triu(load(options.network, options.folder)[0]).nonzero())
    file = options.into.resolve() / "edges.csv"
    pd.DataFrame(edges, columns=["source", "target"]).to_csv(file, index=False)
    command = [sys.executable, "-m", "snakemake", "networks", "--quiet", "--cores", options.cores]
    command += ["--snakefile", str(CHECKOUT / "Snakefile"), "--config", f"network={file}"]
    run = psutil.Popen(command, cwd=options.into, stdout=subprocess.DEVNULL)
    for name, (peak, seconds) in watch(run).items():
        print(f"{name}: {seconds:.0f} s, {peak / 1e9:.2f} GB")
    for path in sorted((options.into / "results").rglob("*")):
        if path.stat().st_size > 1e6:
            print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")
