"""Finds the local variables that can only hold small integers, which need no check at run time."""

import ast
from collections import Counter

from graphcost.measure.counting.sizes import WORD_BITS


def is_word_constant(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and type(node.value) is int and node.value < 2**WORD_BITS


def bindings(tree: ast.AST) -> Counter[str]:
    """How often each name is bound, in any way and in any nested scope."""
    names: Counter[str] = Counter()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names[node.id] += 1
        elif isinstance(node, ast.Global | ast.Nonlocal):
            names.update(node.names)
        else:
            fields = (getattr(node, field, None) for field in ("name", "asname", "arg", "rest"))
            names.update(name for name in fields if isinstance(name, str))
    return names


def _calls(node: ast.expr, builtin: str) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", None) == builtin


def word_variables(function: ast.AST) -> set[str]:
    """Names bound only to constants, lengths and range items, or stepped by a constant.

    The caller makes sure that `len` and `range` are the builtins.
    """
    safe: Counter[str] = Counter()
    pending = list(ast.iter_child_nodes(function))
    while pending:
        node = pending.pop()
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            continue
        pending += ast.iter_child_nodes(node)
        target: ast.expr | None = None
        match node:
            case ast.For() if _calls(node.iter, "range"):
                target = node.target
            case ast.Assign() if is_word_constant(node.value) or _calls(node.value, "len"):
                target = node.targets[0]
            case ast.AugAssign(op=ast.Add() | ast.Sub()) if is_word_constant(node.value):
                target = node.target
        if isinstance(target, ast.Name):
            safe[target.id] += 1
    bound = bindings(function)
    return {name for name, count in safe.items() if count == bound[name]}
