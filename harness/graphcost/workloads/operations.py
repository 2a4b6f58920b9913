"""How an operation is exercised: a script yields the calls to measure, and does the rest unseen."""

import importlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from graphcost.workloads.graphs import Instance

Call = tuple[Callable[..., Any], tuple[Any, ...]]
# Each call that changes the graph needs a new one built, so it gets only the hardest arguments.
CHANGING_PROBES = 3
# A user's own code is called on their graph, or on an input that is made for each call.
METHOD, INPUT = OWN = ("method", "input")


@dataclass(frozen=True)
class Operation:
    name: str
    on: str  # a key of SCRIPTS, or one of OWN
    call: str  # a method, or a client written "module:function"
    changes: bool = False
    after: str = ""  # a method to call once on the graph beforehand
    extra: tuple[Any, ...] = ()  # further arguments, such as a weight

    @property
    def is_repeatable(self) -> bool:
        """Whether one call can be made over and over, at the same cost."""
        return not self.changes and self.on not in ("build", "cursor", INPUT)

    @property
    def opening(self) -> "Operation | None":
        """The call that makes what this one works on, and may leave work for it to do."""
        is_cursor = self.on == "cursor"
        return replace(self, on="vertices", call="get_neighbors") if is_cursor else None

    @property
    def needs_graph(self) -> bool:
        return self.on not in ("size", "build", "edge_list", INPUT)

    @property
    def is_query(self) -> bool:
        return self.needs_graph and not self.changes


@dataclass(frozen=True)
class Interface:
    name: str
    family: str
    insert: Operation
    operations: dict[str, Operation]
    sizes: tuple[tuple[Any, ...], ...] = ()  # constructor arguments, for an implicit graph
    is_open: bool = False  # whether a claim may name an operation that it does not list

    def only(self, names: Collection[str]) -> "Interface":
        return replace(self, operations={n: op for n, op in self.operations.items() if n in names})


class Stage:
    """An instance as a graph of one class, built when it is first needed."""

    is_alone = False  # whether building another graph spoils this one
    most_effort = 300_000.0  # for finding the calls, where that takes running the code
    is_in_python = True  # whether all its state is in Python's objects

    def __init__(self, kind: Callable[..., Any], interface: Interface, instance: Instance) -> None:
        self.kind, self.interface, self.instance = kind, interface, instance
        self.built: Any = None
        self.builds = 0  # the graphs built off the meter, for a guess
        self.scouting = 0  # the effort that finding the calls took
        self.is_cut_short = False  # whether finding them had to be stopped
        # By operation, the mean and the least steps, where only the dearest of its calls is made.
        self.spreads: dict[str, tuple[float, float]] = {}

    def empty(self) -> Any:
        return self.kind(*self.instance.arguments)

    def fresh(self) -> Any:
        graph, insert = self.empty(), self.interface.insert
        for edge in self.instance.weighted(insert.extra):
            getattr(graph, insert.call)(*edge)
        return graph

    def shared(self) -> Any:
        if self.built is None:
            self.built = self.fresh()
        return self.built

    def keep(self, graph: Any) -> None:
        """A graph to which each edge was added once, so that it need not be built again."""
        self.built = graph

    def graph_for(self, op: Operation) -> Any:
        graph = self.fresh() if op.changes or op.after else self.shared()
        if op.after:
            getattr(graph, op.after)()
        return graph

    def calls(self, op: Operation) -> Iterator[Call]:
        return SCRIPTS[op.on](self, op)

    def set_up_effort(self, op: Operation) -> float:
        """What its script takes that no counter sees."""
        return 0


def _client(op: Operation) -> Any:
    module, _, name = op.call.partition(":")
    return getattr(importlib.import_module(module), name)


def _call(op: Operation, graph: Any, *args: Any) -> Call:
    if ":" in op.call:
        return _client(op), (graph, *args, *op.extra)
    return getattr(graph, op.call), (*args, *op.extra)


def _probing(arguments: Callable[[Instance], list[tuple[int, ...]]]) -> "Script":
    def script(stage: Stage, op: Operation) -> Iterator[Call]:
        probes = arguments(stage.instance)
        if op.changes:
            for args in probes[:CHANGING_PROBES]:
                yield _call(op, stage.graph_for(op), *args)
        else:
            graph = stage.graph_for(op)
            for args in probes:
                yield _call(op, graph, *args)

    return script


def _size(stage: Stage, op: Operation) -> Iterator[Call]:
    yield stage.kind, stage.instance.arguments


def _edge_list(stage: Stage, op: Operation) -> Iterator[Call]:
    yield _client(op), (stage.kind, stage.instance.v, stage.instance.edges)


def _build(stage: Stage, op: Operation) -> Iterator[Call]:
    graph = stage.empty()
    if op.after:
        getattr(graph, op.after)()
    insert = getattr(graph, op.call, None)
    for edge in stage.instance.weighted(op.extra):
        yield (insert, edge) if insert else _call(op, graph, *edge[:2])
    if op.call == stage.interface.insert.call and not op.after:
        stage.keep(graph)


def _cursor(stage: Stage, op: Operation) -> Iterator[Call]:
    """Every test and advance of a whole walk, since a lazy cursor may work in any of them."""
    graph = stage.graph_for(op)
    for vertex in stage.instance.vertices:
        cursor = graph.get_neighbors(vertex)
        if op.call == "free":
            yield cursor.free, ()
            continue
        while True:
            if op.call == "has_more":
                yield cursor.has_more, ()
            if not cursor.has_more():
                break
            if op.call == "next":
                yield cursor.next, ()
            else:
                cursor.next()
        cursor.free()


Script = Callable[[Stage, Operation], Iterator[Call]]
SCRIPTS: dict[str, Script] = {
    "storage": lambda stage, op: iter(()),  # the graph is weighed, and nothing is called
    "size": _size,
    "build": _build,
    "edge_list": _edge_list,
    "cursor": _cursor,
    "graph": _probing(lambda instance: [()]),
    "hub": _probing(lambda instance: [(instance.vertices[0],)]),
    "vertices": _probing(lambda instance: [(a,) for a in instance.vertices]),
    "pairs": _probing(lambda instance: list(instance.pairs)),
    "edges": _probing(lambda instance: list(instance.present)),
}
