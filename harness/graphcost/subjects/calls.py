"""Sequences of calls that put an implementation to the test, shortest first."""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from graphcost.workloads.graphs import Instance
from graphcost.workloads.shapes import Edge

# Past a machine word, a byte and a thousand, where fixed sizes and narrow types give out.
LARGER_GRAPHS = (
    *(("random", 9, 36), ("random", 20, 60), ("hubs", 70, 140), ("random", 70, 200)),
    *(("hubs", 300, 299), ("ring", 300, 310), ("hubs", 1100, 1098)),
)
PROBES = 40


class Call(NamedTuple):
    graph: str
    name: str  # the lecture's; graph_get_neighbors stands for a whole walk
    args: tuple[int, ...] = ()


def _queries(graph: str, vertices: Iterable[int], pairs: Iterable[Edge]) -> list[Call]:
    return [
        *(Call(graph, "graph_hasedge", pair) for pair in pairs),
        *(Call(graph, "graph_get_neighbors", (a,)) for a in vertices),
        Call(graph, "graph_size"),
    ]


def _all_queries(graph: str, v: int) -> list[Call]:
    loops = ((a, a) for a in range(v))
    return _queries(graph, range(v), [*itertools.permutations(range(v), 2), *loops])


def _small(v: int, edges: Sequence[Edge], with_second_graph: bool = False) -> list[Call]:
    """Everything is asked after every edge, and twice at the end, to catch stale or spent state."""
    queries = _all_queries("g", v)
    calls = [Call("g", "graph_new", (v,)), *queries]
    for edge in edges:
        calls += [Call("g", "graph_addedge", edge), *queries]
    if with_second_graph:
        calls += [Call("h", "graph_new", (v,)), *_all_queries("h", v)]
    return [*calls, *queries, Call("g", "graph_free")]


def small_trials() -> Iterator[list[Call]]:
    """Every way to add up to two edges to four vertices, then a sample of longer ones."""
    choose = random.Random(0)
    for count in range(5):
        for v in range(1, 5):
            orders = itertools.permutations(itertools.permutations(range(v), 2), count)
            simple = [edges for edges in orders if len({*map(frozenset, edges)}) == count]
            for edges in simple if count < 3 else choose.sample(simple, min(len(simple), 12)):
                yield _small(v, edges, with_second_graph=count == 1)


def larger_trials() -> Iterator[list[Call]]:
    for shape, v, e in LARGER_GRAPHS:
        instance, choose = Instance.of_shape(shape, v, e), random.Random(v)
        present = choose.sample(instance.edges, min(PROBES, e))
        pairs = [*instance.pairs, *present, *((b, a) for a, b in present)]
        vertices = [*instance.vertices, *choose.sample(range(v), 9)]
        yield [
            Call("g", "graph_new", (v,)),
            *(Call("g", "graph_addedge", edge) for edge in instance.edges),
            *_queries("g", vertices, pairs),
            Call("g", "graph_free"),
        ]


def is_legal(calls: Sequence[Call]) -> bool:
    """Whether every call meets the lecture's requirements."""
    sizes: dict[str, int] = {}
    edges: dict[str, set[frozenset[int]]] = {}
    for graph, name, args in calls:
        if name == "graph_new":
            sizes[graph], edges[graph] = args[0], set()
        elif max(args, default=0) >= sizes.get(graph, 0):
            return False
        elif name == "graph_free":
            del sizes[graph]
        elif name == "graph_addedge":
            if args[0] == args[1] or frozenset(args) in edges[graph]:
                return False
            edges[graph].add(frozenset(args))
    return True
