"""Reads the step counter around calls."""

import contextlib
import linecache
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from graphcost.measure.counting.adoption import ADOPTION, counting
from graphcost.measure.counting.dispatch import resolve
from graphcost.measure.counting.meter import METER, steps_by_line
from graphcost.measure.counting.sources import source_path
from graphcost.measure.readings import HotLine
from graphcost.workloads.operations import Call


class Counts(NamedTuple):
    steps: list[int]  # one for each call
    effort: int
    unseen: frozenset[str]


def count_calls(calls: Iterable[Call]) -> Counts:
    meter, steps = METER, []
    last = counted = None
    meter.unseen.clear()
    start = meter.effort()
    with counting():
        for function, args in calls:
            if function is not last:
                last, counted = function, resolve(function)
            before = meter.steps + meter.bulk
            counted(*args)  # type: ignore[misc]
            steps.append(meter.steps + meter.bulk - before or 1)
    return Counts(steps, meter.effort() - start, frozenset(meter.unseen))


def rehearse(script: Callable[[], Iterable[Call]]) -> frozenset[str]:
    """Run a small case until all the Python that it enters is adopted; return what cannot be."""
    for function, args in script():  # lazy imports and one-off set-up are not the code's cost
        function(*args)
    while True:
        adopted = len(ADOPTION.swaps)
        METER.unseen.clear()
        with counting():
            ADOPTION.rehearse(lambda: [resolve(function)(*args) for function, args in script()])
        if len(ADOPTION.swaps) == adopted:
            return frozenset(METER.unseen)


LineCounter = Callable[[], contextlib.AbstractContextManager[Counter[tuple[str, int]]]]


def hot_lines(
    calls: Iterable[Call], index: int | None, by_line: LineCounter = steps_by_line
) -> list[HotLine]:
    """Where the steps of call number `index` go, or those of all the calls."""
    lines: Counter[tuple[str, int]] = Counter()
    with counting():
        for at, (function, args) in enumerate(calls):
            counted = resolve(function)
            with by_line() if index in (None, at) else contextlib.nullcontext(Counter()) as own:
                counted(*args)
            lines += own
            if at == index:
                break
    found = []
    for (filename, number), steps in lines.most_common(3):
        path, share = source_path(filename), steps / lines.total()
        if share >= 0.05:
            found.append(HotLine(path, number, linecache.getline(path, number).strip(), share))
    return found
