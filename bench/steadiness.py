"""Whether `assert_bound` gives the same verdict again and again, with the other cores busy."""

import statistics
import time

from bench.known_cases import KNOWN, Known
from bench.output import print_table
from bench.processes import busy_cores

REPEATS = 20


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
    with busy_cores(spare=1):
        rows = [_row(name, case) for name, case in KNOWN.items()]
    print_table(("function", "claim", "judged by", "right", "median", "slowest"), rows)
