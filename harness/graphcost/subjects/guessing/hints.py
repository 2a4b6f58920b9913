"""What a file says of the form of its graphs: annotations, doctests and its own demo."""

import ast
import contextlib
import doctest
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from graphcost.subjects.guessing.marked import LEAST_INFINITY
from graphcost.subjects.guessing.names import Role, is_a_weight_key, role_of
from graphcost.subjects.guessing.plans import SET_OF_VERTICES
from graphcost.subjects.listings import Definition

_ROW = r"(list|sequence|iterable|collection)"
_ANNOTATIONS = {
    r"(nx|networkx)\.": ("networkx",),
    r"ndarray|np\.": ("numpy",),
    r"(dict|mapping)\[\w+,(dict|mapping)": ("dict-of-dicts",),
    r"(dict|mapping)\[\w+,(frozen)?set": ("dict-of-sets",),
    rf"(dict|mapping)\[\w+,{_ROW}\[(tuple|list)": ("dict-of-pairs", "dict-of-weight-first"),
    r"dict|mapping": ("dict-of-lists", "dict-of-pairs", "dict-of-dicts"),
    rf"{_ROW}\[{_ROW}\[(tuple|list)": ("list-of-pairs", "list-of-weight-first"),
    rf"{_ROW}\[(frozen)?set": ("list-of-sets",),
    rf"{_ROW}\[tuple": ("edges", "weighted-edges", "weight-first-edges"),
    rf"{_ROW}\[{_ROW}": ("list-of-lists", "matrix", "edges", "weighted-edges"),
}
_TABLE = r"\[(-?\d+(?: \*\* \d+)?|None|True|False|float\('-?inf'\))(\] \* | for )"
# How a graph that is filled in bit by bit may start.
_STARTS = {
    r"\[\[(0|False)(\] \* | for ).* for ": ("matrix",),
    r"\[\[[\w.(']*(?i:inf|max)[\w')]*(\] \* | for ).* for ": ("distance-matrix",),
    r"\[(\[\]|list\(\)) for ": ("list-of-lists", "list-of-pairs", "list-of-weight-first"),
    r"\[(\{\}|dict\(\)) for ": ("list-of-dicts",),
    r"\[set\(\) for ": ("list-of-sets",),
    r"\{\w+: (\[\]|list\(\)) for |[\w.]*defaultdict\(list\)": (
        *("dict-of-lists", "dict-of-pairs", "dict-of-weight-first"),
    ),
    r"\{\w+: (\{\}|dict\(\)) for |[\w.]*defaultdict\(dict\)": ("dict-of-dicts",),
    r"\{\w+: set\(\) for |[\w.]*defaultdict\(set\)": ("dict-of-sets",),
}
_WORDS = {
    r"matri[xz]|^mat$|^am$": ("matrix",),
    r"(dict\w*|map\w*) of sets|adjacency sets?": ("dict-of-sets",),
}


class Hint(NamedTuple):
    forms: tuple[str, ...] = ()
    is_directed: bool | None = None


def by_annotation(annotation: str) -> tuple[str, ...]:
    text = re.sub(r"\s|typing\.|collections\.(abc\.)?", "", annotation.lower())
    return next((forms for pattern, forms in _ANNOTATIONS.items() if re.search(pattern, text)), ())


def by_words(text: str) -> tuple[str, ...]:
    return next((forms for each, forms in _WORDS.items() if re.search(each, text, re.I)), ())


def _by_start(text: str) -> tuple[str, ...]:
    return next((forms for each, forms in _STARTS.items() if re.match(each, text)), ())


def _container(text: str) -> str | None:
    """A table of one value, a set of all the vertices or of none, or a counter in a list."""
    if cell := re.match(_TABLE, text):
        return f"[{cell[1]}] * given.rows"
    whole = re.fullmatch(r"set\((\w+)(\.keys\(\))?\)", text)
    if whole and role_of(whole[1]) in (Role.GRAPH, Role.VERTICES):
        return SET_OF_VERTICES
    return text if re.fullmatch(r"set\(\)|\[[01]\]", text) else None


def infinity_in(source: str, variables: Mapping[str, object]) -> float:
    """The number that a file has for infinity, as `INF = 10**9` or a plain 999 is."""
    named = (value for name, value in variables.items() if re.fullmatch(r"(?i)_*inf\w*", name))
    numbers = [
        value for value in named if isinstance(value, int | float) and value >= LEAST_INFINITY
    ]
    return min(numbers or map(int, re.findall(r"(?<![.\w])9{3,}\b", source)), default=math.inf)


