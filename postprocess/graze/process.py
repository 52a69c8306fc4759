"""Runs the program, listens to it, and sees that it never outlives the call."""
from __future__ import annotations

import codecs
import os
import pty
import re
import select
import signal
import subprocess
import time
import tty
from contextlib import ExitStack, suppress
from typing import Callable, Mapping, Sequence

from .errors import GrazeError

# Each signal, with the seconds that it gets to work. USR1 is the one that launchers pass on, so
# that the ranks save their work. It is sent every second, since a launcher that has no ranks yet
# drops it. On TERM a launcher kills its ranks.
_STOPPING = ((signal.SIGUSR1, 60), (signal.SIGTERM, 3))
# Its input ends without a line only if Python dies.
_GUARD = 'read -r _ || for _ in $(seq 60); do kill -USR1 "$0" 2>/dev/null || exit; sleep 1; done'
# Progress is a line that is redrawn, or under a launcher one that starts with the time so far.
_PIECE = re.compile(r"\r(?P<drawn>[^\r\n]*?)\x1b\[K|\[[\d.]+ (?:s|min|h)\] (?P<logged>.*)\n"
                    r"|(?P<line>.*)\n")


class Process:
    """`lines` has all that the program has said, other than its progress."""

    def __init__(self, on_progress: Callable[[str], None]) -> None:
        self.lines: list[str] = []
        self._on_progress = on_progress
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._unread = ""

    def run(self, words: Sequence[str], environment: Mapping[str, str]) -> int:
        """The exit status. Any exception, such as Ctrl-C's, first stops the program."""
        # The guard goes last: a notebook's restart interrupts Python, and then kills it.
        with ExitStack() as guarded, ExitStack() as stack:
            self._terminal, far_end = pty.openpty()
            stack.callback(os.close, self._terminal)
            try:
                tty.setraw(far_end)
                # In its own session Ctrl-C does not reach it: mpirun would kill the ranks.
                self._child = subprocess.Popen(words, env=environment, stdin=subprocess.DEVNULL,
                                               stdout=far_end, stderr=far_end,
                                               start_new_session=True)
                stack.callback(self._stop)
            except OSError as error:
                raise GrazeError(f"cannot start {words[0]}: {error.strerror}") from None
            finally:
                os.close(far_end)
            guard = subprocess.Popen(["/bin/sh", "-c", _GUARD, str(self._child.pid)],
                                     stdin=subprocess.PIPE, start_new_session=True)
            guarded.callback(guard.communicate, b"\n")
            self._listen(float("inf"))
        return self._child.returncode

    def _listen(self, seconds: float) -> None:
        """Until the program has ended and all its words are read, or for so long."""
        deadline = time.monotonic() + seconds
        waiting = select.poll()
        waiting.register(self._terminal, select.POLLIN)
        while time.monotonic() < deadline:
            ended = self._child.poll() is not None
            data = b""
            if waiting.poll(100):
                with suppress(OSError):  # Nobody holds the far end any more.
                    data = os.read(self._terminal, 1 << 16)
            if data:
                self._take(self._decoder.decode(data))
            elif ended:
                self._take("\n" if self._unread else "")
                return
            else:
                time.sleep(0.005)

    def _take(self, text: str) -> None:
        self._unread += text
        while piece := _PIECE.match(self._unread):
            self._unread = self._unread[piece.end():]
            if piece["line"] is not None:
                self.lines.append(piece["line"])
            elif progress := piece["drawn"] or piece["logged"]:
                self._on_progress(progress)

    def _stop(self) -> None:
        self._on_progress = lambda _: None
        for number, seconds in _STOPPING:
            with suppress(KeyboardInterrupt):  # Ctrl-C again goes on to the next signal.
                for _ in range(seconds):
                    if self._child.poll() is not None:
                        return
                    self._child.send_signal(number)
                    self._listen(1)
        # The ranks have process groups of their own, but are in the program's session.
        for process in map(int, filter(str.isdigit, os.listdir("/proc"))):
            with suppress(OSError):
                if os.getsid(process) == self._child.pid:
                    os.kill(process, signal.SIGKILL)
        self._child.wait()
