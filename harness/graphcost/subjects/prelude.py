"""The names that a file uses without importing them, as judges such as LeetCode allow."""

import ast
import builtins
import importlib
import re
from collections.abc import Iterator
from typing import Any, TypeVar

# Where two have a name, the earlier is meant.
OPENED = ("collections", "typing", "heapq", "bisect", "itertools", "functools", "math", "copy")
MODULES = (*OPENED, "sys", "re", "string", "random", "operator", "queue")
JUDGES_NODE = """class Node:
    def __init__(self, val=0, neighbors=None):
        self.val, self.neighbors = val, [] if neighbors is None else neighbors
"""


def _names(node: ast.AST, context: type) -> Iterator[str]:
    return (n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, context))


def _bound(tree: ast.AST) -> set[str]:
    found = {*_names(tree, ast.Store), *vars(builtins)}
    for node in ast.walk(tree):
        if isinstance(node, ast.alias):
            found.add(node.asname or node.name.partition(".")[0])
        else:
            found.add(node.arg if isinstance(node, ast.arg) else getattr(node, "name", ""))
    return found


def from_the_library(tree: ast.AST) -> dict[str, Any]:
    """Each name that the file reads and nowhere sets, if one of those modules has it."""
    found: dict[str, Any] = {}
    for name in sorted({*_names(tree, ast.Load)} - _bound(tree)):
        if name in MODULES:
            found[name] = importlib.import_module(name)
        for module in map(importlib.import_module, () if name.startswith("_") else OPENED):
            if name in getattr(module, "__all__", vars(module)):
                found.setdefault(name, getattr(module, name))
    return found


def stand_ins(tree: ast.AST) -> dict[str, Any]:
    """For the types that its annotations name, which may be defined later, or never."""
    written = (getattr(n, key, None) for n in ast.walk(tree) for key in ("annotation", "returns"))
    names = {name for each in written if each for name in _names(each, ast.Load)}
    return {name: TypeVar(name) for name in sorted(names - vars(builtins).keys())}


def quoted_classes(tree: ast.AST, source: str) -> dict[str, str]:
    """The source of each class that it needs and only quotes, or else takes for granted."""
    uncommented = re.sub(r"(?m)^# ?", "", source)
    quoted = re.finditer(r"(?m)^class (\w+)(?:\(object\))?:\n(?:[ \t]+\S.*\n)+", uncommented)
    texts = {n.value for n in ast.walk(tree) if isinstance(n, ast.Constant)}  # as annotations
    missing = {*_names(tree, ast.Load), *texts} - _bound(tree)
    usual = {"Node": JUDGES_NODE} if ".neighbors" in source else {}
    every = usual | {each[1]: each[0] for each in quoted}
    return {name: text for name, text in every.items() if name in missing}