def weight_keys_in(tree: ast.AST) -> tuple[str, ...]:
    """The names under which it may look for the weight of an edge."""
    texts = (n.value for n in ast.walk(tree) if isinstance(n, ast.Constant))
    keys = {text for text in texts if isinstance(text, str) and is_a_weight_key(text)}
    return tuple(sorted({"weight", *keys, *["capacity"] * ("_flow" in ast.unparse(tree))}))


def _value(node: ast.AST) -> Any:
    """A literal, read loosely: a set stays a set, and whatever is computed is a name."""
    match node:
        case ast.Constant(value):
            return value
        case ast.Dict(keys, values):
            return {ast.unparse(k): _value(v) for k, v in zip(keys, values, strict=True) if k}
        case ast.List(items) | ast.Tuple(items):
            return [*map(_value, items)]
        case ast.Set(items) | ast.Call(ast.Name("set"), [ast.List(items)] | ([] as items)):
            return {*map(ast.unparse, items)}
    return math.inf if "inf" in ast.unparse(node).lower() else ast.unparse(node)


def _is_one_way(arcs: set[tuple[str, str]]) -> bool:
    return any((b, a) not in arcs for a, b in arcs)


def _of_rows(outer: str, rows: dict[str, Any]) -> Hint:
    full = [row for row in rows.values() if row]
    is_record = len(rows) < 4 and any(role_of(key.strip("'")) is Role.EDGES for key in rows)
    if is_record or not full or not all(isinstance(row, type(full[0])) for row in full):
        return Hint()
    if isinstance(full[0], dict | set):
        form = f"{outer}-of-{'dicts' if isinstance(full[0], dict) else 'sets'}"
        return Hint((form,), _is_one_way({(a, b) for a, row in rows.items() for b in row or ()}))
    if not isinstance(full[0], list):
        return Hint()
    arcs = [(a, b) for a, row in rows.items() for b in row or ()]
    if all(isinstance(b, list) and len(b) == 3 and repr(b[0]) == a for a, b in arcs):
        return Hint((f"{outer}-of-triples",), _is_one_way({(a, repr(b[1])) for a, b in arcs}))
    if all(isinstance(b, list) and b for _, b in arcs):
        forms = f"{outer}-of-pairs", f"{outer}-of-weight-first"
        return Hint(forms, all(_is_one_way({(a, repr(b[k])) for a, b in arcs}) for k in (0, -1)))
    return Hint((f"{outer}-of-lists",), _is_one_way({(a, repr(b)) for a, b in arcs}))


def _of_value(value: Any) -> Hint:
    if isinstance(value, dict) and value and all(key.startswith("(") for key in value):
        return Hint(("dict-by-edge",) * all(isinstance(w, int | float) for w in value.values()))
    if isinstance(value, dict):
        return _of_rows("dict", value)
    if not isinstance(value, list) or not value or not all(isinstance(r, list) for r in value):
        return Hint()
    widths, cells = {*map(len, value)}, [cell for row in value for cell in row]
    if not any(isinstance(cell, list) for cell in cells):
        if widths == {len(value)} and len(value) > 2:
            form = "distance-matrix" if math.inf in cells else "matrix"
            edges = ("weighted-edges", "weight-first-edges") * (len(value) == 3)
            return Hint((form, *edges), value != [*map(list, zip(*value, strict=True))])
        if widths in ({2}, {3}):
            forms = ("edges",) if widths == {2} else ("weighted-edges", "weight-first-edges")
            return Hint((*forms, "list-of-lists"))
    return _of_rows("list", {str(a): row for a, row in enumerate(value)})


def _examples(tree: ast.AST) -> Iterator[ast.AST]:
    """The file, and each line of its doctests."""
    yield tree
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            with contextlib.suppress(ValueError, SyntaxError):
                for example in doctest.DocTestParser().get_examples(node.value):
                    yield ast.parse(example.source)


def _parameters(node: Definition) -> Iterator[ast.Name]:
    """Wherever its body reads them."""
    own = {each.arg for each in node.args.args}
    return (each for each in ast.walk(node) if isinstance(each, ast.Name) and each.id in own)


