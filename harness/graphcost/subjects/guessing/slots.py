"""The places through which a function is given things, and the role of each."""

import ast
import functools
import inspect
import math
import re
import sys
from collections import defaultdict
from collections.abc import Sequence
from types import FunctionType, NoneType
from typing import Any, NamedTuple

from graphcost.counting.tally import own_function
from graphcost.subjects.guessing import hints, names, scripts
from graphcost.subjects.guessing.makers import getter_of
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.subjects.guessing.parts import Parts, attributes_set, required
from graphcost.subjects.guessing.plans import (
    method_parameters,
    parameters_of,
)
from graphcost.subjects.guessing.usage import (
    holds_numbers,
    reached_from,
    roles_by_use,
    roles_of_global,
)
from graphcost.subjects.guessing.watching import definition_of
from graphcost.subjects.listings import Definition

GRAPHS = {Role.GRAPH, Role.EDGES}
COUNTS = {Role.COUNT, Role.EDGE_COUNT}
_CONTAINERS = {*GRAPHS, Role.VERTICES, Role.MARKS, Role.PARENT}
_HOLDERS = {*_CONTAINERS, Role.GATHERED}
ARGUMENT, HOLDER, ATTRIBUTE, GLOBAL = "argument", "holder", "attribute", "global"
SELF = "self"  # where it is a vertex that leads to the others


class Target(NamedTuple):
    path: str  # as an attribute of the module
    function: Any  # a plain function
    holder: type | None = None  # the class that it is a method of
    is_on_class: bool = False  # whether that is the graph class

    @property
    def name(self) -> str:
        """As it is written, where Python puts the class's name before a private one."""
        attribute, written = self.path.rpartition(".")[2], self.function.__name__
        return (
            str(written) if written.startswith("__") and attribute.endswith(written) else attribute
        )

    @property
    def is_property(self) -> bool:
        member = inspect.getattr_static(self.holder, self.path.rpartition(".")[2], None)
        return getter_of(member) is not None

    @property
    def spellings(self) -> set[str]:
        owner, dot, attribute = self.path.rpartition(".")
        return {self.path, attribute, self.name, f"{owner}{dot}{self.name}"}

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


def _roles_with(slot: Slot, used: Sequence[Role]) -> Sequence[Role]:
    """A name is believed, unless it says nothing, or says a number of what is used as more."""
    named = [role for role in slot.roles if role is not Role.UNKNOWN]
    if slot.annotation == "bool":
        return [Role.FLAG]
    if Role.CALLBACK in used:  # what gives weights cannot be made up without hiding work
        is_a_weight = Role.WEIGHT in named or "weights" in slot.name
        return [
            Role.GRAPH if Role.GRAPH in used else Role.SETTING if is_a_weight else Role.CALLBACK
        ]
    if "heuristic" in slot.name.lower() and used[:1] == [Role.MARKS]:
        return [Role.ESTIMATES]
    is_required = slot.parameter and slot.parameter.default is slot.parameter.empty
    if Role.PAIR in used or (slot.name == "digraph" and is_required):  # which may name a flag
        return [Role.GRAPH]
    if named[:1] == [Role.MARKS] and used == [Role.VERTICES]:  # as the colours to choose from are
        return [*used, *named]
    if slot.name in ("M", "E", "e") and used[:1] == [Role.COUNT]:
        return [Role.EDGE_COUNT]
    if slot.name in ("v", "V") and used[:1] == [Role.COUNT]:
        return [Role.COUNT]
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


def _is_insisted_on(slot: Slot, code: str) -> bool:
    """Whether it is a vertex without which the function gives up."""
    giving_up = rf"if (not {slot.name}|{slot.name} (is|==) None):\s+(return|raise)"
    return slot.roles[0] is Role.VERTEX and bool(re.search(giving_up, code))


def has_graph(slots: Sequence[Slot]) -> bool:
    return any(slot.roles[0] in GRAPHS for slot in slots)


