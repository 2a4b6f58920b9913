"""Works out the calls that build a graph in C with names and types of its own."""

import re
from collections.abc import Collection, Iterator, Mapping

from graphcost.subjects.c_guessing.arguments import (
    RECORD_SIZE,
    Arguments,
    Spelt,
    Unfit,
    status_for,
)
from graphcost.subjects.c_guessing.openings import Opening, openings_in
from graphcost.subjects.c_guessing.parameters import is_a_record, is_flag, is_status
from graphcost.subjects.c_guessing.places import EACH_VERTEX, INDEX, pointer_to
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, STRUCT, Function, Type
from graphcost.subjects.c_text import (
    loops_of,
    loops_up_to,
    main_of,
    seeds_in_main,
    stores_in,
)
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, roles_of


def best_named(functions: Mapping[str, Function], rank: names.Rank) -> list[Function]:
    ranks = {name: found for name in functions if (found := rank(name)) is not None}
    return [functions[name] for name in sorted(ranks, key=ranks.__getitem__)]


class Entries:
    """One reading of a file: the calls, from the one that adds an edge outward."""

    def __init__(self, arguments: Arguments, adding: Spelt) -> None:
        self.arguments, self.adding = arguments, adding
        self.variables, self.functions = arguments.variables, arguments.functions
        self.texts, self.layout = arguments.texts, arguments.layout
        self.handle, self.record = arguments.handle, arguments.record
        self.constructor = self._constructor()
        self.making = [*self._making()]
        self.registering = self._first(names.as_vertex_adder, (0, 1))
        self.testing = self._first(names.as_edge_test, (2,))
        self.freeing = self._first(names.as_destructor, (0,))
        if self.freeing and "gc_g" not in self.freeing.call and not self._walks(self.freeing):
            self.freeing = None  # it takes one item off a queue

    def _walks(self, spelt: Spelt) -> bool:
        return bool(loops_of(self.texts.bodies[spelt.name]))

    def _first(self, rank: names.Rank, vertices: tuple[int, ...]) -> Spelt | None:
        for function in best_named(self.functions, rank):
            try:
                spelt, is_mute = (
                    self.arguments.spelt(function),
                    function.result.kind not in (NUMBER, POINTER),
                )
                is_usable = "gc_zeros" not in spelt.call and not (is_mute and 2 in vertices)
                if spelt.vertices in vertices and is_usable:
                    return spelt
            except Unfit:
                continue
        return None

    def _constructor(self) -> Function | None:
        """By its name, or else because it returns a graph and is given just a number."""
        if self.layout and self.layout.is_bare:
            return None
        makers = (
            function
            for function in self.functions.values()
            if self.arguments.as_graph(function.result) and len(function.parameters) == 1
            if all(Role.COUNT in roles_of(name) for name in function.parameters)
        )
        for function in (*best_named(self.functions, names.as_constructor), *makers):
            body = self.texts.bodies[function.name]
            has_edges = len(re.findall(r"\[\s*\d+\s*\]\s*\[\s*\d+\s*\]\s*=", body)) > 2
            if function.name == self.adding.name or (self.layout and has_edges):  # as a demo's has
                continue
            kinds = [k for n, k in function.parameters.items() if not is_status(n, k)]
            makes_none = function.result.kind not in (POINTER, STRUCT)
            is_global = makes_none and (not self.record or self.arguments.home)
            if all(self.arguments.as_graph(kind) or kind.kind == NUMBER for kind in kinds) and (
                is_global or any(map(self.arguments.as_graph, (function.result, *kinds)))
            ):
                return function
        return None

    def _starting(self, name: str, kind: Type) -> str:
        """What a constructor is given."""
        if is_status(name, kind):
            return status_for(kind)
        is_edges = {Role.EDGE_COUNT, Role.EDGES, Role.EDGE} & {*roles_of(name)}
        if name in ("m", "M") and self.constructor and len(self.constructor.parameters) == 1:
            return "gc_v"  # a lone m is no count of edges
        return self.arguments.as_graph(kind) or (
            "0" if is_flag(name, kind) else "gc_e" if is_edges else "gc_v"
        )

    def _making(self) -> Iterator[str]:
        record, maker = self.record, self.constructor
        returned = maker and self.arguments.as_graph(maker.result)
        is_handed = maker and any(map(self.arguments.as_graph, maker.parameters.values()))
        home = self.arguments.home
        is_pointer = home and self.variables[home].kind == POINTER
        if home and not is_pointer and returned != "gc_g":
            yield f"gc_g = &{home}"
        elif record and (returned != "gc_g" or is_handed):
            rows = "1" if record.kind == STRUCT and not self._is_a_row() else "gc_v + 1"
            yield f"gc_g = calloc({rows}, {record.size})"
            if record.kind == POINTER and record.target.kind == NUMBER and not maker:
                row = f"calloc(gc_v + 1, {record.target.size})"
                yield f"for (unsigned gc_i = 0; gc_i <= gc_v; gc_i++) ((void **)gc_g)[gc_i] = {row}"
        arguments = [self._starting(*each) for each in maker.parameters.items()] if maker else []
        count = self.arguments.global_count
        counting = [f"if (!graphcost_registers) {count} = gc_v"] * bool(count)
        if maker and count and loops_up_to(self.texts.bodies[maker.name], count):
            yield from counting
        if maker:
            call = f"{maker.name}({', '.join(arguments)})"
            yield f"{returned} = {call}" if returned else call
        if is_pointer:
            yield f"{home} = gc_g"
        if self.handle and "gc_v" not in arguments and (held := self.held_count):
            field = f"(({pointer_to(self.handle)})gc_g)->{held}"
            yield f"if (!graphcost_registers) {field} = gc_v"
        yield from counting
        if self.layout:
            yield from self.layout.making

    def _is_a_row(self) -> bool:
        """Whether the adder takes an array of structs, one for each vertex."""
        adder = self.functions.get(self.adding.name)
        graphs = (n for n, k in adder.parameters.items() if k is self.handle) if adder else ()
        return any(re.search(rf"\b{name}\s*\[[^]]+\]\s*\.", self.texts.called) for name in graphs)

    @property
    def held_count(self) -> str | None:
        """A field that grows with each edge is no count of vertices."""
        name, adder = self.arguments.held_count, self.texts.bodies.get(self.adding.name, "")
        return None if re.search(rf"\b{name}\s*\+[+=]|\+\+[^;]*\b{name}\s*;", adder) else name

    def is_about_the_graph(self, code: str) -> bool:
        """Where only the edges are filled in, a struct's other arrays hold nothing."""
        if not (self.layout and self.record and self.layout.name in self.record.fields):
            return True
        arrays = (n for n, kind in self.record.fields.items() if kind.kind in (ARRAY, POINTER))
        used = {name for name in arrays if re.search(rf"(->|\.)\s*{name}\b", code)}
        return not used or self.layout.name in used

    def unfilled_table(self, reached: Collection[str], code: str) -> str | None:
        """A global table that this code only reads, and that nothing here fills in."""
        builders = (self.adding.name, self.constructor and self.constructor.name)
        code += "".join(self.texts.bodies.get(name or "", "") for name in builders)
        for name, kind in self.variables.items():
            is_table = len(kind.lengths) == 2 and kind.target.name != "char" and name in reached
            is_handed_on = re.search(rf"\b{name}\s*[,)]", code)
            is_set_elsewhere = stores_in(name, self.texts.whole) and not stores_in(name, code)
            if is_table and is_set_elsewhere and name != self.adding.name and not is_handed_on:
                return name
        return None

    def as_main_would(self, calls: str) -> Iterator[str]:
        """What `main` would have set up for these calls, beside the graph."""
        for name, kind in self._arrays() if self.layout or not self.constructor else ():
            is_one = kind.target.kind == STRUCT and not re.search(
                rf"\b{name.rpartition('>')[2]}\s*\[", self.texts.called
            )
            making = f"{name} = calloc({1 if is_one else 'gc_v + gc_e + 2'}, sizeof *{name});"
            if kind.target.kind == POINTER and kind.target.target.kind == NUMBER:
                making += f" {EACH_VERTEX} {name}[gc_i] = calloc(gc_v + 1, sizeof **{name});"
            yield f"if (!{name}) {{ {making} }}"
        for name, (kind, value) in self.arguments.fills.items():
            array, length = name, f"sizeof {name} / sizeof *{name}"
            if name in self.variables and kind.kind == POINTER:
                length = f"({name} ? gc_v + graphcost_first : 0)"
            elif name not in self.variables:
                array, length = f"(({kind.target.name} *){self.arguments.filled(name)})", "gc_v + 1"
                yield f"{self.arguments.filled(name)} = calloc({length}, {kind.target.size})"
            yield f"for (unsigned gc_i = 0; gc_i < {length}; gc_i++) {array}[gc_i] = {value}"
        files = (n for n, k in self.variables.items() if "FILE" in k.target.name)
        yield from (f"{name} = stdout" for name in files)
        yield from self.seeds
        yield from (each.code for each in self.openings)
        yield from (f"{name} = 1" for name in self.labels)
        yield from (f"{name} = {names.FEW_COLOURS}" for name in self.colours)
        if "gc_records" in calls:
            yield "gc_records = calloc(gc_v + 1, sizeof(void *))"
            yield f"{EACH_VERTEX} gc_records[gc_i] = calloc(1, {RECORD_SIZE})"
        for name, kind in self.variables.items() if self.layout else ():
            is_made = re.search(rf"\b{name}\s*\[[^]]*\]\s*=[^=;]*alloc", self.texts.whole)
            if kind.kind == ARRAY and is_a_record(kind.target) and is_made and not self.registering:
                yield f"{EACH_VERTEX} {name}[gc_i] = calloc(1, sizeof **{name})"

    @property
    def labels(self) -> list[str]:
        """Counters that a function marks vertices with, and that its caller has raised from 0."""
        whole, adder = self.texts.whole, self.texts.bodies.get(self.adding.name, "")

        def is_label(name: str) -> bool:
            raising = re.compile(rf"\+\+\s*{name}\b|\b{name}\s*\+\+")
            others = "".join(b for b in self.texts.bodies.values() if not raising.search(b))
            marks = re.search(rf"\w\s*\[\s*\w+\s*\]\s*=\s*{name}\s*;", others)
            is_a_size = loops_up_to(whole, name) or re.search(rf"\b{name}\b", adder)
            return bool(marks and raising.search(whole) and not is_a_size)

        return [
            name for name, kind in self.variables.items() if kind.kind == NUMBER and is_label(name)
        ]

    @property
    def seeds(self) -> list[str]:
        """What `main` stores to start a path off. A mark on its source would hide a vertex."""
        return [
            f"{name}[{at}] = {value}"
            for name, (at, value) in seeds_in_main(self.texts.whole).items()
            if (kind := self.variables.get(name)) and len(kind.lengths) == 1
            if kind.target.kind == NUMBER and name != self.adding.name
            if re.search(rf"\b{name}\s*\[\s*\w+\s*-\s*1\s*\]", self.texts.called)
        ]

    @property
    def openings(self) -> list[Opening]:
        taken = {*self.arguments.fills, self.adding.name, *self.labels, *self.colours}
        found = openings_in(self.texts, self.variables, self.arguments.global_count)
        return [each for each in found if each.name not in taken]

    @property
    def colours(self) -> list[str]:
        """The globals that say how many may be used."""
        taken = self.arguments.global_count, self.layout and self.layout.edge_count
        return [
            name
            for name, kind in self.variables.items()
            if kind.kind == NUMBER and not kind.is_constant and name not in taken
            if re.search(rf"\b{name}\b", self.texts.called)
            if not re.search(rf"\b{name}\s*(=[^=]|\+\+)|\+\+\s*{name}\b", self.texts.called)
            if names.counts_colours(name, " ".join(self.functions), self.texts.called)
        ]

    def _arrays(self) -> Iterator[tuple[str, Type]]:
        """The globals and fields that point to arrays, which `main` would have made room for."""
        places = {n: kind for n, kind in self.variables.items() if not kind.is_constant}
        if self.handle and self.record:
            holder = f"(({pointer_to(self.handle)})gc_g)->"
            places |= {holder + name: kind for name, kind in self.record.fields.items()}
        main = main_of(self.texts.whole)
        for place, kind in places.items():
            name = place.rpartition(">")[2]
            is_indexed = re.search(rf"\b{name}\s*\[", self.texts.called)
            is_grown = re.search(rf"realloc\s*\([^,]*\b{name}\b", self.texts.called)
            is_numbers = self.layout and kind.target.kind == NUMBER
            is_made = re.search(rf"\b{name}\s*=[^=;]*alloc\s*\(", main)
            is_needed = is_numbers or (is_indexed and not is_grown) or (is_made and not self.record)
            if kind.kind == POINTER and is_needed:
                yield place, kind

    def capacity(self) -> int | None:
        """The shortest array that the graph is kept in."""
        held = [*self.variables.items()]
        held += [("", self.record), *self.record.fields.items()] if self.record else ()
        filled = ("", self.layout.name) if self.layout else ()
        lengths = [
            n
            for name, kind in held
            if kind.kind == ARRAY and (kind.target.name != "char" or name in filled)
            for n in kind.lengths[: 1 if self._has_fields(name) else None]
        ]
        return min((n - 1 for n in lengths if n > 3), default=None)

    def _has_fields(self, table: str) -> bool:
        """Whether its columns are always written out, as in `info[a][2]`."""
        columns = re.findall(rf"\b{table}{INDEX}\s*\[([^]]*)\]", self.texts.whole) if table else []
        return len(columns) > 1 and all(each.strip().isdigit() for each in columns)