class Demo:
    def __init__(self, tree: ast.AST, variables: Mapping[str, object]) -> None:
        nodes = [node for example in _examples(tree) for node in ast.walk(example)]
        self.calls = [node for node in nodes if isinstance(node, ast.Call)]
        self.defined = {node.name: node for node in nodes if isinstance(node, Definition)}
        self.handed_on = {id(each) for node in self.defined.values() for each in _parameters(node)}
        self.named: dict[str, list[Hint]] = {}
        self.started: dict[str, list[Hint]] = {}  # by name, the forms that its empty start allows
        self.numbers: dict[str, int | float] = {}
        self.starts: dict[str, str] = {}  # by name, the container that it starts as
        self.made: dict[str, str] = {}  # by name, what is called to make it
        for node in nodes:
            if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
                target = node.targets[0] if isinstance(node, ast.Assign) else node.target
                if isinstance(value := _value(node.value), int | float):
                    self.numbers[ast.unparse(target)] = value
                if isinstance(node.value, ast.Call):
                    self.made[ast.unparse(target)] = ast.unparse(node.value.func)
                elif isinstance(node.value, ast.SetComp):
                    self.made[ast.unparse(target)] = "set"
                if container := _container(ast.unparse(node.value)):
                    self.starts.setdefault(ast.unparse(target), container)
                if (hint := _of_value(value)).forms:
                    self.named.setdefault(ast.unparse(target), []).append(hint)
                elif forms := _by_start(ast.unparse(node.value)):
                    self.started.setdefault(ast.unparse(target), []).append(Hint(forms))
        tables = (variables.get(name) for name in self.named)
        rows = (row for table in tables if type(table) is list for row in table)
        self.has_blank_cells = any(type(row) is list and None in row for row in rows)
        for name in sorted(variables.keys() - self.named.keys()):  # built bit by bit
            if type(graph := variables[name]) is dict and role_of(name) is Role.GRAPH:
                with contextlib.suppress(Exception):  # which its items' own `repr` may raise
                    if (hint := _of_value(_value(ast.parse(repr(graph), mode="eval").body))).forms:
                        self.named[name] = [hint]

    def _given(self, function: str, parameter: str, position: int) -> Iterator[ast.expr]:
        for call in self.calls_to(function):
            by_name = [each.value for each in call.keywords if each.arg == parameter]
            yield from by_name or call.args[position : position + 1]

    def kept(self, name: str) -> list[Hint]:
        return self.named.get(name) or self.started.get(name, [])

    def passed(self, function: str, parameter: str, position: int) -> list[Hint]:
        found = []
        for node in self._given(function, parameter, position):
            if id(node) not in self.handed_on:  # or a global of its name says nothing of it
                found += self.kept(ast.unparse(node)) or [_of_value(_value(node))]
        return [hint for hint in found if hint.forms]

    def calls_to(self, function: str) -> list[ast.Call]:
        return [c for c in self.calls if ast.unparse(c.func).rpartition(".")[2] == function]

    def number(self, function: str, parameter: str, position: int) -> int | float | None:
        """The largest that the function is passed there, if it is written out."""
        given = (
            self.numbers.get(ast.unparse(n), _value(n))
            for n in self._given(function, parameter, position)
        )
        return max((each for each in given if isinstance(each, int | float)), default=None)

    def start(self, function: str, parameter: str, position: int) -> str | None:
        """The container that the function is passed there, as in `[-1] * n`, for our graph."""
        passed = map(ast.unparse, self._given(function, parameter, position))
        starts = (self.starts.get(each) or _container(each) for each in passed)
        return next(filter(None, starts), None)

    def other_names(self, function: str, parameter: str) -> Iterator[str]:
        """What the file's other functions call an argument that this one hands on to them."""
        for call in ast.walk(self.defined[function]) if function in self.defined else ():
            if isinstance(call, ast.Call) and (callee := self.defined.get(ast.unparse(call.func))):
                pairs = zip(call.args, callee.args.args, strict=False)
                yield from (each.arg for given, each in pairs if ast.unparse(given) == parameter)

    def hint(self, own: Sequence[Hint]) -> Hint:
        """From those of one slot, or else from any graph that the file writes out."""
        hints = own or [hint for each in self.named.values() for hint in each]
        directions = [hint.is_directed for hint in hints if hint.is_directed is not None]
        forms = tuple(form for hint in hints for form in hint.forms)
        return Hint(forms, any(directions) if directions else None)
