"""Times one call, or the mean of a script, without its set-up or the cost of the clock."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, repeat, starmap
from time import perf_counter
from typing import NamedTuple

from graphcost.measure.rewinding import make_and_undo
from graphcost.workloads.operations import Call, Operation, Stage

BATCH_SECONDS = 2e-5  # between readings of the clock; longer, and the results fill the caches
LEAST_SHARE = 0.05  # of a reading, that is left when the clock's cost has been taken out

Timer = Callable[[int], float]  # from a number of loops to their seconds


class Pace(NamedTuple):
    processes: int
    most_processes: int  # while pyperf would call a benchmark unstable
    rounds: int  # in each process; a round takes one value at each size
    seconds: float  # of calls, in one value
    patience: float  # the seconds that one value may take with its set-up


def _net(seconds: float, overhead: float) -> float:
    return max(seconds - overhead, LEAST_SHARE * seconds, 1e-9)


def _each(calls: Iterable[Call]) -> tuple[float, int]:
    """The seconds and the number of the calls. Freeing a result is not timed."""
    seconds = overhead = 0.0
    count, now = 0, perf_counter
    for function, args in calls:
        now()  # set-up may have pushed the clock's own code out of the caches
        before, start, result, end = now(), now(), function(*args), now()
        seconds, overhead, count = seconds + end - start, overhead + start - before, count + 1
        del result
    return _net(seconds, overhead), count


def _batched(call: Call, loops: int) -> float:
    function, args = call
    size = int(BATCH_SECONDS / (_each(repeat(call, 4))[0] / 4)) if loops > 64 else 0
    if size < 8:
        return _each(repeat(call, loops))[0]
    counts = [size] * (loops // size) + [loops % size]
    seconds = _each((list, (starmap(function, repeat(args, n)),)) for n in counts)[0]
    return _net(seconds, _each((list, (repeat(args, n),)) for n in counts)[0])


def _undone(call: Call, undo: Callable[[], None]) -> Timer:
    def calls(loops: int) -> Iterator[Call]:
        for _ in range(loops):
            undo()
            yield call

    return lambda loops: _each(calls(loops))[0]


class Target(NamedTuple):
    """What is timed at one point: a call of the script, by its place, or else their mean."""

    stage: Stage
    op: Operation
    place: int | None
    small: Stage  # on which to bring the code back into the caches after a large set-up

    def call(self) -> Call:
        """The earlier calls are made, where it works on what they leave."""
        script = self.stage.calls(self.op)
        for function, args in islice(script, self.place):
            if not self.op.is_repeatable and not self.op.changes:
                function(*args)
        return next(script)

    def _warmed(self, script: Callable[[], Iterable[Call]]) -> Iterator[Call]:
        is_cold = not self.stage.is_alone and (self.op.changes or self.place is not None)
        for call in script():
            for function, args in islice(self.small.calls(self.op), 2 * is_cold):
                function(*args)
            yield call

    def fresh(self, loops: int) -> float:
        script = (
            (lambda: self.stage.calls(self.op)) if self.place is None else (lambda: [self.call()])
        )
        passes = (_each(self._warmed(script)) for _ in range(loops))
        return sum(seconds / count for seconds, count in passes)

    def repeated(self) -> Timer | None:
        """A timer that makes the call again and again on one graph, if that can be done."""
        if self.place is None or (self.stage.is_alone and not self.op.is_repeatable):
            return None
        if self.stage.is_alone:  # its graph is gone as soon as another size has been built
            return lambda loops: _batched(self.call(), loops)
        if self.op.is_repeatable:
            return functools.partial(_batched, self.call())
        undo = self.stage.is_in_python and make_and_undo(call := self.call())
        return _undone(call, undo) if undo else None


def timers_for(targets: list[Target]) -> list[Timer]:
    """All the sizes of a series are timed in one way, so that they are warmed alike."""
    timers = []
    for target in reversed(targets):  # the largest is the likeliest to need fresh targets
        if not (timer := target.repeated()):
            return [target.fresh for target in targets]
        timers.append(timer)
    return timers[::-1]


class Paced:
    """A timer with its loops found, and the values that it has given."""

    def __init__(self, timer: Timer, pace: Pace) -> None:
        self.timer, self.values, loops = timer, list[float](), 1
        while True:
            start = perf_counter()
            seconds = timer(loops)
            factor = min(pace.seconds / seconds, pace.patience / (perf_counter() - start))
            if factor < 8:
                break
            loops = int(loops * min(factor / 4, 32))
        self.loops, self.warmup = math.ceil(loops * factor), seconds / loops
        self.is_long = factor < 1 / pace.rounds  # one value then takes as long as all should

    def take_value(self) -> None:
        if self.loops > 4:  # the other sizes have been through the caches since
            self.timer(1)
        if not (self.is_long and self.values):
            self.values.append(self.timer(self.loops) / self.loops)
