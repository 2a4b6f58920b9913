"""Tells from the lines that ran whether a function's work really ran."""

import ast
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from types import FunctionType
from typing import NamedTuple

from graphcost.subjects.guessing.watching import Watched, definition_of
from graphcost.subjects.listings import (
    Definition,
    callee_of,
    definitions_in,
    feeders_of,
    statements_of,
    undoings_of,
)

_REPEATING = (ast.For, ast.While, ast.comprehension)


class _Ran(NamedTuple):
    """In one file."""

    lines: Mapping[int, int]  # the most times that each ran in one call
    recursed: Collection[int]  # the first lines of the functions that called themselves

    @classmethod
    def of(cls, runs: Sequence[Watched], file: str) -> "_Ran":
        counts = sorted((n, at) for run in runs for (f, at), n in run.lines.items() if f == file)
        recursed = {at for run in runs for each, at in run.recursed if each == file}
        return cls({at: count for count, at in counts}, recursed)

    def has_recursed(self, node: Definition) -> bool:
        """Its call's line may run without the call, as in `free[b] or search(b)`."""
        return min(each.lineno for each in (node, *node.decorator_list)) in self.recursed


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


def work_missed(function: FunctionType, runs: Sequence[Watched], graphs: Collection[str]) -> str:
    """Why these runs do not show it at work, if they do not. `graphs` names its variables."""
    if (node := definition_of(function)) is None:
        return ""
    ran = _Ran.of(runs, function.__code__.co_filename)

    def has_run(statement: ast.stmt) -> bool:
        first = statement.body[0] if isinstance(statement, ast.For | ast.While) else statement
        return any(at in ran.lines for at in range(first.lineno, (first.end_lineno or 0) + 1))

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
    again = [c.lineno for c in calls if callee_of(c) == node.name]
    is_own_name = "." not in function.__qualname__ or f"self.{node.name}(" in ast.unparse(node)
    if again and is_own_name and not ran.has_recursed(node):
        return f"no input reached its call to itself at line {again[0]}"
    missed = _search_missed(function.__code__.co_filename, ran)
    return missed or _rounds_missed(node, ran) or _reads_missed(node, ran, graphs)


def _rounds_missed(node: Definition, ran: _Ran) -> str:
    """As where it follows the parents that a search would have left."""
    for loop in (each for each in _unconditional(node.body) if isinstance(each, ast.While)):
        is_left = isinstance(loop.body[-1], ast.Return | ast.Break)
        if ran.lines.get(loop.body[0].lineno) == 1 and not is_left:
            return f"no input took the loop at line {loop.lineno} round twice"
    return ""


def _reads_missed(node: Definition, ran: _Ran, graphs: Collection[str]) -> str:
    """In the wrong form, a test such as `(a, b) in graph` fails without an error."""
    reads = (each for each in ast.walk(node) if isinstance(each, ast.Subscript))
    lines = {each.lineno for each in reads if ast.unparse(each.value) in graphs}
    is_missed = lines and lines.isdisjoint(ran.lines)
    return f"no input reached line {min(lines)}, where it reads the graph" if is_missed else ""


def _is_a_search(node: Definition) -> bool:
    """Whether it calls itself in a loop, or in several directions."""
    loops = (each for each in statements_of(node) if isinstance(each, ast.For | ast.While))
    looped = (each for loop in loops for each in ast.walk(loop) if isinstance(each, ast.Call))
    calls = [callee_of(each) for each in ast.walk(node) if isinstance(each, ast.Call)]
    return node.name in map(callee_of, looped) or calls.count(node.name) > 2


def _search_missed(file: str, ran: _Ran) -> str:
    """A search goes on where a loop feeds its queue, or calls a function that calls itself."""
    turns = {"on": dict[int, bool](), "back": dict[int, bool]()}  # by line, whether it was taken
    searches = {node.name: node for node in definitions_in(file) if _is_a_search(node)}
    for node in definitions_in(file):
        for loop in statements_of(node):
            if isinstance(loop, ast.For | ast.While) and loop.body[0].lineno in ran.lines:
                for call in (each for each in ast.walk(loop) if isinstance(each, ast.Call)):
                    name = callee_of(call)
                    if search := node if name == node.name else searches.get(name):
                        turns["on"][call.lineno] = ran.has_recursed(search)
                turns["on"] |= {s.lineno: s.lineno in ran.lines for s in feeders_of(loop)}
                undoings = undoings_of(loop, node.name)
                turns["back"] |= {s.lineno: s.lineno in ran.lines for s in undoings}
    for turn, lines in turns.items():
        if lines and not any(lines.values()):
            return f"no input took its search {turn}, at line {min(lines)}"
    return ""


def deep_lines(node: Definition) -> Iterator[int]:
    """Those that start the body of a loop, and its own first if it calls itself."""
    for each in ast.walk(node):
        if isinstance(each, ast.For | ast.While):
            yield each.body[0].lineno
        elif isinstance(each, ast.Call) and callee_of(each) == node.name:
            yield node.lineno


def is_straight(function: FunctionType) -> bool:
    """Whether it has no branch or loop, so that any call does all that it can do."""
    node = definition_of(function)
    turns = (*_REPEATING, ast.If, ast.IfExp, ast.Try, ast.BoolOp)
    return node is not None and not any(isinstance(each, turns) for each in ast.walk(node))


def may_stop_early(node: Definition) -> bool:
    """Whether it can leave a loop before its end, or waits for a count of arcs to run out."""
    loops = [each for each in ast.walk(node) if isinstance(each, ast.For | ast.While)]
    exits = (ast.Return, ast.Break, ast.Raise)
    is_left = any(isinstance(each, exits) for loop in loops for each in ast.walk(loop))
    return is_left or bool(re.search(r"\b(any|all)\(|-= 1", ast.unparse(node)))


def is_stub(function: FunctionType) -> bool:
    """Whether its body is yet to be written, so that it would pass any claim."""
    node = definition_of(function)
    return node is not None and all(
        isinstance(each, ast.Pass)
        or (isinstance(each, ast.Expr | ast.Return) and isinstance(each.value, ast.Constant))
        for each in node.body
    )
