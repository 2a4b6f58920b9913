"""Runs calls beside a model of a graph, in a forked process so that each run starts clean."""

import mmap
import operator
import os
import signal
import struct
import time
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from graphcost.subjects.calls import Call
from graphcost.subjects.submission import Submission
from graphcost.workers import worker

_PROGRESS = struct.Struct("q?1000p")  # the call being made, whether the run is over, its fault


class Fault(NamedTuple):
    at: int  # the index of the call
    text: str
    is_hang: bool = False


def _walk(graph: Any, a: int, most: int) -> list[int]:
    cursor, found = graph.get_neighbors(a), list[int]()
    while len(found) <= most and cursor.has_more():
        found.append(cursor.next())
    cursor.free()
    return found


def _listed(vertices: Sequence[object]) -> str:
    return f"[{', '.join(map(repr, vertices[:12]))}{', …' * (len(vertices) > 12)}]"


def _wrong_neighbors(found: list[Any], expected: set[int]) -> str:
    if all(hasattr(vertex, "__index__") for vertex in found):
        found = sorted(map(operator.index, found))
        if found == sorted(expected):
            return ""
    return f"gave {_listed(found)}, and should give {_listed(sorted(expected))}"


class _Model:
    def __init__(self, submission: Submission) -> None:
        self.submission, self.kind = submission, submission.kind
        self.graphs: dict[str, Any] = {}
        self.sets: dict[str, list[set[int]]] = {}

    @cached_property
    def is_directed(self) -> bool:
        if not self.submission.may_be_directed:
            return False
        graph = self.kind(2)
        graph.add_edge(0, 1)
        can_ask = not self.submission.obstacle("graph_hasedge")
        return not (graph.has_edge(1, 0) if can_ask else _walk(graph, 1, 2))

    def mistake(self, call: Call) -> str:
        """Make the call, and say what is wrong with its answer."""
        name, args = call.name, call.args
        if name == "graph_new":
            self.graphs[call.graph] = self.kind(*args)
            self.sets[call.graph] = [set() for _ in range(*args)]
            return ""
        graph, sets = self.graphs[call.graph], self.sets[call.graph]
        if name == "graph_get_neighbors":
            return _wrong_neighbors(_walk(graph, args[0], len(sets)), sets[args[0]])
        found: object = None
        expected: object = None
        if name == "graph_addedge":
            graph.add_edge(*args)
            sets[args[0]].add(args[1])
            if not self.is_directed:
                sets[args[1]].add(args[0])
        elif name == "graph_hasedge":
            found, expected = bool(graph.has_edge(*args)), args[1] in sets[args[0]]
        elif name == "graph_size":
            found, expected = graph.size(), len(sets)
        else:
            graph.free()
        return "" if found == expected else f"gave {found}, and should give {expected}"


def _run(
    submission: Submission,
    calls: Sequence[Call],
    patience: float,
    seconds: float,
    shared: mmap.mmap,
) -> None:
    model, deadline = _Model(submission), time.process_time() + seconds
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    at, text = 0, ""
    for at, call in enumerate(calls):
        struct.pack_into("q", shared, 0, at)
        signal.setitimer(signal.ITIMER_REAL, patience)
        try:
            text = model.mistake(call)
        except BaseException as error:
            text = f"failed: {worker.describe(error)}"
        if text or (at % 16 == 0 and time.process_time() > deadline):
            break
    _PROGRESS.pack_into(shared, 0, at, True, text.encode(errors="replace")[:255])
    os._exit(0)  # before the graphs are collected, since freeing them may be what crashes


def first_fault(
    submission: Submission, calls: Sequence[Call], patience: float, seconds: float
) -> Fault | None:
    """A call is hung after `patience`. The calls that `seconds` leave no time for are skipped."""
    with mmap.mmap(-1, _PROGRESS.size) as shared:
        if (child := os.fork()) == 0:
            try:
                submission.watch_memory()
                _run(submission, calls, patience, seconds, shared)
            finally:
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        at, is_over, text = _PROGRESS.unpack_from(shared)
    if is_over:
        return Fault(at, text.decode(errors="replace")) if text else None
    if status == -signal.SIGALRM:
        return Fault(at, f"timed out: it had not returned after {patience:g} s", is_hang=True)
    if status < 0:
        return Fault(at, f"crashed ({signal.strsignal(-status)})")
    return Fault(at, f"exited with status {status}")
