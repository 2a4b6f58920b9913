"""Works out how to build a graph with a class."""

import ast
import inspect
import itertools
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from graphcost.subjects.contract import contract_of, keeps_to_contract
from graphcost.subjects.guessing import names
from graphcost.subjects.guessing.methods import edge_adders, edge_calls, ranked, that_store
from graphcost.subjects.guessing.names import Role, role_of
from graphcost.subjects.guessing.parts import (
    Parts,
    flag_for,
    required,
)
from graphcost.subjects.guessing.plans import (
    FROM_ONE,
    FROM_ZERO,
    LETTERS,
    ClassPlan,
    Labels,
    Method,
    adapted,
    method_parameters,
    nearest_first,
    parameters_of,
)
from graphcost.subjects.guessing.probes import SAMPLE
from graphcost.subjects.guessing.queries import Queries
from graphcost.subjects.guessing.watching import (
    ENDLESS,
    attributes_of,
    definition_of,
    state_of,
    watch,
)
from graphcost.subjects.subject import takes_arguments

V, EDGES = SAMPLE.v, SAMPLE.edges
_EMPTY = {
    Role.GRAPH: ("{{}}", "{}", "[[] for a in range(v)]", "[[0] * v for a in range(v)]"),
    Role.EDGES: ("[]", "0"),
    Role.EDGE_COUNT: ("0", "v * v"),
}
MOST_TRIES, FEW_VERTICES = 400, 12
SIZES, LARGEST_STATE = tuple(8 << k for k in range(10)), 12_000  # in the search for a capacity


def labels_for(source: str, called: str) -> list[Labels]:
    numbers = (FROM_ZERO, FROM_ONE)[:: -1 if names.counts_from_one(source, called) else 1]
    return [*numbers, *LETTERS["ord(" in source :]]


