"""Spells a call to a C function, with a value for each of its parameters."""

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from graphcost.subjects.c_guessing.edges import edge_counts, edge_value, is_edge
from graphcost.subjects.c_guessing.parameters import (
    bounds_loops,
    call_up_to,
    first_depth,
    first_number,
    is_a_mark,
    is_a_record,
    is_flag,
    is_shifted,
    is_status,
)
from graphcost.subjects.c_guessing.places import INDEX, Layout, Texts, is_defined, pointer_to
from graphcost.subjects.c_guessing.rows import links_of
from graphcost.subjects.c_objects import ARRAY, NUMBER, POINTER, STRUCT, Function, Type
from graphcost.subjects.c_sources import ROOM_FOR_EDGES, ROOM_FOR_VERTICES
from graphcost.subjects.c_text import fills_in_main, loops_up_to, main_of
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.names import Role, role_of, roles_of

MOST_ARRAYS = 4  # that a function may be handed, to work in
RECORD_SIZE = 256  # the most bytes of a blank record


class Unfit(Exception):
    """A function cannot be called; the message says why."""


class Spelt(NamedTuple):
    name: str
    call: str
    vertices: int = 0
    asked: int = 0  # of the numbers a, b and weight, those that it reads in

    @property
    def words(self) -> str:
        answers = ", ".join(("a", "b", "weight")[: self.asked])
        return shown(self.call) + f", with {answers} as its input" * bool(answers)


def shown(code: str) -> str:
    code = code.replace("gc_edges++ + graphcost_first", "<the edge's number>")
    code = re.sub(r"gc_zeros\(\d\)", "<an array of zeros>", code).replace("gc_edges", "e")
    code = re.sub(r"gc_filled\(\d\)", "<an array, as main fills it>", code)
    code = code.replace("gc_records", "<a blank record for each vertex>")
    code = re.sub(r"\(\([\w *]+\)gc_g\)", "g", code)
    return re.sub(r"\(void \*\)|\bgc_", "", code)


def _pointer_value(name: str, kind: Type, arrays: int, code: str) -> str:
    """`arrays` have been handed out before it."""
    if kind.kind != POINTER:
        return ""
    row, cell = kind.target, kind.target.target if kind.target.kind == ARRAY else kind.target
    if row.is_code or "FILE" in row.name:
        return "(void *)gc_ignore" if row.is_code else "stdout"
    if is_a_record(row) and row.target.size <= RECORD_SIZE and re.search(rf"\b{name}\s*\[", code):
        return "(void *)gc_records"
    is_plain = cell.kind == STRUCT and re.search(rf"\b{name}\s*\[", code)
    is_result = row.kind == POINTER and re.search(rf"\*\s*{name}\s*=[^=]", code)
    has_room = row.size * ROOM_FOR_VERTICES <= 8 * ROOM_FOR_EDGES
    is_array = (cell.kind == NUMBER and cell.name != "char") or is_plain or is_result
    return f"gc_zeros({arrays})" if is_array and has_room and arrays < MOST_ARRAYS else ""


def status_for(kind: Type) -> str:
    return f"&({kind.target.name}){{0}}"


