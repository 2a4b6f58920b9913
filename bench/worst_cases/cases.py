"""The two lists of claims, and the builders that their modules share.

The truths are model-labelled, and were written before any was run. They are about CPython on a word
RAM. Each algorithm has a true bound, which holds on every graph of its kind, and a false bound,
which uniform random graphs of any density pass. Its docstring names an input that breaks it.

Importing the modules named in `MODULES` fills `SEEN` and `HELD_OUT`.
"""

from collections.abc import Callable, Iterable
from typing import Any

from bench.textbook.cases import Case, Function

Pair = tuple[int, int]
Triple = tuple[int, int, int]
Lists = list[list[int]]
WeightedLists = list[list[Pair]]
Pairs = tuple[int, list[Pair]]
Triples = tuple[int, list[Triple]]

MODULES = (
    "bench.worst_cases.searches",
    "bench.worst_cases.weights_and_sets",
    "bench.worst_cases.trees_and_colours",
    "bench.worst_cases.held_out",
)
TREE = ["acyclic", "connected"]
FAR = float("inf")

SEEN: list[Case] = []
HELD_OUT: list[Case] = []


def claims(
    into: list[Case], true: str, false: str, **options: Any
) -> Callable[[Function], Function]:
    """Record a case for each of the two bounds. The options are those of `assert_bound`."""

    def record(function: Function) -> Function:
        into.append(Case(function, true, True, options))
        into.append(Case(function, false, False, options))
        return function

    return record


def pairs(v: int, edges: Iterable[Pair]) -> Pairs:
    return v, list(edges)


def triples(v: int, edges: Iterable[Triple]) -> Triples:
    return v, list(edges)


def arcs(v: int, edges: Iterable[Pair]) -> Lists:
    graph: Lists = [[] for _ in range(v)]
    for a, b in edges:
        graph[a].append(b)
    return graph


def lists(v: int, edges: Iterable[Pair]) -> Lists:
    return arcs(v, (arc for a, b in edges for arc in ((a, b), (b, a))))


def arcs_and_reverse(v: int, edges: Iterable[Pair]) -> tuple[Lists, Lists]:
    given = list(edges)
    return arcs(v, given), arcs(v, ((b, a) for a, b in given))


def arc_matrix(v: int, edges: Iterable[Pair]) -> Lists:
    rows = [[0] * v for _ in range(v)]
    for a, b in edges:
        rows[a][b] = 1
    return rows


def weighted_lists(v: int, edges: Iterable[Triple]) -> WeightedLists:
    graph: WeightedLists = [[] for _ in range(v)]
    for a, b, weight in edges:
        graph[a].append((b, weight))
        graph[b].append((a, weight))
    return graph


def rooted(tree: Lists) -> tuple[list[int], list[int]]:
    """The breadth-first order from vertex 0, and each vertex's parent, with -1 for the root."""
    order, parent = [0], [-1] * len(tree)
    for at in order:
        for other in tree[at]:
            if other != parent[at]:
                parent[other] = at
                order.append(other)
    return order, parent
