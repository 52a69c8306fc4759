"""SLURM clusters with all their files in one folder: one node on loopback, or several hosts."""
import os
import re
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager

import pytest
from interrupting import wait_until
from private_hosts import LOCAL, NETWORK, PATH, private_hosts

CONFIGURATION = """
ClusterName=graze
SlurmUser=root
AuthInfo=socket={folder}/munge.sock
StateSaveLocation={folder}/state
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdSpoolDir={local}/spool
SlurmdPidFile={local}/slurmd.pid
TmpFS={local}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
BatchStartTimeout=120
MailProg=/bin/true
{hosts}
PartitionName=test Nodes=ALL Default=YES State=UP
"""
ONE_NODE = """
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
"""
ENDED = ("COMPLETED", "FAILED", "TIMEOUT", "CANCELLED")


class Slurm:
    def __init__(self, folder, enter=(), **variables):
        self.folder, self.enter = folder, enter
        self.environment = {
            **{name: value for name, value in os.environ.items()
               if not name.startswith(("SLURM", "SBATCH", "SRUN", "SALLOC", "GRAZE_"))},
            "PATH": PATH, "SLURM_CONF": str(folder / "slurm.conf"),
            "OMPI_MCA_pml": "ob1", "OMPI_MCA_mpi_yield_when_idle": "1", **variables}

    def run(self, *command, cwd=None, **variables):
        """The finished process."""
        return subprocess.run([*self.enter, "env", "-C", cwd or self.folder, *command],
                              env={**self.environment, **variables}, stdin=subprocess.DEVNULL,
                              text=True, capture_output=True, timeout=600)

    def __call__(self, *command, check=True, **options):
        done = self.run(*command, **options)
        assert done.returncode == 0 or not check, done.stdout + done.stderr
        return done.stdout.strip()

    def job(self, number):
        return dict(re.findall(r"(\w+)=(\S*)", self("scontrol", "show", "job", number)))

    def finish(self, number):
        """SLURM's record of the job once it has ended."""
        def ended():
            time.sleep(0.1)
            job = self.job(number)
            if job["JobState"] == "PENDING" and job["Reason"] == "BeginTime":
                # SLURM would hold a requeued job for two minutes. It must not start again within
                # the second in which it ended.
                time.sleep(1.1)
                self("scontrol", "update", f"JobId={number}", "StartTime=now", check=False)
            return job["JobState"] in ENDED and job

        return wait_until(ended, seconds=900)


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, \
            socket.create_server(("127.0.0.1", 0)) as two:
        return one.getsockname()[1], two.getsockname()[1]


def skip_unless_possible():
    for program in ("munged", "slurmctld", "slurmd", "sbatch"):
        if not shutil.which(program, path=PATH):
            pytest.skip(f"SLURM cannot be started without {program} (slurm-wlm, munge)")
    if os.geteuid() != 0:
        pytest.skip("SLURM can be started only by root")


def configure(slurm, hosts, local):
    folder = slurm.folder
    text = CONFIGURATION.format(folder=folder, hosts=hosts, local=local)
    version = int(re.search(r"\d+", slurm("slurmd", "-V"))[0])
    if version < 25:
        # With --export, a job would be held if a login took more than 2 s.
        text += "GetEnvTimeout=120\n"
    (folder / "slurm.conf").write_text(text)
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    if version >= 24:
        # It would ask systemd for a control group, even with no plug-in that uses one.
        (folder / "cgroup.conf").write_text("CgroupPlugin=disabled\n")


def start_daemons(slurm, nodes, stack):
    """`nodes` has the words that run a command on each node."""
    folder, daemons = slurm.folder, []

    def start(*command):
        with open(folder / "daemons.log", "a") as log:
            daemon = subprocess.Popen(command, env=slurm.environment, stdin=subprocess.DEVNULL,
                                      stdout=log, stderr=log)
        daemons.append(stack.enter_context(daemon))
        stack.callback(daemon.terminate)

    def one_has_died():
        return any(daemon.poll() is not None for daemon in daemons)

    def wait_for(condition):
        wait_until(lambda: one_has_died() or condition())
        if one_has_died():
            pytest.skip("SLURM did not start: " + (folder / "daemons.log").read_text()[-500:])

    start(*slurm.enter, "munged", "--foreground", "--force", f"--socket={folder}/munge.sock",
          *(f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")))
    wait_for((folder / "munge.sock").exists)
    start(*slurm.enter, "slurmctld", "-D")
    for enter in nodes:
        start(*enter, "slurmd", "-D")
    wait_for(lambda: slurm("sinfo", "--noheader", "--format=%T", check=False) == "idle")


@contextmanager
def private_slurm(folder):
    skip_unless_possible()
    slurm = Slurm(folder, TMPDIR=str(folder), OMPI_MCA_btl="self,vader")
    host = socket.gethostname().partition(".")[0]
    configure(slurm, ONE_NODE.format(host=host, ports=free_ports()), local=folder)
    with ExitStack() as stack:
        start_daemons(slurm, [()], stack)
        stack.callback(slurm, "scancel", "--partition=test", check=False)
        yield slurm


@contextmanager
def private_cluster(folder, names):
    """The cluster, and its nodes by name. Ranks talk by TCP."""
    skip_unless_possible()
    with ExitStack() as daemons, private_hosts(folder, ["head", *names]) as nodes:
        head = nodes.pop("head")
        slurm = Slurm(folder, head.enter, TMPDIR=LOCAL, OMPI_MCA_btl="self,tcp",
                      OMPI_MCA_btl_tcp_if_include=NETWORK)
        lines = [f"NodeName={node.name} NodeAddr={node.address} CPUs=4 RealMemory=8000"
                 for node in nodes.values()]
        configure(slurm, "\n".join([f"SlurmctldHost=head({head.address})", *lines]), local=LOCAL)
        start_daemons(slurm, [node.enter for node in nodes.values()], daemons)
        yield slurm, nodes