class Arguments(NamedTuple):
    """What is known of how the graph is held."""

    texts: Texts
    variables: Mapping[str, Type]
    functions: Mapping[str, Function]  # those that may be run
    asked: Mapping[str, int]  # by function, the numbers that it reads in
    handle: Type | None  # as the adder takes the graph; None if it is in globals
    layout: Layout | None = None  # where no function adds an edge
    home: str = ""  # the global that the adder is handed, which other functions may just read

    def _count_among(self, variables: Mapping[str, Type]) -> str | None:
        """The one that most loops run up to."""
        numbers = [n for n, k in variables.items() if k.kind == NUMBER and not k.is_constant]
        taken = self.layout and self.layout.edge_count
        counts = [name for name in numbers if Role.COUNT in roles_of(name) and name != taken]
        counts = counts or [name for name in numbers if self._spans_the_matrix(name)]
        return max(counts, key=lambda name: loops_up_to(self.texts.whole, name), default=None)

    def _spans_the_matrix(self, name: str) -> bool:
        """Whether it is read in, whatever its name, and loops up to it go along a row."""
        is_read_in = re.search(rf"scanf[^;]*&[\w\s.>()-]*\b{name}\b", self.texts.whole)
        is_matrix = self.layout and self.layout.cell
        cells = rf"for\s*\([^;]*;\s*(\w+)\s*<=?[^;]*\b{name}\s*;[^}}]*?\]\s*\[\s*\1\s*\]"
        return bool(is_read_in and is_matrix and re.search(cells, self.texts.called))

    @property
    def global_count(self) -> str | None:
        name = self._count_among(self.variables)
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
    def fills(self) -> dict[str, tuple[Type, str]]:
        """The arrays that `main` would have filled, as with -1 for no colour yet."""
        handed = {n: k for f in self.functions.values() for n, k in f.parameters.items()}
        arrays = {
            name: kind
            for name, kind in (*handed.items(), *self.variables.items())
            if kind.target.kind == NUMBER
            if len(kind.lengths) == 1 or kind.kind == POINTER
        }
        values = fills_in_main(self.texts.whole)
        for function in self.functions.values():  # whose own name for it may be another
            for name in (name for name in function.parameters if name not in values):
                passed = self._passed(function, name)
                if value := next(filter(None, map(values.get, passed)), None):
                    values[name] = value
        usable = (
            (name, (arrays[name], value))
            for name, value in values.items()
            if name in arrays and (not value.isupper() or is_defined(value, self.texts))
        )
        return dict(itertools.islice(usable, MOST_ARRAYS))

    def filled(self, name: str) -> str:
        return name if name in self.variables else f"gc_filled({[*self.fills].index(name)})"

    def as_graph(self, kind: Type) -> str | None:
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

    def reads_home(self, name: str) -> bool:
        """Whether the function is handed no graph, and so must find it there."""
        return bool(self.home) and not any(
            map(self.as_graph, self.functions[name].parameters.values())
        )

    def spelt(self, function: Function, is_adder: bool = False) -> Spelt:
        parameters = function.parameters
        graphs = {n: graph for n, kind in parameters.items() if (graph := self.as_graph(kind))}
        graphs = graphs or self._parts_taken(function)
        if self.record and not graphs and (is_adder or not self.home):
            raise Unfit("it takes no graph")
        if not is_adder and names.span_a_range(parameters, self.texts.bodies[function.name]):
            raise Unfit(names.OF_A_RANGE)
        ends, arguments = ["gc_a", "gc_b"], list[str]()
        takes_edge = is_adder or names.is_about_an_edge(function.name)
        for name, kind in parameters.items():
            if name in [*graphs][:1]:
                value = graphs[name]
            elif (
                kind.kind == POINTER and kind.target.kind == STRUCT and self._makes(function, name)
            ):
                value = f"calloc(1, {kind.target.size})"
            elif self.layout and name in self.layout.handed:
                value = self.layout.handed[name]
            elif kind.kind == POINTER and name in self.fills and not is_adder:
                value = f"(void *){self.filled(name)}"
            elif is_edge(name, kind) and len(ends) == 2 and (kind.kind == STRUCT or takes_edge):
                value, ends = "&" * (kind.kind == POINTER) + edge_value(kind), []
            elif name == self._edge_count(function):
                value = "gc_edges"
            elif kind.kind == NUMBER:
                value = self._number(function, name, ends, is_adder)
            elif is_status(name, kind):
                value = status_for(kind)
            else:
                arrays = "".join(arguments).count("gc_zeros")
                value = "" if is_adder else _pointer_value(name, kind, arrays, self.texts.called)
                value = value or ("" if is_adder else self._global_passed(function, name))
            if not value:
                raise Unfit(f"nothing says what to pass as {name}")
            arguments.append(value)
        call = f"{function.name}({', '.join(arguments)})"
        if len(ends) == 1 and not is_adder:
            call = ", ".join([*self._zeroed_sources(function), call])
        if not is_adder and (counter := self._counter_of_degrees(function)):
            call = f"gc_uncounted({self.spelt(counter).call}), {call}"
        is_table = self.record and self.record.kind != STRUCT  # which the adder may move
        is_grown = names.as_vertex_adder(function.name) is not None and graphs  # as at its head
        is_renewed = ((is_adder and is_table) or is_grown) and self.as_graph(
            function.result
        ) == "gc_g"
        asked = self.asked.get(function.name, 0)
        if asked and len(ends) < 2:
            raise Unfit("it takes a vertex, and reads in another")
        vertices = min(asked, 2) or 2 - len(ends)
        return Spelt(function.name, f"gc_g = {call}" if is_renewed else call, vertices, asked)

    def _counter_of_degrees(self, function: Function) -> Function | None:
        """The one that `main` calls first, to count the in-degrees that this one works off."""
        bodies, main = self.texts.bodies, main_of(self.texts.whole)
        for table in filter(names.holds_in_degrees, self.variables):
            cell = rf"\b{table}{INDEX}\s*"
            counters = [name for name in bodies if re.search(rf"{cell}\+[+=]", bodies[name])]
            is_worked_off = re.search(rf"{cell}-[-=]", bodies[function.name])
            for name in counters if is_worked_off and function.name not in counters else ():
                is_first = re.search(rf"(?s)\b{name}\s*\(.*\b{function.name}\s*\(", main)
                if is_first and names.as_edge_adder(name) is None:
                    return self.functions[name]
        return None

    def _zeroed_sources(self, function: Function) -> Iterator[str]:
        """The distances of which `main` fills in all but the source's, and the function none."""
        body = self.texts.bodies[function.name]
        for name, (kind, value) in self.fills.items():
            zeroing = rf"\b{name}\s*\[\s*\w+\s*\]\s*=\s*0\s*;"
            is_left = re.search(rf"\b{name}\b", body) and not re.search(zeroing, self.texts.called)
            if is_left and value != "gc_i" and re.search(zeroing, main_of(self.texts.whole)):
                yield f"(({kind.target.name} *){self.filled(name)})[gc_a] = 0"

    def _makes(self, function: Function, name: str) -> bool:
        """Whether it starts a graph or a list of its own there, for its result."""
        callees = re.findall(rf"(\w+)\s*\(\s*{name}\s*[,)]", self.texts.bodies[function.name])
        return any(names.as_constructor(each) is not None for each in callees)

    def _passed(self, function: Function, name: str) -> list[str]:
        """The variables that the file's own calls pass there."""
        return re.findall(rf"{call_up_to(function, name)}(\w+)\s*[,)]", self.texts.whole)

    def _global_passed(self, function: Function, name: str) -> str:
        """A global array that the file's own call passes there, or an empty list."""
        found = self._passed(function, name)
        arrays = (n for n, kind in self.variables.items() if kind.kind in (ARRAY, POINTER))
        main = main_of(self.texts.whole)
        is_empty = any(re.findall(rf"\b{each}\s*=\s*(\w+)", main)[:1] == ["NULL"] for each in found)
        is_a_list = bool(links_of(function.parameters[name].target)) and "graph" not in name
        return next((each for each in arrays if each in found), "NULL" * (is_empty and is_a_list))

    def _parts_taken(self, function: Function) -> dict[str, str]:
        """A function may be handed just the field that holds the edges."""
        if not (
            self.layout and self.handle and self.record and self.layout.name in self.record.fields
        ):
            return {}
        field = self.record.fields[self.layout.name]
        return {
            name: f"(({pointer_to(self.handle)})gc_g)->{self.layout.name}"
            for name, kind in function.parameters.items()
            if kind.kind == POINTER
            and kind.target.kind == STRUCT
            and kind.target.is_like(field.target)
            if name == self.layout.name
        }

    def _number(self, function: Function, name: str, ends: list[str], is_adder: bool) -> str:
        """It takes a vertex from `ends`. A short adder has no room for a count."""
        roles, is_short = roles_of(name), is_adder and bool(ends) and len(function.parameters) < 4
        body = self.texts.bodies[function.name]
        is_vertex_v = name == "v" or (name == "V" and bool(self.held_count))
        is_vertex_v &= not loops_up_to(body, name)
        if is_flag(name, function.parameters[name]):
            return "0"
        if is_adder and re.search(rf"\]\s*\[\s*{name}\s*\]", body) and role_of(name) is Role.EDGE:
            return "gc_edges++ + graphcost_first"  # its column, in a matrix of incidence
        if (depth := first_depth(name, function, self.texts)) is not None:
            return depth
        if not is_adder and is_a_mark(name, function, self.texts):
            return "1"  # the vertex 0 would leave each unmarked
        if names.counts_colours(name, function.name, body):
            return str(names.FEW_COLOURS)
        if len(ends) == 2 and names.as_vertex_adder(function.name) is not None:
            return ends.pop(0)
        if name == "e" and loops_up_to(body, name):
            return ""  # it counts edges that are kept somewhere else
        is_count = Role.COUNT in roles or bounds_loops(name, function, self.texts)
        is_count |= name == "m" and self._edge_count(function) == "n"  # they are swapped
        if is_count and not is_vertex_v and not is_short:
            return "gc_v"
        if roles[0] is Role.PARENT and len(ends) < 2:
            return "-1"
        may_be_vertex = {Role.VERTEX, Role.UNKNOWN} & {*roles} or is_vertex_v or is_adder
        may_be_vertex = may_be_vertex or bool(re.search(rf"\[\s*{name}\s*[]=]", self.texts.called))
        if ends and roles[0] is not Role.WEIGHT and may_be_vertex:
            return ends.pop(0) + " + 1" * bool(
                self.layout and is_shifted(name, function, self.texts)
            )
        if is_adder or (not ends and Role.AMOUNT not in roles):
            return "gc_weight"
        in_demo = re.search(rf"\bmain\b(?s:.*?)\bint\s+{name}\s*=\s*(\d+)\s*;", self.texts.whole)
        if Role.AMOUNT not in roles:
            return first_number(name, function, self.texts) or ""
        # A counter that is never compared with anything cannot change the work.
        is_compared = re.search(
            rf"([<>]|[<>=!]=)\s*{name}\b|\b{name}\s*([<>]|[=!]=)", self.texts.called
        )
        limit = "gc_v" * names.is_a_limit(name, function.name)
        return in_demo[1] if in_demo else limit if is_compared else "0"

    def _edge_count(self, function: Function) -> str | None:
        """The parameter that gives the length of an array of edges."""
        if not (self.layout and self.layout.is_edge_list):
            return None
        numbers = [name for name, kind in function.parameters.items() if kind.kind == NUMBER]
        named = [name for name in numbers if names.plain(name) == f"{self.layout.name}size".lower()]
        named += edge_counts(self.layout.name, numbers, self.texts.bodies[function.name])
        every = [*function.parameters.items()]
        after = [b for (_, a), (b, _) in itertools.pairwise(every) if self.as_graph(a)]
        after += [
            b for (a, _), (b, _) in itertools.pairwise(every) if a in self._parts_taken(function)
        ]
        counts = [name for name in numbers if Role.COUNT in roles_of(name)]
        is_bare = self.record and not self.held_count and len(counts) > 1
        elsewhere = edge_counts(self.layout.name, counts, self.texts.called)
        lengths = [name for name in after if name in counts and (is_bare or name in elsewhere)]
        lengths += (name for name in after if name in numbers and name.lower().endswith("size"))
        return next(iter(named or lengths or elsewhere[: len(counts) > 1]), None)
