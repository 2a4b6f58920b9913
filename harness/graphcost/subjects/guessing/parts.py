"""A file's own classes, and how to spell their vertices and edges."""

import dis
import inspect
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from inspect import Parameter

from graphcost.paths import is_users
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.guessing.plans import (
    parameters_of,
)
from graphcost.subjects.guessing.usage import followed_fields
from graphcost.subjects.guessing.watching import (
    attributes_of,
    watch,
)
from graphcost.subjects.importing import Imported

NEIGHBOURS = ("neighbors", "neighbours")


def required(parameters: Sequence[Parameter]) -> list[Parameter]:
    return [each for each in parameters if each.default is each.empty]


def classes_in(imported: Imported) -> dict[str, type]:
    """Those that the file defines or imports from its neighbours, and the classes inside them."""
    found: dict[str, type] = {}
    for name, kind in vars(imported.module).items():
        if isinstance(kind, type) and name.isidentifier() and kind not in found.values():
            found[name] = kind
            inner = {n: each for n, each in vars(kind).items() if isinstance(each, type)}
            found |= {f"{name}.{n}": each for n, each in inner.items() if is_theirs(each)}
    return found


def attributes_set(kind: type) -> list[str]:
    code = getattr(kind.__init__, "__code__", None)  # type: ignore[misc]
    return (
        [i.argval for i in dis.get_instructions(code) if i.opname == "STORE_ATTR"] if code else []
    )


def is_theirs(kind: type) -> bool:
    try:
        return is_users(inspect.getfile(kind))
    except (TypeError, OSError):
        return False


class Parts:
    """Expressions for the vertex objects and edge objects of a file's own classes."""

    def __init__(self, imported: Imported) -> None:
        self.imported = imported
        every, self.module = classes_in(imported).items(), imported.module
        self.classes = {n: k for n, k in every if is_theirs(k) and not issubclass(k, Exception)}
        self.followed = followed_fields(imported.tree)
        self.vertex_classes = {n: k for n, k in self.classes.items() if self.is_a_vertex(k)}
        self.edge_classes = {n: k for n, k in self.classes.items() if names.is_an_edge(k.__name__)}
        self.linked = [*self._linked()]

    def is_a_vertex(self, kind: type) -> bool:
        """By its name, or because it has a label, and a field that some search follows."""
        first = [each.name for each in parameters_of(kind)[:1]]
        is_labelled = any(role_of(name) is Role.VERTEX for name in first)
        rows = (f for f in attributes_set(kind) if f in self.followed or f in NEIGHBOURS)
        is_followed = is_labelled and any(rows)
        name = kind.__name__
        return names.is_a_vertex(name) or (is_followed and not names.is_a_graph(name))

    @staticmethod
    def reads_fields(code: str, kinds: Iterable[type]) -> bool:
        fields = {*re.findall(r"(?<!self)\.(\w+)", code)}
        return any(fields & {*attributes_set(kind)} for kind in kinds)

    def vertices(self, label: str) -> list[str]:
        return [
            f"theirs.{name}({', '.join([label] * min(len(given), 1) + ['0'] * (needed - 1))})"
            for name, kind in self.vertex_classes.items()
            if (needed := len(required(given := parameters_of(kind)))) <= 3
        ]

    def edges(self, a: str, b: str) -> list[str]:
        own = [
            f"theirs.{name}({arguments})"
            for name, kind in self.edge_classes.items()
            for arguments in ends_for(parameters_of(kind), a, b) or [f"({a}, {b})"]
        ]
        return [*own, f"({a}, {b})", f"({a}, {b}, weight)", f"[{a}, {b}]"]

    def arcs(self) -> list[str]:
        """Objects that hold the far end b and a weight, as the row of a vertex may."""
        return [
            f"theirs.{name}(b, weight)"
            for name, kind in self.classes.items()
            if len(needed := required(parameters_of(kind))) == 2
            and (is_a_weight(needed[1].name) or _is_an_arc(kind.__name__, needed[0].name))
        ]

    def _linked(self) -> Iterator[tuple[str, str, type]]:
        """Vertex objects that hold their own neighbours, each with that field and its type."""
        for making in (*self.vertices("a"), *self.vertices("")):
            made = watch(partial(eval, making, {"theirs": self.module, "a": 0})).result
            for field, held in attributes_of(made).items():
                is_a_row = names.holds_neighbors(field) or field in self.followed
                if type(held) in (list, set, dict, int) and is_a_row:
                    yield making, field, type(held)  # a number is what we passed for it

    def wrappers(self) -> list[str]:
        """The graph classes that are made from a whole graph."""
        firsts = {name: parameters_of(kind)[:1] for name, kind in self.classes.items()}
        return [
            name
            for name, first in firsts.items()
            if names.is_a_graph(name)
            and first
            and role_of(first[0].name) in (Role.GRAPH, Role.EDGES, Role.EDGE_COUNT)
        ]


def _is_an_arc(class_name: str, first_field: str) -> bool:
    return names.is_an_edge(class_name) and names.part_of_an_edge(first_field) == "b"


def is_a_weight(name: str) -> bool:
    return role_of(name) is Role.WEIGHT or name in ("w", "c")


def flag_for(parameter: Parameter, is_directed: bool) -> str:
    name = names.plain(parameter.name)
    is_negative = "undir" in name or "bidi" in name
    return str(False if "weight" in name else is_directed != is_negative)


def ends_for(parameters: Sequence[Parameter], a: str, b: str) -> list[str]:
    """The arguments of a function that takes an edge by its two ends, if it may be one."""
    ends, arguments = [a, b], list[str]()
    for at, each in enumerate(parameters):
        role, is_needed = role_of(each.name), each.default is each.empty
        is_weight = role is Role.WEIGHT or (not ends and each.name in ("w", "c", "x"))
        if role is Role.FLAG or isinstance(each.default, bool):
            value = flag_for(each, False) if is_needed else ""
        elif ends and not (is_weight and len(parameters) > 2):
            value = ends.pop(0)
        else:
            value = "weight" if is_weight or is_needed else ""
        if value:
            is_placed = len(arguments) == at and each.kind is not each.KEYWORD_ONLY
            arguments.append(value if is_placed else f"{each.name}={value}")
    return [] if ends else [", ".join(arguments)]
