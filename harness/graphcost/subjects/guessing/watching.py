"""Runs the user's code on a tiny input, and tells whether its work really ran."""

import ast
import contextlib
import inspect
import io
import sys
from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple

from graphcost.paths import is_users
from graphcost.subjects.listings import (
    Definition,
    defined_at,
    definitions_in,
    feeders_of,
    statements_of,
    undoings_of,
)
from graphcost.workers import worker

MOST_LINES = 60_000  # that a call may run, on a tiny graph
ENDLESS = "it does not return"
_SCALARS = frozenset({int, float, str, bool, bytes, type(None)})
_REPEATING = (ast.For, ast.While, ast.comprehension)


class _TooLong(BaseException):
    pass


class Watched(NamedTuple):
    result: Any
    error: str
    printed: str
    lines: set[tuple[str, int]]  # and, negated, the first of each function that called itself
    steps: int


def watch(action: Callable[[], object], most_lines: int = MOST_LINES) -> Watched:
    lines, steps, result, error = set[tuple[str, int]](), 0, None, ""
    depths = Counter[CodeType]()

    def trace(frame: FrameType, event: str, _: object) -> Any:
        nonlocal steps
        code = frame.f_code
        if event == "line":
            lines.add((code.co_filename, frame.f_lineno))
            if (steps := steps + 1) > most_lines:
                raise _TooLong
        elif event == "return":
            depths[code] -= 1
        elif event == "call":
            if not is_users(code.co_filename):
                return None
            if depths[code]:
                lines.add((code.co_filename, -code.co_firstlineno))
            depths[code] += 1
        return trace

    tracer = sys.gettrace()
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            sys.settrace(trace)
            if inspect.isgenerator(result := action()):
                result = [*result]
        except BaseException as raised:
            error = worker.describe(raised)
            if isinstance(raised, NameError) and raised.name in ("xrange", "raw_input", "unicode"):
                error += ", which is Python 2"
        finally:
            sys.settrace(tracer)
    return Watched(
        result, ENDLESS if steps > most_lines else error, printed.getvalue(), lines, steps
    )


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


def _parts_of(thing: Any) -> list[Any]:
    def order(key: object) -> str:
        return repr(key) if type(key) in (*_SCALARS, tuple) else ""

    parts = []
    if isinstance(thing, dict):
        parts = [part for key in sorted(dict.keys(thing), key=order) for part in (key, thing[key])]
    elif isinstance(thing, set | frozenset):
        parts = sorted(thing, key=order)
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


def _unconditional(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    for statement in statements:
        if isinstance(statement, ast.Try | ast.With):
            yield from _unconditional(statement.body)
        elif not isinstance(statement, ast.If | ast.FunctionDef | ast.ClassDef | ast.Raise):
            yield statement


def _repeats(node: ast.AST) -> bool:
    return any(isinstance(each, _REPEATING) for each in ast.walk(node))


def _gives_up(handler: ast.ExceptHandler) -> bool:
    caught = ast.unparse(handler.type) if handler.type else "Exception"
    is_wide = any(name in caught for name in ("Exception", "TypeError", "AttributeError"))
    return is_wide and all(isinstance(s, ast.Return | ast.Pass | ast.Expr) for s in handler.body)


def work_missed(function: FunctionType, lines: Collection[tuple[str, int]]) -> str:
    """Why these lines, from all the runs, do not show the function at work, if they do not."""
    if (node := definition_of(function)) is None:
        return ""
    ran = {line for file, line in lines if file == function.__code__.co_filename}

    def has_run(statement: ast.stmt) -> bool:
        first = statement.body[0] if isinstance(statement, ast.For | ast.While) else statement
        return not ran.isdisjoint(range(first.lineno, (first.end_lineno or 0) + 1))

    def works(statement: ast.stmt) -> bool:
        callees = (each.func for each in ast.walk(statement) if isinstance(each, ast.Call))
        return _repeats(statement) or any(ast.unparse(f) != "print" for f in callees)

    for each in ast.walk(node):
        if isinstance(each, ast.ExceptHandler) and _gives_up(each) and has_run(each.body[0]):
            return f"it swallows an error at line {each.lineno}"
    for statement in _unconditional(node.body):
        if works(statement) and not has_run(statement):
            is_loop = isinstance(statement, ast.For | ast.While)
            missed = "no input entered the loop at" if is_loop else "it returns before"
            return f"{missed} line {statement.lineno}"
    loops = [each for each in ast.walk(node) if isinstance(each, ast.For | ast.While)]
    if loops and not any(map(has_run, loops)):
        return f"no input entered the loop at line {loops[0].lineno}"
    calls = (each for each in ast.walk(node) if isinstance(each, ast.Call))
    again = [c.lineno for c in calls if _callee(c) == node.name]
    is_own_name = "." not in function.__qualname__ or f"self.{node.name}(" in ast.unparse(node)
    if again and is_own_name and not _has_recursed(node, ran):
        return f"no input reached its call to itself at line {again[0]}"
    return _search_missed(function.__code__.co_filename, ran)


def _has_recursed(node: Definition, ran: Collection[int]) -> bool:
    """Its call's line may run without the call, as in `free[b] or search(b)`."""
    return -min(each.lineno for each in (node, *node.decorator_list)) in ran


def _callee(call: ast.Call) -> str:
    return ast.unparse(call.func).removeprefix("self.")


def _is_a_search(node: Definition) -> bool:
    """Whether it calls itself in a loop."""
    loops = (each for each in statements_of(node) if isinstance(each, ast.For | ast.While))
    calls = (each for loop in loops for each in ast.walk(loop) if isinstance(each, ast.Call))
    return node.name in map(_callee, calls)


def _search_missed(file: str, ran: Collection[int]) -> str:
    """A search goes on where a loop feeds its queue, or calls a function that calls itself."""
    turns = {"on": dict[int, bool](), "back": dict[int, bool]()}  # by line, whether it was taken
    searches = {node.name: node for node in definitions_in(file) if _is_a_search(node)}
    for node in definitions_in(file):
        for loop in statements_of(node):
            if isinstance(loop, ast.For | ast.While) and loop.body[0].lineno in ran:
                for call in (each for each in ast.walk(loop) if isinstance(each, ast.Call)):
                    name = _callee(call)
                    if search := node if name == node.name else searches.get(name):
                        turns["on"][call.lineno] = _has_recursed(search, ran)
                turns["on"] |= {each.lineno: each.lineno in ran for each in feeders_of(loop)}
                turns["back"] |= {s.lineno: s.lineno in ran for s in undoings_of(loop, node.name)}
    for turn, lines in turns.items():
        if lines and not any(lines.values()):
            return f"no input took its search {turn}, at line {min(lines)}"
    return ""


def is_straight(function: FunctionType) -> bool:
    """Whether it has no branch or loop, so that any call does all that it can do."""
    node = definition_of(function)
    turns = (*_REPEATING, ast.If, ast.IfExp, ast.Try, ast.BoolOp)
    return node is not None and not any(isinstance(each, turns) for each in ast.walk(node))


def is_stub(function: FunctionType) -> bool:
    """Whether its body is yet to be written, so that it would pass any claim."""
    node = definition_of(function)
    return node is not None and all(
        isinstance(each, ast.Pass)
        or (isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant))
        for each in node.body
    )
