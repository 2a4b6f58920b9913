"""Runs the user's code on a tiny input, and notes what it did."""

import builtins
import contextlib
import inspect
import io
import math
import sys
from collections import Counter, deque
from collections.abc import Callable
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple

from graphcost.errors import is_a_clean_exit
from graphcost.paths import is_users
from graphcost.readings import Place
from graphcost.subjects.listings import (
    Definition,
    defined_at,
)
from graphcost.workers import worker

MOST_LINES = 60_000  # that a call may run, on a tiny graph
DEEPEST = 1000  # as in plain Python
ENDLESS = "it does not return"
_SCALARS = frozenset({int, float, str, bool, bytes, type(None)})


class _TooLong(BaseException):
    pass


class Watched(NamedTuple):
    result: Any
    error: str
    printed: str
    lines: Counter[Place]  # how often each ran
    recursed: set[Place]  # the first line of each function that called itself
    steps: int


def _opening_by_name(file: Any, *rest: Any, **options: Any) -> Any:
    """A vertex that is mistaken for a file would be the number of one that we have open."""
    if hasattr(file, "__index__"):
        raise TypeError("it takes a number for the name of a file")
    return io.open(file, *rest, **options)  # noqa: UP020  (the other name is taken)


def watch(action: Callable[[], object], most_lines: float = MOST_LINES) -> Watched:
    """With no limit, the lines are not noted, which is far quicker."""
    lines, steps, result, error = Counter[Place](), 0, None, ""
    depths, recursed = Counter[CodeType](), set[Place]()

    def trace(frame: FrameType, event: str, _: object) -> Any:
        nonlocal steps
        code = frame.f_code
        if event == "line":
            lines[code.co_filename, frame.f_lineno] += 1
            if (steps := steps + 1) > most_lines:
                raise _TooLong
        elif event == "return":
            depths[code] -= 1
        elif event == "call":
            if not is_users(code.co_filename):
                return None
            if depths[code] > DEEPEST:  # each frame may hold a copy of the path so far
                raise RecursionError("it calls itself without end")
            if depths[code]:
                recursed.add((code.co_filename, code.co_firstlineno))
            depths[code] += 1
        return trace

    tracer, opener = sys.gettrace(), builtins.open
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            builtins.open = _opening_by_name
            sys.settrace(trace if most_lines < math.inf else None)
            if inspect.isgenerator(result := action()):
                result = [*result]
        except BaseException as raised:
            error = "" if is_a_clean_exit(raised) else worker.describe(raised)
            if isinstance(raised, NameError) and raised.name in ("xrange", "raw_input", "unicode"):
                error += ", which is Python 2"
        finally:
            sys.settrace(tracer)
            builtins.open = opener
    error = ENDLESS if steps > most_lines else error
    return Watched(result, error, printed.getvalue(), lines, recursed, steps)


def state_of(root: object) -> list[object]:
    """Equal for two objects that hold the same. The order of a dict's plain keys is ignored."""
    state, seen, pending = list[object](), dict[int, int](), deque([root])
    kept = []  # so that no id is used again
    while pending:
        thing: Any = pending.popleft()
        if type(thing) in _SCALARS:
            state.append(thing)
        elif id(thing) in seen and type(thing) is not tuple:
            state.append((seen[id(thing)],))
        elif not isinstance(thing, type | FunctionType | ModuleType):
            seen[id(thing)] = len(seen)
            kept.append(thing)
            parts = _parts_of(thing)
            state.append((type(thing).__name__, len(parts)))
            (state if {*map(type, parts)} <= _SCALARS else pending).extend(parts)
    return state


def _label_of(key: Any) -> str:
    """Something to sort by that is not an address, so that a set of objects has one state."""
    if type(key) in _SCALARS:
        return repr(key)
    if isinstance(key, tuple):
        return repr([*map(_label_of, key)])
    return repr([each for each in attributes_of(key).values() if type(each) in _SCALARS])


def _parts_of(thing: Any) -> list[Any]:
    parts = []
    if isinstance(thing, dict):
        parts = [
            part for key in sorted(dict.keys(thing), key=_label_of) for part in (key, thing[key])
        ]
    elif isinstance(thing, set | frozenset):
        parts = sorted(thing, key=_label_of)
    elif isinstance(thing, list | tuple | deque | bytearray):
        parts = [*thing]
    elif type(thing).__module__ in ("numpy", "array") and hasattr(thing, "tolist"):
        parts = [thing.tolist()]
    is_builtin = type(thing).__module__ == "builtins"
    return parts if is_builtin else [*parts, *attributes_of(thing).values()]


def attributes_of(thing: object) -> dict[str, Any]:
    slots = (n for kind in type(thing).__mro__ for n in vars(kind).get("__slots__", ()))
    names = [*getattr(thing, "__dict__", ()), *slots, *getattr(type(thing), "_fields", ())]
    return {name: getattr(thing, name) for name in names if hasattr(thing, name)}


def definition_of(function: FunctionType) -> Definition | None:
    file, first = function.__code__.co_filename, function.__code__.co_firstlineno
    found = (defined_at((file, line)) for line in range(first, first + 9))  # past its decorators
    return next((node for node in found if node and node.name == function.__name__), None)
