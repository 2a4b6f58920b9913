"""Rewrites a function's syntax tree so that it counts its own steps."""

import ast
from collections.abc import Set
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from graphcost.counting.rewriting.expressions import Expressions
from graphcost.counting.rewriting.facts import Facts, plainly_bound
from graphcost.counting.rewriting.nodes import (
    LOAD,
    STORE,
    call,
    copy_charges,
    counter,
    every,
    has_type,
    helper,
    increase,
    placed,
    running_line,
    step,
)
from graphcost.counting.rewriting.scopes import Scope, scope_of

_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_LEAVING = (ast.Return, ast.Raise, ast.Continue, ast.Break)
_CALLERS_LINE = "@caller"


class Rewriter(Expressions):
    """Adds a step to each call and each loop iteration.

    The measured function also tells the meter which of its lines is running, so that the steps of
    callees can be added to that line.
    """

    def __init__(self, builtins: Set[str], is_measured: bool) -> None:
        super().__init__()
        self.scope, self.is_measured = Scope(builtins=builtins), is_measured
        self.loops: list[ast.stmt] = []
        self.most_temporaries = 0
        self.last_line = 0  # so that statements which share a line are one run of it

    def block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        rewritten = []
        for statement in statements:
            parts, self.temporaries = self.entering(statement), 0
            result = self.visit(statement)
            parts += result if isinstance(result, list) else [result]
            if not isinstance(statement, _LOOPS):
                parts += self.rebound(statement)
            if not isinstance(statement, _LEAVING):
                parts += self.released()
            rewritten += [placed(part, _first_line(statement)) for part in parts]
        return rewritten

    def rebound(self, statement: ast.stmt) -> list[ast.stmt]:
        return self.function_facts.update([name.id for name in plainly_bound(statement)])

    def entering(self, statement: ast.stmt) -> list[ast.stmt]:
        is_silent = isinstance(statement, ast.Global | ast.Nonlocal)
        if not self.is_measured or is_silent or statement.lineno == self.last_line:
            return []
        self.last_line = statement.lineno
        runs = [] if isinstance(statement, _LOOPS) else [increase(counter(statement), "runs")]
        return [*self.now_running(counter(statement)), *runs]

    def now_running(self, line: ast.expr) -> list[ast.stmt]:
        target = ast.Attribute(helper("meter"), "at", STORE)
        return [ast.Assign([target], line)] if self.is_measured else []

    def released(self, count: int | None = None) -> list[ast.stmt]:
        """Temporaries let go at once, so that objects live no longer than in plain code."""
        count, self.temporaries = self.temporaries if count is None else count, 0
        count *= self.scope.may_bind
        self.most_temporaries = max(self.most_temporaries, count)
        names: list[ast.expr] = [ast.Name(f"@{n}", STORE) for n in range(1, count + 1)]
        return [ast.Assign([name], ast.Constant(None)) for name in names]

    def function(self, node: Any) -> Any:
        scope = scope_of(node, self.scope.builtins, may_bind=True)
        self.heading(node, "args")
        outer = self.loops, self.most_temporaries, self.temporaries
        self.loops, self.most_temporaries, self.last_line = [], 0, node.lineno
        first = int(ast.get_docstring(node, clean=False) is not None)
        body = self.apart(scope, lambda: self.function_body(node, first))
        body = [*self.now_running(counter(node)), *step(node, self.is_measured), *body]
        if self.is_measured and scope.may_bind:
            caller = ast.Assign([ast.Name(_CALLERS_LINE, STORE)], running_line())
            body = [caller, ast.Try(body, [], [], self.now_running(ast.Name(_CALLERS_LINE, LOAD)))]
        node.body = [*node.body[:first], *(placed(part, _first_line(node)) for part in body)]
        self.loops, self.most_temporaries, self.temporaries = outer
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = function

    def function_body(self, node: Any, first: int) -> list[ast.stmt]:
        self.function_facts = Facts(node, self.scope)
        body = self.block(node.body[first:])
        parameters = [each.arg for each in ast.iter_child_nodes(node.args) if type(each) is ast.arg]
        return [*self.function_facts.finish(parameters), *body]

    def heading(self, node: Any, *fields: str) -> None:
        scope = replace(self.scope, may_bind=False)
        self.within(scope, lambda: self.visit_parts(node, (*fields, "decorator_list")))
        node.decorator_list = [self.through("resolve", each) for each in node.decorator_list]

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.stmt:
        self.heading(node, "bases", "keywords")
        first, was_measured = (
            int(ast.get_docstring(node, clean=False) is not None),
            self.is_measured,
        )
        self.is_measured = False
        body = self.apart(Scope(is_class=True), lambda: self.block(node.body[first:]))
        node.body, self.is_measured = [*node.body[:first], *body], was_measured
        return node

    def visit_If(self, node: ast.If) -> ast.stmt:
        node.test = self.visit(node.test)
        used = self.temporaries
        node.body = [*self.released(used), *self.block(node.body)]
        node.orelse = [*self.released(used), *self.block(node.orelse)]
        return node

    def loop(self, node: Any) -> Any:
        copies, updates = [], self.rebound(node)
        if not isinstance(node, ast.While):
            copies, node.iter = copy_charges(node.target), self.source_of_loop(node.iter)
        self.loop_depth += 1
        self.visit_parts(node, ("test",) if isinstance(node, ast.While) else ("target",))
        used = self.temporaries
        start = [*self.released(used), *updates, *step(node, self.is_measured)]
        start += map(ast.Expr, copies)
        self.loops.append(node)
        node.body = [*start, *self.block(node.body), *self.now_running(counter(node))]
        self.loops.pop()
        self.loop_depth -= 1
        node.orelse = [*self.released(used), *self.block(node.orelse)]
        return node

    visit_For = visit_AsyncFor = visit_While = loop

    def source_of_loop(self, source: ast.expr) -> ast.expr:
        """Its temporaries are let go in the same expression, and not at every turn."""
        items = self.iterated(source)
        releases: Any = self.released()
        if not releases:
            return items  # type: ignore[no-any-return]
        parts = [items, *(ast.NamedExpr(each.targets[0], each.value) for each in releases)]
        return placed(ast.Subscript(ast.Tuple(parts, LOAD), ast.Constant(0), LOAD), source)

    def visit_Continue(self, node: ast.Continue) -> list[ast.stmt]:
        return [*self.now_running(counter(self.loops[-1])), node]

    def using(self, node: Any) -> Any:
        self.visit_parts(node, ("items",))
        node.body = [*self.released(), *self.block(node.body)]
        return node

    visit_With = visit_AsyncWith = using

    def trying(self, node: Any) -> Any:
        node.body = self.block(node.body)
        self.visit_parts(node, ("handlers",))
        node.orelse, node.finalbody = self.block(node.orelse), self.block(node.finalbody)
        return node

    visit_Try = visit_TryStar = trying

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> ast.AST:
        self.within(replace(self.scope, may_bind=False), lambda: self.visit_parts(node, ("type",)))
        node.body = [*self.released(self.most_temporaries), *self.block(node.body)]
        return placed(node, _first_line(node))

    def visit_Match(self, node: ast.Match) -> ast.stmt:
        self.within(
            replace(self.scope, may_bind=False), lambda: self.visit_parts(node, ("subject",))
        )
        return self.visit_parts(node, ("cases",))  # type: ignore[no-any-return]

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        self.within(replace(self.scope, may_bind=False), lambda: self.visit_parts(node, ("guard",)))
        if copies := copy_charges(node.pattern):
            node.guard = every(ast.Tuple(copies, LOAD), *filter(None, [node.guard]))
        node.body = self.block(node.body)
        return node

    def visit_TypeAlias(self, node: ast.stmt) -> ast.stmt:
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        return self.visit_parts(node, ("value", "target")) if node.value else node

    def visit_Assign(self, node: ast.Assign) -> Any:
        match node:
            case ast.Assign([ast.Name(name)], ast.BinOp(ast.Name(same), ast.Add(), part)) if (
                name == same and self.may_be_text(name, part)
            ):
                return self.appending(node, name, part, "add")
        copies = [each for target in node.targets for each in copy_charges(target)]
        return [self.visit_parts(node, ("value", "targets")), *map(ast.Expr, copies)]

    def may_be_text(self, name: str, part: ast.expr) -> bool:
        is_local = name in self.scope.steady and name not in self.scope.words
        return is_local and self.scope.may_bind and not self.scope.is_word(part)

    def appending(self, at: Any, name: str, value: ast.expr, operation: str) -> list[ast.stmt]:
        """`name += value`, which must stay just that for CPython to extend a string in place."""
        operands = self.held(ast.Name(name, LOAD), value) or []
        total, part = (each.again for each in operands)

        def assigned(result: ast.expr) -> list[ast.stmt]:
            return [ast.Assign([ast.Name(name, STORE)], result)]

        appended = call("appended", counter(at), total, part, ast.Constant(name))
        return [
            ast.If(
                self.once_evaluated(operands, every(*self.number_tests(*operands))),
                assigned(ast.BinOp(total, ast.Add(), part)),
                [
                    ast.If(
                        has_type(total, "str"),
                        assigned(ast.BinOp(total, ast.Add(), appended)),
                        assigned(call(operation, counter(at), total, part)),
                    )
                ],
            )
        ]

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        statements: list[ast.stmt] = []
        names: list[str] = []

        def once(part: ast.expr) -> ast.expr:
            if self.is_repeatable(part, only_steady=True):
                return part
            value = self.uncharged(part)
            names.append(self.temporary() if self.scope.may_bind else f"__held_{len(names)}__")
            statements.append(ast.Assign([ast.Name(names[-1], STORE)], value))
            return placed(ast.Name(names[-1], LOAD), part)

        kind: Any
        parts: tuple[Any, ...]
        match node.target:
            case ast.Name(name) if name in self.scope.words:
                return self.visit_parts(node)
            case ast.Name(name) if isinstance(node.op, ast.Add) and self.may_be_text(
                name, node.value
            ):
                return self.appending(node, name, node.value, "iadd")
            case ast.Name(name):
                kind, parts = ast.Name, (name,)
            case ast.Attribute(subject, name):
                kind, parts = ast.Attribute, (once(subject), name)
            case ast.Subscript(container, key):
                kind, parts = ast.Subscript, (once(container), once(key))
        current, target = (placed(kind(*parts, use), node.target) for use in (LOAD, STORE))
        value = self.pair(node, node.op, current, node.value, "i")
        statements.append(placed(ast.Assign([self.visit(target)], value), node))
        if names and not self.scope.may_bind:
            statements.append(ast.Delete([ast.Name(name, ast.Del()) for name in names]))
        return statements


def _first_line(node: Any) -> Any:
    """Where added statements stand, so that tracebacks and tracers name the statement's start."""
    place = SimpleNamespace(_attributes=node._attributes)
    place.lineno = place.end_lineno = node.lineno
    place.col_offset = place.end_col_offset = node.col_offset
    return place
