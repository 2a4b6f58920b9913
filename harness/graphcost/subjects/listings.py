"""The source of a measured function, and the parts of the user's code that no input reached."""

import ast
import builtins
import functools
import itertools
import linecache
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphcost.paths import is_users
from graphcost.readings import Place, SourceLine, Tally
from graphcost.subjects.c_text import idle_loops

Definition = ast.FunctionDef | ast.AsyncFunctionDef
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_FEEDING = re.compile(r"(\w+)\.(?:append\w*|put|add|extend|insert|push|enqueue)\(|heappush\((\w+)")
_IDLE = (ast.Global, ast.Nonlocal, ast.Pass)


@functools.lru_cache(64)
def _definitions(source: str) -> dict[int, Definition]:
    try:
        nodes = ast.walk(ast.parse(source))
    except (SyntaxError, ValueError, RecursionError):  # such as C
        return {}
    return {node.lineno: node for node in nodes if isinstance(node, Definition)}


def definitions_in(file: str) -> list[Definition]:
    return [*_definitions("".join(linecache.getlines(file))).values()]


def defined_at(place: Place) -> Definition | None:
    return _definitions("".join(linecache.getlines(place[0]))).get(place[1])


def statements_of(node: ast.AST) -> Iterator[ast.stmt]:
    """Those of this function, and not of the functions inside it."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, Definition | ast.ClassDef | ast.expr):
            is_docstring = isinstance(child, ast.Expr) and isinstance(child.value, ast.Constant)
            if isinstance(child, ast.stmt) and not is_docstring and not isinstance(child, _IDLE):
                yield child
            yield from statements_of(child)


def callee_of(call: ast.Call) -> str:
    """Its name as a function or a method. A builtin has none, since a method may share that."""
    name = ast.unparse(call.func)
    return "" if hasattr(builtins, name) else name.removeprefix("self.")


def feeders_of(loop: ast.stmt) -> list[ast.stmt]:
    """The statements that add to the queue or stack which a `while` works through."""
    if not isinstance(loop, ast.While):
        return []
    tested = {node.id for node in ast.walk(loop.test) if isinstance(node, ast.Name)}
    calls = (each for each in statements_of(loop) if isinstance(each, ast.Expr))
    found = ((each, _FEEDING.search(ast.unparse(each))) for each in calls)
    return [each for each, match in found if match and (match[1] or match[2]) in tested]


def undoings_of(loop: ast.stmt, function: str) -> list[ast.stmt]:
    """The statements that take a choice back, once the function's call to itself has failed."""
    found = []
    for block in (loop, *statements_of(loop)):
        for test, after in itertools.pairwise(getattr(block, "body", ())):
            is_tried = isinstance(test, ast.If) and isinstance(test.body[-1], ast.Return)
            if is_tried and re.search(rf"\b{function}\(", ast.unparse(test.test)):
                found.append(after)
    return [each for each in found if isinstance(each, ast.Assign | ast.Expr | ast.Delete)]


@dataclass
class Reached:
    stepped: set[Place] = field(default_factory=set)  # lines that took a step, in any function
    ran: set[Place] = field(default_factory=set)  # the measured function's lines

    def add(self, tally: Tally) -> None:
        self.stepped.update(tally.own)
        self.ran.update(place for place, (runs, _) in tally.runs.items() if runs)
        self.ran.update(tally.within.keys() & tally.own.keys())

    def listing(self) -> dict[Place, str]:
        """Every line of the measured function."""
        places = sorted(place for place in self.ran if place[0])
        if not places:
            return {}
        file, first = places[0]
        node = defined_at(places[0])
        last = max(
            (node and node.end_lineno) or 0, *(line for each, line in places if each == file)
        )
        return {(file, n): linecache.getline(file, n).rstrip() for n in range(first, last + 1)}

    def unreached(self) -> list[SourceLine]:
        """Lines of the measured function, and loops of the user's other functions that ran.

        A search whose queue is never fed has not gone round, so that line counts as a loop.
        """
        found, reached = {}, self.ran | self.stepped
        for file, line in sorted(self.stepped):
            node = defined_at((file, line)) if is_users(file) else None
            is_measured = (file, line) == min(self.ran - {("", 0)}, default=None)
            for statement in statements_of(node) if node else ():
                place, is_loop = (file, statement.lineno), isinstance(statement, _LOOPS)
                if (is_loop or is_measured) and place not in reached and place not in found:
                    found[place] = SourceLine(*place, linecache.getline(*place).strip(), is_loop)
                # Only the measured function's lines are known to have run without taking a step.
                feeders = [(file, each.lineno) for each in feeders_of(statement) if is_measured]
                for place in feeders[:1] if reached.isdisjoint(feeders) else ():
                    found[place] = SourceLine(*place, linecache.getline(*place).strip(), True)
        return [*found.values(), *self._idle_callees(), *self._idle_loops_in_c()]

    def _idle_callees(self) -> Iterator[SourceLine]:
        """The first loop of each function that a loop would have called, and never did."""
        for file in sorted({file for file, _ in self.stepped if is_users(file)}):
            every = definitions_in(file)
            ran = [node for node in every if (file, node.lineno) in self.stepped]
            loops = (s for node in ran for s in statements_of(node) if isinstance(s, _LOOPS))
            calls = (n for loop in loops for n in ast.walk(loop) if isinstance(n, ast.Call))
            called = {*map(callee_of, calls)}
            for node in (n for n in every if n.name in called - {each.name for each in ran}):
                for loop in [s for s in statements_of(node) if isinstance(s, _LOOPS)][:1]:
                    text = linecache.getline(file, loop.lineno).strip()
                    yield SourceLine(file, loop.lineno, text, True)

    def _idle_loops_in_c(self) -> Iterator[SourceLine]:
        for file in sorted({file for file, _ in self.stepped if is_users(file)}):
            text = "".join(linecache.getlines(file)) if file.lower().endswith((".c", ".h")) else ""
            lines = {line for each, line in self.stepped if each == file and text}
            for loop in idle_loops(text, lines):
                yield SourceLine(file, loop, linecache.getline(file, loop).strip(), True)
