"""Stand-ins for a graph whose class is elsewhere, from the parts of it that a function asks for."""

import ast
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.subjects.guessing.plans import ALL_VERTICES, built, call_with, nearest_first
from graphcost.subjects.guessing.slots import GRAPHS
from graphcost.subjects.guessing.usage import reached_from
from graphcost.subjects.listings import Definition
from graphcost.workloads.forms import EDGE_FORMS

_SIZES = {
    Role.COUNT: ["v"],
    Role.EDGE_COUNT: ["len(given.edges)"],
    Role.VERTICES: [ALL_VERTICES],
}
_IN_NETWORKX = {
    *("nodes", "edges", "adj", "neighbors", "successors", "degree", "has_edge"),
    *("number_of_nodes", "number_of_edges", "order", "size"),
}
# Where an edge is an object that knows its ends.
_WITH_LINKS = {
    "incident_edges": "links_at(given)",
    "edges": "constant(links_in(given))",
    "degree": "lengths_of(links_at(given))",
}
_ITSELF = ""  # the part that is asked for by a loop over the graph, or by its `len`


class _Part(NamedTuple):
    name: str
    arguments: int | None = None  # if it is called
    is_key: bool = False
    is_number: bool = False
    has_rows: bool = False  # that are looped over or measured; or it gives one, if it is called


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
    loops = [each.iter for each in every if isinstance(each, ast.For | ast.comprehension)]
    loops += (n for c in calls.values() if ast.unparse(c.func) == "len" for n in c.args)
    tables = {id(each.value) for each in loops if isinstance(each, ast.Subscript)}
    tables |= {id(each.func) for each in loops if isinstance(each, ast.Call) and each.args}
    for each in every:
        match each:
            case ast.Call(ast.Attribute(ast.Name(holder), "get"), [ast.Constant(str(key)), *_]):
                yield from [_Part(key, None, True)] * (holder == graph)
            case ast.Attribute(ast.Name(holder), name) if holder == graph and name != "get":
                call = calls.get(id(each))
                uses = id(call or each) in numbers, id(each) in tables
                yield _Part(name, len(call.args) if call else None, False, *uses)
            case ast.Subscript(ast.Name(holder), ast.Constant(str(key))) if holder == graph:
                yield _Part(key, None, True, id(each) in numbers, id(each) in tables)
            case (
                ast.For(_, ast.Name(holder))
                | ast.comprehension(_, ast.Name(holder))
                | ast.Call(ast.Name("len"), [ast.Name(holder)])
            ):
                yield from [_Part(_ITSELF)] * (holder == graph)
            case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("self"), name), given) if (
                name in defined and name not in seen
            ):
                parameters = (p for p in defined[name].args.args if p.arg != "self")
                for value, parameter in zip(given, parameters, strict=False):
                    if ast.unparse(value) == graph:
                        yield from _parts(defined[name], parameter.arg, defined, seen)


def _values(part: _Part, forms: Sequence[str]) -> list[str]:
    """What may stand for it, likeliest first."""
    name = re.sub(r"^(get|obtener|obter|all)_?", "", part.name)
    gives_a_row = part.has_rows and part.name not in _IN_NETWORKX
    if part.arguments == 1 and (gives_a_row or names.as_listing(part.name) is not None):
        return [f"{each}.__getitem__" for each in forms]
    if part.arguments == 1 and re.fullmatch("(out)?(degree|grado|grau)(of)?", names.plain(name)):
        return [f"degrees_in({built('dict-of-lists')})"]
    if part.arguments == 2 and (part.is_number or re.search("weight|cost|peso|capacity", name)):
        return [f"weights_in({built('dict-of-dicts')})"]
    if part.arguments == 2 and names.as_edge_test(part.name) is not None:
        return [f"edges_in({built('dict-of-sets')})"]
    if part.arguments:
        return []
    roles = roles_of(name)
    role = Role.COUNT if part.is_number and Role.COUNT in roles else roles[0]
    if role is Role.COUNT and Role.VERTICES in roles and not part.is_number:
        role = Role.VERTICES
    if part.has_rows and role not in _SIZES:
        role = Role.GRAPH
    lists = [*map(built, EDGE_FORMS)] * (role is Role.EDGES)
    values = [*dict.fromkeys([*lists, *forms])] if role in GRAPHS else _SIZES.get(role, [])
    return values if part.arguments is None else [f"constant({each})" for each in values]


def stand_ins(
    node: Definition | None, defined: Mapping[str, Definition], graph: str, forms: Sequence[str]
) -> list[str]:
    """None unless each part is understood, and some part holds the edges."""
    every = _parts(node, graph, defined, set()) if node else ()
    parts = {part.name: part for part in sorted(every, key=lambda p: (p.is_number, p.has_rows))}
    is_iterated = parts.pop(_ITSELF, None) is not None
    if any(part.arguments is not None and part.name in defined for part in parts.values()):
        return []  # the file's own method may cost more than ours
    options = {name: _values(parts[name], forms) for name in sorted(parts)}
    reached = " ".join(map(ast.unparse, reached_from(node, defined)))
    if re.search(r"\.(opposite|endpoints)\(", reached):
        options |= {name: [value] for name, value in _WITH_LINKS.items() if name in options}
    firsts = [value for values in options.values() for value in values[:1]]
    if "given)" not in "".join(firsts):
        return []
    is_dict = all(part.is_key for part in parts.values())
    maker = "dict" if is_dict else "Vertices" if is_iterated else "SimpleNamespace"
    labels = ["given.vertices"] * (maker == "Vertices")
    chosen = itertools.islice(nearest_first([*options.values()]), len(forms))
    made = [call_with(maker, dict(zip(options, each, strict=True)), *labels) for each in chosen]
    return [*[built("networkx")] * (not is_dict and parts.keys() <= _IN_NETWORKX), *made]
