"""How a Python file is driven. A plan holds expressions, so that it can be shown as it is run.

In them, `theirs` is the module, `g` the graph object, `v` the number of vertices, and `a` and `b`
are vertices counted from 0.
"""

import inspect
import itertools
import keyword
import linecache
import math
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from graphcost.subjects.guessing import makers
from graphcost.subjects.importing import Imported
from graphcost.workloads.forms import FORMS, Given, Triple
from graphcost.workloads.graphs import Instance
from graphcost.workloads.kinds import DIRECTED, WEIGHTED, Kinds
from graphcost_impls import adapter

ANY_VERTEX = "@"  # in a value that is being chosen; it becomes a, and then b
ALL_VERTICES, SET_OF_VERTICES = "[*given.vertices]", "{*given.vertices}"
Choice = TypeVar("Choice")
_SERIALS = itertools.count()


class Labels(NamedTuple):
    label: str  # of the vertex {}
    number: str  # of the label {}
    words: str
    first: int = 0  # the first label, or its code point


FROM_ZERO = Labels("{}", "{}", "")
FROM_ONE = Labels("{} + 1", "{} - 1", "vertices are numbered from 1", 1)
# The first have no case, and no code asks for one by name. Other code needs an A, or its `ord`.
LETTERS = tuple(
    Labels(f"chr({at} + {{}})", f"ord({{}}) - {at}", "vertices are named by letters", at)
    for at in (0x4E00, ord("A"))
)


class Method(NamedTuple):
    name: str
    call: str


class ClassPlan(NamedTuple):
    name: str
    making: str
    labels: Labels
    adding: Method
    registering: str = ""  # an expression that adds the vertex `a`
    objects: str = ""  # an expression for the object of the vertex `a`, if there are any
    takes_objects: bool = False
    testing: Method | None = None
    listing: Method | None = None
    neighbor: str = "x"  # the number of the vertex in the listed item `x`
    is_directed: bool = False
    is_weighted: bool = False
    is_lecture: bool = False  # it keeps to the contract, so nothing about it is a guess
    most_vertices: int | None = None
    is_scattered: bool = False  # whether its vertices are added in no order

    @property
    def kinds(self) -> Kinds:
        return (DIRECTED,) * self.is_directed + (WEIGHTED,) * self.is_weighted

    def vertex(self, name: str) -> str:
        return f"vertex[{name}]" if self.takes_objects else self.labels.label.format(name)


class CallPlan(NamedTuple):
    function: str  # as an attribute of the module, such as "Graph.bfs"
    callee: str
    arguments: tuple[str, ...]
    settings: tuple[tuple[str, str], ...]  # the globals that it reads, each with its value
    labels: Labels
    probes: str = ""  # a key of PROBES
    kinds: Kinds = ()
    uses_class: bool = False
    changes: bool = False
    needs_edges: bool = False
    is_rooted: bool = False  # whether each edge of a tree leads only away from the first vertex
    is_scattered: bool = False  # whether the keys of its graph are in no order
    nodes: str = ""  # makes the vertex `a`, where edges hold objects that no graph does
    infinity: float = math.inf
    absent: int | None = 0  # in a matrix
    weight_keys: tuple[str, ...] = ()
    graph: str = ""  # the value in its first slot for a graph
    helper: str = ""  # the function that is measured, if it is one that this call leads to
    also: tuple[Any, ...] = ()  # the plans of that helper's other callers
    unrun: tuple[str, ...] = ()  # those of its callers that need other kinds of graph

    @property
    def text(self) -> str:
        settings = (f"theirs.{name} = {value}; " for name, value in self.settings)
        return f"{''.join(settings)}{self.callee}({', '.join(self.arguments)})"

    @property
    def links_objects(self) -> bool:
        """Whether its graph is made of the file's own vertex objects."""
        return "nodes :=" in self.graph or bool(self.nodes)

    @property
    def forms(self) -> list[str]:
        return [name for name in FORMS if built(name) in self.text]


def built(form: str) -> str:
    return f"forms[{form!r}].build(given)"


def call_with(maker: str, named: Mapping[str, object], *first: str) -> str:
    """A name such as `from` cannot be written as a keyword."""
    if all(name.isidentifier() and not keyword.iskeyword(name) for name in named):
        return f"{maker}({', '.join([*first, *map('{}={}'.format, named, named.values())])})"
    items = ", ".join(f"{name!r}: {value}" for name, value in named.items())
    return f"{maker}({', '.join([*first, f'**{{{items}}}'])})"


class Driving(NamedTuple):
    """All that was worked out about a file."""

    graph: ClassPlan | None
    calls: Mapping[str, CallPlan]  # by the name under which each is reported
    endless: frozenset[int]  # the lines at its top level that are not run again


