"""The values to try in a function's slots, by their annotations and the file's own demo."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any

from graphcost.subjects.guessing import hints, names
from graphcost.subjects.guessing.graph_options import GraphOptions
from graphcost.subjects.guessing.methods import ranked
from graphcost.subjects.guessing.names import Role
from graphcost.subjects.guessing.parts import Parts, flag_for
from graphcost.subjects.guessing.plans import (
    ALL_VERTICES,
    ANY_VERTEX,
    SET_OF_VERTICES,
    CallPlan,
    ClassPlan,
    Labels,
    nearest_first,
)
from graphcost.subjects.guessing.probes import likely_probes
from graphcost.subjects.guessing.slots import (
    ARGUMENT,
    ATTRIBUTE,
    GLOBAL,
    GRAPHS,
    HOLDER,
    SELF,
    Slot,
    Target,
    has_graph,
)
from graphcost.subjects.guessing.usage import (
    fields_of,
    holds_numbers,
    reached_from,
)
from graphcost.workloads.forms import FORMS

AS_BEFORE = "="  # becomes the form of the first graph
DISTINCT = "{a: 1 + k for k, a in enumerate(given.vertices)}"
WEIGHTS_BESIDE = "weights_beside(given)"  # in rows that go with the rows of neighbours
WEIGHTS_BY_ARC = "{(a, b): weight for a, b, weight in given.arcs}"
_FIXED = {
    Role.COUNT: ["v"],
    Role.LIMIT: ["v"],
    Role.COLOURS: [str(names.FEW_COLOURS)],
    Role.EDGE_COUNT: ["len(given.edges)"],
    Role.MARKS: [
        *("set()", "[False] * given.rows", "dict.fromkeys(given.vertices, False)", "[]", "{}"),
        *("[-1] * given.rows", "[None] * given.rows", "[float('inf')] * given.rows"),
    ],
    Role.GATHERED: ["[]", "set()"],
    Role.PARENT: ["-1", "[-1] * given.rows", "{}", "None"],
    Role.WEIGHT: ["weight"],
    Role.ESTIMATES: ["dict.fromkeys(given.vertices, 0)"],
    Role.CALLBACK: ["constant(0)", "constant(1)"],
}
_OPENINGS: dict[type | None, str | tuple[str, ...]] = {list: "[", dict: ("{", "dict")}
# The state that is made up for a helper to work in.
SCRATCH = {*_FIXED[Role.MARKS], *_FIXED[Role.GATHERED]}


class Options(GraphOptions):
    def __init__(self, parts: Parts, graph: ClassPlan | None, form: str | None) -> None:
        super().__init__(parts, graph, form)
        self.built: set[tuple[object, ...]] = set()  # the graphs that its class has made
        self.runs_in_vain, imported = 0, parts.imported
        self.infinity = hints.infinity_in(imported.source, vars(imported.module))
        self.weight_keys = hints.weight_keys_in(imported.tree)

    def obstacle(self, target: Target) -> str:
        if field := self._unfilled_field(target):
            return f"it reads {field}, which another method fills with edges"
        return super().obstacle(target)

    def _unfilled_field(self, target: Target) -> str | None:
        """A class may keep two graphs, each with its own way of adding an edge."""
        graph, kind = self.graph, target.holder
        if not (graph and kind and target.is_on_class):
            return None

        def fields(name: str) -> set[str]:
            reached = reached_from(self.demo.defined.get(name), self.demo.defined)
            return {field for each in reached for field in fields_of(each, ["self"])}

        own, filled = fields(target.function.__name__), fields(graph.adding.name)
        adders = ranked(kind, names.as_edge_adder)
        others = {field for adder in adders for field in fields(adder)} - filled
        is_apart = filled and not own & filled and target.function.__name__ not in adders
        stores = (f for f in own & others if is_apart and names.is_a_graph(f))
        return min(stores, default=None)

    def _vertices(self, target: Target, labels: Labels) -> list[str]:
        graph, label = self.graph, labels.label.format(ANY_VERTEX)
        if not graph or labels != graph.labels:
            found = [label, *[f"nodes[{label}]"] * bool(self.parts.linked)]
            if self.has_edges_between_objects(target):
                return [f"nodes[{label}]", label]
            return found[::-1] if any(s.place == SELF for s in self.slots(target)) else found
        name = target.function.__name__
        adds_one = names.as_vertex_adder(name) is not None or f".{name}(" in graph.registering
        if target.is_on_class and adds_one:
            new = labels.label.format("v")
            return [new, *self.parts.vertices(new)]
        found = [graph.vertex(ANY_VERTEX), label, *[f"vertex[{ANY_VERTEX}]"] * bool(graph.objects)]
        return found if target.is_on_class else [label, *found]

    def _values(self, target: Target, slot: Slot, labels: Labels) -> list[str]:
        values, vertices = [], self._vertices(target, labels)
        for role in slot.roles:
            if role in GRAPHS:
                values += self.graphs(target, slot, labels)
            elif role is Role.FLAG and slot.parameter:
                values += [flag_for(slot.parameter, False)]
            elif role is Role.EDGE:
                edges = self.parts.edges(vertices[0], vertices[0])
                found = self.graph and self.graph.testing
                values += [*edges, *([f"({found.call})"] if found else [])]
                if slot.position:  # as in add_edge(vertex, edge)
                    values[:0] = vertices
            elif role is Role.VERTICES:
                values += self._all_vertices(target, labels)
            elif role is Role.STATE:
                values += [self.fresh[slot.name]]
            elif role in (Role.AMOUNT, Role.SETTING):
                values += self._demo_number(target, slot)
            else:
                values += _FIXED.get(role, vertices)
        if slot.place == ARGUMENT and self._is_a_frontier(target, slot):
            is_deque = f"{slot.name}.popleft" in self.code(target.function)
            values.append(f"deque([{vertices[0]}])" if is_deque else f"[{vertices[0]}]")
        if not self._is_an_ordering(target, slot):
            values[:0] = self._demo_start(target, slot)
        if {Role.MARKS, Role.PARENT} & {*slot.roles}:
            self._sort_tables(slot, values)
        every = *self._likelier(target, slot), *values, *_less_likely(slot, vertices[0])
        return self._sole_value(target, slot, labels) or [*dict.fromkeys(every)]

    def _sole_value(self, target: Target, slot: Slot, labels: Labels) -> list[str]:
        """Where any other would run, and hide some of the work."""
        if slot.place == GLOBAL and self.graph and self.demo.made.get(slot.name) == self.graph.name:
            return ["g"]
        if (depth := self._first_depth(target, slot)) is not None:
            return [depth]
        if slot.roles[0] is Role.MARKS and Role.GATHERED in self._used(target.function, slot.name):
            return ["[]"]  # in a list of flags, it would find the vertex 0
        code, name = self.code(target.function), slot.name
        if slot.roles[0] is Role.MARKS and slot.place == ARGUMENT:
            is_a_table = re.search(rf"\b{name}[.\[]| in {name}\b", code)
            if re.search(rf"\] = {name}$", code, re.M) and not is_a_table:
                return self._demo_number(target, slot) or ["1"]  # it is the mark itself
            if re.search(rf"(?s)if \w+ (not )?in {name}:.*\b{name}\[\w+\] = ", code):
                return ["{}"]  # in a list, `in` would search the values
        if slot.roles[0] is Role.GATHERED and self._is_an_ordering(target, slot):
            return self._all_vertices(target, labels)
        if names.holds_in_degrees(name) and not re.search(rf"\b{name}\[.*\] \+= ", code):
            return ["in_degrees(given)", "in_degrees_by_label(given)"]  # which its caller counts
        is_a_palette = slot.roles[0] is Role.VERTICES and re.search("(?i)colou?r", slot.name)
        if is_a_palette and code.count(f"{target.name}(") > 1:
            return [repr([*range(1, names.FEW_COLOURS + 1)])]  # with more, it would never go back
        return []

    def _is_an_ordering(self, target: Target, slot: Slot) -> bool:
        """Whether it only goes through the vertices there, so a blank one would hide its work."""
        code, name = self.code(target.function), slot.name
        is_changed = re.search(rf"\b{name}(\[[^=\n]*\] [-+*|]?= |\.| \+)", code)
        is_walked = Role.VERTICES in self._used(target.function, name)
        return slot.place == ARGUMENT and is_walked and not is_changed

    def _all_vertices(self, target: Target, labels: Labels) -> list[str]:
        if self.has_edges_between_objects(target):
            return ["listed(nodes)", ALL_VERTICES]
        has_objects = self.graph and self.graph.takes_objects and labels == self.graph.labels
        return [*["[*vertex]"] * bool(has_objects), ALL_VERTICES]

    def _is_a_frontier(self, target: Target, slot: Slot) -> bool:
        """Whether a search both takes vertices from it and adds to it, so that it needs a first."""
        methods = " ".join(re.findall(rf"\b{slot.name}\.(\w+)\(", self.code(target.function)))
        return "pop" in methods and bool(re.search("append|extend", methods))

    def _first_depth(self, target: Target, slot: Slot) -> str | None:
        """What the demo starts it with, if each call to itself passes one more."""
        again = rf"\b{target.name}\(.*\b{slot.name} \+ 1[,)]"
        is_depth = slot.place == ARGUMENT and re.search(again, self.code(target.function))
        return next(iter(self._demo_number(target, slot)), None) if is_depth else None

    def _sort_tables(self, slot: Slot, values: list[str]) -> None:
        """Those of the type that it is annotated with, or holds, come first."""
        held = self.held.get(slot.name) if slot.place == GLOBAL else None
        outer = re.search("list|dict", slot.annotation.lower())
        held = {"list": list, "dict": dict}[outer[0]] if outer else held
        values.sort(key=lambda value: not value.startswith(_OPENINGS.get(held, "")))
        if held and id(vars(self.imported.module).get(slot.name)) in self.imported.leftovers:
            values.sort(key=lambda value: value != repr(held()))  # as the file starts it

    def _likelier(self, target: Target, slot: Slot) -> Iterator[str]:
        """Than the usual values of its role."""
        code, is_first = self.code(target.function), slot in self.graph_slots(target)[:1]
        has_weights = names.holds_weights(slot.name) and not (is_first or target.is_on_class)
        is_shown = not is_first and "dict-by-edge" in self._hint(target, slot).forms
        if is_shown or (has_weights and re.search(rf"\b{slot.name}\[\w+, \w+\](?! =)", code)):
            yield WEIGHTS_BY_ARC
        holds_values = names.role_of(slot.name) is not Role.MARKS or "col" in slot.name.lower()
        if slot.roles[0] is Role.MARKS and holds_values and self._is_only_read(target, slot):
            yield DISTINCT  # on equal ones, a check of colours would stop early
        if has_weights and slot.roles[0] is Role.MARKS and not holds_numbers(code, slot.name):
            yield WEIGHTS_BESIDE
        if slot.place == GLOBAL and slot.name in self.sized and not has_graph([slot]):
            yield self.sized[slot.name]
        if slot.roles[0] is Role.VERTICES and self.demo.made.get(slot.name) == "set":
            yield SET_OF_VERTICES

    def _is_only_read(self, target: Target, slot: Slot) -> bool:
        """Whether it is a table that the function looks things up in, and never fills."""
        code, name = self.code(target.function), slot.name
        is_changed = re.search(rf"\b{name}(\[.*\] [-+*|]?= |\.(add|append)\()", code)
        is_read = re.search(rf"\b{name}(\[|\.get)", code)
        return slot.place == ARGUMENT and bool(is_read) and not is_changed

    def readings(self, target: Target, labels: Labels, graph: str = "") -> Iterator[CallPlan]:
        """`graph` is its value, if that is settled."""
        slots, absent, sorts = self.slots(target), self._absent(target), self._sorts_keys(target)
        options = [self._values(target, slot, labels) for slot in slots]
        if graph and (graph_slots := self.graph_slots(target)):
            options[slots.index(graph_slots[0])] = [graph]
        graphs = [at for at, slot in enumerate(slots) if slot.roles[0] is Role.GRAPH]
        for at in graphs[1:]:
            is_beside = names.holds_weights(slots[at].name)
            options[at][:0] = [*[WEIGHTS_BESIDE] * is_beside, AS_BEFORE]
        for choices in nearest_first(options):
            chosen = [choices[graphs[0]] if each == AS_BEFORE else each for each in choices]
            plan, vertices = _plan(target, slots, chosen, labels)
            if "[*vertex]" in chosen and not plan.uses_class:
                continue
            if re.search(r"nodes[\[)]", plan.text) and "nodes :=" not in plan.text:
                if "nodes[b]" not in plan.graph:
                    continue  # no graph has made them
                plan = plan._replace(nodes=next(iter(self.parts.vertices("a")), "a"))
            if plan.uses_class and (not self.graph or labels != self.graph.labels):
                continue
            for probes in likely_probes(target.function.__name__, vertices):
                yield plan._replace(
                    probes=probes,
                    infinity=self.infinity,
                    absent=absent,
                    is_scattered=sorts and _is_keyed(plan),
                    weight_keys=self.weight_keys,
                )

    def _sorts_keys(self, target: Target) -> bool:
        """Keys that came in order would make that linear."""
        tables = "|".join(rf"(self\.)?{slot.name}" for slot in self.graph_slots(target))
        return names.sorts_all_of(f"({tables})", self.code(target.function))

    def _absent(self, target: Target) -> int | None:
        """What a matrix holds for no edge: 0, unless its cells are tested for another."""
        graphs = "|".join(slot.name for slot in self.graph_slots(target))
        cell = rf"\b(?:{graphs})\[\w+\]\[\w+\] (?:is not|is|[!=]=|>)"
        tested = {*re.findall(rf"{cell} (None|-1|0)\b", self.code(target.function))}
        is_blank = tested == {"None"} or (self.demo.has_blank_cells and not tested)
        return None if is_blank else -1 if tested == {"-1"} else 0


def _is_keyed(plan: CallPlan) -> bool:
    forms = plan.forms
    return bool(forms) and all(f.startswith("dict-of") and not FORMS[f].is_square for f in forms)


def _less_likely(slot: Slot, vertex: str) -> Iterator[str]:
    if slot.roles[0] in (Role.GATHERED, Role.UNKNOWN) and names.role_of(slot.name) is Role.UNKNOWN:
        yield ALL_VERTICES  # which it may only be adding its source to, or handing on
    if slot.roles[0] is Role.VERTICES and re.match("start|source|seed|root", slot.name):
        yield f"[{vertex}]"  # from all at once, a search has nowhere to go
    if slot.name in ("m", "M") and slot.roles[0] is Role.EDGE_COUNT:  # or the number of rows
        yield "v"


def _plan(
    target: Target, slots: Sequence[Slot], chosen: Sequence[str], labels: Labels
) -> tuple[CallPlan, int]:
    """Also the number of vertices that it is passed. A third is taken to be a weight."""
    letters, by_place = itertools.chain("ab", itertools.repeat("")), dict[str, list[Any]]()
    vertices = 0
    for slot, value in zip(slots, chosen, strict=True):
        vertices += value.count(ANY_VERTEX) + 2 * value.startswith("(g.")
        while ANY_VERTEX in value:
            value = value.replace(ANY_VERTEX, each, 1) if (each := next(letters)) else "weight"
        if slot.parameter and slot.parameter.kind is slot.parameter.KEYWORD_ONLY:
            value = f"{slot.name}={value}"
        by_place.setdefault(slot.place, []).append((slot.name, value))
    arguments, making = ([value for _, value in by_place.get(p, ())] for p in (ARGUMENT, HOLDER))
    owner, _, name = target.path.rpartition(".")
    callee = f"theirs.{target.path}"
    if target.holder:
        made = by_place[SELF][0][1] if SELF in by_place else f"theirs.{owner}({', '.join(making)})"
        for attribute, value in by_place.get(ATTRIBUTE, ()):
            made = f"holding({made}, {attribute}={value})"
        made = "g" if target.is_on_class else made
        callee = f"getter({made}, {name!r})" if target.is_property else f"{made}.{name}"
    uses_class = target.is_on_class or "g" in chosen
    settings = tuple(by_place.get(GLOBAL, ()))
    plan = CallPlan(target.path, callee, tuple(arguments), settings, labels, uses_class=uses_class)
    graphs = (value for slot, value in zip(slots, chosen, strict=True) if has_graph([slot]))
    return plan._replace(graph=next(graphs, "")), vertices