class ClassGuess:
    """`plan` is None if no reading built a graph, and `failure` then says what went wrong."""

    def __init__(
        self, parts: Parts, name: str, kind: type, is_directed: bool, by_letters: bool
    ) -> None:
        self.parts, self.imported, self.name, self.kind = parts, parts.imported, name, kind
        self.is_directed, self.by_letters, self.failure = is_directed, by_letters, ""
        self.queries = Queries(parts, kind, self._built)
        nodes = map(definition_of, filter(inspect.isfunction, vars(kind).values()))
        self.code = "\n".join(map(ast.unparse, filter(None, nodes)))
        self.plan = self._best()

    def as_lecture(self, is_weighted: bool) -> ClassPlan:
        """The contract gives weights only where a claim is about weighted graphs."""
        methods = contract_of(self.kind)
        testing, listing = (
            Method(methods[role], f"g.{methods[role]}({arguments})") if role in methods else None
            for role, arguments in (("testing", "a, b"), ("listing", "a"))
        )
        adding = Method(methods["adding"], f"g.{methods['adding']}(a, b)")
        plan = ClassPlan(self.name, f"theirs.{self.name}(v)", FROM_ZERO, adding, is_lecture=True)
        is_weighted = is_weighted and takes_arguments(getattr(self.kind, adding.name), 4)
        return plan._replace(testing=testing, listing=listing, is_weighted=is_weighted)

    def _best(self) -> ClassPlan | None:
        for plan in itertools.islice(self._readings(), MOST_TRIES):
            if problem := self._problem(plan) or self._misreading(plan) or self._forgetting(plan):
                self.failure = self.failure or f"{shown(plan.making)}, then {problem}"
            else:
                plan = self._or_from_zero(plan)
                plan = plan._replace(is_directed=self._is_one_way(plan))
                return self._with_capacity(self._or_scattered(self.queries.added_to(plan)))
        return None

    def _or_scattered(self, plan: ClassPlan) -> ClassPlan:
        """Vertices that are added in order would make a sort of them linear."""
        if not (plan.registering and names.sorts_all_of(r"self\.\w+", self.code)):
            return plan
        other = plan._replace(is_scattered=True, testing=None, listing=None, neighbor="x")
        other = plan if self._problem(other) else self.queries.added_to(other)
        return other if other._replace(is_scattered=False) == plan else plan

    def _or_from_zero(self, plan: ClassPlan) -> ClassPlan:
        """Counted from 1, the last vertex may fit only because each was added a second time."""
        if plan.labels != FROM_ONE or not plan.registering or plan.objects:
            return plan
        call = plan.adding.call.replace(" + 1", "")
        plain = plan._replace(
            labels=FROM_ZERO, registering="", adding=Method(plan.adding.name, call)
        )
        return plain if self._grows(plain) and not self._problem(plain) else plan

    def _readings(self) -> Iterator[ClassPlan]:
        every = [
            each
            for each in labels_for(self.code, self.code)
            if each in LETTERS or not self.by_letters
        ]
        adders = edge_adders(self.kind)
        # A method that takes both ends is surer than one that takes some one thing.
        adders.sort(key=lambda name: len(method_parameters(self.kind, name)) < 2)
        for adder, labels in itertools.product(adders, every):
            registerings = [*self._registerings(labels, adder)]
            options: list[Sequence[Any]] = [self._makings(labels), registerings]
            for making, registering in nearest_first(options):
                plan = ClassPlan(self.name, making, labels, Method(adder, ""), *registering)
                if plan.registering and any(each in making for each in self._vertex_lists(labels)):
                    continue  # which would add each vertex twice
                for call in edge_calls(self.parts, self.kind, plan, adder):
                    yield plan._replace(adding=Method(adder, call), is_weighted="weight" in call)

    def _vertex_lists(self, labels: Labels) -> list[str]:
        label = labels.label.format("a")
        return [f"[{each} for a in range(v)]" for each in (label, *self.parts.vertices(label))]

    def _is_iterated(self, parameter: str) -> bool:
        """Whether the constructor keeps it as it is, for the methods to loop over."""
        kept = re.findall(rf"(self\.\w+) = {parameter}$", self.code, re.M)
        kept = kept or [f"self.{parameter}"] * (f"range({parameter})" not in self.code)
        return any(re.search(rf"(for \w+ in |len\(){each}[:)\]]", self.code) for each in kept)

    def _makings(self, labels: Labels) -> list[str]:
        label, lists = labels.label.format("a"), self._vertex_lists(labels)
        options = []
        for each in parameters_of(self.kind):
            role, is_needed = role_of(each.name), each.default is each.empty
            is_count = Role.COUNT in names.roles_of(each.name) or each.annotation in (int, "int")
            if role is Role.FLAG or isinstance(each.default, bool):
                is_set = is_needed or (self.is_directed and role is Role.FLAG)
                values = [flag_for(each, self.is_directed) if is_set else ""]
            elif role in _EMPTY:
                rows = f"{{{label}: [] for a in range(v)}}"
                values = [""] * (not is_needed) + [each.format(rows) for each in _EMPTY[role]]
            elif is_count:
                values = ["v", *lists, "[]", "{}", *[""] * (not is_needed)]
                if self._is_iterated(each.name):
                    values.sort(key=lambda value: value == "v")
                if isinstance(each.default, dict):
                    values = ["{}"]
                elif isinstance(each.default, list):
                    values = ["[]", *lists]
            else:
                values = ["v", *lists, "[]", "{}", "'graph'"] if is_needed else ["", "v"]
            is_named = not is_needed or each.kind is each.KEYWORD_ONLY
            options.append([value and f"{each.name}=" * is_named + value for value in values])
        every = itertools.islice(nearest_first(options), 24)
        made = [f"theirs.{self.name}({', '.join(filter(None, chosen))})" for chosen in every]
        sizings = itertools.product(ranked(self.kind, names.as_sizer), ("v", *lists))
        return [*made, *(f"after({made[0]}, {name!r}, {size})" for name, size in sizings)]

    def _registerings(self, labels: Labels, adder: str) -> Iterator[tuple[str, str, bool]]:
        """How a vertex is added, how its object is got, and whether an edge takes the objects."""
        label, objects = labels.label.format("a"), self.parts.vertices(labels.label.format("a"))
        finders = [f"g.{name}({label})" for name in ranked(self.kind, names.as_vertex_finder)]
        calls = {}
        for name in (name for name in ranked(self.kind, names.as_vertex_adder) if name != adder):
            parameters = method_parameters(self.kind, name)
            rest = f", {label}" * (len(required(parameters)) - 1)
            calls[name] = f"g.{name}({label}{rest})" if parameters else f"g.{name}()"
        empty = ClassPlan(self.name, self._makings(labels)[0], labels, Method("", "pass"))
        has_vertices = self._grows(empty) and not any(self._fills(empty, c) for c in calls.values())
        for each in objects if self._wants_objects() else ():
            adding = [f"g.{name}(vertex[a])" for name in calls] or [""]
            yield from ((call, each, True) for call in adding)
        yield from [("", "", False)] * has_vertices
        for name, call in calls.items():
            yield from ((call, "", False), ("", call, True))
            yield from ((call, finder, True) for finder in finders)
            for each, takes_objects in itertools.product(objects, (True, False)):
                yield f"g.{name}(vertex[a])", each, takes_objects
        yield from [("", "", False)] * (not has_vertices)
        yield from (("", each, True) for each in (*finders, *objects))
        yield from (
            (f"g.{n}({label})", "", False) for n in that_store(self.kind, (1,)) if not calls
        )

    def _wants_objects(self) -> bool:
        """Whether it reads the fields of a vertex class, and makes none of those vertices."""
        kinds = [k for k in self.parts.classes.values() if names.is_a_vertex(k.__name__)]
        unmade = [k for k in kinds if k is not self.kind and f"{k.__name__}(" not in self.code]
        return self.parts.reads_fields(self.code, unmade)

    def _grows(self, plan: ClassPlan) -> bool:
        """Whether the constructor's object grows with the number that it is given."""
        small, large = (watch(partial(self._size_when_empty, plan, v)) for v in (V, 2 * V))
        return bool(small.error or large.error or small.result < large.result)

    def _fills(self, empty: ClassPlan, adding: str) -> bool:
        """Whether that number only makes room, which so many new vertices then take up."""

        def takes(a: int) -> bool:
            before = state_of(graph)
            return not watch(partial(graph.add_edge, a, a)).error and state_of(graph) != before

        graph = watch(partial(self._empty, empty._replace(adding=Method("", adding)))).result
        return graph is not None and all(map(takes, range(V))) and not takes(V)

    def _size_when_empty(self, plan: ClassPlan, v: int) -> int:
        return len(state_of(self._empty(plan, v)))

    def _empty(self, plan: ClassPlan, v: int = V) -> Any:
        if not keeps_to_contract(self.kind):  # under which graphs share nothing
            self.imported.clear()
        return adapted(self.imported, plan)(v)

    def _built(self, plan: ClassPlan, edges: Sequence[tuple[int, int]] = EDGES) -> Any:
        graph = self._empty(plan)
        for a, b in edges:
            graph.add_edge(a, b, 11 + a + b)
        return graph

    def _problem(self, plan: ClassPlan, v: int = V, edges: Sequence[Any] = EDGES) -> str:
        """Every edge must change the object."""

        def build() -> str:
            graph = self._empty(plan, v)
            if len({*map(id, graph.vertex)}) < len(graph.vertex):
                return "its vertices are all one"
            for a, b in edges:
                if len(before := state_of(graph)) > LARGEST_STATE:
                    return ENDLESS
                graph.add_edge(a, b, 11 + a + b)
                if state_of(graph) == before:
                    return "an edge was ignored"
            return ""

        watched = watch(build)
        problem = watched.error or watched.result
        return problem and f"{shown(plan.adding.call)}: {problem}"

    def _misreading(self, plan: ClassPlan) -> str:
        """A weight takes as much room, whether or not it is the number of some vertex."""

        def size_with(weight: int) -> int:
            (graph := self._built(plan)).add_edge(2, 3, weight)
            return len(state_of(graph))

        sizes = {watch(partial(size_with, weight)).result for weight in (1, 41)}
        is_misread = plan.is_weighted and len(sizes) > 1 and None not in sizes
        return f"{shown(plan.adding.call)}: it takes the weight for a vertex" * is_misread

    def _forgetting(self, plan: ClassPlan) -> str:
        """A table of counts takes pairs too, but keeps only the last for a key, or their sum."""
        stars = [(0, 1), (0, 4)], [(0, 2), (0, 3)], [(0, 2), (0, 4)]

        def states() -> set[str]:
            graphs = (self._built(plan, star) for star in stars)
            return {repr(state_of(graph)) for graph in graphs}

        kept = watch(states).result
        is_lossy = kept is not None and len(kept) < len(stars)
        return f"{shown(plan.adding.call)}: it does not keep each edge" * is_lossy

    def _is_one_way(self, plan: ClassPlan) -> bool:
        """Not if some part of the object takes in an edge alike, whichever way it is given."""

        def parts(*last: tuple[int, int]) -> list[list[object]]:
            graph = self._built(plan, [(0, 2), (1, 3), *last])
            return [*map(state_of, (graph, *attributes_of(graph.inner).values()))]

        states = watch(lambda: [*zip(parts(), parts((0, 1)), parts((1, 0)), strict=True)]).result
        return not any(old != one == other and len(one) > V + 1 for old, one, other in states or ())

    def _with_capacity(self, plan: ClassPlan) -> ClassPlan:
        # Beyond the sizes at which its answers are tested, the contract allows it no limit.
        for v in SIZES[: -2 if keeps_to_contract(self.kind) else None]:
            if problem := self._problem(plan, v, [(v - 1, v - 2)]):
                if not problem.endswith(ENDLESS):
                    return plan._replace(most_vertices=v // 2)
                # So large so soon, it has a cell for each set of vertices.
                return plan._replace(most_vertices=FEW_VERTICES if v <= 16 else None)
        return plan


def shown(expression: str) -> str:
    return expression.replace("theirs.", "")
