"""Hosts on a network of their own, made of namespaces, which share the machine's files.

The first host holds the bridge, and the others lie within its process namespace. It lasts while a
pipe from this process is open, so that nothing outlives the tests, however they end.
"""
import os
import shutil
import signal
import subprocess
from contextlib import ExitStack, contextmanager

import pytest

PATH = os.environ["PATH"] + ":/usr/sbin"
NETWORK = "10.0.0.0/24"
LOCAL = "/dev/shm"  # Each host has its own.
SPACES = ["--net", "--uts", "--ipc", "--mount", "--pid"]
# The first process of a host. The last line keeps it a shell, which collects the orphans.
INIT = f"""
echo "$1" >/proc/sys/kernel/hostname
mount --bind "$2/hosts" /etc/hosts
mount --bind "$2/nsswitch.conf" /etc/nsswitch.conf
mount -t tmpfs local {LOCAL}
ip link set lo up
echo ready
cat
exit
"""


def only_child(pid):
    return int(subprocess.check_output(["pgrep", "-P", str(pid)]))


class Host:
    def __init__(self, name, address, folder, within=None):
        self.name, self.address = name, address
        self.process = subprocess.Popen(
            [*(within.enter if within else []), "unshare", *SPACES, "--fork", "--mount-proc",
             "bash", "-ec", INIT, "init", name, folder],
            env={"PATH": PATH}, text=True, start_new_session=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if (said := self.process.stdout.readline()) != "ready\n":
            pytest.skip("namespaces cannot be made (a chroot must be a mount point): "
                        + said + self.process.communicate()[0])
        self.init = only_child(only_child(self.process.pid) if within else self.process.pid)
        # The words that run a command on this host.
        self.enter = ["nsenter", f"--target={self.init}", *SPACES, "--root", "--wd"]

    def ip(self, *commands):
        done = subprocess.run(["nsenter", f"--target={self.init}", "--net", "ip", "-batch", "-"],
                              input="\n".join(commands), env={"PATH": PATH}, text=True,
                              capture_output=True)
        if done.returncode != 0:
            pytest.skip("a private network cannot be made: " + done.stderr)

    def kill(self):
        """Ends every process of the host at once."""
        os.kill(self.init, signal.SIGKILL)

    def close(self):
        self.process.communicate()


@contextmanager
def private_hosts(folder, names):
    """The hosts by their names."""
    for program in ("unshare", "nsenter", "mount", "ip", "pgrep"):
        if not shutil.which(program, path=PATH):
            pytest.skip(f"hosts cannot be made without {program} (util-linux, iproute2, procps)")
    if os.geteuid() != 0:
        pytest.skip("namespaces can be made only by root")
    addresses = {name: NETWORK.replace("0/24", str(i)) for i, name in enumerate(names, 1)}
    (folder / "hosts").write_text("127.0.0.1 localhost\n" + "".join(
        f"{address} {name}\n" for name, address in addresses.items()))
    (folder / "nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files\n")
    with ExitStack() as stack:
        first = Host(names[0], addresses[names[0]], folder)
        stack.callback(first.close)
        first.ip("link add name hub type bridge", f"address add {first.address}/24 dev hub",
                 # A bridge would take the address of a port, and lose it with that host.
                 "link set dev hub address 02:00:00:00:00:01 up")
        hosts = {first.name: first}
        for name in names[1:]:
            host = hosts[name] = Host(name, addresses[name], folder, within=first)
            stack.callback(host.close)
            first.ip(f"link add name {name} type veth peer name eth0 netns {host.init}",
                     f"link set dev {name} master hub up")
            host.ip(f"address add {host.address}/24 dev eth0", "link set dev eth0 up")
        yield hosts