def nearest_first(options: Sequence[Sequence[Choice]]) -> Iterator[tuple[Choice, ...]]:
    """Every combination, those that stray least from the first choices first."""

    def straying(rest: Sequence[Sequence[Choice]], by: int) -> Iterator[tuple[Choice, ...]]:
        if not rest:
            yield from [()] * (by == 0)
        for at, choice in enumerate(rest[0][: by + 1] if rest else ()):
            yield from ((choice, *others) for others in straying(rest[1:], by - at))

    for distance in range(sum(map(len, options)) + 1 if all(options) else 0):
        yield from straying(options, distance)


def parameters_of(function: Any, skipped: int = 0) -> list[inspect.Parameter]:
    try:
        every = [*inspect.signature(function).parameters.values()][skipped:]
    except (TypeError, ValueError):
        return []
    return [each for each in every if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]


def method_parameters(kind: type, name: str) -> list[inspect.Parameter]:
    is_bound = isinstance(inspect.getattr_static(kind, name), staticmethod | classmethod)
    return parameters_of(getattr(kind, name), 0 if is_bound else 1)


def _defined(imported: Imported, source: str) -> dict[str, Any]:
    """The counter reads its source, and takes it for part of the adapter."""
    name = os.path.join(os.path.dirname(adapter.__file__), f"generated_{next(_SERIALS)}.py")
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    scope = {**vars(adapter), **makers.MAKERS, "theirs": imported.module, "forms": FORMS}
    scope["leftovers"] = [*imported.leftovers.values()]
    exec(compile(source, name, "exec"), scope)
    return scope


def adapted(imported: Imported, plan: ClassPlan) -> type:
    """The lecture's interface over the class."""
    setting_up = [f"self.inner = g = {plan.making}", "self.vertex = vertex = ()"]
    registering = f"for a in {'scattered' if plan.is_scattered else 'range'}(v): {plan.registering}"
    if plan.registering and "vertex[" not in plan.registering:
        setting_up += [registering]
    if plan.objects:
        setting_up += [f"self.vertex = vertex = [{plan.objects} for a in range(v)]"]
    if "vertex[" in plan.registering:
        setting_up += [registering]
    if "index[" in plan.neighbor:
        setting_up += ["self.index = {id(each): a for a, each in enumerate(vertex)}"]
    joined = "\n        "
    source = f"""
class Adapted(Adapter):
    def __init__(self, v):
        self.count, self.shared = v, leftovers
        {joined.join(setting_up)}
    def add_edge(self, a, b, weight=1):
        g, vertex = self.inner, self.vertex
        {plan.adding.call}
    def has_edge(self, a, b):
        g, vertex = self.inner, self.vertex
        try:
            return {plan.testing and plan.testing.call}
        except KeyError:  # it knows only the vertices that have edges
            return False
    def listed(self, a):
        g, vertex = self.inner, self.vertex
        try:
            found = {plan.listing and plan.listing.call}
        except KeyError:
            return ()
        return () if found is None else found
    def get_neighbors(self, a):
        vertex = self.vertex
        return IteratorCursor({plan.neighbor} for x in self.listed(a))
"""
    kind: type = _defined(imported, source)["Adapted"]
    return kind


Preparer = Callable[[Given, Any, int, int], tuple[Callable[..., Any], tuple[Any, ...]]]


def preparer(imported: Imported, plan: CallPlan) -> Preparer:
    """From a graph in both its guises, and two vertices, to a callee and its arguments."""
    settings = "".join(f"    theirs.{name} = {value}\n" for name, value in plan.settings)
    if plan.nodes:
        settings = f"    nodes = {{a: {plan.nodes} for a in given.vertices}}\n{settings}"
    source = f"""
def prepare(given, graph, a, b):
    v, weight = len(given.vertices), 1
    g, vertex = getattr(graph, "inner", None), getattr(graph, "vertex", ())
{settings}    return call_of({", ".join([plan.callee, *plan.arguments])})
"""
    prepare: Preparer = _defined(imported, source)["prepare"]
    return prepare


def _away_from(root: Any, arcs: Sequence[Triple]) -> list[Triple]:
    onward, parents = defaultdict(list), {root: root}
    for a, b, _ in arcs:
        onward[a].append(b)
    for a in (queue := [root]):
        children = [b for b in onward[a] if b not in parents]
        parents |= dict.fromkeys(children, a)
        queue += children
    return [arc for arc in arcs if parents.get(arc[1]) == arc[0]]


def given_as(at: Instance, plan: CallPlan) -> Given:
    labels, is_listed = plan.labels, "given" in plan.text
    first = int(labels == FROM_ONE)
    numbers = range(labels.first, labels.first + at.v)
    names: Sequence[Any] = [*map(chr, numbers)] if labels in LETTERS else numbers
    edges = [(names[a], names[b], w) for a, b, w in at.weighted((1,))] if is_listed else []
    both = (arc for a, b, w in edges for arc in ((a, b, w), (b, a, w)))
    arcs = edges if at.is_directed else [*both]
    if plan.is_rooted:
        edges = arcs = _away_from(names[0], arcs)
    if plan.is_scattered:
        names = [names[a] for a in makers.scattered(at.v)]
    marks = plan.absent, plan.infinity, plan.weight_keys
    return Given(names, edges, arcs, at.v + first, at.is_directed, *marks)
