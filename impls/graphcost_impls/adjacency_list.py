"""Adjacency lists: an array of v singly linked lists.

An edge is a node on the front of the list of each of its ends. A list is no longer than
v - 1 or e, so a look-up costs min(v, e); the graph takes max(v, e) space.
"""

from graphcost_impls.interface import Graph, Neighbors
from graphcost_impls.linked import BorrowedCursor, Node, contains, has_cycle, release


class AdjacencyList(Graph):
    __slots__ = ("heads",)

    def __init__(self, size: int) -> None:
        self.heads: list[Node | None] = [None] * size

    def free(self) -> None:
        for head in self.heads:
            release(head)
        self.heads = []

    def size(self) -> int:
        return len(self.heads)

    def has_edge(self, a: int, b: int) -> bool:
        return contains(self.heads[a], b)

    def add_edge(self, a: int, b: int) -> None:
        self.heads[a] = Node(b, self.heads[a])
        self.heads[b] = Node(a, self.heads[b])

    def get_neighbors(self, a: int) -> Neighbors:
        return BorrowedCursor(self.heads[a])

    def is_acyclic(self) -> bool:
        """Whether every list ends. This is about pointers, not about cycles in the graph."""
        return not any(has_cycle(head) for head in self.heads)

    def is_graph(self) -> bool:
        if not self.is_acyclic():
            return False
        for a, node in enumerate(self.heads):
            while node is not None:
                b = node.vertex
                if b == a or not 0 <= b < len(self.heads):
                    return False
                if not contains(self.heads[b], a) or contains(node.next, b):
                    return False
                node = node.next
        return True
