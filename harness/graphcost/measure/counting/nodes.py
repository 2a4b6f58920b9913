"""Pieces of syntax for the rewriter to insert.

Helpers are reached through placeholder constants, which `bind_helpers` replaces after compiling.
Rewritten code therefore adds no name to any namespace, and keeps working if it outlives the
measurement.
"""

import ast
from collections.abc import Mapping
from types import CodeType
from typing import Any, TypeVar

from graphcost.measure.counting.sizes import WORD_BITS

PLACEHOLDER = "\0graphcost:"
Located = TypeVar("Located", bound=ast.AST)


def bind_helpers(code: CodeType, helpers: Mapping[str, object]) -> CodeType:
    def bound(constant: object) -> object:
        if isinstance(constant, CodeType):
            return bind_helpers(constant, helpers)
        if isinstance(constant, str) and constant.startswith(PLACEHOLDER):
            return helpers[constant.removeprefix(PLACEHOLDER)]
        return constant

    return code.replace(co_consts=tuple(map(bound, code.co_consts)))


def helper(name: str) -> ast.expr:
    return ast.Constant(PLACEHOLDER + name)


def call(name: str, *args: ast.expr) -> ast.expr:
    return ast.Call(helper(name), list(args), [])


def same(*operands: ast.expr) -> ast.expr:
    return ast.Compare(operands[0], [ast.Is() for _ in operands[1:]], list(operands[1:]))


def fits_word(value: ast.expr) -> ast.expr:
    bits = ast.Call(ast.Attribute(value, "bit_length", ast.Load()), [], [])
    return ast.Compare(bits, [ast.LtE()], [ast.Constant(WORD_BITS)])


def step_counter(context: ast.expr_context) -> ast.Attribute:
    return ast.Attribute(helper("meter"), "steps", context)


def tick(at: ast.AST) -> ast.stmt:
    statement = ast.AugAssign(step_counter(ast.Store()), ast.Add(), ast.Constant(1))
    return at_start_of(at, statement)


def at_start_of(source: Any, node: Located) -> Located:
    """Place `node` on the first line of `source`, which is where its steps are reported."""
    placed: Any = node
    placed.lineno = placed.end_lineno = source.lineno
    placed.col_offset = placed.end_col_offset = source.col_offset
    return node


def starred_names(target: ast.AST) -> list[str]:
    """The names that unpacking or matching binds to a fresh copy of the rest."""
    names = []
    for node in ast.walk(target):
        if isinstance(node, ast.Starred) and isinstance(node.value, ast.Name):
            names.append(node.value.id if isinstance(node.ctx, ast.Store) else None)
        elif isinstance(node, ast.MatchStar):
            names.append(node.name)
        elif isinstance(node, ast.MatchMapping):
            names.append(node.rest)
    return [name for name in names if name]


def charge_copies(target: ast.AST) -> list[ast.expr]:
    return [call("made", ast.Name(name, ast.Load())) for name in starred_names(target)]


def always_true(effects: list[ast.expr]) -> ast.expr:
    return ast.Tuple(effects, ast.Load())
