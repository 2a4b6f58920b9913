"""Runs tasks in processes of their own, so that no fault in one can reach another."""

import contextlib
import gc
import io
import math
import os
import pickle
import selectors
import signal
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import Any

import psutil

from graphcost.errors import InputError, SubjectError, TimedOut
from graphcost.workers.nursery import Nursery, shared_nursery
from graphcost.workers.worker import (
    NOTE_BYTES,
    Channels,
    exit_status,
    is_asleep,
    serve,
    uncollected,
)


@dataclass(frozen=True)
class Task:
    owner: str  # tasks of one owner share a time limit, and stop when one of them fails
    run: Callable[[], Any]  # must be picklable, unless the pool forks
    settings: tuple[object, ...] = ()  # all that decides the result, if it may be kept
    needs_new_interpreter: bool = False  # as a time does, which depends on the layout of memory
    stands_alone: bool = False  # so that its failure stops none of its owner's other tasks


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _fork(task: Task, channels: Channels, held_end: int) -> int:
    """A copy of this process, for a task that cannot be pickled."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about threads; see `was_asleep`
        pid = os.fork()
    if pid == 0:
        gc.freeze()  # or each collection would look through, and so copy, the parent's heap
        os.setsid()
        os.close(held_end)
        serve(task.run, channels)
    return pid


class _Running:
    def __init__(self, task: Task, lifeline: tuple[int, int], is_forked: bool) -> None:
        self.task, self.answer = task, bytearray()
        self.note, self.journal = TemporaryFile(), TemporaryFile()  # noqa: SIM115  (see `stop`)
        self.pipe, write_end = os.pipe()
        channels = Channels(write_end, self.note.fileno(), self.journal.fileno(), lifeline[0])
        self.wait: Callable[[int], int]
        if is_forked:
            self.pid, self.wait = _fork(task, channels, lifeline[1]), exit_status
        else:
            nursery = Nursery() if task.needs_new_interpreter else shared_nursery()
            self.pid, self.wait = nursery.start(task.run, channels), nursery.wait
        os.close(write_end)
        self.process, self.cpu = psutil.Process(self.pid), 0.0
        self.activity, self.began = "", (time.monotonic(), 0.0)  # in wall time and CPU time

    def look(self) -> float:
        """Note what it is doing, and give the CPU time that it has used since the last look."""
        activity = os.pread(self.note.fileno(), NOTE_BYTES, 0).decode(errors="replace").strip()
        if activity != self.activity:
            self.activity, self.began = activity, (time.monotonic(), self.cpu)
        before = self.cpu
        with contextlib.suppress(psutil.Error):
            self.cpu = sum(self.process.cpu_times()[:4])
        return self.cpu - before

    def has_slept(self, seconds: float) -> bool:
        """Whether this activity has been blocked so long. A child at work counts as blocked."""
        wall, cpu = time.monotonic() - self.began[0], self.cpu - self.began[1]
        return wall > seconds and (is_asleep(wall, cpu) or self.process.status() == "sleeping")

    @property
    def during(self) -> str:
        return f", during {self.activity}" if self.activity else ""

    def stop(self) -> int:
        """Kill the process and all that it started, and give its exit status."""
        for kill in (os.killpg, os.kill):
            with contextlib.suppress(ProcessLookupError, PermissionError):
                kill(self.pid, signal.SIGKILL)
        status = self.wait(self.pid)
        os.close(self.pipe)
        self.note.close()
        self.journal.close()
        return status

    def outcome(self) -> Any:
        for _ in range(0 if self.answer else 100):  # its own exit status is on the way
            if self.process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.01)
        self.look()
        parts = [] if self.answer else self._shared()
        status = self.stop()
        try:
            with uncollected():
                outcome = pickle.loads(self.answer)
        except (pickle.UnpicklingError, EOFError):
            cause = f"exited with status {status}"
            cause = cause if status >= 0 else f"was ended by a signal ({signal.strsignal(-status)})"
            outcome = SubjectError(f"it {cause}{self.during}")
        if isinstance(outcome, SubjectError) and len(outcome.args) > 1:
            outcome = SubjectError(outcome.args[0] + self.during)
        if type(outcome) is SubjectError:
            outcome.parts, outcome.activity = parts, self.activity
        return outcome

    def _shared(self) -> list[Any]:
        """The parts of its result that it has left so far."""
        descriptor, parts = self.journal.fileno(), []
        journal = io.BytesIO(os.pread(descriptor, os.fstat(descriptor).st_size, 0))
        with contextlib.suppress(pickle.UnpicklingError, EOFError):
            while True:
                parts.append(pickle.load(journal))
        return parts

    def timed_out(self, seconds: float) -> TimedOut:
        parts, was_asleep = self._shared(), self.has_slept(seconds)
        self.stop()
        message = f"it timed out after {seconds:g} s{self.during}"
        return TimedOut(message, self.activity, parts, was_asleep)


class Pool:
    """`timeout` limits each owner's CPU time, and each spell of sleep. Waiting is free."""

    def __init__(
        self, jobs: int | None = None, timeout: float | None = None, is_forked: bool = False
    ) -> None:
        self.jobs, self.timeout, self.is_forked = jobs or available_cores(), timeout, is_forked
        self.spent: dict[str, float] = {}  # by owner; tasks that run side by side count as one

    def run(self, tasks: Iterable[Task], jobs: int | None = None) -> Iterator[tuple[Task, Any]]:
        """Yield each task with its result, or with a SubjectError or InputError in its place."""
        waiting, running, lifeline = deque(tasks), list[_Running](), os.pipe()
        try:
            while waiting or running:
                while waiting and len(running) < (jobs or self.jobs):
                    running.append(_Running(waiting.popleft(), lifeline, self.is_forked))
                for each, outcome in self._wait(running):
                    if type(outcome) in (SubjectError, InputError) and not each.task.stands_alone:
                        owner = each.task.owner
                        waiting = deque(task for task in waiting if task.owner != owner)
                        for sibling in [other for other in running if other.task.owner == owner]:
                            running.remove(sibling)
                            sibling.stop()
                    yield each.task, outcome
        finally:
            for each in running:
                each.stop()
            for end in lifeline:
                os.close(end)

    def _wait(self, running: list[_Running]) -> list[tuple[_Running, Any]]:
        """Wait briefly, and take at most one finished task out of `running`."""
        with selectors.DefaultSelector() as selector:
            for each in running:
                selector.register(each.pipe, selectors.EVENT_READ, each)
            ready = [key.data for key, _ in selector.select(0.1)]
        for owner in {each.task.owner for each in running}:
            used = max(each.look() for each in running if each.task.owner == owner)
            self.spent[owner] = self.spent.get(owner, 0) + used
        for each in running:
            chunk = os.read(each.pipe, 2**20) if each in ready else None
            each.answer += chunk or b""
            if chunk == b"":
                running.remove(each)
                return [(each, each.outcome())]
            limit = self.timeout or math.inf
            if not each.answer and (self.spent[each.task.owner] > limit or each.has_slept(limit)):
                running.remove(each)
                return [(each, each.timed_out(limit))]
        return []
