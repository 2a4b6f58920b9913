"""Where C keeps a graph that no function builds, so that graphcost must fill it in itself."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, STRUCT, Function, Type
from graphcost.subjects.c_text import loops_over
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of, roles_of

_INDEX = r"\s*\[[^]]*\]"
_INFINITY = r"9{2,}\b|INT_MAX\b|(?i:_*inf\w*)"
_CELLS = "for (unsigned gc_i = 0; gc_i <= gc_v; gc_i++)"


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


class _Place(NamedTuple):
    name: str
    kind: Type
    handle: Type | None
    holder: str = ""  # what comes before the name of a field
    beside: Mapping[str, Type] = {}  # the other globals or fields

    @property
    def is_parameter(self) -> bool:
        return self.handle is self.kind


def is_edge(name: str, kind: Type) -> bool:
    record = kind.target if kind.kind in (POINTER, ARRAY) else kind
    is_named = role_of(name) in (Role.EDGE, Role.EDGES) or names.is_about_an_edge(
        f"{kind.name} {record.name}"
    )
    parts = {*map(names.part_of_an_edge, record.fields)}
    is_named |= parts == {"a", "b", "weight"} and len(_numbers(record)) == len(record.fields)
    return (
        len(_numbers(record)) >= 2
        and len(record.fields) <= 5
        and is_named
        and not names.is_a_graph(name, kind.name)
    )


def _numbers(record: Type) -> list[str]:
    """Its fields that are numbers, with a weight last."""
    found = [name for name, each in record.fields.items() if each.kind == NUMBER]
    return sorted(found, key=lambda name: role_of(name) is Role.WEIGHT)


def edge_counts(array: str, numbers: Sequence[str], code: str) -> list[str]:
    """Those that are named so, or else that bound a loop over the array."""
    named = [n for n in numbers if {Role.EDGE_COUNT, Role.EDGES} & {*roles_of(n)} or n == "e"]
    return named or [name for name in numbers if loops_over(code, array, name)]


def edge_value(kind: Type, weight: str = "gc_weight") -> str:
    """The edge from a to b, as a struct of this type or of the type that it points to."""
    record = kind.target if kind.kind in (POINTER, ARRAY) else kind
    values = zip(_numbers(record), ("gc_a", "gc_b", weight), strict=False)
    fields = ", ".join(f".{name} = {value}" for name, value in values)
    return f"({record.name or f'__typeof__(*({kind.name})0)'}){{{fields}}}"


def pointer_to(kind: Type) -> str:
    """The type of a pointer to a struct, from that pointer or from the struct."""
    record = kind.target if kind.kind == POINTER else kind
    return f"{record.name} *" if record.name else kind.name


def _places(variables: Mapping[str, Type], functions: Mapping[str, Function]) -> Iterator[_Place]:
    for function in functions.values():
        for name, kind in function.parameters.items():
            yield _Place(name, kind, kind)
            fields = (kind.target if kind.kind == POINTER else kind).fields
            holder = f"(({pointer_to(kind)})gc_g)->"
            yield from (_Place(n, k, kind, holder, fields) for n, k in fields.items())
    for name, kind in variables.items():
        yield _Place(name, kind, None, "", variables)


def is_defined(name: str, texts: Texts) -> bool:
    """Whether it has a value outside any function."""
    pattern = rf"(#\s*define|^(const )?\w+)\s+{name}\b"
    return name == "INT_MAX" or bool(re.search(pattern, texts.whole, re.M))


def _absent(cell: str, texts: Texts) -> str:
    """What a cell holds where there is no edge."""

    def infinity(before: str, text: str) -> str | None:
        for found in re.findall(rf"{before}({_INFINITY})", text):
            if found.isdigit() or is_defined(found, texts):
                return str(found)
        return None

    as_truth = rf"(if\s*\(|&&|!)\s*{cell}\s*(\)|&&)|{cell}\s*(==|!=|>)\s*[01]\b"
    return (
        infinity(rf"{cell}\s*(?:==|!=|<)\s*", texts.called)
        or ("0" if re.search(as_truth, texts.called) else None)
        or infinity(rf"{cell}\s*=\s*", texts.whole)
        or infinity(r"#\s*define\s+", texts.whole)
        or "0"
    )


def _matrix(place: _Place, texts: Texts) -> Layout | None:
    kind, row = place.kind, place.kind.target
    is_fixed = len(kind.lengths) == 2
    if kind.kind not in (ARRAY, POINTER) or not (is_fixed or row.kind in (ARRAY, POINTER)):
        return None
    cell = row if is_fixed else row.target
    lengths = [*kind.lengths, *row.lengths]
    if cell.kind != NUMBER or cell.name == "char" or cell.is_constant or min(lengths or [9]) < 5:
        return None
    whole, making = place.holder + place.name, []
    if place.is_parameter:
        width = row.lengths[0] if row.lengths else "gc_v"
        cast = f"{cell.name} **" if row.kind == POINTER else f"{cell.name} (*)[{width}]"
        whole = f"(({cast})gc_g)"
        making = [f"gc_g = calloc(gc_v + 2, sizeof *{whole} + {cell.size})"]
    elif kind.kind == POINTER:
        making = [f"{whole} = calloc(gc_v + 1, sizeof *{whole})"]
    if row.kind == POINTER and not is_fixed:
        making.append(f"{_CELLS} {whole}[gc_i] = calloc(gc_v + 1, {cell.size})")
    cells = rf"(?:\w+(?:->|\.))?\b{place.name}{_INDEX * 2}"
    absent, limit = _absent(cells, texts), "gc_v + graphcost_first"
    making.append(
        f"for (unsigned gc_i = 0; gc_i < {limit}; gc_i++) "
        f"for (unsigned gc_j = 0; gc_j < {limit}; gc_j++) {whole}[gc_i][gc_j] = {absent}"
    )
    is_flags = "bool" in cell.name.lower() or re.search(rf"{cells}\s*[=!]=\s*1\b", texts.called)
    adding = f"{whole}[gc_a][gc_b] = {1 if is_flags else texts.weight}"
    words = f"a matrix, with {absent} for no edge"
    return Layout(place.name, place.handle, making, adding, words)


def _flat_matrix(place: _Place, texts: Texts) -> Layout | None:
    """A parameter that is read as `cells[i * n + j]`."""
    cell, cells = place.kind.target, rf"\b{place.name}\s*\[\s*\w+\s*\*\s*\w+\s*\+\s*\w+\s*\]"
    is_row = place.is_parameter and place.kind.kind == POINTER and cell.kind == NUMBER
    if not is_row or not re.search(cells, texts.called):
        return None
    whole, absent = f"(({cell.name} *)gc_g)", _absent(cells, texts)
    making = [
        f"gc_g = calloc((gc_v + 2) * (gc_v + 2), {cell.size})",
        f"for (unsigned gc_i = 0; gc_i < gc_v * gc_v; gc_i++) {whole}[gc_i] = {absent}",
    ]
    adding = f"{whole}[gc_a * gc_v + gc_b] = {texts.weight}"
    words = f"a matrix in one row, with {absent} for no edge"
    return Layout(place.name, place.handle, making, adding, words)


def _items(place: _Place, item: str, count: str) -> tuple[str, list[str]]:
    """An array's spelling, and what makes room in it."""
    whole = f"(({item} *)gc_g)" if place.is_parameter else place.holder + place.name
    room = f"{'gc_g' if place.is_parameter else whole} = calloc({count} + 1, sizeof *{whole})"
    return whole, [room] * (place.kind.kind == POINTER)


