"""A SLURM with two nodes and an accounting database, cut off from the machine's network.

The controller and each node have a network namespace and a host name of their own, and all files
lie in one folder.
"""

import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

# Snakemake would read the first as a subtraction, and the second as a function.
ACCOUNT, PARTITION = "2024-22", "all"
CORES = 2
NODES = {"node1": "192.0.2.11", "node2": "192.0.2.12"}
HOSTS = {"localhost": "127.0.0.1", "login": "192.0.2.1", **NODES}
IN_NAMESPACE = "MESOSCALE_SLURM_NAMESPACE"
SLURM_CONF = """\
ClusterName=scratch
SlurmctldHost=login
SlurmUser=root
AuthInfo=socket={state}/munge.socket
StateSaveLocation={state}
SlurmdSpoolDir={state}/%n
SlurmctldPidFile={state}/slurmctld.pid
SlurmdPidFile={state}/%n.pid
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=login
AccountingStoragePass={state}/munge.socket
AccountingStorageEnforce=associations
AccountingStoreFlags=job_comment
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherParams=OverMemoryKill
JobAcctGatherFrequency=task=5
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
KillWait=5
MinJobAge=3600
NodeName=node[1-2] CPUs={cores} RealMemory=8000
PartitionName={partition} Nodes=ALL LLN=YES MaxTime=INFINITE State=UP
"""
SLURMDBD_CONF = """\
DbdHost=login
SlurmUser=root
AuthInfo=socket={state}/munge.socket
PidFile={state}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
"""


def enter_namespaces():
    """Starts this program again inside them."""
    if os.geteuid() != 0:
        sys.exit("The daemons and their namespaces need root.")
    if IN_NAMESPACE not in os.environ:
        os.environ[IN_NAMESPACE] = "1"
        os.execvp("unshare", ["unshare", "--net", "--uts", "--mount", sys.executable, *sys.argv])


@contextmanager
def two_node_slurm(state):
    _configure(state)
    with ExitStack() as daemons:

        def start(name, *command):
            return daemons.enter_context(_daemon(command, state / f"{name}.log"))

        files = [f"--{kind}-file={state}/munge.{kind}" for kind in ("key", "pid", "seed")]
        socket = f"--socket={state}/munge.socket"
        call("mungekey", "--create", f"--keyfile={state}/munge.key")
        start("munged", "munged", "--foreground", "--force", socket, *files)
        wait_for("MUNGE:", "munge", "--no-input", socket)

        database = ["--no-defaults", "--user=root", f"--datadir={state}/database"]
        socket = f"--socket={state}/database.socket"
        call("mariadb-install-db", *database)
        start("mariadbd", "mariadbd", *database, socket, "--skip-grant-tables")
        wait_for("mysqld is alive", "mariadb-admin", "--no-defaults", socket, "ping")
        start("slurmdbd", "slurmdbd", "-D")
        wait_for("Cluster", "sacctmgr", "--parsable", "list", "cluster")
        for entry in ("cluster scratch", f"account {ACCOUNT}", f"user root account={ACCOUNT}"):
            call("sacctmgr", "--immediate", "add", *entry.split())

        start("slurmctld", "slurmctld", "-D")
        for node in NODES:
            # It waits for its end of the cable, which needs the namespace to exist.
            boot = (
                f"hostname {node}; until ip link set eth0 up; do sleep 0.2; done;"
                f"ip link set lo up; ip address add {HOSTS[node]}/24 dev eth0; exec slurmd -D"
            )
            process = start(node, "unshare", "--net", "--uts", "sh", "-c", boot)
            _connect(node, process.pid)
        idle = ["2 idle\n", "sinfo", "--noheader", "--format=%D %T"]
        wait_for(*idle)
        try:
            yield
        finally:
            call("scancel", f"--partition={PARTITION}")
            wait_for(*idle)


def _configure(state):
    for folder in ("etc", *NODES):
        (state / folder).mkdir(parents=True)
    values = {"state": state, "cores": CORES, "partition": PARTITION}
    (state / "etc/slurm.conf").write_text(SLURM_CONF.format(**values))
    (state / "etc/slurmdbd.conf").touch(0o600)
    (state / "etc/slurmdbd.conf").write_text(SLURMDBD_CONF.format(**values))
    (state / "hosts").write_text("".join(f"{ip} {host}\n" for host, ip in HOSTS.items()))
    call("mount", "--bind", state / "etc", "/etc/slurm")
    call("mount", "--bind", state / "hosts", "/etc/hosts")
    call("hostname", "login")
    for command in (
        "link set lo up",
        "link add switch up type bridge",
        f"address add {HOSTS['login']}/24 dev switch",
    ):
        call("ip", *command.split())


def _connect(node, process_id):
    wait_for(node, "nsenter", f"--target={process_id}", "--uts", "hostname")
    cable = f"link add {node} up master switch type veth peer name eth0 netns {process_id}"
    call("ip", *cable.split())


@contextmanager
def _daemon(command, log):
    with log.open("w") as output:
        # In a session of its own, Ctrl-C does not stop it before its jobs are cancelled.
        process = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def call(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def wait_for(answer, *command):
    deadline = time.monotonic() + 120
    while not subprocess.run(command, capture_output=True, text=True).stdout.startswith(answer):
        if time.monotonic() > deadline:
            sys.exit(f"{command[0]} did not answer {answer!r}; see the daemons' logs.")
        time.sleep(0.5)
