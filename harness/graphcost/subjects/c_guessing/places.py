"""The variables, fields and parameters in which C may keep a graph."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from graphcost.subjects.c_objects import NUMBER, POINTER, Function, Type
from graphcost.subjects.guessing.names import Role, role_of

INDEX = r"\s*\[(?:[^][]|\[[^]]*\])*\]"
EACH_VERTEX = "for (unsigned gc_i = 0; gc_i <= gc_v; gc_i++)"


class Texts(NamedTuple):
    whole: str
    bodies: Mapping[str, str]  # of the functions that may be run, without those that read input

    @property
    def called(self) -> str:
        return "\n".join(self.bodies.values())

    @property
    def weight(self) -> str:
        """It stays below any 999 that may stand for infinity."""
        most = min(map(int, re.findall(r"\b9{2,9}\b", self.whole)), default=0)
        return f"(gc_weight < {most} ? gc_weight : {most - 1})" if most else "gc_weight"


class Layout(NamedTuple):
    name: str
    handle: Type | None  # as functions take the graph; None if it is in globals
    making: list[str]
    adding: str
    words: str
    is_edge_list: bool = False
    edge_count: str = ""  # the global or field that holds it, if any does
    handed: Mapping[str, str] = {}  # what to pass to the parameters of these names
    is_bare: bool = False  # whether functions take the array itself, which is then ours to make
    cell: str = ""  # the pattern of a matrix's cell
    columns: Sequence[str] = ()  # the arrays that each hold one part of every edge


class Place(NamedTuple):
    name: str
    kind: Type
    handle: Type | None
    holder: str = ""  # what comes before the name of a field
    beside: Mapping[str, Type] = {}  # the other globals or fields

    @property
    def is_parameter(self) -> bool:
        return self.handle is self.kind


def numbers_in(record: Type) -> list[str]:
    """Its fields that are numbers, with a weight last."""
    found = [name for name, each in record.fields.items() if each.kind == NUMBER]
    return sorted(found, key=lambda name: role_of(name) is Role.WEIGHT)


def pointer_to(kind: Type) -> str:
    """The type of a pointer to a struct, from that pointer or from the struct."""
    record = kind.target if kind.kind == POINTER else kind
    return f"{record.name} *" if record.name else kind.name


def places_in(variables: Mapping[str, Type], functions: Mapping[str, Function]) -> Iterator[Place]:
    hidden = {name for function in functions.values() for name in function.parameters}
    unhidden = {name: kind for name, kind in variables.items() if name not in hidden}
    for function in functions.values():
        for name, kind in function.parameters.items():
            yield Place(name, kind, kind, "", unhidden)
            fields = (kind.target if kind.kind == POINTER else kind).fields
            holder = f"(({pointer_to(kind)})gc_g)->"
            yield from (Place(n, k, kind, holder, fields) for n, k in fields.items())
    for name, kind in variables.items():
        yield Place(name, kind, None, "", variables)


def is_defined(name: str, texts: Texts) -> bool:
    """Whether it has a value outside any function."""
    pattern = rf"(#\s*define|^(const )?\w+)\s+{name}\b"
    return name == "INT_MAX" or bool(re.search(pattern, texts.whole, re.M))


def items(place: Place, item: str, count: str) -> tuple[str, list[str]]:
    """An array's spelling, and what makes room in it."""
    whole = f"(({item} *)gc_g)" if place.is_parameter else place.holder + place.name
    room = f"{'gc_g' if place.is_parameter else whole} = calloc({count} + 1, sizeof *{whole})"
    return whole, [room] * (place.kind.kind == POINTER)
