"""What can be told of a function's variables before it runs, which spares checks while it does."""

import ast
from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass
from typing import Any

from graphcost.counting.costs.sizes import WORD_BITS

# Code that names one of these may look at its own variables, so it gets no temporary ones.
_INSPECTORS = frozenset({"locals", "vars", "dir", "eval", "exec", "f_locals"})
_KEEPS_WORDS = (ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.RShift)
_KEEPS_WORDS += (ast.BitAnd, ast.BitOr, ast.BitXor)  # type: ignore[assignment]
SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Lambda)
_A_WORD = ast.Constant(0)


@dataclass(frozen=True)
class Scope:
    may_bind: bool = False  # whether it allows a temporary variable
    steady: Set[str] = frozenset()  # locals that no expression can rebind
    words: Set[str] = frozenset()  # locals that only hold integers of a word or two
    builtins: Set[str] = frozenset()  # of `len`, `range` and `enumerate`, those not shadowed
    is_class: bool = False  # where even reading a name may run code
    has_loop: bool = False

    def calls(self, node: ast.expr, builtin: str) -> bool:
        name = getattr(node.func, "id", None) if isinstance(node, ast.Call) else None
        return name == builtin and name in self.builtins

    def is_word(self, node: ast.expr) -> bool:
        if isinstance(node, ast.Name):
            return node.id in self.words
        if isinstance(node, ast.BinOp):
            are_words = self.is_word(node.left) and self.is_word(node.right)
            return are_words and isinstance(node.op, _KEEPS_WORDS)
        if isinstance(node, ast.UnaryOp):
            return isinstance(node.op, ast.USub) and self.is_word(node.operand)
        if isinstance(node, ast.Constant):
            return type(node.value) is int and node.value.bit_length() <= WORD_BITS
        return self.calls(node, "len")


def _values_given(node: ast.AST, scope: Scope) -> list[tuple[ast.expr, ast.expr]]:
    """Targets, each with an expression that is a word if what the target gets is."""
    match node:
        case ast.For() | ast.comprehension() if scope.calls(node.iter, "range"):
            return [(node.target, _A_WORD)]
        case ast.For(target=ast.Tuple(elts=[first, _])) if scope.calls(node.iter, "enumerate"):
            return [(first, _A_WORD)]
        case ast.Assign(targets=[ast.Tuple(elts=targets)], value=ast.Tuple(elts=values)):
            return list(zip(targets, values, strict=True)) if len(targets) == len(values) else []
        case ast.Assign():
            return [(target, node.value) for target in node.targets]
        case ast.AugAssign(op=ast.Add() | ast.Sub()):  # no run is long enough to overflow a sum
            return [(node.target, node.value)]
    return []


def scope_of(function: Any, builtins: Set[str], may_bind: bool) -> Scope:
    stores: dict[str, list[ast.AST]] = defaultdict(list)
    own, unsteady, statements = set[str](), set[str](), []
    body = function.body if isinstance(function.body, list) else [function.body]
    pending: list[tuple[Any, bool]] = [(part, True) for part in (function.args, *body)]
    for node, is_own in pending:
        if isinstance(node, ast.Name):
            may_bind &= node.id not in _INSPECTORS
            if not isinstance(node.ctx, ast.Load):
                stores[node.id].append(node)
                own.update([node.id] * is_own)
            continue
        if isinstance(node, ast.Global | ast.Nonlocal):
            unsteady.update(node.names)
        elif isinstance(node, ast.NamedExpr):
            unsteady.add(node.target.id)
        elif isinstance(node, ast.Attribute):
            may_bind &= node.attr != "f_locals"
        elif not isinstance(node, ast.expr | ast.keyword):
            statements.append(node)
            for field in ("name", "asname", "arg", "rest"):
                if isinstance(name := getattr(node, field, None), str):
                    stores[name].append(node)
                    own.update([name] * (is_own and field == "arg"))
        is_inside = is_own and not isinstance(node, (*SCOPES, ast.comprehension))
        pending += ((child, is_inside) for child in ast.iter_child_nodes(node) if child._fields)
    words = set[str]()
    has_loop = any(isinstance(node, ast.For | ast.While) for node in statements)
    scope = Scope(may_bind, own - unsteady, words, builtins - stores.keys(), has_loop=has_loop)
    values = {id(t): value for node in statements for t, value in _values_given(node, scope)}
    # Only from variables already known, so that `a, b = b, a + b` proves nothing.
    while found := {
        name
        for name in stores.keys() - words - unsteady
        if all(id(each) in values and scope.is_word(values[id(each)]) for each in stores[name])
    }:
        words |= found
    return scope
