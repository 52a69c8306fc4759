"""Shows a run's progress in a terminal, a notebook or a log."""
from __future__ import annotations

import shutil
import sys
import time
from typing import Callable


class Progress:
    """`wanted` is true for a display, false for silence, or a function that takes each line."""

    def __init__(self, wanted: bool | Callable[[str], None]) -> None:
        self._wanted = wanted
        # A notebook colours the standard error as a fault.
        notebook = type(sys.stdout).__module__.startswith("ipykernel")
        self._stream = sys.stdout if notebook else sys.stderr
        self._redraws = notebook or self._stream.isatty()
        self._drawn = ""
        self._start = time.monotonic()
        self._next_logged = 5.0
        if not callable(wanted):
            self.show("starting")

    def show(self, line: str) -> None:
        if callable(self._wanted):
            self._wanted(line)
        elif self._redraws:
            line = line[:shutil.get_terminal_size().columns - 1]  # One that wraps is not redrawn.
            if line != self._drawn:
                self._write("\r" + line.ljust(len(self._drawn)))
            self._drawn = line
        elif (elapsed := time.monotonic() - self._start) >= self._next_logged:
            self._next_logged = elapsed + min(max(elapsed / 5, 5), 300)
            self._write(f"[{elapsed:.0f} s] {line}\n")

    def end(self, text: str = "") -> None:
        """Puts the text in place of the line of progress."""
        if self._drawn:
            self._write("\r" + " " * len(self._drawn) + "\r")
            self._drawn = ""
        if text:
            self._write(text + "\n")

    def _write(self, text: str) -> None:
        if self._wanted and not callable(self._wanted):
            self._stream.write(text)
            self._stream.flush()
