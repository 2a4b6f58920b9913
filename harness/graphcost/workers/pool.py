"""Runs tasks in processes of their own, so that no fault in one can reach another."""

import contextlib
import os
import pickle
import selectors
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import Any

from graphcost.errors import InputError, SubjectError
from graphcost.workers.worker import NOTE_BYTES

MEMORY_LIMIT = 2 * 2**30
# Counts must not depend on the hash seed, nor times on a maths library's threads.
ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "PYTHONDONTWRITEBYTECODE": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MPLBACKEND": "Agg",
}
_START = "import sys; from graphcost.workers.worker import main; main(*map(int, sys.argv[1:]))"


@dataclass(frozen=True)
class Task:
    owner: str  # tasks of one owner share a time limit, and stop when one of them fails
    run: Callable[[], Any]  # must be picklable
    settings: tuple[object, ...] = ()  # all that decides the result, if it may be kept


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class _Running:
    def __init__(self, task: Task, lifeline: int) -> None:
        self.task, self.answer = task, bytearray()
        self.note = TemporaryFile()  # noqa: SIM115  (closed by `stop`)
        self.pipe, write_end = os.pipe()
        with TemporaryFile() as request:
            pickle.dump(task.run, request)
            request.seek(0)
            descriptors = (request.fileno(), write_end, self.note.fileno(), lifeline)
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *map(str, (*descriptors, MEMORY_LIMIT))],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=descriptors,
                env=os.environ | ENVIRONMENT,
                start_new_session=True,
            )
        os.close(write_end)

    def stop(self) -> str:
        """Kill the process and all that it started, and say what it was doing."""
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        os.close(self.pipe)
        with self.note:
            activity = os.pread(self.note.fileno(), NOTE_BYTES, 0).decode(errors="replace").strip()
        return f", during {activity}" if activity else ""

    def outcome(self) -> Any:
        if not self.answer:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(1)
        during, status = self.stop(), self.process.returncode
        try:
            outcome = pickle.loads(self.answer)
        except (pickle.UnpicklingError, EOFError):
            if status >= 0:
                return SubjectError(f"it exited with status {status}{during}")
            return SubjectError(f"it was ended by a signal ({signal.strsignal(-status)}){during}")
        if isinstance(outcome, SubjectError) and len(outcome.args) > 1:
            return SubjectError(outcome.args[0] + during)
        return outcome


class Pool:
    def __init__(self, jobs: int | None = None, timeout: float | None = None) -> None:
        self.jobs, self.timeout = jobs or available_cores(), timeout
        self.spent: dict[str, float] = {}  # seconds for which each owner has had a task running

    def run(self, tasks: Iterable[Task], jobs: int | None = None) -> Iterator[tuple[Task, Any]]:
        """Yield each task with its result, or with a SubjectError or InputError in its place."""
        waiting, running = deque(tasks), list[_Running]()
        lifeline, held_end = os.pipe()
        try:
            while waiting or running:
                while waiting and len(running) < (jobs or self.jobs):
                    running.append(_Running(waiting.popleft(), lifeline))
                for each, outcome in self._wait(running):
                    if isinstance(outcome, SubjectError | InputError):
                        owner = each.task.owner
                        waiting = deque(task for task in waiting if task.owner != owner)
                        for sibling in [other for other in running if other.task.owner == owner]:
                            running.remove(sibling)
                            sibling.stop()
                    yield each.task, outcome
        finally:
            for each in running:
                each.stop()
            os.close(lifeline)
            os.close(held_end)

    def _wait(self, running: list[_Running]) -> list[tuple[_Running, Any]]:
        """Wait briefly, and take at most one finished task out of `running`."""
        start = time.monotonic()
        with selectors.DefaultSelector() as selector:
            for each in running:
                selector.register(each.pipe, selectors.EVENT_READ, each)
            ready = [key.data for key, _ in selector.select(0.1)]
        for owner in {each.task.owner for each in running}:
            self.spent[owner] = self.spent.get(owner, 0) + time.monotonic() - start
        for each in running:
            chunk = os.read(each.pipe, 2**20) if each in ready else None
            each.answer += chunk or b""
            if chunk == b"":
                running.remove(each)
                return [(each, each.outcome())]
            if not chunk and self.timeout and self.spent[each.task.owner] > self.timeout:
                running.remove(each)
                message = f"it timed out after {self.timeout:g} s{each.stop()}"
                return [(each, SubjectError(message))]
        return []
