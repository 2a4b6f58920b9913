"""Times code that cannot be counted, in a way that survives a busy machine.

It reads CPU time, visits the sizes in turn so that a slow spell touches them all, and keeps each
call's least time, since interference only ever adds.
"""

import functools
import gc
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from graphcost.workloads.operations import Call

FEWEST_ROUNDS = 3
MOST_ROUNDS = 30
FEWEST_RUNGS = 5


@functools.cache
def _finest_clock() -> Callable[[], float]:
    """CPU time, except on systems that keep it only to the scheduler's tick."""
    readings = {time.process_time() for _ in range(1000)}
    return time.process_time if len(readings) > 20 else time.perf_counter


@dataclass
class Point:
    """One size of one series. `script` makes its calls afresh each time."""

    script: Callable[[], Iterable[Call]]
    least: list[float] = field(default_factory=list)  # seconds, for each call of the script

    def sample(self) -> None:
        times, now = [], _finest_clock()
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            for function, args in self.script():
                now()  # set-up has pushed the clock's own code out of the caches
                start = now()
                result = function(*args)
                times.append(max(now() - start, 1e-9))
                del result
        finally:
            if was_collecting:
                gc.enable()
        self.least = list(map(min, self.least or times, times))


def climb(points: Iterator[Point], seconds: float) -> list[Point]:
    """Sample ever larger points, set-up included, while the next should take under `seconds`."""
    climbed, previous, start = [], 0.0, time.process_time()
    for point in points:
        point.sample()
        climbed.append(point)
        spent, start = time.process_time() - start, time.process_time()
        if spent < seconds and spent > 16 * previous > 0:  # perhaps once only, as threads start
            point.sample()
            spent, start = min(spent, time.process_time() - start), time.process_time()
        expected = spent * min(max(spent / (previous or spent), 2), 8)
        if expected > seconds * (10 if len(climbed) < FEWEST_RUNGS else 1):
            break
        previous = spent
    return climbed


def resample(
    points: Sequence[Point], in_doubt: Callable[[int], Sequence[Point]], deadline: float
) -> None:
    """Sample every point a few times, then those still in doubt until `time.monotonic` is up."""
    for done in range(1, MOST_ROUNDS):
        start = time.monotonic()
        chosen = points if done < FEWEST_ROUNDS else in_doubt(done)
        for point in chosen:
            point.sample()
        if not chosen or 2 * time.monotonic() - start > deadline:
            return
