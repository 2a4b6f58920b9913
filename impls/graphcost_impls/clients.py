"""Clients of the lecture's interface. None of them knows the representation."""

import sys
from typing import TextIO

from graphcost_impls.interface import Graph


def graph_print(graph: Graph, out: TextIO | None = None) -> None:
    """Write one line per vertex. Over all vertices, the inner loop runs exactly 2e times."""
    write = (out or sys.stdout).write
    for a in range(graph.size()):
        write(f"Vertices connected to {a}: ")
        neighbors = graph.get_neighbors(a)
        while neighbors.has_more():
            write(f" {neighbors.next()},")
        neighbors.free()
        write("\n")


def f1(graph: Graph) -> int:
    """The lecture's exercise in analysis. A cursor is never null, so `else` is dead code."""
    total = 0
    for a in range(graph.size()):
        neighbors = graph.get_neighbors(a)
        if neighbors is not None:
            total += 1
        else:
            graph.add_edge(a, 0)
        neighbors.free()
    return total


def even_connected(graph: Graph) -> Graph:
    """A new graph of the edges that have two even ends."""
    evens = type(graph)(graph.size())
    for a in range(0, graph.size(), 2):
        neighbors = graph.get_neighbors(a)
        while neighbors.has_more():
            b = neighbors.next()
            if b % 2 == 0 and not evens.has_edge(a, b):
                evens.add_edge(a, b)
        neighbors.free()
    return evens


def walk_neighbors(graph: Graph, a: int) -> int:
    """Read one vertex's neighbours to the end, and return how many there were."""
    degree = 0
    neighbors = graph.get_neighbors(a)
    while neighbors.has_more():
        neighbors.next()
        degree += 1
    neighbors.free()
    return degree


def reachable(graph: Graph, start: int) -> list[int]:
    """The vertices that `start` reaches, in breadth-first order."""
    seen = bytearray(graph.size())
    seen[start] = True
    queue = [start]
    for a in queue:
        neighbors = graph.get_neighbors(a)
        while neighbors.has_more():
            b = neighbors.next()
            if not seen[b]:
                seen[b] = True
                queue.append(b)
        neighbors.free()
    return queue
