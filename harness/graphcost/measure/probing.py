"""Measures one function in the caller's own process, for `assert_bound`."""

import contextlib
import functools
import gc
import itertools
import time
from collections.abc import Callable, Iterator
from types import GeneratorType
from typing import Any

from graphcost.counting.adoption import ADOPTION
from graphcost.counting.dispatch import resolve
from graphcost.counting.meter import METER
from graphcost.counting.tally import Counts, Setting, count_calls, own_function, rehearse
from graphcost.measure import clock
from graphcost.measure.clock import FEWEST_RUNGS
from graphcost.measure.ladders import can_afford_next
from graphcost.measure.space import peak_bytes
from graphcost.measure.steps import hot_lines
from graphcost.readings import HotLine
from graphcost.workloads.graphs import Series
from graphcost.workloads.inputs import Input, Inputs, Sized
from graphcost.workloads.operations import Call

Ladders = dict[Series, list[tuple[Input, float]]]
# Of each second of the budget, so that a usual run takes about a fifth of it.
EFFORT_PER_SECOND = 30_000
TOTAL_EFFORT_PER_SECOND = 100_000  # past which only the essential series are counted
TIMED_SHARE = 0.016
FURTHER_RUNGS = 2


def _finished(result: Any) -> object:
    """Read a lazy result to its end, since that is when its work happens."""
    kind = type(result)
    if kind in (GeneratorType, map, filter, zip) or kind.__module__ == "itertools":
        for _ in result:
            METER.at.step()
    return result


class OutOfTime(Exception):
    pass


class Probe:
    def __init__(self, function: Callable[[Any], Any], inputs: Inputs, budget: float) -> None:
        self.function, self.inputs, self.budget = function, inputs, budget
        self.deadline = time.monotonic() + 0.85 * budget
        self.unseen: set[str] = set()
        self.ran_out = False
        self.remembers = False  # whether a call is made cheap by earlier ones
        self.effort = 0
        self.latest = inputs.small()

    def plain(self, argument: object) -> object:
        return _finished(self.function(argument))

    def counted(self, argument: object) -> object:
        return _finished(resolve(METER.at, self.function)(argument))

    def script(self, run: Callable[[object], object], at: Input) -> list[Call]:
        self.latest = at
        ADOPTION.clear_caches()
        return [(run, (at.build(),))]

    @property
    def setting(self) -> Setting:
        deadline = time.process_time() + self.deadline - time.monotonic()
        return Setting(lambda _: own_function(self.function), deadline=deadline)

    def counts(self, at: Input) -> Counts:
        gc.collect(0)
        gc.disable()
        try:
            counts = count_calls(self.script(self.counted, at), self.setting)
        finally:
            gc.enable()
        if counts.is_stopped:
            raise OutOfTime
        return counts

    @contextlib.contextmanager
    def within_budget(self) -> Iterator[None]:
        try:
            yield
        except OutOfTime:
            self.ran_out = True

    def rehearse(self) -> None:
        with self.within_budget():
            self.counts(self.latest)
            script = functools.partial(self.script, self.counted, self.latest)
            self.unseen |= rehearse(script, self.setting)

    def count(self, metric: str) -> Ladders:
        """Steps, or peak bytes. It stops at the first sign of work that cannot be counted."""
        ladders: Ladders = {}
        every, essential = self.inputs.series(is_timed=False), self.inputs.essential()
        for series in sorted(every, key=lambda series: series not in essential):
            has_room = self.effort < TOTAL_EFFORT_PER_SECOND * self.budget
            if (series in essential or has_room) and not (self.unseen or self.ran_out):
                ladders[series] = self.ladder(series, metric, self.budget / len(every))
        return {series: ladders[series] for series in every if series in ladders}

    def ladder(self, series: Series, metric: str, seconds: float) -> list[tuple[Input, float]]:
        rungs = []
        with self.within_budget():
            for rung in self.climb(series, metric, seconds):
                if self.unseen:
                    break
                rungs.append(rung)
        return sorted(rungs, key=_first_size)

    def look_for_memory(self, at: Input, cost: float) -> None:
        with self.within_budget():
            again = (self.measure(at, "steps")[0] for _ in range(2))
            self.remembers |= cost > 40 and all(4 * steps < cost for steps in again)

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
                self.remembers |= efforts[-1] == efforts[-3]  # or depth would have cost steps
                return
            efforts.append(effort)
            self.effort += effort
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
        counts = self.counts(at)
        self.unseen |= counts.unseen
        cost = peak_bytes(self.script(self.plain, at)) if metric == "space" else counts.steps
        return cost[0], counts.effort

    def hot_lines(self, at: Input) -> list[HotLine]:
        return hot_lines(self.counts(at), is_mean=False)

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
            ahead = {series: rungs(series) for series in every}
            for series in every:
                clock.climb(ahead[series], share)
            for _ in range(FURTHER_RUNGS):  # growth goes on, and a cache effect does not
                for series in in_doubt(ladders(), clock.MOST_ROUNDS):
                    for point in itertools.islice(ahead[series], 1):
                        point.sample()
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
