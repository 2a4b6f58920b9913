"""Times code that cannot be counted, in a way that survives a busy machine.

It reads CPU time, and keeps each call's least time, since interference only ever adds.
"""

import functools
import gc
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from graphcost.workloads.operations import Call


@functools.cache
def _finest_clock() -> Callable[[], float]:
    """CPU time, except on systems that keep it only to the scheduler's tick."""
    readings = {time.process_time() for _ in range(1000)}
    return time.process_time if len(readings) > 20 else time.perf_counter


@dataclass
class Point:
    """One size of one series. Each sample makes the same calls afresh."""

    least: list[float] = field(default_factory=list)  # seconds, for each call of the script

    def sample(self, script: Iterable[Call]) -> None:
        times, now = [], _finest_clock()
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            for function, args in script:
                now()  # set-up has pushed the clock's own code out of the caches
                start = now()
                result = function(*args)
                times.append(max(now() - start, 1e-9))
                del result
        finally:
            if was_collecting:
                gc.enable()
        self.least = list(map(min, self.least or times, times))
