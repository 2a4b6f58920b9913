"""Pieces of syntax for the rewriter to insert.

Helpers and counters are reached through placeholder constants, which are replaced after compiling.
Rewritten code therefore adds no name to any namespace, and keeps working if it outlives the
measurement.
"""

import ast
from typing import Any, TypeVar

from graphcost.counting.costs.sizes import WORD_BITS

# Followed by a helper's name, a colon and a line's number. Either may be empty.
PLACEHOLDER = "\0graphcost:"
TURNS, SITE = "turns", "site"
LOAD, STORE = ast.Load(), ast.Store()
Node = TypeVar("Node", bound=ast.AST)


def helper(name: str, line: int | str = "") -> ast.expr:
    return ast.Constant(f"{PLACEHOLDER}{name}:{line}")


def counter(at: Any) -> ast.expr:
    return helper("", at.lineno)


def site(at: Any) -> ast.expr:
    """Its columns tell it from the other calls on its line."""
    return helper(f"{SITE} {at.col_offset} {at.end_col_offset}", at.lineno)


def call(name: str, *args: ast.expr) -> ast.expr:
    return ast.Call(helper(name), list(args), [])


def method_call(subject: ast.expr, name: str) -> ast.expr:
    return ast.Call(ast.Attribute(subject, name, LOAD), [], [])


def same(a: ast.expr, b: ast.expr) -> ast.expr:
    return ast.Compare(a, [ast.Is()], [b])


def either(*tests: ast.expr) -> ast.expr:
    return ast.BoolOp(ast.Or(), list(tests)) if len(tests) > 1 else tests[0]


def every(*tests: ast.expr) -> ast.expr:
    if len(tests) > 1:
        return ast.BoolOp(ast.And(), list(tests))
    return tests[0] if tests else ast.Constant(True)


def choice(test: ast.expr, usual: ast.expr, other: ast.expr) -> ast.expr:
    """The usual value comes last, which spares it a jump."""
    return ast.IfExp(ast.UnaryOp(ast.Not(), test), other, usual)


def has_type(value: ast.expr, *kinds: str) -> ast.expr:
    """By identity, since hashing a class may run its metaclass."""
    return either(*(same(call("type", value), helper(kind)) for kind in kinds))


def is_word(value: ast.expr) -> ast.expr:
    fits = ast.Compare(method_call(value, "bit_length"), [ast.LtE()], [ast.Constant(WORD_BITS)])
    return every(has_type(value, "int"), fits)


def running_line() -> ast.expr:
    return ast.Attribute(helper("meter"), "at", LOAD)


def increase(owner: ast.expr, field: str, op: ast.operator | None = None) -> ast.stmt:
    """Written out, which is quicker than `+=`."""
    value = ast.BinOp(ast.Attribute(owner, field, LOAD), op or ast.Add(), ast.Constant(1))
    return ast.Assign([ast.Attribute(owner, field, STORE)], value)


def _has_steps_left(line: ast.expr) -> ast.expr:
    left = ast.Compare(ast.Attribute(line, "left", LOAD), [ast.GtE()], [ast.Constant(0)])
    return either(left, method_call(line, "grant"))


def step(at: Any, is_measured: bool) -> list[ast.stmt]:
    """What `Line.step` does."""
    line = helper(TURNS, at.lineno) if is_measured else counter(at)
    return [
        increase(line, "left", ast.Sub()),
        ast.If(_has_steps_left(line), [ast.Pass()], []),
        *[increase(running_line(), "within")] * (not is_measured),
    ]


def step_clauses(at: Any, tests: list[ast.expr]) -> list[ast.comprehension]:
    """The same inside a comprehension, where `for x in [y]` compiles to a plain assignment."""

    def clause(owner: ast.expr, field: str, op: ast.operator, ifs: Any) -> ast.comprehension:
        value = ast.BinOp(ast.Attribute(owner, field, LOAD), op, ast.Constant(1))
        return ast.comprehension(
            ast.Attribute(owner, field, STORE), ast.List([value], LOAD), ifs, 0
        )

    line = counter(at)
    return [
        clause(line, "left", ast.Sub(), [_has_steps_left(line)]),
        clause(running_line(), "within", ast.Add(), tests),
    ]


def copy_charges(target: ast.AST) -> list[ast.expr]:
    """For the names that unpacking or matching binds to a fresh copy of the rest."""
    names = []
    for node in () if type(target) is ast.Name else ast.walk(target):
        if isinstance(node, ast.Starred) and isinstance(node.value, ast.Name):
            names.append(node.value.id if isinstance(node.ctx, ast.Store) else None)
        elif isinstance(node, ast.MatchStar):
            names.append(node.name)
        elif isinstance(node, ast.MatchMapping):
            names.append(node.rest)
    return [call("copied", counter(target), ast.Name(name, LOAD)) for name in names if name]


def placed(node: Node, source: Any) -> Node:
    """Give every part of `node` that has no place yet the place of `source`."""
    place = {name: getattr(source, name) for name in source._attributes}
    pending: list[Any] = [node]
    for part in pending:
        fields = part.__dict__
        if "lineno" not in fields or part is node:
            for value in fields.values():
                if type(value) is list:
                    pending += (each for each in value if isinstance(each, ast.AST))
                elif isinstance(value, ast.AST) and value._fields:
                    pending.append(value)
            if part._attributes and "lineno" not in fields:
                fields.update(place)
    return node
