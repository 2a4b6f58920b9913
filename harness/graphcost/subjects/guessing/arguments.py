"""The arguments that a function may want, by their names, annotations and the file's own demo."""

import ast
import dis
import inspect
import itertools
import math
from collections.abc import Iterator, Sequence
from types import FunctionType, NoneType
from typing import Any, NamedTuple

from graphcost.counting.tally import own_function
from graphcost.subjects.guessing import hints, names, scripts
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.subjects.guessing.parts import Parts, flag_for, required
from graphcost.subjects.guessing.plans import (
    CallPlan,
    ClassPlan,
    Labels,
    built,
    method_parameters,
    nearest_first,
    parameters_of,
)
from graphcost.subjects.guessing.probes import likely_probes
from graphcost.subjects.guessing.usage import (
    fields_of,
    fields_of_items,
    roles_by_use,
    roles_of_global,
)
from graphcost.subjects.guessing.watching import definition_of
from graphcost.subjects.importing import Imported
from graphcost.workloads.forms import EDGE_FORMS, FORMS, OWN_CLASS

ANY_VERTEX = "@"  # becomes a, and then b
AS_BEFORE = "="  # becomes the form of the first graph
_GRAPHS = {Role.GRAPH, Role.EDGES}
_COUNTS = {Role.COUNT, Role.EDGE_COUNT}
_CONTAINERS = {*_GRAPHS, Role.VERTICES, Role.MARKS, Role.PARENT}
_HOLDERS = {*_CONTAINERS, Role.GATHERED}
_FIXED = {
    Role.COUNT: ["v"],
    Role.LIMIT: ["v"],
    Role.EDGE_COUNT: ["len(given.edges)"],
    Role.VERTICES: ["[*given.vertices]"],
    Role.MARKS: [
        *("set()", "[False] * given.rows", "dict.fromkeys(given.vertices, False)", "[]", "{}"),
        *("[-1] * given.rows", "[None] * given.rows", "[float('inf')] * given.rows"),
    ],
    Role.GATHERED: ["[]"],
    Role.PARENT: ["-1", "[-1] * given.rows", "{}", "None"],
    Role.WEIGHT: ["weight"],
}
_OPENINGS: dict[type | None, str | tuple[str, ...]] = {list: "[", dict: ("{", "dict")}
# The state that is made up for a helper to work in.
SCRATCH = {*_FIXED[Role.MARKS], *_FIXED[Role.GATHERED]}
ARGUMENT, HOLDER, ATTRIBUTE, GLOBAL = "argument", "holder", "attribute", "global"


class Target(NamedTuple):
    path: str  # as an attribute of the module
    function: Any  # a plain function
    holder: type | None = None  # the class that it is a method of
    is_on_class: bool = False  # whether that is the graph class

    @property
    def parameters(self) -> list[inspect.Parameter]:
        holder, name = self.holder, self.path.rpartition(".")[2]
        if holder:
            return method_parameters(holder, name)
        return parameters_of(self.function, self.function.__name__ == "__init__")


class Slot(NamedTuple):
    place: str
    name: str
    roles: Sequence[Role]
    position: int = 0
    parameter: inspect.Parameter | None = None

    @property
    def annotation(self) -> str:
        found = self.parameter.annotation if self.parameter else inspect.Parameter.empty
        is_plain = type(found) is type and found is not inspect.Parameter.empty
        return found.__qualname__ if is_plain else "" if type(found) is type else str(found)


def _attributes_set(kind: type) -> list[str]:
    code = getattr(kind.__init__, "__code__", None)  # type: ignore[misc]
    return (
        [i.argval for i in dis.get_instructions(code) if i.opname == "STORE_ATTR"] if code else []
    )


def _roles_with(slot: Slot, used: Sequence[Role]) -> Sequence[Role]:
    """A name is believed, unless it says nothing, or says a number of what is used as more."""
    named = [role for role in slot.roles if role is not Role.UNKNOWN]
    if named[:1] == [Role.MARKS] and used == [Role.VERTICES]:  # as the colours to choose from are
        return [*used, *named]
    if named and (named[0] in _HOLDERS or named[0] in (Role.FLAG, Role.SETTING)):
        return named
    if used and used[0] in _HOLDERS:
        return [*used[:1], *named]
    if not named:
        return [role for role in used[:1] if role is not Role.AMOUNT] or slot.roles
    is_only_handed_on = len(slot.name) == 1 and not used  # as the source `k` is
    if named[-1] is Role.AMOUNT and (Role.VERTEX in used or is_only_handed_on):
        return [Role.VERTEX, *named]
    return named