def _edge_list(
    place: _Place, texts: Texts, whole: str, making: list[str], putting: str
) -> Layout | None:
    """In `putting`, @ stands for the next free item."""
    numbers = [name for name, each in place.beside.items() if each.kind == NUMBER]
    counts = edge_counts(place.name, numbers, texts.called)[:1]
    if not (counts or place.is_parameter) or not re.search(rf"\b{place.name}\s*\[", texts.called):
        return None
    making = [*making, *(f"{place.holder}{name} = 0" for name in counts)]
    counting = "".join(f", {place.holder}{name} = gc_edges" for name in counts)
    adding = f"{putting.replace('@', f'{whole}[gc_edges]')}, gc_edges++{counting}"
    words = "an array of edges"
    return Layout(place.name, place.handle, making, adding, words, True, "".join(counts))


def _edge_array(place: _Place, texts: Texts) -> Layout | None:
    kind, record = place.kind, place.kind.target
    is_plain = record.name and len(_numbers(record)) == len(record.fields)
    if kind.kind not in (ARRAY, POINTER) or not is_plain or not is_edge(place.name, kind):
        return None
    whole, making = _items(place, record.name, "gc_e")
    return _edge_list(place, texts, whole, making, f"@ = {edge_value(kind, texts.weight)}")


def _edge_table(place: _Place, texts: Texts) -> Layout | None:
    """A parameter such as `int edges[][3]`."""
    row = place.kind.target
    is_table = place.is_parameter and row.lengths in ([2], [3]) and row.target.kind == NUMBER
    if not is_table or not re.search(rf"\b{place.name}{_INDEX}\s*\[\s*1\s*\]", texts.called):
        return None
    parts = enumerate(("gc_a", "gc_b", texts.weight)[: row.lengths[0]])
    whole = f"(({row.target.name} (*)[{row.lengths[0]}])gc_g)"
    making = [f"gc_g = calloc(gc_e + 1, {row.size})"]
    return _edge_list(place, texts, whole, making, ", ".join(f"@[{k}] = {x}" for k, x in parts))


def _linked_lists(place: _Place, texts: Texts) -> Layout | None:
    head = place.kind.target
    node = head.target
    links = [name for name, each in node.fields.items() if each.is_like(head)]
    is_table = place.kind.kind in (ARRAY, POINTER) and head.kind == POINTER and node.kind == STRUCT
    is_indexed = re.search(rf"\b{place.name}\s*\[", texts.called)
    if not (is_table and is_indexed and len(links) == 1 and len(_numbers(node)) in (1, 2)):
        return None
    whole, making = _items(place, pointer_to(head), "gc_v")
    values = zip(_numbers(node), ("gc_b", texts.weight), strict=False)
    adding = (
        f"{pointer_to(head)} gc_node = calloc(1, {node.size}); "
        + "".join(f"gc_node->{name} = {value}; " for name, value in values)
        + f"gc_node->{links[0]} = {whole}[gc_a]; {whole}[gc_a] = gc_node"
    )
    return Layout(place.name, place.handle, making, adding, "linked lists of neighbours")


def find_layout(
    variables: Mapping[str, Type], functions: Mapping[str, Function], texts: Texts
) -> Layout | None:
    """The one that input is read into, or that is named as a graph, or else is used most."""

    def rank(layout: Layout) -> tuple[object, ...]:
        is_read = re.search(rf"scanf[^;]*&\s*(\w+(->|\.))?{layout.name}\s*\[", texts.whole)
        uses = len(re.findall(rf"\b{layout.name}\s*\[", texts.called))
        is_named = role_of(layout.name) in (Role.GRAPH, Role.EDGES, Role.EDGE)
        return uses > 0, bool(is_read), is_named, bool(layout.handle), uses

    found = (
        layout(place, texts)
        for place in _places(variables, functions)
        for layout in (_matrix, _flat_matrix, _edge_array, _edge_table, _linked_lists)
    )
    return max(filter(None, found), key=rank, default=None)
