"""Graphs that keep all their edges in one set: a linked list, a hash table or a balanced tree.

The edge between a < b is the key a·v + b. Space is e, whatever v is, but finding one vertex's
neighbours means reading every edge.
"""

from typing import ClassVar

from graphcost_impls.avl_set import AvlSet
from graphcost_impls.hash_set import HashSet
from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.key_sets import KeySet, LinkedSet
from graphcost_impls.linked import Node, OwningCursor


class EdgeSetGraph(Graph):
    __slots__ = ("edges", "width")
    set_type: ClassVar[type[KeySet]]

    def __init__(self, size: int) -> None:
        self.width = size
        self.edges = self.set_type()

    def key(self, a: int, b: int) -> int:
        return a * self.width + b if a < b else b * self.width + a

    def free(self) -> None:
        self.edges.free()

    def size(self) -> int:
        return self.width

    def has_edge(self, a: int, b: int) -> bool:
        return self.key(a, b) in self.edges

    def add_edge(self, a: int, b: int) -> None:
        self.edges.add(self.key(a, b))

    def get_neighbors(self, a: int) -> Neighbors:
        head, width = None, self.width
        for key in self.edges:
            if key // width == a:
                head = Node(key % width, head)
            elif key % width == a:
                head = Node(key // width, head)
        return OwningCursor(head)


class EdgeList(EdgeSetGraph):
    """Adding an edge costs 1, and testing one costs e."""

    __slots__ = ()
    set_type = LinkedSet


class EdgeHash(EdgeSetGraph):
    """Adding and testing an edge cost 1 on average."""

    __slots__ = ()
    set_type = HashSet


class EdgeTree(EdgeSetGraph):
    """Adding and testing an edge cost log e."""

    __slots__ = ()
    set_type = AvlSet
