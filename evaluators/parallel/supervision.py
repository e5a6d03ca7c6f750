"""Running another program within a limit on its CPU time, and leaving nothing behind."""

from __future__ import annotations

import contextlib
import functools
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import psutil

from evaluators.parallel import janitor
from evaluators.running import Stop
from primitives.errors import InputError

MAX_OUTPUT_BYTES = 2 << 30
# A program that sleeps or waits uses no CPU time, so the clock on the wall limits it too.
WALL_FACTOR = 4
WALL_MARGIN = 1.0
_FIRST_PAUSE, _LONGEST_PAUSE = 0.001, 0.025


class Ending(NamedTuple):
    """`code` is negative for a signal, and None if the program had to be stopped."""

    code: int | None
    seconds: float


class Supervisor:
    """Runs one program at a time. `folder` is scratch space that lasts as long as this process."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="satsynth-"))
        self.output = self.folder / "output"
        self.errors = self.folder / "errors"
        reading, self._janitor = os.pipe()
        subprocess.run(
            [sys.executable, "-I", "-S", janitor.__file__, self.folder],
            stdin=reading,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            check=True,
        )
        os.close(reading)

    def run(self, command: Sequence[str], seconds: float, stop: Stop | None = None) -> Ending:
        with self.output.open("wb") as output, self.errors.open("wb") as errors:
            try:
                process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=errors,
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
        try:
            self._tell_janitor(process.pid)
            return self._await(process, seconds, stop)
        finally:
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            self._tell_janitor(0)

    def _tell_janitor(self, group: int) -> None:
        with contextlib.suppress(BrokenPipeError):
            os.write(self._janitor, b"%d\n" % group)

    def _await(self, process: subprocess.Popen[bytes], seconds: float, stop: Stop | None) -> Ending:
        deadline = time.monotonic() + WALL_FACTOR * seconds + WALL_MARGIN
        pause, used = _FIRST_PAUSE, 0.0
        while True:
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)
            ended, status, usage = os.wait4(process.pid, os.WNOHANG)
            if ended:
                process.returncode = os.waitstatus_to_exitcode(status)
                return Ending(process.returncode, max(used, usage.ru_utime + usage.ru_stime))
            used = _cpu_seconds(process.pid)
            if used >= seconds or time.monotonic() >= deadline or (stop is not None and stop()):
                return Ending(None, used)
            if self.output.stat().st_size + self.errors.stat().st_size > MAX_OUTPUT_BYTES:
                raise InputError(f"it printed more than {MAX_OUTPUT_BYTES >> 30} GB")


def _cpu_seconds(pid: int) -> float:
    """Of a process with all its descendants, running or ended."""
    total = 0.0
    with contextlib.suppress(psutil.Error):
        root = psutil.Process(pid)
        for member in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                times = member.cpu_times()
                total += times.user + times.system + times.children_user + times.children_system
    return total


@functools.cache
def supervisor() -> Supervisor:
    return Supervisor()
