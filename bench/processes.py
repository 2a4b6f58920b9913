"""Runs a command, and reads its wall time and the memory of all its processes."""

import contextlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import psutil

from graphcost.workers.pool import available_cores

ROOT = Path(__file__).parents[1]
GRAPHCOST = (sys.executable, "-m", "graphcost")
# It churns through memory, so it takes the shared caches as well as a core.
LOAD = "import random\nwhile True: sorted(random.random() for _ in range(10**6))"


class Finished(NamedTuple):
    seconds: float
    megabytes: float
    out: str


def _resident(process: psutil.Popen) -> int:
    total = 0
    with contextlib.suppress(psutil.Error):
        for each in (process, *process.children(recursive=True)):
            total += each.memory_info().rss
    return total


def run_command(*command: object, status: int = 0) -> Finished:
    with tempfile.TemporaryFile("w+") as out:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen([*map(str, command)], stdout=out, cwd=ROOT)
        while process.poll() is None:
            peak = max(peak, _resident(process))
            with contextlib.suppress(psutil.TimeoutExpired):
                process.wait(0.25)  # seldom, since looking takes time from the command
        seconds = time.perf_counter() - start
        if process.returncode != status:
            raise subprocess.CalledProcessError(process.returncode, [*map(str, command)])
        out.seek(0)
        return Finished(seconds, peak / 1e6, out.read())


@contextlib.contextmanager
def busy_cores(spare: int) -> Iterator[None]:
    count = max(available_cores() - spare, 1)
    loads = [subprocess.Popen([sys.executable, "-c", LOAD]) for _ in range(count)]
    try:
        yield
    finally:
        for load in loads:
            load.kill()
            load.wait()
