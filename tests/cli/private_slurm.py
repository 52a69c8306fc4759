"""A SLURM cluster of one node, on loopback, with all its files in one folder."""
import os
import re
import shutil
import socket
import subprocess
from contextlib import ExitStack, contextmanager

import pytest
from interrupting import wait_until

PATH = os.environ["PATH"] + ":/usr/sbin"
CONFIGURATION = """
ClusterName=graze
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.sock
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=test Nodes=ALL State=UP
"""


class Slurm:
    def __init__(self, folder):
        self.environment = {
            **{name: value for name, value in os.environ.items()
               if not name.startswith(("SLURM", "SBATCH"))},
            "PATH": PATH, "SLURM_CONF": str(folder / "slurm.conf")}

    def __call__(self, *command, cwd=None, check=True, **variables):
        done = subprocess.run(command, env={**self.environment, **variables}, cwd=cwd, text=True,
                              capture_output=True, timeout=120)
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout.strip()

    def job(self, number):
        return dict(re.findall(r"(\w+)=(\S*)", self("scontrol", "show", "job", number)))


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


@contextmanager
def private_slurm(folder):
    skip_unless_possible()
    slurm = Slurm(folder)
    host = socket.gethostname().partition(".")[0]
    (folder / "slurm.conf").write_text(
        CONFIGURATION.format(host=host, ports=free_ports(), folder=folder))
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    with ExitStack() as stack:
        log = stack.enter_context(open(folder / "daemons.log", "w"))
        daemons = []

        def start(*command):
            daemon = subprocess.Popen(command, env=slurm.environment, stdout=log, stderr=log)
            daemons.append(stack.enter_context(daemon))
            stack.callback(daemon.terminate)

        def one_has_died():
            return any(daemon.poll() is not None for daemon in daemons)

        def wait_for(condition):
            wait_until(lambda: one_has_died() or condition())
            if one_has_died():
                pytest.skip("SLURM did not start: " + (folder / "daemons.log").read_text()[-500:])

        start("munged", "--foreground", "--force", f"--socket={folder}/munge.sock",
              *(f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")))
        wait_for((folder / "munge.sock").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_for(lambda: slurm("sinfo", "--noheader", "--format=%T", check=False) == "idle")
        stack.callback(slurm, "scancel", "--partition=test", check=False)
        yield slurm
