"""Finds the syntax tree that a code object was compiled from."""

import ast
import functools
import linecache
import sys
from collections.abc import Iterator
from types import CodeType
from typing import Any, NamedTuple

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


class Definition(NamedTuple):
    node: Any  # a function or a lambda
    class_name: str  # of the nearest class around it, which private names take
    imported: list[str]  # by its module; Python compiles calls on these names differently


def source_path(filename: str) -> str:
    """Frozen standard modules have a source file too, under another name."""
    if filename.startswith("<frozen "):
        module = sys.modules.get(filename.removeprefix("<frozen ").removesuffix(">"))
        return getattr(module, "__file__", None) or filename
    return filename


def _imported(statements: Any) -> Iterator[str]:
    for node in statements:
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from ((each.asname or each.name).partition(".")[0] for each in node.names)
        elif not isinstance(node, (*_FUNCTIONS, ast.ClassDef, ast.expr)):
            yield from _imported(ast.iter_child_nodes(node))


@functools.lru_cache(maxsize=256)
def _parsed(source: str) -> tuple[ast.Module, list[str]]:
    module = ast.parse(source)
    return module, sorted({*_imported(module.body)} - {"*"})


def _first_line(node: Any) -> int:
    decorators = getattr(node, "decorator_list", None)
    return int((decorators[0] if decorators else node).lineno)


def _starting_at(line: int, node: ast.AST, class_name: str) -> Iterator[tuple[Any, str]]:
    for child in ast.iter_child_nodes(node):
        end = getattr(child, "end_lineno", None)
        if end is None or _first_line(child) <= line <= end:
            is_member = isinstance(node, ast.ClassDef) and isinstance(child, ast.stmt)
            name = node.name if is_member else class_name  # type: ignore[attr-defined]
            if isinstance(child, _FUNCTIONS) and _first_line(child) == line:
                yield child, name
            yield from _starting_at(line, child, name)


def definitions(code: CodeType, namespace: dict[str, Any]) -> Iterator[Definition]:
    """Those that start where `code` does. The file may have been edited since."""
    path = source_path(code.co_filename)
    for is_fresh in (False, True):
        if is_fresh:
            linecache.checkcache(path)
        try:
            module, imported = _parsed("".join(linecache.getlines(path, namespace)))
        except (SyntaxError, ValueError):
            continue
        for node, class_name in _starting_at(code.co_firstlineno, module, ""):
            yield Definition(node, class_name, imported)
