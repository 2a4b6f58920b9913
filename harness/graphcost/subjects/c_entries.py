"""Works out the calls that drive C with names and types of its own."""

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from graphcost.subjects.c_layouts import (
    Layout,
    Texts,
    edge_counts,
    edge_value,
    find_layout,
    is_defined,
    is_edge,
    pointer_to,
)
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, STRUCT, Compiled, Function, Type
from graphcost.subjects.c_sources import ROOM_FOR_EDGES, ROOM_FOR_VERTICES
from graphcost.subjects.c_text import fills_in_main, loops_up_to
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of, roles_of

MOST_ARRAYS = 4  # that a function may be handed, to work in


class Unfit(Exception):
    """A function cannot be called; the message says why."""


class Spelt(NamedTuple):
    name: str
    call: str
    vertices: int = 0


def shown(code: str) -> str:
    code = re.sub(r"gc_zeros\(\d\)", "<an array of zeros>", code).replace("gc_edges", "e")
    return re.sub(r"\(void \*\)|\bgc_", "", code)


def _is_flag(name: str, kind: Type) -> bool:
    return (
        role_of(name) is Role.FLAG
        or "bool" in kind.name.lower()
        or bool(re.match("is_?|eh_|has", name))
    )


def _pointer_value(kind: Type, arrays: int) -> str:
    """`arrays` have been handed out before it."""
    if kind.kind != POINTER:
        return ""
    if kind.target.is_code or "FILE" in kind.target.name:
        return "(void *)gc_ignore" if kind.target.is_code else "stdout"
    row, cell = kind.target, kind.target.target if kind.target.kind == ARRAY else kind.target
    has_room = row.size * ROOM_FOR_VERTICES <= 8 * ROOM_FOR_EDGES
    is_array = cell.kind == NUMBER and cell.name != "char" and has_room
    return f"gc_zeros({arrays})" if is_array and arrays < MOST_ARRAYS else ""


def _is_status(name: str, kind: Type) -> bool:
    """Whether it is there for the function to say how it went."""
    is_named = re.fullmatch(r"(?i)p?_?(err|status|ok|succe|flag|ret|code)\w*", name)
    return bool(is_named) and kind.kind == POINTER and kind.target.kind == NUMBER


def _status(kind: Type) -> str:
    return f"&({kind.target.name}){{0}}"


def _best(functions: Mapping[str, Function], rank: names.Rank) -> list[Function]:
    ranks = {name: found for name in functions if (found := rank(name)) is not None}
    return [functions[name] for name in sorted(ranks, key=ranks.__getitem__)]


