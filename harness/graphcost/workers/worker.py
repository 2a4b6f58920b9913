"""The process that runs one task. It is started by `pool`, with its streams cut off."""

import contextlib
import os
import pickle
import resource
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from pathlib import Path

from graphcost.errors import InputError, SubjectError
from graphcost.paths import is_users

NOTE_BYTES = 400
STACK_BYTES = 120 * 2**20  # recursion over a long list is a style, not a fault
THREAD_STACK_BYTES = 8 * 2**20
FRAME_BYTES = 1200  # of that stack, at most, for each level that Python counts
_note: int | None = None


def doing(activity: str) -> None:
    """Leave word of what is running, to be read if the process dies or is stopped."""
    if _note is not None:
        os.pwrite(_note, activity.encode(errors="replace")[:NOTE_BYTES].ljust(NOTE_BYTES), 0)


def describe(error: BaseException) -> str:
    """An exception on one line, with the last place outside graphcost and the libraries."""
    if isinstance(error, MemoryError):
        return "it ran out of memory"
    if isinstance(error, SubjectError):
        return str(error)
    if isinstance(error, SystemExit):
        return f"it called exit({error.code!r})"
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if is_users(frame.filename)]
    place = f" at {Path(theirs[-1].filename).name} line {theirs[-1].lineno}" if theirs else ""
    hint = " (there is no input to read)" if isinstance(error, EOFError) else ""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:300]}{place}{hint}"


def _die_with_parent(lifeline: int) -> None:
    os.read(lifeline, 1)  # returns only when the parent's end closes
    os.killpg(0, signal.SIGKILL)


def _limit(kind: int, amount: int) -> None:
    hard = resource.getrlimit(kind)[1]
    with contextlib.suppress(ValueError, OSError):  # not every system enforces every limit
        resource.setrlimit(kind, (amount if hard < 0 else min(amount, hard), hard))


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


def main(task: int, answer: int, note: int, lifeline: int, memory: int) -> None:
    global _note
    _note = note
    threading.Thread(target=_die_with_parent, args=(lifeline,), daemon=True).start()
    _limit(resource.RLIMIT_AS, memory)
    _limit(resource.RLIMIT_CORE, 0)
    del sys.argv[1:]
    with os.fdopen(task, "rb") as stream:
        function = pickle.load(stream)
    try:
        with deep_recursion():
            outcome = function()
    except (InputError, SubjectError) as error:
        outcome = error
    except BaseException as error:
        outcome = SubjectError(describe(error), True)
    with os.fdopen(answer, "wb") as stream:
        pickle.dump(outcome, stream)
    os._exit(0)  # the code under test may have left threads or exit handlers
