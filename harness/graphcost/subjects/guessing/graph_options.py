"""The graphs to try in a function's slot, by what the file says and shows of it."""

import ast
import re
import textwrap

from graphcost.counting.tally import own_function
from graphcost.subjects.guessing import hints, names
from graphcost.subjects.guessing.names import Role, roles_of
from graphcost.subjects.guessing.objects import (
    of_edge_dicts,
    of_edge_objects,
    of_edges_between_objects,
    of_vertex_objects,
)
from graphcost.subjects.guessing.parts import Parts
from graphcost.subjects.guessing.plans import (
    ALL_VERTICES,
    ANY_VERTEX,
    ClassPlan,
    Labels,
    built,
)
from graphcost.subjects.guessing.slots import (
    ARGUMENT,
    ATTRIBUTE,
    GLOBAL,
    GRAPHS,
    HOLDER,
    SELF,
    Slot,
    Slots,
    Target,
)
from graphcost.subjects.guessing.stand_ins import stand_ins
from graphcost.subjects.guessing.usage import (
    fields_of_items,
    keys_of_items,
)
from graphcost.subjects.guessing.watching import definition_of
from graphcost.subjects.listings import Definition
from graphcost.workloads.forms import EDGE_FORMS, FORMS, OWN_CLASS, ROWS


