"""Whether `assert_bound` gives the same verdict again and again, with the other cores busy."""

import statistics
import subprocess
import sys
import time

from bench.known_cases import KNOWN, Known
from bench.output import print_table
from graphcost.workers.pool import available_cores

REPEATS = 20
# It churns through memory, so it takes the shared caches as well as a core.
LOAD = "import random\nwhile True: sorted(random.random() for _ in range(10**6))"


def _row(name: str, case: Known) -> tuple[str, ...]:
    right, times = 0, []
    for _ in range(REPEATS):
        start = time.perf_counter()
        right += case.is_right()
        times.append(time.perf_counter() - start)
    return (
        name.partition(",")[0],
        f"{case.bound} ({'true' if case.is_true else 'false'})",
        "time" if case.is_timed else "steps",
        f"{right}/{REPEATS}",
        f"{statistics.median(times):.1f} s",
        f"{max(times):.1f} s",
    )


def run() -> None:
    others = max(available_cores() - 1, 1)
    loads = [subprocess.Popen([sys.executable, "-c", LOAD]) for _ in range(others)]
    try:
        rows = [_row(name, case) for name, case in KNOWN.items()]
    finally:
        for load in loads:
            load.kill()
            load.wait()
    print_table(("function", "claim", "judged by", "right", "median", "slowest"), rows)
