"""Runs the quick study and a large network on a two-node SLURM, and compares with local runs.

    sudo .venv/bin/python tests/cluster/two_node_slurm.py SCRATCH OPENFLIGHTS [-- ARGUMENTS]

One job is killed, and another hangs until its time is up. Needs Debian's slurm-wlm, slurmdbd,
mariadb-server, munge and iproute2. The daemons keep their files in SCRATCH and stop at the end.
"""

import argparse
import json
import signal
import sys
import threading
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from compared_runs import MESOSCALE, check, run, same_tables
from scratch_slurm import ACCOUNT, CORES, NODES, PARTITION, call, enter_namespaces, two_node_slurm

# Live in a shell, and too long for a folder once the SLURM plugin has repeated it.
NETWORK_FILE = (
    "Bob's $5 `date` 大規模な共著関係の網目構造を二台の計算機で調べるための試験用資料一式.csv"
)
PROFILES = {
    "slurm": [
        *("--default-resources", f"slurm_account={ACCOUNT}", f"slurm_partition={PARTITION}"),
        "--slurm-status-command=sacct",
        "--slurm-init-seconds-before-status-checks=2",
    ],
    "generic": [
        f"--cluster-generic-submit-cmd=sbatch --parsable -A {ACCOUNT} -p {PARTITION} "
        "-c {threads} --mem {resources.mem_mb} --time {resources.runtime} --output logs/%j.out",
        "--cluster-generic-cancel-cmd=scancel",
    ],
}


def main():
    options = parse_options()
    enter_namespaces()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    scratch = options.scratch.resolve()
    if scratch.exists():
        sys.exit(f"{scratch} exists; choose a new folder.")
    scratch.mkdir(parents=True)
    commands = {
        part: [*MESOSCALE, *options.arguments, f"--cores={CORES}", *PARTS[part](options, scratch)]
        for part in options.parts
    }
    profile = [f"--profile={options.profile}", *PROFILES[options.profile]]
    profile += ["--jobs=2", "--seconds-between-status-checks=2"]
    # Without a status command, the generic profile cannot learn of a job's death.
    faults = {"CANCELLED": kill, "TIMEOUT": hang} if options.profile == "slurm" else {}

    with two_node_slurm(scratch / "state"):
        with inflicting(faults.values()):
            for part, command in commands.items():
                (scratch / f"{part} on SLURM/slurm").mkdir(parents=True)  # hides no profile
                run([*command, *profile], scratch / f"{part} on SLURM")
        # A network's jobs follow one another, so only the study is sure to need both nodes.
        nodes_needed = len(NODES) if "study" in commands else 1
        checks = check_accounting(faults, nodes_needed, scratch / "sacct.txt")
    for part, command in commands.items():
        run(command, scratch / f"local {part}")
        checks.append(same_tables(scratch / f"local {part}", scratch / f"{part} on SLURM"))
    sys.exit(not all(checks))


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scratch", type=Path, help="a new folder, with no spaces in its path")
    parser.add_argument("openflights", type=Path, help="a folder with airports.dat and routes.dat")
    parser.add_argument("arguments", nargs="*", help="for Snakemake, after --")
    parser.add_argument("--profile", choices=PROFILES, default="slurm")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--nodes", type=int, default=100_000, help="of the network")
    return parser.parse_intermixed_args()


def study(options, scratch):
    source = json.dumps(str(options.openflights.resolve()))
    flights = f"openflights={{source: {source}, required: true}}"
    return ["--configfile", "config/quick.yaml", "--config", flights]


def network(options, scratch):
    """100 groups, with ten edges at a node, of which a fifth may lead anywhere."""
    random = np.random.default_rng(0)
    sources = np.repeat(np.arange(options.nodes), 5)
    anywhere = random.integers(options.nodes // 100 * 100, size=sources.size)
    in_group = anywhere - anywhere % 100 + sources % 100
    targets = np.where(random.random(sources.size) < 0.2, anywhere, in_group)
    edges = np.column_stack([sources, targets])
    np.savetxt(scratch / NETWORK_FILE, edges, "%d", ",", header="source,target", comments="")
    return ["--config", f"network={scratch / NETWORK_FILE}", "network_methods=[RW-inf,Diff-inf]"]


PARTS = {"study": study, "network": network}


def kill(job):
    call("scancel", "--signal=KILL", job)


def hang(job):
    call("scancel", "--signal=STOP", "--full", job)
    call("scontrol", "update", f"JobId={job}", "TimeLimit=1")


@contextmanager
def inflicting(faults):
    """Each fault strikes the next optimiser job that is seen at work."""
    waiting, struck, over = list(faults), set(), threading.Event()

    def watch():
        while waiting and not over.wait(1):
            at_work = call("squeue", "--noheader", "--steps", "--format=%i").split()
            for line in call("squeue", "--noheader", "--format=%i %k").splitlines():
                job, _, comment = line.partition(" ")
                if (
                    waiting
                    and "optimise" in comment
                    and f"{job}.0" in at_work
                    and job not in struck
                ):
                    struck.add(job)
                    waiting.pop(0)(job)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        over.set()
        watcher.join()


def check_accounting(faults, nodes_needed, record):
    every_job = ["sacct", "--noheader", "--parsable2", "--starttime=now-1days"]
    fields = "JobID,State,NodeList,AllocCPUS,ReqMem,MaxRSS,Timelimit,TotalCPU,Comment"
    record.write_text(call(*every_job, f"--format={fields}"))
    lines = call(*every_job, "--allocations", "--format=State,NodeList,Account,Partition")
    jobs = [line.split("|") for line in lines.splitlines()]
    states = Counter(job[0].split()[0] for job in jobs)
    nodes = Counter(job[1] for job in jobs if job[0] == "COMPLETED")
    return [
        check(states == {"COMPLETED": nodes.total(), **dict.fromkeys(faults, 1)}, dict(states)),
        check(len(nodes) >= nodes_needed, f"completed on {dict(nodes)}"),
        check(all(job[2:] == [ACCOUNT, PARTITION] for job in jobs), "account and partition"),
    ]


if __name__ == "__main__":
    main()
