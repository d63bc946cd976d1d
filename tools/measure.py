"""Runs one script in a process of its own, and reports what that cost."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass
class Cost:
    status: int
    error: str
    seconds: float
    cpu_seconds: float
    mebibytes: float


def limit_cpu() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def measure(command: list[str], script: Iterable[str]) -> Cost:
    """The script comes in pieces, because a child's peak memory starts at that of its parent."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as source, tempfile.TemporaryFile() as errors:
        source.writelines(script)
        source.flush()
        start = time.monotonic()
        null = subprocess.DEVNULL
        child = subprocess.Popen([*command, source.name], stdin=null, stdout=null, stderr=errors, preexec_fn=limit_cpu)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        error = errors.readline(200).decode(errors="replace").strip()
    return Cost(child.returncode, error, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
