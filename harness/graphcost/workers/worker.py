"""The side of a task that runs the code: it says what it is doing, and keeps to its limits."""

import contextlib
import gc
import math
import os
import pickle
import resource
import signal
import sys
import threading
import time
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from graphcost.errors import InputError, SubjectError
from graphcost.paths import is_users

NOTE_BYTES = 400
RINGS = 8  # of an alarm, in the time that it allows
STACK_BYTES = 120 * 2**20  # recursion over a long list is a style, not a fault
THREAD_STACK_BYTES = 8 * 2**20
FRAME_BYTES = 1200  # of that stack, at most, for each level that Python counts


class OutOfTime(BaseException):
    """Not an Exception, so that the code under test does not swallow it."""


class Channels(NamedTuple):
    """File descriptors."""

    answer: int
    note: int
    journal: int
    lifeline: int


_channels: Channels | None = None
activity = ""
_began = 0.0, 0.0  # its start, in wall time and in CPU time


def is_asleep(seconds: float, cpu_seconds: float) -> bool:
    """Whether code that has used this much CPU time is blocked, and not just kept waiting."""
    return cpu_seconds < 0.02 * seconds


def doing(text: str) -> None:
    """Leave word of what is running. An activity may sleep only so long; "" is graphcost's own."""
    global activity, _began
    activity, _began = text, (time.monotonic(), time.process_time())
    if _channels:
        os.pwrite(_channels.note, text.encode(errors="replace")[:NOTE_BYTES].ljust(NOTE_BYTES), 0)


def share(part: object) -> None:
    """Leave part of the result, to be read if the process is stopped."""
    if _channels:
        os.write(_channels.journal, pickle.dumps(part))


@contextlib.contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` in an activity, once the block has run, or it has slept, this long."""
    deadline, rings = time.process_time() + seconds, Counter[tuple[float, float]]()

    def ring(*_: object) -> None:
        rings[_began] += 1  # the clock alone would take a suspended process for a sleeping one
        wall, cpu = time.monotonic() - _began[0], time.process_time()
        has_slept = rings[_began] > RINGS and is_asleep(wall, cpu - _began[1])
        if activity and (cpu > deadline or has_slept):
            raise OutOfTime

    doing("")
    if _channels or threading.current_thread() is not threading.main_thread():
        yield
        return
    handler, start = signal.signal(signal.SIGALRM, ring), time.monotonic()
    timer = signal.setitimer(signal.ITIMER_REAL, seconds / RINGS, seconds / RINGS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
        if timer[0]:  # such as pytest-timeout's
            left = max(timer[0] - (time.monotonic() - start), 1e-3)
            signal.setitimer(signal.ITIMER_REAL, left, timer[1])


@contextlib.contextmanager
def cut_off_after(seconds: float) -> Iterator[None]:
    """In a worker, make Python code fail once it has had this much CPU time."""

    def ring(*_: object) -> None:
        raise OutOfTime

    if not _channels or seconds == math.inf:
        yield
        return
    signal.signal(signal.SIGVTALRM, ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
    try:
        yield
    except OutOfTime:
        raise SubjectError(f"it was stopped after {seconds:g} s") from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@contextlib.contextmanager
def uncollected() -> Iterator[None]:
    """For work that makes many objects and little garbage, which the collector would go through."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def describe(error: BaseException) -> str:
    """An exception on one line, with the last place outside graphcost and the libraries."""
    if isinstance(error, MemoryError):
        return "it ran out of memory"
    if isinstance(error, SubjectError):
        return str(error)
    if isinstance(error, SystemExit):
        return f"it called exit({error.code!r})"
    # An endless recursion leaves so many frames that `extract_tb` would take seconds.
    frames = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    theirs = (f" at {Path(file).name} line {line}" for file, line in frames[::-1] if is_users(file))
    place = next(theirs, "")
    hint = " (there is no input to read)" if isinstance(error, EOFError) else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{place}{hint}"


def _die_with_parent(lifeline: int) -> None:
    os.read(lifeline, 1)  # returns only when the parent's end closes
    os.killpg(0, signal.SIGKILL)


def _limit(kind: int, amount: int) -> None:
    hard = resource.getrlimit(kind)[1]
    with contextlib.suppress(ValueError, OSError):  # not every system enforces every limit
        resource.setrlimit(kind, (amount if hard < 0 else min(amount, hard), hard))


def limit_memory(size: int) -> None:
    _limit(resource.RLIMIT_AS, size)


def limit_stack(size: int) -> None:
    _limit(resource.RLIMIT_STACK, size)


def exit_status(child: int) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


@contextlib.contextmanager
def deep_recursion() -> Iterator[None]:
    """Raise the limit for a while, where the stack can grow: on the main thread, on Linux."""
    limit, stack = sys.getrecursionlimit(), resource.getrlimit(resource.RLIMIT_STACK)
    room = THREAD_STACK_BYTES
    if sys.platform == "linux" and threading.current_thread() is threading.main_thread():
        if 0 <= stack[0] < STACK_BYTES:
            _limit(resource.RLIMIT_STACK, STACK_BYTES)
        room = min(resource.getrlimit(resource.RLIMIT_STACK)[0] % 2**63, STACK_BYTES)
    sys.setrecursionlimit(max(limit, room // FRAME_BYTES))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_STACK, stack)


def apart(function: Callable[[], object], seconds: float) -> Any:
    """Its result, from a copy of this process, so that it can crash, exit or hang."""
    read_end, write_end = os.pipe()
    if (child := os.fork()) == 0:
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            try:
                outcome = function()
            except (InputError, SubjectError) as error:
                outcome = error
            except Exception as error:
                outcome = SubjectError(describe(error))
            with os.fdopen(write_end, "wb") as stream:
                pickle.dump(outcome, stream)
        finally:
            os._exit(0)
    os.close(write_end)
    with os.fdopen(read_end, "rb") as answer:
        data = answer.read()
    status = exit_status(child)
    if status == -signal.SIGPROF:
        raise SubjectError("it does not return")
    if not data:
        raise SubjectError(
            f"it crashed ({signal.strsignal(-status)})" if status < 0 else "it exited"
        )
    if isinstance(outcome := pickle.loads(data), InputError | SubjectError):
        raise outcome
    return outcome


def serve(function: Callable[[], object], channels: Channels) -> NoReturn:
    global _channels
    _channels = channels
    try:
        threading.Thread(target=_die_with_parent, args=(channels.lifeline,), daemon=True).start()
        _limit(resource.RLIMIT_CORE, 0)
        try:
            with deep_recursion():
                outcome = function()
        except (InputError, SubjectError) as error:
            outcome = error
        except BaseException as error:
            outcome = SubjectError(describe(error), True)
        with os.fdopen(channels.answer, "wb") as stream:
            pickle.dump(outcome, stream)
    finally:
        os._exit(0)  # the code under test may have left threads or exit handlers