def _with_second_graph(slots: list[Slot]) -> list[Slot]:
    """One that is named after the first, as `rG` or `adj_back` is."""
    first = next((slot.name for slot in slots if slot.roles[0] is Role.GRAPH), None)
    turned = r"(r|t|rev\w*|inv\w*|back|transp\w*)"
    named = rf"(?i){turned}_?{first}|{first}_?{turned}"
    return [s._replace(roles=[Role.GRAPH]) if re.fullmatch(named, s.name) else s for s in slots]


class Slots:
    """Those of one file's functions."""

    def __init__(self, parts: Parts) -> None:
        self.imported = imported = parts.imported
        self.demo, self.parts = hints.Demo(imported.tree, vars(imported.module)), parts
        self.sized = scripts.sized_globals(imported.tree, vars(imported.module))
        self.fresh = scripts.fresh_globals(imported.tree, vars(imported.module))
        self.held = {name: type(value) for name, value in vars(imported.module).items()}
        self.reached = functools.cache(self._with_callees)
        self.code = functools.cache(self._code_with_callees)
        self.slots = functools.cache(self._slots)

    def _with_callees(self, function: FunctionType) -> list[Definition]:
        return reached_from(definition_of(function), self.demo.defined)

    def _code_with_callees(self, function: FunctionType) -> str:
        return "\n".join(map(ast.unparse, self.reached(function)))

    def graph_slots(self, target: Target) -> list[Slot]:
        return [slot for slot in self.slots(target) if has_graph([slot])]

    def _used(self, function: FunctionType | None, name: str) -> list[Role]:
        return roles_by_use(function and definition_of(function), name, self.demo.defined)

    def _slots_of(
        self, place: str, function: FunctionType | None, parameters: Sequence[inspect.Parameter]
    ) -> list[Slot]:
        """The required ones, or else an optional graph or start that comes first."""
        slots = [Slot(place, p.name, roles_of(p.name), at, p) for at, p in enumerate(parameters)]
        slots = [s._replace(roles=_roles_with(s, self._used(function, s.name))) for s in slots]
        for at, slot in enumerate(slots):
            if not function:
                continue
            name, role = function.__qualname__, slot.roles[0]
            if role not in _HOLDERS and names.counts_colours(slot.name, name, self.code(function)):
                slots[at] = slot._replace(roles=[Role.COLOURS])
            elif role is not Role.VERTEX and names.is_a_limit(slot.name, name):
                bounding = r"(range\(.*|[<>]=? |== |% |if |while )k\b|\bk ([<>]|[-=!]=|\+ 1)"
                is_source = slot.name == "k" and not re.search(bounding, self.code(function))
                slots[at] = slot._replace(roles=[Role.VERTEX if is_source else Role.LIMIT])
            is_only_filled = self._used(function, slot.name) == [Role.GATHERED]
            if role is Role.EDGES and is_only_filled and has_graph(slots[:at]):  # with a tree's
                slots[at] = slot._replace(roles=[Role.GATHERED])
        needed = [slot for slot in slots if slot.parameter in required(parameters)]
        code = self.code(function) if function else ""
        return needed or [s for s in slots[:1] if GRAPHS & {*s.roles} or _is_insisted_on(s, code)]

    def _named_slots(self, target: Target) -> list[Slot]:
        slots, holder = self._slots_of(ARGUMENT, target.function, target.parameters), target.holder
        read = dict.fromkeys(scripts.globals_read(target.function, holder))
        if target.is_on_class and holder:
            slots = [
                s._replace(roles=sorted(s.roles, key=lambda r: r not in (*_HOLDERS, Role.VERTEX)))
                for s in slots
            ]
            selves = (name for name in read if self.demo.made.get(name) == holder.__name__)
            return [*slots, *(Slot(GLOBAL, name, [Role.GRAPH]) for name in selves)]
        if holder and any(
            f"theirs.{holder.__qualname__}(" in each[0] for each in self.parts.linked
        ):
            slots = [s._replace(roles=[Role.VERTEX]) if has_graph([s]) else s for s in slots]
            slots.insert(0, Slot(SELF, "node", [Role.GRAPH]))
        elif holder:
            own = self._slots_of(HOLDER, own_function(holder), parameters_of(holder))
            slots += (
                s._replace(roles=sorted(s.roles, key=lambda r: r is Role.VERTEX)) for s in own
            )
            held = (Slot(ATTRIBUTE, name, roles_of(name)) for name in attributes_set(holder))
            slots += [slot for slot in held if has_graph([slot])][: not has_graph(slots)]
            slots += self._weights_held(target, slots)
        slots += [slot for name in read if (slot := self._global_slot(name, target)).roles]
        tables = (name for name, held in self.held.items() if held in (list, dict, defaultdict))
        made = {*self.demo.named, *self.sized, *tables} if not has_graph(slots) else set()
        for name in (name for name in read if name in made):
            if Role.GRAPH in roles_of_global(
                definition_of(target.function), name, self.demo.defined
            ):
                others = (slot for slot in slots if (slot.place, slot.name) != (GLOBAL, name))
                return [*others, Slot(GLOBAL, name, [Role.GRAPH])]
        return slots

    def _weights_held(self, target: Target, slots: Sequence[Slot]) -> list[Slot]:
        """A table of them, beside the neighbours in an attribute that we fill."""
        is_filled = any(slot.place == ATTRIBUTE for slot in slots)
        tables = dict.fromkeys(
            re.findall(r"self\.(\w+)\[\w+(?:\]\[|, )", self.code(target.function))
        )
        free = (name for name in tables if all(slot.name != name for slot in slots))
        held = [name for name in free if is_filled and re.search("cost|weight|peso", name)]
        return [Slot(ATTRIBUTE, name, [Role.GRAPH]) for name in held[:1]]

    def _global_slot(self, name: str, target: Target) -> Slot:
        """What it holds now, if anything, tells a number from a container."""
        held = self.held.get(name, NoneType)
        if vars(self.imported.module).get(name) is sys.maxsize:
            return Slot(GLOBAL, name, [])
        roles = COUNTS if issubclass(held, int) else _CONTAINERS
        roles = COUNTS | _CONTAINERS if held is NoneType else roles
        named = [role for role in roles_of(name) if role in roles]
        if names.is_a_graph(self.demo.made.get(name, "")) and held.__name__ in self.parts.classes:
            return Slot(GLOBAL, name, [Role.GRAPH])
        if self._is_left_empty(name, target):
            return Slot(GLOBAL, name, [Role.GRAPH])
        if name == "M" and not re.search(r"\bM\[", self.code(target.function)):  # as a matching is
            named = [role for role in named if role is not Role.GRAPH]
        if held in (int, NoneType) and names.counts_colours(name, "", self.code(target.function)):
            return Slot(GLOBAL, name, [Role.COLOURS])
        if held is int and not named and self._spans_the_graph(name, target):
            named = [Role.COUNT]
        if held is NoneType and not named and self._sizes_a_table(name, target):
            named = [Role.COUNT]
        if name in self.fresh and (not named or names.plain(name) in names.TALLIES):
            return Slot(GLOBAL, name, [Role.STATE, *named])
        return Slot(GLOBAL, name, named or [Role.MARKS] * (name in self.sized))

    def _is_left_empty(self, name: str, target: Target) -> bool:
        """Whether it loops over rows that start empty, and that only the script's input fills."""
        code = self.code(target.function)
        is_filled = re.search(rf"\b{name}(\[[^=\n]*\])?(\.(append|add)\(| \+?= )", code)
        is_read = self.sized.get(name, "").startswith("[[] for") and f" in {name}[" in code
        return is_read and not is_filled

    def _spans_the_graph(self, name: str, target: Target) -> bool:
        """Whether a number, whatever its name, bounds a loop whose counter picks a row."""
        code = self.code(target.function)
        counters = re.findall(rf"for (\w+) in range\((?:\d, )?{name}(?: [-+] 1)?\)", code)
        return any(re.search(rf"\[{each}\]\[[a-z]|in \w+\[{each}\]", code) for each in counters)

    def _sizes_a_table(self, name: str, target: Target) -> bool:
        size = rf"\] \* \(?{name}\b|for \w+ in range\((\d, )?{name}( \+ 1)?\)[]}}]"
        return bool(re.search(size, f"{self.code(target.function)}\n{self.imported.source}"))

    def _slots(self, target: Target) -> list[Slot]:
        """What has no telling name is tried as a vertex, unless there are two of those."""
        slots = _with_second_graph(self._with_graph(target))
        if target.is_on_class or sum(slot.roles[0] is Role.VERTEX for slot in slots) < 2:
            return slots
        return [
            s._replace(roles=[Role.AMOUNT]) if {*s.roles} == {Role.UNKNOWN} else s for s in slots
        ]

    def _with_graph(self, target: Target) -> list[Slot]:
        """If no name says which holds the graph, it is the first that may."""
        slots = self._named_slots(target)
        for at, slot in enumerate(() if target.is_on_class or has_graph(slots) else slots):
            is_number = slot.roles[0] is Role.COUNT or slot.annotation in ("int", "str", "float")
            is_number |= slot.roles[0] is Role.CALLBACK
            is_number |= names.is_one_vertex(slot.name) and not self.parts.linked
            is_scratch = names.role_of(slot.name) in (Role.MARKS, Role.PARENT)
            is_scratch &= Role.GRAPH not in (used := self._used(target.function, slot.name))
            is_scratch |= names.is_a_sequence(slot.name) and GRAPHS.isdisjoint(used)
            is_scratch |= holds_numbers(self.code(target.function), slot.name)
            if slot.place in (ARGUMENT, HOLDER) and not (is_number or is_scratch):
                return [*slots[:at], slot._replace(roles=[Role.GRAPH]), *slots[at + 1 :]]
        return slots

    def names_a_graph(self, target: Target) -> bool:
        return target.is_on_class or has_graph(self._named_slots(target))

    def is_handed_a_graph(self, target: Target) -> bool:
        return has_graph([slot for slot in self._named_slots(target) if slot.place == ARGUMENT])

    def _demo_number(self, target: Target, slot: Slot) -> list[str]:
        number = self.demo.number(target.function.__name__, slot.name, slot.position)
        return [repr(number)] if slot.place == ARGUMENT and number not in (None, math.inf) else []

    def _demo_start(self, target: Target, slot: Slot) -> list[str]:
        """A container, as the file's own call starts it."""
        found = self.demo.start(target.function.__name__, slot.name, slot.position)
        return [found] if found and slot.place == ARGUMENT and not has_graph([slot]) else []

    def _is_only_searched(self, target: Target, slot: Slot) -> bool:
        """Whether it is a caller's collection, in which `in` costs what its type says."""
        if slot.place != ARGUMENT or slot.roles[0] is not Role.MARKS:
            return False
        code, name = self.code(target.function), slot.name
        is_told = "set" in slot.annotation.lower() or re.search(rf"\b{name}(\[|\.| [-&|^])", code)
        return not is_told and bool(re.search(rf"\bif .* in {name}\b", code))

    def obstacle(self, target: Target) -> str:
        slots = self.slots(target)
        if not target.is_on_class and not has_graph(slots):
            return "it takes no graph"
        if inspect.iscoroutinefunction(target.function):
            return "it is async"
        given = (slot.name for slot in slots if slot.place == ARGUMENT)
        if names.span_a_range(given, self.code(target.function)):
            return names.OF_A_RANGE
        if searched := [slot.name for slot in slots if self._is_only_searched(target, slot)]:
            return f"nothing says whether {searched[0]} is a list or a set; annotate it"
        unclear = {Role.AMOUNT, Role.SETTING}
        open_ones = (
            s for s in slots if not (self._demo_number(target, s) or self._demo_start(target, s))
        )
        if unknown := [slot.name for slot in open_ones if {*slot.roles} <= unclear]:
            return f"nothing says what to pass as {' and '.join(unknown)}; give it a default"
        return ""
