"""The globals of a script: which its functions read, and how its top level sets them up."""

import ast
import builtins
import dis
import re
from collections.abc import Collection, Iterator
from types import CodeType, FunctionType, ModuleType

from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.listings import Definition

_OURS = {Role.COUNT: "v", Role.EDGE_COUNT: "len(given.edges)", Role.VERTICES: "given.vertices"}
_EMPTY = ("[]", "{}", "()", "set()", "dict()", "list()")


def _assignments(node: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    """Outside definitions, under `if __name__ == "__main__"`, and to the globals of `main`."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Assign):
            yield from ((n.id, child.value) for n in child.targets if isinstance(n, ast.Name))
        elif isinstance(child, Definition) and child.name == "main":
            shared = {n for s in child.body if isinstance(s, ast.Global) for n in s.names}
            yield from (each for each in _assignments(child) if each[0] in shared)
        elif not isinstance(child, Definition | ast.ClassDef):
            yield from _assignments(child)


def sized_globals(tree: ast.AST, defined: Collection[str]) -> dict[str, str]:
    """What it makes from its count or its vertices, as in `[0] * (n + 1)`, with ours for those."""

    read = {
        each.id
        for node in ast.walk(tree)
        if isinstance(node, ast.Assign) and "int" in (text := ast.unparse(node.value))
        if re.search("input|stdin", text)
        for each in ast.walk(node.targets[0])
        if isinstance(each, ast.Name)
    }

    def spelt(name: str) -> str:
        """Any other number that it reads in, and sizes a table by, is taken for a count."""
        is_count = name == "v" or (name in read and role_of(name) not in _OURS)
        role = Role.COUNT if is_count else role_of(name)
        return _OURS.get(role, f"theirs.{name}" if name in defined else name)

    def counted(length: re.Match[str]) -> str:
        return "v" if role_of(length[1]) in (Role.COUNT, Role.VERTICES, Role.GRAPH) else length[0]

    found = {}
    for name, written in _assignments(tree):
        match written:
            case ast.List([ast.Constant() as first, _, _, *_] as cells):  # the demo's, written out
                if {*map(ast.unparse, cells)} == {cell := ast.unparse(first)}:
                    found[name] = f"[{cell}] * given.rows"
            case ast.BinOp(ast.List()) | ast.ListComp() | ast.DictComp():
                value = ast.parse(
                    re.sub(r"\blen\((\w+)(\.keys\(\))?\)", counted, ast.unparse(written)),
                    mode="eval",
                )
                used = [n for n in ast.walk(value) if isinstance(n, ast.Name)]
                own = {each.id for each in used if isinstance(each.ctx, ast.Store)}
                free = [each for each in used if each.id not in own]
                for each in free:
                    each.id = spelt(each.id)
                is_sized = any(each.id in ("v", "given.vertices") for each in free)
                if is_sized and "input" not in ast.unparse(value):
                    found[name] = ast.unparse(value)
    return found


def fresh_globals(tree: ast.AST, defined: Collection[str]) -> dict[str, str]:
    """Counters that its functions change, and what starts out plain in a block that is not run."""
    changed = {n for node in ast.walk(tree) if isinstance(node, ast.Global) for n in node.names}
    found: dict[str, str] = {}
    for name, value in _assignments(tree):
        text = ast.unparse(value)
        is_plain = isinstance(value, ast.Constant) or text in (*_EMPTY, "-1")
        is_plain |= bool(re.fullmatch(r"-?float\('-?inf\w*'\)", text))
        if is_plain and (name in changed or name not in defined):
            found.setdefault(name, text)
        elif name in changed and re.fullmatch(r"[\w.]*(?i:inf|max)\w*", text):  # a best so far
            found.setdefault(name, f"theirs.{text}")
    return found | dict.fromkeys(_labels(tree), "1")


def _labels(tree: ast.AST) -> Iterator[str]:
    """Counters that a function marks vertices with, and that its caller has raised from 0."""
    raised = {*re.findall(r"(\w+) \+= 1", ast.unparse(tree))}
    for code in (ast.unparse(node) for node in ast.walk(tree) if isinstance(node, Definition)):
        for name in raised & {*re.findall(r"\w\[\w+\] = (\w+)$", code, re.M)}:
            if not re.search(rf"\b{name} \+?= ", code):
                yield name


def globals_read(function: FunctionType, holder: type | None) -> Iterator[str]:
    """The variables that it reads, and that the functions and methods which it calls read."""
    scope, reached = function.__globals__, [function.__code__]
    for code in reached:
        inner = [each for each in code.co_consts if isinstance(each, CodeType)]
        for step in dis.get_instructions(code):
            if step.opname == "LOAD_GLOBAL":
                value = scope.get(step.argval, vars(builtins).get(step.argval))
                if not callable(value) and not isinstance(value, ModuleType):
                    yield step.argval
            elif step.opname in ("LOAD_METHOD", "LOAD_ATTR"):
                value = getattr(holder, step.argval, None)
            else:
                continue
            if isinstance(value, FunctionType) and value.__globals__ is scope:
                inner.append(value.__code__)
        reached += [each for each in dict.fromkeys(inner) if each not in reached]
