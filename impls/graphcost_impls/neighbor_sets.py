"""Graphs that keep a set of neighbours for each vertex: a hash table or a balanced tree.

An edge is a key in the set of each of its ends. Look-ups are faster than in a list. The price is
more cells per edge, and a cursor that must copy the neighbours out of the set.
"""

from typing import ClassVar

from graphcost_impls.avl_set import AvlSet
from graphcost_impls.hash_set import HashSet
from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.key_sets import KeySet
from graphcost_impls.linked import Node, OwningCursor


class NeighborSetGraph(Graph):
    __slots__ = ("sets",)
    set_type: ClassVar[type[KeySet]]

    def __init__(self, size: int) -> None:
        self.sets = [self.set_type() for _ in range(size)]

    def free(self) -> None:
        while self.sets:
            self.sets.pop().free()

    def size(self) -> int:
        return len(self.sets)

    def has_edge(self, a: int, b: int) -> bool:
        return b in self.sets[a]

    def add_edge(self, a: int, b: int) -> None:
        self.sets[a].add(b)
        self.sets[b].add(a)

    def get_neighbors(self, a: int) -> Neighbors:
        head = None
        for b in self.sets[a]:
            head = Node(b, head)
        return OwningCursor(head)


class AdjacencyHash(NeighborSetGraph):
    """Adding and testing an edge cost 1 on average."""

    __slots__ = ()
    set_type = HashSet


class AdjacencyAvl(NeighborSetGraph):
    """Adding and testing an edge cost log min(v, e)."""

    __slots__ = ()
    set_type = AvlSet
