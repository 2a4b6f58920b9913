"""Compiles one function's twin, and makes sure that the source is what the function runs."""

import __future__

import ast
import copy
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any, NamedTuple

from graphcost.counting.meter import Line, line_at
from graphcost.counting.rewriting.nodes import PLACEHOLDER, TURNS, placed
from graphcost.counting.rewriting.sources import Definition, definitions, source_path
from graphcost.counting.rewriting.statements import Rewriter

Helper = Callable[[str, Line | None], object]
_TRUSTED_BUILTINS = frozenset({"len", "range", "enumerate"})


class Twin(NamedTuple):
    code: CodeType
    lines: list[Line]  # those that it counts on, the first being where it is defined


def nested_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from nested_code(constant)


def _bare(node: Any) -> Any:
    """Without what the enclosing scope evaluates. Its name must not capture a recursive call."""
    node, arguments = copy.copy(node), copy.copy(node.args)
    arguments.defaults, arguments.kw_defaults = [], [None] * len(arguments.kwonlyargs)
    for field in ("posonlyargs", "args", "kwonlyargs", "vararg", "kwarg"):
        value = getattr(arguments, field)
        names = [
            placed(ast.arg(a.arg), a) for a in (value if type(value) is list else [value]) if a
        ]
        setattr(arguments, field, names if type(value) is list else next(iter(names), None))
    node.args = arguments
    if not isinstance(node, ast.Lambda):
        node.decorator_list = [placed(ast.Constant(None), each) for each in node.decorator_list[:1]]
        node.name, node.returns, node.type_params = "@function", None, []
    return node


def _compiled(node: Any, found: Definition, code: CodeType) -> CodeType:
    """Compile `node` where it has the free variables, private names and name of `code`."""
    frame: Any = ast.parse("import x\ndef outer(x):\n global x\n class x: pass")
    imports, outer = frame.body
    declared, enclosing = outer.body
    imports.names = [placed(ast.alias(name), imports) for name in found.imported]
    outer.args.args = [placed(ast.arg(name), outer) for name in code.co_freevars]
    outer.name = "@outer"
    enclosing.body = outer.body = [
        placed(ast.Expr(node), node) if isinstance(node, ast.expr) else node
    ]
    if found.class_name:
        enclosing.name, declared.names = found.class_name, [found.class_name]
        outer.body = [declared] * (found.class_name not in code.co_freevars) + [enclosing]
    frame.body = [imports] * bool(found.imported) + [outer]
    flags = code.co_flags & __future__.annotations.compiler_flag
    module = compile(frame, code.co_filename, "exec", flags, dont_inherit=True)
    inner = [*nested_code(module)][3 if found.class_name else 2]

    def renamed(name: Any) -> Any:
        is_inside = type(name) is str and name.startswith(f"{inner.co_qualname}.<locals>")
        return code.co_qualname + name.removeprefix(inner.co_qualname) if is_inside else name

    named = _with_constants(inner, renamed)
    return named.replace(co_name=code.co_name, co_qualname=code.co_qualname, co_flags=code.co_flags)


def _with_constants(code: CodeType, change: Callable[[Any], Any]) -> CodeType:
    constants = (
        _with_constants(each, change) if type(each) is CodeType else change(each)
        for each in code.co_consts
    )
    return code.replace(co_consts=tuple(constants), co_qualname=change(code.co_qualname))


def _essence(code: CodeType) -> list[object]:
    return [
        (
            *(each.co_code, each.co_names, each.co_varnames, each.co_freevars),
            *((type(c), c) for c in each.co_consts if type(c) is not CodeType and c == c),
        )
        for each in nested_code(code)
    ]


def _is_source_of(code: CodeType, found: Definition) -> bool:
    plain = _compiled(_bare(found.node), found, code)
    if plain.co_freevars != code.co_freevars:
        return False
    if any("@pytest_ar" in each.co_names for each in nested_code(code)):  # which rewrites asserts
        return set(plain.co_names) - {"AssertionError"} <= set(code.co_names)
    return _essence(plain) == _essence(code)


def _names_in(code: CodeType) -> tuple[str, ...]:
    return code.co_names + code.co_varnames + code.co_cellvars + code.co_freevars


def make_twin(
    code: CodeType, namespace: dict[str, Any], helper: Helper, is_measured: bool
) -> Twin | None:
    """None if there is no source, or the source is not what this code was compiled from."""
    names = {name for each in nested_code(code) for name in _names_in(each)}
    for found in definitions(code, namespace):
        imported = [name for name in found.imported if name in names or name.startswith("__")]
        found = found._replace(imported=imported)  # a module may import hundreds
        try:
            # A notebook compiles each statement apart from the imports before it.
            if _is_source_of(code, found) or _is_source_of(code, found._replace(imported=[])):
                builtins = _TRUSTED_BUILTINS - namespace.keys() - set(code.co_freevars)
                node = Rewriter(builtins, is_measured).visit(_bare(found.node))
                return _bound(_compiled(node, found, code), found.node.lineno, helper)
        except (SyntaxError, ValueError, RecursionError):  # such as blocks nested too deeply
            continue
    return None


def _bound(code: CodeType, first_line: int, helper: Helper) -> Twin:
    path = source_path(code.co_filename)
    lines = {first_line: line_at(path, first_line)}

    def bound(constant: Any) -> object:
        if type(constant) is not str or not constant.startswith(PLACEHOLDER):
            return constant
        name, number = constant.removeprefix(PLACEHOLDER).split(":")
        line = lines.setdefault(int(number), line_at(path, int(number))) if number else None
        if name == TURNS:
            turns = Line(path, int(number))
            turns.turns_of = line
            return turns
        return helper(name, line) if name else line

    return Twin(_with_constants(code, bound), list(lines.values()))