class GraphOptions(Slots):
    def __init__(self, parts: Parts, graph: ClassPlan | None, form: str | None) -> None:
        super().__init__(parts)
        self.graph, self.form = graph, form

    def _shown(self, target: Target, slot: Slot) -> list[hints.Hint]:
        """What the file passes there, or keeps under that name."""
        if slot.place in (GLOBAL, ATTRIBUTE):
            kept = self.demo.kept("self." * (slot.place == ATTRIBUTE) + slot.name)
            return kept or self.demo.named.get(slot.name, [])
        callee = target.path.split(".")[-2 if slot.place == HOLDER else -1]
        passed = self.demo.passed(callee, slot.name, slot.position)
        return passed or self.demo.named.get(slot.name, [])

    def _hint(self, target: Target, slot: Slot) -> hints.Hint:
        return self.demo.hint(self._shown(target, slot))

    def is_said_to_take_a_graph(self, target: Target) -> bool:
        """By its name, by the demo, by a loop over one row, or by its words and its cells."""
        code = self.code(target.function)
        bare = re.sub(r'(?s)""".*?"""', "", code)  # a docstring may speak of any graph
        is_about_one = names.speaks_of_graphs(f"{target.path} {bare}") and not target.is_on_class
        return any(
            GRAPHS & {*roles_of(slot.name)}
            or names.speaks_of_graphs(f"{target.name} {slot.annotation}")
            or (is_about_one and GRAPHS & {*self._used(target.function, slot.name)})
            or re.search(rf" in {slot.name}\[\w+\][^[]", code)
            or self._shown(target, slot)
            for slot in self.graph_slots(target)
        )

    def home_of_graph(self, target: Target) -> tuple[object, str] | None:
        """Where its graph is kept, if other functions may share it."""
        for slot in () if target.is_on_class else self.graph_slots(target):
            if slot.place not in (ARGUMENT, SELF) or target.function.__name__ == "__init__":
                return slot.place != GLOBAL and target.path.partition(".")[0], slot.name
        return None

    def demo_direction(self, target: Target) -> bool | None:
        slots = self.graph_slots(target)
        return next((self._hint(target, slot).is_directed for slot in slots), None)

    def shown_forms(self, target: Target) -> set[str]:
        """For certain. A graph that only shares the parameter's name may be another."""
        found: set[str] = set()
        for slot in self.graph_slots(target):
            shown = self._shown(target, slot)
            if slot.place == ARGUMENT and self.demo.calls_to(target.name):
                shown = self.demo.passed(target.name, slot.name, slot.position)
            found.update(form for hint in shown for form in hint.forms)
        return found

    def _forms(self, target: Target, slot: Slot) -> list[str]:
        """Likeliest first."""
        if self.form:
            return [self.form]
        others = [*self.demo.other_names(target.function.__name__, slot.name)]
        likely = [
            *hints.by_words(slot.name),
            *hints.by_words(names.what_it_prints(target.name)),
            *(form for name in others for form in hints.by_words(name)),
            *hints.by_words(target.function.__doc__ or ""),
            *["networkx"] * ("networkx" in self.imported.source),
        ]
        demo, annotated = self._hint(target, slot).forms, hints.by_annotation(slot.annotation)
        roles = slot.roles[0], *(roles_of(name)[0] for name in others)
        by_name = (*EDGE_FORMS, "dict-by-edge") if Role.EDGES in roles else ()
        agreed = [form for form in (*demo, *by_name, *likely) if form in annotated]
        own = [OWN_CLASS] * bool(self.graph)
        order = [*agreed, *annotated, *(f for f in demo if f in by_name), *by_name, *own, *demo]
        has_arrays = any(word in self.imported.source for word in ("numpy", ".shape"))
        code = self.code(target.function)
        is_paired = re.search(r"\[\(?\w+, \w+\)?\]|for \(\w+, \w+\),", code)
        rest = (form for form in FORMS if "numpy" not in form or has_arrays)
        forms = [*dict.fromkeys([*order, *likely, *rest])]
        if not (is_paired or "dict-by-edge" in demo):  # its keys pass for vertices
            forms.remove("dict-by-edge")
        elif re.search(rf"\(\w+, \w+\) (not )?in {slot.name}\b.*\n.*\b{slot.name}\[\w+, ", code):
            forms.sort(key=lambda form: form != "dict-by-edge")
        if self._used(target.function, slot.name)[:1] == [Role.GRAPH]:  # it is read by rows
            if names.role_of(slot.name) is Role.EDGES or {*demo} & {*EDGE_FORMS}:
                forms.sort(key=lambda form: form in EDGE_FORMS)
            else:
                forms = [form for form in forms if form not in EDGE_FORMS]
        is_of_lists = re.search(r"(?i)adj\w*list", slot.name) and not demo
        # What is appended to a row is a neighbour.
        if is_of_lists or re.search(rf"\b{slot.name}\[\w+\]\.append\((?!float|inf)[a-z]", code):
            forms = [form for form in forms if form == OWN_CLASS or not FORMS[form].is_square]
        if "matrix" in hints.by_words(slot.name):  # which rows of triples are not
            kept = OWN_CLASS, *(form for hint in self._shown(target, slot) for form in hint.forms)
            forms = [form for form in forms if form in kept or FORMS[form].is_square]
        return forms

    def has_edges_between_objects(self, target: Target) -> bool:
        """Whether it takes a list of edges, and reads the fields of both edges and vertices."""
        parts, code = self.parts, self.code(target.function)
        is_listed = any(slot.roles[0] is Role.EDGES for slot in self.slots(target))
        kinds = parts.edge_classes.values(), parts.vertex_classes.values()
        return is_listed and not self.graph and all(parts.reads_fields(code, k) for k in kinds)

    def _as_one_function(self, target: Target, graph: str) -> Definition | None:
        """Its constructor and its own code, with the parameter in place of the attribute."""
        maker = own_function(target.holder) if target.holder else None
        code = "\n".join(self.code(each) for each in (maker, target.function) if each)
        for kept in re.findall(rf"(self\.\w+) = {graph}$", code, re.M):
            code = re.sub(rf"{kept}\b", graph, code)
        whole = ast.parse(f"def whole():\n{textwrap.indent(code or 'pass', '    ')}").body[0]
        return whole if isinstance(whole, Definition) else None

    def graphs(self, target: Target, slot: Slot, labels: Labels) -> list[str]:
        """The plain forms, among the objects and stand-ins that its code calls for."""
        forms = self._forms(target, slot)
        values = ["g" if form == OWN_CLASS else built(form) for form in forms]
        used = self._used(target.function, slot.name)
        if Role.CALLBACK in used:
            rows = (form for form in forms if form in FORMS and FORMS[form].layout == ROWS)
            return [f"{built(form)}.__getitem__" for form in rows]
        nodes = of_vertex_objects(self.parts, self.code(target.function), slot.name, labels)
        if slot.place == SELF:
            return [each for each in nodes if ANY_VERTEX in each]
        if self.form:
            return values
        node, reached = definition_of(target.function), self.reached(target.function)
        fields = {field for each in reached for field in fields_of_items(each)}
        wrappers = [] if self.graph else self.parts.wrappers()
        wrapped = [f"theirs.{name}({each})" for name in wrappers for each in values]
        code = self.code(target.function)
        reads_edges = self.parts.reads_fields(code, self.parts.edge_classes.values())
        objects = (
            of_edge_objects(self.parts, fields)
            if fields or reads_edges or Role.EDGES in slot.roles
            else []
        )
        keyed = of_edge_dicts({key for each in reached for key in keys_of_items(each)})
        edges = (built(form) for form in forms if form in EDGE_FORMS and Role.EDGES in slot.roles)
        mutable = [f"[*map(list, {each})]" for each in edges]
        is_wrapped = any(name in slot.annotation for name in wrappers)
        is_kept = slot.place == HOLDER or target.function.__name__ == "__init__"
        reader = self._as_one_function(target, slot.name) if is_kept else node
        records = (
            []
            if self.graph or wrappers
            else stand_ins(reader, self.demo.defined, slot.name, values)
        )
        pairs = [
            f"({vertices}, {built(form)})"
            for vertices in (ALL_VERTICES, "v")
            for form in EDGE_FORMS
            if Role.PAIR in used
        ]
        first = [
            *of_edges_between_objects(self.parts) * self.has_edges_between_objects(target),
            *pairs,
            *nodes,
            *objects * bool(fields_of_items(node) or reads_edges),
            *keyed,
            *wrapped * is_wrapped,
            *records,
        ]
        return [*["g"] * (values[0] == "g"), *first, *values, *mutable, *wrapped, *objects]
