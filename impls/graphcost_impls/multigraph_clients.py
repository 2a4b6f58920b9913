"""Clients of `Multigraph`, and the programs of Sedgewick's two timing experiments."""

from collections.abc import Sequence

from graphcost_impls.multigraph import Multigraph

Edges = Sequence[tuple[int, int]]


def iterate(graph: Multigraph, a: int) -> int:
    """Walk one vertex's list, and return its degree."""
    degree = 0
    for _ in graph.adjacent(a):
        degree += 1
    return degree


def prune(graph: Multigraph) -> Multigraph:
    """A simplified copy without isolated vertices. The others keep their order."""
    simple = graph.clone()
    simple.simplify()
    is_used = [False] * simple.size()
    for a, b in simple.edges():
        is_used[a] = is_used[b] = True
    renumbered, used = [], 0
    for flag in is_used:
        renumbered.append(used)
        used += flag
    pruned = type(graph)(used, graph.is_directed)
    for a, b in simple.edges():
        pruned.insert(renumbered[a], renumbered[b])
    return pruned


def collapse(graph: Multigraph) -> Multigraph:
    """A copy in which each path through vertices of degree 2 is one edge.

    Those vertices are left isolated, so the others keep their numbers. A cycle of nothing but
    degree-2 vertices becomes a self-loop on its smallest vertex.
    """
    if graph.is_directed:
        raise ValueError("collapse takes an undirected graph")
    edges = list(graph.edges())
    incident: list[list[int]] = [[] for _ in range(graph.size())]
    for index, (a, b) in enumerate(edges):
        incident[a].append(index)
        incident[b].append(index)
    is_walked = [False] * len(edges)

    def far_end(start: int, index: int) -> int:
        here = start
        while True:
            is_walked[index] = True
            here = edges[index][0] + edges[index][1] - here
            if here == start or len(incident[here]) != 2:
                return here
            index = incident[here][0] + incident[here][1] - index

    collapsed = type(graph)(graph.size())
    # Paths first, from their ends. Whatever they leave unwalked is a pure cycle.
    for on_cycle in (False, True):
        for a, indices in enumerate(incident):
            if (len(indices) == 2) == on_cycle:
                for index in indices:
                    if not is_walked[index]:
                        collapsed.insert(a, far_end(a, index))
    return collapsed


def build_and_extract(kind: type[Multigraph], size: int, edges: Edges) -> Edges:
    graph = kind(size)
    for a, b in edges:
        graph.insert(a, b)
    return list(graph.edges())


def build_unique(kind: type[Multigraph], size: int, edges: Edges) -> Multigraph:
    """Each edge is offered twice, and the duplicate is refused at once."""
    graph = kind(size)
    for a, b in [*edges, *edges]:
        graph.insert_unique(a, b)
    return graph


def build_then_simplify(kind: type[Multigraph], size: int, edges: Edges) -> Multigraph:
    """Each edge is offered twice, and the duplicates are dropped at the end."""
    graph = kind(size)
    for a, b in [*edges, *edges]:
        graph.insert(a, b)
    graph.simplify()
    return graph
