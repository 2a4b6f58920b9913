"""Makes calls under the counter, and reads it: for each call, and for each line."""

import gc
import itertools
import math
import sys
from _thread import get_ident
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from inspect import CO_GENERATOR
from operator import mul
from types import CodeType, FrameType, FunctionType, MethodType
from typing import Any, NamedTuple

from graphcost.counting import runtime
from graphcost.counting.adoption import ADOPTION, NEVER_COUNTED, SETTLED, restore_profiler
from graphcost.counting.costs.natives import forget_classes, member_of
from graphcost.counting.dispatch import forget_rules, resolve
from graphcost.counting.meter import BULK_PER_STEP, METER, NOWHERE, Line, Stopped

Call = tuple[Callable[..., Any], tuple[Any, ...]]
Place = tuple[str, int]  # a file and a line
Tally = dict[Place, list[int]]  # the sum over all the calls, and the most in one
MOST_REHEARSALS = 6  # two are usual; code that is generated anew on each call never settles
MOST_TRACES = 500  # held at once


@dataclass
class Counts:
    steps: list[int] = field(default_factory=list)  # one for each call
    effort: int = 0  # a stand-in for elapsed time, set-up included, that is the same on every run
    own: Tally = field(default_factory=dict)  # each line's own steps
    within: Tally = field(default_factory=dict)  # the measured function's, callees included
    runs: Tally = field(default_factory=dict)  # how often its lines ran, or its loops went round
    # Either of these makes the count a lower bound:
    unseen: frozenset[str] = frozenset()  # what ran without being counted
    is_stopped: bool = False  # the last call was cut off


def own_function(callee: Any) -> FunctionType | None:
    """The Python behind a method, a class, a partial or a decorator."""
    for _ in range(20):
        if type(callee) is MethodType:
            callee = callee.__func__
        elif type(callee) is partial:
            callee = callee.func
        elif isinstance(callee, type):
            callee = member_of(callee, "__init__")[1]
        elif "__wrapped__" in getattr(callee, "__dict__", ()):
            callee = callee.__dict__["__wrapped__"]
        elif type(callee) is FunctionType:
            return callee
        elif type(callee := member_of(type(callee), "__call__")[1]) is not FunctionType:
            break
    return None


# What one call left in the counters, in threes: each line that ran, with its steps and its bulk,
# and each measured line, with its steps within and its runs.
Trace = tuple[tuple[Any, ...], ...]
Amounts = list[tuple[int, int]]  # each with the number of calls that took it


def _reset(measured: list[Line]) -> int:
    """Empty the counters. Gives the effort that they held."""
    steps = bulk = 0
    for line in METER.touched:
        steps, bulk = steps + line.granted - line.left, bulk + line.bulk
        line.granted = line.left = line.bulk = 0
        line.is_touched = False
    METER.touched = []
    for line in measured:
        line.within = line.runs = 0
    return steps + bulk // BULK_PER_STEP


def _take_trace(measured: list[Line]) -> Trace:
    """As `_reset`, and gives what the counters held. It runs after every call, so it is flat."""
    own: list[Any] = []
    for line in METER.touched:
        own += line, line.granted - line.left, line.bulk
        line.granted = line.left = line.bulk = 0
        line.is_touched = False
    METER.touched = []
    inclusive: list[Any] = []
    for line in measured:
        if line.within or line.runs:
            inclusive += line, line.within, line.runs
            line.within = line.runs = 0
    return (*own,), (*inclusive,)


