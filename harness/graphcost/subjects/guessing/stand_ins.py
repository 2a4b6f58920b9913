"""Stand-ins for a graph whose class is elsewhere, from the parts of it that a function asks for."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.subjects.guessing.slots import GRAPHS
from graphcost.subjects.listings import Definition

_SIZES = {Role.COUNT: "v", Role.EDGE_COUNT: "len(given.edges)", Role.VERTICES: "[*given.vertices]"}


class _Part(NamedTuple):
    name: str
    arguments: int | None = None  # if it is called
    is_key: bool = False
    is_number: bool = False


def _parts(
    node: Definition, graph: str, defined: Mapping[str, Definition], seen: set[str]
) -> Iterator[_Part]:
    """It is followed into the functions that it is handed to."""
    seen.add(node.name)
    every = [*ast.walk(node)]
    calls = {id(each.func): each for each in every if isinstance(each, ast.Call)}
    sizes = [n for c in calls.values() if ast.unparse(c.func) == "range" for n in c.args]
    sums = (n for each in every if isinstance(each, ast.BinOp) for n in (each.left, each.right))
    numbers = {*map(id, (*sizes, *sums))}
    for each in every:
        match each:
            case ast.Call(ast.Attribute(ast.Name(holder), "get"), [ast.Constant(str(key)), *_]):
                yield from [_Part(key, None, True)] * (holder == graph)
            case ast.Attribute(ast.Name(holder), name) if holder == graph and name != "get":
                call = calls.get(id(each))
                yield _Part(
                    name, len(call.args) if call else None, False, id(call or each) in numbers
                )
            case ast.Subscript(ast.Name(holder), ast.Constant(str(key))) if holder == graph:
                yield _Part(key, None, True, id(each) in numbers)
            case ast.Call(ast.Name(name), given) if name in defined and name not in seen:
                for value, parameter in zip(given, defined[name].args.args, strict=False):
                    if ast.unparse(value) == graph:
                        yield from _parts(defined[name], parameter.arg, defined, seen)


def _value(part: _Part) -> str | None:
    """@ stands for the graph, in some form."""
    if part.arguments:
        is_row = part.arguments == 1 and names.as_listing(part.name) is not None
        return "@.__getitem__" if is_row else None
    roles = roles_of(re.sub("^get_?", "", part.name))
    role = Role.COUNT if part.is_number and Role.COUNT in roles else roles[0]
    if role is Role.COUNT and Role.VERTICES in roles and not part.is_number:
        role = Role.VERTICES
    value = "@" if role in GRAPHS else _SIZES.get(role)
    return f"constant({value})" if value and part.arguments == 0 else value


def stand_ins(
    node: Definition | None, defined: Mapping[str, Definition], graph: str, forms: Sequence[str]
) -> list[str]:
    """None unless each part is understood, and just one holds the edges."""
    every = sorted(_parts(node, graph, defined, set()) if node else (), key=lambda p: p.is_number)
    parts = {part.name: part for part in every}
    values = {name: _value(parts[name]) or "" for name in sorted(parts)}
    is_known = all(values.values()) and all(map(str.isidentifier, values))
    if not is_known or sum("@" in value for value in values.values()) != 1:
        return []
    maker = "dict" if all(part.is_key for part in every) else "SimpleNamespace"
    spelt = f"{maker}({', '.join(f'{name}={value}' for name, value in values.items())})"
    return [spelt.replace("@", form) for form in forms]
