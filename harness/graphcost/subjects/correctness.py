"""Finds a wrong answer, and cuts the calls that lead to it down to a shortest sequence."""

import itertools
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from graphcost.errors import SubjectError
from graphcost.subjects.calls import Call, is_legal, larger_trials, small_trials
from graphcost.subjects.replay import Fault, first_fault
from graphcost.subjects.submission import Submission
from graphcost.workers import worker

PATIENCE = 10.0  # seconds for one call
SMALL_SECONDS, LARGER_SECONDS = 3.0, 0.5  # of CPU time; very slow code gets fewer trials
SHRINKING_SECONDS = 3.0
SHOWN_CALLS = 14


class Failure(NamedTuple):
    calls: list[Call]  # ending with the one at fault
    fault: Fault


def _without_runs(calls: list[Call]) -> Iterator[list[Call]]:
    """Drop halves, then quarters, and so on down to single calls."""
    length = len(calls)
    while length := length // 2:
        for start in range(0, len(calls) - 1, length):
            yield calls[:start] + calls[min(start + length, len(calls) - 1) :]


def _on_fewer_vertices(calls: list[Call]) -> Iterator[list[Call]]:
    used = sorted({a for call in calls if call.name != "graph_new" for a in call.args}) or [0]
    largest = max(call.args[0] for call in calls if call.name == "graph_new")
    for labels in ({a: at for at, a in enumerate(used)}, {a: a for a in used}):
        if (size := labels[used[-1]] + 1) < largest:
            yield [
                c._replace(
                    args=(size,)
                    if c.name == "graph_new"
                    else tuple(map(labels.__getitem__, c.args))
                )
                for c in calls
            ]


def _simpler(calls: list[Call]) -> Iterator[list[Call]]:
    starts = [at for at, call in enumerate(calls) if call[:2] == ("g", "graph_new")]
    yield calls[starts[-1] :]
    yield [c for c in calls[:-1] if c.name in ("graph_new", "graph_addedge")] + calls[-1:]
    yield from _without_runs(calls)
    yield from _on_fewer_vertices(calls)


def _shortened(submission: Submission, failure: Failure) -> Failure:
    deadline = time.monotonic() + SHRINKING_SECONDS
    patience = 0.5 if failure.fault.is_hang else SHRINKING_SECONDS
    while True:
        for calls in _simpler(failure.calls):
            if time.monotonic() > deadline:
                return failure
            if calls == failure.calls or not is_legal(calls):
                continue
            fault = first_fault(submission, calls, patience, SHRINKING_SECONDS)
            if fault and fault.is_hang == failure.fault.is_hang:
                failure = Failure(calls[: fault.at + 1], failure.fault if fault.is_hang else fault)
                break
        else:
            return failure


def _report(submission: Submission, failure: Failure) -> str:
    lines = [*map(submission.spelt, failure.calls)]
    if len(lines) > SHOWN_CALLS:
        lines[SHOWN_CALLS - 4 : -3] = [f"… {len(lines) - SHOWN_CALLS + 1} more calls …"]
    kind = "wrong answer: " * failure.fault.text.startswith("gave")
    head = f"{kind}{lines[-1]} {failure.fault.text}. Shortest sequence found:"
    return "\n    ".join([head, *lines])


def require_right_answers(submission: Submission) -> None:
    phases: Sequence[tuple[Iterator[list[Call]], float, str]] = (
        (small_trials(), SMALL_SECONDS, "small"),
        (larger_trials(), LARGER_SECONDS, "larger"),
    )
    for trials, seconds, label in phases:
        worker.doing(f"the test of its answers on {label} graphs")
        calls = [c for c in itertools.chain(*trials) if not submission.obstacle(c.name)]
        if fault := first_fault(submission, calls, PATIENCE, seconds):
            failure = _shortened(submission, Failure(calls[: fault.at + 1], fault))
            raise SubjectError(_report(submission, failure))