def _has_graph(slots: Sequence[Slot]) -> bool:
    return any(slot.roles[0] in _GRAPHS for slot in slots)


def _records(fields: set[str], forms: Sequence[str]) -> list[str]:
    """Stand-ins for a graph of a class that is elsewhere, if it is only a record of its parts."""
    roles = {field: roles_of(field) for field in sorted(fields)}
    held = [field for field, each in roles.items() if each[0] in _GRAPHS]
    sizes = {
        field: _FIXED[role][0]
        for field in roles.keys() - {*held}
        for role in roles[field][::-1]
        if role in (*_COUNTS, Role.VERTICES)
    }
    if len(held) != 1 or len(sizes) < len(fields) - 1:
        return []
    rest = "".join(f", {field}={value}" for field, value in sorted(sizes.items()))
    return [f"SimpleNamespace({held[0]}={form}{rest})" for form in forms]


class Options:
    def __init__(self, imported: Imported, graph: ClassPlan | None, form: str | None) -> None:
        self.imported, self.graph, self.form = imported, graph, form
        self.demo, self.parts = hints.Demo(imported.tree, vars(imported.module)), Parts(imported)
        self.sized = scripts.sized_globals(imported.tree, vars(imported.module))
        self.fresh = scripts.fresh_globals(imported.tree, vars(imported.module))
        self.held = {name: type(value) for name, value in vars(imported.module).items()}
        self.linked = [*self.parts.linked()]
        self.infinity = hints.infinity_in(imported.source, vars(imported.module))

    def _used(self, function: FunctionType | None, name: str) -> list[Role]:
        return roles_by_use(function and definition_of(function), name, self.demo.defined)

    def _slots_of(
        self, place: str, function: FunctionType | None, parameters: Sequence[inspect.Parameter]
    ) -> list[Slot]:
        """The required ones, and an optional graph that comes first."""
        slots = [Slot(place, p.name, roles_of(p.name), at, p) for at, p in enumerate(parameters)]
        slots = [s._replace(roles=_roles_with(s, self._used(function, s.name))) for s in slots]
        for at, slot in enumerate(slots):
            is_limit = function and names.is_a_limit(slot.name, function.__qualname__)
            if is_limit and slot.roles[0] is not Role.VERTEX:
                slots[at] = slot._replace(roles=[Role.LIMIT])
        return slots[: len(required(parameters))] or [s for s in slots[:1] if _GRAPHS & {*s.roles}]

    def _named_slots(self, target: Target) -> list[Slot]:
        slots, holder = self._slots_of(ARGUMENT, target.function, target.parameters), target.holder
        if target.is_on_class:
            return [
                s._replace(roles=sorted(s.roles, key=lambda r: r not in (*_HOLDERS, Role.VERTEX)))
                for s in slots
            ]
        if holder:
            own = self._slots_of(HOLDER, own_function(holder), parameters_of(holder))
            slots += (
                s._replace(roles=sorted(s.roles, key=lambda r: r is Role.VERTEX)) for s in own
            )
            held = (Slot(ATTRIBUTE, name, roles_of(name)) for name in _attributes_set(holder))
            slots += [slot for slot in held if _has_graph([slot])][: not _has_graph(slots)]
        read = dict.fromkeys(scripts.globals_read(target.function, holder))
        slots += [slot for slot in map(self._global_slot, read) if slot.roles]
        made = {*self.demo.named, *self.sized} if not _has_graph(slots) else set()
        for name in (name for name in read if name in made):
            if Role.GRAPH in roles_of_global(
                definition_of(target.function), name, self.demo.defined
            ):
                others = (slot for slot in slots if (slot.place, slot.name) != (GLOBAL, name))
                return [*others, Slot(GLOBAL, name, [Role.GRAPH])]
        return slots

    def _global_slot(self, name: str) -> Slot:
        """What it holds now, if anything, tells a number from a container."""
        held = self.held.get(name, NoneType)
        roles = _COUNTS if issubclass(held, int) else _CONTAINERS
        roles = _COUNTS | _CONTAINERS if held is NoneType else roles
        named = [role for role in roles_of(name) if role in roles]
        if name in self.fresh and (not named or name in names.TALLIES):
            return Slot(GLOBAL, name, [Role.STATE, *named])
        return Slot(GLOBAL, name, named or [Role.MARKS] * (name in self.sized))

    def slots(self, target: Target) -> list[Slot]:
        """If no name says which holds the graph, it is the first that is not plainly a number."""
        slots = self._named_slots(target)
        for at, slot in enumerate(() if target.is_on_class or _has_graph(slots) else slots):
            is_number = slot.roles[0] is Role.COUNT or slot.annotation in ("int", "str", "float")
            is_number |= names.is_one_vertex(slot.name) and not self.linked
            if slot.place in (ARGUMENT, HOLDER) and not is_number:
                return [*slots[:at], slot._replace(roles=[Role.GRAPH]), *slots[at + 1 :]]
        return slots

    def names_a_graph(self, target: Target) -> bool:
        return target.is_on_class or _has_graph(self._named_slots(target))

    def is_handed_a_graph(self, target: Target) -> bool:
        return _has_graph([slot for slot in self._named_slots(target) if slot.place == ARGUMENT])

    def _demo_number(self, target: Target, slot: Slot) -> list[str]:
        number = self.demo.number(target.function.__name__, slot.name, slot.position)
        return [repr(number)] if slot.place == ARGUMENT and number not in (None, math.inf) else []

    def obstacle(self, target: Target) -> str:
        slots = self.slots(target)
        if not target.is_on_class and not _has_graph(slots):
            return "it takes no graph"
        if inspect.iscoroutinefunction(target.function):
            return "it is async"
        # What has no telling name is tried as a vertex, unless there are two of those.
        is_spare = sum(slot.roles[0] is Role.VERTEX for slot in slots) < 2 or target.is_on_class
        unclear = {Role.AMOUNT, Role.SETTING} | (set() if is_spare else {Role.UNKNOWN})
        open_ones = (slot for slot in slots if not self._demo_number(target, slot))
        if unknown := [slot.name for slot in open_ones if {*slot.roles} <= unclear]:
            return f"nothing says what to pass as {' and '.join(unknown)}; give it a default"
        return ""

    def _hint(self, target: Target, slot: Slot) -> hints.Hint:
        callee = target.path.split(".")[-2 if slot.place == HOLDER else -1]
        return self.demo.hint(callee, slot.name, slot.position)

    def demo_direction(self, target: Target) -> bool | None:
        slots = (slot for slot in self.slots(target) if _has_graph([slot]))
        return next((self._hint(target, slot).is_directed for slot in slots), None)

    def _forms(self, target: Target, slot: Slot) -> list[str]:
        others = [*self.demo.other_names(target.function.__name__, slot.name)]
        likely = [
            *hints.by_words(slot.name),
            *(form for name in others for form in hints.by_words(name)),
            *hints.by_words(target.function.__doc__ or ""),
            *["networkx"] * ("networkx" in self.imported.source),
        ]
        demo, annotated = self._hint(target, slot).forms, hints.by_annotation(slot.annotation)
        roles = slot.roles[0], *(roles_of(name)[0] for name in others)
        by_name = EDGE_FORMS if Role.EDGES in roles else ()
        agreed = [form for form in (*demo, *by_name, *likely) if form in annotated]
        own = [OWN_CLASS] * bool(self.graph)
        order = [*agreed, *annotated, *(f for f in demo if f in by_name), *by_name, *own, *demo]
        has_arrays = any(word in self.imported.source for word in ("numpy", ".shape"))
        rest = (form for form in FORMS if form != "numpy" or has_arrays)
        forms = [self.form] if self.form else [*dict.fromkeys([*order, *likely, *rest])]
        if not self.form and "matrix" in hints.by_words(slot.name):  # which rows of triples are not
            forms = [form for form in forms if form == OWN_CLASS or FORMS[form].is_square]
        values = ["g" if form == OWN_CLASS else built(form) for form in forms]
        if self.form:
            return values
        node = definition_of(target.function)
        fields, text = fields_of_items(node), ast.unparse(node) if node else ""
        wrappers = [] if self.graph else self.parts.wrappers()
        wrapped = [f"theirs.{name}({each})" for name in wrappers for each in values]
        objects = self._of_objects(fields) if fields or Role.EDGES in slot.roles else []
        nodes = [
            f"(nodes := {link}(lambda a: {making}, {field!r}, {built('dict-of-lists')})){one}"
            for making, field in self.linked
            for link, one in (("linked", ""), ("linked", f"[{ANY_VERTEX}]"), ("with_rows", ""))
            if f".{field}" in text
        ]
        is_wrapped = any(name in slot.annotation for name in wrappers)
        records = [] if self.graph or wrappers else _records(fields_of(node, [slot.name]), values)
        first = [*nodes, *objects * bool(fields), *wrapped * is_wrapped, *records]
        return [*["g"] * (values[0] == "g"), *first, *values, *wrapped, *objects]

    def _of_objects(self, fields: set[str]) -> list[str]:
        """Graphs whose edges are objects. If the file has no class for them, a stand-in serves."""
        edges = [each for each in self.parts.edges("a", "b") if "theirs" in each]
        parts = {field: names.part_of_an_edge(field) for field in sorted(fields)}
        if all(parts.values()) and "b" in parts.values() and not (edges or self.parts.arcs()):
            edges = [f"SimpleNamespace({', '.join(f'{n}={part}' for n, part in parts.items())})"]
        rows = [f"[{each} for b, weight in row]" for each in (*self.parts.arcs(), *edges)]
        return [
            *(f"[{each} for a, b, weight in {built('weighted-edges')}]" for each in edges),
            *(f"[{row} for a, row in enumerate({built('list-of-pairs')})]" for row in rows),
            *(f"{{a: {row} for a, row in {built('dict-of-pairs')}.items()}}" for row in rows),
        ]

    def _vertices(self, target: Target, labels: Labels) -> list[str]:
        graph, label = self.graph, labels.label.format(ANY_VERTEX)
        if not graph or labels != graph.labels:
            return [label, *[f"nodes[{ANY_VERTEX}]"] * bool(self.linked)]
        name = target.function.__name__
        if target.is_on_class and names.as_vertex_adder(name) is not None:
            new = labels.label.format("v")
            return [new, *self.parts.vertices(new)]
        found = [graph.vertex(ANY_VERTEX), label, *[f"vertex[{ANY_VERTEX}]"] * bool(graph.objects)]
        return found if target.is_on_class else [label, *found]

    def _values(self, target: Target, slot: Slot, labels: Labels) -> list[str]:
        values, vertices = [], self._vertices(target, labels)
        for role in slot.roles:
            if role in _GRAPHS:
                values += self._forms(target, slot)
            elif role is Role.FLAG and slot.parameter:
                values += [flag_for(slot.parameter, False)]
            elif role is Role.EDGE:
                edges = self.parts.edges(vertices[0], vertices[0])
                found = self.graph and self.graph.testing
                values += [*edges, *([f"({found.call})"] if found else [])]
                if slot.position:  # as in add_edge(vertex, edge)
                    values[:0] = vertices
            elif role is Role.STATE:
                values += [self.fresh[slot.name]]
            elif role in (Role.AMOUNT, Role.SETTING):
                values += self._demo_number(target, slot)
            else:
                values += _FIXED.get(role, vertices)
        if slot.roles[0] is Role.MARKS and Role.GATHERED in self._used(target.function, slot.name):
            return ["[]"]  # in a list of flags, it would find the vertex 0
        held = self.held.get(slot.name) if slot.place == GLOBAL else None
        if {Role.MARKS, Role.PARENT} & {*slot.roles}:
            held = list if "list" in slot.annotation.lower() else held
            values.sort(key=lambda value: not value.startswith(_OPENINGS.get(held, "")))
            if held and id(vars(self.imported.module).get(slot.name)) in self.imported.leftovers:
                values.sort(key=lambda value: value != repr(held()))  # as the file starts it
        if slot.place == GLOBAL and slot.name in self.sized and not _has_graph([slot]):
            values.insert(0, self.sized[slot.name])
        return [*dict.fromkeys(values)]

    def readings(self, target: Target, labels: Labels) -> Iterator[CallPlan]:
        slots = self.slots(target)
        options = [self._values(target, slot, labels) for slot in slots]
        graphs = [at for at, slot in enumerate(slots) if slot.roles[0] is Role.GRAPH]
        for at in graphs[1:]:
            options[at].insert(0, AS_BEFORE)
        for choices in nearest_first(options):
            chosen = [choices[graphs[0]] if each == AS_BEFORE else each for each in choices]
            plan, vertices = _plan(target, slots, chosen, labels)
            if plan.uses_class and (not self.graph or labels != self.graph.labels):
                continue
            for probes in likely_probes(target.function.__name__, vertices):
                yield plan._replace(probes=probes, infinity=self.infinity)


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
        by_place.setdefault(slot.place, []).append((slot.name, value))
    arguments, making = ([value for _, value in by_place.get(p, ())] for p in (ARGUMENT, HOLDER))
    owner, _, name = target.path.rpartition(".")
    callee = f"theirs.{target.path}"
    if target.holder:
        made = f"theirs.{owner}({', '.join(making)})"
        for attribute, value in by_place.get(ATTRIBUTE, ()):
            made = f"holding({made}, {attribute}={value})"
        callee = f"{'g' if target.is_on_class else made}.{name}"
    uses_class = target.is_on_class or "g" in chosen
    settings = tuple(by_place.get(GLOBAL, ()))
    plan = CallPlan(target.path, callee, tuple(arguments), settings, labels, uses_class=uses_class)
    return plan, vertices
