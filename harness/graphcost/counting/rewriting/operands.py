"""Walks a syntax tree without changing it, and holds operands so that each is evaluated once."""

import ast
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from graphcost.counting.costs.sizes import SHORT_TUPLE
from graphcost.counting.rewriting.facts import NO_FACTS, WORD, Facts
from graphcost.counting.rewriting.nodes import (
    LOAD,
    STORE,
    call,
    counter,
    either,
    every,
    has_type,
    placed,
    same,
)
from graphcost.counting.rewriting.scopes import Scope

_LEAVES = frozenset({ast.Name, ast.Constant, str, type(None)})  # nothing in them is rewritten


class Operand(NamedTuple):
    source: ast.expr  # as it was written
    first: ast.expr  # evaluates it
    again: ast.expr  # reads it once more


class Walker:
    def __init__(self) -> None:
        self.scope = Scope()
        self.temporaries = 0  # in use by the statement at hand
        self.loop_depth = 0  # inside a loop, more is worth doing inline
        self.function_facts = NO_FACTS

    @property
    def facts(self) -> Facts:
        """Outside loops, keeping a fact up to date would cost more than it saves."""
        return self.function_facts if self.loop_depth else NO_FACTS

    def visit(self, node: Any) -> Any:
        """Visitors get a shallow copy, since the tree is shared with other twins."""
        if type(node) in _LEAVES or not isinstance(node, ast.AST) or not node._fields:
            return node
        copy = type(node).__new__(type(node))
        copy.__dict__.update(node.__dict__)
        result = getattr(self, f"visit_{type(node).__name__}", self.visit_parts)(copy)
        return placed(result, node) if isinstance(result, ast.expr) else result

    def visit_parts(self, node: Any, fields: Sequence[str] | None = None) -> Any:
        for field in node._fields if fields is None else fields:
            value = getattr(node, field, None)
            setattr(
                node, field, [*map(self.visit, value)] if type(value) is list else self.visit(value)
            )
        return node

    def within(self, scope: Scope, action: Callable[[], Any]) -> Any:
        outer, self.scope = self.scope, scope
        result = action()
        self.scope = outer
        return result

    def apart(self, scope: Scope, action: Callable[[], Any], loop_depth: int = 0) -> Any:
        """As `within`, for code that runs in a frame of its own."""
        outer = self.function_facts, self.loop_depth
        self.function_facts, self.loop_depth = NO_FACTS, loop_depth
        result = self.within(scope, action)
        self.function_facts, self.loop_depth = outer
        return result

    def temporary(self) -> str:
        """A name that no source can spell."""
        self.temporaries += 1
        return f"@{self.temporaries}"

    def is_repeatable(self, node: ast.expr, only_steady: bool = False) -> bool:
        """Whether evaluating it runs nothing, so that it may be evaluated twice."""
        if isinstance(node, ast.Name):
            is_safe = node.id in self.scope.steady or node.id.startswith("@") or not only_steady
            return is_safe and not self.scope.is_class
        if isinstance(node, ast.Tuple) and len(node.elts) <= SHORT_TUPLE:
            parts = node.elts
        elif isinstance(node, ast.BinOp) and self.scope.is_word(node):
            parts = [node.left, node.right]
        elif isinstance(node, ast.UnaryOp) and self.scope.is_word(node):
            parts = [node.operand]
        else:
            return isinstance(node, ast.Constant)
        return all(self.is_repeatable(part, only_steady) for part in parts)

    def held(
        self, *sources: ast.expr, visit: Callable[[ast.expr], ast.expr] | None = None
    ) -> list[Operand] | None:
        """None if that takes a temporary variable, and the scope allows none."""
        are_repeatable = [
            self.is_repeatable(source, not all(map(self.is_repeatable, sources[at + 1 :])))
            for at, source in enumerate(sources)
        ]
        if not self.scope.may_bind and not all(are_repeatable):
            return None
        operands = []
        for source, is_repeatable in zip(sources, are_repeatable, strict=True):
            if is_repeatable:
                operands.append(Operand(source, source, source))
            elif isinstance(source, ast.NamedExpr) and source.target.id.startswith("@"):
                again = ast.Name(source.target.id, LOAD)
                operands.append(Operand(source, self.visit(source), again))
            else:
                value = (visit if visit and operands else self.visit)(source)
                name = self.temporary()
                first = ast.NamedExpr(ast.Name(name, STORE), value)
                operands.append(Operand(source, first, ast.Name(name, LOAD)))
        return operands

    def once_evaluated(self, operands: Sequence[Operand], test: ast.expr) -> ast.expr:
        """Evaluate the operands in order, and then `test`, which reads them again."""
        if all(each.first is each.again for each in operands):
            return test
        first, *rest = (each for each in operands if not isinstance(each.first, ast.Constant))
        if all(each.first is each.again for each in rest) and (joined := _opened(test, first)):
            return joined
        firsts = [*(each.first for each in (first, *rest)), ast.Constant(None)]
        pairs = map(same, firsts[::2], firsts[1::2])
        return every(*(either(pair, ast.Constant(True)) for pair in pairs), test)

    def is_word_or(self, value: ast.expr, kind: str) -> ast.expr:
        return either(self.facts.test(value, WORD), has_type(value, kind))

    def is_integer(self, value: ast.expr) -> ast.expr:
        """A test that may fail for a long one."""
        return self.facts.kept(value, WORD) or has_type(value, "int")

    def number_tests(self, *operands: Operand) -> list[ast.expr]:
        """That each is a word or a float, where that is not already known."""
        unknown = (each for each in operands if not self.is_known_number(each))
        return [self.is_word_or(each.again, "float") for each in unknown]

    def is_known_number(self, operand: Operand) -> bool:
        return self.scope.is_word(operand.source) or is_constant(operand.source, float)

    def hash_charge(self, at: ast.AST, source: ast.expr, again: ast.expr) -> list[ast.expr]:
        """A test that always passes, and charges for hashing unless that is plainly free."""
        tests = self.light_tests(source, again)
        return [either(every(*tests), call("charge_hash", counter(at), again))] if tests else []

    def light_tests(self, source: ast.expr, again: ast.expr) -> list[ast.expr]:
        if isinstance(source, ast.Constant) or self.scope.is_word(source):
            return []
        if source is again and isinstance(source, ast.Tuple):
            return [test for part in source.elts for test in self.light_tests(part, part)]
        return [self.is_word_or(again, "str")]


def _opened(test: ast.expr, operand: Operand) -> ast.expr | None:
    """`test`, evaluating the operand itself. None unless that is the first thing that it reads."""
    match test:
        case ast.BoolOp(op, [head, *rest]) if opened := _opened(head, operand):
            return ast.BoolOp(op, [opened, *rest])
        case ast.Compare(ast.Call(ast.Constant() as helper, [value]), ops, others) if (
            value is operand.again
        ):
            return ast.Compare(ast.Call(helper, [operand.first], []), ops, others)
    return None


def is_constant(node: ast.expr, kind: type) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) is kind


def is_folded(node: ast.expr) -> bool:
    """Whether it is made of constants alone. The compiler may then work it out, once."""
    if isinstance(node, ast.BinOp):
        return is_folded(node.left) and is_folded(node.right)
    if isinstance(node, ast.Tuple):
        return all(map(is_folded, node.elts))
    return (
        is_folded(node.operand) if isinstance(node, ast.UnaryOp) else isinstance(node, ast.Constant)
    )
