"""Measures one function in the caller's own process, for `assert_bound`."""

import contextlib
import functools
import gc
import itertools
import time
from collections.abc import Callable, Iterator
from types import GeneratorType
from typing import Any

from graphcost.measure import clock
from graphcost.measure.counting.adoption import not_counting
from graphcost.measure.counting.dispatch import resolve
from graphcost.measure.counting.meter import (
    METER,
    STANDARD_LIBRARY,
    OutOfTime,
    steps_by_line,
    stopping_after,
)
from graphcost.measure.ladders import can_afford_next
from graphcost.measure.readings import HotLine
from graphcost.measure.space import peak_bytes
from graphcost.measure.steps import count_calls, hot_lines, rehearse
from graphcost.workloads.graphs import Series
from graphcost.workloads.inputs import Input, Inputs, Sized
from graphcost.workloads.operations import Call

Ladders = dict[Series, list[tuple[Input, float]]]
# Of each second of the budget, so that a usual run takes about a fifth of it.
EFFORT_PER_SECOND = 30_000
TIMED_SHARE = 0.016
FEWEST_RUNGS = 5


def _is_deferred(result: object) -> bool:
    """Whether the work happens only as the result is read."""
    kind = type(result)
    return kind in (GeneratorType, map, filter, zip) or kind.__module__ == "itertools"


def _is_standard(filename: str) -> bool:
    return filename.startswith(STANDARD_LIBRARY) and "site-packages" not in filename


class Probe:
    def __init__(self, function: Callable[[Any], Any], inputs: Inputs, budget: float) -> None:
        self.function, self.inputs, self.budget = function, inputs, budget
        self.deadline = time.monotonic() + 0.85 * budget
        self.unseen: set[str] = set()
        self.ran_out = False
        self.latest = inputs.small()

    def plain(self, argument: object) -> object:
        result = self.function(argument)
        for _ in result if _is_deferred(result) else ():
            METER.steps += 1  # so that an endless generator can be stopped
        return result

    def counted(self, argument: object) -> object:
        result = resolve(self.function)(argument)
        for _ in result if _is_deferred(result) else ():
            METER.steps += 1
        return result

    def script(self, run: Callable[[object], object], at: Input) -> list[Call]:
        self.latest = at
        with not_counting():
            return [(run, (at.build(),))]

    @contextlib.contextmanager
    def within_budget(self) -> Iterator[None]:
        try:
            with stopping_after(self.deadline - time.monotonic()):
                yield
        except OutOfTime:
            self.ran_out = True

    def rehearse(self) -> None:
        with self.within_budget():
            self.unseen |= rehearse(functools.partial(self.script, self.counted, self.latest))

    def count(self, metric: str) -> Ladders:
        """Steps, or peak bytes. It stops at the first sign of work that cannot be counted."""
        ladders: Ladders = {series: [] for series in self.inputs.series(is_timed=False)}
        with self.within_budget():
            for series, rungs in ladders.items():
                for rung in self.climb(series, metric, self.budget / len(ladders)):
                    if self.unseen:
                        return ladders
                    rungs.append(rung)
        return {series: sorted(rungs, key=_first_size) for series, rungs in ladders.items()}

    def climb(self, series: Series, metric: str, seconds: float) -> Iterator[tuple[Input, float]]:
        """The effort decides how far, so that a busy machine measures the same sizes."""
        budget, efforts = round(EFFORT_PER_SECOND * seconds), list[int]()
        inputs, at = self.inputs, self.latest
        for at in inputs.ladder(series, is_timed=False):
            start = time.process_time()
            try:
                cost, effort = self.measure(at, metric)
            except RecursionError:
                if len(efforts) < FEWEST_RUNGS:
                    raise
                return
            efforts.append(effort)
            yield at, cost
            is_slow = len(efforts) >= FEWEST_RUNGS and time.process_time() - start > seconds / 2
            allowance = 2 if series.shape == "hubs" else 1
            if not inputs.sizes and (is_slow or not can_afford_next(efforts, budget, allowance)):
                break
            if not inputs.sizes and _is_exploding(efforts):
                break
        if isinstance(inputs, Sized) and not inputs.sizes and len(efforts) < FEWEST_RUNGS:
            # Too steep to double, as an exponential is: fill in between the sizes instead.
            top = at.sizes["n"]
            for n in sorted({round(top * k / 8) for k in (3, 5, 6, 7)} - {0, 4}):
                yield inputs.at(n), self.measure(inputs.at(n), metric)[0]

    def measure(self, at: Input, metric: str) -> tuple[float, int]:
        counts = count_calls(self.script(self.counted, at))
        self.unseen |= counts.unseen
        cost = peak_bytes(self.script(self.plain, at)) if metric == "space" else counts.steps
        return cost[0], counts.effort

    def hot_lines(self, at: Input) -> list[HotLine]:
        with contextlib.suppress(RecursionError):
            by_line = functools.partial(steps_by_line, _is_standard)
            return hot_lines(self.script(self.counted, at), 0, by_line)
        return []

    def time(self, in_doubt: Callable[[Ladders, int], list[Series]]) -> Ladders:
        """`in_doubt` says, after so many rounds, which series need another."""
        every, small = self.inputs.series(is_timed=True), self.inputs.small()
        share = float("inf") if self.inputs.sizes else TIMED_SHARE * self.budget / len(every) ** 0.7
        points: dict[Series, list[tuple[Input, clock.Point]]] = {series: [] for series in every}

        def script(at: Input) -> Iterator[Call]:
            # A small call just before the large one brings the code back into the caches.
            warming, (call,) = small.build(), self.script(self.plain, at)
            self.plain(warming)
            yield call

        def rungs(series: Series) -> Iterator[clock.Point]:
            for at in itertools.takewhile(
                lambda _: time.monotonic() < self.deadline,
                self.inputs.ladder(series, is_timed=True),
            ):
                points[series].append((at, clock.Point(functools.partial(script, at))))
                yield points[series][-1][1]

        def ladders() -> Ladders:
            return {s: [(at, p.least[0]) for at, p in own if p.least] for s, own in points.items()}

        def doubtful(rounds: int) -> list[clock.Point]:
            return [point for series in in_doubt(ladders(), rounds) for _, point in points[series]]

        gc.collect()
        with self.within_budget():
            for series in every:
                clock.climb(rungs(series), share)
        self.ran_out |= not all(points.values())
        sampled = [point for own in points.values() for _, point in own if point.least]
        if not self.ran_out:
            clock.resample(sampled, doubtful, self.deadline)
        return ladders()


def _first_size(rung: tuple[Input, float]) -> int:
    return next(iter(rung[0].sizes.values()))


def _is_exploding(efforts: list[int]) -> bool:
    """Whether doubling the size has multiplied the effort by more than a fourth power would."""
    if len(efforts) < 3:
        return False
    earlier, later = (efforts[k] / max(efforts[k - 1], 1) for k in (-2, -1))
    return later > 24 and later > 2 * earlier > 8
