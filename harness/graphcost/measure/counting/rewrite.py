"""Rewrites a module's syntax tree so that its functions count their own steps."""

import ast
import copy
from typing import Any

from graphcost.measure.counting.expressions import Expressions
from graphcost.measure.counting.nodes import (
    always_true,
    at_start_of,
    call,
    charge_copies,
    tick,
)
from graphcost.measure.counting.words import bindings, word_variables


class Rewriter(Expressions):
    """Adds a step to each call and each loop iteration, and rewrites assignments."""

    def __init__(self, module: ast.Module) -> None:
        super().__init__()
        self.trusts_builtins = not bindings(module).keys() & {"len", "range", "*"}

    def function(self, node: Any) -> Any:
        names = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}
        has_docstring = ast.get_docstring(node, clean=False) is not None
        words = word_variables(node) if self.trusts_builtins else set()
        with self.scope(not names & {"locals", "vars", "dir"}, words):
            body = self.generic_visit(ast.Module(node.body, [])).body  # type: ignore[attr-defined]
        body.insert(has_docstring, tick(node))
        node.body = body
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = function

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        with self.scope(may_bind=False):
            return self.generic_visit(node)

    def loop(self, node: Any) -> Any:
        self.generic_visit(node)
        if isinstance(node, ast.For):
            node.iter = ast.copy_location(call("note_iteration", node.iter), node.iter)
        copies = [] if isinstance(node, ast.While) else charge_copies(node.target)
        node.body[:0] = [tick(node), *(at_start_of(node, ast.Expr(each)) for each in copies)]
        return node

    visit_For = visit_AsyncFor = visit_While = loop

    def visit_match_case(self, node: ast.match_case) -> ast.AST:
        pattern, node.pattern = node.pattern, ast.MatchAs()
        self.generic_visit(node)
        node.pattern = pattern
        if copies := charge_copies(pattern):
            guard = node.guard or ast.Constant(True)
            node.guard = at_start_of(pattern, ast.BoolOp(ast.And(), [always_true(copies), guard]))
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        if node.value is not None:
            node.value, node.target = self.visit(node.value), self.visit(node.target)
        return node

    def visit_Assign(self, node: ast.Assign) -> Any:
        target = node.targets[0]
        if len(node.targets) == 1 and isinstance(target, ast.Subscript):
            parts = map(self.visit, (node.value, target.value, target.slice))
            return ast.copy_location(ast.Expr(call("setitem", *parts)), node)
        copies = [each for target in node.targets for each in charge_copies(target)]
        return [self.generic_visit(node), *(at_start_of(node, ast.Expr(each)) for each in copies)]

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        statements: list[ast.stmt] = []
        held: list[ast.expr] = []

        def once(part: ast.expr) -> ast.expr:
            name = self.temporary()
            statements.append(ast.Assign([ast.Name(name, ast.Store())], self.visit(part)))
            held.append(ast.Name(name, ast.Del()))
            return ast.Name(name, ast.Load())

        target = node.target
        if isinstance(target, ast.Subscript):
            container, key = once(target.value), once(target.slice)
            value = self.pair(node.op, self.item(container, key), self.visit(node.value), "i")
            statements.append(ast.Expr(call("setitem", value, container, key)))
        else:
            if isinstance(target, ast.Attribute):
                target.value = once(target.value)
            current = copy.copy(target)
            current.ctx = ast.Load()
            value = self.pair(node.op, current, self.visit(node.value), "i")
            statements.append(ast.Assign([target], value))
        if held:
            statements.append(ast.Delete(held))
        return [ast.copy_location(statement, node) for statement in statements]


def rewritten(source: str, filename: str) -> ast.Module:
    module = ast.parse(source, filename)
    Rewriter(module).visit(module)
    return ast.fix_missing_locations(module)