class Entries:
    """The calls, from the function that adds an edge outward. With none, it raises `Unfit`."""

    def __init__(
        self, compiled: Compiled, callable_ones: Mapping[str, Function], texts: Texts
    ) -> None:
        self.compiled, self.functions, self.texts = compiled, callable_ones, texts
        self.layout: Layout | None = None  # where no function adds an edge
        self.handle: Type | None = None  # as the adder takes the graph; None if it is in globals
        self.adding = self._adder()
        self.constructor = self._constructor()
        self.making = [*self._making()]
        self.registering = self._first(names.as_vertex_adder, (0, 1))
        self.testing = self._first(names.as_edge_test, (2,))
        self.freeing = self._first(names.as_destructor, (0,))

    def _adder(self) -> Spelt:
        reasons = []
        for function in _best(self.functions, names.as_edge_adder):
            others = (
                k for n, k in function.parameters.items() if k.kind != NUMBER and not is_edge(n, k)
            )
            self.handle = next(others, None)
            try:
                if (spelt := self.spelt(function, is_adder=True)).vertices == 2:
                    return spelt
                reasons.append(f"{function.name} does not take two vertices")
            except Unfit as reason:
                reasons.append(f"{function.name}: {reason}")
        self.handle = None
        self.layout = find_layout(self.compiled.variables, self.functions, self.texts)
        if not self.layout:
            cause = "; ".join(reasons) or "none is named like addEdge or insert_edge"
            raise Unfit(f"{cause}, and no matrix, lists or array of edges was found to fill in")
        self.handle = self.layout.handle
        return Spelt(self.layout.name, self.layout.adding, 2)

    def _count_among(self, variables: Mapping[str, Type]) -> str | None:
        """The one that most loops run up to."""
        numbers = (
            n for n, kind in variables.items() if kind.kind == NUMBER and not kind.is_constant
        )
        taken = self.layout and self.layout.edge_count
        counts = (name for name in numbers if Role.COUNT in roles_of(name) and name != taken)
        return max(counts, key=lambda name: loops_up_to(self.texts.whole, name), default=None)

    @property
    def global_count(self) -> str | None:
        name = self._count_among(self.compiled.variables)
        is_vague = name in (*names.TALLIES, "capacity")  # it may be a queue's
        return None if name and is_vague and not loops_up_to(self.texts.whole, name) else name

    @property
    def held_count(self) -> str | None:
        return self._count_among(self.record.fields if self.record else {})

    @property
    def record(self) -> Type | None:
        """What a graph is, behind its pointer."""
        return self.handle and (self.handle.target if self.handle.kind == POINTER else self.handle)

    @property
    def fills(self) -> dict[str, str]:
        """The global arrays that `main` would have filled, as with -1 for no colour yet."""
        variables = self.compiled.variables.items()
        rows = {n for n, k in variables if len(k.lengths) == 1 and k.target.kind == NUMBER}
        return {
            name: value
            for name, value in fills_in_main(self.texts.whole).items()
            if name in rows and (not value.isupper() or is_defined(value, self.texts))
        }

    def _as_graph(self, kind: Type) -> str | None:
        """How a parameter of this type is handed the graph, if it is."""
        if not self.record:
            return None
        if kind.kind == POINTER and kind.target.is_like(self.record):
            return "gc_g"
        if kind.kind == STRUCT and kind.is_like(self.record):
            return f"*({kind.name} *)gc_g"
        is_address = kind.kind == kind.target.kind == POINTER and kind.target.target.is_like(
            self.record
        )
        return "(void *)&gc_g" if is_address else None

    def _first(self, rank: names.Rank, vertices: tuple[int, ...]) -> Spelt | None:
        for function in _best(self.functions, rank):
            try:
                spelt, is_mute = self.spelt(function), function.result.kind not in (NUMBER, POINTER)
                is_usable = "gc_zeros" not in spelt.call and not (is_mute and 2 in vertices)
                if spelt.vertices in vertices and is_usable:
                    return spelt
            except Unfit:
                continue
        return None

    def _constructor(self) -> Function | None:
        """By its name, or else because it returns a graph and is given just a number."""
        if self.layout and self.record and self.record.kind != STRUCT:
            return None  # a bare table is ours to make
        makers = (
            function
            for function in self.functions.values()
            if self._as_graph(function.result) and len(function.parameters) == 1
            if all(Role.COUNT in roles_of(name) for name in function.parameters)
        )
        for function in (*_best(self.functions, names.as_constructor), *makers):
            kinds = [k for n, k in function.parameters.items() if not _is_status(n, k)]
            is_global = not self.record and function.result.kind not in (POINTER, STRUCT)
            if all(self._as_graph(kind) or kind.kind == NUMBER for kind in kinds) and (
                is_global or any(map(self._as_graph, (function.result, *kinds)))
            ):
                return function
        return None

    def _starting(self, name: str, kind: Type) -> str:
        """What a constructor is given."""
        if _is_status(name, kind):
            return _status(kind)
        is_edges = {Role.EDGE_COUNT, Role.EDGES, Role.EDGE} & {*roles_of(name)}
        return self._as_graph(kind) or (
            "0" if _is_flag(name, kind) else "gc_e" if is_edges else "gc_v"
        )

    def _making(self) -> Iterator[str]:
        record, maker = self.record, self.constructor
        returned = maker and self._as_graph(maker.result)
        if record and returned != "gc_g":
            rows = "1" if record.kind == STRUCT else "gc_v + 1"
            yield f"gc_g = calloc({rows}, {record.size})"
            if record.kind == POINTER and record.target.kind == NUMBER and not maker:
                row = f"calloc(gc_v + 1, {record.target.size})"
                yield f"for (unsigned gc_i = 0; gc_i <= gc_v; gc_i++) ((void **)gc_g)[gc_i] = {row}"
        arguments = [self._starting(*each) for each in maker.parameters.items()] if maker else []
        if maker:
            call = f"{maker.name}({', '.join(arguments)})"
            yield f"{returned} = {call}" if returned else call
        if self.handle and "gc_v" not in arguments and self.held_count:
            field = f"(({pointer_to(self.handle)})gc_g)->{self.held_count}"
            yield f"if (!graphcost_registers) {field} = gc_v"
        if self.global_count:
            yield f"if (!graphcost_registers) {self.global_count} = gc_v"
        if self.layout:
            yield from self.layout.making
            for name in self._scratch():
                yield f"if (!{name}) {name} = calloc(gc_v + gc_e + 2, sizeof *{name})"
        for name, value in self.fills.items():
            cells = f"gc_i < sizeof {name} / sizeof *{name}"
            yield f"for (unsigned gc_i = 0; {cells}; gc_i++) {name}[gc_i] = {value}"

    def _scratch(self) -> Iterator[str]:
        """The globals and fields that point to numbers, which `main` would have made room for."""
        places = {n: kind for n, kind in self.compiled.variables.items() if not kind.is_constant}
        if self.handle and self.record:
            holder = f"(({pointer_to(self.handle)})gc_g)->"
            places |= {holder + name: kind for name, kind in self.record.fields.items()}
        return (n for n, k in places.items() if k.kind == POINTER and k.target.kind == NUMBER)

    def spelt(self, function: Function, is_adder: bool = False) -> Spelt:
        parameters = function.parameters
        graphs = {n: graph for n, kind in parameters.items() if (graph := self._as_graph(kind))}
        if self.record and not graphs:
            raise Unfit("it takes no graph")
        ends, arguments = ["gc_a", "gc_b"], list[str]()
        takes_edge = is_adder or names.is_about_an_edge(function.name)
        for name, kind in parameters.items():
            if name in [*graphs][:1]:
                value = graphs[name]
            elif is_edge(name, kind) and len(ends) == 2 and (kind.kind == STRUCT or takes_edge):
                value, ends = "&" * (kind.kind == POINTER) + edge_value(kind), []
            elif name == self._edge_count(function):
                value = "gc_edges"
            elif kind.kind == NUMBER:
                value = self._number(function, name, ends, is_adder)
            elif _is_status(name, kind):
                value = _status(kind)
            else:
                arrays = "".join(arguments).count("gc_zeros")
                value = "" if is_adder else _pointer_value(kind, arrays)
            if not value:
                raise Unfit(f"nothing says what to pass as {name}")
            arguments.append(value)
        call = f"{function.name}({', '.join(arguments)})"
        is_table = self.record and self.record.kind != STRUCT  # which the adder may move
        is_renewed = is_adder and is_table and self._as_graph(function.result) == "gc_g"
        return Spelt(function.name, f"gc_g = {call}" if is_renewed else call, 2 - len(ends))

    def _number(self, function: Function, name: str, ends: list[str], is_adder: bool) -> str:
        """It takes a vertex from `ends`. A short adder has no room for a count."""
        roles, is_short = roles_of(name), is_adder and bool(ends) and len(function.parameters) < 4
        is_vertex_v = name == "v" or (name == "V" and bool(self.held_count))
        is_vertex_v &= not loops_up_to(self.texts.bodies[function.name], name)
        if _is_flag(name, function.parameters[name]):
            return "0"
        if len(ends) == 2 and names.as_vertex_adder(function.name) is not None:
            return ends.pop(0)
        if Role.COUNT in roles and not is_vertex_v and not is_short:
            return "gc_v"
        may_be_vertex = {Role.VERTEX, Role.UNKNOWN} & {*roles} or is_vertex_v or is_adder
        may_be_vertex = may_be_vertex or bool(re.search(rf"\[\s*{name}\s*[]=]", self.texts.called))
        if ends and roles[0] is not Role.WEIGHT and may_be_vertex:
            return ends.pop(0)
        if is_adder or (not ends and Role.AMOUNT not in roles):
            return "gc_weight"
        in_demo = re.search(rf"\bmain\b(?s:.*?)\bint\s+{name}\s*=\s*(\d+)\s*;", self.texts.whole)
        return in_demo[1] if in_demo and Role.AMOUNT in roles else ""

    def _edge_count(self, function: Function) -> str | None:
        """The parameter that gives the length of an array of edges."""
        if not (self.layout and self.layout.is_edge_list):
            return None
        numbers = [name for name, kind in function.parameters.items() if kind.kind == NUMBER]
        named = edge_counts(self.layout.name, numbers, self.texts.bodies[function.name])
        every = [*function.parameters.items()]
        after = [b for (_, a), (b, _) in itertools.pairwise(every) if self._as_graph(a)]
        counts = [name for name in numbers if Role.COUNT in roles_of(name)]
        is_bare = self.record and not self.held_count and len(counts) > 1
        elsewhere = edge_counts(self.layout.name, counts, self.texts.called)
        lengths = [name for name in after if name in counts and (is_bare or name in elsewhere)]
        return next(iter(named or lengths), None)

    def capacity(self) -> int | None:
        """The shortest array that the graph is kept in."""
        held = [
            *self.compiled.variables.values(),
            *([self.record, *self.record.fields.values()] if self.record else ()),
        ]
        lengths = [
            n
            for kind in held
            if kind.kind == ARRAY and kind.target.name != "char"
            for n in kind.lengths
        ]
        return min((n - 1 for n in lengths if n > 3), default=None)