def _enter(counts: Counts, traces: dict[Trace, list[int]], lines: list[Line]) -> None:
    """Most calls of a script do the same, so each trace is tallied once, for all its calls."""
    own, within, runs = (defaultdict[Line, Amounts](list) for _ in range(3))
    for (touched, measured), calls in traces.items():
        steps: dict[Line, int] = {}
        turns: dict[Line, int] = {}
        for line, taken, bulk in zip(*[iter(touched)] * 3, strict=True):
            if (main := line.turns_of) is not None:
                line, turns[main] = main, turns.get(main, 0) + taken
            steps[line] = steps.get(line, 0) + taken + bulk
        counts.effort += len(calls) * (sum(touched[1::3]) + sum(touched[2::3]) // BULK_PER_STEP)
        for line, amount in steps.items():
            if amount:
                own[line].append((amount, len(calls)))
        inclusive = {line: (0, 0) for line in turns if line in lines}
        inclusive |= zip(
            measured[::3], zip(measured[1::3], measured[2::3], strict=True), strict=True
        )
        for line, (amount, times) in inclusive.items():
            if (turned := turns.get(line, 0)) or amount or times:
                within[line].append((amount + turned, len(calls)))
                runs[line].append((times + turned, len(calls)))
        total = sum(steps.values()) or 1
        for call in calls:
            counts.steps[call] = total
    for tally, found in ((counts.own, own), (counts.within, within), (counts.runs, runs)):
        for line, amounts in found.items():
            total, most = tally.get(place := (line.file, line.number), (0, amounts[0][0]))
            tally[place] = [
                total + sum(itertools.starmap(mul, amounts)),
                max(most, max(amounts)[0]),
            ]
    traces.clear()


class Setting(NamedTuple):
    focus: Callable[[Any], FunctionType | None] = own_function  # the measured function of a call
    # Adds the steps that compiled code took to their lines, and gives the measured ones of those.
    settle: Callable[[], list[Line]] = list
    most_effort: float = math.inf  # in one call
    deadline: float = math.inf  # in CPU time
    stops_at_unseen: bool = False  # before it runs, since nothing could stop it afterwards


USUAL = Setting()


@contextmanager
def _counting() -> Iterator[None]:
    was_collecting = gc.isenabled()
    gc.disable()  # or finalisers would run at the whim of the heap
    ADOPTION.resume(runtime.helper)
    try:
        yield
    finally:
        METER.is_stopped, METER.at = False, NOWHERE
        ADOPTION.pause()
        if was_collecting:
            gc.enable()


@contextmanager
def _measuring(function: FunctionType | None) -> Iterator[list[Line]]:
    """Its lines, which keep their steps with callees while the block lasts."""
    twin = function and ADOPTION.measured_twin(function)
    if not function or not twin:
        yield [NOWHERE]
        return
    ADOPTION.adopt_function(function)
    replaced, function.__code__ = function.__code__, twin.code
    try:
        yield twin.lines
    finally:
        if function.__code__ is twin.code:
            function.__code__ = replaced


def count_calls(
    calls: Iterable[Call], setting: Setting = USUAL, entered: dict[int, CodeType] | None = None
) -> Counts:
    """`entered` collects the code that ran uncounted, which is slow to watch for."""
    counts, unseen, last, remaining = Counts(), set[str](), None, iter(calls)
    traces, ignored, settle = defaultdict[Trace, list[int]](list), set[str](), setting.settle
    with _counting():
        _reset([NOWHERE, *settle()])  # what ran since the last count
        METER.overhead = 0
        first = [*itertools.islice(remaining, 1)]
        with _measuring(setting.focus(first[0][0]) if first else None) as lines:
            counts.effort += _reset(lines + settle())
            for number, (callee, args) in enumerate(itertools.chain(first, remaining)):
                if (compiled := settle()) or METER.touched:  # by the set-up
                    counts.effort += _reset(lines + compiled)
                METER.unseen, METER.at = unseen, lines[0]
                if callee is not last:
                    last, resolved = callee, resolve(lines[0], callee)
                _call(resolved, args, setting, entered)
                METER.unseen = ignored
                traces[_take_trace(lines + settle())].append(number)
                counts.steps.append(0)
                if len(traces) > MOST_TRACES:
                    _enter(counts, traces, lines)
                if METER.is_stopped:
                    break
            counts.unseen, counts.is_stopped = frozenset(unseen), METER.is_stopped
    _enter(counts, traces, lines)
    counts.effort += METER.overhead
    return counts


def _call(
    callee: Any, args: tuple[Any, ...], setting: Setting, entered: dict[int, CodeType] | None
) -> None:
    meter = METER
    _, _, meter.room, meter.deadline, meter.stops_at_unseen = setting
    meter.thread = get_ident()
    try:
        if entered is not None:
            profiler = sys.getprofile()
            sys.setprofile(_watcher(entered))
        callee(*args)
    except (Stopped, Exception):
        if not meter.is_stopped:
            raise
    finally:
        meter.thread = 0
        if entered is not None:
            restore_profiler(profiler)


def rehearse(script: Callable[[], Iterable[Call]], setting: Setting = USUAL) -> frozenset[str]:
    """Run a small case until all the Python that it enters is adopted; return what cannot be."""
    for _ in range(MOST_REHEARSALS):
        entered: dict[int, CodeType] = {}
        unseen = count_calls(script(), setting, entered).unseen
        with _counting():
            if not ADOPTION.adopt_entered(entered.values()):
                break
    # A generator that was made beforehand, as an input is, does its maker's work.
    missed = (c for c in entered.values() if id(c) not in SETTLED and not c.co_flags & CO_GENERATOR)
    return unseen | {f"{code.co_qualname} (no source)" for code in missed}


def _watcher(entered: dict[int, CodeType]) -> Callable[[FrameType, str, Any], None]:
    hidden = 0  # how deep the frames are inside an import or NumPy

    def watch(frame: FrameType, event: str, _: Any) -> None:
        nonlocal hidden
        if event == "return":
            hidden -= hidden > 0
        elif event == "call":
            code, module = frame.f_code, dict.get(frame.f_globals, "__name__")
            is_numpy = type(module) is str and module.partition(".")[0] == "numpy"
            if hidden or is_numpy or code.co_filename.startswith("<frozen importlib"):
                hidden += 1
            elif id(code) not in SETTLED and not code.co_filename.startswith(NEVER_COUNTED):
                entered[id(code)] = code

    return watch


def close() -> None:
    """Leave every function as it was found, and hold on to none of the user's objects."""
    ADOPTION.close()
    forget_rules()
    forget_classes()
